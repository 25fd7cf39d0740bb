//! The goals of one module's steps, as `assets/goals/data.js` reads them.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::analysis::section_names;
use crate::module::{Module, ModuleId};
use crate::prover::{Others, Replay, State};
use crate::site::PageId;
use crate::site::html::urls::Urls;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, Sentence};
use crate::xref::{Library, Names};

/// A sentence that a reader can choose, with the states around it.
pub struct Step<'r> {
    pub sentence: &'r Sentence,
    before: Option<&'r State>,
    after: &'r State,
}

#[derive(Default, Serialize)]
struct Data<'r> {
    texts: Vec<&'r str>,
    /// Each is how many texts it shares with the goal before it, and then its other texts.
    goals: Vec<Vec<u32>>,
    proofs: Vec<Proof>,
    /// The URL of each name that only one declaration fits.
    links: BTreeMap<&'r str, String>,
}

/// How many names of its first goal are the section's; the state at its start; and one after each step.
#[derive(Serialize)]
struct Proof(usize, Vec<StateRow>);

#[derive(Serialize)]
#[serde(untagged)]
enum StateRow {
    Plain(Vec<u32>),
    WithOthers { goals: Vec<u32>, others: Others },
}

/// The steps that a module's page shows, in order.
pub fn steps<'r>(module: &'r Module, replay: &'r Replay) -> Vec<Step<'r>> {
    let mut before: Option<&State> = None;
    let step = |after: &'r State| {
        let sentence = &module.source.sentences[after.sentence];
        let before = before.replace(after).filter(|before| before.sentence + 1 == after.sentence);
        let is_step = sentence.in_proof && !matches!(sentence.command, Command::Close(_));
        (is_step && !module.source.is_omitted(sentence.span.start)).then_some(Step {
            sentence,
            before,
            after,
        })
    };
    replay.states.iter().filter_map(step).collect()
}

/// Takes over only what the steps show, so that nothing of a hidden proof is published.
struct Packer<'r> {
    replay: &'r Replay,
    data: Data<'r>,
    texts: FxHashMap<u32, u32>,
    goals: FxHashMap<u32, u32>,
    last_goal: &'r [u32],
}

/// Replaces `script` by the one with the goals of these steps.
pub fn render(
    script: &mut Vec<u8>,
    library: &Library,
    urls: &Urls,
    id: ModuleId,
    replay: &Replay,
    steps: &[Step],
) {
    let module = library.module(id);
    let mut packer = Packer {
        replay,
        data: Data::default(),
        texts: FxHashMap::default(),
        goals: FxHashMap::default(),
        last_goal: &[],
    };
    for run in steps.chunk_by(|a, b| a.after.sentence + 1 == b.after.sentence) {
        let start = run[0].before.unwrap_or(run[0].after);
        let states = [start].into_iter().chain(run.iter().map(|step| step.after));
        let rows = states.map(|state| packer.state(state)).collect();
        let of_section = section_names(module, run[0].sentence.span.start);
        packer.data.proofs.push(Proof(leading_names(replay, start, &of_section), rows));
    }
    let mut data = packer.data;
    let words = data.texts.iter().flat_map(|text| Lexer::new(text)).filter(|token| token.is_name());
    let (words, names): (FxHashSet<&str>, _) =
        (words.map(|token| token.text).collect(), Names::new(library, Some(id)));
    data.links = words
        .into_iter()
        .filter_map(|word| Some((word, urls.of(PageId::Module(id), names.find(word)?)?)))
        .collect();
    super::render(script, &data);
}

/// A section's variables stand first. The last known one ends them, since Rocq names some itself.
fn leading_names(replay: &Replay, state: &State, of_section: &FxHashSet<&str>) -> usize {
    let goal = state.goals.first().map_or(&[][..], |&goal| &replay.goals[goal as usize]);
    let hypotheses = goal.split_last().map_or(goal, |(_, hypotheses)| hypotheses);
    let lists = hypotheses.iter().filter_map(|&text| replay.texts[text as usize].split(':').next());
    let names: Vec<&str> = lists.flat_map(|list| list.split(',')).map(str::trim).collect();
    names.iter().rposition(|name| of_section.contains(name)).map_or(0, |last| last + 1)
}

impl Packer<'_> {
    fn state(&mut self, state: &State) -> StateRow {
        let goals = state.goals.iter().map(|&goal| self.goal(goal)).collect();
        match state.others == Others::default() {
            true => StateRow::Plain(goals),
            false => StateRow::WithOthers { goals, others: state.others },
        }
    }

    fn goal(&mut self, goal: u32) -> u32 {
        if let Some(&place) = self.goals.get(&goal) {
            return place;
        }
        let texts = &self.replay.goals[goal as usize];
        let shared = texts.iter().zip(self.last_goal).take_while(|(a, b)| a == b).count();
        let row = [shared as u32]
            .into_iter()
            .chain(texts[shared..].iter().map(|&text| self.text(text)))
            .collect();
        self.last_goal = texts;
        self.data.goals.push(row);
        *self.goals.entry(goal).or_insert(self.data.goals.len() as u32 - 1)
    }

    fn text(&mut self, text: u32) -> u32 {
        *self.texts.entry(text).or_insert_with(|| {
            self.data.texts.push(&self.replay.texts[text as usize]);
            self.data.texts.len() as u32 - 1
        })
    }
}
