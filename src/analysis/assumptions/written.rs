//! The admitted proofs, the unchecked definitions and the axioms that the sources show.

use rustc_hash::FxHashSet;

use super::{Assumed, Assumption};
use crate::base::assumption::Nature;
use crate::base::kind::Kind;
use crate::base::span::Offset;
use crate::module::ModuleId;
use crate::syntax::{Ending, ScopeKind};
use crate::xref::{Library, Symbol, SymbolId};

/// Gives them by module, and then by nature.
pub fn assumptions(library: &Library) -> Vec<Assumption> {
    let of_module = |module| {
        let mut found = admitted_proofs(library, module);
        let admitted: FxHashSet<SymbolId> = found.iter().filter_map(Assumption::symbol).collect();
        found.extend(
            unchecked(library, module)
                .filter(|id| !admitted.contains(id))
                .map(|id| Assumption::new(module, Assumed::Symbol(id), Nature::Unchecked)),
        );
        found.extend(axioms(library, module));
        found
    };
    library.module_ids().flat_map(of_module).collect()
}

/// What a module type assumes, it only asks of its implementations.
fn is_in_signature(library: &Library, module: ModuleId, at: Offset) -> bool {
    let source = &library.module(module).source;
    source.enclosing(source.scope_id_at(at)).any(|(_, scope)| scope.kind == ScopeKind::ModuleType)
}

fn admitted_proofs(library: &Library, module: ModuleId) -> Vec<Assumption> {
    let mut admitted = Vec::new();
    for proof in &library.module(module).source.proofs {
        if proof.ending != Ending::Admitted || is_in_signature(library, module, proof.span.start) {
            continue;
        }
        match proof.owner.map(|owner| library.symbol_of(module, owner)) {
            // One `Admitted` gives up on all of `Lemma a : … with b : …`.
            Some(owner) => {
                let partners =
                    library.declared_with(owner).filter(|&id| !library.symbol(id).implied);
                admitted.extend([owner].into_iter().chain(partners).map(Assumed::Symbol));
            }
            None => admitted.push(Assumed::Unnamed(proof.span.start)),
        }
    }
    // One definition can have several admitted obligations.
    let mut seen = FxHashSet::default();
    admitted.retain(|what| seen.insert(what.clone()));
    admitted.into_iter().map(|what| Assumption::new(module, what, Nature::Admitted)).collect()
}

/// What is defined while a check of the kernel is switched off.
fn unchecked(library: &Library, module: ModuleId) -> impl Iterator<Item = SymbolId> {
    let is_unchecked = move |&(id, symbol): &(SymbolId, &Symbol)| {
        library.declaration(id).is_some_and(|declared| declared.is_unchecked)
            && !symbol.implied
            && !symbol.aborted
            && !is_in_signature(library, module, symbol.span.start)
    };
    library.symbols_of(module).filter(is_unchecked).map(|(id, _)| id)
}

fn axioms(library: &Library, module: ModuleId) -> impl Iterator<Item = Assumption> {
    let is_axiom = move |&(id, symbol): &(SymbolId, &Symbol)| {
        (symbol.kind == Kind::Axiom || library.is_assumed_module(id))
            // Another name for an axiom is no new one.
            && library.lending.of(id).is_none_or(|lent| lent.is_axiom)
            && !symbol.implied
            && !is_in_signature(library, module, symbol.span.start)
    };
    let axioms = library.symbols_of(module).filter(is_axiom);
    axioms.map(move |(id, _)| Assumption::new(module, Assumed::Symbol(id), Nature::Axiom))
}
