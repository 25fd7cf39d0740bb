//! Counts the goals that `Show` does not list: those out of focus, and those given up.

use rustc_hash::FxHashSet;

use super::shown::{self, Shown};
use crate::module::Module;
use crate::prover::dialogue::Dialogue;
use crate::prover::failure::Failure;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Ending, Proof};

/// Follows the goals of one proof in and out of focus, by the toplevel's numbers for them.
#[derive(Default)]
pub struct Focus {
    focused: Vec<u32>,
    unfocused: FxHashSet<u32>,
}

/// What a step can do to the goals that are out of focus.
#[derive(Clone, Copy)]
pub struct Effects {
    /// Whether it sets goals aside, as a bullet does.
    pub moves_focus: bool,
    /// Whether it can solve one, as it does by giving an existential variable its value.
    pub can_solve_others: bool,
}

impl Focus {
    /// The number of unfocused goals after a step. The toplevel is asked only where there is doubt,
    /// since it then prints them all.
    pub fn count_unfocused(
        &mut self,
        dialogue: &mut Dialogue,
        shown: &Shown,
        effects: Effects,
    ) -> Result<u32, Failure> {
        let now = shown.goals.iter().filter_map(|goal| goal.id).collect();
        let before = std::mem::replace(&mut self.focused, now);
        if shown.goals.is_empty() {
            self.unfocused = shown.unfocused.iter().copied().collect();
        } else if effects.can_solve_others && !self.unfocused.is_empty() {
            let all =
                dialogue.sentence("Set Printing Unfocused. Show. Unset Printing Unfocused.")?;
            self.unfocused = shown::unfocused_in(&all).into_iter().collect();
        } else {
            self.unfocused.extend(before.into_iter().filter(|_| effects.moves_focus));
            self.focused.iter().for_each(|id| _ = self.unfocused.remove(id));
        }
        Ok(self.unfocused.len() as u32)
    }
}

/// Whether a step of a proof can have given a goal up. `Qed` vouches that none has, unless that
/// step was taken back.
pub fn may_give_up(module: &Module, proof: &Proof) -> bool {
    let mut words = Lexer::within(&module.text, proof.span);
    matches!(proof.ending, Ending::Admitted | Ending::Abort)
        || words.any(|it| matches!(it.text, "admit" | "give_up" | "Undo" | "Restart"))
}

/// Asks how many goals have been given up, which `Show` says only when no other is left.
pub fn count_given_up(dialogue: &mut Dialogue) -> Result<u32, Failure> {
    let printed = dialogue.query("Show Existentials.")?;
    let words: Vec<&str> = printed.split_whitespace().collect();
    let is_mark = |pair: &&[&str]| pair[0] == "(given" && matches!(pair[1], "up)" | "up;");
    Ok(words.windows(2).filter(is_mark).count() as u32)
}
