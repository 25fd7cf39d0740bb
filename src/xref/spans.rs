//! What to believe of a recorded span, and which span wins where several overlap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::block::length_before_far;
use crate::base::byte_set::ByteSet;
use crate::base::name::is_suffix;
use crate::base::span::{Offset, Span, advance};
use crate::syntax::Comment;
use crate::syntax::lexer::is_name;
use crate::syntax::notation::Notation;

/// A length that no name exceeds. The bound keeps the check of a huge span cheap.
pub const LONGEST_NAME: u32 = 1000;

static LETTERS: ByteSet = ByteSet::alphanumeric_and(b"_");

/// The text under a span that is in range, and splits no character and no identifier.
#[inline(always)]
pub fn text_under(text: &str, span: Span) -> Option<&str> {
    let under = text.get(span.range()).filter(|under| !under.is_empty())?;
    (!splits_word(text, span.start) && !splits_word(text, span.end)).then_some(under)
}

/// Whether `at` lies within an identifier. A notation's token may end in letters, so a word that
/// touches a symbol is no identifier: `'I_n` is the token `'I_` and the argument `n`.
#[inline(always)]
pub fn splits_word(text: &str, at: Offset) -> bool {
    let (bytes, at) = (text.as_bytes(), at as usize);
    let Some(&[before, after]) = bytes.get(at.wrapping_sub(1)..at + 1) else { return false };
    // Either half is hard for the processor to foresee, but both together seldom hold.
    LETTERS.has(before) & LETTERS.has(after) && ends_in_identifier(&bytes[..at])
}

/// Whether a text, which ends in a letter, ends in a word that stands free.
#[inline(never)]
fn ends_in_identifier(before: &[u8]) -> bool {
    let word = before.iter().rev().take(64).take_while(|&&byte| LETTERS.has(byte)).count();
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
            notation.terminals().any(|terminal| terminal == written.trim_ascii())
        })
}

/// A claim to a span of the text.
pub struct Candidate<T> {
    pub span: Span,
    /// Its rank among spans of one length, of which the lowest wins.
    pub rank: u8,
    pub value: T,
}

/// A candidate that covers the current position. The least one wins it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    length: u32,
    rank: u8,
    index: usize,
}

/// Gives each byte to the narrowest candidate over it. It takes them in the order of their starts,
/// and gives out the pieces in order.
pub struct Narrowest<T> {
    /// The last candidate, and those before it that leave no gap up to it. Mostly there are none.
    last: Option<Candidate<T>>,
    overlapping: Vec<Candidate<T>>,
    /// Where they end.
    end: Offset,
}

impl<T> Default for Narrowest<T> {
    fn default() -> Self {
        Narrowest { last: None, overlapping: Vec::new(), end: 0 }
    }
}

impl<T: Copy> Narrowest<T> {
    /// Adds a candidate, and gives the pieces that are certain by now to `emit`.
    #[inline(always)]
    pub fn add(&mut self, candidate: Candidate<T>, emit: impl FnMut(Span, T)) {
        match candidate.span.start < self.end {
            true => self.overlapping.extend(self.last.take()),
            false => self.flush(emit),
        }
        self.end = self.end.max(candidate.span.end);
        self.last = Some(candidate);
    }

    /// Gives the remaining pieces to `emit`.
    #[inline(always)]
    pub fn flush(&mut self, mut emit: impl FnMut(Span, T)) {
        let Some(last) = self.last.take() else { return };
        if self.overlapping.is_empty() {
            return emit(last.span, last.value);
        }
        self.overlapping.push(last);
        share_out(&self.overlapping, &mut emit);
        self.overlapping.clear();
    }
}

/// Sweeps over candidates that leave no gap between them.
#[inline(never)]
fn share_out<T: Copy>(candidates: &[Candidate<T>], emit: &mut impl FnMut(Span, T)) {
    let start_of = |index: usize| candidates.get(index).map_or(Offset::MAX, |next| next.span.start);
    let mut claims = BinaryHeap::new();
    let (mut at, mut next) = (start_of(0), 0);
    // The candidate that holds the bytes before `at`, and since where.
    let mut holder: Option<(usize, Offset)> = None;
    loop {
        while start_of(next) <= at {
            let Candidate { span, rank, .. } = candidates[next];
            claims.push(Reverse(Claim { length: span.len(), rank, index: next }));
            next += 1;
        }
        while claims.peek().is_some_and(|Reverse(top)| candidates[top.index].span.end <= at) {
            claims.pop();
        }
        let winner = claims.peek().map(|Reverse(top)| top.index);
        if let Some((index, start)) = holder.take_if(|(index, _)| Some(*index) != winner) {
            emit(Span { start, end: at }, candidates[index].value);
        }
        let Some(winner) = winner else { return };
        holder.get_or_insert((winner, at));
        at = candidates[winner].span.end.min(start_of(next));
    }
}

/// Cuts spans, given in order, down to their code: no comments, line breaks or outer blanks.
pub struct CodeCutter<'a> {
    text: &'a str,
    /// The comments that are not yet passed.
    comments: &'a [Comment],
    /// Where the line of the last span ends.
    line_end: Offset,
    /// Where that line ends or the next comment starts, whichever comes first.
    code_end: Offset,
}

impl<'a> CodeCutter<'a> {
    /// Starts at the beginning of a text.
    pub fn new(text: &'a str, comments: &'a [Comment]) -> Self {
        CodeCutter { text, comments, line_end: 0, code_end: 0 }
    }

    /// Gives each piece of a span that is code to `emit`.
    #[inline(always)]
    pub fn cut(&mut self, span: Span, mut emit: impl FnMut(Span)) {
        if span.end > self.code_end {
            return self.cut_anew(span, &mut emit);
        }
        let symbols = span.trim(self.text);
        if !symbols.is_empty() {
            emit(symbols);
        }
    }

    /// The same for a span that may have a comment or a line break in it.
    #[inline(never)]
    fn cut_anew(&mut self, span: Span, emit: &mut impl FnMut(Span)) {
        let mut at = span.start;
        while at < span.end {
            let comment = advance(&mut self.comments, at, |comment| comment.span);
            if self.line_end <= at {
                let rest = &self.text.as_bytes()[at as usize..];
                self.line_end = at + length_before_far(rest, |it| it.is(b'\n')) as Offset;
            }
            self.code_end = self.line_end.min(comment.start);
            let code_end = span.end.min(comment.start).max(at);
            let line = Span { start: at, end: code_end.min(self.line_end) };
            at = if line.end < code_end { line.end + 1 } else { comment.end };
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
        let mut emit = |span: Span, index| pieces.push((span.range(), index));
        let mut narrowest = Narrowest::default();
        for ((span, rank), value) in spans.into_iter().zip(0..) {
            narrowest.add(Candidate { span, rank, value }, &mut emit);
        }
        narrowest.flush(emit);
        assert_eq!(pieces, [(0..2, 0), (2..4, 2), (4..9, 0), (9..20, 3)]);
    }

    #[test]
    fn a_span_may_split_a_notation_from_its_argument_but_no_identifier() {
        assert_eq!(text_under("'I_n nat_rect", Span::new(3, 4)), Some("n"));
        assert_eq!(text_under("'I_n nat_rect", Span::new(5, 8)), None);
        assert_eq!(text_under("żółw", Span::new(1, 4)), None);
    }
}
