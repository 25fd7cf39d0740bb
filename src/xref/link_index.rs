//! The links of one module, to be found by their places.

use super::Link;
use crate::base::id::sizes_to_starts;
use crate::base::span::{Offset, Span, starting_within};

/// How many bytes of text share an entry of the index.
const STRETCH: Offset = 64;

/// A module's links, with an index of where they stand. A search by halves would miss the processor's
/// cache at most of its steps.
#[derive(Default)]
pub struct LinkIndex {
    /// In the order of the text. They do not overlap.
    pub all: Vec<Link>,
    /// For each stretch of the text, how many links start before it.
    before: Vec<u32>,
}

impl LinkIndex {
    /// Indexes some links, which are in order.
    pub fn new(mut all: Vec<Link>) -> LinkIndex {
        all.shrink_to_fit();
        let stretch_of = |link: &Link| (link.span.start / STRETCH) as usize;
        let mut before = vec![0; all.last().map_or(0, |last| stretch_of(last) + 1)];
        all.iter().for_each(|link| before[stretch_of(link)] += 1);
        sizes_to_starts(&mut before);
        LinkIndex { all, before }
    }

    /// Those that start within a span.
    pub fn within(&self, span: Span) -> &[Link] {
        let near = self.before.get((span.start / STRETCH) as usize);
        let mut near = near.map_or(&[][..], |&before| &self.all[before as usize..]);
        starting_within(&mut near, span, |link| link.span)
    }
}
