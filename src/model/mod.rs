//! What a reader can be told of the library, as plain data with no HTML and no URL.
//!
//! Previews, the search's data, the indexes and the JSON index are each an encoding of it. It is
//! made a module at a time, and borrows from the sources.

pub mod audit;
pub mod changes;
mod code;
mod declaration;
mod deprecation;
mod details;
mod excerpt;
mod full_names;
mod relations;
mod structures;
mod summary;

pub use code::{Code, ContextLine, Fragment};
pub use declaration::{DeclarationEntry, Documentation};
pub use deprecation::{Deprecated, DeprecationSummary};
pub use details::Details;
pub use excerpt::Excerpt;
pub use full_names::FullNames;
pub use relations::{Related, Relations};
pub use structures::{InstanceSummary, Mention, StructureSummary};
pub use summary::{
    AssumptionSummary, Dependents, ListedName, LocalName, ModuleSummary, Passage, Subject,
    TitleSummary,
};

use crate::analysis::Analysis;
use crate::prover::Answers;
use crate::xref::Library;

/// All that is known of the library. Its methods make the entries.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub library: &'a Library<'a>,
    pub analysis: &'a Analysis,
    pub answers: &'a Answers,
}
