//! Checks the links that authors write, so that none within the site is dead.

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use super::titles::Titles;
use super::url::Urls;
use super::{Site, raw_html, url};
use crate::comment::{Document, Node, walk};
use crate::diagnostic::Fault;
use crate::xref::{Names, Target};

/// A page with documentation. `file` is `None` for the front page.
#[derive(Clone, Copy)]
pub struct Documented<'s> {
    pub file: Option<u32>,
    pub documents: &'s [Document],
    pub titles: &'s Titles,
}

impl<'s> Documented<'s> {
    pub fn module(site: &'s Site, file: u32) -> Self {
        let documents = &site.library.module(file).documents;
        Self { file: Some(file), documents, titles: &site.titles[file as usize] }
    }
}

pub struct LinkChecker<'s> {
    site: &'s Site<'s>,
    page: Documented<'s>,
    /// Of each page that a link has named so far.
    anchors: FxHashMap<Option<u32>, Anchors<'s>>,
}

impl<'s> LinkChecker<'s> {
    pub fn new(site: &'s Site<'s>, page: Documented<'s>) -> Self {
        Self { site, page, anchors: FxHashMap::default() }
    }

    /// The URL to use, or `None` to show the link's text alone.
    pub fn check(&mut self, written: &str, at: u32, faults: &mut Vec<Fault>) -> Option<String> {
        let site = self.site;
        if site.options.safe && !raw_html::is_safe_url(written) {
            return None;
        }
        let (path, fragment) = written.split_once('#').unwrap_or((written, ""));
        let [path, fragment] =
            [path, fragment].map(|part| percent_decode_str(part).decode_utf8_lossy());
        let found = match self.module_at(&path) {
            Some(file) if fragment.is_empty() => Some(site.urls.page(file).to_owned()),
            Some(file) => self.anchor(Documented::module(site, file), &fragment).map(|url| {
                if url.starts_with('#') { [site.urls.page(file), &url].concat() } else { url }
            }),
            None if path.is_empty() && !fragment.is_empty() => self.anchor(self.page, &fragment),
            None if self.may_exist(&path) => Some(url::foreign(written)),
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

    /// The module whose page or source a path names.
    fn module_at(&self, path: &str) -> Option<u32> {
        let library = self.site.library;
        match path.trim_start_matches("./").strip_suffix(".html") {
            Some(name) => library.module_named(name),
            None if path.ends_with(".v") && !path.contains("//") => {
                library.module_at_path(path.trim_start_matches("../"))
            }
            None => None,
        }
    }

    /// What lies outside the site's folder is the author's to know.
    fn may_exist(&self, path: &str) -> bool {
        let (site, path) =
            (self.site, path.split('?').next().unwrap_or(path).trim_start_matches("./"));
        let is_outside = path.starts_with('/') || path.starts_with("..") || path.contains(':');
        let is_ours = site.urls.front.as_deref() == Some(path)
            || path.strip_suffix(".html").is_some_and(Urls::is_generated);
        is_outside || is_ours || !site.is_whole() || site.project.directory.join(path).exists()
    }

    /// The URL that `fragment` means, as seen from `page`.
    fn anchor(&mut self, page: Documented<'s>, fragment: &str) -> Option<String> {
        let site = self.site;
        let Anchors { ids, names } =
            self.anchors.entry(page.file).or_insert_with(|| Anchors::of(site, page));
        let to = |target: Target| site.urls.of(page.file, target);
        let on_page = |id: &str| ids.contains(id).then(|| url::foreign(&format!("#{id}")));
        (names.defined_here(fragment).and_then(to))
            .or_else(|| on_page(fragment))
            .or_else(|| on_page(&url::title_id(&url::slug(fragment), 0)))
            .or_else(|| names.find(fragment).and_then(to))
    }
}

struct Anchors<'s> {
    /// Those of the symbols, of the titles, and of the author's own HTML.
    ids: FxHashSet<&'s str>,
    names: Names<'s, 's>,
}

impl<'s> Anchors<'s> {
    fn of(site: &'s Site<'s>, page: Documented<'s>) -> Self {
        let symbols = page.file.into_iter().flat_map(|file| site.library.symbols_of(file));
        let titles = page.titles.all.iter().map(|title| title.id.as_str());
        let mut ids: FxHashSet<&str> =
            symbols.map(|(id, _)| site.urls.anchor(id)).chain(titles).collect();
        for document in page.documents.iter().filter(|_| !site.options.safe) {
            walk(&document.nodes, &mut |node| {
                if let Node::Html(html) = node {
                    let values = [" id=\"", "<a name=\""]
                        .into_iter()
                        .flat_map(|mark| html.split(mark).skip(1));
                    ids.extend(values.filter_map(|value| value.split('"').next()));
                }
            });
        }
        Anchors { ids, names: Names::new(site.library, page.file) }
    }
}
