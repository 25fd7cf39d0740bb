//! Byte ranges of a text.

use std::ops::Range;

/// A byte's position in a text. Sources are at most 64 MiB, so 32 bits suffice.
pub type Offset = u32;

/// A half-open range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: Offset,
    pub end: Offset,
}

impl Span {
    /// The span that stands for the next item of a list that has run out.
    pub const PAST_THE_END: Span = Span { start: Offset::MAX, end: Offset::MAX };

    /// The span of no bytes at a place.
    pub fn empty_at(at: Offset) -> Self {
        Self { start: at, end: at }
    }

    /// The first character of what the span covers, if it lies within `text`.
    pub fn first_char(self, text: &str) -> Option<Span> {
        let first = text.get(self.range())?.chars().next()?;
        Some(Span { end: self.start + first.len_utf8() as Offset, ..self })
    }
    /// The span from `start` up to, and without, `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as Offset, end: end as Offset }
    }

    /// Its range, to index a text with.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The part of a text that it covers.
    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    /// Appends the part of a text that it covers. Most spans are short, and to copy a fixed number of
    /// bytes and take the rest back is several times as quick as to copy just so many.
    #[inline(always)]
    pub fn push_to(self, out: &mut String, text: &str) {
        const STRIDE: usize = 48;
        let Range { start, end } = self.range();
        let is_short = end.wrapping_sub(start) < STRIDE && start + STRIDE < text.len();
        match is_short.then(|| text.get(start..start + STRIDE)).flatten() {
            Some(more) => {
                let length = out.len() + (end - start);
                out.push_str(more);
                out.truncate(length);
            }
            None => self.push_exactly(out, text),
        }
    }

    #[inline(never)]
    fn push_exactly(self, out: &mut String, text: &str) {
        out.push_str(self.of(text));
    }

    /// How many bytes it covers.
    pub fn len(self) -> u32 {
        self.end.saturating_sub(self.start)
    }

    /// Whether it covers no byte.
    pub fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// Whether it covers the byte at a place.
    pub fn contains(self, at: Offset) -> bool {
        self.start <= at && at < self.end
    }

    /// Whether another span lies wholly within it.
    pub fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The span from the start of this one to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// This span without the blanks at its ends.
    #[inline]
    pub fn trim(self, text: &str) -> Span {
        let rest = text.as_bytes()[self.range()].trim_ascii_start();
        let start = self.end as usize - rest.len();
        Span::new(start, start + rest.trim_ascii_end().len())
    }
}

/// The span that holds `at`, among sorted spans that do not overlap.
pub fn covering(spans: &[Span], at: Offset) -> Option<Span> {
    let next = spans.partition_point(|span| span.end <= at);
    spans.get(next).copied().filter(|span| span.contains(at))
}

/// Drops the items that end by `at`, and gives the span of the next.
#[inline]
pub fn advance<T>(items: &mut &[T], at: Offset, span: impl Fn(&T) -> Span) -> Span {
    while let [first, rest @ ..] = items {
        if span(first).end > at {
            return span(first);
        }
        *items = rest;
    }
    Span::PAST_THE_END
}

/// Splits off the items that start within a span, and drops those before it. They must be near the front.
#[inline]
pub fn starting_within<'l, T>(
    items: &mut &'l [T],
    within: Span,
    span: impl Fn(&T) -> Span,
) -> &'l [T] {
    let count_before = |items: &[T], at| items.iter().take_while(|it| span(it).start < at).count();
    let from_first = &items[count_before(items, within.start)..];
    let taken;
    (taken, *items) = from_first.split_at(count_before(from_first, within.end));
    taken
}

/// Sorts spans and joins those that touch.
pub fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    spans
}

/// A line of text, cut at a blank to about so many bytes if it is longer.
pub fn shortened(mut line: String, longest: usize) -> String {
    if line.len() > longest {
        let end = line.floor_char_boundary(longest);
        line.truncate(line[..end].rfind(' ').unwrap_or(end));
        line.push_str(" …");
    }
    line
}

/// The column of `at`, up to a bound that keeps many comments on one line cheap.
pub fn column(text: &str, at: Offset) -> usize {
    text[..at as usize].chars().rev().take(200).take_while(|&c| c != '\n').count()
}

/// Finds line numbers, from the position of each line break.
pub struct Lines(Vec<Offset>);

impl Lines {
    /// Finds the lines of a text.
    pub fn new(text: &str) -> Self {
        Self(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as Offset).collect())
    }

    /// Where the line with a number starts, if the text has it.
    pub fn start(&self, number: usize) -> Option<Offset> {
        if number <= 1 { Some(0) } else { Some(self.0.get(number - 2)? + 1) }
    }

    /// The line of a byte, from 1.
    pub fn number(&self, at: Offset) -> usize {
        self.0.partition_point(|&newline| newline < at) + 1
    }
}
