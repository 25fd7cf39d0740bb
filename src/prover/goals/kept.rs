//! A module's replay as the cache keeps it, and how today's text differs from the one that it is of.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::effect::Effect;
use super::outline::Piece;
use super::record::{Recorder, Replay};
use crate::base::name::continues_identifier;
use crate::base::span::{Offset, Span, covering};
use crate::module::Module;

/// A replay, with all that it is of.
#[derive(Default, Serialize, Deserialize)]
pub struct Kept {
    /// The digest of the module's code, and that of each file that the toplevel has loaded.
    pub code: String,
    pub loaded: Vec<String>,
    pub pieces: Vec<Piece>,
    /// The effect of each opaque proof, by the place of its piece.
    pub effects: BTreeMap<usize, Effect>,
    pub replay: Replay,
}

/// Where one of today's pieces comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// It is the kept piece at this place.
    Same(usize),
    /// It has that piece's statement, and another proof.
    Proved(usize),
    /// It is a new lemma.
    Added,
}

/// An edit that touches only opaque proofs, and adds only plain lemmas.
pub struct Edit<'m> {
    /// One for each of today's pieces.
    pub origins: Vec<Origin>,
    pub added: Vec<&'m str>,
    /// The stretches of today's text that are replayed anyway, in order.
    fresh: Vec<Span>,
}

impl Kept {
    /// Whether every number in it is within its list. A cache may be a stranger's.
    pub fn is_consistent(&self) -> bool {
        let mut next = 0;
        let follows =
            |piece: &Piece| std::mem::replace(&mut next, piece.sentences().end) == piece.first;
        self.pieces.iter().all(follows) && self.replay.is_consistent(next)
    }

    /// The edit that leads to today's pieces, unless more has changed.
    pub fn edit_to<'m>(&self, module: &'m Module, pieces: &[Piece]) -> Option<Edit<'m>> {
        let (mut edit, mut next) =
            (Edit { origins: Vec::new(), added: Vec::new(), fresh: Vec::new() }, 0);
        for piece in pieces {
            let kept = self.pieces.get(next).filter(|kept| kept.digest == piece.digest);
            let origin = match kept.map(|kept| kept.proof) {
                Some(proof) if proof == piece.proof => Origin::Same(next),
                Some(Some(_)) if piece.proof.is_some() => Origin::Proved(next),
                Some(_) => return None,
                None => {
                    edit.added.push(piece.plain_lemma(module)?);
                    Origin::Added
                }
            };
            next += usize::from(origin != Origin::Added);
            if !matches!(origin, Origin::Same(_)) {
                let sentences = &module.source.sentences[piece.sentences()];
                let first = usize::from(origin != Origin::Added);
                edit.fresh.push(sentences[first].span.to(sentences[sentences.len() - 1].span));
            }
            edit.origins.push(origin);
        }
        (next == self.pieces.len()).then_some(edit)
    }

    /// Whether each proof that an edit has touched has the effect that it had, or if it is new, one on
    /// nothing else. `effects` are today's.
    pub fn agrees(&self, edit: &Edit, effects: &BTreeMap<usize, Effect>) -> bool {
        edit.origins.iter().enumerate().all(|(place, origin)| {
            match (*origin, effects.get(&place)) {
                (Origin::Same(_), _) => true,
                (Origin::Proved(before), Some(now)) => self.effects.get(&before) == Some(now),
                (Origin::Added, Some(now)) => !now.relates_others,
                (_, None) => false,
            }
        })
    }

    /// Fills in what the unedited pieces showed, in a replay that has only the others.
    pub fn complete(&self, edit: &Edit, partial: &mut Kept) {
        let mut recorder = Recorder::default();
        for (place, (piece, origin)) in partial.pieces.iter().zip(&edit.origins).enumerate() {
            match *origin {
                Origin::Same(before) => {
                    recorder.copy(&self.replay, self.pieces[before].sentences(), piece.first);
                    partial.effects.extend(self.effects.get(&before).map(|it| (place, it.clone())));
                }
                _ => recorder.copy(&partial.replay, piece.sentences(), piece.first),
            }
        }
        partial.replay = recorder.replay;
    }

    /// Whether a name is in any goal or answer.
    pub fn shows(&self, name: &str) -> bool {
        let answers = self.replay.answers.iter().map(|(_, answer)| answer);
        self.replay.texts.iter().chain(answers).any(|text| places_of(name, text).next().is_some())
    }
}

/// Whether a name is in a module's code, outside what an edit has made. A new lemma of that name may
/// give such code another meaning.
pub fn is_mentioned(name: &str, module: &Module, edit: Option<&Edit>) -> bool {
    let is_old_code = |at: Offset| {
        module.source.comment_at(at).is_none()
            && edit.is_none_or(|it| covering(&it.fresh, at).is_none())
    };
    places_of(name, &module.text).any(|at| is_old_code(at as Offset))
}

/// The places where a name stands as a whole word.
fn places_of<'t>(name: &'t str, text: &'t str) -> impl Iterator<Item = usize> {
    let is_whole = move |&at: &usize| {
        !text[..at].ends_with(continues_identifier)
            && !text[at + name.len()..].starts_with(continues_identifier)
    };
    text.match_indices(name).map(|(at, _)| at).filter(is_whole)
}
