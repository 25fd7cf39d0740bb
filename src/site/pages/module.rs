//! A module's page.

use std::fmt::Write;

use askama::Template;

use super::frame::{Frame, Page};
use crate::base::id::Id;
use crate::base::name::{folders_around, last_part, short_name, within};
use crate::module::{Module, ModuleId};
use crate::settings::{Appearance, Heading};
use crate::site::html::urls::Urls;
use crate::site::html::{Link, url};
use crate::xref::Library;

/// From this size of source on, the browser is told to lay out only what is in sight.
const LONG_PAGE: usize = 40_000;

pub struct ModulePage<'a> {
    pub module: &'a Module,
    pub appearance: &'a Appearance,
    pub subtitle: Option<&'a str>,
    /// The HTML of its source.
    pub listing: &'a str,
    pub links: ModuleLinks,
}

#[derive(Template)]
#[template(path = "module.html")]
struct Content<'a> {
    heading: Option<String>,
    subtitle: Option<&'a str>,
    listing: &'a str,
}

impl ModulePage<'_> {
    pub fn render(&self, frame: &Frame, out: &mut String) {
        let name = &self.module.name;
        let heading = self.appearance.heading.as_ref().map(|Heading { label, is_short }| {
            let name = if *is_short { short_name(name) } else { name };
            format!("{label} {name}").trim_start().to_owned()
        });
        let content = Content { heading, subtitle: self.subtitle, listing: self.listing };
        let title = match frame.is_site || self.appearance.title.is_some() {
            true => format!("{name} · {}", frame.title()),
            false => name.clone(),
        };
        let class = if self.module.text.len() > LONG_PAGE { "module long" } else { "module" };
        let page =
            Page { frame, title: &title, class, module: Some(&self.links), content: &content };
        // Writing to a string cannot fail.
        let _ = match frame.is_body_only {
            true => write!(out, "{}{content}{}", frame.header, frame.footer),
            false => write!(out, "{page}"),
        };
    }
}

/// What a module's page has around its content, beyond what the others have.
pub struct ModuleLinks {
    /// The scripts know the module by this.
    pub name: String,
    pub last_part: String,
    pub breadcrumb: Vec<Link>,
    pub previous: Option<Link>,
    pub next: Option<Link>,
    pub source: Option<String>,
    pub has_proofs: bool,
    pub neighbours: [Neighbours; 2],
}

pub struct Neighbours {
    pub title: &'static str,
    pub links: Vec<Link>,
}

impl ModuleLinks {
    /// `prefix` is the folder that holds every module.
    pub fn new(
        frame: &Frame,
        library: &Library,
        urls: &Urls,
        importers: &[ModuleId],
        prefix: &str,
        id: ModuleId,
    ) -> ModuleLinks {
        let (module, source) = (library.module(id), &library.module(id).source);
        let link =
            |id: ModuleId| Link::new(within(prefix, &library.module(id).name), urls.page(id));
        let at = |index: usize| {
            (frame.is_site && index < library.modules.len()).then(|| link(ModuleId::new(index)))
        };
        let crumb = |folder: &str| Link {
            text: last_part(folder).to_owned(),
            url: frame
                .home()
                .url
                .as_ref()
                .map(|front| format!("{front}#{}", url::folder_id(folder))),
        };
        let neighbours = |title, modules: &[ModuleId]| Neighbours {
            title,
            links: modules.iter().copied().map(link).collect(),
        };
        let mut folds = source.proofs.iter().filter(|proof| proof.folds);
        ModuleLinks {
            name: module.name.clone(),
            last_part: last_part(&module.name).to_owned(),
            breadcrumb: folders_around(&module.name).map(crumb).collect(),
            previous: id.index().checked_sub(1).and_then(at),
            next: at(id.index() + 1),
            source: urls.source(id),
            has_proofs: folds.any(|proof| !source.is_omitted(proof.span.start)),
            neighbours: [
                neighbours("Imports", &library.imports[id]),
                neighbours("Imported by", importers),
            ],
        }
    }
}
