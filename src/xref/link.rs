//! A link in code, and where it leads.

use super::symbol::SymbolId;
use crate::base::id::Id;
use crate::base::span::Span;
use crate::glob::ReferentId;
use crate::module::ModuleId;

/// Where a link leads. A local target is a symbol or a module that exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    Symbol(SymbolId),
    Page(ModuleId),
    /// One of the referents in the `.glob` of the module that links.
    External(ReferentId),
}

/// A target in eight bytes, with room for a tag below 8. A library has millions of them.
#[derive(Clone, Copy, Debug)]
pub struct TaggedTarget {
    /// The index of the target's symbol, page or referent.
    index: u32,
    /// From the lowest bit up: the tag, the sort of target, and the index of a symbol's module.
    rest: u32,
}

const TAG_BITS: u32 = 3;
const SORT_BITS: u32 = 2;

impl TaggedTarget {
    /// Packs a target and its tag.
    pub fn new(target: Target, tag: u8) -> Self {
        let (sort, module, index) = match target {
            Target::Symbol(id) => (0, id.module.index(), id.local.index()),
            Target::Page(module) => (1, 0, module.index()),
            Target::External(referent) => (2, 0, referent.index()),
        };
        let rest = ((module as u32) << SORT_BITS | sort) << TAG_BITS | u32::from(tag);
        TaggedTarget { index: index as u32, rest }
    }

    /// The target.
    #[inline]
    pub fn target(self) -> Target {
        let (index, rest) = (self.index as usize, self.rest >> TAG_BITS);
        match rest % (1 << SORT_BITS) {
            0 => Target::Symbol(SymbolId {
                module: Id::new((rest >> SORT_BITS) as usize),
                local: Id::new(index),
            }),
            1 => Target::Page(Id::new(index)),
            _ => Target::External(Id::new(index)),
        }
    }

    /// The tag.
    #[inline]
    pub fn tag(self) -> usize {
        (self.rest % (1 << TAG_BITS)) as usize
    }
}

/// A span of code, and where it leads.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub span: Span,
    /// Its tag is the origin.
    target: TaggedTarget,
}

impl Link {
    /// A link from a span.
    pub fn new(span: Span, target: Target, origin: Origin) -> Link {
        Link::tagged(span, TaggedTarget::new(target, origin as u8))
    }

    /// A link to a target whose tag is its origin.
    pub(super) fn tagged(span: Span, target: TaggedTarget) -> Link {
        Link { span, target }
    }

    /// Where it leads.
    #[inline]
    pub fn target(self) -> Target {
        self.target.target()
    }

    /// How its target was found.
    #[inline]
    pub fn origin(self) -> Origin {
        use Origin::*;
        [Recorded, Repaired, PageOnly, Tactic, Scoped][self.target.tag()]
    }
}

/// How a link's target was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The `.glob` is right.
    Recorded,
    Repaired,
    /// Only its module is known.
    PageOnly,
    Tactic,
    /// It is found by Rocq's scoping, where the `.glob` has no line.
    Scoped,
}
