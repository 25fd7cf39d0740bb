//! `Tactic Notation "tidy" "up" ident(h) := …`, and its like in Ltac2.

use super::Declarer;
use crate::base::kind::Kind;
use crate::base::name::continues_identifier;
use crate::base::span::Span;
use crate::syntax::lexer::{TokenKind, is_name};
use crate::syntax::shape::Shape;

/// A part of what a use of the notation looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TacticPart {
    /// A word that must be written, without its quotes.
    Terminal(Span),
    /// An argument that is one word, or stands in brackets.
    One,
    /// A list or a tactic, of any length.
    Many,
}

impl Declarer<'_> {
    /// Its name is the words that it starts with: `tidy up`.
    pub(super) fn tactic_notation(&mut self, shape: &Shape) {
        // `Ltac2 Notation finish := …`
        if shape.has_name(0) && shape.text(1) == ":=" {
            return self.named(shape, 0, Kind::Tactic);
        }
        let (mut parts, mut words) = (Vec::new(), Vec::new());
        for (index, token) in
            shape.outermost().take_while(|(_, token)| !matches!(token.text, ":=" | ":"))
        {
            if token.kind == TokenKind::String {
                // The word of `"near:"` is `near`.
                let word = &token.text[1..];
                let word = &word[..word.find(|c| !continues_identifier(c)).unwrap_or(0)];
                if words.len() == parts.len() && is_name(word) {
                    words.push((word, token.span));
                }
                parts.push(TacticPart::Terminal(Span {
                    start: token.span.start + 1,
                    end: token.span.end - 1,
                }));
            } else if token.is_name() {
                parts.push(if is_one_word(shape, index) {
                    TacticPart::One
                } else {
                    TacticPart::Many
                });
            }
        }
        let Some(&(_, first)) = words.first() else { return };
        let name = words.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(" ");
        self.push(&name, first, Kind::Tactic).tactic_parts = Some(parts.into());
    }
}

/// Whether an argument of a tactic notation is a single word. Ltac writes `ident(h)`, and Ltac2
/// `h(ident)`.
fn is_one_word(shape: &Shape, index: usize) -> bool {
    const KINDS: &str = "constr hyp ident int_or_var integer nat_or_var natural open_constr \
        reference simple_intropattern intropattern smart_global string uconstr";
    [shape.text(index), shape.text(index + 2)]
        .iter()
        .any(|word| KINDS.split(' ').any(|kind| kind == *word))
}
