//! Byte ranges of a text.

use std::ops::Range;

/// A half-open range of bytes. Sources are at most 64 MiB, so 32 bits suffice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    pub fn len(self) -> u32 {
        self.end.saturating_sub(self.start)
    }

    pub fn is_empty(self) -> bool {
        self.end <= self.start
    }

    pub fn contains(self, at: u32) -> bool {
        self.start <= at && at < self.end
    }

    pub fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// This span without the blanks at its ends.
    pub fn trim(self, text: &str) -> Span {
        let rest = self.of(text).trim_ascii_start();
        let start = self.end as usize - rest.len();
        Span::new(start, start + rest.trim_ascii_end().len())
    }
}

/// The span that holds `at`, among sorted spans that do not overlap.
pub fn covering(spans: &[Span], at: u32) -> Option<Span> {
    let next = spans.partition_point(|span| span.end <= at);
    spans.get(next).copied().filter(|span| span.contains(at))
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

/// Finds line numbers.
pub struct Lines(Vec<u32>);

impl Lines {
    pub fn new(text: &str) -> Self {
        Self(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32).collect())
    }

    /// The line of a byte, from 1.
    pub fn number(&self, at: u32) -> usize {
        self.0.partition_point(|&newline| newline < at) + 1
    }
}
