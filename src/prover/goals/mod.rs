//! Gets the goals after every step of each module, and replays only what can have changed.
//!
//! First the modules whose own code is new are replayed. That shows which edits have left the code
//! after them as it was. Then each kept replay either holds through those edits, or is made again.

mod answer;
mod aside;
mod effect;
mod kept;
mod outline;
mod playing;
mod record;
mod replayer;
mod shown;

use rayon::prelude::*;
pub use record::{Others, Replay, State};
use rustc_hash::FxHashMap;

use super::keys::Unit;
use super::session::{Outcome, Session, Subject};
use crate::base::diagnostic::Diagnostic;
use crate::module::{Module, ModuleId};
use crate::settings::Question;
use kept::{Edit, Kept, is_mentioned};

/// The replay of each module, as far as it got.
pub type Goals = FxHashMap<ModuleId, Replay>;

/// What is known of a module's goals once its own edits are dealt with.
struct Draft<'m> {
    outcome: Outcome<Kept>,
    /// The digests of the loaded files that its goals are of, unless it has just been replayed whole.
    rests_on: Option<Vec<String>>,
    /// The digest of its code before an edit that has left the code after it as it was, and that edit.
    harmless: Option<(String, Edit<'m>)>,
}

/// Gets the goals of every module.
pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Goals {
    let subjects = session.subjects(Question::Goals, |_| true);
    let drafts = session.work_on(Question::Goals, subjects.iter().collect(), draft);
    let by_unit = subjects
        .iter()
        .zip(&drafts)
        .map(|(subject, draft)| (subject.basis.module.number, (subject.module, draft)));
    let by_unit: FxHashMap<usize, (&Module, &Draft)> = by_unit.collect();
    let holds: Vec<bool> = (subjects.par_iter().zip(&drafts))
        .map(|(subject, draft)| {
            still_holds(subject, draft, |unit| by_unit.get(&unit.number).copied())
        })
        .collect();

    let outdated =
        subjects.iter().zip(&holds).filter(|(_, holds)| !**holds).map(|(subject, _)| subject);
    let mut replayed =
        session.work_on(Question::Goals, outdated.collect(), playing::whole).into_iter();
    let mut outcomes = Vec::new();
    for ((subject, draft), holds) in subjects.iter().zip(drafts).zip(holds) {
        let outcome = if holds { Some(confirmed(subject, draft)) } else { replayed.next() };
        outcomes.extend(outcome.map(|outcome| (subject.id, outcome)));
    }
    diagnostics.extend(session.warning(Question::Goals, "goals", &outcomes));
    let stopped =
        |(id, outcome): &(ModuleId, _)| where_it_stopped(session.library.module(*id), outcome);
    diagnostics.extend(outcomes.iter().filter_map(stopped));
    outcomes.into_iter().map(|(id, outcome)| (id, outcome.answer.replay)).collect()
}

/// Deals with a module's own edits, as if what it loads were the same.
fn draft<'m>(subject: &Subject<'m>) -> Draft<'m> {
    let (module, unit) = (subject.module, subject.basis.module);
    let answered = |answer| Outcome { answer, failure: None, at: None };
    let Some(before) = subject.cached::<Kept>().filter(Kept::is_consistent) else {
        return Draft { outcome: playing::whole(subject), rests_on: None, harmless: None };
    };
    if before.code == unit.code && before.replay.is_consistent(module.source.sentences.len()) {
        return Draft {
            rests_on: Some(before.loaded.clone()),
            outcome: answered(before),
            harmless: None,
        };
    }
    let pieces = outline::pieces(module, &unit.script);
    let shadows_nothing = |edit: &Edit| {
        !edit.added.iter().any(|name| is_mentioned(name, module, Some(edit)) || before.shows(name))
    };
    // A file that it loads may be what has changed.
    let is_alone = unit.script.loaded.is_empty() && unit.script.named_files.is_empty();
    let edit = before.edit_to(module, &pieces).filter(|edit| is_alone && shadows_nothing(edit));
    let partial = edit.as_ref().filter(|_| !sees_into_proofs(subject, &before));
    let (outcome, rests_on) =
        match partial.and_then(|edit| playing::edited(subject, &before, pieces, edit)) {
            Some(kept) => (answered(kept), Some(before.loaded.clone())),
            None => (playing::whole(subject), None),
        };
    let edit = edit
        .filter(|edit| outcome.failure.is_none() && before.agrees(edit, &outcome.answer.effects));
    Draft { outcome, rests_on, harmless: edit.map(|edit| (before.code, edit)) }
}

/// Whether a module's goals can depend on more than statements. Any library can have universes printed.
fn sees_into_proofs(subject: &Subject, kept: &Kept) -> bool {
    let answers = kept.replay.answers.iter().map(|(_, answer)| answer);
    let shows_universes =
        kept.replay.texts.iter().chain(answers).any(|text| text.contains("Type@{"));
    shows_universes || outline::sees_into_proofs(subject.module, &subject.basis.module.script)
}

/// Whether a module's goals hold for the files that it loads today. `drafted` gives what this run
/// knows of one of those.
fn still_holds<'d>(
    subject: &Subject,
    draft: &Draft,
    drafted: impl Fn(&Unit) -> Option<(&'d Module, &'d Draft<'d>)>,
) -> bool {
    let (Some(then), now) = (&draft.rests_on, subject.basis.loaded_codes()) else { return true };
    if *then == now {
        return true;
    } else if then.len() != now.len() || sees_into_proofs(subject, &draft.outcome.answer) {
        return false;
    }
    let mut added = Vec::new();
    for (unit, then) in
        subject.basis.loaded_sources().zip(then).filter(|(unit, then)| unit.code != **then)
    {
        match drafted(unit).and_then(|(_, draft)| draft.harmless.as_ref()) {
            Some((code, edit)) if code == then => added.extend(&edit.added),
            _ => return false,
        }
    }
    let mentions = |name, (module, draft): (&Module, &Draft)| {
        is_mentioned(name, module, draft.harmless.as_ref().map(|(_, edit)| edit))
    };
    added.into_iter().all(|name| {
        let is_unaware = |unit| drafted(unit).is_some_and(|it| !mentions(name, it));
        let is_unseen =
            !draft.outcome.answer.shows(name) && !mentions(name, (subject.module, draft));
        is_unseen && subject.basis.loaded_sources().all(is_unaware)
    })
}

/// The goals of a draft that holds. The cache learns that they are those of today's code.
fn confirmed(subject: &Subject, Draft { mut outcome, rests_on, harmless }: Draft) -> Outcome<Kept> {
    let now = subject.basis.loaded_codes();
    if rests_on.is_none_or(|then| then == now && harmless.is_none()) {
        return outcome;
    }
    outcome.answer.loaded = now;
    subject.keep(outcome)
}

/// The warning for a replay that began, and stopped at a sentence.
fn where_it_stopped(module: &Module, outcome: &Outcome<Kept>) -> Option<Diagnostic> {
    let (failure, at) = (outcome.failure.as_ref()?, outcome.at?);
    let message = format!("no goals from here on, since the replay stopped: {failure}");
    let warning = Diagnostic::warning("goals", message).hint(failure.remedy(Question::Goals));
    Some(warning.in_file(&module.path).at_byte(&module.text, at as usize))
}
