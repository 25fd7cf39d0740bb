//! What stands around every page's content: the head, the top bar and the sidebar.

use std::fmt::Display;

use askama::Template;

use super::folders::{folder_of, folders_around, within};
use super::output::Output;
use super::url::{self, ASSUMPTIONS_PAGE, STYLE_SHEETS, TOC_PAGE};
use super::{Site, assets};
use crate::diagnostic::Result;
use crate::project::TextFile;

/// A link, or with no URL its text alone. The URL comes from `url`, so it needs no escaping.
#[derive(Clone)]
pub struct Anchor {
    pub text: String,
    pub url: Option<String>,
}

impl Anchor {
    pub fn new(text: impl Into<String>, url: impl Into<String>) -> Anchor {
        Anchor { text: text.into(), url: Some(url.into()) }
    }
}

impl Display for Anchor {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let text = super::escape::attribute(&self.text);
        match &self.url {
            Some(url) => write!(f, "<a href=\"{url}\">{text}</a>"),
            None => f.write_str(&text),
        }
    }
}

impl askama::filters::HtmlSafe for Anchor {}

pub struct Frame<'s> {
    pub site: &'s Site<'s>,
    style_sheets: Vec<String>,
    /// In a page that stands alone, in place of links.
    inline_style: String,
    inline_script: &'static str,
    early_script: &'static str,
    home: Anchor,
    /// The pages about the whole site.
    places: Vec<Anchor>,
    pub header: &'s str,
    pub footer: &'s str,
}

/// What a module's page has beyond the others.
pub struct ModuleLinks {
    file: u32,
    name: String,
    breadcrumb: Vec<Anchor>,
    previous: Option<Anchor>,
    next: Option<Anchor>,
    source: Option<String>,
    has_proofs: bool,
    neighbours: [(&'static str, Vec<Anchor>); 2],
}

#[derive(Template)]
#[template(path = "page.html")]
pub struct Page<'p> {
    pub frame: &'p Frame<'p>,
    pub title: &'p str,
    /// The class of `<main>`.
    pub class: &'p str,
    pub module: Option<ModuleLinks>,
    pub content: &'p dyn Display,
}

impl<'s> Frame<'s> {
    /// `is_there` tells whether the output folder holds a file.
    pub fn new(site: &'s Site<'s>, is_there: impl Fn(&str) -> bool) -> Self {
        let (options, is_alone) = (site.options, !site.is_whole());
        let own = STYLE_SHEETS
            .into_iter()
            .find(|name| options.no_css && is_there(name))
            .unwrap_or(STYLE_SHEETS[0]);
        let extra = || assets::extra_style_sheets(site);
        let linked_extra = extra().map(|(name, _)| url::to_file(&name)).filter(|_| !is_alone);
        let inline = [assets::STYLE]
            .into_iter()
            .filter(|_| !options.no_css)
            .chain(extra().map(|(_, text)| text));
        let front = site.urls.front.as_deref().filter(|_| !is_alone).map(url::to_file);
        let places = [
            front.as_ref().map(|front| Anchor::new("Modules", format!("{front}#ui-modules"))),
            options.wants_toc().then(|| Anchor::new("Contents", TOC_PAGE)),
            front.as_ref().map(|front| Anchor::new("Index", format!("{front}#ui-index"))),
            Some(Anchor::new("Assumptions", ASSUMPTIONS_PAGE)),
        ];
        let text_of =
            |file: &'s Option<TextFile>| file.as_ref().map_or("", |file| file.text.as_str());
        Frame {
            site,
            style_sheets: (!is_alone || options.no_css)
                .then(|| own.to_owned())
                .into_iter()
                .chain(linked_extra)
                .collect(),
            inline_style: if is_alone {
                inline.collect::<String>().replace("</", "<\\/")
            } else {
                String::new()
            },
            inline_script: if is_alone { assets::PAGE_SCRIPT } else { "" },
            early_script: assets::EARLY_SCRIPT,
            home: Anchor { text: site.title.clone(), url: front },
            places: places.into_iter().flatten().collect(),
            header: text_of(&site.project.header),
            footer: text_of(&site.project.footer),
        }
    }

    fn is_whole(&self) -> bool {
        self.site.is_whole()
    }

    /// Writes a page that is not a module's.
    pub fn write(
        &self,
        output: &Output,
        name: &str,
        title: &str,
        class: &str,
        content: &dyn Display,
    ) -> Result<()> {
        let title = if title == self.site.title {
            title.to_owned()
        } else {
            format!("{title} · {}", self.site.title)
        };
        let page = Page { frame: self, title: &title, class, module: None, content };
        output.write(name, page.to_string())
    }

    pub fn module_links(&self, file: u32) -> ModuleLinks {
        let (site, module) = (self.site, self.site.library.module(file));
        let link = |file: u32| Anchor::new(site.folders.short(file), site.urls.page(file));
        let neighbour = |file: Option<u32>| {
            file.filter(|file| self.is_whole() && site.library.files().contains(file)).map(link)
        };
        let crumb = |folder: &str| Anchor {
            text: within(folder_of(folder), folder).to_owned(),
            url: self.home.url.as_ref().map(|front| format!("{front}#{}", url::folder_id(folder))),
        };
        let links = |files: &[u32]| files.iter().copied().map(link).collect();
        ModuleLinks {
            file,
            name: within(folder_of(&module.name), &module.name).to_owned(),
            breadcrumb: folders_around(&module.name).map(crumb).collect(),
            previous: neighbour(file.checked_sub(1)),
            next: neighbour(Some(file + 1)),
            source: site.urls.source(file),
            has_proofs: module
                .source
                .proofs
                .iter()
                .any(|proof| proof.folds && !module.source.is_omitted(proof.span.start)),
            neighbours: [
                ("Imports", links(&site.library.imports[file as usize])),
                ("Imported by", links(&site.importers[file as usize])),
            ],
        }
    }
}
