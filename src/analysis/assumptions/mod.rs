//! What is assumed without proof, and what rests on it: by the prover's word where that was asked
//! for, and else through recorded references.

mod printed;
mod walk;
mod written;

pub use printed::Printed;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::uses::Uses;
use crate::base::assumption::Nature;
use crate::base::id::{id_type, with_ids};
use crate::base::kind::Kind;
use crate::base::parallel::heaviest_first;
use crate::base::span::Offset;
use crate::module::ModuleId;
use crate::xref::{Library, PerSymbol, SymbolId};
use printed::Exact;
use walk::Walker;

id_type!(AssumptionId);

/// For each symbol that rests on any assumptions, those, with the gravest first.
type Beneath = FxHashMap<SymbolId, SmallVec<[AssumptionId; 4]>>;

/// What is taken without proof.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Assumed {
    Symbol(SymbolId),
    /// An admitted `Goal` at this place.
    Unnamed(Offset),
    /// A name that no module of the site declares, as the prover printed it and with its whole path.
    Foreign {
        printed: String,
        full: Option<String>,
    },
}

/// One assumption, with the results that rest on it.
pub struct Assumption {
    /// The module that declares it, or for a foreign one, the first module that rests on it.
    pub module: ModuleId,
    pub what: Assumed,
    pub nature: Nature,
    /// The results that rest on it, nearest first.
    pub dependents: Vec<SymbolId>,
    /// Whether there are more than `dependents` has room for.
    pub has_more: bool,
}

impl Assumption {
    fn new(module: ModuleId, what: Assumed, nature: Nature) -> Self {
        Assumption { module, what, nature, dependents: Vec::new(), has_more: false }
    }

    /// The declaration that it is, if it is one of the site's.
    pub fn symbol(&self) -> Option<SymbolId> {
        match self.what {
            Assumed::Symbol(id) => Some(id),
            Assumed::Unnamed(_) | Assumed::Foreign { .. } => None,
        }
    }
}

/// How long the lists of dependents may be. Each result can rest on each assumption.
#[derive(Clone, Copy)]
pub enum Lists {
    /// They share a budget that is linear in the library.
    Bounded,
    Whole,
}

impl Lists {
    /// How many of a result's assumptions a bounded list is sure to have.
    pub const NAMED: usize = 8;

    /// How many assumptions are noted for one result. One beyond those named tells that there are more.
    fn per_result(self) -> usize {
        match self {
            Lists::Bounded => Lists::NAMED + 1,
            Lists::Whole => usize::MAX,
        }
    }

    /// How many results each list may hold, if there are so many `assumptions`.
    fn room(self, library: &Library, assumptions: usize) -> usize {
        let listed = || library.symbols().filter(|(_, symbol)| symbol.is_listed()).count();
        match self {
            Lists::Bounded => ((4 * listed()).max(50_000) / assumptions.max(1)).max(5),
            Lists::Whole => usize::MAX,
        }
    }
}

/// All that a library assumes, and which results rest on what.
pub struct Assumptions {
    /// Every assumption, by module and then by nature.
    all: Vec<Assumption>,
    /// For each result that rests on any, the nearest one; or itself, unless it is an axiom.
    nearest: PerSymbol<Option<AssumptionId>>,
    beneath: Beneath,
    /// For each module, whether the prover has answered for it.
    pub is_exact: Vec<bool>,
}

impl Assumptions {
    /// Finds the assumptions, and follows each to its dependents. The prover's word, in `printed`,
    /// wins.
    pub fn new(library: &Library, uses: &Uses, printed: &Printed, lists: Lists) -> Assumptions {
        let mut all = written::assumptions(library);
        let mut walker = None;
        let mut is_used = |root: SymbolId| {
            let walker = walker.get_or_insert_with(|| Walker::new(library, uses));
            let reached =
                walker.reach(roots(library, root, ()), library.table(root.module).symbols.len());
            reached.iter().any(|(id, ())| library.module(id.module).is_own())
        };
        all.retain(|found| {
            library.module(found.module).is_own() || found.symbol().is_some_and(&mut is_used)
        });
        let exact = Exact::new(library, printed, &mut all);
        let room = lists.room(library, all.len());
        let reach = |walker: &mut Option<_>, index: usize| {
            let walker: &mut Walker = walker.get_or_insert_with(|| Walker::new(library, uses));
            let roots = all[index].symbol().map(|root| roots(library, root, ()));
            walker.reach(roots.unwrap_or_default(), room)
        };
        let ((mut nearest, mut beneath), reached) = rayon::join(
            || (nearest_of_each(library, uses, &all), beneath_each(library, uses, &all, lists)),
            || heaviest_first(all.iter().map(|_| 0), reach),
        );
        for (assumption, reached) in all.iter_mut().zip(reached) {
            assumption.has_more = reached.len() > room && !exact.is_whole;
            let beyond_root = reached.into_iter().take(room).skip(1).map(|(id, ())| id);
            assumption.dependents =
                beyond_root.filter(|&id| is_result(library, id) && !exact.knows(id)).collect();
        }
        exact.apply(library, &mut all, &mut nearest, room);
        beneath.extend(exact.lists(&all));
        let is_exact = library.module_ids().map(|id| printed.contains_key(&id)).collect();
        Assumptions { all, nearest, beneath, is_exact }
    }

    /// Every assumption, by module.
    pub fn all(&self) -> &[Assumption] {
        &self.all
    }

    /// The assumptions of one module.
    pub fn of_module(&self, module: ModuleId) -> impl Iterator<Item = &Assumption> {
        let first = self.all.partition_point(|assumption| assumption.module < module);
        self.all[first..].iter().take_while(move |assumption| assumption.module == module)
    }

    /// What a symbol rests on, with the gravest first. An assumption rests on itself.
    pub fn ids_beneath(&self, id: SymbolId) -> &[AssumptionId] {
        self.beneath.get(&id).map_or(&[], SmallVec::as_slice)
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

/// Where the walk from an assumption starts: to use a type's constructor is to use the type.
fn roots<Label: Copy>(library: &Library, id: SymbolId, label: Label) -> Vec<(SymbolId, Label)> {
    let parts = library.declared_with(id).filter(|&other| library.symbol(other).is_part());
    [id].into_iter().chain(parts).map(|root| (root, label)).collect()
}

/// A symbol whose list is full is not entered again: all that use it have full lists too. So the
/// work for bounded lists is linear.
fn beneath_each(library: &Library, uses: &Uses, all: &[Assumption], lists: Lists) -> Beneath {
    let (mut beneath, mut walker) = (Beneath::default(), None);
    let mut gravest_first: Vec<(AssumptionId, &Assumption)> = with_ids(all).collect();
    gravest_first.sort_by_key(|(_, assumption)| assumption.nature);
    for (id, assumption) in gravest_first {
        let Some(root) = assumption.symbol() else { continue };
        let has_room = |user| beneath.get(&user).is_none_or(|it| it.len() < lists.per_result());
        let walker = walker.get_or_insert_with(|| Walker::new(library, uses));
        for (reached, ()) in walker.reach_within(roots(library, root, ()), usize::MAX, has_room) {
            beneath.entry(reached).or_default().push(id);
        }
    }
    beneath
}

fn nearest_of_each(
    library: &Library,
    uses: &Uses,
    all: &[Assumption],
) -> PerSymbol<Option<AssumptionId>> {
    let mut nearest: PerSymbol<Option<AssumptionId>> = PerSymbol::new(library);
    let mut walker = Walker::new(library, uses);
    // The graver go first, so that an axiom does not hide an admitted proof.
    for nature in Nature::ALL {
        let of_this_nature = with_ids(all).filter(|(_, found)| found.nature == nature);
        let starts =
            of_this_nature.filter_map(|(id, found)| Some(roots(library, found.symbol()?, id)));
        let starts: Vec<(SymbolId, AssumptionId)> = starts.flatten().collect();
        for (result, assumption) in walker.reach(starts, usize::MAX) {
            let is_the_axiom = nature == Nature::Axiom && all[assumption].symbol() == Some(result);
            if is_result(library, result) && !is_the_axiom {
                nearest[result].get_or_insert(assumption);
            }
        }
    }
    nearest
}
