//! Joins the modules: a symbol for each name, and a target for each reference.

mod imports;
mod library;
mod modules;
mod names;
mod paths;
mod per_symbol;
mod placing;
mod repair;
mod resolve;
mod spans;
mod symbol;
mod table;
mod tactics;
mod words;

pub use library::Library;
pub use names::Names;
pub use per_symbol::PerSymbol;
pub use resolve::Tally;
pub use symbol::{LocalId, Symbol, SymbolId};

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

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub span: Span,
    pub target: Target,
}
