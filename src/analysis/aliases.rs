//! What an alias, an abbreviation or a notation stands for.

use crate::base::kind::Kind;
use crate::xref::{Library, SymbolId, Target};

/// The declaration that an alias, an abbreviation or a notation stands for, if it stands for one.
pub fn meaning_of(library: &Library, id: SymbolId) -> Option<SymbolId> {
    let declaration = library.declaration(id).filter(|_| !library.symbol(id).implied)?;
    let body = declaration.body?;
    let links = library.links(id.module);
    let link = links.binary_search_by_key(&body.head.start, |link| link.span.start).ok()?;
    let Target::Symbol(meaning) = links[link].target else { return None };
    let kind = library.symbol(meaning).kind;
    // `Definition sym := eq_sym nat.` says nothing until one sees what `eq_sym` says.
    let is_alias = body.is_only_that
        || kind == Kind::Lemma
        || matches!(declaration.kind, Kind::Abbreviation | Kind::Notation);
    (is_alias && kind.is_global() && meaning != id).then_some(meaning)
}
