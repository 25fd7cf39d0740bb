//! The contexts of all of a module's declarations, in little room.

use rustc_hash::FxHashMap;

use super::Contexts;
use super::lines::{Line, LineKey};
use crate::base::id::{Id, ids};
use crate::module::ModuleId;
use crate::syntax::DeclarationId;
use crate::xref::Library;

/// What each declaration of a module takes from its sections.
#[derive(Default)]
pub struct ContextTable {
    /// Each distinct line. Hundreds of statements can share one.
    pub lines: Vec<Line>,
    /// The places among `lines` of what each declaration takes, and then of what it may take.
    places: Vec<u32>,
    /// Where each of those lists starts among `places`. One more entry ends the last.
    starts: Vec<u32>,
}

impl ContextTable {
    /// Works out the context of every declaration of a module.
    pub fn new(library: &Library, module: ModuleId) -> Self {
        ContextTable::of(library, module, false)
    }

    /// The same, with the lines that the module's page leaves out.
    pub fn with_hidden(library: &Library, module: ModuleId) -> Self {
        ContextTable::of(library, module, true)
    }

    fn of(library: &Library, module: ModuleId, with_hidden: bool) -> Self {
        let contexts = Contexts::new(library, module);
        let count = library.module(module).source.declarations.len();
        let mut table =
            ContextTable { starts: Vec::with_capacity(2 * count + 1), ..Self::default() };
        let mut known: FxHashMap<LineKey, u32> = FxHashMap::default();
        table.starts.push(0);
        for context in ids(count).map(|id| contexts.of(id, with_hidden)) {
            for keys in [context.lines, context.doubtful] {
                for key in keys {
                    table.places.push(*known.entry(key).or_insert_with_key(|key| {
                        table.lines.push(contexts.line(key));
                        table.lines.len() as u32 - 1
                    }));
                }
                table.starts.push(table.places.len() as u32);
            }
        }
        table.lines.shrink_to_fit();
        table.places.shrink_to_fit();
        table
    }

    /// The places of the lines that a declaration takes.
    pub fn taken_by(&self, id: DeclarationId) -> &[u32] {
        self.list(2 * id.index())
    }

    /// The places of the other hypotheses on its variables, which its proof may have used unseen.
    pub fn doubtful_for(&self, id: DeclarationId) -> &[u32] {
        self.list(2 * id.index() + 1)
    }

    fn list(&self, number: usize) -> &[u32] {
        match self.starts.get(number..number + 2) {
            Some(&[start, end]) => &self.places[start as usize..end as usize],
            _ => &[],
        }
    }
}
