//! Reads documentation comments, in every dialect, into one document tree.

mod classic;
mod drawing;
mod escapes;
pub mod html;
mod inline;
mod layout;
mod markdown;
mod tree;

pub use inline::with_urls_linked;
pub use tree::{BlockKind, Node, Tag, plain_text, walk};

use crate::diagnostic::Fault;
use crate::source::{Comment, Dialect, Role};
use layout::Unframed;
use tree::Builder;

/// Whose reading of the doubtful classic markup to follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Markup {
    #[default]
    Auto,
    Coq2html,
    Coqdoc,
}

/// A `printing` directive.
#[derive(Debug)]
pub struct Printing {
    pub token: String,
    /// `None` takes an earlier rule back.
    pub html: Option<String>,
    pub at: u32,
}

#[derive(Debug, Default)]
pub struct Document {
    pub nodes: Vec<Node>,
    pub printing: Vec<Printing>,
    pub faults: Vec<Fault>,
}

impl Document {
    /// Reads a comment of `text`. With no `markup`, the text is kept as typed.
    pub fn parse(text: &str, comment: &Comment, markup: Option<Markup>) -> Document {
        let (body, at) = (comment.body.of(text), comment.body.start);
        let dialect = match comment.role {
            Role::Doc(dialect) => dialect,
            Role::Beside => Dialect::Classic,
            _ => return Document::default(),
        };
        let input = match (dialect, markup) {
            (Dialect::MarkdownFrame | Dialect::PlainFrame, _) => Unframed::framed(body, at),
            (Dialect::Classic, Some(_)) => Unframed::classic(body, at),
            _ => Unframed::dedented(body, at),
        };
        match (dialect, markup) {
            (_, None) if comment.role == Role::Beside => {
                Self::of(Node::Text(input.text.trim().to_owned()))
            }
            (_, None) => Self::preformatted(BlockKind::Verbatim, &input),
            (Dialect::PlainFrame, _) => Self::preformatted(BlockKind::Glossary, &input),
            (Dialect::Markdown, _) => Self::built(markdown::parse(&input, BlockKind::Verbatim), at),
            (Dialect::MarkdownFrame, _) => {
                Self::built(markdown::parse(&input, BlockKind::Glossary), at)
            }
            (Dialect::Classic, Some(markup)) => {
                let (tree, printing, mut faults) = classic::parse(&input, column(text, at), markup);
                let mut document = Self { printing, ..Self::built(tree, at) };
                document.faults.append(&mut faults);
                document
            }
        }
    }

    /// Reads a whole Markdown file.
    pub fn from_markdown(text: &str) -> Document {
        Self::built(markdown::parse(&Unframed::whole(text), BlockKind::Verbatim), 0)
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

    fn built(tree: Builder, at: u32) -> Document {
        let faults = Vec::from_iter(tree.too_deep.then(|| Fault::too_deep(at, "this markup is")));
        Document { nodes: tree.finish(), printing: Vec::new(), faults }
    }
}

/// The column of `at`, up to a bound that keeps many comments on one line cheap.
pub fn column(text: &str, at: u32) -> usize {
    text[..at as usize].chars().rev().take(200).take_while(|&c| c != '\n').count()
}
