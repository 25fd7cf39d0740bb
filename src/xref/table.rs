//! One module's symbols, and the ways to look them up.

use rustc_hash::FxHashMap;

use super::name_index::NameIndex;
use super::placing::{binder_place, declared_symbols};
use super::repair::NewAnchor;
use super::symbol::{LocalId, Provenance, Symbol};
use crate::base::digest_map::DigestMap;
use crate::base::id::{ids, push_with_id, with_ids};
use crate::base::kind::Kind;
use crate::base::name::{short_name, split_name};
use crate::base::span::Offset;
use crate::module::Module;
use crate::syntax::{ScopeId, ScopeKind};

/// The symbols of one module, with indexes by their names.
#[derive(Default)]
pub struct Table<'a> {
    /// The declared names in the order of the text, then the binders, the lent names, and what repairs added.
    pub symbols: Vec<Symbol<'a>>,
    /// The kind of each symbol, once all are added. Every use asks, and these fit the processor's cache.
    pub(super) kinds: Vec<Kind>,
    /// The symbol of each of the source's declarations.
    pub declared: Vec<LocalId>,
    by_name: NameIndex,
    by_short_name: NameIndex,
    /// The binders, by the numbered names that references have: `n:3`. Not each is defined.
    binders: DigestMap<Option<LocalId>>,
    /// The `Module`s of the source, by their paths.
    pub scopes: FxHashMap<&'a str, ScopeId>,
}

impl<'a> Table<'a> {
    /// Makes a symbol for each name that a module's source or its `.glob` has.
    pub fn new(module: &'a Module) -> Self {
        let mut table = Table { symbols: declared_symbols(module), ..Table::default() };
        table.match_declarations(module);
        let scopes = with_ids(&module.source.scopes);
        let modules = scopes.filter(|(_, scope)| scope.kind != ScopeKind::Section);
        table.scopes = modules.map(|(id, scope)| (scope.module_path.as_str(), id)).collect();
        table.index_names();
        table.number_repeats();
        table.add_binders(module);
        table
    }

    /// Gives each declaration its symbol. A declaration's own symbol is the first at its place.
    /// Others are those that it makes.
    fn match_declarations(&mut self, module: &Module) {
        self.declared = vec![LocalId::default(); module.source.declarations.len()];
        for (id, symbol) in with_ids(&self.symbols).rev() {
            let Some(declaration) = symbol.declaration else { continue };
            let written = &module.source.declarations[declaration];
            if written.span == symbol.span && written.implied == symbol.implied {
                self.declared[declaration] = id;
            }
        }
    }

    fn index_names(&mut self) {
        self.by_name.reserve(self.symbols.len());
        self.by_short_name.reserve(self.symbols.len());
        for (id, symbol) in ids(self.symbols.len()).zip(&mut self.symbols) {
            self.by_name.add(symbol.name, id);
            self.by_short_name.add(short_name(symbol.name), id);
            symbol.home = self.scopes.get(split_name(symbol.name).0).copied();
        }
    }

    /// Decides which of the symbols with one name keeps the plain anchor. Other sites link to what
    /// the compiler recorded, so those symbols come first.
    fn number_repeats(&mut self) {
        for namesakes in self.by_name.namesakes() {
            // In `Section Pair. Record pair := Pair {…}.` only the section is recorded. But no
            // other module names a section, so it yields to the constructor.
            let has_unrecorded_constructor = namesakes.iter().any(|&id| {
                !self.symbols[id].recorded && self.symbols[id].kind == Kind::Constructor
            });
            let mut order = namesakes.to_vec();
            order.sort_by_key(|&id| {
                let symbol = &self.symbols[id];
                let yields = symbol.kind == Kind::Section && has_unrecorded_constructor;
                (
                    symbol.hidden,
                    !symbol.kind.is_recorded() && symbol.kind != Kind::Tactic,
                    symbol.is_tactic_notation,
                    yields || !symbol.recorded,
                    yields,
                    symbol.implied,
                )
            });
            let mut has_tactic = false;
            for (id, repeat) in order.into_iter().zip(0..) {
                let symbol = &mut self.symbols[id];
                (symbol.repeat, symbol.is_variant) =
                    (repeat, has_tactic && symbol.is_tactic_notation);
                has_tactic |= symbol.kind == Kind::Tactic;
            }
        }
    }

    /// Adds the binders that are used, since only those need an anchor.
    fn add_binders(&mut self, module: &'a Module) {
        let glob = &module.glob;
        let uses = glob.referents.iter().filter(|referent| referent.sort.is_numbered());
        let count = uses.clone().count();
        self.binders.reserve(count);
        self.symbols.reserve_exact(count);
        for referent in uses {
            self.binders.entry(glob.referent_name(referent)).or_default();
        }
        for binder in glob.definitions.iter().filter(|found| found.kind == Kind::Binder) {
            let name = glob.defined_name(binder);
            if let Some(unplaced @ None) = self.binders.get_mut(name)
                && let Some(span) = binder_place(module, binder.span, name)
                && self.by_name.get(name).is_empty()
            {
                let symbol =
                    Symbol { recorded: true, ..Symbol::new(module, name, Kind::Binder, span) };
                *unplaced = Some(push_with_id(&mut self.symbols, symbol));
            }
        }
    }

    /// Adds the symbols that other modules lend. They are in none of the indexes here, which keep
    /// the order of the text.
    pub(super) fn add_lent(&mut self, lent: Vec<Symbol<'a>>) {
        self.symbols.reserve_exact(lent.len());
        self.symbols.extend(lent);
    }

    /// Adds an anchor that a repair needs. `is_lent` tells whether a lent symbol has its name.
    pub(super) fn add(&mut self, module: &Module, anchor: NewAnchor<'a>, is_lent: bool) -> LocalId {
        let NewAnchor { name, kind, span, declaration, .. } = anchor;
        let repeat = self.named(name).len() as u32
            + u32::from(self.binder(name).is_some())
            + u32::from(is_lent);
        let is_generated =
            declaration.is_some_and(|id| module.source.declarations[id].generator.is_some());
        let provenance = if is_generated { Provenance::Synonym } else { Provenance::Declared };
        let symbol = Symbol {
            repeat,
            declaration,
            home: self.scopes.get(split_name(name).0).copied(),
            implied: true,
            provenance,
            ..Symbol::new(module, name, kind, span)
        };
        // Few are added, and doubling the list would waste much.
        if self.symbols.len() == self.symbols.capacity() {
            self.symbols.reserve_exact(self.symbols.len() / 16 + 1);
        }
        let id = push_with_id(&mut self.symbols, symbol);
        self.by_name.add(name, id);
        id
    }

    /// Ends the adding of symbols, and drops the index of binders. Only references ask for one by its
    /// name, and the index takes much room.
    pub(super) fn finish(&mut self) {
        self.kinds = self.symbols.iter().map(|symbol| symbol.kind).collect();
        self.binders = DigestMap::default();
    }

    /// The symbols with this full name, in the order of the text.
    pub fn named(&self, name: &str) -> &[LocalId] {
        self.by_name.get(name)
    }

    /// The symbols whose names end in this part.
    pub fn with_short_name(&self, short: &str) -> &[LocalId] {
        self.by_short_name.get(short)
    }

    pub(super) fn binder(&self, name: &str) -> Option<LocalId> {
        *self.binders.get(name)?
    }

    /// The last of `candidates` that stands before `at` and is `wanted`.
    pub fn latest(
        &self,
        candidates: &[LocalId],
        at: Offset,
        wanted: impl Fn(&Symbol) -> bool,
    ) -> Option<LocalId> {
        // A bound, so that thousands of namesakes do not make each look-up slow.
        const REACH: usize = 256;
        let before = candidates.partition_point(|&id| self.symbols[id].span.start <= at);
        let mut nearest_first = candidates[..before].iter().rev().take(REACH).copied();
        nearest_first.find(|&id| wanted(&self.symbols[id]))
    }
}
