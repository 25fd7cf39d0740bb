//! Names that are declared, but recorded under another path.

use super::{Query, REACH, Repair, Repairer, fits};
use crate::base::id::only;
use crate::base::kind::Kind;
use crate::base::name::{is_suffix, qualify, split_first, split_name};
use crate::base::span::Span;
use crate::glob::Sort;
use crate::syntax::ScopeId;
use crate::xref::paths::{Place, Search};
use crate::xref::{Symbol, SymbolId};

impl<'a> Repairer<'_, 'a> {
    /// Finds `K.t` inside a functor over `K`: the signature's field, else the parameter.
    pub(super) fn through_parameter(&self, query: Query<'a>) -> Option<Repair<'a>> {
        let (first, rest) = split_first(query.name).unwrap_or((query.name, ""));
        if !self.is_here(query) || (rest.is_empty() && query.sort != Sort::Module) {
            return None;
        }
        let search = Search::new(self.library);
        let parameter = search.parameter(self.from, query.span.start, first)?;
        let signature = search.module_at(self.from, parameter.signature);
        let field = signature.and_then(|signature| search.member(signature, rest));
        Some(field.map_or(query.anchor(Kind::Module, parameter.name, None), Repair::Symbol))
    }

    /// Finds an earlier declaration of the name that a sentence declares again. In `Notation f :=
    /// (f 0)` the second `f` is an earlier one, if there is any.
    pub(super) fn declared_before(&self, query: Query<'a>) -> Option<SymbolId> {
        let found = self.declared(query)?;
        if found.module != self.from || query.sort != Sort::Term {
            return Some(found);
        }
        let sentence = self.module.source.sentence_near(query.span.start)?.span;
        if !sentence.contains(self.library.symbol(found).span.start) {
            return Some(found);
        }
        self.declared(Query { span: Span::empty_at(sentence.start), ..query }).or(Some(found))
    }

    /// A name that some sentence declares, though maybe not under the recorded path.
    pub(super) fn declared(&self, query: Query<'a>) -> Option<SymbolId> {
        let table = self.library.table(query.module);
        let (path, short) = split_name(query.name);
        let current = &self.module.source.scope_at(query.span.start).module_path;
        // Rocq cuts a path short at the module that is being compiled: within `M`, a use of
        // `M.Base.one` is recorded as `M.one`.
        let is_cut = query.sort == Sort::Term && self.is_here(query) && path == current;
        // Or it gives the file's own name as the path, as in `Lib.File.M.one`.
        let compiled_as = self.module.glob.module.as_deref().unwrap_or("");
        let is_lost = !path.is_empty()
            && path.starts_with(compiled_as)
            && path == qualify(compiled_as, current);

        let has_sort = |symbol: &Symbol| fits(query.sort, symbol.kind);
        let is_visible = |symbol: &Symbol| {
            has_sort(symbol)
                && symbol.until.is_none_or(|end| self.is_here(query) && query.span.start < end)
        };
        let ending_in = |written: &str| {
            self.latest(query, table.with_short_name(short), |symbol| {
                is_visible(symbol)
                    && is_suffix(written, symbol.name)
                    && (is_lost || symbol.name.starts_with(path))
            })
        };
        let as_written = || {
            let search = Search::new(self.library);
            let found = search.visible(self.from, query.span.start, query.written);
            let found = found.filter(|&found| has_sort(self.library.symbol(found)));
            found.or_else(|| ending_in(query.written).filter(|_| query.written != short))
        };
        let as_recorded = || {
            (self.latest(query, table.named(query.name), is_visible))
                .or_else(|| self.latest(query, table.named(query.name), has_sort))
                .or_else(|| Search::new(self.library).member(Place::file(query.module), query.name))
        };

        if is_cut {
            as_written().or_else(as_recorded).or_else(|| ending_in(query.written))
        } else if is_lost {
            as_recorded().or_else(|| ending_in(query.written)).or_else(|| ending_in(short))
        } else {
            as_recorded()
        }
    }

    /// A field that comes from outside the site, as `M.add` does after `Module M := Nat.`:
    /// the module that has it.
    pub(super) fn borrowing_module(&self, query: Query<'a>) -> Option<Repair<'a>> {
        let search = Search::new(self.library);
        let path = match self.is_here(query) {
            true => qualify(split_name(query.name).0, query.written),
            false => query.name.to_owned(),
        };
        let place = search.innermost(query.module, &path);
        let scope = &self.library.module(query.module).source.scopes[place.scope];
        if place.scope != ScopeId::FILE {
            let namesakes = self.library.table(query.module).named(&scope.module_path);
            return self
                .latest(query, namesakes, |symbol| symbol.kind.is_scope())
                .map(Repair::Symbol);
        }
        // The file itself has it, by `Include Nat.`
        let includes = scope.bases.iter().take(REACH).copied();
        let foreign =
            only(includes.filter(|&base| search.module_at(query.module, base).is_none()))?;
        Some(query.anchor(Kind::Definition, foreign, None))
    }
}
