//! Documentation as HTML: its markup, its formulas, its code and its links.

mod header;
mod labels;
mod links;
mod math;
mod quoted;
mod writer;

use std::sync::OnceLock;

pub use labels::titles_before;
pub use links::{Ids, authors_ids, github_slug, linked_files};
pub use math::Math;
pub use quoted::push_code_with;
pub use writer::Prose;

use super::PageId;
use super::html::urls::Urls;
use crate::analysis::{Glossary, Titles};
use crate::base::diagnostic::Fault;
use crate::markup::Document;
use crate::module::ModuleId;
use crate::syntax::CommentId;
use crate::xref::Library;

/// What the prose of every page is written against.
#[derive(Clone, Copy)]
pub struct ProseInputs<'a> {
    pub library: &'a Library<'a>,
    /// The titles of each module.
    pub titles: &'a [Titles],
    pub glossaries: &'a [Glossary],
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

/// The HTML of a Markdown file, and the faults that writing it has shown.
pub fn of_file(
    inputs: ProseInputs,
    id: PageId,
    document: &Document,
    titles: &Titles,
) -> (String, Vec<Fault>) {
    let mut prose =
        Prose::new(inputs, Page { id, documents: std::slice::from_ref(document), titles });
    let html = prose.render(document, CommentId::default(), 0, false);
    (html, prose.faults)
}
