//! Reads documentation comments, in every dialect, into one document tree.

mod brackets;
mod classic;
mod drawing;
mod escapes;
pub mod header;
pub mod html;
mod indented;
mod inline;
mod layout;
mod lenient;
mod lines;
mod markdown;
mod page;
pub mod paths;
mod rst;
mod tree;
mod urls;

pub use rst::LiterateFile;
pub use tree::{BlockKind, Node, Tag, plain_text, walk};
pub use urls::with_urls_linked;

use crate::base::diagnostic::Fault;
use crate::base::dialect::Dialect;
use crate::base::span::{Offset, Span, column};
use layout::Unframed;
use tree::Builder;

/// The tool whose reading of the doubtful classic markup is followed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    #[default]
    Auto,
    Coq2html,
    Coqdoc,
}

/// A directive such as `printing -> #&rarr;#`.
#[derive(Debug)]
pub struct Printing {
    pub token: String,
    /// What the token is shown as. `None` takes an earlier rule back.
    pub html: Option<String>,
    pub at: Offset,
}

/// One comment's documentation, whatever its dialect.
#[derive(Debug, Default)]
pub struct Document {
    pub nodes: Vec<Node>,
    pub printing: Vec<Printing>,
    pub faults: Vec<Fault>,
}

impl Document {
    /// Reads the comment whose `body` lies in `text`. `file` lasts from comment to comment.
    pub fn parse(
        text: &str,
        body: Span,
        dialect: Dialect,
        markup: Markup,
        file: &mut LiterateFile,
    ) -> Document {
        let at = body.start;
        match dialect {
            Dialect::Classic => {
                classic::parse(&Unframed::classic(text, body), column(text, at), markup)
            }
            Dialect::Markdown => {
                let input = Unframed::dedented(text, body);
                Self::built(markdown::parse(&input, BlockKind::Verbatim), at)
            }
            Dialect::Literate => {
                let input = Unframed::dedented(text, body);
                match rst::reads_as_markdown(&input.text) {
                    true => Self::built(markdown::parse(&input, BlockKind::Verbatim), at),
                    false => Self::built(rst::parse(&input, file), at),
                }
            }
            Dialect::MarkdownFrame => {
                let input = Unframed::framed(text, body);
                Self::built(markdown::parse(&input, BlockKind::Glossary), at)
            }
            Dialect::PlainFrame => {
                Self::preformatted(BlockKind::Header, &Unframed::framed(text, body))
            }
        }
    }

    /// A comment with its lines kept, and no markup read.
    pub fn block_as_typed(text: &str, body: Span, dialect: Dialect) -> Document {
        let unframe = if dialect.is_frame() { Unframed::framed } else { Unframed::dedented };
        Self::preformatted(BlockKind::Verbatim, &unframe(text, body))
    }

    /// A comment beside code, with no markup read.
    pub fn line_as_typed(text: &str, body: Span) -> Document {
        Self::of(Node::Text(Unframed::dedented(text, body).text.trim().to_owned()))
    }

    /// Reads a whole Markdown file.
    pub fn from_markdown(text: &str) -> Document {
        Self::built(markdown::parse_file(text), 0)
    }

    fn of(node: Node) -> Document {
        Document { nodes: vec![node], ..Document::default() }
    }

    fn preformatted(kind: BlockKind, input: &Unframed) -> Document {
        match input.text.trim_matches('\n') {
            "" => Document::default(),
            text => Self::of(Node::Block(kind, text.to_owned())),
        }
    }

    fn built(tree: Builder, at: Offset) -> Document {
        let faults = Vec::from_iter(tree.too_deep.then(|| Fault::too_deep(at, "this markup is")));
        Document { nodes: tree.finish(), printing: Vec::new(), faults }
    }
}
