//! A module's replay as the cache keeps it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::constraints::Constraints;
use super::effect::Effect;
use super::outline::Piece;
use super::player::Part;
use super::record::Replay;
use crate::prover::session::Subject;

/// A replay, with all that it is of.
#[derive(Default, Serialize, Deserialize)]
pub struct Kept {
    /// The digest of the module's code, and that of each file that the toplevel has loaded.
    pub code: String,
    pub loaded: Vec<String>,
    pub pieces: Vec<Piece>,
    /// The effect of each opaque proof, by the place of its piece.
    pub effects: BTreeMap<usize, Effect>,
    /// The constraints on universes that a toplevel can lack if it admits those proofs.
    pub constraints: Constraints,
    pub replay: Replay,
}

impl Kept {
    /// A replay of today's code that has no goals yet.
    pub fn without_goals(subject: &Subject, pieces: Vec<Piece>) -> Kept {
        let (code, loaded) = (subject.basis.module.code.clone(), subject.basis.loaded_codes());
        Kept { code, loaded, pieces, ..Kept::default() }
    }

    /// Whether every number in it is within its list. A cache may be a stranger's.
    pub fn is_consistent(&self) -> bool {
        let mut next = 0;
        let follows =
            |piece: &Piece| std::mem::replace(&mut next, piece.sentences().end) == piece.first;
        self.pieces.iter().all(follows) && self.replay.is_consistent(next)
    }

    /// Takes over what a toplevel has found the proofs to do.
    pub fn learn_effects(&mut self, part: &Part) {
        self.effects.extend(part.effects.clone());
        part.universes.iter().for_each(|universes| self.constraints.extend(&universes.added));
    }
}
