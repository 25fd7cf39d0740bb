//! Checks the links that authors write, so that none within the site is dead.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Page, ProseInputs};
use crate::analysis::Title;
use crate::base::diagnostic::Fault;
use crate::base::span::Offset;
use crate::markup::html::attributes;
use crate::markup::{Document, Node, Tag, walk};
use crate::module::ModuleId;
use crate::site::PageId;
use crate::site::html::{raw_html, url};
use crate::xref::{Names, Target};

/// A URL as an author wrote it, taken apart and decoded.
struct Address<'u> {
    path: Cow<'u, str>,
    fragment: Cow<'u, str>,
}

impl<'u> Address<'u> {
    fn of(written: &'u str) -> Self {
        let (path, fragment) = written.split_once('#').unwrap_or((written, ""));
        let decoded = |part| percent_decode_str(part).decode_utf8_lossy();
        Address { path: decoded(path), fragment: decoded(fragment) }
    }

    /// The file that it names within the site's folder. What lies outside is the author's to know.
    fn file(&self) -> Option<&str> {
        let file = self.path.split('?').next().unwrap_or("").trim_start_matches("./");
        let is_outside = file.starts_with('/') || file.starts_with("..") || file.contains(':');
        (!is_outside && !file.is_empty()).then_some(file)
    }
}

/// The files within the site's folder that the documents link to.
pub fn linked_files<'d>(documents: impl Iterator<Item = &'d Document>) -> Vec<String> {
    let mut files = Vec::new();
    for document in documents {
        let mut add = |url: &str| files.extend(Address::of(url).file().map(str::to_owned));
        walk(&document.nodes, &mut |node| match node {
            Node::Element(Tag::Link { url, .. }, _) => add(url),
            Node::Html(html) => {
                attributes(html, "a", "href").iter().for_each(|link| add(link.value))
            }
            _ => {}
        });
    }
    files
}

/// Checks the links of one page.
pub struct LinkChecker<'a> {
    inputs: ProseInputs<'a>,
    page: Page<'a>,
    /// The names of each page that a link has named so far.
    names: FxHashMap<PageId, Names<'a, 'a>>,
    front_ids: Option<Ids>,
}

impl<'a> LinkChecker<'a> {
    /// A checker for the links of a page.
    pub fn new(inputs: ProseInputs<'a>, page: Page<'a>) -> Self {
        Self { inputs, page, names: FxHashMap::default(), front_ids: None }
    }

    /// The URL to use, or `None` to show the link's text alone.
    pub fn check(&mut self, written: &str, at: Offset, faults: &mut Vec<Fault>) -> Option<String> {
        if self.inputs.safe && !raw_html::is_safe_url(written) {
            return None;
        }
        let address = Address::of(written);
        let Address { path, fragment } = &address;
        let found = match self.module_at(path) {
            Some(module) => self.within_module(module, fragment),
            None if path.is_empty() && !fragment.is_empty() => self.anchor(self.page, fragment),
            None if address.file().is_none_or(self.inputs.has_file) => Some(url::foreign(written)),
            None => {
                let message =
                    format!("the site has no file `{path}`, so only this link's text is shown");
                let hint = "write a whole URL, or put the file in the output folder before the run";
                faults.push(Fault::new(at, "dead-link", message, hint));
                return None;
            }
        };
        if found.is_none() {
            let message =
                format!("there is no anchor `{fragment}` for this link, so only its text is shown");
            let hint = "link to a declaration's name, or to a title as `#sec-its-words`";
            faults.push(Fault::new(at, "dead-link", message, hint));
        }
        found
    }

    /// Checks the links in raw HTML. The author's own HTML stays as it is, so a link there that
    /// leads nowhere only gets a warning.
    pub fn check_html(&mut self, html: &str, at: Offset, faults: &mut Vec<Fault>) {
        for link in attributes(html, "a", "href") {
            let address = Address::of(link.value);
            let is_local = address.file().is_some() || address.path.is_empty();
            if is_local && self.check(link.value, at, &mut Vec::new()).is_none() {
                let message = format!("the link to `{}` in this HTML leads nowhere", link.value);
                let hint = "correct it, or put the file in the output folder before the run";
                faults.push(Fault::new(at, "dead-link", message, hint));
            }
        }
    }

    /// The module whose page or source a path names.
    fn module_at(&self, path: &str) -> Option<ModuleId> {
        let finder = &self.inputs.library.finder;
        let found = match path.trim_start_matches("./").strip_suffix(".html") {
            Some(name) => finder.named(name),
            None if path.ends_with(".v") && !path.contains("//") => {
                finder.at_path(path.trim_start_matches("../"))
            }
            None => None,
        };
        found.filter(|&module| !self.inputs.urls.is_elsewhere(module))
    }

    fn within_module(&mut self, module: ModuleId, fragment: &str) -> Option<String> {
        let page = self.inputs.urls.anywhere(Target::Page(module))?;
        if fragment.is_empty() {
            return Some(page);
        }
        let url = self.anchor(Page::of_module(self.inputs, module), fragment)?;
        Some(if url.starts_with('#') { page + &url } else { url })
    }

    /// The URL that `fragment` means, as seen from `page`.
    fn anchor(&mut self, page: Page<'a>, fragment: &str) -> Option<String> {
        let inputs = self.inputs;
        let names = self
            .names
            .entry(page.id)
            .or_insert_with(|| Names::new(inputs.library, page.id.module()));
        let ids = match page.id.module() {
            Some(module) => inputs.ids[module].get_or_init(|| Ids::of(inputs, page)),
            None => self.front_ids.get_or_insert_with(|| Ids::of(inputs, page)),
        };
        let to = |target: Target| inputs.urls.of(page.id, target);
        let on_page = |id: &str| ids.all.contains(id).then(|| url::foreign(&format!("#{id}")));
        (names.defined_here(fragment).and_then(to))
            .or_else(|| on_page(fragment))
            .or_else(|| on_page(&url::title_id(&Title::slug_of(fragment), 0)))
            .or_else(|| on_page(ids.by_github_slug.get(fragment)?))
            .or_else(|| names.find(fragment).and_then(to))
    }
}

/// What a link can name on one page. It is made once, for all the pages that link there.
pub struct Ids {
    /// The ids of the symbols, of the titles, and of the author's own HTML.
    all: FxHashSet<String>,
    by_github_slug: FxHashMap<String, String>,
}

impl Ids {
    fn of(inputs: ProseInputs, page: Page) -> Self {
        let symbols =
            page.id.module().into_iter().flat_map(|module| inputs.library.symbols_of(module));
        let mut all: FxHashSet<String> =
            symbols.map(|(id, _)| inputs.urls.anchor(id).into()).collect();
        let mut by_github_slug = FxHashMap::default();
        for title in &page.titles.all {
            let id = url::title_id(&title.slug, title.repeat);
            by_github_slug.entry(github_slug(&title.text, title.repeat)).or_insert(id.clone());
            all.insert(id);
        }
        // The sanitiser removes authors' ids.
        all.extend(page.documents.iter().filter(|_| !inputs.safe).flat_map(authors_ids));
        Ids { all, by_github_slug }
    }
}

/// The ids and the named anchors in a document's own HTML.
pub fn authors_ids(document: &Document) -> Vec<String> {
    let mut ids = Vec::new();
    walk(&document.nodes, &mut |node| {
        if let Node::Html(html) = node {
            ids.extend(ids_in(html).map(str::to_owned));
            ids.extend(attributes(html, "a", "name").iter().map(|name| name.value.to_owned()));
        }
    });
    ids
}

/// The anchor that GitHub gives to a title. A README's links are written for GitHub, where `Who's
/// there? A & B` is `whos-there-a--b`.
pub fn github_slug(title: &str, repeat: usize) -> String {
    let kept = title.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    let slug = kept.collect::<String>().to_lowercase().replace(' ', "-");
    if repeat == 0 { slug } else { format!("{slug}-{repeat}") }
}

fn ids_in(html: &str) -> impl Iterator<Item = &str> {
    html.split(" id=").skip(1).filter_map(|value| {
        value.trim_start_matches(['"', '\'']).split(['"', '\'', ' ', '>']).next()
    })
}
