//! Follows spans from the text that was compiled to the text as it is now.

use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};

use crate::base::span::Span;
use crate::syntax::lexer::{Lexer, Token, TokenKind};

/// How long two texts are compared. After that, the rest of one that was rewritten counts as new.
const PATIENCE: Duration = Duration::from_millis(300);

/// A run of tokens that both texts have, by its place among the tokens of each.
struct Run {
    old: usize,
    new: usize,
    length: usize,
}

fn code_of(text: &str) -> Vec<Token<'_>> {
    Lexer::new(text)
        .filter(|token| !matches!(token.kind, TokenKind::Blank | TokenKind::Comment))
        .collect()
}

/// Gives where a span of `old` is in `new`, if none of its code has changed.
pub fn moved<'t>(old_text: &'t str, new_text: &'t str) -> impl FnMut(Span) -> Option<Span> {
    let (old, new) = (code_of(old_text), code_of(new_text));
    let words = |tokens: &[Token<'t>]| tokens.iter().map(|token| token.text).collect::<Vec<_>>();
    let deadline = Some(Instant::now() + PATIENCE);
    let steps =
        capture_diff_slices_deadline(Algorithm::Myers, &words(&old), &words(&new), deadline);
    let runs: Vec<Run> = steps
        .into_iter()
        .filter_map(|step| match step {
            DiffOp::Equal { old_index, new_index, len } => {
                Some(Run { old: old_index, new: new_index, length: len })
            }
            _ => None,
        })
        .collect();
    move |span| {
        // A notation's span takes in the blanks around its symbols.
        let first = old.partition_point(|token| token.span.end <= span.start);
        let count = old[first..].iter().take_while(|token| token.span.start < span.end).count();
        let run = runs.get(runs.partition_point(|run| run.old + run.length <= first))?;
        if count == 0 || first < run.old || first + count > run.old + run.length {
            return None;
        }
        let along = |index: usize, at: u32| {
            let (was, is) = (old[index].span, new[index - run.old + run.new].span);
            is.start + (at.clamp(was.start, was.end) - was.start)
        };
        Some(Span { start: along(first, span.start), end: along(first + count - 1, span.end) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_unchanged_code_is_followed() {
        let (old, new) = ("f a + b. g c.", "(* New. *) f a\n  + b. (* g c. *) h d.");
        let mut moved = moved(old, new);
        let mut now = |start, end| moved(Span::new(start, end)).map(|span| span.of(new));
        assert_eq!([now(0, 1), now(3, 6), now(2, 7)], [Some("f"), Some("+"), Some("a\n  + b")]);
        assert_eq!([now(9, 10), now(11, 12), now(6, 10), now(50, 60)], [None; 4]);
    }
}
