//! Follows a path through modules: their `Include`s, aliases, signatures and `Import`s.

use std::borrow::Cow;
use std::cell::Cell;

use smallvec::SmallVec;

use super::{Library, Symbol, SymbolId};
use crate::base::id::{Id, only};
use crate::base::kind::Kind;
use crate::base::name::{qualify, short_name, split_first};
use crate::base::span::{Offset, Span};
use crate::glob::Sort;
use crate::module::ModuleId;
use crate::syntax::{Opening, Parameter, Scope, ScopeId, ScopeKind};

/// Bounds on one search, since faulty input can make modules include each other.
const MOST_STEPS: u32 = 1500;
const MOST_BASES: usize = 64;
const MOST_OPENINGS: usize = 200;
const MOST_PARAMETERS: usize = 256;

/// A file, or a `Module` within one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub module: ModuleId,
    pub scope: ScopeId,
}

impl Place {
    /// The scope that is a module's whole file.
    pub fn file(module: ModuleId) -> Place {
        Place { module, scope: ScopeId::FILE }
    }
}

impl<'a> Library<'a> {
    /// The modules that the bases of each of a file's scopes name.
    pub(super) fn find_bases(&self, from: ModuleId) -> Vec<Vec<Option<Place>>> {
        let place_of = |&base: &Span| Search::new(self).module_at(from, base);
        self.module(from)
            .source
            .scopes
            .iter()
            .map(|scope| scope.bases.iter().map(place_of).collect())
            .collect()
    }

    /// The scope at a place.
    pub(super) fn scope(&self, place: Place) -> &'a Scope {
        &self.module(place.module).source.scopes[place.scope]
    }

    /// The symbol of the module at a place, unless that is a whole file.
    pub(super) fn symbol_of_scope(&self, place: Place) -> Option<SymbolId> {
        let (table, scope) = (self.table(place.module), self.scope(place));
        let local = table
            .latest(table.named(&scope.module_path), scope.span.end, |it| it.kind.is_scope())?;
        Some(SymbolId { module: place.module, local })
    }
}

/// One search, with the steps that it has left.
pub struct Search<'l, 'a> {
    library: &'l Library<'a>,
    steps: Cell<u32>,
}

impl<'l, 'a> Search<'l, 'a> {
    /// Starts a search through the library's modules.
    pub fn new(library: &'l Library<'a>) -> Self {
        Self { library, steps: Cell::new(MOST_STEPS) }
    }

    fn step(&self) -> Option<()> {
        self.steps.set(self.steps.get().checked_sub(1)?);
        Some(())
    }

    fn scope(&self, place: Place) -> &'a Scope {
        self.library.scope(place)
    }

    fn submodule(&self, place: Place, path: &str) -> Option<Place> {
        let path = self.path_in(place, path);
        Some(Place { scope: *self.library.table(place.module).scopes.get(&*path)?, ..place })
    }

    /// The full name of what has this path within a module.
    fn path_in<'p>(&self, place: Place, path: &'p str) -> Cow<'p, str> {
        match self.scope(place).module_path.as_str() {
            "" => path.into(),
            outer => qualify(outer, path).into(),
        }
    }

    /// The module that `path` names within another, wherever that was first declared.
    pub fn module_in(&self, place: Place, path: &str) -> Option<Place> {
        self.submodule(place, path).or_else(|| {
            let included = self.member(place, path)?;
            self.submodule(Place::file(included.module), self.library.symbol(included).name)
        })
    }

    /// What `path` names within a module, wherever that was first declared.
    pub fn member(&self, place: Place, path: &str) -> Option<SymbolId> {
        self.step()?;
        let in_submodule = || {
            let (first, rest) = split_first(path)?;
            self.member(self.submodule(place, first)?, rest)
        };
        // `Module N := M.` and `Include M.` give `N` the members of `M`.
        let in_base = || {
            let mut latest_first = (0..self.scope(place).bases.len()).rev().take(MOST_BASES);
            latest_first.find_map(|base| self.member(self.base(place, base)?, path))
        };
        self.own_member(place, path).or_else(in_submodule).or_else(in_base)
    }

    /// The module that one of a scope's bases names. Once the library knows them all, this is quick.
    fn base(&self, place: Place, index: usize) -> Option<Place> {
        match self.library.bases.get(place.module.index()) {
            Some(known) => known[place.scope][index],
            None => self.module_at(place.module, self.scope(place).bases[index]),
        }
    }

    /// What `path` names among the declarations of a module itself.
    pub fn own_member(&self, place: Place, path: &str) -> Option<SymbolId> {
        let table = self.library.table(place.module);
        // Most modules that are searched have no such name, and this needs no full name to be made.
        table.with_short_name(short_name(path)).first()?;
        let namesakes = table.named(&self.path_in(place, path));
        let is_member = |symbol: &Symbol| symbol.kind.is_global() && symbol.kind.is_recorded();
        let local = table.latest(namesakes, Offset::MAX, is_member)?;
        Some(SymbolId { module: place.module, local })
    }

    /// The module that is named at `span`. A functor's parameter stands for its signature.
    pub fn module_at(&self, from: ModuleId, span: Span) -> Option<Place> {
        self.step()?;
        let module = self.library.module(from);
        let written = span.of(&module.text);
        if let Some(parameter) = self.parameter(from, span.start, written) {
            return self.module_at(from, parameter.signature);
        }
        let Some(referent) = module.glob.referent_at(span) else {
            let mut around = module.source.enclosing(module.source.scope_id_at(span.start));
            let own = around
                .find_map(|(scope, _)| self.submodule(Place { module: from, scope }, written));
            return own.or_else(|| self.only_installed(written).filter(|_| !module.is_own()));
        };
        let file = self.library.finder.referred(from, module.glob.referent_module(referent))?;
        if referent.sort == Sort::Library {
            return Some(Place::file(file));
        }
        self.module_in(Place::file(file), module.glob.referent_name(referent))
    }

    /// The only installed module that a written name can mean. Debian's standard library has no
    /// `.glob` to say what `Include NBasicProp.` means.
    fn only_installed(&self, written: &str) -> Option<Place> {
        let library = self.library;
        let is_module =
            |id: &SymbolId| matches!(library.symbol(*id).kind, Kind::Module | Kind::ModuleType);
        let inner = library.written_as(written).filter(is_module);
        let inner =
            inner.filter_map(|id| self.submodule(Place::file(id.module), library.symbol(id).name));
        let places = inner.chain(library.finder.ending_in(written).map(Place::file));
        only(places.filter(|place| !library.module(place.module).is_own()))
    }

    /// The functor parameter `name`, if one is in scope at `at`.
    pub fn parameter(&self, from: ModuleId, at: Offset, name: &str) -> Option<Parameter> {
        let module = self.library.module(from);
        let source = &module.source;
        // In a functor's own header, the sentence lies outside the scope that it opens.
        let last_opened = source.scopes.partition_point(|scope| scope.span.start <= at);
        let last_opened = last_opened.checked_sub(1).map(ScopeId::new);
        let still_open = last_opened.filter(|&scope| source.scopes[scope].span.contains(at));
        let around = source.enclosing(still_open.unwrap_or(source.scope_id_at(at)));
        let parameters = around.flat_map(|(_, scope)| &scope.parameters).take(MOST_PARAMETERS);
        parameters.copied().find(|parameter| {
            parameter.signature.end <= at && parameter.name.of(&module.text) == name
        })
    }

    /// What `written` means at `at`, given that it lies within the innermost module there.
    ///
    /// That is all that a `.glob` tells of such a name: `Base.one` is recorded as `one`.
    pub fn visible(&self, from: ModuleId, at: Offset, written: &str) -> Option<SymbolId> {
        let (home, openings) = self.home_and_openings(from, at);
        let start_of = |found: SymbolId| self.library.symbol(found).span.start;
        let direct = self.member(home, written);
        let direct = direct.filter(|&found| found.module != from || start_of(found) <= at);
        // An `Import` hides the module's own member only if it comes after that.
        let member_since = direct.map_or(0, |found| {
            let scope = self.scope(home);
            let is_declared_here = found.module == from && scope.span.contains(start_of(found));
            let last_include = scope.bases.last().map_or(0, |base| base.start);
            if is_declared_here { start_of(found) } else { last_include }
        });
        let mut later = openings.iter().take_while(|opening| opening.at > member_since);
        let imported = later.find_map(|opening| {
            self.exported(home, self.module_at(from, opening.module)?, written)
        });
        imported.or(direct)
    }

    /// The innermost module around `at`, and the `Import`s within it before there, latest first.
    fn home_and_openings(
        &self,
        from: ModuleId,
        at: Offset,
    ) -> (Place, SmallVec<[&'a Opening; 16]>) {
        let source = &self.library.module(from).source;
        let mut openings = SmallVec::new();
        for (scope, around) in source.enclosing(source.scope_id_at(at)) {
            let before = around.openings.partition_point(|opening| opening.at <= at);
            openings.extend(around.openings[..before].iter().rev().take(MOST_OPENINGS));
            if around.kind != ScopeKind::Section {
                return (Place { module: from, scope }, openings);
            }
        }
        (Place::file(from), openings)
    }

    /// What importing `place` brings into sight, from the modules within `home`.
    fn exported(&self, home: Place, place: Place, written: &str) -> Option<SymbolId> {
        let scope = self.scope(place);
        if place.module != home.module || !self.scope(home).span.covers(scope.span) {
            return None;
        }
        self.member(place, written).or_else(|| {
            let exports = scope.openings.iter().rev().filter(|opening| opening.exports);
            let modules = exports.map(|opening| opening.module).chain(scope.bases.iter().copied());
            let search = |span| self.exported(home, self.module_at(place.module, span)?, written);
            modules.take(MOST_OPENINGS).find_map(search)
        })
    }

    /// The innermost module of the file that `path` passes through: `A.B` for `A.B.unknown.x`.
    pub fn innermost(&self, module: ModuleId, path: &str) -> Place {
        let (mut place, mut rest) = (Place::file(module), path);
        while let Some((first, tail)) = split_first(rest)
            && let Some(inner) = self.submodule(place, first)
        {
            (place, rest) = (inner, tail);
        }
        place
    }
}
