//! Documentation as HTML: its markup, its formulas, its code and its links.

mod header;
mod labels;
mod links;
mod math;
mod quoted;
mod writer;

use std::sync::OnceLock;

pub use labels::titles_before;
pub use links::{Ids, linked_files};
pub use math::Math;
pub use writer::Prose;

use super::PageId;
use super::html::urls::Urls;
use crate::analysis::Titles;
use crate::base::diagnostic::{Diagnostic, locate};
use crate::markup::{Document, Node, Tag, plain_text};
use crate::module::ModuleId;
use crate::project::FrontPage;
use crate::syntax::CommentId;
use crate::xref::Library;

/// What the prose of every page is written against.
#[derive(Clone, Copy)]
pub struct ProseInputs<'a> {
    pub library: &'a Library<'a>,
    /// The titles of each module.
    pub titles: &'a [Titles],
    /// What `titles_before` gives, if titles are to have coqdoc's anchors too.
    pub titles_before: Option<&'a [Option<usize>]>,
    /// The ids of each module's page, which are gathered at the first link to it.
    pub ids: &'a [OnceLock<Ids>],
    pub urls: &'a Urls<'a>,
    pub math: &'a Math,
    /// Whether the finished site has a file.
    pub has_file: &'a (dyn Fn(&str) -> bool + Sync),
    /// Whether authors' HTML and links are sanitised.
    pub safe: bool,
}

/// A page with documentation.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    id: PageId,
    documents: &'a [Document],
    titles: &'a Titles,
}

impl<'a> Page<'a> {
    /// The page of a module.
    pub fn of_module(inputs: ProseInputs<'a>, id: ModuleId) -> Self {
        let documents = &inputs.library.module(id).documents;
        Self { id: PageId::Module(id), documents, titles: &inputs.titles[id] }
    }
}

/// The Markdown of the front page, and the warnings about it.
pub fn introduction(
    inputs: ProseInputs,
    front: &FrontPage,
    site_title: &str,
) -> (String, Vec<Diagnostic>) {
    let FrontPage { file, document } = front;
    let documents = std::slice::from_ref(document);
    let mut titles = Titles::of_documents(documents);
    // A README starts with the title that the page has already.
    if let Some(Node::Element(Tag::Title(1), words)) = document.nodes.first()
        && plain_text(words) == site_title
    {
        titles.subtitle = Some(titles.all.remove(0).text);
    }
    let mut prose = Prose::new(inputs, Page { id: PageId::Front, documents, titles: &titles });
    let html = prose.render(document, CommentId::default(), 0, false);
    prose.faults.extend(document.faults.iter().cloned());
    (html, locate(prose.faults, &file.path, &file.text))
}
