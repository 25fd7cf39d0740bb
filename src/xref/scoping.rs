//! What a name means at a place, by Rocq's own rule: the latest declaration or import wins.

use rustc_hash::FxHashMap;

use super::names::external_names;
use super::paths::{Place, Search};
use super::{Library, Symbol, SymbolId, Target};
use crate::base::id::{only, with_ids};
use crate::base::kind::Kind;
use crate::base::name::{is_suffix, qualify, short_name, split_first};
use crate::base::span::{Offset, Span};
use crate::glob::ReferentId;
use crate::module::ModuleId;
use crate::syntax::ScopeId;

/// Bounds on the work for one name.
const MOST_IMPORTS: usize = 500;
const MOST_PLACES: usize = 5000;
const MOST_NAMESAKES: usize = 500;

/// An `Import`, an `Export` or an `Include` of one module.
#[derive(Clone, Copy)]
pub struct Import {
    scope: ScopeId,
    at: Offset,
    /// Whether it also holds for those who import `scope`.
    is_passed_on: bool,
    /// The scope that is imported, unless it is another library's.
    place: Option<Place>,
}

/// When a name came into sight. Within one import, what is opened last has the highest `step`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    at: Offset,
    step: usize,
}

impl Moment {
    fn of_declaration(symbol: &Symbol) -> Moment {
        Moment { at: symbol.span.start, step: usize::MAX }
    }
}

/// All that is open at some place.
#[derive(Default)]
struct Sight {
    opened: FxHashMap<Place, Moment>,
    /// The last time that another library's module was opened.
    last_foreign: Moment,
}

/// Finds what a name means at a place in one module, by Rocq's rules.
pub struct Scoping<'l, 'a> {
    library: &'l Library<'a>,
    from: ModuleId,
    /// What was last in sight. That holds for as long as this import is the latest in force.
    sight: Option<(Option<usize>, Sight)>,
    /// Where it was last asked for. Each namesake of a word asks at the same place.
    asked_at: Option<Offset>,
    external: Option<FxHashMap<&'a str, Option<ReferentId>>>,
}

/// A module's imports, by scope and within each in the order of the text.
pub(super) fn imports_of(library: &Library, from: ModuleId) -> Vec<Import> {
    let module = library.module(from);
    let place = |span: Span| {
        let by_name = || only(library.finder.ending_in(span.of(&module.text))).map(Place::file);
        let is_recorded = module.glob.referent_at(span).is_some();
        Search::new(library).module_at(from, span).or_else(|| by_name().filter(|_| !is_recorded))
    };
    let mut imports = Vec::new();
    for (scope, within) in with_ids(&module.source.scopes) {
        for opening in within.openings.iter().chain(&within.required_openings) {
            imports.push(Import {
                scope,
                at: opening.at,
                is_passed_on: opening.exports,
                place: place(opening.module),
            });
        }
        let base =
            |&span: &Span| Import { scope, at: span.end, is_passed_on: true, place: place(span) };
        imports.extend(within.bases.iter().map(base));
    }
    imports.sort_by_key(|import| (import.scope, import.at));
    imports
}

/// The places among a module's `imports` of those in one scope.
fn within(imports: &[Import], scope: ScopeId) -> std::ops::Range<usize> {
    imports.partition_point(|import| import.scope < scope)
        ..imports.partition_point(|import| import.scope <= scope)
}

impl<'l, 'a> Scoping<'l, 'a> {
    /// Prepares to look names up in a module.
    pub fn new(library: &'l Library<'a>, from: ModuleId) -> Self {
        Scoping { library, from, sight: None, asked_at: None, external: None }
    }

    /// The term that the name at `span` means, where that is certain.
    pub fn term_at(&mut self, span: Span) -> Option<Target> {
        let (library, from) = (self.library, self.from);
        let module = library.module(from);
        let written = span.of(&module.text);
        let is_term = |symbol: &Symbol| {
            (symbol.kind.is_term() || matches!(symbol.kind, Kind::Abbreviation | Kind::Variable))
                && !symbol.aborted
        };
        // All that is known of another library's names is which of them this module uses.
        let external = self.external.get_or_insert_with(|| external_names(library, from));
        let external = external.get(short_name(written)).copied();
        let is_written = |&id: &ReferentId| {
            let referent = &module.glob.referents[id];
            let full =
                qualify(module.glob.referent_module(referent), module.glob.referent_name(referent));
            is_suffix(written, &full)
        };
        let may_be_external = external.is_some_and(|only| only.as_ref().is_none_or(is_written));
        match self.latest(written, span.start, is_term) {
            Some((since, _))
                if may_be_external && since < self.sight_at(span.start).last_foreign =>
            {
                None
            }
            Some((_, symbol)) => Some(Target::Symbol(symbol)),
            None => match self.through_module(written, span.start) {
                Some(member) => Some(Target::Symbol(member)),
                None => external?.filter(is_written).map(Target::External),
            },
        }
    }

    /// Finds `N.x` after `Module N := M.`, or in a functor over `N`.
    fn through_module(&mut self, written: &str, at: Offset) -> Option<SymbolId> {
        let (first, rest) = split_first(written)?;
        let search = Search::new(self.library);
        let place = match search.parameter(self.from, at, first) {
            Some(parameter) => search.module_at(self.from, parameter.signature)?,
            None => {
                let (_, id) = self.latest(first, at, |symbol| symbol.kind == Kind::Module)?;
                let scope =
                    *self.library.table(id.module).scopes.get(self.library.symbol(id).name)?;
                Place { module: id.module, scope }
            }
        };
        search.member(place, rest)
    }

    /// The last to come into sight of the `wanted` symbols that `written` can mean at `at`.
    pub fn latest(
        &mut self,
        written: &str,
        at: Offset,
        wanted: impl Fn(&Symbol) -> bool,
    ) -> Option<(Moment, SymbolId)> {
        let (library, from, short) = (self.library, self.from, short_name(written));
        let own = library.table(from).with_short_name(short).iter().rev();
        let own = own.map(|&local| SymbolId { module: from, local }).take(MOST_NAMESAKES);
        let others = library.with_short_name(short).iter().filter(|id| id.module != from);
        let mut best: Option<(Moment, SymbolId)> = None;
        let mut is_tied = false;
        let qualified = (written != short).then_some(written);
        let last_import =
            self.in_force(at).next().map(|index| library.scope_imports[from][index].at);
        for id in own.chain(others.copied().take(MOST_NAMESAKES)) {
            let since = wanted(library.symbol(id)).then(|| self.in_sight_since(id, qualified, at));
            let Some(since) = since.flatten().filter(|_| library.can_be_written(id, written))
            else {
                continue;
            };
            match best {
                Some((known, other)) if known == since => is_tied |= other.module != id.module,
                Some((known, _)) if known > since => {}
                _ => (best, is_tied) = (Some((since, id)), false),
            }
            // The module's own come latest first, and nothing has been imported since this one.
            let is_declared = since == Moment::of_declaration(library.symbol(id));
            if is_declared && last_import.is_none_or(|import| import <= since.at) {
                break;
            }
        }
        best.filter(|_| !is_tied)
    }

    /// When a symbol came into sight at `at`, under a `qualified` name or else its short one.
    fn in_sight_since(
        &mut self,
        id: SymbolId,
        qualified: Option<&str>,
        at: Offset,
    ) -> Option<Moment> {
        let (library, symbol) = (self.library, self.library.symbol(id));
        let is_own = id.module == self.from;
        if (is_own && symbol.span.start >= at)
            || symbol.until.is_some_and(|end| !is_own || end <= at)
        {
            return None;
        }
        let declared = Moment::of_declaration(symbol);
        if symbol.kind == Kind::Variable {
            return Some(declared);
        }
        // What is not written of its path must be open. With the file's name, all is written.
        let scope = match qualified.map(|written| symbol.name.strip_suffix(written)) {
            None => symbol.home?,
            Some(None) => return Some(Moment::default()),
            Some(Some(path)) => *library.table(id.module).scopes.get(path.trim_end_matches('.'))?,
        };
        let is_around = is_own && library.module(id.module).source.scopes[scope].span.contains(at);
        match is_around {
            true => Some(declared),
            false => self.sight_at(at).opened.get(&Place { module: id.module, scope }).copied(),
        }
    }

    /// The places among the module's imports of those that hold at `at`, the latest first.
    fn in_force(&self, at: Offset) -> impl Iterator<Item = usize> + use<'l, 'a> {
        let (source, imports) =
            (&self.library.module(self.from).source, &self.library.scope_imports[self.from]);
        source.enclosing(source.scope_id_at(at)).flat_map(move |(scope, _)| {
            let all = within(imports, scope);
            (all.start..all.start + imports[all].partition_point(|import| import.at <= at)).rev()
        })
    }

    fn sight_at(&mut self, at: Offset) -> &Sight {
        let is_same_place = self.asked_at.replace(at) == Some(at);
        let known = self.sight.as_ref().filter(|_| is_same_place).map(|(known, _)| *known);
        let latest = known.unwrap_or_else(|| self.in_force(at).next());
        if self.sight.as_ref().is_none_or(|(known, _)| *known != latest) {
            let imports =
                self.in_force(at).map(|index| self.library.scope_imports[self.from][index]);
            self.sight = Some((latest, Sight::after(self.library, imports)));
        }
        &self.sight.get_or_insert_default().1
    }
}

impl Sight {
    fn after(library: &Library, latest_first: impl Iterator<Item = Import>) -> Sight {
        let mut sight = Sight::default();
        let mut step = usize::MAX;
        let mut pending = Vec::new();
        for import in latest_first.take(MOST_IMPORTS) {
            pending.clear();
            pending.push(import.place);
            while let Some(next) = pending.pop().filter(|_| sight.opened.len() < MOST_PLACES) {
                step -= 1;
                let now = Moment { at: import.at, step };
                match next {
                    None => sight.last_foreign = sight.last_foreign.max(now),
                    Some(place) if sight.opened.contains_key(&place) => {}
                    Some(place) => {
                        sight.opened.insert(place, now);
                        let imports = &library.scope_imports[place.module];
                        let own = imports[within(imports, place.scope)].iter();
                        pending.extend(own.filter(|own| own.is_passed_on).map(|own| own.place));
                    }
                }
            }
        }
        sight
    }
}
