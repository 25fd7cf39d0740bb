//! What a sentence is for, and what the first sentence of a proof says that it uses.

use super::command::{Command, Head, is_setup_word, text_at};
use super::lexer::Token;

/// What a sentence is for. A reader who wants only the statements is shown less of some.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It states, defines, proves or asks something.
    Content,
    /// It gives what holds from here to the end of its section.
    Given,
    /// It only sets things up.
    Upkeep,
}

/// Which of its section's variables a proof says that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofUsing {
    /// The sentence is no `Proof using`.
    Unsaid,
    /// It takes the variables that it names.
    Named,
    /// It has a `*`, and so takes all that speaks of what is taken.
    Closure,
    /// It says `Proof using All`.
    All,
}

/// The provider of a sentence's command, as far as the `.glob` depends on that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provider {
    /// It is a plain `Definition`, `Lemma` or the like, which every version of Rocq records.
    AlwaysRecorded,
    /// It is a command of Elpi's, which can make any names.
    Elpi,
    /// It is a command of Hierarchy Builder's. What it records and does not spell is machinery.
    HierarchyBuilder,
    Other,
}

impl Purpose {
    /// Reads a sentence that is outside proofs. `declares` tells whether it declares a name.
    pub(super) fn of(tokens: &[Token], head: &Head, declares: bool) -> Purpose {
        use Command::*;
        let [word, next] = [0, 1].map(|ahead| text_at(tokens, head.word + ahead));
        match head.command {
            _ if head.undone => Purpose::Content,
            Variable | Context | Builders | Let => Purpose::Given,
            Setting if matches!(next, "Type" | "Types") => Purpose::Given,
            Require | Import | Hint | Setting | Ltac | Ltac2 | TacticNotation | TacticSetting => {
                Purpose::Upkeep
            }
            // `Coercion f x := …` defines a function, which statements use.
            Registration if !declares || word == "Canonical" => Purpose::Upkeep,
            Other if !declares && is_setup_word(word) => Purpose::Upkeep,
            _ => Purpose::Content,
        }
    }
}

impl ProofUsing {
    pub(super) fn of(tokens: &[Token], head: &Head) -> ProofUsing {
        let has = |text: &str| tokens.iter().any(|token| token.text == text);
        match head.command == Command::Proof && has("using") {
            false => ProofUsing::Unsaid,
            true if has("All") => ProofUsing::All,
            true if has("*") => ProofUsing::Closure,
            true => ProofUsing::Named,
        }
    }
}

impl Provider {
    pub(super) fn of(tokens: &[Token], head: &Head) -> Provider {
        if head.generator.is_some() || text_at(tokens, head.word).starts_with("HB.") {
            return Provider::HierarchyBuilder;
        }
        match text_at(tokens, 0) {
            "Definition" | "Lemma" | "Theorem" | "Fixpoint" | "Inductive" | "Record" => {
                Provider::AlwaysRecorded
            }
            "Elpi" => Provider::Elpi,
            _ => Provider::Other,
        }
    }
}
