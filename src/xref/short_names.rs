//! The declared names of all modules, by their last parts.

use rayon::prelude::*;

use super::{Library, SymbolId};
use crate::base::digest::short_digest;
use crate::base::id::Id;
use crate::base::name::short_name;
use crate::module::ModuleId;

/// Every global symbol that a source or a `.glob` declares, in the order of the digests of their short
/// names.
#[derive(Default)]
pub struct ShortNames {
    digests: Vec<u64>,
    symbols: Vec<SymbolId>,
}

impl ShortNames {
    /// Indexes a library that has its tables, and no lent names yet.
    pub fn new(library: &Library) -> Self {
        let of_module = |index| {
            let global =
                library.symbols_of(ModuleId::new(index)).filter(|(_, it)| it.kind.is_global());
            global.map(|(id, symbol)| (short_digest(short_name(symbol.name)), id))
        };
        let mut all: Vec<(u64, SymbolId)> =
            (0..library.modules.len()).into_par_iter().flat_map_iter(of_module).collect();
        all.par_sort_unstable();
        let (digests, symbols) = all.into_iter().unzip();
        ShortNames { digests, symbols }
    }

    /// The symbols with a short name, in order.
    pub fn get(&self, short: &str) -> &[SymbolId] {
        let wanted = short_digest(short);
        let start = self.digests.partition_point(|&digest| digest < wanted);
        let end = self.digests.partition_point(|&digest| digest <= wanted);
        &self.symbols[start..end]
    }
}
