//! Lent names that are used in their own file, where Rocq cuts their paths short.

use super::{Query, REACH, Repairer, fits};
use crate::base::id::only;
use crate::base::name::{is_suffix, is_under, qualify, split_name};
use crate::xref::SymbolId;

impl Repairer<'_, '_> {
    /// The lent name that a reference means. `declared` is the text that it is known to lead to.
    pub(super) fn lent_name(&self, query: Query, declared: Option<SymbolId>) -> Option<SymbolId> {
        let (library, lending) = (self.library, &self.library.lending);
        if !self.is_here(query) || lending.folds(self.from).is_empty() {
            return None;
        }
        let path = split_name(query.name).0;
        let is_usable = |&id: &SymbolId| {
            let symbol = library.symbol(id);
            symbol.span.start < query.span.start
                && fits(query.sort, symbol.kind)
                && lending.of(id).is_some_and(|lent| !lent.is_abstract)
        };
        let spelt_out = match is_suffix(query.written, query.name) {
            true => lending.named(self.from, query.name),
            false => lending.named(self.from, &qualify(path, query.written)),
        };
        let has_that_text = |&id: &SymbolId| {
            query.written.contains('.') || declared.is_none_or(|text| library.text_of(id) == text)
        };
        let imported = || {
            let text = declared.filter(|&text| self.needs_lending(text))?;
            let copies = lending.with_text(self.from, text).iter().take(REACH);
            let copies =
                copies.map(|&local| SymbolId { module: self.from, local }).filter(is_usable);
            let fitting = copies.filter(|&id| {
                let name = library.symbol(id).name;
                is_under(name, path) && is_suffix(query.written, name)
            });
            only(fitting.clone()).or_else(|| self.last_imported(query, fitting))
        };
        spelt_out.filter(is_usable).filter(has_that_text).or_else(imported)
    }

    /// Whether a declaration can be meant here only through a name that is lent.
    fn needs_lending(&self, text: SymbolId) -> bool {
        text.module != self.from || self.library.is_in_template(text)
    }

    /// The one of some names whose module was imported last.
    fn last_imported(
        &self,
        query: Query,
        names: impl Iterator<Item = SymbolId> + Clone,
    ) -> Option<SymbolId> {
        let (source, at) = (&self.module.source, query.span.start);
        let openings = source
            .enclosing(source.scope_id_at(at))
            .flat_map(|(_, scope)| scope.openings.iter().rev());
        openings.filter(|opening| opening.at <= at).take(REACH).find_map(|opening| {
            let written = qualify(opening.module.of(&self.module.text), query.written);
            names.clone().find(|&id| is_suffix(&written, self.library.symbol(id).name))
        })
    }
}
