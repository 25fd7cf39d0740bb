//! Replays each module in a toplevel of its own, and notes the goals after every step.

mod dialogue;
mod record;
mod script;
mod shown;

use std::ffi::OsString;

pub use record::{Others, Replay, State};
use rustc_hash::{FxHashMap, FxHashSet};

use super::session::{Failure, Outcome, Session};
use super::watched::End;
use crate::base::diagnostic::Diagnostic;
use crate::module::{Module, ModuleId};
use crate::settings::Question;
use crate::syntax::Command;
use dialogue::{Dialogue, Stop, plain};
use record::{Recorder, shortened};
use script::Action;

pub type Goals = FxHashMap<ModuleId, Replay>;

/// Of more goals in focus than these, the rest are only counted.
const MOST_GOALS: usize = 30;

pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Goals {
    let library = session.library;
    let serves = |id, kept: &Replay| kept.is_consistent(library.module(id).source.sentences.len());
    let outcomes =
        session.ask_each(Question::Goals, serves, |id| of_module(session, library.module(id)));
    for (id, outcome) in &outcomes {
        diagnostics
            .extend(outcome.failure.as_ref().map(|failure| warning(library.module(*id), failure)));
    }
    outcomes.into_iter().map(|(id, outcome)| (id, outcome.answer)).collect()
}

fn warning(module: &Module, failure: &Failure) -> Diagnostic {
    let Failure { reason, at } = failure;
    let hint = failure.remedy(Question::Goals);
    let warning = Diagnostic::warning(
        "goals",
        format!("no goals from here on, since the replay stopped: {reason}"),
    );
    warning.in_file(&module.path).at_byte(&module.text, *at as usize).hint(hint)
}

fn of_module(session: &Session, module: &Module) -> Outcome<Replay> {
    let mut replayer = Replayer::new(module);
    let options = ["-emacs", "-w", "-all", "-top", module.compiled_name()].map(OsString::from);
    let mut reached = 0;
    let mut replay = || -> Result<(), String> {
        let mut running = session.start(&options, session.settings.module_limit)?;
        let mut dialogue = Dialogue::open(&mut running.toplevel).map_err(reason)?;
        for (number, sentence) in module.source.sentences.iter().enumerate() {
            reached = sentence.span.start;
            replayer.step(&mut dialogue, number).map_err(reason)?;
        }
        Ok(())
    };
    let outcome = if has_anything_to_show(module) { replay() } else { Ok(()) };
    let failure = outcome.err().map(|reason| Failure { reason, at: reached });
    Outcome { answer: replayer.recorder.replay, failure }
}

/// Many modules only gather others.
fn has_anything_to_show(module: &Module) -> bool {
    let is_asked =
        |text| matches!(script::action(text, &module.path), Action::Ask | Action::AskAloud);
    !module.source.proofs.is_empty()
        || module.source.sentences.iter().any(|sentence| is_asked(sentence.span.of(&module.text)))
}

fn reason(stop: Stop) -> String {
    match stop {
        Stop::Error(message) => message,
        Stop::Lost(End::Exited) => "the toplevel ended, perhaps for lack of memory".to_owned(),
        Stop::Lost(end) => end.to_string(),
    }
}

struct Replayer<'r> {
    module: &'r Module,
    recorder: Recorder,
    /// By the toplevel's numbers: the goals in focus, and those that bullets and braces have set aside.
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

    fn step(&mut self, dialogue: &mut Dialogue, number: usize) -> Result<(), Stop> {
        let sentence = self.module.source.sentences[number];
        // `Proof term.` fails if anything, even a query, stands between it and its statement.
        let next = self.module.source.sentences.get(number + 1);
        let next = next.filter(|next| next.command == Command::ProofTerm);
        if sentence.command == Command::ProofTerm && number > 0 {
            return Ok(());
        }
        let text = sentence.span.to(next.unwrap_or(&sentence).span).of(&self.module.text);
        let proofs_before = dialogue.proofs.clone();
        let answer = match script::action(text, &self.module.path) {
            Action::Skip => String::new(),
            Action::Run(text) => dialogue.sentence(&text).map(|_| String::new())?,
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

    /// `Show` prints only the first goal's hypotheses, so each other goal is asked for, once.
    fn state(&mut self, dialogue: &mut Dialogue, moves_focus: bool) -> Result<State, Stop> {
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
