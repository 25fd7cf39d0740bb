//! The goals of one module. Steps repeat most of their text, so each piece of it is kept once.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::shown::Whole;

/// The number of bytes beyond which a hypothesis, a conclusion or an answer is cut short.
const LONGEST: usize = 20_000;

/// What the replay of one module has shown. Sentences are known by their numbers, which no edit to
/// comments changes.
#[derive(Default, Serialize, Deserialize)]
pub struct Replay {
    pub texts: Vec<String>,
    pub goals: Vec<Goal>,
    /// One after each sentence that leaves a proof open, in order.
    pub states: Vec<State>,
    /// What commands such as `Check` printed, by sentence and in order.
    pub answers: Vec<(usize, String)>,
}

/// Places among the texts: its hypotheses, and last its conclusion.
pub type Goal = Vec<u32>;

/// The goals after one sentence.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct State {
    #[serde(rename = "at")]
    pub sentence: usize,
    /// The places among the goals of the first that are in focus.
    #[serde(rename = "g")]
    pub goals: Vec<u32>,
    #[serde(rename = "o")]
    pub others: Others,
}

/// How many goals are further in focus, unfocused, shelved and given up.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Others(pub u32, pub u32, pub u32, pub u32);

impl Replay {
    /// Whether every number in it is within its list. A cache may be a stranger's.
    pub fn is_consistent(&self, sentences: usize) -> bool {
        let is_within =
            |places: &[u32], count: usize| places.iter().all(|&place| (place as usize) < count);
        self.goals.iter().all(|goal| !goal.is_empty() && is_within(goal, self.texts.len()))
            && self.states.iter().all(|state| {
                state.sentence < sentences && is_within(&state.goals, self.goals.len())
            })
            && self.states.is_sorted_by(|a, b| a.sentence < b.sentence)
            && self.answers.iter().all(|(sentence, _)| *sentence < sentences)
    }
}

/// Fills a replay, and keeps each distinct text and goal once.
#[derive(Default)]
pub struct Recorder {
    pub replay: Replay,
    texts: FxHashMap<String, u32>,
    goals: FxHashMap<Goal, u32>,
}

/// A text, cut short if it is too long to keep.
pub fn shortened(mut text: String) -> String {
    if text.len() > LONGEST {
        text.truncate(text.floor_char_boundary(LONGEST));
        text.push_str(" …");
    }
    text
}

impl Recorder {
    /// Keeps a goal, and gives its place.
    pub fn goal(&mut self, whole: Whole) -> u32 {
        let texts = whole.hypotheses.into_iter().chain([whole.conclusion]).map(shortened);
        let goal =
            texts.map(|text| place_of(text, &mut self.texts, &mut self.replay.texts)).collect();
        place_of(goal, &mut self.goals, &mut self.replay.goals)
    }

    /// Whether a goal can change out of focus. A goal with an existential variable can change while
    /// another is worked on.
    pub fn can_change(&self, goal: u32) -> bool {
        let has_variable = |text: &String| {
            text.split('?').skip(1).any(|rest| rest.starts_with(char::is_alphabetic))
        };
        self.replay.goals[goal as usize]
            .iter()
            .any(|&text| has_variable(&self.replay.texts[text as usize]))
    }
}

fn place_of<T: Clone + Eq + std::hash::Hash>(
    item: T,
    places: &mut FxHashMap<T, u32>,
    all: &mut Vec<T>,
) -> u32 {
    *places.entry(item).or_insert_with_key(|item| {
        all.push(item.clone());
        all.len() as u32 - 1
    })
}
