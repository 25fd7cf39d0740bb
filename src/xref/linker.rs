//! Makes a module's links from what each reference has come to.

use super::link_index::LinkIndex;
use super::spans::{Candidate, CodeCutter, Narrowest};
use super::{Link, Origin, TaggedTarget, Target};
use crate::base::id::{id_type, push_with_id};
use crate::base::span::Span;
use crate::module::{Module, ModuleId};

id_type!(LinkId);
id_type!(NewAnchorId);

/// Where a reference leads, and how that was found.
#[derive(Clone, Copy)]
pub struct Outcome {
    /// Its tag is the origin.
    target: TaggedTarget,
    /// Where several references have one span, the lowest wins.
    rank: u8,
    /// The anchor that it needs, if its place has none yet. Until then its target is that page.
    pub anchor: Option<NewAnchorId>,
}

impl Outcome {
    /// The outcome that is a target.
    pub fn new(target: Target, origin: Origin) -> Outcome {
        let rank = match (origin, target) {
            (Origin::Recorded, Target::External(_)) => 1,
            (Origin::Recorded, _) => 0,
            (Origin::Repaired | Origin::Tactic | Origin::Scoped, _) => 2,
            (Origin::PageOnly, _) => 3,
        };
        Outcome { target: TaggedTarget::new(target, origin as u8), rank, anchor: None }
    }

    /// The outcome of a repair that adds an anchor to a module.
    pub fn anchored(module: ModuleId, anchor: NewAnchorId) -> Outcome {
        Outcome { anchor: Some(anchor), ..Outcome::new(Target::Page(module), Origin::Repaired) }
    }
}

/// Takes outcomes in the order of their starts, and makes links that do not overlap.
pub struct Linker<'a> {
    overlapping: Narrowest<Outcome>,
    made: Links<'a>,
}

/// The links so far.
struct Links<'a> {
    cutter: CodeCutter<'a>,
    all: Vec<Link>,
    waiting: Vec<(LinkId, NewAnchorId)>,
}

impl<'a> Linker<'a> {
    /// Starts at the beginning of a module, which will have about so many links.
    pub fn new(module: &'a Module, count: usize) -> Self {
        let cutter = CodeCutter::new(&module.text, &module.source.comments);
        let made = Links { cutter, all: Vec::with_capacity(count), waiting: Vec::new() };
        Linker { overlapping: Narrowest::default(), made }
    }

    /// Adds the outcome at a span.
    #[inline(always)]
    pub fn add(&mut self, span: Span, outcome: Outcome) {
        let candidate = Candidate { span, rank: outcome.rank, value: outcome };
        self.overlapping.add(candidate, |piece, outcome| self.made.push(piece, outcome));
    }

    /// Gives the links, and those of them that wait for an anchor.
    pub fn finish(mut self) -> (LinkIndex, Vec<(LinkId, NewAnchorId)>) {
        self.overlapping.flush(|piece, outcome| self.made.push(piece, outcome));
        (LinkIndex::new(self.made.all), self.made.waiting)
    }
}

impl Links<'_> {
    #[inline(always)]
    fn push(&mut self, piece: Span, outcome: Outcome) {
        self.cutter.cut(piece, |code| {
            let link = push_with_id(&mut self.all, Link::tagged(code, outcome.target));
            if let Some(anchor) = outcome.anchor {
                self.waiting.push((link, anchor));
            }
        });
    }
}
