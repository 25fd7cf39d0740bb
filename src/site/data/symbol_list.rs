//! Symbols of any modules, as a data file refers to them: by module name and anchor.

use fixedbitset::FixedBitSet;
use serde::Serialize;

use super::json::LongText;
use crate::base::id::Id;
use crate::module::ModuleId;
use crate::site::html::urls::Urls;
use crate::xref::{Library, LocalId, PerSymbol, SymbolId};

/// Some symbols of one module. The lists of a file are numbered in a row.
#[derive(Serialize)]
#[serde(untagged)]
pub enum SymbolList {
    /// Their anchors, with a blank between them.
    Named { module: String, anchors: LongText<String> },
    /// They are the file's own. Each is the step from the one before it, among the file's names.
    Own { module: String, steps: Vec<usize> },
}

/// Groups sorted symbols by their modules. `place_of` gives one's place among the file's own names.
pub fn by_module(
    library: &Library,
    urls: &Urls,
    symbols: &[SymbolId],
    place_of: impl Fn(SymbolId) -> Option<usize>,
) -> Vec<SymbolList> {
    let of_one_module = |symbols: &[SymbolId]| {
        let (module, mut previous) = (library.module(symbols[0].module).name.clone(), 0);
        let step = |&id: &SymbolId| {
            place_of(id).map(|place| place - std::mem::replace(&mut previous, place))
        };
        if let Some(steps) = symbols.iter().map(step).collect() {
            return SymbolList::Own { module, steps };
        }
        let mut anchors = String::with_capacity(16 * symbols.len());
        for &symbol in symbols {
            anchors.push_str(urls.anchor(symbol));
            anchors.push(' ');
        }
        anchors.pop();
        SymbolList::Named { module, anchors: LongText(anchors) }
    };
    symbols.chunk_by(|a, b| a.module == b.module).map(of_one_module).collect()
}

/// Gives each distinct symbol its place in their sorted list, with no hashing, since a library has
/// millions of uses. One serves a thread for all its modules.
pub struct SymbolNumbers {
    pub sorted: Vec<SymbolId>,
    /// Each symbol's place in `sorted` plus one, or 0.
    places: PerSymbol<u32>,
    /// The symbols of each module that are about to be numbered. Reading them back sorts them.
    met: Vec<FixedBitSet>,
}

impl SymbolNumbers {
    /// A numbering with no symbol in it.
    pub fn new(library: &Library) -> Self {
        let none_of = |module| FixedBitSet::with_capacity(library.table(module).symbols.len());
        let met = library.module_ids().map(none_of).collect();
        SymbolNumbers { sorted: Vec::new(), places: PerSymbol::new(library), met }
    }

    /// Forgets the last numbering, and numbers those of `symbols` that are wanted.
    pub fn renumber(
        &mut self,
        symbols: impl Iterator<Item = SymbolId>,
        is_wanted: impl Fn(SymbolId) -> bool,
    ) {
        self.sorted.drain(..).for_each(|symbol| self.places[symbol] = 0);
        let mut modules = FixedBitSet::with_capacity(self.met.len());
        symbols.for_each(|SymbolId { module, local }| {
            modules.insert(module.index());
            self.met[module].insert(local.index());
        });
        for module in modules.ones().map(ModuleId::new) {
            let met = self.met[module]
                .ones()
                .map(|local| SymbolId { module, local: LocalId::new(local) });
            self.sorted.extend(met.filter(|&symbol| is_wanted(symbol)));
            self.met[module].clear();
        }
        self.sorted.iter().zip(1..).for_each(|(&symbol, place)| self.places[symbol] = place);
    }

    /// A symbol's number, if it has one.
    pub fn of(&self, symbol: SymbolId) -> Option<u32> {
        self.places[symbol].checked_sub(1)
    }
}
