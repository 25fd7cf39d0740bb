//! Joins the modules: a symbol for each name, and a target for each reference.

mod applied;
mod hierarchy_builder;
mod imports;
mod lending;
mod library;
mod link;
mod link_index;
mod linker;
mod lookup;
mod modules;
mod name_index;
mod names;
mod paths;
mod per_symbol;
mod placing;
mod repair;
mod resolve;
mod scoping;
mod shadowing;
mod short_names;
mod spans;
mod symbol;
mod table;
mod tactics;
mod words;

pub use hierarchy_builder::{is_builders_module, is_machinery};
pub use lending::{Fold, Lender, Lent, Need, Passage, StepId};
pub use library::Library;
pub use link::{Link, Origin, TaggedTarget, Target};
pub use lookup::NameIndex;
pub use names::Names;
pub use per_symbol::PerSymbol;
pub use symbol::{LocalId, Provenance, Symbol, SymbolId};
