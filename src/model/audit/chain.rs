//! One chain of uses from a result to an assumption that it rests on.

use rustc_hash::FxHashMap;

use super::Auditor;
use crate::analysis::{Assumed, AssumptionId};
use crate::base::name::qualify;
use crate::module::ModuleId;
use crate::xref::{SymbolId, Target};

/// One link of a chain.
#[derive(Clone, Copy)]
pub enum Step {
    Uses(SymbolId),
    /// What no source of the project names: a hint, an instance, or a proof of another library.
    Unseen,
}

impl Auditor<'_> {
    /// A shortest chain from a result to an assumption, without that. If the sources show none, it
    /// goes as far as they do.
    pub fn chain(&self, result: SymbolId, goal: AssumptionId) -> Vec<Step> {
        let library = self.model.library;
        let what = &self.assumptions.all()[goal].what;
        if *what == Assumed::Symbol(result) {
            return Vec::new();
        }
        let rests_on_it = |id| self.assumptions.ids_beneath(library.whole_of(id)).contains(&goal);
        // The prover cannot be asked about a notation, nor about the text of a functor.
        let is_unasked = |id| !library.symbol(id).kind.is_term() || library.is_in_template(id);
        let mut came_from = FxHashMap::from_iter([(result, result)]);
        let (mut reached, mut next, mut farthest) = (vec![result], 0, result);
        while let Some(&user) = reached.get(next) {
            next += 1;
            farthest = if rests_on_it(user) { user } else { farthest };
            for (module, target) in self.uses_of(user) {
                if self.names(module, target, what) {
                    return way_to(user, &came_from);
                } else if let Target::Symbol(used) = target
                    && !came_from.contains_key(&used)
                    && (rests_on_it(used) || is_unasked(used))
                {
                    came_from.insert(used, user);
                    reached.push(used);
                }
            }
        }
        let mut chain = way_to(farthest, &came_from);
        chain.push(Step::Unseen);
        chain
    }

    /// What a symbol uses, and what the others of its sentence do.
    fn uses_of(&self, id: SymbolId) -> impl Iterator<Item = (ModuleId, Target)> {
        let together = [id].into_iter().chain(self.model.library.declared_with(id));
        let uses = together.flat_map(|user| self.model.analysis.uses.made_by(user));
        uses.map(move |used| (id.module, used.target))
    }

    /// Whether a target in a module is the assumption.
    fn names(&self, from: ModuleId, target: Target, what: &Assumed) -> bool {
        let library = self.model.library;
        match (target, what) {
            (Target::Symbol(id), Assumed::Symbol(goal)) => {
                id == *goal || library.whole_of(id) == *goal
            }
            (Target::Symbol(id), Assumed::Foreign { full: Some(full), .. }) => {
                library.compiled_name(id) == *full
            }
            (Target::External(referent), Assumed::Foreign { full: Some(full), .. }) => {
                let glob = &library.module(from).glob;
                let referent = &glob.referents[referent];
                qualify(glob.referent_module(referent), glob.referent_name(referent)) == *full
            }
            _ => false,
        }
    }
}

fn way_to(last: SymbolId, came_from: &FxHashMap<SymbolId, SymbolId>) -> Vec<Step> {
    let before = |id: &SymbolId| Some(came_from[id]).filter(|before| before != id);
    let mut way: Vec<Step> = std::iter::successors(Some(last), before).map(Step::Uses).collect();
    way.reverse();
    way
}
