//! What an opaque proof does to the code after it: it decides which variables of its section the
//! lemma takes, and it adds constraints on universes.

use serde::{Deserialize, Serialize};

use crate::base::digest::md5_hex;
use crate::prover::dialogue::Dialogue;
use crate::prover::failure::Failure;
use crate::syntax::lexer::is_name;

/// Two proofs of one statement that have the same effect cannot be told apart by later goals.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Effect {
    /// The variables that it uses, unless `Proof using` says so or it stands in no section.
    #[serde(rename = "v", default, skip_serializing_if = "Option::is_none")]
    variables: Option<Vec<String>>,
    /// A digest of its universes and their constraints, or nothing if it has none.
    #[serde(rename = "u", default, skip_serializing_if = "String::is_empty")]
    universes: String,
    /// Whether those constraints can relate two universes that are older than the lemma.
    #[serde(rename = "r", default, skip_serializing_if = "std::ops::Not::not")]
    pub relates_others: bool,
}

impl Effect {
    /// Makes `Qed` tell which variables a proof has used.
    pub const PREPARATION: &str = "Set Suggest Proof Using.";

    /// Ends the open proof, and gives its effect.
    pub fn close_proof(dialogue: &mut Dialogue) -> Result<Effect, Failure> {
        let universes = dialogue.query("Show Universes.")?;
        Ok(Effect::read(&universes, &dialogue.sentence("Qed.")?))
    }

    fn read(shown: &str, at_qed: &str) -> Effect {
        let suggested = at_qed
            .split_once("following commands:")
            .and_then(|(_, it)| it.split_once("Proof using"));
        let names =
            suggested.and_then(|(_, rest)| Some(rest.split_once('.')?.0.split_whitespace()));
        // An answer of an unknown form counts whole.
        let normalized = shown.rsplit_once("Normalized constraints:").map_or(shown, |(_, it)| it);
        let (own, constraints) = normalized.split_once("|=").unwrap_or(("", normalized));
        let own: Vec<&str> = own.split(['{', '}', ' ', '\n']).filter(|it| !it.is_empty()).collect();
        let words: Vec<&str> = constraints.split_whitespace().collect();
        let all = numbered_anew(&[&own[..], &["|="], &words].concat());
        Effect {
            variables: names.map(|names| names.map(str::to_owned).collect()),
            universes: if own.is_empty() && words.is_empty() {
                String::new()
            } else {
                md5_hex(all)[..16].into()
            },
            relates_others: relates_others(&own, &words),
        }
    }

    /// The sentences that stand for the proof, if any give the same lemma. `opener` is its `Proof`.
    pub fn admission(&self, opener: &str, sees_local_definition: bool) -> Option<String> {
        match &self.variables {
            None => Some(format!("{opener}\nAdmitted.\n")),
            // `Proof using` also takes each `Let` that it can, and a proof only those that it uses.
            Some(names) if sees_local_definition || !names.iter().all(|name| is_name(name)) => None,
            Some(names) => Some(format!("Proof using {}.\nAdmitted.\n", names.join(" "))),
        }
    }
}

/// Some words on one line, with its rank in place of the number of each universe such as `A.57`.
/// Those numbers grow with every proof before.
fn numbered_anew(words: &[&str]) -> String {
    let numbered = |word: &str| {
        let (module, number) = word.rsplit_once('.')?;
        Some((module.to_owned(), number.parse::<u64>().ok()?))
    };
    let mut ranked: Vec<(String, u64)> = words.iter().filter_map(|word| numbered(word)).collect();
    ranked.sort_unstable();
    ranked.dedup();
    let anew = |word: &&str| match numbered(word) {
        Some(it) => format!("{}.{} ", it.0, ranked.partition_point(|other| *other < it)),
        None => format!("{word} "),
    };
    words.iter().map(anew).collect()
}

/// Whether constraints such as `u <= v` have an older universe on each side, or one below and one
/// above the lemma's `own`.
fn relates_others(own: &[&str], words: &[&str]) -> bool {
    let is_older = |name: &str| !own.contains(&name) && !matches!(name, "Set" | "Prop");
    let (mut is_below, mut is_above) = (false, false);
    for constraint in words.chunks(3) {
        let &[left, sign @ ("<" | "<=" | "="), right] = constraint else { return true };
        is_below |= is_older(left) || (sign == "=" && is_older(right));
        is_above |= is_older(right) || (sign == "=" && is_older(left));
    }
    is_below && is_above
}

#[cfg(test)]
mod tests {
    use super::*;

    fn effect(constraints: &str) -> Effect {
        Effect::read(&format!("UNIVERSES: {{A.1}} |=\nNormalized constraints:\n {constraints}"), "")
    }

    #[test]
    fn only_the_order_of_numbered_universes_counts() {
        let one = effect("{A.10 A.9} |= A.9 < A.10\n A.9 <= eq.u0");
        assert!(one == effect("{A.71 A.3} |= A.3 < A.71 A.3 <= eq.u0") && !one.relates_others);
        assert!(one != effect("{A.10 A.9} |= A.10 < A.9 A.9 <= eq.u0"));
        assert!(effect("{A.9} |= T.u0 < A.9 A.9 <= eq.u0").relates_others);
        assert!(effect("{} |= T.u0 < U.u0").relates_others);
    }

    #[test]
    fn a_proof_is_admitted_with_the_variables_that_it_used() {
        let said = "<infomsg>\nThe proof of a\nshould start with one of the following commands:\n\
                    Proof using h k'. \nProof using All. </infomsg>";
        let effect = Effect::read("", said);
        assert_eq!(effect.admission("Proof.", false).unwrap(), "Proof using h k'.\nAdmitted.\n");
        assert_eq!(effect.admission("Proof.", true), None);
    }
}
