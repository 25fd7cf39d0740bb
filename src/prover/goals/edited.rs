//! Replays only the pieces that an edit has touched, and takes the other goals from the kept replay.

use super::constraints::are_consistent;
use super::edit::{Edit, Origin};
use super::kept::Kept;
use super::outline::{Piece, sees_into_proofs};
use super::player::{Part, Player};
use super::record::Recorder;
use super::universes::Universes;
use crate::prover::failure::Failure;
use crate::prover::session::{Outcome, Subject};
use crate::settings::Effort;

/// Gives the whole replay of today's code, if the edit has left all else as it was. A build that is
/// only after edits also takes the goals up to the end of one. Gives nothing in any doubt.
pub fn replay(
    subject: &Subject,
    before: &Kept,
    pieces: Vec<Piece>,
    edit: &Edit,
) -> Option<Outcome<Kept>> {
    let (module, script) = (subject.module, &subject.basis.module.script);
    let touched = edit.touched();
    let first_of = |place: usize| pieces.get(place).map_or(usize::MAX, |piece| piece.first);
    let is_blind_until = |end| !sees_into_proofs(module, script, first_of(touched.start)..end);
    let may_be_whole = edit.is_local && is_blind_until(usize::MAX);
    let may_be_partial = subject.effort() == Effort::Edits && is_blind_until(first_of(touched.end));
    if !(may_be_whole || may_be_partial) || before.replay.shows_counters() {
        return None;
    }
    let part = play(subject, before, &pieces, edit).ok().filter(|part| is_true(before, part))?;
    let noticeable = edit.first_noticeable(&before.effects, &part.effects);
    let is_unnoticed = part.failure.is_none() && noticeable.is_none();
    if may_be_whole && is_unnoticed && starts_alike(before, &pieces, edit, &part) {
        let answer = completed(subject, before, pieces, &edit.origins, &part);
        return Some(Outcome { answer, failure: None, at: None });
    }

    // The goals hold up to the first proof that later code may notice.
    let last_played = *part.played.last().filter(|_| may_be_partial)?;
    let last = noticeable.map_or(last_played, |place| place.min(last_played));
    let answer = completed(subject, before, pieces, &edit.origins[..=last], &part);
    let put_off = subject.put_off();
    let at = part.reached.filter(|_| last == last_played);
    Some(match part.failure.filter(|_| at.is_some()) {
        Some(failure) => Outcome { answer, failure: Some(failure), at },
        None => Outcome { answer, failure: Some(put_off), at: None },
    })
}

/// Plays what an edit has touched, up to the first sentence of that which fails.
fn play(subject: &Subject, before: &Kept, pieces: &[Piece], edit: &Edit) -> Result<Part, Failure> {
    let options = ["-top", subject.module.compiled_name()];
    let mut dialogue = subject.dialogue_for(Effort::Edits, &options, None)?;
    dialogue.fail_on_error();
    let mut player = Player::start(subject, pieces, dialogue)?;
    let effect_at = |place: usize| match edit.origins[place] {
        Origin::Same(earlier) => before.effects.get(&earlier),
        _ => None,
    };
    for goal in edit.touched().filter(|&it| !matches!(edit.origins[it], Origin::Same(_))) {
        while player.next < goal {
            player.pass_over(effect_at(player.next), goal)?;
        }
        if !player.can_play() {
            return Err(Failure::NotAsked);
        } else if let Err(failure) = player.play() {
            return Ok(player.finish(Some(failure)));
        }
    }
    Ok(player.finish(None))
}

/// Whether a part shows what it would have without admissions. A tactic could have succeeded that the
/// constraints of the admitted proofs forbid.
fn is_true(before: &Kept, part: &Part) -> bool {
    let fits = |universes: &Universes| are_consistent(&[&universes.graph, &before.constraints]);
    part.universes.as_ref().is_some_and(fits) && !part.replay.shows_counters()
}

/// Whether each edited proof starts with the goal that it had, though those before it were admitted.
fn starts_alike(before: &Kept, pieces: &[Piece], edit: &Edit, part: &Part) -> bool {
    pieces.iter().zip(&edit.origins).all(|(piece, origin)| match *origin {
        Origin::Proved(earlier) => {
            let then = before.replay.texts_after(before.pieces[earlier].first);
            part.replay.texts_after(piece.first) == then
        }
        Origin::Same(_) | Origin::Added | Origin::Changed => true,
    })
}

/// The replay of the pieces that have `origins`: what they showed before, or else in `part`.
fn completed(
    subject: &Subject,
    before: &Kept,
    pieces: Vec<Piece>,
    origins: &[Origin],
    part: &Part,
) -> Kept {
    let (mut kept, mut recorder) = (Kept::without_goals(subject, pieces), Recorder::default());
    for (place, (piece, origin)) in kept.pieces.iter().zip(origins).enumerate() {
        match *origin {
            Origin::Same(earlier) => {
                recorder.copy(&before.replay, before.pieces[earlier].sentences(), piece.first);
                kept.effects.extend(before.effects.get(&earlier).map(|it| (place, it.clone())));
            }
            _ => recorder.copy(&part.replay, piece.sentences(), piece.first),
        }
    }
    (kept.replay, kept.constraints) = (recorder.replay, before.constraints.clone());
    kept.learn_effects(part);
    kept
}
