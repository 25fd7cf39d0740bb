//! What an opaque proof does to the code after it: it decides which variables of its section the
//! lemma takes, and it adds constraints on universes.

use serde::{Deserialize, Serialize};

use super::outline::{Piece, Variables};
use super::universes::Footprint;
use crate::base::digest::short_digest;
use crate::prover::dialogue::Dialogue;
use crate::prover::failure::Failure;
use crate::syntax::lexer::is_name;

/// Two proofs of one statement that have the same effect cannot be told apart by later goals.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Effect {
    /// The variables that it uses, unless `Proof using` says so or it stands in no section.
    #[serde(rename = "v", default, skip_serializing_if = "Option::is_none")]
    variables: Option<Vec<String>>,
    /// A digest of all that it uses of its section, if that may be a `Let`. Those are not all among
    /// the variables.
    #[serde(rename = "l", default, skip_serializing_if = "Option::is_none")]
    local_definitions: Option<u64>,
    /// What it does to universes, if anything.
    #[serde(rename = "u", default, skip_serializing_if = "Option::is_none")]
    pub universes: Option<Footprint>,
    /// Whether the lemma keeps that for itself, and hands it on to each of its uses.
    #[serde(rename = "p", default, skip_serializing_if = "std::ops::Not::not")]
    pub is_polymorphic: bool,
}

impl Effect {
    /// Makes `Qed` tell which variables a proof has used.
    pub const PREPARATION: &str = "Set Suggest Proof Using.";

    /// Ends the open proof of a piece, and gives its effect, but for the footprint.
    pub fn close_proof(
        dialogue: &mut Dialogue,
        piece: &Piece,
        has_universes: bool,
    ) -> Result<Effect, Failure> {
        let name = dialogue.proofs.clone();
        let variables = variables_in(&dialogue.sentence("Qed.")?);
        let local_definitions = match variables.is_some() && piece.local_definitions_end.is_some() {
            // In doubt the proof's own digest stands in, which no other proof has.
            true => section_part_of(dialogue, &name)?.or(piece.proof.map(|proof| proof.digest)),
            false => None,
        };
        let is_polymorphic = has_universes && is_polymorphic(dialogue, piece)?;
        Ok(Effect { variables, local_definitions, universes: None, is_polymorphic })
    }

    /// As much of the effect of a piece's proof as its admission needs, if that is known before the
    /// proof has run.
    pub fn foreseen(dialogue: &mut Dialogue, piece: &Piece) -> Result<Option<Effect>, Failure> {
        let has_known_variables = match piece.variables {
            Variables::Stated => true,
            Variables::ByDefault => dialogue.query("Test Default Proof Using.")?.contains('"'),
            Variables::ByProof => false,
        };
        Ok((has_known_variables && !is_polymorphic(dialogue, piece)?).then(Effect::default))
    }

    /// Whether it is one that `foreseen` can give.
    pub fn is_foreseeable(&self) -> bool {
        self.variables.is_none() && !self.is_polymorphic
    }

    /// The sentences that stand for the proof, if any give the same lemma. `opener` is its `Proof`.
    /// `heeds_local_definitions` tells whether it matters which of those the lemma uses.
    pub fn admission(&self, opener: &str, heeds_local_definitions: bool) -> Option<String> {
        match &self.variables {
            _ if self.is_polymorphic => None,
            None => Some(format!("{opener}\nAdmitted.")),
            // `Proof using` also takes each `Let` that it can, and a proof only those that it uses.
            Some(_) if heeds_local_definitions => None,
            Some(names) if !names.iter().all(|name| is_name(name)) => None,
            Some(names) => Some(format!("Proof using {}.\nAdmitted.", names.join(" "))),
        }
    }
}

/// The variables that `Qed` has suggested for `Proof using`. One of its suggestions lists them, and
/// the others only describe them.
fn variables_in(printed: &str) -> Option<Vec<String>> {
    let (_, suggestions) = printed.split_once("following commands:")?;
    let mut lists = suggestions.split("Proof using").skip(1).filter_map(|it| it.split_once('.'));
    let is_list = |(words, _): &(&str, &str)| !matches!(words.trim(), "Type" | "Type*" | "All");
    let (words, _) = lists.find(is_list)?;
    Some(words.split_whitespace().map(str::to_owned).collect())
}

/// A digest of all that a lemma uses of its section. That is what `clear` leaves in a goal which
/// mentions the lemma.
fn section_part_of(dialogue: &mut Dialogue, lemma: &str) -> Result<Option<u64>, Failure> {
    let question = format!("Check (ltac:(clear) : let rocqfold_lemma := @{lemma} in Prop).");
    Ok(dialogue.attempt(&question)?.map(short_digest))
}

fn is_polymorphic(dialogue: &mut Dialogue, piece: &Piece) -> Result<bool, Failure> {
    Ok(piece.says_polymorphic
        || !dialogue.query("Test Universe Polymorphism.")?.contains(" is off"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admission(suggestions: &str, heeds_local_definitions: bool) -> Option<String> {
        let said = format!(
            "<infomsg>\nThe proof of a\nshould start with one of the following commands:\n\
             {suggestions} </infomsg>"
        );
        let effect = Effect { variables: variables_in(&said), ..Effect::default() };
        effect.admission("Proof.", heeds_local_definitions)
    }

    #[test]
    fn a_proof_is_admitted_with_the_variables_that_it_used() {
        for suggestions in
            ["Proof using h k'. \nProof using All.", "Proof using Type*. \nProof using h\nk'."]
        {
            assert_eq!(admission(suggestions, false).unwrap(), "Proof using h k'.\nAdmitted.");
            assert_eq!(admission(suggestions, true), None);
        }
    }
}
