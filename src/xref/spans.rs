//! What to believe of a recorded span, and which span wins where several overlap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::name::is_suffix;
use crate::source::Comment;
use crate::source::lexer::is_name;
use crate::source::notation::Notation;
use crate::span::Span;

/// No name is longer. The bound keeps the check of a huge span cheap.
const LONGEST_NAME: u32 = 1000;

/// The text under a span that is in range, and splits no character and no identifier.
#[inline]
pub fn text_under(text: &str, span: Span) -> Option<&str> {
    let under = text.get(span.range()).filter(|under| !under.is_empty())?;
    (!splits_word(text, span.start) && !splits_word(text, span.end)).then_some(under)
}

/// A notation's token may end in letters (`'I_n`, `\sum_i`), so a word after a symbol can be split.
#[inline]
fn splits_word(text: &str, at: u32) -> bool {
    let (before, after) = text.as_bytes().split_at(at as usize);
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    if !before.last().is_some_and(is_letter) || !after.first().is_some_and(is_letter) {
        return false;
    }
    let word = before.iter().rev().take(64).take_while(|byte| is_letter(byte)).count();
    let (before, word) = before.split_at(before.len() - word);
    let stands_free = before.last().is_none_or(|byte| b" \t\n(@".contains(byte));
    stands_free && word[0].is_ascii_alphabetic()
}

/// Whether `written` is the name `short`, qualified or not.
#[inline]
pub fn spells(written: &str, short: &str) -> bool {
    written == short
        || (written.len() as u32 <= LONGEST_NAME && is_suffix(short, written) && is_name(written))
}

/// Whether `written` is one of a notation's symbols.
pub fn spells_notation(written: &str, name: &str) -> bool {
    written.len() as u32 <= LONGEST_NAME
        && Notation::parse(name).is_some_and(|notation| {
            notation.parts().iter().flatten().any(|terminal| terminal == written.trim_ascii())
        })
}

/// Gives each byte to the narrowest span over it, and among equals to the lowest rank.
///
/// `spans` are sorted by their starts. `emit` gets the pieces in order, each with its span's index.
pub fn narrowest<T>(
    spans: &[T],
    key: impl Fn(&T) -> (Span, u8),
    mut emit: impl FnMut(Span, usize),
) {
    let mut active = BinaryHeap::new();
    let mut piece: Option<(Span, usize)> = None;
    let (mut next, mut at) = (0, 0);
    let start_of = |index: usize| spans.get(index).map_or(u32::MAX, |item| key(item).0.start);
    while next < spans.len() || !active.is_empty() {
        if active.is_empty() {
            at = start_of(next);
            // Nearly always, nothing overlaps it.
            let span = key(&spans[next]).0;
            if span.end <= start_of(next + 1) {
                piece.take().into_iter().for_each(|(span, index)| emit(span, index));
                emit(span, next);
                next += 1;
                continue;
            }
        }
        while start_of(next) <= at {
            let (span, rank) = key(&spans[next]);
            active.push(Reverse((span.len(), rank, next, span.end)));
            next += 1;
        }
        if let Some(&Reverse((_, _, index, end))) = active.peek() {
            let end = end.min(start_of(next));
            match &mut piece {
                Some((span, of)) if *of == index && span.end == at => span.end = end,
                _ => {
                    let done = piece.replace((Span { start: at, end }, index));
                    done.into_iter().for_each(|(span, index)| emit(span, index));
                }
            }
            at = end;
        }
        while active.peek().is_some_and(|Reverse(top)| top.3 <= at) {
            active.pop();
        }
    }
    piece.into_iter().for_each(|(span, index)| emit(span, index));
}

/// Cuts spans, given in order, down to their code: no comments, line breaks or outer blanks.
pub struct CodeCutter<'a> {
    pub text: &'a str,
    /// Those that are not yet passed.
    pub comments: &'a [Comment],
}

impl CodeCutter<'_> {
    pub fn cut(&mut self, span: Span, mut emit: impl FnMut(Span)) {
        let mut at = span.start;
        while at < span.end {
            while self.comments.first().is_some_and(|comment| comment.span.end <= at) {
                self.comments = &self.comments[1..];
            }
            let comment =
                self.comments.first().map_or(Span { start: u32::MAX, end: u32::MAX }, |c| c.span);
            let code = Span { start: at, end: span.end.min(comment.start).max(at) };
            let newline = code.of(self.text).bytes().position(|byte| byte == b'\n');
            let line = Span { end: newline.map_or(code.end, |length| at + length as u32), ..code };
            at = if newline.is_some() { line.end + 1 } else { comment.end };
            let symbols = line.trim(self.text);
            if !symbols.is_empty() {
                emit(symbols);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_narrower_span_wins_and_the_wider_keeps_the_rest() {
        let spans = [
            (Span::new(0, 9), 0),
            (Span::new(2, 4), 1),
            (Span::new(2, 4), 0),
            (Span::new(5, 20), 0),
        ];
        let mut pieces = Vec::new();
        narrowest(&spans, |&item| item, |span, index| pieces.push((span.range(), index)));
        assert_eq!(pieces, [(0..2, 0), (2..4, 2), (4..9, 0), (9..20, 3)]);
    }

    #[test]
    fn a_span_may_split_a_notation_from_its_argument_but_no_identifier() {
        assert_eq!(text_under("'I_n nat_rect", Span::new(3, 4)), Some("n"));
        assert_eq!(text_under("'I_n nat_rect", Span::new(5, 8)), None);
        assert_eq!(text_under("żółw", Span::new(1, 4)), None);
    }
}
