//! The front page and the table of contents.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashSet;

use super::folders::{folder_of, folders_around, within};
use super::frame::{Anchor, Frame};
use super::graph::{self, Figure, Given};
use super::output::Output;
use super::prose::Prose;
use super::prose_links::Documented;
use super::titles::Titles;
use super::{Site, index, url};
use crate::comment::{Node, Tag, plain_text};
use crate::diagnostic::{Diagnostic, Result, counted, locate};
use crate::source::Kind;

#[derive(Template)]
#[template(path = "front.html")]
struct FrontPage<'p> {
    title: &'p str,
    counts: String,
    introduction: String,
    folders: Vec<Folder<'p>>,
    figures: Vec<&'p Figure>,
    ways: index::Ways,
}

struct Folder<'p> {
    name: &'p str,
    /// Its own, and those of the folders around it that hold no module themselves.
    ids: Vec<String>,
    /// Each with its summary.
    modules: Vec<(Anchor, &'p str)>,
}

#[derive(Template)]
#[template(path = "toc.html")]
struct Contents {
    /// Each module with its titles and their levels.
    modules: Vec<(Anchor, Vec<(u8, Anchor)>)>,
}

/// Writes the indexes and the folders' graphs too, which only the front page leads to.
pub fn write(frame: &Frame, output: &Output, given: &Given) -> Result<Vec<Diagnostic>> {
    let site = frame.site;
    if site.options.wants_toc() {
        frame.write(output, url::TOC_PAGE, "Contents", "toc", &contents(site))?;
    }
    let Some(file) = &site.urls.front else { return Ok(Vec::new()) };
    let computed = if given.modules.is_none() { graph::of_modules(frame, output)? } else { None };
    let (introduction, warnings) = introduction(site);
    let page = FrontPage {
        title: &site.title,
        counts: counts(site),
        introduction,
        folders: folders(site),
        figures: [&computed, &given.modules, &given.structures].into_iter().flatten().collect(),
        ways: index::write(frame, output)?,
    };
    frame.write(output, file, &site.title, "front", &page)?;
    Ok(warnings)
}

fn introduction(site: &Site) -> (String, Vec<Diagnostic>) {
    let Some((file, document)) = &site.project.front_page else { return Default::default() };
    let documents = std::slice::from_ref(document);
    let mut titles = Titles::of_documents(documents);
    // A README starts with the title that the page has already.
    if let Some(Node::Element(Tag::Title(1), words)) = document.nodes.first()
        && plain_text(words) == site.title
    {
        titles.subtitle = Some(titles.all.remove(0).text);
    }
    let mut prose = Prose::new(site, Documented { file: None, documents, titles: &titles });
    let html = prose.render(document, 0, 0, false);
    prose.faults.extend(document.faults.iter().cloned());
    (html, locate(prose.faults, &file.path, &file.text))
}

fn counts(site: &Site) -> String {
    let count =
        |kind| site.catalog.all().filter(|&id| site.library.symbol(id).kind == kind).count();
    let kinds =
        [Kind::Definition, Kind::Lemma, Kind::Notation].map(|kind| (count(kind), kind.word()));
    let counts = [(site.library.modules.len(), "module")]
        .into_iter()
        .chain(kinds)
        .filter(|&(count, _)| count > 0);
    counts.map(|(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(" · ")
}

fn folders<'s>(site: &'s Site) -> Vec<Folder<'s>> {
    let mut by_name: BTreeMap<Vec<&str>, Folder> = BTreeMap::new();
    for file in site.library.files() {
        let module = site.library.module(file).name.as_str();
        let name = folder_of(module);
        let folder = by_name.entry(name.split('.').collect()).or_insert(Folder {
            name,
            ids: Vec::new(),
            modules: Vec::new(),
        });
        folder.modules.push((
            Anchor::new(within(name, module), site.urls.page(file)),
            &site.titles[file as usize].summary,
        ));
    }
    let mut placed = FxHashSet::default();
    for folder in by_name.values_mut() {
        let around = folders_around(folder.name).chain([folder.name]);
        folder.ids = around.map(url::folder_id).filter(|id| placed.insert(id.clone())).collect();
    }
    by_name.into_values().collect()
}

fn contents(site: &Site) -> Contents {
    let of_module = |file: u32| {
        let (page, titles) = (site.urls.page(file), &site.titles[file as usize]);
        let shown = titles
            .all
            .iter()
            .filter(|title| site.options.toc_depth.is_none_or(|depth| title.level <= depth));
        let shown = shown
            .map(|title| (title.level, Anchor::new(&title.text, format!("{page}#{}", title.id))));
        let subtitle =
            titles.subtitle.as_ref().map(|subtitle| format!(": {subtitle}")).unwrap_or_default();
        (Anchor::new(site.library.module(file).name.clone() + &subtitle, page), shown.collect())
    };
    Contents { modules: site.library.files().map(of_module).collect() }
}
