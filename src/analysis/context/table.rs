//! The contexts of all of a module's declarations, in little room.

use rustc_hash::FxHashMap;

use super::Contexts;
use super::lines::{Line, LineKey, Lines};
use crate::base::id::{Id, ids};
use crate::module::ModuleId;
use crate::syntax::DeclarationId;
use crate::xref::Library;

/// What each declaration of a module takes from its sections.
#[derive(Default)]
pub struct ContextTable {
    /// Each distinct line. Hundreds of statements can share one.
    pub lines: Vec<Line>,
    /// The places among `lines` of what each distinct context takes, and then of what it may take.
    places: Vec<u32>,
    /// For each declaration, where those two lists start among `places`, and where the second ends.
    bounds: Vec<[u32; 3]>,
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
        let mut table = ContextTable { bounds: Vec::with_capacity(count), ..Self::default() };
        let (mut known, mut known_lines) = (FxHashMap::default(), FxHashMap::default());
        for context in ids(count).map(|id| contexts.of(id)) {
            let bounds = *known.entry(context).or_insert_with_key(|context| {
                let start = table.places.len() as u32;
                let lists = contexts.lines(context, with_hidden);
                let [middle, end] = lists.map(|keys| table.add(&contexts, keys, &mut known_lines));
                [start, middle, end]
            });
            table.bounds.push(bounds);
        }
        table.lines.shrink_to_fit();
        table.places.shrink_to_fit();
        table
    }

    /// Appends the places of some lines, and gives where they end. `known` has those of the lines so far.
    fn add(
        &mut self,
        contexts: &Contexts,
        keys: Lines,
        known: &mut FxHashMap<LineKey, u32>,
    ) -> u32 {
        for key in keys {
            self.places.push(*known.entry(key).or_insert_with_key(|key| {
                self.lines.push(contexts.line(key));
                self.lines.len() as u32 - 1
            }));
        }
        self.places.len() as u32
    }

    /// The places of the lines that a declaration takes.
    pub fn taken_by(&self, id: DeclarationId) -> &[u32] {
        self.list(id, 0)
    }

    /// The places of the other hypotheses on its variables, which its proof may have used unseen.
    pub fn doubtful_for(&self, id: DeclarationId) -> &[u32] {
        self.list(id, 1)
    }

    fn list(&self, id: DeclarationId, number: usize) -> &[u32] {
        let Some(bounds) = self.bounds.get(id.index()) else { return &[] };
        &self.places[bounds[number] as usize..bounds[number + 1] as usize]
    }
}
