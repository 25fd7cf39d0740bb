//! Which declarations use which, in their statements and in their proofs.

mod edge;
mod finder;
mod installed;
mod lent;
mod owners;
mod seen;

pub use edge::{Role, Use, User};
pub use finder::UseFinder;
use seen::SeenUses;

use crate::base::id::{Id, ids, sizes_to_starts, with_ids};
use crate::base::parallel::heaviest_first;
use crate::module::ModuleId;
use crate::xref::{Library, LocalId, SymbolId, TaggedTarget, Target};

/// Every use of one declaration by another, to be looked up from either end.
pub struct Uses {
    made: Vec<Made>,
    /// Where the users of each symbol start among `users`, by module. One more entry ends each
    /// module.
    starts: Vec<Vec<u32>>,
    users: Vec<User>,
}

/// The uses that one module makes.
pub struct Made {
    /// The targets, in the order of their users, each tagged with its role.
    targets: Vec<TaggedTarget>,
    /// Where the targets of each symbol start. One more entry ends the last.
    starts: Vec<u32>,
}

impl Made {
    /// Gathers the uses from the links of every module.
    pub fn by_each_module(finder: &UseFinder) -> Vec<Made> {
        let library = finder.library;
        let sizes = library.module_ids().map(|module| library.links(module).len());
        heaviest_first(sizes, |seen: &mut Option<SeenUses>, index| {
            let (module, seen) =
                (ModuleId::new(index), seen.get_or_insert_with(|| SeenUses::new(library)));
            Made::new(&finder.once_each(module, seen), library.table(module).symbols.len())
        })
    }

    /// Packs the uses of a module with so many symbols. They are in the order of their users.
    fn new(uses: &[Use], symbols: usize) -> Made {
        let mut starts = Vec::with_capacity(symbols + 1);
        for (place, found) in uses.iter().enumerate() {
            starts.resize(found.user.index() + 1, place as u32);
        }
        starts.resize(symbols + 1, uses.len() as u32);
        let targets = uses.iter().map(|it| TaggedTarget::new(it.target, it.role as u8)).collect();
        Made { targets, starts }
    }

    fn by(&self, user: LocalId) -> impl Iterator<Item = Use> + '_ {
        const ROLES: [Role; 4] = [Role::Instance, Role::Statement, Role::Proof, Role::Loan];
        let starts = &self.starts[user.index()..];
        let targets = self.targets[starts[0] as usize..starts[1] as usize].iter();
        targets.map(move |it| Use { user, target: it.target(), role: ROLES[it.tag()] })
    }
}

impl Uses {
    /// Turns what each module uses round, so that each name has its users.
    pub fn new(library: &Library, made: Vec<Made>) -> Uses {
        // A counting sort by target: count the users, sum the counts up, and fill each stretch.
        let room_for = |module| vec![0; library.table(module).symbols.len() + 1];
        let mut starts: Vec<Vec<u32>> = library.module_ids().map(room_for).collect();
        for_each_local_use(&made, |used, _| starts[used.module][used.local] += 1);
        let total = sizes_to_starts(starts.iter_mut().flatten());
        let mut users = vec![User::default(); total as usize];
        let mut free = starts.clone();
        for_each_local_use(&made, |used, user| {
            let place = &mut free[used.module][used.local];
            users[*place as usize] = user;
            *place += 1;
        });
        Uses { made, starts, users }
    }

    /// What a declaration uses.
    pub fn made_by(&self, id: SymbolId) -> impl Iterator<Item = Use> + '_ {
        self.made[id.module].by(id.local)
    }

    /// The declarations that use a name, in the order of the modules and of the text within each.
    pub fn users(&self, id: SymbolId) -> &[User] {
        let starts = &self.starts[id.module][id.local.index()..];
        &self.users[starts[0] as usize..starts[1] as usize]
    }
}

fn for_each_local_use(made: &[Made], mut visit: impl FnMut(SymbolId, User)) {
    for (module, uses) in with_ids(made) {
        let all = ids(uses.starts.len() - 1).flat_map(|user| uses.by(user));
        all.for_each(|Use { user, target, role }| {
            if let Target::Symbol(used) = target {
                visit(used, User { id: SymbolId { module, local: user }, role });
            }
        });
    }
}
