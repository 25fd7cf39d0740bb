//! A module's source as HTML, with its highlights, links, anchors and folds.

mod events;
mod highlight;
mod listing;
mod margin;
mod printing;
mod tally;
mod writer;

pub use highlight::{class, push_highlighted};
pub use margin::Margin;
pub use tally::Tally;

use super::html::urls::Urls;
use crate::markup::Markup;
use crate::module::ModuleId;
use crate::settings::Content;
use crate::xref::Library;
use writer::CodeWriter;

/// Appends the whole module. `documents` has the HTML of each of its comments.
pub fn write(
    out: &mut String,
    library: &Library,
    urls: &Urls,
    id: ModuleId,
    margin: Margin,
    documents: &[String],
    content: Content,
) -> Tally {
    let module = library.module(id);
    let replacements = match content.markup {
        Some(Markup::Coqdoc) => printing::replacements(module, content.safe),
        _ => Vec::new(),
    };
    let code = CodeWriter::new(library, urls, id, margin, &replacements);
    listing::write(out, module, code, documents, content)
}
