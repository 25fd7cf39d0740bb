//! What is assumed without proof, and what rests on it through recorded references.

use rustc_hash::FxHashSet;

use super::uses::Uses;
use crate::base::id::{id_type, with_ids};
use crate::base::kind::Kind;
use crate::base::parallel::heaviest_first;
use crate::base::span::Offset;
use crate::module::ModuleId;
use crate::syntax::Ending;
use crate::xref::{Library, PerSymbol, SymbolId};

id_type!(AssumptionId);

pub struct Assumption {
    pub module: ModuleId,
    /// An admitted `Goal` has no name.
    pub symbol: Option<SymbolId>,
    pub at: Offset,
    /// An admitted proof, as opposed to an axiom.
    pub admitted: bool,
    /// The results that rest on it, nearest first.
    pub dependents: Vec<SymbolId>,
    /// Whether there are more than `dependents` has room for.
    pub has_more: bool,
}

impl Assumption {
    fn new(module: ModuleId, symbol: Option<SymbolId>, at: Offset, admitted: bool) -> Self {
        Assumption { module, symbol, at, admitted, dependents: Vec::new(), has_more: false }
    }
}

pub struct Assumptions {
    /// Module by module: the admitted proofs, then the axioms.
    all: Vec<Assumption>,
    /// For each result that rests on any, the nearest one; or its own admitted proof.
    nearest: PerSymbol<Option<AssumptionId>>,
}

impl Assumptions {
    pub fn new(library: &Library, uses: &Uses) -> Assumptions {
        let mut all = admitted_proofs(library);
        all.extend(axioms(library));
        all.sort_by_key(|assumption| assumption.module);
        let new_walker = || Walker { library, uses, last_walk: PerSymbol::new(library), walks: 0 };
        // Each result can rest on each assumption. The lists share a budget that is linear.
        let listed = library.symbols().filter(|(_, symbol)| symbol.is_listed()).count();
        let room = ((4 * listed).max(50_000) / all.len().max(1)).max(5);
        let reach = |walker: &mut Option<_>, index: usize| {
            let walker: &mut Walker = walker.get_or_insert_with(new_walker);
            walker.reach(Vec::from_iter(all[index].symbol.map(|root| (root, ()))), room)
        };
        let (nearest, reached) = rayon::join(
            || nearest_of_each(&mut new_walker(), &all),
            || heaviest_first(all.iter().map(|_| 0), reach),
        );
        for (assumption, reached) in all.iter_mut().zip(reached) {
            assumption.has_more = reached.len() > room;
            let beyond_root = reached.into_iter().take(room).skip(1).map(|(id, ())| id);
            assumption.dependents = beyond_root.filter(|&id| is_result(library, id)).collect();
        }
        Assumptions { all, nearest }
    }

    pub fn of_module(&self, module: ModuleId) -> impl Iterator<Item = &Assumption> {
        let first = self.all.partition_point(|assumption| assumption.module < module);
        self.all[first..].iter().take_while(move |assumption| assumption.module == module)
    }

    /// The assumption to mark a result with.
    pub fn beneath(&self, id: SymbolId) -> Option<&Assumption> {
        Some(&self.all[self.nearest[id]?])
    }
}

fn is_result(library: &Library, id: SymbolId) -> bool {
    let symbol = library.symbol(id);
    symbol.is_listed()
        && symbol.kind.is_term()
        && !matches!(symbol.kind, Kind::Constructor | Kind::Field)
}

fn admitted_proofs(library: &Library) -> Vec<Assumption> {
    let mut admitted = Vec::new();
    for module in library.module_ids() {
        let proofs = library.module(module).source.proofs.iter();
        for proof in proofs.filter(|proof| proof.ending == Ending::Admitted) {
            let symbol = proof.owner.map(|owner| library.symbol_of(module, owner));
            admitted.push(Assumption::new(module, symbol, proof.span.start, true));
        }
    }
    // One definition can have several admitted obligations.
    let mut seen = FxHashSet::default();
    admitted.retain(|found| found.symbol.is_none_or(|symbol| seen.insert(symbol)));
    admitted
}

fn axioms(library: &Library) -> impl Iterator<Item = Assumption> {
    let axioms =
        library.symbols().filter(|(_, symbol)| symbol.kind == Kind::Axiom && !symbol.implied);
    axioms.map(|(id, symbol)| Assumption::new(id.module, Some(id), symbol.span.start, false))
}

fn nearest_of_each(walker: &mut Walker, all: &[Assumption]) -> PerSymbol<Option<AssumptionId>> {
    let mut nearest: PerSymbol<Option<AssumptionId>> = PerSymbol::new(walker.library);
    // Admitted proofs go first, so that an axiom does not hide one.
    for admitted in [true, false] {
        let of_this_kind = with_ids(all).filter(|(_, found)| found.admitted == admitted);
        let roots: Vec<(SymbolId, AssumptionId)> =
            of_this_kind.filter_map(|(id, found)| Some((found.symbol?, id))).collect();
        for (result, assumption) in walker.reach(roots, usize::MAX) {
            let is_the_axiom = !admitted && all[assumption].symbol == Some(result);
            if is_result(walker.library, result) && !is_the_axiom {
                nearest[result].get_or_insert(assumption);
            }
        }
    }
    nearest
}

/// Follows uses backwards, many times over.
struct Walker<'a> {
    library: &'a Library<'a>,
    uses: &'a Uses,
    /// The number of the last walk that reached each symbol, so that nothing needs clearing.
    last_walk: PerSymbol<u32>,
    walks: u32,
}

impl Walker<'_> {
    /// Gives whether this walk had not reached the symbol yet.
    fn visit(&mut self, id: SymbolId) -> bool {
        std::mem::replace(&mut self.last_walk[id], self.walks) != self.walks
    }

    /// The roots and what uses them, breadth first, each with its root's label. Stops past `most`.
    fn reach<Label: Copy>(
        &mut self,
        roots: Vec<(SymbolId, Label)>,
        most: usize,
    ) -> Vec<(SymbolId, Label)> {
        let Walker { library, uses, .. } = *self;
        self.walks += 1;
        let mut reached = roots;
        reached.retain(|&(root, _)| self.visit(root));
        let mut next = 0;
        while let Some(&(id, label)) = reached.get(next) {
            next += 1;
            for user in uses.users(id) {
                if self.last_walk[user.id] == self.walks {
                    continue;
                }
                // A type, its constructors and its mutual partners stand or fall together.
                for together in [user.id].into_iter().chain(library.declared_with(user.id)) {
                    if self.visit(together) {
                        reached.push((together, label));
                    }
                    if reached.len() > most {
                        return reached;
                    }
                }
            }
        }
        reached
    }
}
