//! Replays modules from their first sentence to their last, on every core.

use std::thread::sleep;
use std::time::Duration;

use rayon::prelude::*;

use super::kept::Kept;
use super::outline;
use super::player::{Part, Player};
use super::record::Recorder;
use super::sharing::SharedModule;
use crate::base::interrupt::Interrupt;
use crate::prover::failure::Failure;
use crate::prover::script::Action;
use crate::prover::session::{Outcome, Session, Subject};
use crate::settings::{Effort, Question};

/// How often a thread with nothing to do looks for a module that wants help.
const LOOKOUT: Duration = Duration::from_millis(10);

/// Replays each module as far as it gets, and keeps the answers that are whole.
pub fn replay(session: &Session, subjects: &[&Subject]) -> Vec<Outcome<Kept>> {
    let shared: Vec<SharedModule> = subjects.par_iter().map(|subject| shared(subject)).collect();
    let help = || {
        while shared.iter().any(SharedModule::is_open) {
            let needs = shared.iter().zip(subjects).filter_map(|it| Some((it.0.need()?, it)));
            match needs.max_by_key(|(need, _)| *need) {
                Some((_, (work, subject))) => {
                    work.help(|| start(subject, work, Some(&work.dismissal)))
                }
                None => sleep(LOOKOUT),
            }
        }
    };
    let lead = |index: usize| lead(subjects[index], &shared[index]);
    session.work_then_help(Question::Goals, subjects, lead, help)
}

fn shared(subject: &Subject) -> SharedModule {
    let (module, script) = (subject.module, &subject.basis.module.script);
    let pieces = outline::pieces(module, script);
    let can_be_shared = pieces.iter().any(|piece| piece.proof.is_some())
        && !outline::sees_into_proofs(module, script, 0..usize::MAX);
    SharedModule::new(pieces, can_be_shared)
}

fn start<'p>(
    subject: &'p Subject,
    work: &'p SharedModule,
    dismissal: Option<&Interrupt>,
) -> Result<Player<'p>, Failure> {
    let options = ["-top", subject.module.compiled_name()];
    let mut dialogue = subject.dialogue_for(Effort::Everything, &options, dismissal)?;
    dialogue.exit_on_error()?;
    Player::start(subject, &work.pieces, dialogue)
}

fn lead(subject: &Subject, work: &SharedModule) -> Outcome<Kept> {
    let (module, script) = (subject.module, &subject.basis.module.script);
    // Many modules only gather others.
    let is_asked = |action: &Action| matches!(action, Action::Ask | Action::AskAloud);
    let shows_nothing = module.source.proofs.is_empty() && !script.actions.iter().any(is_asked);
    let alone = || {
        let work = SharedModule::new(work.pieces.clone(), false);
        work.lead(start(subject, &work, None))
    };
    let parts = match shows_nothing {
        true => None,
        false => work.lead(start(subject, work, None)).or_else(alone),
    };
    let empty = Kept::without_goals(subject, work.pieces.clone());
    subject.keep(joined(empty, parts.unwrap_or_default()))
}

/// Puts the parts of a replay together, piece by piece.
fn joined(mut kept: Kept, parts: Vec<Part>) -> Outcome<Kept> {
    let mut players: Vec<(usize, &Part)> =
        parts.iter().flat_map(|part| part.played.iter().map(move |&it| (it, part))).collect();
    players.sort_by_key(|&(place, _)| place);
    let mut recorder = Recorder::default();
    for (place, part) in players {
        let piece = &kept.pieces[place];
        recorder.copy(&part.replay, piece.sentences(), piece.first);
    }
    kept.replay = recorder.replay;
    let mut outcome = Outcome { answer: kept, failure: None, at: None };
    for part in parts {
        outcome.answer.learn_effects(&part);
        if part.failure.is_some() {
            (outcome.failure, outcome.at) = (part.failure, part.reached);
        }
    }
    outcome
}
