//! Joins the modules: a symbol for each name, and a target for each reference.

mod applied;
mod hierarchy_builder;
mod imports;
mod lending;
mod library;
mod modules;
mod names;
mod paths;
mod per_symbol;
mod placing;
mod repair;
mod resolve;
mod scoping;
mod shadowing;
mod spans;
mod symbol;
mod table;
mod tactics;
mod words;

pub use hierarchy_builder::is_builders_module;
pub use lending::{Fold, Lender, Lent, Need, Passage, StepId};
pub use library::Library;
pub use names::Names;
pub use per_symbol::PerSymbol;
pub use symbol::{LocalId, Provenance, Symbol, SymbolId};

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

/// A span of code, and where it leads.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub span: Span,
    pub target: Target,
    pub origin: Origin,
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
