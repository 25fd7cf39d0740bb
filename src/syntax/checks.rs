//! The checks of the kernel that a source switches off. What is defined without them is an assumption.

use super::command::{Command, Head, text_at};
use super::lexer::Token;
use super::{Declaration, ScopeId};
use crate::base::kind::Kind;

#[derive(Clone, Copy, PartialEq)]
enum Check {
    Guard,
    Positivity,
    Universes,
}

/// Each check with its word in `Unset Guard Checking`, and its word in `#[bypass_check(guard)]`.
const CHECKS: [(Check, &str, &str); 3] = [
    (Check::Guard, "Guard", "guard"),
    (Check::Positivity, "Positivity", "positivity"),
    (Check::Universes, "Universe", "universes"),
];

/// A `Set` or an `Unset` of one check.
struct Switch {
    check: Check,
    is_off: bool,
    /// The scope that it ends with. A `Global` one has none.
    until: Option<ScopeId>,
}

/// The switches that are in force at the sentence that is being read, the latest last.
#[derive(Default)]
pub struct Checks(Vec<Switch>);

impl Checks {
    /// Reads a sentence of `scope`, and marks those of its declarations that escape a check.
    pub fn sentence(
        &mut self,
        tokens: &[Token],
        head: &Head,
        scope: ScopeId,
        declared: &mut [Declaration],
    ) {
        let prefixes = &tokens[..head.word];
        if head.command == Command::Other {
            self.switch(prefixes, &tokens[head.word..], scope);
        }
        if declared.is_empty() || (self.0.is_empty() && prefixes.is_empty()) {
            return;
        }
        for (check, _, attribute) in CHECKS {
            if bypass_attribute(prefixes, attribute).unwrap_or_else(|| self.is_off(check)) {
                let affected = declared.iter_mut().filter(|found| check.covers(found.kind));
                affected.for_each(|found| found.is_unchecked = true);
            }
        }
    }

    /// Forgets the switches that end with this scope.
    pub fn leave(&mut self, scope: ScopeId) {
        self.0.retain(|switch| switch.until != Some(scope));
    }

    fn is_off(&self, check: Check) -> bool {
        self.0.iter().rfind(|switch| switch.check == check).is_some_and(|switch| switch.is_off)
    }

    /// Reads `Unset Guard Checking.`
    fn switch(&mut self, prefixes: &[Token], words: &[Token], scope: ScopeId) {
        let [verb @ ("Set" | "Unset"), name, "Checking"] = [0, 1, 2].map(|at| text_at(words, at))
        else {
            return;
        };
        let Some(&(check, ..)) = CHECKS.iter().find(|(_, word, _)| *word == name) else { return };
        let is_global = prefixes.iter().any(|token| matches!(token.text, "Global" | "global"));
        let until = (!is_global).then_some(scope);
        self.0.retain(|earlier| earlier.check != check || earlier.until != until);
        self.0.push(Switch { check, is_off: verb == "Unset", until });
    }
}

impl Check {
    /// Whether `Print Assumptions` names a declaration of this kind that was made without the check.
    fn covers(self, kind: Kind) -> bool {
        match kind {
            Kind::Inductive | Kind::Record | Kind::Class => true,
            Kind::Definition | Kind::Lemma | Kind::Instance => self != Check::Positivity,
            _ => false,
        }
    }
}

/// What `#[bypass_check(guard)]` or `#[bypass_check(guard=no)]` says of the check called `name`.
fn bypass_attribute(prefixes: &[Token], name: &str) -> Option<bool> {
    let start = prefixes.iter().position(|token| token.text == "bypass_check")?;
    let at = start + prefixes[start..].iter().position(|token| token.text == name)?;
    Some([text_at(prefixes, at + 1), text_at(prefixes, at + 2)] != ["=", "no"])
}
