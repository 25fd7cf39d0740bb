//! Names that are declared, but recorded under another path.

use super::{Found, Query, Repairer, fits};
use crate::glob::Sort;
use crate::name::{is_suffix, qualify, split_first, split_name};
use crate::source::Kind;
use crate::span::Span;
use crate::xref::paths::{Place, Search};
use crate::xref::{Symbol, SymbolId};

impl<'a> Repairer<'_, 'a> {
    /// `K.t` inside a functor over `K`: the signature's field, else the parameter.
    pub(super) fn through_parameter(&self, query: Query<'a>) -> Option<Found<'a>> {
        let search = Search::new(self.library);
        let (first, rest) = split_first(query.name).unwrap_or((query.name, ""));
        let can_be = query.file == self.file && (!rest.is_empty() || query.sort == Sort::Module);
        let (name, signature) =
            search.parameter(self.file, query.span.start, first).filter(|_| can_be)?;
        let field =
            search.module_at(self.file, signature).and_then(|place| search.member(place, rest));
        Some(field.map_or(Self::anchor(query, Kind::Module, name, None), Found::Symbol))
    }

    /// In `Notation f := (f 0)` the second `f` is an earlier one, if there is any.
    pub(super) fn declared_before(&self, query: Query<'a>) -> Option<SymbolId> {
        let found = self.declared(query)?;
        let source = &self.module.source;
        let sentence = source.sentences[source.sentence_near(query.span.start)?].span;
        let is_own =
            found.module == self.file && sentence.contains(self.library.symbol(found).span.start);
        let at_start = Query { span: Span { end: sentence.start, ..sentence }, ..query };
        (is_own && query.sort == Sort::Term)
            .then(|| self.declared(at_start))
            .flatten()
            .or(Some(found))
    }

    /// A name that some sentence declares, though maybe not under the recorded path.
    pub(super) fn declared(&self, query: Query<'a>) -> Option<SymbolId> {
        let (table, (path, short)) = (self.library.table(query.file), split_name(query.name));
        let source = &self.module.source;
        let current = &source.scopes[source.scope_at(query.span.start) as usize].module_path;
        let fits = |symbol: &Symbol| fits(query.sort, symbol.kind);
        let in_scope = |symbol: &Symbol| {
            fits(symbol)
                && symbol.until.is_none_or(|end| query.file == self.file && query.span.start < end)
        };
        // Rocq cuts a path short where it runs on from the module that is being compiled.
        let is_cut = query.sort == Sort::Term && query.file == self.file && path == current;
        let compiled_as = self.module.glob.module.as_deref().unwrap_or("");
        let is_lost = !path.is_empty() && path == qualify(compiled_as, current);
        let by_suffix = |written: &str| {
            self.latest(query, table.with_short_name(short), |symbol| {
                in_scope(symbol)
                    && is_suffix(written, symbol.name)
                    && (is_lost || symbol.name.starts_with(path))
            })
        };
        let as_written = is_cut.then(|| {
            let visible =
                Search::new(self.library).visible(self.file, query.span.start, query.written);
            visible.filter(|&found| fits(self.library.symbol(found)))
        });
        (as_written.flatten())
            .or_else(|| by_suffix(query.written).filter(|_| is_cut && query.written != short))
            .or_else(|| self.latest(query, table.named(query.name), in_scope))
            .or_else(|| self.latest(query, table.named(query.name), fits))
            .or_else(|| Search::new(self.library).member(Place::file(query.file), query.name))
            .or_else(|| by_suffix(query.written).filter(|_| is_cut || is_lost))
            .or_else(|| by_suffix(short).filter(|_| is_lost))
    }

    /// A field that comes from outside the site: the module that has it.
    pub(super) fn lent(&self, query: Query<'a>) -> Option<Found<'a>> {
        let (module, table) = (self.library.module(query.file), self.library.table(query.file));
        let search = Search::new(self.library);
        let as_written =
            search.innermost(query.file, &qualify(split_name(query.name).0, query.written));
        let place = if query.file == self.file {
            as_written
        } else {
            search.innermost(query.file, query.name)
        };
        let scope = &module.source.scopes[place.scope as usize];
        if place.scope > 0 {
            return self
                .latest(query, table.named(&scope.module_path), |s| s.kind.is_scope())
                .map(Found::Symbol);
        }
        let mut foreign = scope
            .bases
            .iter()
            .take(64)
            .filter(|&&base| search.module_at(query.file, base).is_none());
        let only = foreign.next().filter(|_| foreign.next().is_none())?;
        Some(Self::anchor(query, Kind::Definition, *only, None))
    }
}
