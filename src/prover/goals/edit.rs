//! How today's code of a module differs from the one that its kept replay is of.

use std::collections::BTreeMap;
use std::ops::Range;

use super::effect::Effect;
use super::kept::Kept;
use super::outline::Piece;
use super::record::Replay;
use crate::base::name::{continues_identifier, last_part};
use crate::base::span::{Offset, Span, covering};
use crate::module::Module;

/// Where one of today's pieces comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// It is the kept piece at this place.
    Same(usize),
    /// It has that piece's statement, and another proof.
    Proved(usize),
    /// It is a new lemma.
    Added,
    /// It is part of any other change.
    Changed,
}

/// What has become of a module's pieces.
#[derive(Default)]
pub struct Edit<'m> {
    /// One for each of today's pieces. After a change that is not local, they end with that change.
    pub origins: Vec<Origin>,
    /// Whether it touches only opaque proofs, and adds only plain lemmas that hide nothing.
    pub is_local: bool,
    /// The names of those lemmas.
    pub added: Vec<&'m str>,
    /// The stretches of today's text that a local edit has made, in order.
    fresh: Vec<Span>,
}

impl<'m> Edit<'m> {
    /// The edit that leads from a kept replay to today's pieces.
    pub fn between(before: &Kept, module: &'m Module, pieces: &[Piece]) -> Self {
        let hides_nothing = |edit: &Edit| {
            edit.added.iter().all(|name| {
                !is_mentioned(name, module, Some(edit))
                    && !is_shown(name, &before.replay)
                    && !is_numbered_past(name, &before.replay)
                    && !is_declared_twice(name, module)
            })
        };
        let local = Edit::local(&before.pieces, module, pieces).filter(hides_nothing);
        local.unwrap_or_else(|| Edit::wide(&before.pieces, module, pieces))
    }

    fn local(before: &[Piece], module: &'m Module, pieces: &[Piece]) -> Option<Self> {
        let (mut edit, mut next) = (Edit { is_local: true, ..Edit::default() }, 0);
        for piece in pieces {
            let kept = before.get(next).filter(|kept| kept.digest == piece.digest);
            let span = piece.span(module);
            let origin = match kept {
                Some(kept) if kept.is_same_as(piece) => Origin::Same(next),
                Some(kept) => {
                    kept.proof.and(piece.proof)?;
                    let statement = module.source.sentences[piece.first].span;
                    edit.fresh.push(Span { start: statement.end, ..span });
                    Origin::Proved(next)
                }
                None => {
                    edit.added.push(piece.plain_lemma(module)?);
                    edit.fresh.push(span);
                    Origin::Added
                }
            };
            next += usize::from(origin != Origin::Added);
            edit.origins.push(origin);
        }
        (next == before.len()).then_some(edit)
    }

    /// Takes all from the first difference to the last as changed, with the proofs that those lie in.
    fn wide(before: &[Piece], module: &Module, pieces: &[Piece]) -> Self {
        let is_same = |(then, now): &(&Piece, &Piece)| then.is_same_as(now);
        let mut start = before.iter().zip(pieces).take_while(is_same).count();
        let tails = before[start..].iter().rev().zip(pieces[start..].iter().rev());
        let mut end = pieces.len() - tails.take_while(is_same).count();
        let is_within_proof = |place: usize| {
            pieces.get(place).is_some_and(|piece| module.source.sentences[piece.first].in_proof)
        };
        while start > 0 && is_within_proof(start) {
            start -= 1;
        }
        while is_within_proof(end) {
            end += 1;
        }
        let origins =
            (0..end).map(|it| if it < start { Origin::Same(it) } else { Origin::Changed });
        Edit { origins: origins.collect(), ..Edit::default() }
    }

    /// The places from the first piece that it has touched to the last.
    pub fn touched(&self) -> Range<usize> {
        let is_touched = |origin: &Origin| !matches!(origin, Origin::Same(_));
        let start = self.origins.iter().position(is_touched).unwrap_or(self.origins.len());
        start..self.origins.iter().rposition(is_touched).map_or(start, |last| last + 1)
    }

    /// The place of the first proof that it has touched and that later code may notice: its effect is
    /// not what it was, or if it is new, is one on something else.
    pub fn first_noticeable(
        &self,
        then: &BTreeMap<usize, Effect>,
        now: &BTreeMap<usize, Effect>,
    ) -> Option<usize> {
        let is_noticeable = |(place, origin): (usize, &Origin)| match (*origin, now.get(&place)) {
            (Origin::Same(_) | Origin::Changed, _) => false,
            (Origin::Proved(before), Some(effect)) => then.get(&before) != Some(effect),
            (Origin::Added, Some(effect)) => effect.universes.is_some_and(|it| it.relates_others),
            (_, None) => true,
        };
        self.origins.iter().enumerate().position(is_noticeable)
    }
}

/// Whether a name is in a module's code, outside what an edit has made. A new lemma of that name may
/// give such code another meaning.
pub fn is_mentioned(name: &str, module: &Module, edit: Option<&Edit>) -> bool {
    let is_old_code = |at: Offset| {
        module.source.comment_at(at).is_none()
            && edit.is_none_or(|it| covering(&it.fresh, at).is_none())
    };
    words_from(name, &module.text).any(|(at, rest)| rest.is_empty() && is_old_code(at as Offset))
}

/// Whether a name is in any goal or answer.
pub fn is_shown(name: &str, replay: &Replay) -> bool {
    replay.all_texts().any(|text| words_from(name, text).any(|(_, rest)| rest.is_empty()))
}

/// Whether a goal has `H1`, for the name `H` or `H0`. Rocq would count past a lemma of its own module
/// when it makes up a name.
fn is_numbered_past(name: &str, replay: &Replay) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = name[stem.len()..].parse::<u64>().ok();
    let is_greater = |(_, rest): (usize, &str)| rest.parse().ok() > number;
    replay.all_texts().any(|text| words_from(stem, text).any(is_greater))
}

/// Whether something else declares a name too, as a type does its `_rect` without a word.
fn is_declared_twice(name: &str, module: &Module) -> bool {
    let is_namesake = |full: &&str| last_part(full) == name;
    module.source.declarations.iter().map(|it| it.name.as_str()).filter(is_namesake).count() > 1
}

/// The place of each word that starts with `start`, and the rest of that word.
fn words_from<'t>(start: &'t str, text: &'t str) -> impl Iterator<Item = (usize, &'t str)> {
    let places = text.match_indices(start).map(|(at, _)| at);
    places.filter(|&at| !text[..at].ends_with(continues_identifier)).map(move |at| {
        let rest = &text[at + start.len()..];
        (at, &rest[..rest.find(|c| !continues_identifier(c)).unwrap_or(rest.len())])
    })
}
