//! The goals of one module. Steps repeat most of their text, so each piece of it is kept once.

use std::ops::Range;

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
            && self.answers.is_sorted_by_key(|(sentence, _)| *sentence)
    }

    /// The text of every goal and answer.
    pub fn all_texts(&self) -> impl Iterator<Item = &String> {
        self.texts.iter().chain(self.answers.iter().map(|(_, answer)| answer))
    }

    /// Whether it shows the number of a universe or of a unification variable, which grows with
    /// every proof before. Any library can have those printed.
    pub fn shows_counters(&self) -> bool {
        let has_variable = |text: &str| {
            let mut numbers = text.split('?').skip(1).filter_map(|it| it.strip_prefix(['M', 'X']));
            numbers.any(|number| number.starts_with(|c: char| c.is_ascii_digit()))
        };
        self.all_texts().any(|text| text.contains("Type@{") || has_variable(text))
    }

    /// The texts of the goals after a sentence.
    pub fn texts_after(&self, sentence: usize) -> Vec<&str> {
        let state = self.states.binary_search_by_key(&sentence, |it| it.sentence).ok();
        let goals = state.into_iter().flat_map(|at| &self.states[at].goals);
        goals
            .flat_map(|&goal| &self.goals[goal as usize])
            .map(|&it| &*self.texts[it as usize])
            .collect()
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
        self.goal_of(whole.hypotheses.into_iter().chain([whole.conclusion]).map(shortened))
    }

    fn goal_of(&mut self, texts: impl Iterator<Item = String>) -> u32 {
        let goal =
            texts.map(|text| place_of(text, &mut self.texts, &mut self.replay.texts)).collect();
        place_of(goal, &mut self.goals, &mut self.replay.goals)
    }

    /// Takes over what some sentences showed in another replay. The first has the number `first` here.
    pub fn copy(&mut self, from: &Replay, sentences: Range<usize>, first: usize) {
        let moved = |sentence: usize| sentence - sentences.start + first;
        let states =
            &from.states[from.states.partition_point(|it| it.sentence < sentences.start)..];
        for state in states.iter().take_while(|it| it.sentence < sentences.end) {
            let texts = |goal: &u32| {
                from.goals[*goal as usize].iter().map(|&it| from.texts[it as usize].clone())
            };
            let goals = state.goals.iter().map(|goal| self.goal_of(texts(goal))).collect();
            self.replay.states.push(State {
                sentence: moved(state.sentence),
                goals,
                others: state.others,
            });
        }
        let answers =
            &from.answers[from.answers.partition_point(|(at, _)| *at < sentences.start)..];
        let answers = answers.iter().take_while(|(at, _)| *at < sentences.end);
        self.replay.answers.extend(answers.map(|(at, answer)| (moved(*at), answer.clone())));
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
