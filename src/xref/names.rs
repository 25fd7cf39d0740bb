//! Finds what a name in prose means, where that is beyond doubt.

use std::cell::OnceCell;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::symbols::Symbol;
use super::{Library, SymbolId, Target};
use crate::glob::Sort;
use crate::name::{is_suffix, short_name};
use crate::source::Kind;

/// A name with more namesakes than this is ambiguous without a look.
const MOST_NAMESAKES: usize = 200;

/// The names that the comments of one module can mean.
pub struct Names<'l, 'a> {
    library: &'l Library<'a>,
    /// `None` on the front page, which sees every module alike.
    file: Option<u32>,
    reachable: OnceCell<Vec<bool>>,
    /// What the module's code uses as a variable.
    bound: OnceCell<FxHashSet<&'a str>>,
    /// The other libraries' names that its code uses; `None` where two share a short name.
    external: OnceCell<FxHashMap<&'a str, Option<u32>>>,
}

fn is_nameable(symbol: &Symbol) -> bool {
    symbol.kind.is_global() && !symbol.hidden
}

/// The only candidate. A module that is named after its main type does not count beside it.
fn only(
    library: &Library,
    candidates: impl Iterator<Item = SymbolId>,
) -> Result<Option<SymbolId>, Ambiguous> {
    let (modules, terms): (Vec<_>, Vec<_>) =
        candidates.partition(|&id| library.symbol(id).kind.is_scope());
    match (&terms[..], &modules[..]) {
        ([], []) => Ok(None),
        (&[only], _) | ([], &[only]) => Ok(Some(only)),
        _ => Err(Ambiguous),
    }
}

struct Ambiguous;

impl<'l, 'a> Names<'l, 'a> {
    pub fn new(library: &'l Library<'a>, file: Option<u32>) -> Self {
        Self {
            library,
            file,
            reachable: OnceCell::new(),
            bound: OnceCell::new(),
            external: OnceCell::new(),
        }
    }

    /// The name as this module defines it; of several, the one that needs no qualifier.
    pub fn defined_here(&self, written: &str) -> Option<Target> {
        self.own(written).ok().flatten().map(Target::Symbol)
    }

    fn own(&self, written: &str) -> Result<Option<SymbolId>, Ambiguous> {
        let Some(module) = self.file else { return Ok(None) };
        let table = self.library.table(module);
        let among = |symbols: &[u32]| {
            let ids =
                symbols.iter().take(MOST_NAMESAKES).map(|&symbol| SymbolId { module, symbol });
            only(
                self.library,
                ids.filter(|&id| {
                    let symbol = self.library.symbol(id);
                    is_nameable(symbol) && is_suffix(written, symbol.name)
                }),
            )
        };
        // A section's own abbreviation for a name does not make that name ambiguous.
        let lasting = |symbols: &[u32]| -> Vec<u32> {
            let all = symbols.iter().take(MOST_NAMESAKES).copied();
            all.filter(|&symbol| table.symbols[symbol as usize].until.is_none()).collect()
        };
        let (exact, namesakes) = (table.named(written), table.with_short_name(short_name(written)));
        for candidates in [&lasting(exact), &lasting(namesakes), namesakes] {
            if let Some(found) = among(candidates)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub fn find(&self, written: &str) -> Option<Target> {
        if self.bound().contains(written) {
            return None;
        }
        if let Some(own) = self.own(written).ok()? {
            return Some(Target::Symbol(own));
        }
        // In prose, `f` and `xs` are variables, whatever some import defines.
        if written.chars().count() < 3 && self.file.is_some() {
            return None;
        }
        let page = self.library.module_named(written).filter(|_| written.contains('.'));
        match (self.imported(written).ok()?, self.external().get(written)) {
            (Some(imported), None) => Some(Target::Symbol(imported)),
            (None, Some(&referent)) => referent.map(Target::External),
            (None, None) => page.map(Target::Page),
            (Some(_), Some(_)) => None,
        }
    }

    fn imported(&self, written: &str) -> Result<Option<SymbolId>, Ambiguous> {
        let library = self.library;
        let reachable =
            self.file.map(|file| self.reachable.get_or_init(|| library.reachable(file)));
        let namesakes = library.with_short_name(short_name(written));
        let visible = namesakes.iter().take(MOST_NAMESAKES * 10).copied().filter(|&id| {
            let symbol = library.symbol(id);
            reachable.is_none_or(|reachable| reachable[id.module as usize])
                && symbol.until.is_none()
                && (is_suffix(written, symbol.name)
                    || is_suffix(
                        written,
                        &format!("{}.{}", library.module(id.module).name, symbol.name),
                    ))
        });
        only(library, visible)
    }

    fn bound(&self) -> &FxHashSet<&'a str> {
        self.bound.get_or_init(|| {
            let symbols = self.file.iter().flat_map(|&file| &self.library.table(file).symbols);
            let bound =
                symbols.filter(|symbol| matches!(symbol.kind, Kind::Binder | Kind::Variable));
            bound.map(|symbol| short_name(symbol.name)).collect()
        })
    }

    fn external(&self) -> &FxHashMap<&'a str, Option<u32>> {
        self.external.get_or_init(|| {
            let mut names = FxHashMap::default();
            let Some(glob) = self.file.map(|file| &self.library.module(file).glob) else {
                return names;
            };
            let is_external: Vec<_> = glob
                .libraries
                .iter()
                .map(|name| self.library.module_named(name).is_none())
                .collect();
            for (referent, index) in
                glob.referents.iter().zip(0..).filter(|(r, _)| r.sort == Sort::Term)
            {
                if is_external[referent.library as usize] {
                    let name = glob.referent_name(referent).1;
                    names
                        .entry(short_name(name))
                        .and_modify(|known| *known = None)
                        .or_insert(Some(index));
                }
            }
            names
        })
    }
}

impl<'a> Library<'a> {
    /// Every name of the site that may end in `short`. The table is built at the first call.
    fn with_short_name(&self, short: &str) -> &[SymbolId] {
        let all = self.by_short_name.get_or_init(|| {
            let mut all: FxHashMap<u64, Vec<SymbolId>> = FxHashMap::default();
            for (id, symbol) in self.symbols().filter(|(_, symbol)| is_nameable(symbol)) {
                all.entry(FxBuildHasher.hash_one(short_name(symbol.name))).or_default().push(id);
            }
            all
        });
        all.get(&FxBuildHasher.hash_one(short)).map_or(&[], Vec::as_slice)
    }

    /// The module or the declaration that a graph's node stands for.
    pub fn node_target(&self, label: &str) -> Option<Target> {
        let module = || {
            let namesakes = self.by_last_name.get(short_name(label))?.iter().copied();
            let mut fitting = namesakes.filter(|&file| is_suffix(label, &self.module(file).name));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        let names = Names::new(self, None);
        // `HB.graph` writes `file_Structure` and `GRing_Ring` for `file.Structure` and `GRing.Ring`.
        let dotted = label
            .match_indices('_')
            .take(8)
            .map(|(at, _)| format!("{}.{}", &label[..at], &label[at + 1..]));
        let mut spellings =
            [label.to_owned()].into_iter().chain(dotted).chain([label.replace('_', ".")]);
        (self.module_named(label).map(Target::Page))
            .or_else(|| names.find(label))
            .or_else(|| module().map(Target::Page))
            .or_else(|| spellings.find_map(|spelling| names.find(&spelling)))
    }

    /// The module that a file's path names: `theories/sub/list.v`, `sub/list`.
    pub fn module_at_path(&self, path: &str) -> Option<u32> {
        let stem =
            [".vo", ".v"].iter().find_map(|ending| path.strip_suffix(ending)).unwrap_or(path);
        let written = stem.trim_start_matches("./").replace(['/', '\\'], ".");
        let namesakes = self.by_last_name.get(short_name(&written))?;
        let by_path = |&&file: &&u32| {
            let own = self.module(file).project_path.trim_end_matches(".v").replace('/', ".");
            is_suffix(&written, &own)
                || is_suffix(&own, &written)
                || is_suffix(&written, &self.module(file).name)
        };
        let mut fitting = namesakes.iter().filter(by_path);
        fitting.next().filter(|_| fitting.next().is_none()).copied()
    }
}
