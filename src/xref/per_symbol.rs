//! A value for each symbol of a library, found without hashing.

use std::ops::{Index, IndexMut};

use super::{Library, SymbolId};

/// A table with a value for each symbol of a library.
pub struct PerSymbol<T>(Vec<Vec<T>>);

impl<T: Clone + Default> PerSymbol<T> {
    /// A table in which each symbol has the default value.
    pub fn new(library: &Library) -> Self {
        let of_module = |module| vec![T::default(); library.table(module).symbols.len()];
        PerSymbol(library.module_ids().map(of_module).collect())
    }
}

impl<T> Index<SymbolId> for PerSymbol<T> {
    type Output = T;

    fn index(&self, id: SymbolId) -> &T {
        &self.0[id.module][id.local]
    }
}

impl<T> IndexMut<SymbolId> for PerSymbol<T> {
    fn index_mut(&mut self, id: SymbolId) -> &mut T {
        &mut self.0[id.module][id.local]
    }
}
