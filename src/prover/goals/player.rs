//! Takes one toplevel through a module's pieces. It plays some, for their goals, and passes over the
//! others, whose proofs it admits where that gives the same lemma.

use std::collections::BTreeMap;

use super::effect::Effect;
use super::outline::Piece;
use super::record::Replay;
use super::replayer::Replayer;
use super::universes::{UniverseLog, Universes};
use crate::base::span::Offset;
use crate::module::Module;
use crate::prover::dialogue::Dialogue;
use crate::prover::failure::Failure;
use crate::prover::session::Subject;
use crate::syntax::Command;

/// A toplevel on its way through a module.
pub struct Player<'p> {
    module: &'p Module,
    pieces: &'p [Piece],
    dialogue: Dialogue,
    replayer: Replayer<'p>,
    universes: UniverseLog,
    effects: BTreeMap<usize, Effect>,
    played: Vec<usize>,
    /// The place of the piece that comes next.
    pub next: usize,
}

/// What one toplevel has shown of a module.
#[derive(Default)]
pub struct Part {
    pub replay: Replay,
    /// The places of the pieces that it has played, in order. The last may have failed.
    pub played: Vec<usize>,
    /// Whether those are all the pieces that it has come to, so that it has run as a compiler does.
    pub is_unbroken: bool,
    /// The effect of each opaque proof that it has played. There are none if `universes` is unknown.
    pub effects: BTreeMap<usize, Effect>,
    pub universes: Option<Universes>,
    pub failure: Option<Failure>,
    /// The sentence that it played last.
    pub reached: Option<Offset>,
}

impl Part {
    /// The part of a toplevel that has not come to the first sentence.
    pub fn failed(failure: Failure) -> Part {
        Part { failure: Some(failure), is_unbroken: true, ..Part::default() }
    }
}

impl<'p> Player<'p> {
    /// Makes a new toplevel ready for the first piece.
    pub fn start(
        subject: &'p Subject,
        pieces: &'p [Piece],
        mut dialogue: Dialogue,
    ) -> Result<Self, Failure> {
        let replayer = Replayer::new(subject);
        replayer.prepare(&mut dialogue)?;
        let (module, (universes, effects, played)) = (subject.module, Default::default());
        Ok(Player { module, pieces, dialogue, replayer, universes, effects, played, next: 0 })
    }

    /// Whether it can play the next piece. It cannot take up a proof whose start it has passed over.
    pub fn can_play(&self) -> bool {
        !self.is_in_proof() || self.played.last().is_some_and(|last| last + 1 == self.next)
    }

    fn is_unbroken(&self) -> bool {
        self.played.len() == self.next
    }

    fn is_in_proof(&self) -> bool {
        !self.dialogue.proofs.is_empty()
    }

    /// Runs the next piece step by step. Gives the effect of its proof as far as that is known yet.
    pub fn play(&mut self) -> Result<Option<&Effect>, Failure> {
        let (place, piece) = self.advance();
        self.played.push(place);
        let ends_proof =
            matches!(self.module.source.sentences[piece.first].command, Command::Close(_));
        if ends_proof && self.is_in_proof() && !self.is_unbroken() {
            self.universes.note_passing(&mut self.dialogue)?;
        }
        let end = piece.sentences().end - usize::from(piece.proof.is_some());
        (piece.first..end).try_for_each(|it| self.replayer.step(&mut self.dialogue, it))?;
        if piece.proof.is_none() {
            return Ok(None);
        }
        self.replayer.reached = Some(self.module.source.sentences[end].span.start);
        let effect = self.close_proof(place)?;
        Ok(Some(self.effects.entry(place).or_insert(effect)))
    }

    /// Runs the next piece for the sake of those after it. Its proof is admitted if its `effect` allows
    /// that. `goal` is the place of the piece that is to be played.
    pub fn pass_over(&mut self, effect: Option<&Effect>, goal: usize) -> Result<(), Failure> {
        let (place, piece) = self.advance();
        self.replayer.skim(&mut self.dialogue, piece.first)?;
        if piece.proof.is_none() {
            return Ok(());
        }
        let opener = &self.module.source.sentences[piece.first + 1];
        let opener = (opener.command == Command::Proof).then(|| opener.span.of(&self.module.text));
        // A lemma's `Let`s leave no trace in its type, so they matter only while they are in sight.
        let goal = self.pieces.get(goal).map_or(Offset::MAX, |it| it.span(self.module).start);
        let heeds_local_definitions = piece.local_definitions_end.is_some_and(|end| goal < end);
        match effect.and_then(|it| it.admission(opener.unwrap_or(""), heeds_local_definitions)) {
            Some(admission) => self.dialogue.sentence(&admission).map(drop),
            None => {
                let mut steps = piece.first + 1..piece.sentences().end - 1;
                steps.try_for_each(|number| self.replayer.skim(&mut self.dialogue, number))?;
                self.close_proof(place).map(drop)
            }
        }
    }

    /// As much of the next proof's effect as `pass_over` needs, if that can be known in advance.
    pub fn foresee(&mut self) -> Result<Option<Effect>, Failure> {
        Effect::foreseen(&mut self.dialogue, &self.pieces[self.next])
    }

    fn advance(&mut self) -> (usize, &'p Piece) {
        self.next += 1;
        (self.next - 1, &self.pieces[self.next - 1])
    }

    fn close_proof(&mut self, place: usize) -> Result<Effect, Failure> {
        let has_universes = self.universes.note_proof(&mut self.dialogue, place)?;
        let effect = Effect::close_proof(&mut self.dialogue, &self.pieces[place], has_universes)?;
        if effect.is_polymorphic {
            self.universes.rank_now(&mut self.dialogue)?;
        }
        Ok(effect)
    }

    /// Ends the toplevel, which has got as far as `failure` has let it.
    pub fn finish(mut self, failure: Option<Failure>) -> Part {
        let is_unbroken = self.is_unbroken();
        let can_answer = failure.is_none() || self.dialogue.outlives_errors();
        let asked = can_answer.then(|| self.universes.finish(&mut self.dialogue, !is_unbroken));
        let universes = asked.and_then(Result::ok).flatten();
        match &universes {
            Some(known) => self.effects.iter_mut().for_each(|(place, effect)| {
                effect.universes = known.footprints.get(place).copied()
            }),
            None => self.effects.clear(),
        }
        let Player { replayer: Replayer { recorder, reached, .. }, played, effects, .. } = self;
        Part { replay: recorder.replay, played, is_unbroken, effects, universes, failure, reached }
    }
}
