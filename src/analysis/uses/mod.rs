//! Which declarations use which, in their statements and in their proofs.

mod edge;
mod finder;
mod installed;
mod lent;
mod owners;

pub use edge::{Role, Use, User};
pub use finder::UseFinder;

use crate::base::id::{Id, with_ids};
use crate::base::parallel::heaviest_first;
use crate::module::ModuleId;
use crate::xref::{SymbolId, Target};

/// Every use of one declaration by another, to be looked up from either end.
pub struct Uses {
    /// The uses that each module makes, in the order of the users.
    made: Vec<Vec<Use>>,
    /// Where the users of each symbol start among `users`, by module. One more entry ends each
    /// module.
    starts: Vec<Vec<u32>>,
    users: Vec<User>,
}

impl Uses {
    /// Gathers the uses from the links of every module.
    pub fn new(finder: &UseFinder) -> Uses {
        let library = finder.library;
        let sizes = library.module_ids().map(|module| library.links(module).len());
        let made = heaviest_first(sizes, |(), index| finder.once_each(ModuleId::new(index)));

        // A counting sort by target: count the users, sum the counts up, and fill each stretch.
        let room_for = |module| vec![0; library.table(module).symbols.len() + 1];
        let mut starts: Vec<Vec<u32>> = library.module_ids().map(room_for).collect();
        for_each_local_use(&made, |used, _| starts[used.module][used.local] += 1);
        let mut total = 0;
        for count in starts.iter_mut().flatten() {
            total += std::mem::replace(count, total);
        }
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
    pub fn made_by(&self, id: SymbolId) -> &[Use] {
        let uses = &self.made[id.module];
        let from_first = &uses[uses.partition_point(|found| found.user < id.local)..];
        &from_first[..from_first.iter().take_while(|found| found.user == id.local).count()]
    }

    /// The declarations that use a name, in the order of the modules and of the text within each.
    pub fn users(&self, id: SymbolId) -> &[User] {
        let starts = &self.starts[id.module][id.local.index()..];
        &self.users[starts[0] as usize..starts[1] as usize]
    }
}

fn for_each_local_use(made: &[Vec<Use>], mut visit: impl FnMut(SymbolId, User)) {
    for (module, uses) in with_ids(made) {
        for &Use { user, target, role } in uses {
            if let Target::Symbol(used) = target {
                visit(used, User { id: SymbolId { module, local: user }, role });
            }
        }
    }
}
