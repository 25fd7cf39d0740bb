//! The ways to write documentation. The lexer tells them apart, and the markup reader reads each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `(** … *)`, in the markup of coqdoc and coq2html.
    Classic,
    /// `(**md … *)`
    Markdown,
    /// Alectryon's `(*| … |*)`, in reStructuredText or Markdown.
    Literate,
    /// `(**md****)`, then lines of `(* … *)`.
    MarkdownFrame,
    /// A line of stars, then lines of `(* … *)`: MathComp's headers.
    PlainFrame,
}

impl Dialect {
    pub fn is_frame(self) -> bool {
        matches!(self, Self::MarkdownFrame | Self::PlainFrame)
    }
}
