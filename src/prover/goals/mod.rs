//! Replays each module in a toplevel of its own, and notes the goals after every step.

mod record;
mod shown;

pub use record::{Others, Replay, State};
use rustc_hash::{FxHashMap, FxHashSet};

use super::dialogue::{Dialogue, plain};
use super::failure::Failure;
use super::script::Action;
use super::session::{Outcome, Session, Subject};
use crate::base::diagnostic::Diagnostic;
use crate::module::{Module, ModuleId};
use crate::settings::Question;
use crate::syntax::Command;
use record::{Recorder, shortened};

/// The replay of each module, as far as it got.
pub type Goals = FxHashMap<ModuleId, Replay>;

/// How many goals in focus are kept. The rest are only counted.
const MOST_GOALS: usize = 30;

/// Replays every module.
pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Goals {
    let library = session.library;
    let serves = |id, kept: &Replay| kept.is_consistent(library.module(id).source.sentences.len());
    let outcomes = session.ask_each(Question::Goals, serves, of_module);
    diagnostics.extend(session.warning(Question::Goals, "goals", &outcomes));
    diagnostics
        .extend(outcomes.iter().filter_map(|(id, it)| where_it_stopped(library.module(*id), it)));
    outcomes.into_iter().map(|(id, outcome)| (id, outcome.answer)).collect()
}

/// The warning for a replay that began, and stopped at a sentence.
fn where_it_stopped(module: &Module, outcome: &Outcome<Replay>) -> Option<Diagnostic> {
    let (failure, at) = (outcome.failure.as_ref()?, outcome.at?);
    let message = format!("no goals from here on, since the replay stopped: {failure}");
    let warning = Diagnostic::warning("goals", message).hint(failure.remedy(Question::Goals));
    Some(warning.in_file(&module.path).at_byte(&module.text, at as usize))
}

fn of_module(subject: &Subject) -> Outcome<Replay> {
    let (module, script) = (subject.module, &subject.basis.module.script);
    let mut replayer = Replayer::new(module);
    let mut reached = None;
    let mut replay = || -> Result<(), Failure> {
        let mut dialogue = subject.dialogue(&["-top", module.compiled_name()])?;
        dialogue.exit_on_error()?;
        dialogue.sentence(&format!("Set Printing Width 56.\n{}", script.opening.join("\n")))?;
        for (number, action) in script.actions.iter().enumerate() {
            reached = Some(module.source.sentences[number].span.start);
            replayer.step(&mut dialogue, number, action)?;
        }
        Ok(())
    };
    // Many modules only gather others.
    let is_asked = |action: &Action| matches!(action, Action::Ask | Action::AskAloud);
    let shows_nothing = module.source.proofs.is_empty() && !script.actions.iter().any(is_asked);
    let failure = if shows_nothing { None } else { replay().err() };
    Outcome { answer: replayer.recorder.replay, failure, at: reached }
}

struct Replayer<'r> {
    module: &'r Module,
    recorder: Recorder,
    /// The goals in focus, and those that bullets and braces have set aside, by the toplevel's
    /// numbers.
    focused: Vec<u32>,
    unfocused: FxHashSet<u32>,
    /// The goals that have been printed whole, with how they were listed then.
    known: FxHashMap<u32, (String, u32)>,
}

impl<'r> Replayer<'r> {
    fn new(module: &'r Module) -> Self {
        let recorder = Recorder::default();
        Replayer {
            module,
            recorder,
            focused: Vec::new(),
            unfocused: FxHashSet::default(),
            known: FxHashMap::default(),
        }
    }

    fn step(
        &mut self,
        dialogue: &mut Dialogue,
        number: usize,
        action: &Action,
    ) -> Result<(), Failure> {
        let sentence = self.module.source.sentences[number];
        // `Proof term.` fails if anything, even a query, stands between it and its statement.
        let next = self.module.source.sentences.get(number + 1);
        let next = next.filter(|next| next.command == Command::ProofTerm);
        if sentence.command == Command::ProofTerm && number > 0 {
            return Ok(());
        }
        let text = sentence.span.to(next.unwrap_or(&sentence).span).of(&self.module.text);
        let proofs_before = dialogue.proofs.clone();
        let answer = match action {
            Action::Run => dialogue.sentence(text).map(|_| String::new())?,
            Action::Replace(others) => {
                let term = next.map_or("", |next| next.span.of(&self.module.text));
                dialogue
                    .sentence(&format!("{}\n{term}", others.join("\n")))
                    .map(|_| String::new())?
            }
            Action::Ask => dialogue.sentence(text)?,
            Action::AskAloud => {
                dialogue.query("Unset Silent.")?;
                let printed = dialogue.sentence(text)?;
                dialogue.query("Set Silent.").map(|_| printed)?
            }
        };
        let answer = Some(plain(&answer)).filter(|answer| !answer.is_empty());
        self.recorder.replay.answers.extend(answer.map(|answer| (number, shortened(answer))));
        if dialogue.proofs != proofs_before {
            (self.focused, self.unfocused, self.known) = Default::default();
        }
        if dialogue.proofs.is_empty() {
            return Ok(());
        }
        let before = self.recorder.replay.states.last().filter(|last| last.sentence + 1 == number);
        let state = match before.filter(|_| sentence.command == Command::Proof) {
            Some(unchanged) => unchanged.clone(),
            None => self.state(
                dialogue,
                sentence.command == Command::Bullet || text.starts_with("Focus"),
            )?,
        };
        self.recorder.replay.states.push(State { sentence: number, ..state });
        Ok(())
    }

    /// Asks for the goals. `Show` prints only the first goal's hypotheses, so each other goal is
    /// asked for, once.
    fn state(&mut self, dialogue: &mut Dialogue, moves_focus: bool) -> Result<State, Failure> {
        let printed = dialogue.query("Show.")?;
        let shown = shown::read(&printed);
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
        let before = std::mem::replace(
            &mut self.focused,
            shown.goals.iter().filter_map(|goal| goal.id).collect(),
        );
        self.unfocused.extend(before.into_iter().filter(|_| moves_focus));
        self.focused.iter().for_each(|id| _ = self.unfocused.remove(id));
        // A goal that was set aside can be solved along the way, so with none left none is counted.
        if goals.is_empty() && !printed.contains("unfocused") && shown.shelved == 0 {
            self.unfocused.clear();
        }
        let further = shown.goals.len().saturating_sub(goals.len()) as u32;
        let others =
            Others(further, self.unfocused.len() as u32, shown.shelved, shown.has_given_up.into());
        Ok(State { sentence: 0, goals, others })
    }
}
