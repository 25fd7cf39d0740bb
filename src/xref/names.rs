//! Finds what a name in prose means, where that is beyond doubt.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Library, LocalId, Provenance, Symbol, SymbolId, Target};
use crate::base::id::{only, with_ids};
use crate::base::kind::Kind;
use crate::base::name::{is_suffix, qualify, short_name};
use crate::glob::{ReferentId, Sort};
use crate::module::ModuleId;
use crate::syntax::notation::Notation;

/// How many namesakes are looked at, in one module and in the whole site.
const MOST_OWN_NAMESAKES: usize = 200;
const MOST_NAMESAKES: usize = 2000;

/// The names that the comments of one module can mean.
pub struct Names<'l, 'a> {
    library: &'l Library<'a>,
    /// The module whose names are in sight. With `None`, as on the front page, every module is seen
    /// alike.
    module: Option<ModuleId>,
    reachable: OnceCell<Vec<bool>>,
    /// What the module's code uses as a variable.
    bound: OnceCell<FxHashSet<&'a str>>,
    /// The other libraries' names that its code uses; `None` where two share a short name.
    external: OnceCell<FxHashMap<&'a str, Option<ReferentId>>>,
    notations: OnceCell<Vec<OwnNotation<'a>>>,
}

/// One of the module's notations, as a phrase may spell it.
struct OwnNotation<'a> {
    id: SymbolId,
    notation: Notation<'a>,
    /// The word within each terminal that has one, and all their other signs in a row.
    words: SmallVec<[Cow<'a, str>; 2]>,
    signs: String,
}

impl<'a> OwnNotation<'a> {
    fn new(id: SymbolId, notation: Notation<'a>) -> Self {
        let is_edge = |c: char| !c.is_alphanumeric() && c != '_';
        let (mut words, mut signs) = (SmallVec::new(), String::new());
        for terminal in notation.terminals() {
            signs.extend(signs_in(&terminal));
            let word: Cow<str> = match terminal {
                Cow::Borrowed(terminal) => terminal.trim_matches(is_edge).into(),
                Cow::Owned(terminal) => terminal.trim_matches(is_edge).to_owned().into(),
            };
            words.extend(Some(word).filter(|word| !word.is_empty()));
        }
        OwnNotation { id, notation, words, signs }
    }
}

fn signs_in(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .filter(|&c| !c.is_alphanumeric() && !matches!(c, ' ' | '_' | '\'' | '(' | ')' | ','))
}

/// The notation that accounts for most of a phrase, or of several such the first.
fn best_fit<'n, 'a: 'n>(
    notations: impl Iterator<Item = &'n OwnNotation<'a>>,
    phrase: &str,
) -> Option<Target> {
    let fitting =
        notations.filter_map(|it| Some((covered_by(&it.notation, phrase)?, Reverse(it.id))));
    fitting.max().map(|(_, Reverse(id))| Target::Symbol(id))
}

#[derive(Clone, Copy)]
enum Meaning {
    None,
    One(SymbolId),
    Several,
}

fn is_nameable(symbol: &Symbol) -> bool {
    let is_plain = matches!(symbol.provenance, Provenance::Declared | Provenance::Synonym);
    symbol.kind.is_global() && !symbol.hidden && !symbol.is_variant && is_plain
}

/// The name that a definition or an abbreviation stands for, if it is no more than another name for it.
pub(super) fn renamed(library: &Library, id: SymbolId) -> Option<SymbolId> {
    let declaration = library.declaration(id).filter(|_| !library.symbol(id).implied)?;
    let body =
        declaration.body.filter(|it| it.is_only_that || declaration.kind == Kind::Abbreviation)?;
    let Target::Symbol(original) = library.target_at(id.module, body.head)? else { return None };
    Some(original)
}

/// A module that is named after its main type, as `Module Ring. Record Ring …`, does not count
/// beside that type.
fn meaning(library: &Library, candidates: impl Iterator<Item = SymbolId>) -> Meaning {
    let (scopes, mut terms): (Vec<_>, Vec<_>) =
        candidates.partition(|&id| library.symbol(id).kind.is_scope());
    // A plugin's several names for one thing leave no doubt.
    let is_synonym = |id: SymbolId| library.symbol(id).provenance == Provenance::Synonym;
    terms.dedup_by(|later, first| {
        is_synonym(*later) && library.maker(*later) == library.maker(*first)
    });
    // Nor does `Notation size := size`, which only brings a name into another module.
    if terms.len() > 1 {
        let all = terms.clone();
        terms.retain(|&id| renamed(library, id).is_none_or(|it| it == id || !all.contains(&it)));
    }
    match (&terms[..], &scopes[..]) {
        ([], []) => Meaning::None,
        (&[only], _) | ([], &[only]) => Meaning::One(only),
        _ => Meaning::Several,
    }
}

impl<'l, 'a> Names<'l, 'a> {
    /// The names that are in sight from a module, or with `None` from the whole site.
    pub fn new(library: &'l Library<'a>, module: Option<ModuleId>) -> Self {
        Self {
            library,
            module,
            reachable: OnceCell::new(),
            bound: OnceCell::new(),
            external: OnceCell::new(),
            notations: OnceCell::new(),
        }
    }

    /// The name as this module defines it; of several, the one that needs no qualifier.
    pub fn defined_here(&self, written: &str) -> Option<Target> {
        match self.own(written) {
            Meaning::One(symbol) => Some(Target::Symbol(symbol)),
            // A structure's `Exports` has the name that is meant for use.
            Meaning::Several if !written.contains('.') => {
                self.defined_here(&qualify("Exports", written))
            }
            Meaning::None | Meaning::Several => None,
        }
    }

    /// The notation of this module that has `word`, and that `phrase` is a use of. Of several, the one
    /// that accounts for most of the phrase.
    pub fn notation_here(&self, word: &str, phrase: &str) -> Option<Target> {
        let is_word =
            |own: &Cow<str>| own == word || (own.ends_with('_') && word.starts_with(&**own));
        best_fit(self.notations().iter().filter(|it| it.words.iter().any(is_word)), phrase)
    }

    /// The notation of this module that has all the symbols of `phrase`: `_ *m _` for `A *m B`.
    pub fn notation_spelt(&self, phrase: &str) -> Option<Target> {
        let signs = Some(String::from_iter(signs_in(phrase))).filter(|it| !it.is_empty())?;
        best_fit(self.notations().iter().filter(|it| it.signs == signs), phrase)
    }

    fn notations(&self) -> &[OwnNotation<'a>] {
        self.notations.get_or_init(|| {
            let symbols =
                self.module.into_iter().flat_map(|module| self.library.symbols_of(module));
            let shown = symbols.filter(|(_, symbol)| {
                symbol.kind == Kind::Notation && is_nameable(symbol) && symbol.until.is_none()
            });
            let parsed = shown.filter_map(|(id, symbol)| {
                Some(OwnNotation::new(id, Notation::parse(symbol.name)?))
            });
            parsed.take(MOST_NAMESAKES).collect()
        })
    }

    /// The name in this module, else in what it imports.
    pub fn find(&self, written: &str) -> Option<Target> {
        if self.bound().contains(written) {
            return None;
        }
        match self.own(written) {
            Meaning::One(symbol) => return Some(Target::Symbol(symbol)),
            Meaning::Several => return None,
            Meaning::None => {}
        }
        // In prose, `f` and `xs` are variables, whatever some import defines.
        if written.chars().count() < 3 && self.module.is_some() {
            return None;
        }
        match (self.imported(written), self.external().get(written)) {
            (Meaning::One(symbol), None) => Some(Target::Symbol(symbol)),
            (Meaning::None, Some(&referent)) => referent.map(Target::External),
            (Meaning::None, None) if written.contains('.') => {
                let page = self.library.finder.named(written).map(Target::Page);
                page.or_else(|| self.lent(written).map(Target::Symbol))
            }
            _ => None,
        }
    }

    /// The only lent name in sight that is written out in full, as `Nat.add_comm` is.
    fn lent(&self, written: &str) -> Option<SymbolId> {
        let library = self.library;
        let is_in_sight = |&id: &ModuleId| {
            self.module.is_none_or(|from| {
                from == id || self.reachable.get_or_init(|| library.reachable(from))[id]
            })
        };
        let lent = library.module_ids().filter_map(|id| library.lending.named(id, written));
        only(lent.filter(|id| is_in_sight(&id.module) && !library.symbol(*id).implied))
    }

    fn own(&self, written: &str) -> Meaning {
        let Some(module) = self.module else { return Meaning::None };
        let table = self.library.table(module);
        let among = |candidates: &[LocalId], with_local: bool| {
            let fits = |&&local: &&LocalId| {
                let symbol = &table.symbols[local];
                is_nameable(symbol)
                    && is_suffix(written, symbol.name)
                    && (with_local || symbol.until.is_none())
            };
            let fitting = candidates.iter().take(MOST_OWN_NAMESAKES).filter(fits);
            meaning(self.library, fitting.map(|&local| SymbolId { module, local }))
        };
        // A section's own `Local Notation size := …` does not make `size` ambiguous, so it comes last.
        let namesakes = table.with_short_name(short_name(written));
        let tries = [(table.named(written), false), (namesakes, false), (namesakes, true)];
        let mut meanings =
            tries.into_iter().map(|(symbols, with_local)| among(symbols, with_local));
        meanings.find(|found| !matches!(found, Meaning::None)).unwrap_or(Meaning::None)
    }

    fn imported(&self, written: &str) -> Meaning {
        let library = self.library;
        let reachable =
            self.module.map(|from| self.reachable.get_or_init(|| library.reachable(from)));
        let is_meant = |&id: &SymbolId| {
            let symbol = library.symbol(id);
            reachable.is_none_or(|reachable| reachable[id.module])
                && is_nameable(symbol)
                && symbol.until.is_none()
                && library.can_be_written(id, written)
        };
        let namesakes = library.with_short_name(short_name(written)).iter().copied();
        meaning(library, namesakes.take(MOST_NAMESAKES).filter(is_meant))
    }

    fn bound(&self) -> &FxHashSet<&'a str> {
        self.bound.get_or_init(|| {
            let symbols = self.module.iter().flat_map(|&id| &self.library.table(id).symbols);
            let bound =
                symbols.filter(|symbol| matches!(symbol.kind, Kind::Binder | Kind::Variable));
            bound.map(|symbol| short_name(symbol.name)).collect()
        })
    }

    fn external(&self) -> &FxHashMap<&'a str, Option<ReferentId>> {
        self.external.get_or_init(|| {
            self.module.map(|from| external_names(self.library, from)).unwrap_or_default()
        })
    }
}

/// The other libraries' names that a module uses; `None` where two share a short name.
pub(super) fn external_names<'a>(
    library: &Library<'a>,
    from: ModuleId,
) -> FxHashMap<&'a str, Option<ReferentId>> {
    let mut names = FxHashMap::default();
    let glob = &library.module(from).glob;
    let is_external: Vec<bool> =
        glob.libraries.iter().map(|name| library.finder.named(name).is_none()).collect();
    for (id, referent) in with_ids(&glob.referents) {
        if referent.sort == Sort::Term && is_external[referent.library] {
            let known = names.entry(short_name(glob.referent_name(referent)));
            known.and_modify(|namesake| *namesake = None).or_insert(Some(id));
        }
    }
    names
}

/// How many bytes of `phrase` the terminals take, if they all stand there in order, with something
/// between them just where the notation has a hole.
fn covered_by(notation: &Notation, phrase: &str) -> Option<usize> {
    let (mut rest, mut covered, mut has_hole) = (phrase, 0, false);
    for part in notation.parts() {
        let Some(terminal) = part else {
            has_hole = true;
            continue;
        };
        rest = rest.trim_start();
        let first = rest.chars().next()?.len_utf8();
        let at = if has_hole { first + rest[first..].find(&*terminal)? } else { 0 };
        rest = rest[at..].strip_prefix(&*terminal)?;
        (covered, has_hole) = (covered + terminal.len(), false);
    }
    Some(covered)
}

impl Library<'_> {
    /// Whether `written` is the symbol's name with some of its qualifiers, its file's included.
    pub(super) fn can_be_written(&self, id: SymbolId, written: &str) -> bool {
        let name = self.symbol(id).name;
        match written.strip_suffix(name).and_then(|start| start.strip_suffix('.')) {
            Some(file) => is_suffix(file, &self.module(id.module).name),
            None => is_suffix(written, name),
        }
    }

    /// The symbols whose full names, with their files', end in `written`.
    pub fn written_as(&self, written: &str) -> impl Iterator<Item = SymbolId> {
        let namesakes = self.with_short_name(short_name(written)).iter().copied();
        namesakes.filter(move |&id| {
            is_suffix(
                written,
                &qualify(self.module(id.module).compiled_name(), self.symbol(id).name),
            )
        })
    }

    /// Every declared name of the site that ends in `short`.
    pub fn with_short_name(&self, short: &str) -> &[SymbolId] {
        self.short_names.get(short)
    }

    /// The module or the declaration that a graph's node stands for.
    pub fn node_target(&self, label: &str) -> Option<Target> {
        let names = Names::new(self, None);
        // `HB.graph` writes `file_Structure` and `GRing_Ring` for `file.Structure` and `GRing.Ring`.
        let with_dot_at = |(at, _)| format!("{}.{}", &label[..at], &label[at + 1..]);
        let with_one_dot = label.match_indices('_').take(8).map(with_dot_at);
        let mut spellings = with_one_dot.chain([label.replace('_', ".")]);
        (self.finder.named(label).map(Target::Page))
            .or_else(|| names.find(label))
            .or_else(|| only(self.finder.ending_in(label)).map(Target::Page))
            .or_else(|| spellings.find_map(|spelling| names.find(&spelling)))
    }
}
