//! Which names are deprecated, what replaces them, and who still uses them.

use serde::{Deserialize, Serialize};

use super::{DeclarationEntry, Dependents, Mention, Model};
use crate::analysis::{Role, meaning_of};
use crate::base::id::only;
use crate::base::name::short_name;
use crate::base::span::Offset;
use crate::syntax::deprecation::{Deprecation, recommended};
use crate::xref::SymbolId;

/// What is known of a deprecated name.
pub struct Deprecated {
    pub since: Option<String>,
    pub note: Option<String>,
    /// What replaces it, if the run has that.
    pub heir: Option<SymbolId>,
    /// Where its statement goes on after the attribute, if that is its only one.
    pub rest: Option<Offset>,
}

/// A deprecated name, as its module's summary has it.
#[derive(Clone, Serialize, Deserialize)]
pub struct DeprecationSummary<'a> {
    /// Its place among the listed names.
    pub place: usize,
    pub since: Option<String>,
    pub note: Option<String>,
    pub heir: Option<Mention<'a>>,
    /// The declarations that use it, by module.
    pub users: Vec<Dependents<'a>>,
}

impl<'a> Model<'a> {
    /// What the attribute of a deprecated declaration says.
    pub fn deprecated(self, entry: &DeclarationEntry) -> Option<Deprecated> {
        let library = self.library;
        let declaration = library.declaration(entry.text).filter(|it| it.is_deprecated)?;
        let module = library.module(entry.text.module);
        let Deprecation { since, note, successor, rest } =
            Deprecation::of(&module.text, module.source.sentences[declaration.sentence].span);
        let named = successor.or_else(|| recommended(note.as_deref()?));
        let is_heir = |&id: &SymbolId| {
            let is_deprecated = library.declaration(id).is_some_and(|it| it.is_deprecated);
            id != entry.text && !is_deprecated && self.analysis.catalog.offers(library.maker(id))
        };
        let aliased = meaning_of(library, entry.text).filter(is_heir);
        let heir = match named {
            // The alias tells which of several namesakes the note means.
            Some(name) => {
                let is_named =
                    |&id: &SymbolId| short_name(library.symbol(id).name) == short_name(name);
                let found = || {
                    let in_sight = |id: &SymbolId| {
                        id.module == entry.text.module || library.symbol(*id).until.is_none()
                    };
                    let namesakes: Vec<SymbolId> =
                        library.written_as(name).filter(is_heir).filter(in_sight).collect();
                    let beside =
                        namesakes.iter().copied().filter(|id| id.module == entry.text.module);
                    only(beside).or(only(namesakes.iter().copied()))
                };
                aliased.filter(is_named).or_else(found)
            }
            None => aliased.filter(|_| declaration.body.is_some_and(|body| body.is_only_that)),
        };
        let heir = heir.map(|heir| self.lent_beside(entry, heir));
        Some(Deprecated { since, note, heir, rest })
    }

    /// The copy of a functor's field that stands beside a lent name. Else that field itself.
    fn lent_beside(self, entry: &DeclarationEntry, text: SymbolId) -> SymbolId {
        let lending = &self.library.lending;
        let step_of = |id| lending.of(id).map(|lent| lent.step);
        let copies = lending.with_text(entry.id.module, text).iter();
        let mut copies = copies.map(|&local| SymbolId { local, ..entry.id });
        copies.find(|&copy| step_of(copy) == step_of(entry.id)).unwrap_or(text)
    }

    pub(super) fn deprecation_summary(
        self,
        entry: &DeclarationEntry,
        place: usize,
    ) -> Option<DeprecationSummary<'a>> {
        let Deprecated { since, note, heir, .. } = self.deprecated(entry)?;
        let users = entry.users.iter().filter(|user| user.role != Role::Loan).map(|user| user.id);
        let users: Vec<SymbolId> = users.filter(|&id| self.analysis.catalog.offers(id)).collect();
        let mention = |id: SymbolId| {
            let (module, name) = (&self.library.module(id.module).name, self.local_name(id));
            Mention(name.0.clone(), Some((module.into(), name)))
        };
        let heir = heir.map(mention);
        Some(DeprecationSummary { place, since, note, heir, users: self.by_module(&users) })
    }
}
