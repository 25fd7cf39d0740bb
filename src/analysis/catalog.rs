//! The names that indexes and search offer.

use rayon::prelude::*;

use crate::base::id::{Id, with_ids};
use crate::base::name::{qualify, short_name};
use crate::base::patterns::Patterns;
use crate::module::ModuleId;
use crate::syntax::notation::readable;
use crate::xref::{Library, Symbol, SymbolId};

/// Tells which names the indexes and the search offer.
pub struct Catalog {
    /// Whether each name is offered, by module and symbol.
    is_offered: Vec<Vec<bool>>,
}

impl Catalog {
    /// Offers every listed name that is not blacklisted. `blacklist` has a pattern on each line,
    /// for a name with or without its qualifiers.
    pub fn new(library: &Library, blacklist: &str) -> Catalog {
        let lines: Vec<&str> =
            blacklist.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let patterns = (!lines.is_empty()).then(|| Patterns::new(&lines));
        let of_module = |index| {
            let module = ModuleId::new(index);
            let is_barred = |symbol: &Symbol| {
                patterns.as_ref().is_some_and(|patterns| {
                    patterns.matches(short_name(symbol.name))
                        || patterns.matches(&readable(symbol.name))
                        || patterns.matches(&qualify(&library.module(module).name, symbol.name))
                })
            };
            let symbols = library.table(module).symbols.iter();
            symbols.map(|symbol| symbol.is_listed() && !is_barred(symbol)).collect()
        };
        Catalog { is_offered: (0..library.modules.len()).into_par_iter().map(of_module).collect() }
    }

    /// Whether a name is offered.
    pub fn offers(&self, id: SymbolId) -> bool {
        self.is_offered[id.module][id.local]
    }

    /// The names of a module that are offered, in the order of the text.
    pub fn of_module(&self, module: ModuleId) -> impl Iterator<Item = SymbolId> {
        let offered = with_ids(&self.is_offered[module]).filter(|&(_, &is_offered)| is_offered);
        offered.map(move |(local, _)| SymbolId { module, local })
    }
}
