//! What `Print Assumptions` said, in place of what recorded references suggest.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Assumed, Assumption, AssumptionId, is_result};
use crate::base::id::with_ids;
use crate::base::kind::Kind;
use crate::base::name::split_name;
use crate::module::ModuleId;
use crate::xref::{Library, PerSymbol, SymbolId};

/// For each module that the prover answered for, the names that it gave for each result.
pub type Printed = FxHashMap<ModuleId, Vec<(SymbolId, Vec<String>)>>;

pub struct Exact {
    beneath: BTreeMap<SymbolId, Vec<AssumptionId>>,
    /// Whether every module was answered for.
    pub is_whole: bool,
}

impl Exact {
    /// Adds to `all` what only the prover names, and takes out what it does not confirm.
    pub fn new(library: &Library, printed: &Printed, all: &mut Vec<Assumption>) -> Exact {
        let mut written: FxHashSet<Assumed> = all.iter().map(|found| found.what.clone()).collect();
        let mut meanings: FxHashMap<&str, Assumed> = FxHashMap::default();
        let answers: BTreeMap<_, _> =
            printed.values().flatten().map(|(id, names)| (*id, names)).collect();
        for (result, name) in
            answers.iter().flat_map(|(id, names)| names.iter().map(move |name| (id, name)))
        {
            let what = meanings.entry(name).or_insert_with(|| meaning(library, name, &written));
            if written.insert(what.clone()) {
                all.push(match *what {
                    Assumed::Symbol(id) => Assumption::new(
                        id.module,
                        what.clone(),
                        library.symbol(id).kind == Kind::Lemma,
                    ),
                    _ => Assumption::new(result.module, what.clone(), false),
                });
            }
        }
        // `Admit Obligations` may have found none left.
        all.retain(|found| {
            let own = found.symbol().and_then(|id| answers.get(&id));
            own.is_none_or(|names| names.iter().any(|name| meanings[name.as_str()] == found.what))
        });
        all.sort_by_key(|found| (found.module, !found.admitted));
        let ids: FxHashMap<&Assumed, AssumptionId> =
            with_ids(all).map(|(id, found)| (&found.what, id)).collect();
        let ids_of = |names: &[String]| {
            let mut found: Vec<_> = names
                .iter()
                .filter_map(|name| ids.get(&meanings[name.as_str()]).copied())
                .collect();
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

    pub fn knows(&self, result: SymbolId) -> bool {
        self.beneath.contains_key(&result)
    }

    /// Each list of dependents has `room` for so many.
    pub fn apply(
        &self,
        library: &Library,
        all: &mut [Assumption],
        nearest: &mut PerSymbol<Option<AssumptionId>>,
        room: usize,
    ) {
        for (&result, beneath) in self.beneath.iter().filter(|(id, _)| is_result(library, **id)) {
            let is_own = |id: AssumptionId| all[id].symbol() == Some(result);
            let shown = beneath.iter().copied().filter(|&id| all[id].admitted || !is_own(id));
            nearest[result] = shown.min_by_key(|&id| (!is_own(id), !all[id].admitted));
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

/// The prover leaves out as much of a name's path as it can. An obligation stands for its owner,
/// and a field of `Declare Module M` for `M`.
fn meaning(library: &Library, name: &str, written: &FxHashSet<Assumed>) -> Assumed {
    let owner = name.rsplit_once("_obligation").map(|(owner, _)| owner);
    let is_written = |id: &SymbolId| written.contains(&Assumed::Symbol(*id));
    let mut spellings = [Some(name), owner, Some(split_name(name).0)].into_iter().flatten();
    let known = spellings.find_map(|spelling| library.written_as(spelling).find(is_written));
    let is_term = |id: &SymbolId| library.symbol(*id).kind.is_term();
    let any = || {
        [Some(name), owner]
            .into_iter()
            .flatten()
            .find_map(|spelling| library.written_as(spelling).find(is_term))
    };
    known.or_else(any).map_or_else(|| Assumed::Foreign(name.to_owned()), Assumed::Symbol)
}
