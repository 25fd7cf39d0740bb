//! The two ways to get a module's goals from the toplevel: whole, or only where it was edited.

use super::kept::{Edit, Kept, Origin};
use super::outline::{self, Piece};
use super::replayer::Replayer;
use crate::prover::failure::Failure;
use crate::prover::script::Action;
use crate::prover::session::{Outcome, Subject};

/// A replay of today's code that has no goals yet.
fn empty(subject: &Subject, pieces: Vec<Piece>) -> Kept {
    let (code, loaded) = (subject.basis.module.code.clone(), subject.basis.loaded_codes());
    Kept { code, loaded, pieces, ..Kept::default() }
}

/// Replays every sentence, as far as it gets, and keeps the answer if it is whole.
pub fn whole(subject: &Subject) -> Outcome<Kept> {
    let (module, script) = (subject.module, &subject.basis.module.script);
    let (mut kept, mut replayer) =
        (empty(subject, outline::pieces(module, script)), Replayer::new(subject));
    let mut replay = || -> Result<(), Failure> {
        let mut dialogue = replayer.start(subject)?;
        for (place, piece) in kept.pieces.iter().enumerate() {
            kept.effects
                .extend(replayer.piece(&mut dialogue, piece)?.map(|effect| (place, effect)));
        }
        Ok(())
    };
    // Many modules only gather others.
    let is_asked = |action: &Action| matches!(action, Action::Ask | Action::AskAloud);
    let shows_nothing = module.source.proofs.is_empty() && !script.actions.iter().any(is_asked);
    let failure = if shows_nothing { None } else { replay().err() };
    kept.replay = replayer.recorder.replay;
    subject.keep(Outcome { answer: kept, failure, at: replayer.reached })
}

/// Replays the proofs that an edit has touched, and takes the other goals from `before`. Gives nothing
/// in any doubt.
///
/// The proofs before them are admitted, so their constraints on universes are missing, and a tactic
/// could succeed that would not. But then its proof ends with constraints that it did not have.
pub fn edited(subject: &Subject, before: &Kept, pieces: Vec<Piece>, edit: &Edit) -> Option<Kept> {
    let (mut kept, mut replayer) = (empty(subject, pieces), Replayer::new(subject));
    let mut dialogue = replayer.start(subject).ok()?;
    let effect_at = |place: usize| match edit.origins[place] {
        Origin::Same(earlier) => before.effects.get(&earlier),
        Origin::Proved(_) | Origin::Added => None,
    };
    let mut done = 0;
    for (place, piece) in kept.pieces.iter().enumerate() {
        if matches!(edit.origins[place], Origin::Same(_)) {
            continue;
        }
        let passed = (done..place).map(|at| (&kept.pieces[at], effect_at(at)));
        replayer.pass_over(&mut dialogue, passed).ok()?;
        kept.effects.insert(place, replayer.piece(&mut dialogue, piece).ok()??);
        done = place + 1;
    }
    kept.replay = replayer.recorder.replay;
    let starts_alike = |(piece, origin): (&Piece, &Origin)| match *origin {
        Origin::Proved(earlier) => {
            kept.replay.texts_after(piece.first)
                == before.replay.texts_after(before.pieces[earlier].first)
        }
        Origin::Same(_) | Origin::Added => true,
    };
    let is_sure = kept.pieces.iter().zip(&edit.origins).all(starts_alike)
        && before.agrees(edit, &kept.effects);
    is_sure.then(|| before.complete(edit, &mut kept)).map(|()| kept)
}
