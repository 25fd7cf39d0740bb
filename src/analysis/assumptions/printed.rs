//! What `Print Assumptions` said, in place of what recorded references suggest.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Assumed, Assumption, AssumptionId, Beneath, is_result};
use crate::base::assumption::{Nature, PrintedAssumption};
use crate::base::id::with_ids;
use crate::base::kind::Kind;
use crate::base::name::split_name;
use crate::module::ModuleId;
use crate::xref::{Library, PerSymbol, SymbolId};

/// For each module that the prover answered for, what it listed for each result.
pub type Printed = FxHashMap<ModuleId, Vec<(SymbolId, Vec<PrintedAssumption>)>>;

/// The assumptions of each result that the prover has answered for.
pub struct Exact {
    beneath: BTreeMap<SymbolId, Vec<AssumptionId>>,
    /// Whether every module was answered for.
    pub is_whole: bool,
}

impl Exact {
    /// Adds to `all` what only the prover names, and takes out what it does not confirm.
    pub fn new(library: &Library, printed: &Printed, all: &mut Vec<Assumption>) -> Exact {
        let mut written: FxHashSet<Assumed> = all.iter().map(|found| found.what.clone()).collect();
        let mut meanings: FxHashMap<&PrintedAssumption, Assumed> = FxHashMap::default();
        let answers: BTreeMap<_, _> =
            printed.values().flatten().map(|(id, listed)| (*id, listed)).collect();
        for (result, listed) in &answers {
            for entry in *listed {
                let what =
                    meanings.entry(entry).or_insert_with(|| meaning(library, entry, &written));
                if written.insert(what.clone()) {
                    all.push(unwritten(library, what, entry, result.module));
                }
            }
        }
        // `Admit Obligations` may have found none left.
        let confirmed: FxHashSet<&Assumed> = meanings.values().collect();
        all.retain(|found| {
            let was_asked = found.symbol().is_some_and(|id| answers.contains_key(&id));
            !was_asked || confirmed.contains(&found.what)
        });
        all.sort_by_key(|found| (found.module, found.nature));
        let ids: FxHashMap<&Assumed, AssumptionId> =
            with_ids(all).map(|(id, found)| (&found.what, id)).collect();
        let ids_of = |listed: &[PrintedAssumption]| {
            let mut found: Vec<_> =
                listed.iter().filter_map(|entry| ids.get(&meanings[entry]).copied()).collect();
            found.sort_unstable();
            found.dedup();
            found
        };
        Exact {
            beneath: answers.iter().map(|(id, names)| (*id, ids_of(names))).collect(),
            is_whole: printed.len()
                == library.modules.iter().filter(|module| module.is_own()).count(),
        }
    }

    /// Whether the prover has answered for a result.
    pub fn knows(&self, result: SymbolId) -> bool {
        self.beneath.contains_key(&result)
    }

    /// The assumptions of each result, with the gravest first.
    pub fn lists(&self, all: &[Assumption]) -> Beneath {
        let gravest_first = |(&result, beneath): (&SymbolId, &Vec<AssumptionId>)| {
            let mut list = SmallVec::<[AssumptionId; 4]>::from_slice(beneath);
            list.sort_by_key(|&id| all[id].nature);
            (result, list)
        };
        self.beneath.iter().map(gravest_first).collect()
    }

    /// Puts the prover's answers in place of the estimates. Each list of dependents has `room` for
    /// so many.
    pub fn apply(
        &self,
        library: &Library,
        all: &mut [Assumption],
        nearest: &mut PerSymbol<Option<AssumptionId>>,
        room: usize,
    ) {
        for (&result, beneath) in self.beneath.iter().filter(|(id, _)| is_result(library, **id)) {
            let is_own = |id: AssumptionId| all[id].symbol() == Some(result);
            let is_shown = |&id: &AssumptionId| all[id].nature != Nature::Axiom || !is_own(id);
            let shown = beneath.iter().copied().filter(is_shown);
            nearest[result] = shown.min_by_key(|&id| (!is_own(id), all[id].nature));
            for &id in beneath {
                let assumption = &mut all[id];
                if assumption.symbol() != Some(result) {
                    assumption.has_more |= assumption.dependents.len() >= room;
                    assumption
                        .dependents
                        .extend((assumption.dependents.len() < room).then_some(result));
                }
            }
        }
    }
}

/// An assumption that only the prover names. `user` is the first module that rests on it.
fn unwritten(
    library: &Library,
    what: &Assumed,
    entry: &PrintedAssumption,
    user: ModuleId,
) -> Assumption {
    let symbol = if let Assumed::Symbol(id) = *what { Some(id) } else { None };
    let nature = match symbol.map(|id| library.symbol(id).kind) {
        _ if entry.is_unchecked => Nature::Unchecked,
        Some(Kind::Lemma) => Nature::Admitted,
        _ => Nature::Axiom,
    };
    Assumption::new(symbol.map_or(user, |id| id.module), what.clone(), nature)
}

/// The declaration that an entry is about. An obligation stands for its owner, and a field of
/// `Declare Module M` for `M`.
fn meaning(library: &Library, entry: &PrintedAssumption, written: &FxHashSet<Assumed>) -> Assumed {
    let name = entry.full_name.as_deref().unwrap_or(&entry.name);
    let owner = name.rsplit_once("_obligation").map(|(owner, _)| owner);
    let is_written = |id: &SymbolId| written.contains(&Assumed::Symbol(*id));
    let mut spellings = [Some(name), owner, Some(split_name(name).0)].into_iter().flatten();
    let known = spellings.find_map(|spelling| library.written_as(spelling).find(is_written));
    let is_term = |id: &SymbolId| library.symbol(*id).kind.is_term();
    let any = || {
        let mut spellings = [Some(name), owner].into_iter().flatten();
        spellings.find_map(|spelling| library.written_as(spelling).find(is_term))
    };
    match known.or_else(any) {
        Some(id) if entry.is_unchecked => Assumed::Symbol(library.whole_of(id)),
        Some(id) => Assumed::Symbol(id),
        None => Assumed::Foreign { printed: entry.name.clone(), full: entry.full_name.clone() },
    }
}
