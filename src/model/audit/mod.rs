//! What a reviewer must read to trust a result: its statement, its assumptions, and the definitions
//! that those are made of.

mod chain;
mod kernel;
mod passage;
mod reading;

use std::collections::BTreeSet;

pub use chain::Step;
pub use passage::Passage;
pub use reading::{Foreign, Reading};

use super::Model;
use crate::analysis::{Assumed, Assumption, AssumptionId, Assumptions, Lists, meaning_of};
use crate::base::kind::Kind;
use crate::module::{GlobState, ModuleId};
use crate::xref::SymbolId;
use passage::Passages;
use reading::Reader;

/// Makes the audits of one library.
pub struct Auditor<'a> {
    pub model: Model<'a>,
    /// The library's assumptions, with no list cut short.
    assumptions: Assumptions,
    passages: Passages<'a>,
}

/// The audit of one result, or of several together.
pub struct Audit<'a> {
    pub results: Vec<Stated<'a>>,
    pub assumptions: Vec<Granted<'a>>,
    pub reading: Reading<'a>,
    /// The modules on the page whose names the compiler has not resolved for us.
    pub unresolved: BTreeSet<ModuleId>,
}

/// An audited result.
pub struct Stated<'a> {
    pub id: SymbolId,
    /// Its text, unless that is another library's.
    pub passage: Option<Passage<'a>>,
    /// The lemma that it only applies, if it is a definition such as `t := lemma x`.
    pub applied: Option<Passage<'a>>,
    /// Whether the prover has told what it is made of.
    pub is_exact: bool,
    /// Its type, as the prover prints it.
    pub printed: Option<&'a str>,
}

/// An assumption of an audited result.
pub struct Granted<'a> {
    pub assumption: &'a Assumption,
    pub full_name: String,
    pub passage: Option<Passage<'a>>,
    /// Its type as the prover prints it, if it is another library's.
    pub printed: Option<&'a str>,
    /// The way from a result to it, without itself.
    pub chain: Vec<Step>,
}

impl<'a> Auditor<'a> {
    /// Follows every assumption to all that rests on it.
    pub fn new(model: Model<'a>) -> Self {
        let Model { library, analysis, answers } = model;
        let assumptions =
            Assumptions::new(library, &analysis.uses, &answers.assumptions, Lists::Whole);
        Auditor { model, assumptions, passages: Passages::new(model) }
    }

    /// What a result rests on, with the gravest first.
    pub fn beneath(&self, id: SymbolId) -> impl Iterator<Item = (AssumptionId, &Assumption)> {
        let ids = self.assumptions.ids_beneath(id).iter();
        ids.map(|&id| (id, &self.assumptions.all()[id]))
    }

    /// The name that `Locate` gives an assumption.
    pub fn name_of(&self, assumption: &Assumption) -> String {
        match &assumption.what {
            Assumed::Symbol(id) => self.model.library.compiled_name(*id),
            Assumed::Foreign { printed, full } => full.as_ref().unwrap_or(printed).clone(),
            Assumed::Unnamed(_) => String::new(),
        }
    }

    /// Gathers what some results need, each thing once.
    pub fn audit(&self, results: &[SymbolId]) -> Audit<'_> {
        let Model { library, answers, .. } = self.model;
        let mut reader = Reader::new(self.model, &self.passages);
        let is_lemma = |&id: &SymbolId| library.symbol(id).kind == Kind::Lemma;
        let stated = |&id: &SymbolId| {
            let examined = answers.audited.get(&id);
            Stated {
                id,
                passage: reader.set_apart(id),
                applied: meaning_of(library, id)
                    .filter(is_lemma)
                    .and_then(|it| reader.set_apart(it)),
                is_exact: examined.is_some(),
                printed: examined.and_then(|it| it.statement.as_deref()),
            }
        };
        let stated: Vec<Stated> = results.iter().map(stated).collect();
        let assumptions = self.granted(results, &mut reader);
        for examined in results.iter().filter_map(|id| answers.audited.get(id)) {
            examined.names.iter().for_each(|name| reader.add_constant(name));
        }
        let reading = reader.finish();
        let modules = reading.passages.iter().map(|it| it.module);
        let mut unresolved: BTreeSet<ModuleId> =
            modules.chain(results.iter().map(|id| id.module)).collect();
        unresolved.retain(|&id| library.module(id).glob_state != GlobState::Fresh);
        Audit { results: stated, assumptions, reading, unresolved }
    }

    fn granted<'s>(&'s self, results: &[SymbolId], reader: &mut Reader<'s>) -> Vec<Granted<'s>> {
        let (mut seen, mut all) = (BTreeSet::new(), Vec::new());
        for &result in results {
            let examined = self.model.answers.audited.get(&result);
            for (id, assumption) in self.beneath(result).filter(|(id, _)| seen.insert(*id)) {
                let full_name = self.name_of(assumption);
                let printed = examined.and_then(|it| it.foreign_types.get(&full_name));
                all.push(Granted {
                    assumption,
                    passage: assumption.symbol().and_then(|symbol| reader.set_apart(symbol)),
                    printed: printed.map(String::as_str),
                    chain: self.chain(result, id),
                    full_name,
                });
            }
        }
        all
    }
}

impl Audit<'_> {
    /// Every passage, in the order of the page.
    pub fn passages(&self) -> impl Iterator<Item = &Passage<'_>> {
        let results = self.results.iter().flat_map(|it| it.passage.iter().chain(&it.applied));
        let assumptions = self.assumptions.iter().flat_map(|it| &it.passage);
        results.chain(assumptions).chain(&self.reading.passages)
    }

    /// How many lines of the project's sources it shows.
    pub fn lines(&self, model: Model) -> usize {
        passage::count_lines(model.library, self.passages())
    }
}
