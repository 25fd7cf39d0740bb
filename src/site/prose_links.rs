//! Checks the links that authors write, so that none within the site is dead.

use std::cell::OnceCell;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;

use super::titles::Titles;
use super::{Site, raw_html, url};
use crate::comment::{Document, Node, walk};
use crate::diagnostic::Fault;
use crate::xref::{Names, Target};

pub struct LinkChecker<'s> {
    site: &'s Site<'s>,
    file: Option<u32>,
    documents: &'s [Document],
    titles: &'s Titles,
    ids: OnceCell<FxHashSet<&'s str>>,
}

impl<'s> LinkChecker<'s> {
    pub fn new(
        site: &'s Site<'s>,
        file: Option<u32>,
        documents: &'s [Document],
        titles: &'s Titles,
    ) -> Self {
        Self { site, file, documents, titles, ids: OnceCell::new() }
    }

    /// The URL to use, or `None` to show the link's text alone.
    pub fn check(
        &self,
        written: &str,
        names: &Names,
        at: u32,
        faults: &mut Vec<Fault>,
    ) -> Option<String> {
        let site = self.site;
        if site.options.safe && !raw_html::is_safe_url(written) {
            return None;
        }
        let (path, fragment) = written.split_once('#').unwrap_or((written, ""));
        let (path, fragment) = (
            percent_decode_str(path).decode_utf8_lossy(),
            percent_decode_str(fragment).decode_utf8_lossy(),
        );
        let page = path
            .trim_start_matches("./")
            .strip_suffix(".html")
            .and_then(|name| site.library.module_named(name));
        let source = || {
            path.ends_with(".v")
                .then(|| site.library.module_at_path(path.trim_start_matches("../")))
                .flatten()
        };
        let found = match page.or_else(source).filter(|_| !path.contains("//")) {
            Some(file) if fragment.is_empty() => Some(site.urls.page(file).to_owned()),
            Some(file) => {
                let titles = &site.titles[file as usize];
                let other = LinkChecker::new(
                    site,
                    Some(file),
                    &site.library.module(file).documents,
                    titles,
                );
                let found = other.anchor(&fragment, &Names::new(site.library, Some(file)));
                found.map(|url| {
                    if url.starts_with('#') { [site.urls.page(file), &url].concat() } else { url }
                })
            }
            None if path.is_empty() && !fragment.is_empty() => self.anchor(&fragment, names),
            // What lies outside the site is the author's to know.
            None => Some(url::foreign(written)),
        };
        if found.is_none() {
            let message =
                format!("there is no anchor `{fragment}` for this link, so only its text is shown");
            faults.push(Fault::new(
                at,
                "dead-link",
                message,
                "link to a declaration's name, or to a title as `#sec-its-words`",
            ));
        }
        found
    }

    fn anchor(&self, fragment: &str, names: &Names) -> Option<String> {
        let to = |target: Target| self.site.urls.of(self.file, target);
        let on_page = |id: &str| self.ids().contains(id).then(|| url::foreign(&format!("#{id}")));
        (names.defined_here(fragment).and_then(to))
            .or_else(|| on_page(fragment))
            .or_else(|| on_page(&url::title_id(&url::slug(fragment), 0)))
            .or_else(|| names.find(fragment).and_then(to))
    }

    /// Those of the symbols, of the titles, and of the author's own HTML.
    fn ids(&self) -> &FxHashSet<&'s str> {
        self.ids.get_or_init(|| {
            let site = self.site;
            let symbols = self.file.into_iter().flat_map(|file| site.library.symbols_of(file));
            let anchors =
                symbols.filter(|(_, symbol)| !symbol.hidden).map(|(id, _)| site.urls.anchor(id));
            let mut ids: FxHashSet<&str> =
                anchors.chain(self.titles.all.iter().map(|title| title.id.as_str())).collect();
            for document in self.documents.iter().filter(|_| !site.options.safe) {
                walk(&document.nodes, &mut |node| {
                    if let Node::Html(html) = node {
                        let values = [" id=\"", "<a name=\""]
                            .into_iter()
                            .flat_map(|mark| html.split(mark).skip(1));
                        ids.extend(values.filter_map(|value| value.split('"').next()));
                    }
                });
            }
            ids
        })
    }
}
