//! Which declarations use which, in their statements and in their proofs.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Library, SymbolId, Target};
use crate::source::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The user is an instance of this class.
    Instance,
    Statement,
    Proof,
}

/// One use by a symbol of some module. Where it has several roles, the first counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub user: u32,
    pub target: Target,
    pub role: Role,
}

pub struct Uses {
    /// By module, in the order of the users.
    pub made_by: Vec<Vec<Use>>,
    /// The first number of each module's symbols, when all are numbered in a row.
    first_number: Vec<usize>,
    /// By that number, where a symbol's users start among `users`.
    starts: Vec<u32>,
    users: Vec<(SymbolId, Role)>,
}

impl Uses {
    pub fn new(library: &Library) -> Uses {
        let made_by: Vec<_> =
            library.files().into_par_iter().map(|file| made_by(library, file)).collect();
        let mut first_number = vec![0];
        for file in library.files() {
            first_number.push(first_number[file as usize] + library.table(file).symbols.len());
        }
        let number = |id: SymbolId| first_number[id.module as usize] + id.symbol as usize;
        let edges = || {
            let all = made_by
                .iter()
                .zip(0..)
                .flat_map(|(uses, module)| uses.iter().map(move |u| (module, u)));
            all.filter_map(|(module, found)| match found.target {
                Target::Symbol(target) => {
                    Some((number(target), SymbolId { module, symbol: found.user }, found.role))
                }
                _ => None,
            })
        };
        // A counting sort by target.
        let mut starts = vec![0_u32; first_number[made_by.len()] + 1];
        edges().for_each(|(target, ..)| starts[target + 1] += 1);
        for number in 1..starts.len() {
            starts[number] += starts[number - 1];
        }
        let mut users = vec![(SymbolId::default(), Role::Proof); starts[starts.len() - 1] as usize];
        let mut free = starts.clone();
        edges().for_each(|(target, user, role)| {
            users[free[target] as usize] = (user, role);
            free[target] += 1;
        });
        Uses { made_by, first_number, starts, users }
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.first_number[self.made_by.len()]
    }

    pub(super) fn number(&self, id: SymbolId) -> usize {
        self.first_number[id.module as usize] + id.symbol as usize
    }

    /// In the order of the modules, and of the text within each.
    pub fn users(&self, id: SymbolId) -> &[(SymbolId, Role)] {
        let number = self.number(id);
        &self.users[self.starts[number] as usize..self.starts[number + 1] as usize]
    }
}

fn made_by(library: &Library, file: u32) -> Vec<Use> {
    let (source, table) = (&library.module(file).source, library.table(file));
    let mut uses: Vec<Use> = Vec::new();
    // What the current user has used.
    let mut seen = FxHashSet::default();
    let (mut sentence, mut declared) = (0, 0);
    for link in library.links(file) {
        let at = link.span.start;
        let target = match link.target {
            Target::Page(_) => continue,
            Target::Symbol(id) if library.symbol(id).kind == Kind::Binder => continue,
            Target::Symbol(id) => Target::Symbol(library.maker(id)),
            external => external,
        };
        while source.sentences.get(sentence).is_some_and(|sentence| sentence.span.end <= at) {
            sentence += 1;
        }
        while source
            .declarations
            .get(declared)
            .is_some_and(|declaration| declaration.span.start <= at)
        {
            declared += 1;
        }
        let Some(sentence) = source.sentences.get(sentence) else { break };
        let Some(owner) = sentence.owner else { continue };
        // Within a statement, the nearest name before the use: a constructor, a field.
        let owner =
            if sentence.in_proof { owner } else { owner.max((declared as u32).saturating_sub(1)) };
        let user = library.maker(SymbolId { module: file, symbol: table.declared[owner as usize] });
        let role = match source.declarations[owner as usize].class {
            Some(class) if class == link.span => Role::Instance,
            _ if sentence.in_proof => Role::Proof,
            _ => Role::Statement,
        };
        if uses.last().is_some_and(|last| last.user != user.symbol) {
            // Clearing takes as long as the set is large.
            seen.clear();
            seen.shrink_to(64);
        }
        if target != Target::Symbol(user) && (seen.insert(target) || role == Role::Instance) {
            uses.push(Use { user: user.symbol, target, role });
        }
    }
    // Obligations come after other declarations, and a class can be named twice in its instance.
    if !uses.is_sorted_by_key(|found| found.user)
        || uses.iter().any(|found| found.role == Role::Instance)
    {
        uses.sort();
        uses.dedup_by_key(|found| (found.user, found.target));
    }
    uses.shrink_to_fit();
    uses
}
