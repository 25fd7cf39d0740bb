//! What search loads only when a query needs more than names; `assets/search-data.js` reads it.

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::search::{Rule, passage_of, push_statement, rules_of};
use crate::module::ModuleId;
use crate::xref::Library;

#[derive(Default, Serialize, Deserialize)]
pub struct StatementsRecord {
    pub module: String,
    /// One for each listed name.
    pub lines: String,
    rules: Vec<Rule>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct ProseRecord {
    pub module: String,
    summary: String,
    pub passages: Vec<Passage>,
}

/// Its text, and the places among the listed names of those that it documents.
#[derive(Serialize, Deserialize)]
pub struct Passage(pub String, pub Vec<usize>);

impl StatementsRecord {
    pub fn new(library: &Library, analysis: &Analysis, id: ModuleId) -> Self {
        let mut lines = String::new();
        for listed in analysis.catalog.of_module(id) {
            push_statement(&mut lines, library, listed);
            lines.push('\n');
        }
        lines.shrink_to_fit();
        StatementsRecord {
            module: library.module(id).name.clone(),
            lines,
            rules: rules_of(library, id),
        }
    }
}

impl ProseRecord {
    pub fn new(library: &Library, analysis: &Analysis, id: ModuleId) -> Self {
        let mut passages: Vec<Passage> = Vec::new();
        for (place, listed) in analysis.catalog.of_module(id).enumerate() {
            let text = passage_of(library, &analysis.glossaries[id], listed);
            match passages.last_mut() {
                _ if text.is_empty() => {}
                Some(Passage(last, places)) if *last == text => places.push(place),
                _ => passages.push(Passage(text, vec![place])),
            }
        }
        let (module, summary) = (library.module(id).name.clone(), analysis.summaries[id].clone());
        ProseRecord { module, summary, passages }
    }
}
