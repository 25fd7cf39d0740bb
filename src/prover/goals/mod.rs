//! Gets the goals after every step of each module, and replays only what can have changed.
//!
//! First the edited proofs are replayed. That shows which edits have left the code after them as it
//! was. Then each kept replay either holds through those edits, or is made again.

mod answer;
mod aside;
mod constraints;
mod edit;
mod edited;
mod effect;
mod kept;
mod outline;
mod player;
mod record;
mod replayer;
mod sharing;
mod shown;
mod universes;
mod whole;

use std::collections::BTreeMap;

use rayon::prelude::*;
pub use record::{Others, Replay, State};
use rustc_hash::FxHashMap;

use super::session::{Outcome, Session, Subject};
use crate::base::diagnostic::Diagnostic;
use crate::module::{Module, ModuleId};
use crate::settings::Question;
use edit::{Edit, is_mentioned, is_shown};
use effect::Effect;
use kept::Kept;

/// The replay of each module, as far as it got.
pub type Goals = FxHashMap<ModuleId, Replay>;

/// What is known so far of a module's goals.
struct Draft<'m> {
    module: &'m Module,
    outcome: Outcome<Kept>,
    standing: Standing,
    /// Its edit, for as long as that may have left the code after it as it was.
    harmless: Option<LocalEdit<'m>>,
}

/// How far a draft's goals can be believed.
enum Standing {
    /// The module must be replayed whole.
    Missing,
    /// They are right if it loads files with these digests, or ones that cannot be told from them.
    RestingOn(Vec<String>),
    /// It has just been replayed whole.
    Fresh,
}

/// An edit to proofs, with the digest of the code before it and the effects that the proofs had then.
struct LocalEdit<'m> {
    edit: Edit<'m>,
    earlier_code: String,
    earlier_effects: BTreeMap<usize, Effect>,
}

/// Gets the goals of every module.
pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Goals {
    let subjects = session.subjects(Question::Goals, |_| true);
    let mut drafts = session.work_on(Question::Goals, subjects.iter().collect(), Draft::new);
    // A whole replay can show that an edit is not harmless after all, which outdates more.
    while let places @ [_, ..] = &outdated(&subjects, &drafts)[..] {
        let wanted: Vec<&Subject> = places.iter().map(|&place| &subjects[place]).collect();
        for (&place, outcome) in places.iter().zip(whole::replay(session, &wanted)) {
            drafts[place].replace(outcome);
        }
    }
    let confirmed = |(subject, draft): (&Subject, Draft)| (subject.id, draft.confirmed(subject));
    let outcomes: Vec<_> = subjects.par_iter().zip(drafts).map(confirmed).collect();
    diagnostics.extend(session.warning(Question::Goals, "goals", &outcomes));
    let stopped =
        |(id, outcome): &(ModuleId, _)| where_it_stopped(session.library.module(*id), outcome);
    diagnostics.extend(outcomes.iter().filter_map(stopped));
    outcomes.into_iter().map(|(id, outcome)| (id, outcome.answer.replay)).collect()
}

/// The places of the modules that must be replayed whole, as far as is known yet.
fn outdated(subjects: &[Subject], drafts: &[Draft]) -> Vec<usize> {
    let units = subjects.iter().map(|subject| subject.basis.module.number);
    let by_unit: FxHashMap<usize, &Draft> = units.zip(drafts).collect();
    let is_outdated = |&place: &usize| match &drafts[place].standing {
        Standing::Missing => true,
        Standing::RestingOn(then) => !drafts[place].holds(&subjects[place], then, &by_unit),
        Standing::Fresh => false,
    };
    (0..subjects.len()).into_par_iter().filter(is_outdated).collect()
}

impl<'m> Draft<'m> {
    /// Deals with a module's own edits, as if what it loads were the same.
    fn new(subject: &Subject<'m>) -> Draft<'m> {
        let (module, unit) = (subject.module, subject.basis.module);
        let (outcome, standing) = (Outcome::default(), Standing::Missing);
        let mut draft = Draft { module, outcome, standing, harmless: None };
        let Some(before) = subject.cached::<Kept>().filter(Kept::is_consistent) else {
            return draft;
        };
        let resting = Standing::RestingOn(before.loaded.clone());
        if before.code == unit.code && before.replay.is_consistent(module.source.sentences.len()) {
            (draft.outcome.answer, draft.standing) = (before, resting);
            return draft;
        } else if !unit.script.loaded.is_empty() || !unit.script.named_files.is_empty() {
            // A file that it loads may be what has changed.
            return draft;
        }
        let pieces = outline::pieces(module, &unit.script);
        let edit = Edit::between(&before, module, &pieces);
        let replayed = edited::replay(subject, &before, pieces, &edit);
        let (earlier_code, earlier_effects) = (before.code, before.effects);
        draft.harmless = edit.is_local.then_some(LocalEdit { edit, earlier_code, earlier_effects });
        if let Some(outcome) = replayed {
            draft.replace(outcome);
            draft.standing = resting;
        }
        draft
    }

    /// Takes a new replay, which tells whether its edit is harmless.
    fn replace(&mut self, outcome: Outcome<Kept>) {
        self.harmless.take_if(|LocalEdit { edit, earlier_effects, .. }| {
            outcome.failure.is_some()
                || edit.first_noticeable(earlier_effects, &outcome.answer.effects).is_some()
        });
        (self.outcome, self.standing) = (outcome, Standing::Fresh);
    }

    /// Whether its goals, which are of loaded files with the digests `then`, hold for today's.
    fn holds(&self, subject: &Subject, then: &[String], all: &FxHashMap<usize, &Draft>) -> bool {
        let (loaded, replay) = (|| subject.basis.loaded_sources(), &self.outcome.answer.replay);
        if then.iter().eq(loaded().map(|unit| &unit.code)) {
            return true;
        }
        let script = &subject.basis.module.script;
        let looks_deep = outline::sees_into_proofs(self.module, script, 0..usize::MAX);
        if then.len() != loaded().count() || looks_deep || replay.shows_counters() {
            return false;
        }
        let mut added = Vec::new();
        for (unit, then) in loaded().zip(then).filter(|(unit, then)| unit.code != **then) {
            match all.get(&unit.number).and_then(|draft| draft.harmless.as_ref()) {
                Some(it) if it.earlier_code == *then => added.extend(&it.edit.added),
                _ => return false,
            }
        }
        added.into_iter().all(|name| {
            let is_unaware = |number| all.get(&number).is_some_and(|draft| !draft.mentions(name));
            !is_shown(name, replay)
                && !self.mentions(name)
                && loaded().all(|unit| is_unaware(unit.number))
        })
    }

    /// Whether a name is in its code, but for what a harmless edit has made.
    fn mentions(&self, name: &str) -> bool {
        is_mentioned(name, self.module, self.harmless.as_ref().map(|it| &it.edit))
    }

    /// The goals of a draft that holds. The cache learns that they are those of today's code.
    fn confirmed(mut self, subject: &Subject) -> Outcome<Kept> {
        let now = subject.basis.loaded_codes();
        match self.standing {
            Standing::RestingOn(then) if then != now || self.harmless.is_some() => {
                self.outcome.answer.loaded = now;
                subject.keep(self.outcome)
            }
            _ => self.outcome,
        }
    }
}

/// The warning for a replay that began, and stopped at a sentence.
fn where_it_stopped(module: &Module, outcome: &Outcome<Kept>) -> Option<Diagnostic> {
    let (failure, at) = (outcome.failure.as_ref()?, outcome.at?);
    let message = format!("no goals from here on, since the replay stopped: {failure}");
    let warning = Diagnostic::warning("goals", message).hint(failure.remedy(Question::Goals));
    Some(warning.in_file(&module.path).at_byte(&module.text, at as usize))
}
