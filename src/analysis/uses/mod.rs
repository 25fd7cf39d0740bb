//! Which declarations use which, in their statements and in their proofs.

mod edge;
mod installed;

pub use edge::{Role, Use, User};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::base::id::{Id, with_ids};
use crate::base::kind::Kind;
use crate::base::span::Span;
use crate::module::ModuleId;
use crate::syntax::{Command, DeclarationId, Source};
use crate::xref::{Library, Link, LocalId, SymbolId, Target};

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
    pub fn new(library: &Library) -> Uses {
        let modules = || (0..library.modules.len()).into_par_iter().map(ModuleId::new);
        let counted: Vec<_> = modules().map(|module| counted_as(library, module)).collect();
        let declarations = |module| &library.module(module).source.declarations;
        let assumes = modules().any(|module| {
            declarations(module).iter().any(|found| found.is_assumed && found.kind == Kind::Module)
        });
        let made: Vec<Vec<Use>> =
            modules().map(|module| uses_in(library, &counted, assumes, module)).collect();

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

/// What a use of each symbol counts as: one of `tree` for `tree_ind`, and none for a binder.
/// Every link asks, and this list fits the processor's cache where the symbols do not.
fn counted_as(library: &Library, module: ModuleId) -> Vec<Option<LocalId>> {
    let symbols = library.symbols_of(module);
    symbols
        .map(|(id, symbol)| (symbol.kind != Kind::Binder).then(|| library.maker(id).local))
        .collect()
}

fn uses_in(
    library: &Library,
    counted: &[Vec<Option<LocalId>>],
    has_assumed_modules: bool,
    module: ModuleId,
) -> Vec<Use> {
    // What else other libraries use is no concern of this site.
    if !library.module(module).is_own() {
        return installed::uses_of_axioms(library, module);
    }
    let mut owners = Owners::new(&library.module(module).source);
    let mut uses: Vec<Use> = Vec::new();
    let mut used_by_current = FxHashSet::default();
    for link in library.links(module) {
        let target = match link.target {
            Target::Page(_) => continue,
            Target::Symbol(id) => match counted[id.module][id.local] {
                Some(local) => Target::Symbol(SymbolId { local, ..id }),
                None => continue,
            },
            external => external,
        };
        let Some((owner, role)) = owners.of(link.span) else { continue };
        let declared = library.symbol_of(module, owner).local;
        let user = SymbolId { module, local: counted[module][declared].unwrap_or(declared) };
        if uses.last().is_some_and(|last| last.user != user.local) {
            // Clearing takes as long as the set is large.
            used_by_current.clear();
            used_by_current.shrink_to(64);
        }
        if target != Target::Symbol(user)
            && (used_by_current.insert(target) || role == Role::Instance)
        {
            uses.push(Use { user: user.local, target, role });
        }
    }
    if has_assumed_modules {
        uses.extend(uses_of_assumed_modules(library, module));
    }
    // Obligations come after other declarations, and a class can be named twice in its instance.
    let has_instances = uses.iter().any(|found| found.role == Role::Instance);
    if has_instances || has_assumed_modules || !uses.is_sorted_by_key(|found| found.user) {
        uses.sort();
        uses.dedup_by_key(|found| (found.user, found.target));
    }
    uses.shrink_to_fit();
    uses
}

/// Every use that a module's declarations make, once for each role that it has, in order.
pub fn uses_in_each_role(library: &Library, module: ModuleId) -> Vec<Use> {
    let mut owners = Owners::new(&library.module(module).source);
    let use_of = |link: &Link| {
        let target = match link.target {
            Target::Page(_) => return None,
            Target::Symbol(id) => Target::Symbol(library.maker(id)),
            external => external,
        };
        let (owner, role) = owners.of(link.span)?;
        let user = library.maker(library.symbol_of(module, owner));
        (target != Target::Symbol(user)).then_some(Use { user: user.local, target, role })
    };
    let mut uses: Vec<Use> = library.links(module).iter().filter_map(use_of).collect();
    uses.sort_unstable();
    uses.dedup();
    uses
}

/// The uses that a module makes of modules that are only declared. `M.x` links to the signature's
/// `x`. After `Declare Module M : T.` it also rests on `M`.
fn uses_of_assumed_modules(library: &Library, module: ModuleId) -> impl Iterator<Item = Use> {
    let mut owners = Owners::new(&library.module(module).source);
    let is_field = |link: &&Link| matches!(link.target, Target::Symbol(id) if library.symbol(id).kind == Kind::Parameter);
    library.links(module).iter().filter(is_field).filter_map(move |link| {
        let target = Target::Symbol(library.assumed_module_at(module, link.span)?);
        let (owner, role) = owners.of(link.span)?;
        Some(Use { user: library.maker(library.symbol_of(module, owner)).local, target, role })
    })
}

/// Tells which declaration each use belongs to. It takes them in the order of the text.
struct Owners<'a> {
    source: &'a Source,
    /// How many of each lie before the last use.
    sentences: usize,
    declarations: usize,
}

impl<'a> Owners<'a> {
    fn new(source: &'a Source) -> Self {
        Owners { source, sentences: 0, declarations: 0 }
    }

    fn of(&mut self, span: Span) -> Option<(DeclarationId, Role)> {
        let Source { sentences, declarations, .. } = self.source;
        while sentences.get(self.sentences)?.span.end <= span.start {
            self.sentences += 1;
        }
        while declarations.get(self.declarations).is_some_and(|next| next.span.start <= span.start)
        {
            self.declarations += 1;
        }
        let sentence = &sentences[self.sentences];
        if sentence.in_proof {
            return Some((sentence.owner?, Role::Proof));
        }
        // In `` Context `{Funext} (A : Type) ``, `A` does not use `Funext`.
        if sentence.command == Command::Context {
            let bindings = &self.source.bindings;
            let binding =
                bindings.get(bindings.partition_point(|binding| binding.span.end <= span.start));
            if binding.is_some_and(|binding| {
                binding.span.contains(span.start) && binding.names.is_empty()
            }) {
                return None;
            }
        }
        // In `Inductive t := A of x | B of y`, `y` is used by `B`: the nearest name before it.
        let nearest = DeclarationId::new(self.declarations.saturating_sub(1));
        let owner = nearest.max(sentence.owner?);
        let names_class = declarations[owner].class == Some(span);
        Some((owner, if names_class { Role::Instance } else { Role::Statement }))
    }
}
