//! The summaries that an output folder stores for the runs that add to it. No page loads them.

use serde::Serializer;

use crate::model::ModuleSummary;
use crate::site::{ListedModule, ModuleList};

/// The name of their file. It is large, so only a run that adds to others reads it.
pub const SUMMARIES: &str = "rocqfold-summaries.json";
/// The rest of a long list of results would make the file as large as the page of assumptions.
const MOST_DEPENDENTS: usize = 50;

/// The summaries of the site's modules, as JSON.
pub fn summaries_json(list: &ModuleList) -> Vec<u8> {
    let mut json = Vec::new();
    // Lists, strings and numbers always serialise.
    let _ = serde_json::Serializer::new(&mut json).collect_seq(list.as_stored().map(stored));
    json
}

fn stored<'a>(module: &ListedModule<'a>) -> ModuleSummary<'a> {
    let mut summary = ModuleSummary { role: module.stored_role(), ..module.summary.clone() };
    summary.abridge(MOST_DEPENDENTS);
    summary
}
