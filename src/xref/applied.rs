//! Cuts a notation's references down to its own symbols.
//!
//! Rocq records each gap between a notation's holes. Where the notation is applied, the last gap
//! takes in the arguments too: `]> l` in `<[ k := a ]> l`.

use super::spans::{LONGEST_NAME, splits_word};
use crate::base::span::{Offset, Span};
use crate::syntax::notation::Notation;

/// A notation, ready for its many references.
pub struct Gaps<'a> {
    notation: Notation<'a>,
    closer: Option<&'a str>,
}

impl<'a> Gaps<'a> {
    /// Finds what stands between a notation's arguments.
    pub fn of(notation: Notation<'a>) -> Self {
        Gaps { closer: notation.closer(), notation }
    }

    /// The gap at `span` up to the notation's last symbol or parenthesis.
    pub fn own_part(&self, text: &str, span: Span) -> Span {
        let gap = text.get(span.range()).filter(|_| span.len() <= LONGEST_NAME).unwrap_or("");
        let length = match self.closer {
            Some(closer) if gap.len() <= closer.len() => None,
            // A gap is short, so a search that prepares nothing is the quickest.
            Some(closer) => (closer.len()..=gap.len())
                .find(|&end| gap.as_bytes()[..end].ends_with(closer.as_bytes())),
            None => self.length_through_parenthesis(gap),
        };
        let end = length.map(|length| span.start + length as Offset);
        Span { end: end.filter(|&end| !splits_word(text, end)).unwrap_or(span.end), ..span }
    }

    /// How much of a gap, such as the `) x` of `(f \o g) x`, belongs to an applied notation. Gives
    /// `None` if the notation goes on, as with the `) + ` of `(a + b) + c`.
    fn length_through_parenthesis(&self, gap: &str) -> Option<usize> {
        let closing = gap.bytes().take_while(|&byte| byte == b')' || byte.is_ascii_whitespace());
        let (closing, rest) = gap.split_at(closing.count());
        let last = closing.bytes().rposition(|byte| byte == b')')?;
        let is_punctuation = rest.bytes().all(|byte| byte == b'(' || byte.is_ascii_whitespace());
        // A scope's key or a comment can stand before the next terminal.
        if is_punctuation || rest.starts_with('%') || rest.starts_with("(*") {
            return None;
        }
        // A terminal can start with the parenthesis, as `)_` does.
        let comes_next = |terminal: &str| {
            rest.starts_with(terminal) || (terminal != ")" && gap[last..].starts_with(terminal))
        };
        let goes_on = self.notation.terminals().any(|terminal| comes_next(&terminal));
        (!goes_on).then_some(last + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn own_part<'t>(name: &str, gap: &'t str) -> &'t str {
        let gaps = Gaps::of(Notation::parse(name).unwrap());
        gaps.own_part(gap, Span::new(0, gap.len())).of(gap)
    }

    #[test]
    fn arguments_are_cut_off() {
        assert_eq!(own_part(":::'<['_x_':='_x_']>'", "]> l"), "]>");
        assert_eq!(own_part(":::x_'+'_x", ")) (a + b)"), "))");
        assert_eq!(own_part(":::'C('_x_')'", ") 1"), ")");
    }

    #[test]
    fn what_is_the_notations_own_stays() {
        for gap in [" + ", ") + (", ")%N + ", ") (* why *) + ", "))", "a + b"] {
            assert_eq!(own_part(":::x_'+'_x", gap), gap);
        }
        assert_eq!(own_part(":::'('_x_')_'_x", ")_"), ")_");
        assert_eq!(own_part(":::x_'''n'_x", ") 'n "), ") 'n ");
    }
}
