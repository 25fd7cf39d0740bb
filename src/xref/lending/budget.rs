//! Which commands have their names listed. Each `Include` can double a library's names.

use rustc_hash::FxHashMap;

use super::mentions::Mentions;
use super::outline::Outline;
use crate::xref::paths::Place;

/// Who is lent names, which decides whose budget they count against.
#[derive(Clone, Copy)]
enum Borrower {
    /// A module of which the library uses a lent name.
    Used,
    Unused,
    /// A functor or a module type.
    Abstract,
}

/// How many names each sort of borrower may have in all. `docs/names.md` states these.
const ROOM: [usize; 3] = [200_000, 6_000, 2_000];

/// What becomes of one command's names.
#[derive(Clone, Copy)]
pub enum Allowance {
    /// It has none to show.
    Nothing,
    /// They are listed, and are about so many.
    Listed(usize),
    LeftOut(usize),
}

/// The allowance of each command, by its scope and its place there.
pub struct Budget(FxHashMap<(Place, usize), Allowance>);

impl Budget {
    /// Shares the room out, to the smallest modules first. `places` is in the order of definition.
    pub fn new(outline: &mut Outline, places: &[Place], mentions: &Mentions) -> Budget {
        let mut claims: Vec<_> =
            places.iter().filter_map(|&place| claim_of(outline, place, mentions)).collect();
        claims.sort_by_key(|claim| claim.total);
        let (mut room, mut allowances) = (ROOM, FxHashMap::default());
        for Claim { place, borrower, sizes, total } in claims {
            let left = room[borrower as usize].checked_sub(total);
            room[borrower as usize] = left.unwrap_or(room[borrower as usize]);
            let allowance = if left.is_some() { Allowance::Listed } else { Allowance::LeftOut };
            allowances
                .extend(sizes.into_iter().map(|(index, size)| ((place, index), allowance(size))));
        }
        Budget(allowances)
    }

    /// The allowance of one command.
    pub fn allowance(&self, place: Place, index: usize) -> Allowance {
        self.0.get(&(place, index)).copied().unwrap_or(Allowance::Nothing)
    }
}

/// The room that one scope asks for.
struct Claim {
    place: Place,
    borrower: Borrower,
    /// The size of each command that is shown, by its place in the scope.
    sizes: Vec<(usize, usize)>,
    total: usize,
}

fn claim_of(outline: &mut Outline, place: Place, mentions: &Mentions) -> Option<Claim> {
    let (module, scope) = (outline.library.module(place.module), outline.library.scope(place));
    // Measuring in the order of definition keeps the recursion shallow.
    let is_partly_applied = outline.measure(place).arity > scope.parameters.len();
    let borrower = match module.source.is_abstract(place.scope) {
        true => Borrower::Abstract,
        false if mentions.in_scope(place).is_empty() => Borrower::Unused,
        false => Borrower::Used,
    };
    if is_partly_applied || (module.is_elsewhere() && !matches!(borrower, Borrower::Used)) {
        return None;
    }
    let room = outline.room_in(place);
    let shown = scope
        .inclusions
        .iter()
        .enumerate()
        .filter(|(_, it)| !module.source.is_omitted(it.sentence.start));
    let sizes =
        shown.map(|(index, it)| (index, outline.size_of_inclusion(place.module, it).min(room)));
    let sizes: Vec<_> = sizes.filter(|&(_, size)| size > 0).collect();
    let total = sizes.iter().map(|&(_, size)| size).fold(0, usize::saturating_add);
    Some(Claim { place, borrower, sizes, total })
}
