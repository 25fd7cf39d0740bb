//! All that each declaration uses and rests on, by full names and with nothing cut short.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{FullNames, Model};
use crate::analysis::{Assumed, Assumptions, Lists, Role, Use, UseFinder};
use crate::base::kind::Kind;
use crate::base::name::qualify;
use crate::glob::Sort;
use crate::module::{GlobState, ModuleId};
use crate::syntax::Ending;
use crate::xref::{LocalId, SymbolId, Target};

/// The relations between the declarations of a library.
pub struct Relations<'a> {
    model: Model<'a>,
    names: &'a FullNames<'a>,
    finder: UseFinder<'a, 'a>,
    /// The name of each assumption that has one.
    assumptions: Vec<String>,
    /// For each result, the places among those of the assumptions that it rests on.
    beneath: FxHashMap<SymbolId, Vec<u32>>,
}

/// The names that one declaration is related to, in order.
#[derive(Default)]
pub struct Related {
    /// What its statement uses. A definition's body and a type's constructors are part of that.
    pub statement: BTreeSet<String>,
    pub proof: BTreeSet<String>,
}

impl<'a> Relations<'a> {
    /// Follows every assumption to all that rests on it.
    pub fn new(model: Model<'a>, names: &'a FullNames<'a>) -> Self {
        let Model { library, analysis, answers } = model;
        let whole = Assumptions::new(library, &analysis.uses, &answers.assumptions, Lists::Whole);
        let finder = UseFinder::new(library, &analysis.contexts, &analysis.hierarchy);
        let mut relations = Relations {
            model,
            names,
            finder,
            assumptions: Vec::new(),
            beneath: FxHashMap::default(),
        };
        for assumption in whole.all() {
            let place = relations.assumptions.len() as u32;
            relations.assumptions.push(match &assumption.what {
                Assumed::Symbol(id) => names.of(*id),
                Assumed::Foreign { printed, full } => full.as_ref().unwrap_or(printed).clone(),
                Assumed::Unnamed(_) => continue,
            });
            for &result in assumption.dependents.iter().chain(&assumption.symbol()) {
                relations.beneath.entry(result).or_default().push(place);
            }
        }
        relations
    }

    /// The assumptions that a declaration rests on. An assumption rests on itself.
    pub fn assumptions_of(&self, id: SymbolId) -> BTreeSet<&str> {
        let places = self.beneath.get(&self.model.library.whole_of(id)).into_iter().flatten();
        places.map(|&place| self.assumptions[place as usize].as_str()).collect()
    }

    /// What each declaration of a module uses. One that uses nothing has no entry.
    pub fn uses_in(&self, module: ModuleId, with_proofs: bool) -> FxHashMap<LocalId, Related> {
        let library = self.model.library;
        let bodies = self.defined_by_proofs(module);
        let mut related: FxHashMap<LocalId, Related> = FxHashMap::default();
        for Use { user, target, role } in self.finder.in_each_role(module) {
            if role == Role::Loan {
                continue;
            }
            let whole = library.whole_of(SymbolId { module, local: user });
            let is_in_proof = role == Role::Proof && !bodies.contains(&user);
            if is_in_proof && !with_proofs && whole.local == user {
                continue;
            }
            let Some(name) = self.name_of(module, target) else { continue };
            if whole.local != user && target != Target::Symbol(whole) {
                related.entry(whole.local).or_default().statement.insert(name.clone());
            }
            let Related { statement, proof } = related.entry(user).or_default();
            if is_in_proof { proof } else { statement }.insert(name);
        }
        related
    }

    /// The modules that a module requires, those of other libraries too.
    pub fn imports_of(&self, id: ModuleId) -> BTreeSet<String> {
        let (library, module) = (self.model.library, self.model.library.module(id));
        let known =
            library.imports[id].iter().map(|&import| self.names.of_module(import).to_owned());
        let mut imports: BTreeSet<String> = known.collect();
        if module.glob_state == GlobState::Fresh {
            let required = module.glob.referents.iter().filter(|it| it.sort == Sort::Library);
            let names = required.map(|referent| module.glob.referent_module(referent));
            imports.extend(
                names.filter(|name| library.finder.referred(id, name).is_none()).map(str::to_owned),
            );
        } else {
            // Without the compiler's word, another library's module has the name that is written.
            for requirement in
                module.source.requirements.iter().filter(|it| library.required(id, it).is_none())
            {
                let root = requirement.from.map_or("", |root| root.of(&module.text));
                imports.insert(qualify(root, requirement.library.of(&module.text)));
            }
        }
        imports
    }

    /// The definitions whose bodies are built by tactics.
    fn defined_by_proofs(&self, module: ModuleId) -> BTreeSet<LocalId> {
        let library = self.model.library;
        let proofs = library.module(module).source.proofs.iter();
        let owners =
            proofs.filter(|proof| proof.ending == Ending::Defined).filter_map(|proof| proof.owner);
        let symbols = owners.map(|owner| library.symbol_of(module, owner));
        symbols.filter(|&id| library.symbol(id).kind != Kind::Lemma).map(|id| id.local).collect()
    }

    /// Gives `None` for what is hidden, and for a variable.
    fn name_of(&self, from: ModuleId, target: Target) -> Option<String> {
        match target {
            Target::Symbol(id) => self.model.analysis.catalog.offers(id).then(|| self.names.of(id)),
            Target::External(referent) => {
                let glob = &self.model.library.module(from).glob;
                let referent = &glob.referents[referent];
                let name = glob.referent_name(referent);
                (!name.is_empty()).then(|| qualify(glob.referent_module(referent), name))
            }
            Target::Page(_) => None,
        }
    }
}
