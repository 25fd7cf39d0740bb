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

/// A span of code, and where it leads. A library has millions, so each is packed into 16 bytes.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub span: Span,
    /// The index of the target's symbol, page or referent.
    index: u32,
    /// From the lowest bit up: the origin, the sort of target, and the index of a symbol's module.
    rest: u32,
}

const ORIGIN_BITS: u32 = 3;
const SORT_BITS: u32 = 2;

impl Link {
    /// A link from a span.
    pub fn new(span: Span, target: Target, origin: Origin) -> Link {
        let (sort, module, index) = match target {
            Target::Symbol(id) => (0, id.module.index(), id.local.index()),
            Target::Page(module) => (1, 0, module.index()),
            Target::External(referent) => (2, 0, referent.index()),
        };
        let rest = ((module as u32) << SORT_BITS | sort) << ORIGIN_BITS | origin as u32;
        Link { span, index: index as u32, rest }
    }

    /// Where it leads.
    #[inline]
    pub fn target(self) -> Target {
        let (index, rest) = (self.index as usize, self.rest >> ORIGIN_BITS);
        match rest % (1 << SORT_BITS) {
            0 => Target::Symbol(SymbolId {
                module: Id::new((rest >> SORT_BITS) as usize),
                local: Id::new(index),
            }),
            1 => Target::Page(Id::new(index)),
            _ => Target::External(Id::new(index)),
        }
    }

    /// How its target was found.
    #[inline]
    pub fn origin(self) -> Origin {
        use Origin::*;
        [Recorded, Repaired, PageOnly, Tactic, Scoped][(self.rest % (1 << ORIGIN_BITS)) as usize]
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
