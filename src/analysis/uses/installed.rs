//! Within an installed module, which results rest on its own axioms: `functional_extensionality` does
//! on `functional_extensionality_dep`. This goes by words, since such a module may have no `.glob`.

use rustc_hash::FxHashMap;

use super::edge::{Role, Use};
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::module::ModuleId;
use crate::syntax::lexer::Lexer;
use crate::xref::{Library, SymbolId, Target};

/// The uses within an installed module that lead to its own axioms, in the order of the users.
pub fn uses_of_axioms(library: &Library, id: ModuleId) -> Vec<Use> {
    let module = library.module(id);
    let mut resting: FxHashMap<&str, SymbolId> = FxHashMap::default();
    let mut uses = Vec::new();
    for sentence in &module.source.sentences {
        let Some(owner) = sentence.owner else { continue };
        let user = library.symbol_of(id, owner);
        let (symbol, count) = (library.symbol(user), uses.len());
        if !resting.is_empty() {
            let words = Lexer::within(&module.text, sentence.span).filter(|token| token.is_name());
            let named = words
                .filter(|word| word.span != symbol.span)
                .filter_map(|word| resting.get(word.text));
            let used = named.filter(|&&used| used != user);
            uses.extend(used.map(|&used| Use {
                user: user.local,
                target: Target::Symbol(used),
                role: Role::Proof,
            }));
        }
        // A name within a module, such as `t` or `eq`, can mean something else after it.
        let is_plain = symbol.kind.is_term() && short_name(symbol.name) == symbol.name;
        if is_plain && (symbol.kind == Kind::Axiom || uses.len() > count) {
            resting.insert(symbol.name, user);
        }
    }
    uses.sort();
    uses.dedup();
    uses
}
