//! What a sentence is for, where the page's scripts need to know.

use crate::module::Module;
use crate::syntax::{Command, Sentence};

/// The first words of commands that only set things up.
const SETTINGS: [&str; 19] = [
    "Add",
    "Arguments",
    "Bind",
    "Close",
    "Create",
    "Declare",
    "Delimit",
    "Existing",
    "Extract",
    "Extraction",
    "Generalizable",
    "Open",
    "Prenex",
    "Register",
    "Remove",
    "Reserved",
    "Set",
    "Typeclasses",
    "Unset",
];

/// `given` for what holds from here to the end of its section, and `upkeep` for what says nothing
/// to a reader who wants only the definitions and results.
pub fn class_of(sentence: &Sentence, module: &Module) -> Option<&'static str> {
    use Command::*;
    let words = || sentence.span.of(&module.text).split([' ', '\n', ']']).take(6);
    match sentence.command {
        ProofTerm => Some("upkeep"),
        _ if sentence.in_proof => None,
        Variable | Context | Let => Some("given"),
        Setting if words().any(|word| matches!(word, "Type" | "Types")) => Some("given"),
        Require | Import | Hint | Setting | Ltac | Ltac2 | TacticNotation | TacticSetting => {
            Some("upkeep")
        }
        // `Coercion f x := …` defines a function, which statements use.
        Registration if sentence.owner.is_none() || words().any(|word| word == "Canonical") => {
            Some("upkeep")
        }
        Other if sentence.owner.is_none() && words().any(|word| SETTINGS.contains(&word)) => {
            Some("upkeep")
        }
        _ => None,
    }
}
