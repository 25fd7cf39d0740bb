//! Follows a path through modules: their `Include`s, aliases, signatures and `Import`s.

use std::cell::Cell;

use super::{Library, SymbolId};
use crate::glob::Sort;
use crate::name::{qualify, split_first};
use crate::source::{Kind, Opening, Scope, ScopeKind};
use crate::span::Span;

/// A module within a file. Scope 0 is the file itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub module: u32,
    pub scope: u32,
}

impl Place {
    pub fn file(module: u32) -> Place {
        Place { module, scope: 0 }
    }
}

/// One search. Its steps are counted, since faulty input can make modules include each other.
pub struct Search<'l, 'a> {
    library: &'l Library<'a>,
    steps: Cell<u32>,
}

impl<'l, 'a> Search<'l, 'a> {
    pub fn new(library: &'l Library<'a>) -> Self {
        Self { library, steps: Cell::new(600) }
    }

    fn step(&self) -> Option<()> {
        self.steps.set(self.steps.get().checked_sub(1)?);
        Some(())
    }

    fn scope(&self, place: Place) -> &'a Scope {
        &self.library.module(place.module).source.scopes[place.scope as usize]
    }

    fn submodule(&self, place: Place, path: &str) -> Option<Place> {
        let path = qualify(&self.scope(place).module_path, path);
        Some(Place { scope: *self.library.table(place.module).scopes.get(path.as_str())?, ..place })
    }

    /// What `path` names within a module, wherever that was first declared.
    pub fn member(&self, place: Place, path: &str) -> Option<SymbolId> {
        self.step()?;
        let (scope, table) = (self.scope(place), self.library.table(place.module));
        let namesakes = table.named(&qualify(&scope.module_path, path));
        let own = table.latest(namesakes, u32::MAX, |symbol| {
            symbol.kind.is_global() && symbol.kind != Kind::Tactic
        });
        let nested = || {
            split_first(path)
                .and_then(|(first, rest)| self.member(self.submodule(place, first)?, rest))
        };
        let lent = || {
            scope
                .bases
                .iter()
                .rev()
                .take(64)
                .find_map(|&base| self.member(self.module_at(place.module, base)?, path))
        };
        own.map(|symbol| SymbolId { module: place.module, symbol }).or_else(nested).or_else(lent)
    }

    /// The module that is named at `span`. A functor's parameter stands for its signature.
    pub fn module_at(&self, file: u32, span: Span) -> Option<Place> {
        self.step()?;
        let module = self.library.module(file);
        let written = span.of(&module.text);
        if let Some((_, signature)) = self.parameter(file, span.start, written) {
            return self.module_at(file, signature);
        }
        let references = &module.glob.references;
        let first = references.partition_point(|reference| reference.span < span);
        match references.get(first).filter(|reference| reference.span == span) {
            Some(reference) => {
                let referent = &module.glob.referents[reference.referent as usize];
                let (library, name) = module.glob.referent_name(referent);
                let root = Place::file(self.library.referred_file(file, library)?);
                if referent.sort == Sort::Library {
                    return Some(root);
                }
                self.submodule(root, name).or_else(|| {
                    let found = self.member(root, name)?;
                    self.submodule(Place::file(found.module), self.library.symbol(found).name)
                })
            }
            None => {
                let mut around = module.source.enclosing(module.source.scope_at(span.start));
                around.find_map(|(scope, _)| self.submodule(Place { module: file, scope }, written))
            }
        }
    }

    /// The name and the signature of the functor parameter `name`, if one is in scope at `at`.
    pub fn parameter(&self, file: u32, at: u32, name: &str) -> Option<(Span, Span)> {
        let module = self.library.module(file);
        let source = &module.source;
        // In a functor's own header, the sentence lies outside the scope that it opens.
        let header = source.scopes.partition_point(|scope| scope.span.start <= at).checked_sub(1);
        let header = header.filter(|&scope| source.scopes[scope].span.contains(at));
        let around = source.enclosing(header.map_or(source.scope_at(at), |scope| scope as u32));
        let parameters = around.flat_map(|(_, scope)| &scope.parameters).take(256);
        parameters.copied().find(|(parameter, signature)| {
            signature.end <= at && parameter.of(&module.text) == name
        })
    }

    /// What `written` means at `at`, given that it lies within the innermost module there.
    ///
    /// That is all that a `.glob` tells of such a name: `Base.one` is recorded as `one`.
    pub fn visible(&self, file: u32, at: u32, written: &str) -> Option<SymbolId> {
        let source = &self.library.module(file).source;
        let mut openings: Vec<&Opening> = Vec::new();
        let mut home = Place::file(file);
        for (scope, around) in source.enclosing(source.scope_at(at)) {
            let before = around.openings.partition_point(|opening| opening.at <= at);
            openings.extend(around.openings[..before].iter().rev().take(200));
            if around.kind != ScopeKind::Section {
                home.scope = scope;
                break;
            }
        }
        let is_earlier =
            |found: &SymbolId| found.module != file || self.library.symbol(*found).span.start <= at;
        let direct = self.member(home, written).filter(is_earlier);
        let since = direct.map_or(0, |found| {
            let own = self.library.symbol(found).span.start;
            let included = self.scope(home).bases.last().map_or(0, |base| base.start);
            if found.module == file && self.scope(home).span.contains(own) { own } else { included }
        });
        let mut later = openings.iter().take_while(|opening| opening.at > since);
        let opened = later.find_map(|opening| {
            self.exported(home, self.module_at(file, opening.module)?, written)
        });
        opened.or(direct)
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
            modules
                .take(200)
                .find_map(|span| self.exported(home, self.module_at(place.module, span)?, written))
        })
    }

    /// The innermost module of the file that `path` passes through.
    pub fn innermost(&self, file: u32, path: &str) -> Place {
        let (mut place, mut rest) = (Place::file(file), path);
        while let Some((first, tail)) = split_first(rest)
            && let Some(inner) = self.submodule(place, first)
        {
            (place, rest) = (inner, tail);
        }
        place
    }
}
