//! A module's source as HTML, with its highlights, links, anchors and folds.

mod answer;
mod events;
mod excerpt;
mod highlight;
mod lent;
mod link;
mod listing;
mod margin;
mod printing;
mod tally;
mod text;
mod writer;

pub use excerpt::ExcerptWriter;
pub use highlight::{class, push_highlighted};
pub use margin::{Margin, mark_of_assumption};
pub use tally::Tally;

use super::html::urls::Urls;
use crate::base::span::Span;
use crate::markup::Markup;
use crate::model::Model;
use crate::module::ModuleId;
use crate::settings::Content;
use crate::xref::Fold;
use writer::CodeWriter;

/// What stands in a page besides its code.
#[derive(Clone, Copy)]
pub struct Inserts<'i> {
    /// The HTML of each of the module's comments.
    pub documents: &'i [String],
    pub replayed: &'i Replayed<'i>,
    /// What the module's commands give it, in order.
    pub folds: &'i [Fold],
    /// Declarations for the `style` of each block of code, each with its `;`.
    pub block_style: &'static str,
}

/// What the prover adds to a page, by the spans of the sentences.
#[derive(Default)]
pub struct Replayed<'r> {
    pub steps: Vec<Span>,
    pub answers: Vec<(Span, &'r str)>,
}

/// Appends the whole module.
pub fn write(
    out: &mut String,
    model: Model,
    urls: &Urls,
    id: ModuleId,
    margin: Margin,
    inserts: Inserts,
    content: Content,
) -> Tally {
    let module = model.library.module(id);
    let replacements = match content.markup {
        Some(Markup::Coqdoc) => printing::replacements(module, content.safe),
        _ => Vec::new(),
    };
    let code = CodeWriter::new(model, urls, id, margin, &replacements);
    listing::write(out, module, code, inserts, content)
}
