//! What is assumed without proof, and what rests on it through recorded references.

use super::uses::Uses;
use super::{Library, SymbolId};
use crate::source::{Ending, Kind};

pub struct Assumption {
    pub module: u32,
    /// An admitted `Goal` has no name.
    pub symbol: Option<SymbolId>,
    pub at: u32,
    /// An admitted proof, as opposed to an axiom.
    pub admitted: bool,
    /// The results that rest on it, nearest first.
    pub dependents: Vec<SymbolId>,
    /// Whether there are more than `dependents` has room for.
    pub has_more: bool,
}

pub struct Assumptions {
    /// The admitted proofs, then the axioms.
    pub all: Vec<Assumption>,
    /// By a symbol's number, the nearest assumption that it rests on or is.
    nearest: Vec<Option<u32>>,
}

impl Assumptions {
    pub fn new(library: &Library, uses: &Uses) -> Assumptions {
        let mut all = find(library);
        let mut walk = Walk { library, uses, visits: vec![0; uses.symbol_count()], round: 1 };

        // Admitted proofs go first, so that an axiom does not hide one.
        let mut nearest = vec![None; uses.symbol_count()];
        for admitted in [true, false] {
            let roots =
                all.iter().zip(0..).filter(|(assumption, _)| assumption.admitted == admitted);
            let roots: Vec<_> =
                roots.filter_map(|(assumption, index)| Some((assumption.symbol?, index))).collect();
            for (id, root) in walk.from(&roots, usize::MAX) {
                nearest[uses.number(id)].get_or_insert(root);
            }
            walk.round += 1;
        }

        // Each result can rest on each assumption. The lists share a budget that is linear.
        let listed = library.symbols().filter(|(_, symbol)| symbol.is_listed()).count();
        let room = ((4 * listed).max(50_000) / all.len().max(1)).max(5);
        for assumption in &mut all {
            let Some(symbol) = assumption.symbol else { continue };
            walk.round += 1;
            let reached = walk.from(&[(symbol, 0)], room);
            assumption.has_more = reached.len() > room;
            let reached = reached.into_iter().take(room).skip(1).map(|(id, _)| id);
            assumption.dependents = reached.filter(|&id| is_result(library, id)).collect();
        }
        Assumptions { all, nearest }
    }

    /// An assumption that a result rests on, with its index: its own admitted proof, if it has one.
    pub fn beneath(
        &self,
        library: &Library,
        uses: &Uses,
        id: SymbolId,
    ) -> Option<(usize, &Assumption)> {
        let index = self.nearest[uses.number(id)]? as usize;
        let found = &self.all[index];
        let is_the_axiom = !found.admitted && found.symbol == Some(id);
        (is_result(library, id) && !is_the_axiom).then_some((index, found))
    }
}

fn is_result(library: &Library, id: SymbolId) -> bool {
    let symbol = library.symbol(id);
    symbol.is_listed()
        && symbol.kind.is_term()
        && !matches!(symbol.kind, Kind::Constructor | Kind::Field)
}

fn find(library: &Library) -> Vec<Assumption> {
    let assumption = |module, symbol, at, admitted| Assumption {
        module,
        symbol,
        at,
        admitted,
        dependents: Vec::new(),
        has_more: false,
    };
    let mut all = Vec::new();
    for module in library.files() {
        let proofs = library.module(module).source.proofs.iter();
        for proof in proofs.filter(|proof| proof.ending == Ending::Admitted) {
            let symbol = proof.owner.map(|owner| library.table(module).declared[owner as usize]);
            all.push(assumption(
                module,
                symbol.map(|symbol| SymbolId { module, symbol }),
                proof.span.start,
                true,
            ));
        }
    }
    // Several obligations of one definition.
    all.dedup_by(|a, b| a.symbol.is_some() && a.symbol == b.symbol);
    let axioms =
        library.symbols().filter(|(_, symbol)| symbol.kind == Kind::Axiom && !symbol.implied);
    all.extend(
        axioms.map(|(id, symbol)| assumption(id.module, Some(id), symbol.span.start, false)),
    );
    all
}

struct Walk<'l, 'a> {
    library: &'l Library<'a>,
    uses: &'l Uses,
    /// By a symbol's number, the last round that reached it.
    visits: Vec<u32>,
    round: u32,
}

impl Walk<'_, '_> {
    /// Whether this round had not reached the symbol yet.
    fn visit(&mut self, id: SymbolId) -> bool {
        std::mem::replace(&mut self.visits[self.uses.number(id)], self.round) != self.round
    }

    /// The roots and what uses them, breadth first, each with its root's label. Stops past `most`.
    fn from(&mut self, roots: &[(SymbolId, u32)], most: usize) -> Vec<(SymbolId, u32)> {
        let mut reached: Vec<_> =
            roots.iter().copied().filter(|&(root, _)| self.visit(root)).collect();
        let (library, uses) = (self.library, self.uses);
        let mut next = 0;
        while let Some(&(id, root)) = reached.get(next) {
            next += 1;
            for &(user, _) in uses.users(id) {
                if self.visits[uses.number(user)] == self.round {
                    continue;
                }
                // A type, its constructors and its mutual partners stand or fall together.
                for together in [user].into_iter().chain(library.declared_with(user)) {
                    if self.visit(together) {
                        reached.push((together, root));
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
