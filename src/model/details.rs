//! What takes work to find out about a declaration: its context, its meaning and what it uses.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{ContextLine, DeclarationEntry, Model};
use crate::analysis::{Assumption, Contexts, LineKey, User, meaning_of};
use crate::base::kind::Kind;
use crate::module::{Module, ModuleId};
use crate::xref::{SymbolId, Target};

/// Some lines of context, each by its place among those of the module.
type Lines = SmallVec<[u32; 4]>;

/// All that is known of a module's declarations.
pub struct ModuleDetails<'a> {
    pub declarations: Vec<Details<'a>>,
    /// The lines of their contexts. Hundreds of statements can share one.
    pub context_lines: Vec<ContextLine<'a>>,
}

/// A declaration's entry, with the rest of what is known of it.
pub struct Details<'a> {
    pub entry: DeclarationEntry<'a>,
    /// The sentences that it takes from its sections.
    pub context: Lines,
    /// The other hypotheses on its variables, which its proof's automation may have used unseen.
    pub doubtful: Lines,
    /// Its type, as the prover prints it.
    pub inferred_type: Option<&'a str>,
    /// What it stands for, if it is an alias or a notation.
    pub meaning: Option<SymbolId>,
    /// The results and definitions that it uses, in order.
    pub results_used: Vec<User>,
    /// The gravest and nearest assumption that it rests on.
    pub assumption: Option<&'a Assumption>,
}

/// Gives each distinct line of context a place.
struct LineTable<'a> {
    module: &'a Module,
    contexts: Contexts<'a, 'a>,
    places: FxHashMap<LineKey, u32>,
    lines: Vec<ContextLine<'a>>,
}

impl<'a> Model<'a> {
    /// The details of each name that a module's page shows.
    pub fn details(self, id: ModuleId) -> ModuleDetails<'a> {
        let mut table = LineTable {
            module: self.library.module(id),
            contexts: Contexts::new(self.library, id),
            places: FxHashMap::default(),
            lines: Vec::new(),
        };
        let symbols = self.library.table(id).symbols.iter();
        let mut declarations =
            Vec::with_capacity(symbols.filter(|it| it.kind != Kind::Binder).count());
        declarations
            .extend(self.declarations(id).map(|entry| self.with_details(entry, &mut table)));
        ModuleDetails { declarations, context_lines: table.lines }
    }

    fn with_details(self, entry: DeclarationEntry<'a>, table: &mut LineTable) -> Details<'a> {
        let (Model { library, analysis, answers }, id) = (self, entry.id);
        let written = library.symbol(id).declaration;
        let context = written.map(|written| table.contexts.of(written)).unwrap_or_default();
        Details {
            entry,
            context: table.places_of(context.lines),
            doubtful: table.places_of(context.doubtful),
            inferred_type: answers.types.get(&id).map(String::as_str),
            meaning: meaning_of(library, id).filter(|found| analysis.is_in_site[found.module]),
            results_used: self.results_used_by(id),
            assumption: analysis.assumptions.beneath(id),
        }
    }

    /// Notations, constructors and the like are not what a theorem rests on, and are left out.
    fn results_used_by(self, id: SymbolId) -> Vec<User> {
        use Kind::*;
        let results = self.analysis.uses.made_by(id).iter().filter_map(|used| {
            let Target::Symbol(id) = used.target else { return None };
            let kind = self.library.symbol(id).kind;
            let is_result =
                !matches!(kind, Constructor | Notation | Abbreviation | Module | ModuleType);
            (is_result && kind.is_recorded()).then_some(User { id, role: used.role })
        });
        let mut results: Vec<User> = results.collect();
        results.sort_unstable_by_key(|used| used.id);
        results
    }
}

impl LineTable<'_> {
    fn places_of(&mut self, keys: Vec<LineKey>) -> Lines {
        let place = |key| {
            *self.places.entry(key).or_insert_with_key(|key| {
                self.lines.push(ContextLine::new(self.module, self.contexts.line(key)));
                self.lines.len() as u32 - 1
            })
        };
        keys.into_iter().map(place).collect()
    }
}
