//! Finds a declaration by any end of its full name, as a guide or an option gives it.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::names::renamed;
use super::{Library, Provenance, Symbol, SymbolId};
use crate::base::kind::Kind;
use crate::base::name::{is_suffix, qualify, short_name};
use crate::base::nearest::Nearest;
use crate::module::ModuleId;

/// How many namesakes are looked at.
const MOST_NAMESAKES: usize = 5000;

/// Every name of a library that a page shows, those that are lent too.
pub struct NameIndex<'l, 'a> {
    library: &'l Library<'a>,
    /// Each list is in the order of the ids.
    by_short_name: FxHashMap<&'a str, Vec<SymbolId>>,
    nearest: OnceLock<Nearest<'a, SymbolId>>,
}

impl Library<'_> {
    /// The project's module that a full name of the kernel's lies in, and the name within that.
    pub fn own_module_of<'n>(&self, full: &'n str) -> Option<(ModuleId, &'n str)> {
        full.rmatch_indices('.').find_map(|(dot, _)| {
            let id = self.finder.named(&full[..dot])?;
            let module = self.module(id);
            (module.is_own() && module.compiled_name() == &full[..dot])
                .then(|| (id, &full[dot + 1..]))
        })
    }

    /// The name that the kernel knows a symbol by.
    pub fn compiled_name(&self, id: SymbolId) -> String {
        qualify(self.module(id.module).compiled_name(), self.symbol(id).name)
    }
}

fn is_shown(symbol: &Symbol) -> bool {
    let is_left_out =
        symbol.hidden || symbol.is_variant || symbol.provenance == Provenance::Machinery;
    !is_left_out && symbol.kind != Kind::Binder
}

impl<'l, 'a> NameIndex<'l, 'a> {
    /// Indexes a library.
    pub fn new(library: &'l Library<'a>) -> Self {
        let mut by_short_name: FxHashMap<&str, Vec<SymbolId>> = FxHashMap::default();
        for (id, symbol) in library.symbols().filter(|(_, symbol)| is_shown(symbol)) {
            by_short_name.entry(short_name(symbol.name)).or_default().push(id);
        }
        NameIndex { library, by_short_name, nearest: OnceLock::new() }
    }

    /// The declarations that a name is most likely to mean. There are several if it is in doubt.
    pub fn find(&self, written: &str) -> Vec<SymbolId> {
        let is_global = |id: &&SymbolId| self.library.symbol(**id).kind.is_global();
        self.likeliest(
            written,
            self.namesakes(written).iter().take(MOST_NAMESAKES).filter(is_global),
        )
    }

    /// The same within one module, whose sections and their variables count too.
    pub fn find_in(&self, module: ModuleId, written: &str) -> Vec<SymbolId> {
        let all = self.namesakes(written);
        let from_own = &all[all.partition_point(|id| id.module < module)..];
        let own = from_own.iter().take(MOST_NAMESAKES).take_while(|id| id.module == module);
        self.likeliest(written, own)
    }

    /// The project's declaration whose name is most like this one, if any is near.
    pub fn nearest(&self, written: &str) -> Option<SymbolId> {
        let library = self.library;
        let listed = || {
            let own = library.module_ids().filter(|&id| library.module(id).is_own());
            own.flat_map(|id| self.listed_in(id)).collect()
        };
        self.nearest.get_or_init(listed).to(short_name(written)).copied()
    }

    /// The same within one module.
    pub fn nearest_in(&self, module: ModuleId, written: &str) -> Option<SymbolId> {
        Nearest::from_iter(self.listed_in(module)).to(short_name(written)).copied()
    }

    /// A declaration's name, with its module's before it.
    pub fn full_name(&self, id: SymbolId) -> String {
        qualify(&self.library.module(id.module).name, self.library.symbol(id).name)
    }

    fn listed_in(&self, module: ModuleId) -> impl Iterator<Item = (&'a str, SymbolId)> {
        let listed = self.library.symbols_of(module).filter(|(_, symbol)| symbol.is_listed());
        listed.map(|(id, symbol)| (short_name(symbol.name), id))
    }

    fn namesakes(&self, written: &str) -> &[SymbolId] {
        self.by_short_name.get(short_name(written)).map_or(&[], Vec::as_slice)
    }

    /// The names that a symbol has in full: by its page's name, and by the compiler's.
    fn spellings(&self, id: SymbolId) -> [String; 2] {
        let module = self.library.module(id.module);
        [&module.name, module.compiled_name()].map(|it| qualify(it, self.library.symbol(id).name))
    }

    fn likeliest<'i>(
        &self,
        written: &str,
        namesakes: impl Iterator<Item = &'i SymbolId>,
    ) -> Vec<SymbolId> {
        let library = self.library;
        let is_qualified = written.contains('.');
        let fits = |id: &SymbolId| {
            !is_qualified || self.spellings(*id).iter().any(|full| is_suffix(written, full))
        };
        let fitting: Vec<SymbolId> = namesakes.copied().filter(fits).collect();
        // Each is a reason to prefer another declaration, and the weightiest comes first.
        let doubts = |&id: &SymbolId| {
            let symbol = library.symbol(id);
            let is_second_name =
                |original| original != id && fitting.binary_search(&original).is_ok();
            [
                !(is_qualified && self.spellings(id).iter().any(|full| full == written)),
                !library.module(id.module).is_own(),
                symbol.aborted || symbol.kind == Kind::Variable,
                symbol.until.is_some() || symbol.is_in_builder,
                symbol.kind == Kind::Section,
                symbol.kind.is_scope() || symbol.kind == Kind::Tactic,
                symbol.is_lent() || renamed(library, id).is_some_and(is_second_name),
                symbol.repeat > 0,
            ]
        };
        let least = fitting.iter().map(doubts).min();
        let likeliest = fitting.iter().filter(|id| Some(doubts(id)) == least);
        let mut likeliest: Vec<SymbolId> = likeliest.map(|&id| library.documented_as(id)).collect();
        likeliest.dedup();
        likeliest
    }
}
