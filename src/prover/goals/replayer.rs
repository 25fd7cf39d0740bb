//! Gives the toplevel a module's sentences, and notes the goals after every step.

use rustc_hash::FxHashMap;

use super::answer::answer_in;
use super::aside::{Effects, Focus, count_given_up, may_give_up};
use super::effect::Effect;
use super::record::{Others, Recorder, State};
use super::shown;
use crate::base::span::Offset;
use crate::module::Module;
use crate::prover::dialogue::Dialogue;
use crate::prover::failure::Failure;
use crate::prover::keys::Basis;
use crate::prover::script::{Action, Script};
use crate::prover::session::Subject;
use crate::syntax::{Command, Printing, Sentence};

/// How many goals in focus are kept. The rest are only counted.
const MOST_GOALS: usize = 30;

/// The number of columns that goals are printed in, which is what `assets/goals/widget.css` has room for.
const WIDTH: usize = 50;

/// Keeps each hypothesis on a line of its own, whatever a flag or a library has set.
const ONE_HYPOTHESIS_A_LINE: &str = "Unset Printing Compact Contexts.";

/// Runs the sentences of one module, and notes what they show.
pub struct Replayer<'r> {
    module: &'r Module,
    basis: &'r Basis<'r>,
    script: &'r Script,
    pub recorder: Recorder,
    /// The sentence that was run last.
    pub reached: Option<Offset>,
    focus: Focus,
    /// The goals that have been printed whole, with how they were listed then.
    known: FxHashMap<u32, (String, u32)>,
    /// Whether the proof at hand is watched for goals that are given up, which costs a question a step.
    is_watched: bool,
    /// The place among the states of the first of the proof at hand.
    first_state: usize,
}

impl<'r> Replayer<'r> {
    /// Has run nothing yet.
    pub fn new(subject: &'r Subject) -> Self {
        Replayer {
            module: subject.module,
            basis: &subject.basis,
            script: &subject.basis.module.script,
            recorder: Recorder::default(),
            reached: None,
            focus: Focus::default(),
            known: FxHashMap::default(),
            is_watched: false,
            first_state: 0,
        }
    }

    /// Makes a new toplevel ready for the module's first sentence.
    pub fn prepare(&self, dialogue: &mut Dialogue) -> Result<(), Failure> {
        let opening = self.script.opening.join("\n");
        let settings = format!("Set Printing Width {WIDTH}.\n{}", Effect::PREPARATION);
        dialogue.sentence(&format!("{settings}\n{opening}\n{ONE_HYPOTHESIS_A_LINE}")).map(drop)
    }

    /// Runs a sentence, unless it only asks something, and notes nothing.
    pub fn skim(&self, dialogue: &mut Dialogue, number: usize) -> Result<(), Failure> {
        match self.script.actions[number] {
            Action::Ask | Action::AskAloud => Ok(()),
            _ if self.is_sent_with_statement(number) => Ok(()),
            _ => self.run(dialogue, number).map(drop),
        }
    }

    /// Whether a sentence is a `Proof term.`, which fails if anything, even a query, stands between
    /// it and its statement.
    fn is_sent_with_statement(&self, number: usize) -> bool {
        let sentence = self.module.source.sentences.get(number);
        number > 0 && sentence.is_some_and(|it| it.command == Command::ProofTerm)
    }

    /// Runs a sentence, and notes its answer and the goals after it.
    pub fn step(&mut self, dialogue: &mut Dialogue, number: usize) -> Result<(), Failure> {
        let sentence = self.module.source.sentences[number];
        self.reached = Some(sentence.span.start);
        if self.is_sent_with_statement(number) {
            return Ok(());
        }
        let proofs_before = dialogue.proofs.clone();
        let printed = self.run(dialogue, number)?;
        let is_editable = |library: &str| self.basis.loaded_sources().any(|it| it.name == library);
        let answer = answer_in(&printed, is_editable);
        self.recorder.replay.answers.extend(answer.map(|answer| (number, answer)));
        if dialogue.proofs.is_empty() {
            return Ok(());
        }
        if dialogue.proofs != proofs_before {
            self.begin_proof(&sentence, !proofs_before.is_empty());
        }
        let before = self.recorder.replay.states.last().filter(|last| last.sentence + 1 == number);
        let state = match before {
            Some(unchanged) if sentence.command == Command::Proof => Some(unchanged.clone()),
            _ => {
                let text = sentence.span.of(&self.module.text);
                let can_change = |&goal: &u32| self.recorder.can_change(goal);
                let effects = Effects {
                    moves_focus: sentence.command == Command::Bullet || text.starts_with("Focus"),
                    can_solve_others: before.is_some_and(|it| it.goals.iter().any(can_change)),
                };
                self.state(dialogue, effects)?
            }
        };
        self.recorder.replay.states.extend(state.map(|state| State { sentence: number, ..state }));
        Ok(())
    }

    /// Runs a sentence, with the `Proof term.` that may follow it. Gives what the page is to show.
    fn run(&self, dialogue: &mut Dialogue, number: usize) -> Result<String, Failure> {
        let (sentences, action) = (&self.module.source.sentences, &self.script.actions[number]);
        let sentence = &sentences[number];
        let term = self.is_sent_with_statement(number + 1).then(|| &sentences[number + 1]);
        let text = sentence.span.to(term.unwrap_or(sentence).span).of(&self.module.text);
        let printed = match action {
            Action::Run | Action::Ask => dialogue.sentence(text)?,
            Action::Replace(others) => {
                let term = term.map_or("", |term| term.span.of(&self.module.text));
                dialogue.sentence(&format!("{}\n{term}", others.join("\n")))?
            }
            Action::AskAloud => {
                dialogue.query("Unset Silent.")?;
                let printed = dialogue.sentence(text)?;
                dialogue.query("Set Silent.").map(|_| printed)?
            }
        };
        if text.starts_with(char::is_uppercase) && Printing::of(text).is_some() {
            dialogue.query(ONE_HYPOTHESIS_A_LINE)?;
        }
        let is_step = sentence.in_proof && !matches!(sentence.command, Command::Close(_));
        let is_shown = match action {
            Action::Ask | Action::AskAloud => true,
            Action::Run => is_step && sentence.command != Command::Proof,
            Action::Replace(_) => false,
        };
        Ok(if is_shown { printed } else { String::new() })
    }

    /// Starts on the proof that `sentence` opens, or comes back to. `is_nested` is whether another
    /// was open before it.
    fn begin_proof(&mut self, sentence: &Sentence, is_nested: bool) {
        let proofs = &self.module.source.proofs;
        let proof = proofs.get(proofs.partition_point(|it| it.span.start < sentence.span.start));
        self.is_watched = is_nested || proof.is_none_or(|proof| may_give_up(self.module, proof));
        self.first_state = self.recorder.replay.states.len();
        (self.focus, self.known) = Default::default();
    }

    /// Asks for the goals. `Show` prints only the first goal's hypotheses, so each other goal is
    /// asked for, once.
    fn state(
        &mut self,
        dialogue: &mut Dialogue,
        effects: Effects,
    ) -> Result<Option<State>, Failure> {
        let printed = dialogue.query("Show.")?;
        let shown = shown::read(&printed);
        if shown.has_given_up && !self.is_watched {
            // This proof's `Qed` will fail, and which step is to blame is not known.
            self.recorder.replay.states.truncate(self.first_state);
            return Ok(None);
        }
        let given_up = if self.is_watched { count_given_up(dialogue)? } else { 0 };
        let unfocused = self.focus.count_unfocused(dialogue, &shown, effects)?;
        let mut goals = Vec::from_iter(shown.first.map(|first| self.recorder.goal(first)));
        for (listed, number) in shown.goals.iter().zip(1..).take(MOST_GOALS).skip(1) {
            let known = listed.id.and_then(|id| self.known.get(&id));
            let known = known.filter(|(conclusion, goal)| {
                conclusion == listed.conclusion && !self.recorder.can_change(*goal)
            });
            let goal = match known {
                Some(&(_, goal)) => goal,
                None => match shown::read(&dialogue.query(&format!("Show {number}."))?).first {
                    Some(whole) => self.recorder.goal(whole),
                    None => break,
                },
            };
            self.known.extend(listed.id.map(|id| (id, (listed.conclusion.to_owned(), goal))));
            goals.push(goal);
        }
        let further = shown.goals.len().saturating_sub(goals.len()) as u32;
        let others = Others(further, unfocused, shown.shelved, given_up);
        Ok(Some(State { sentence: 0, goals, others }))
    }
}
