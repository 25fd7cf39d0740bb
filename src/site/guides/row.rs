//! What a table's row says of the names in its cells.

use crate::site::ListedModule;

/// What holds for the cell that is being read.
pub struct Row<'a> {
    pub sources: Sources<'a>,
    pub label: Option<String>,
    /// Whether the cell is meant to hold names of the row's sources.
    pub expects_names: bool,
    /// Whether its plain words are all such names.
    pub has_bare_names: bool,
}

/// The modules that a row's names are meant to be in.
#[derive(Clone, Default)]
pub struct Sources<'a> {
    pub modules: Vec<&'a ListedModule<'a>>,
    /// Whether the row may mean others too, so that a name which these lack is no fault.
    pub is_partial: bool,
}
