//! Guides, and the text of the front page: Markdown files whose names and paths lead into the site.

mod citations;
mod code;
mod files;
mod links;
mod names;
mod naming;
mod quote;
mod resolver;
mod row;
mod summary;
mod table;

use rustc_hash::{FxHashMap, FxHashSet};

pub use summary::GuideSummary;

use super::html::url;
use super::html::urls::Urls;
use super::notes::Notes;
use super::prose::{self, Math, ProseInputs};
use super::{ModuleList, PageId};
use crate::analysis::{Titles, order};
use crate::base::diagnostic::{Diagnostic, locate, some_of};
use crate::markup::{Document, Node, Tag, plain_text};
use crate::model::Model;
use crate::project::{MarkdownFile, Project};
use crate::settings::Settings;
use files::SiteFiles;
use names::SiteNames;
use resolver::{Findings, Surroundings};

/// What guides are made from.
#[derive(Clone, Copy)]
pub struct GuideInputs<'a> {
    pub settings: &'a Settings,
    pub project: &'a Project,
    pub model: Model<'a>,
    pub urls: &'a Urls<'a>,
    pub math: &'a Math,
    pub list: &'a ModuleList<'a>,
    pub site_title: &'a str,
    /// Whether the output folder has a file.
    pub has_file: &'a dyn Fn(&str) -> bool,
}

/// The guides of a site, those of earlier runs too, and its front page.
#[derive(Default)]
pub struct Guides<'a> {
    /// In the order of reading.
    pub all: Vec<Guide<'a>>,
    pub front: Option<Guide<'a>>,
}

/// One guide.
pub struct Guide<'a> {
    pub summary: GuideSummary,
    /// What its page shows, unless an earlier run has written that.
    pub text: Option<Text<'a>>,
}

/// A Markdown file with its links made.
pub struct Text<'a> {
    file: &'a MarkdownFile,
    document: Document,
    titles: Titles,
    /// The project's files that its links name, and that a reader cannot be led to.
    unshown: Vec<String>,
}

impl<'a> Guides<'a> {
    /// Adds the project's guides to the `earlier` ones, and makes their links.
    pub fn new(project: &'a Project, inputs: GuideInputs, earlier: Vec<GuideSummary>) -> Self {
        let keeps_ids = !inputs.settings.content.safe;
        let front_name = inputs.settings.pages.front.as_deref().map(url::page_named);
        let front = project.extras.front_page.as_ref().zip(front_name.clone());
        let mut guides = Guides {
            front: front
                .map(|(file, page)| Guide::of_front(file, page, inputs.site_title, keeps_ids)),
            all: Vec::new(),
        };
        let mut taken: FxHashSet<String> = front_name.iter().map(|it| it.to_lowercase()).collect();
        taken.extend(inputs.list.with_installed().map(|module| module.file.to_lowercase()));
        guides.all = merged(&project.guides, earlier, taken, keeps_ids);
        guides.resolve(inputs);
        guides
    }

    fn resolve(&mut self, inputs: GuideInputs) {
        if self.with_front().all(|guide| guide.text.is_none()) {
            return;
        }
        let GuideInputs { settings, project, model, urls, list, math, has_file, .. } = inputs;
        let site = Surroundings {
            names: SiteNames::new(model, urls, list),
            files: SiteFiles::new(project, list, self.with_front().map(|guide| &guide.summary)),
            math,
            source_base: settings.links.source_base(),
            front: settings.pages.front.as_deref().map(|it| url::to_file(&url::page_named(it))),
            has_file,
        };
        let resolve = |guide: &Guide| Some(resolver::resolve(&site, guide.text.as_ref()?.file));
        let resolved: Vec<_> = self.with_front().map(resolve).collect();
        drop(site);
        for (guide, resolved) in self.all.iter_mut().chain(&mut self.front).zip(resolved) {
            if let Some((text, (nodes, findings))) = guide.text.as_mut().zip(resolved) {
                let Findings { faults, citations, unshown } = findings;
                text.document = Document { nodes, faults, ..Document::default() };
                (text.unshown, guide.summary.citations) = (unshown, citations);
            }
        }
    }

    fn with_front(&self) -> impl Iterator<Item = &Guide<'a>> {
        self.all.iter().chain(&self.front)
    }

    /// The summary of each guide, in the order of reading.
    pub fn summaries(&self) -> impl DoubleEndedIterator<Item = &GuideSummary> + Clone {
        self.all.iter().map(|guide| &guide.summary)
    }

    /// Tells each declaration where it is cited.
    pub fn add_notes(&self, notes: &mut Notes) {
        citations::add_notes(notes, self.with_front().map(|guide| &guide.summary));
    }
}

/// The guides of this run among the earlier ones. One that is given again keeps its page's name.
fn merged<'a>(
    files: &'a [MarkdownFile],
    earlier: Vec<GuideSummary>,
    mut taken: FxHashSet<String>,
    keeps_ids: bool,
) -> Vec<Guide<'a>> {
    let earlier_pages: Vec<String> = earlier.iter().map(|it| it.page.clone()).collect();
    taken.extend(earlier_pages.iter().map(|page| page.to_lowercase()));
    let mut known: FxHashMap<&str, String> =
        earlier.iter().map(|it| (&*it.path, it.page.clone())).collect();
    let kept: Vec<Option<String>> =
        files.iter().map(|file| known.remove(&*file.project_path)).collect();
    let new = files.iter().zip(&kept).filter(|(_, page)| page.is_none());
    let new_paths: Vec<&str> = new.map(|(file, _)| file.project_path.as_str()).collect();
    let mut new_pages = naming::pages_of(&new_paths, taken).into_iter();
    let pages: Vec<String> =
        kept.into_iter().filter_map(|page| page.or_else(|| new_pages.next())).collect();

    let mut by_page: FxHashMap<String, Guide> = FxHashMap::default();
    by_page.extend(
        earlier.into_iter().map(|summary| (summary.page.clone(), Guide { summary, text: None })),
    );
    for (file, page) in files.iter().zip(&pages) {
        by_page.insert(page.clone(), Guide::of_file(file, page.clone(), keeps_ids));
    }
    order::appended(earlier_pages, pages).iter().filter_map(|page| by_page.remove(page)).collect()
}

impl<'a> Guide<'a> {
    fn of_file(file: &'a MarkdownFile, page: String, keeps_ids: bool) -> Self {
        let titles = Titles::of_documents(std::slice::from_ref(&file.document));
        let summary = GuideSummary::of(&file.document, &titles, keeps_ids);
        Guide {
            summary: GuideSummary { page, path: file.project_path.clone(), ..summary },
            text: Some(Text { file, document: Document::default(), titles, unshown: Vec::new() }),
        }
    }

    fn of_front(file: &'a MarkdownFile, page: String, site_title: &str, keeps_ids: bool) -> Self {
        let mut front = Guide::of_file(file, page, keeps_ids);
        front.summary.title = site_title.to_owned();
        // A README starts with the title that the page has already.
        if let Some(Node::Element(Tag::Title(1), words)) = file.document.nodes.first()
            && let Some(Text { titles, .. }) = &mut front.text
            && plain_text(words) == site_title
        {
            titles.subtitle = Some(titles.all.remove(0).text);
            front.summary.sections.remove(0);
        }
        front
    }
}

impl Text<'_> {
    /// Its HTML, and the messages about it.
    pub fn render(&self, inputs: ProseInputs, page: PageId) -> (String, Vec<Diagnostic>) {
        let MarkdownFile { file, document: written, .. } = self.file;
        let (html, mut faults) = prose::of_file(inputs, page, &self.document, &self.titles);
        faults.extend(written.faults.iter().chain(&self.document.faults).cloned());
        let mut messages = locate(faults, &file.path, &file.text);
        let mut seen = FxHashSet::default();
        let unshown: Vec<&String> = self.unshown.iter().filter(|path| seen.insert(*path)).collect();
        if !unshown.is_empty() {
            let message = format!(
                "the site lacks these files, so only their links' text is shown: {}",
                some_of(&unshown)
            );
            let hint = "with `--doc-source-url` they lead to the code host";
            messages.push(Diagnostic::note("unshown-file", message).in_file(&file.path).hint(hint));
        }
        (html, messages)
    }
}
