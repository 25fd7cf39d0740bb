//! Finds the uses that a module's declarations make.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::edge::{Role, Use};
use super::installed;
use super::lent::LentUses;
use super::owners::Owners;
use super::seen::SeenUses;
use crate::analysis::aliases::{MOST_MEANINGS, passed_to, with_meanings};
use crate::analysis::{ContextTable, Hierarchy, Line};
use crate::base::id::Id;
use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::xref::{Library, Link, LocalId, SymbolId, Target};

/// What a use of a symbol counts as. Every link asks, and a list of these fits the processor's
/// cache where the symbols do not.
#[derive(Clone, Copy)]
struct Counted {
    /// It is `tree` for `tree_ind`, and none for a binder.
    local: Option<LocalId>,
    /// What it is a use of too.
    passed_to: Option<SymbolId>,
}

/// Finds the uses in any module.
pub struct UseFinder<'l, 'a> {
    pub(super) library: &'l Library<'a>,
    contexts: &'l [ContextTable],
    hierarchy: &'l Hierarchy,
    counted: Vec<Vec<Counted>>,
    lent: LentUses<'l, 'a>,
    has_assumed_modules: bool,
}

impl<'l, 'a> UseFinder<'l, 'a> {
    /// Prepares what the uses of all modules need.
    pub fn new(
        library: &'l Library<'a>,
        contexts: &'l [ContextTable],
        hierarchy: &'l Hierarchy,
    ) -> Self {
        let modules = || (0..library.modules.len()).into_par_iter().map(ModuleId::new);
        let has_assumed_modules = modules().any(|module| {
            let mut declarations = library.module(module).source.declarations.iter();
            declarations.any(|found| found.is_assumed && found.kind == Kind::Module)
        });
        let counted = modules().map(|module| counted_as(library, module)).collect();
        UseFinder {
            library,
            contexts,
            hierarchy,
            counted,
            lent: LentUses::new(library),
            has_assumed_modules,
        }
    }

    /// A module's uses, in the order of the users. Of a use with several roles, the first counts.
    pub(super) fn once_each(&self, module: ModuleId, seen: &mut SeenUses) -> Vec<Use> {
        let mut uses: Vec<Use> = Vec::new();
        if self.library.module(module).is_own() {
            uses.reserve(self.library.links(module).len());
            seen.begin_module(self.library.module(module).glob.referents.len());
            self.visit_written(module, |found| {
                if seen.is_first(found) || found.role == Role::Instance {
                    uses.push(found);
                }
            });
            uses.extend(
                self.has_assumed_modules
                    .then(|| self.of_assumed_modules(module))
                    .into_iter()
                    .flatten(),
            );
        } else {
            // What else other libraries use is no concern of this site.
            uses = installed::uses_of_axioms(self.library, module);
        }
        // Obligations come after other declarations, and a class can be named twice in its instance.
        let has_instances = uses.iter().any(|found| found.role == Role::Instance);
        if has_instances || self.has_assumed_modules || !uses.is_sorted_by_key(|found| found.user) {
            uses.sort();
            uses.dedup_by_key(|found| (found.user, found.target));
        }
        // The lent names come after all that are written.
        self.lent.add(module, &mut uses);
        uses
    }

    /// Every use that a module's declarations make, once for each role that it has, in order.
    pub fn in_each_role(&self, module: ModuleId) -> Vec<Use> {
        let mut uses = Vec::new();
        self.visit_written(module, |found| uses.push(found));
        self.lent.add(module, &mut uses);
        uses.sort_unstable();
        uses.dedup();
        uses
    }

    /// Visits the uses in a module's text, in its order, with repeats.
    fn visit_written(&self, module: ModuleId, mut visit: impl FnMut(Use)) {
        let (library, contexts) = (self.library, &self.contexts[module]);
        let given: Vec<_> =
            contexts.lines.iter().map(|line| self.structures_in(module, line)).collect();
        let mut owners = Owners::new(&library.module(module).source);
        let (mut last_owner, mut user) = (None, LocalId::default());
        for link in library.links(module) {
            let (target, mut passed_to) = match link.target() {
                Target::Page(_) => continue,
                Target::Symbol(id) => match self.counted[id.module][id.local] {
                    Counted { local: Some(local), passed_to } => {
                        (Target::Symbol(SymbolId { local, ..id }), passed_to)
                    }
                    Counted { local: None, .. } => continue,
                },
                external => (external, None),
            };
            let Some((owner, role)) = owners.of(link.span) else { continue };
            let is_new_owner = last_owner.replace(owner) != Some(owner);
            if is_new_owner {
                let declared = library.symbol_of(module, owner).local;
                user = self.counted[module][declared].local.unwrap_or(declared);
            }
            let mut add = |target, role| {
                if target != Target::Symbol(SymbolId { module, local: user }) {
                    visit(Use { user, target, role });
                }
            };
            if is_new_owner {
                let structures =
                    contexts.taken_by(owner).iter().flat_map(|&line| &given[line as usize]);
                structures.for_each(|&structure| add(Target::Symbol(structure), Role::Statement));
            }
            add(target, role);
            for _ in 1..MOST_MEANINGS {
                let Some(meaning) = passed_to else { break };
                add(Target::Symbol(meaning), role);
                passed_to = self.counted[meaning.module][meaning.local].passed_to;
            }
        }
    }

    /// The classes and structures that a line of context gives to the statements that take it.
    fn structures_in(&self, module: ModuleId, line: &Line) -> SmallVec<[SymbolId; 2]> {
        let Line::Bindings { groups, .. } = line else { return SmallVec::new() };
        let links = groups.iter().flatten().flat_map(|&span| self.library.links_in(module, span));
        let structure = |link: &Link| {
            let Target::Symbol(id) = link.target() else { return None };
            with_meanings(self.library, id).find(|&id| self.hierarchy.structure(id).is_some())
        };
        links.filter_map(structure).collect()
    }

    /// The uses that a module makes of modules that are only declared, where their names are not
    /// listed. `M.x` then links to the signature's `x`, and after `Declare Module M : T.` it also
    /// rests on `M`.
    fn of_assumed_modules(&self, module: ModuleId) -> impl Iterator<Item = Use> {
        let library = self.library;
        let mut owners = Owners::new(&library.module(module).source);
        let is_field = move |link: &&Link| matches!(link.target(), Target::Symbol(id) if library.symbol(id).kind == Kind::Parameter);
        library.links(module).iter().filter(is_field).filter_map(move |link| {
            let target = Target::Symbol(library.assumed_module_at(module, link.span)?);
            let (owner, role) = owners.of(link.span)?;
            Some(Use { user: library.maker(library.symbol_of(module, owner)).local, target, role })
        })
    }
}

fn counted_as(library: &Library, module: ModuleId) -> Vec<Counted> {
    let counted = |(id, kind)| match kind {
        Kind::Binder => Counted { local: None, passed_to: None },
        _ => Counted { local: Some(library.maker(id).local), passed_to: passed_to(library, id) },
    };
    library.symbols_of(module).map(|(id, symbol)| counted((id, symbol.kind))).collect()
}
