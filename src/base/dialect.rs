//! The ways to write documentation. The lexer tells them apart, and the markup reader reads each.

/// The markup that a documentation comment is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The markup of coqdoc and coq2html, in `(** … *)`.
    Classic,
    /// Markdown, in `(**md … *)`.
    Markdown,
    /// Alectryon's `(*| … |*)`, in reStructuredText or Markdown.
    Literate,
    /// Markdown in a frame: `(**md****)`, then lines of `(* … *)`.
    MarkdownFrame,
    /// A line of stars, then lines of `(* … *)`: MathComp's headers.
    PlainFrame,
}

impl Dialect {
    /// Whether its comments are boxed in by lines of stars.
    pub fn is_frame(self) -> bool {
        matches!(self, Self::MarkdownFrame | Self::PlainFrame)
    }
}
