//! Finds the declaration that a constant of the kernel's comes from.

use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::xref::{Library, SymbolId};

/// What Rocq and its plugins append to a name, for the constants that they make beside it.
const SUFFIXES: [&str; 9] = [
    "_obligation",
    "_subproof",
    "_subterm",
    "_subdef",
    "_locked",
    "_unlock_subterm",
    "_clause_",
    "_func",
    "_terminate",
];

/// The symbol with a name within a module, or else the one that it is made for.
pub fn source_of(library: &Library, module: ModuleId, name: &str) -> Option<SymbolId> {
    let named = |name: &str| {
        let all = library.table(module).named(name).iter().map(|&local| SymbolId { module, local });
        let mut all = all.chain(library.lending.named(module, name));
        all.rfind(|&id| {
            let symbol = library.symbol(id);
            !symbol.aborted && (symbol.kind.is_term() || symbol.kind == Kind::Abbreviation)
        })
    };
    let stems = SUFFIXES.iter().filter_map(|suffix| Some(&name[..name.find(suffix)?]));
    // A structure and a locked definition are modules, as in `Ring.axioms_` and `f.body`.
    let modules = name.rmatch_indices('.').map(|(dot, _)| &name[..dot]);
    let is_generated =
        |id: &SymbolId| !library.table(module).scopes.contains_key(library.symbol(*id).name);
    named(name).or_else(|| {
        stems.filter_map(named).chain(modules.filter_map(named).filter(is_generated)).next()
    })
}
