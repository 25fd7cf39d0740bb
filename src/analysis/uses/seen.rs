//! Tells a declaration's first use of a name from its repeats, with no hashing.

use super::edge::Use;
use crate::xref::{Library, LocalId, PerSymbol, Target};

/// What the declaration at hand has used. One serves a thread for all its modules.
pub struct SeenUses {
    user: Option<LocalId>,
    /// A number for each run of uses by one declaration, and the last run that has used each target.
    run: u32,
    symbols: PerSymbol<u32>,
    referents: Vec<u32>,
}

impl SeenUses {
    /// Has seen nothing.
    pub fn new(library: &Library) -> Self {
        SeenUses { user: None, run: 0, symbols: PerSymbol::new(library), referents: Vec::new() }
    }

    /// Goes on to a module whose `.glob` has so many referents.
    pub fn begin_module(&mut self, referents: usize) {
        self.user = None;
        self.referents.resize(referents, 0);
    }

    /// Notes a use, and gives whether it is its user's first of that target.
    #[inline]
    pub fn is_first(&mut self, Use { user, target, .. }: Use) -> bool {
        self.run += u32::from(self.user.replace(user) != Some(user));
        let last_run = match target {
            Target::Symbol(id) => &mut self.symbols[id],
            Target::External(referent) => &mut self.referents[referent],
            Target::Page(_) => return true,
        };
        std::mem::replace(last_run, self.run) != self.run
    }
}
