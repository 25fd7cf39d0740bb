//! What an alias, an abbreviation or a notation stands for.

use crate::base::kind::Kind;
use crate::xref::{Lender, Library, SymbolId, Target};

/// How far a chain of aliases is followed.
pub const MOST_MEANINGS: usize = 8;

/// The declaration that an alias, an abbreviation or a notation stands for, if it stands for one.
pub fn meaning_of(library: &Library, id: SymbolId) -> Option<SymbolId> {
    let declaration = library.declaration(id).filter(|_| !library.symbol(id).implied)?;
    let body = declaration.body?;
    let Target::Symbol(meaning) = library.target_at(id.module, body.head)? else { return None };
    let meaning = library.documented_as(meaning);
    let kind = library.symbol(meaning).kind;
    // `Definition sym := eq_sym nat.` says nothing until one sees what `eq_sym` says.
    let is_alias = body.is_only_that
        || kind == Kind::Lemma
        || matches!(declaration.kind, Kind::Abbreviation | Kind::Notation);
    (is_alias && kind.is_global() && meaning != id).then_some(meaning)
}

/// What a use of a name is a use of too: what an abbreviation stands for, or what lends the name.
pub fn passed_to(library: &Library, id: SymbolId) -> Option<SymbolId> {
    match library.lending.of(id).map(|lent| lent.lender) {
        Some(Lender::Alias(lender) | Lender::Template(lender)) => Some(lender),
        Some(Lender::Foreign { .. }) => None,
        None if library.symbol(id).kind == Kind::Abbreviation => {
            Some(library.maker(meaning_of(library, id)?))
        }
        None => None,
    }
}

/// A name, and all that a use of it passes on to.
pub fn with_meanings(library: &Library, id: SymbolId) -> impl Iterator<Item = SymbolId> {
    std::iter::successors(Some(library.maker(id)), |&id| passed_to(library, id)).take(MOST_MEANINGS)
}
