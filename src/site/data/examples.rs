//! A query of each form, made from this library, for the empty search field.

use std::cmp::Reverse;

use serde::Serialize;

use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::model::{ListedName, Passage};
use crate::site::{ListedModule, ModuleList};
use crate::syntax::lexer::Lexer;

/// The queries that the search offers as examples. Each is absent if the library has nothing to
/// show it on.
#[derive(Serialize)]
pub struct Examples {
    name: Option<String>,
    words: Option<String>,
    prose: Option<String>,
    shape: Option<String>,
    repeated: Option<String>,
    conclusion: Option<String>,
    parts: Option<String>,
    notation: Option<String>,
}

struct Sample<'r> {
    kind: Kind,
    name: &'r str,
    listed: &'r ListedName<'r>,
    passage: &'r str,
    uses: u32,
}

impl Sample<'_> {
    fn statement(&self) -> String {
        let mut statement = String::new();
        self.listed.push_statement(&mut statement);
        statement
    }
}

/// How many of a module's names are looked at: those that its users know best.
const MOST_SAMPLES: usize = 40;
const LONGEST: usize = 40;

fn samples_of<'l>(module: &'l ListedModule) -> Vec<Sample<'l>> {
    let summary = &module.summary;
    let mut counts: Vec<u32> = summary.names.iter().map(|name| name.users).collect();
    counts.sort_unstable_by_key(|&uses| Reverse(uses));
    let fewest = counts.get(MOST_SAMPLES).map_or(0, |uses| uses.saturating_add(1));
    let mut samples = Vec::new();
    for (place, listed) in summary.names.iter().enumerate().filter(|(_, it)| it.users >= fewest) {
        let passage = summary.passages.iter().find(|Passage(_, places)| places.contains(&place));
        let passage = passage.map_or("", |Passage(text, _)| text);
        samples.push(Sample {
            kind: listed.kind,
            name: &listed.name.0,
            listed,
            passage,
            uses: listed.users,
        });
    }
    samples
}

impl Examples {
    /// Finds an example of each form among the site's names.
    pub fn new(list: &ModuleList) -> Examples {
        let mut samples: Vec<Sample> = list.all().iter().flat_map(samples_of).collect();
        samples.sort_by_key(|sample| Reverse(sample.uses));
        let first = |kind: Option<Kind>, example: &dyn Fn(&Sample) -> Option<String>| {
            let fitting =
                samples.iter().filter(|sample| kind.is_none_or(|kind| kind == sample.kind));
            fitting.filter_map(example).find(|example| example.len() <= LONGEST)
        };
        let of_lemma =
            |example: &dyn Fn(&Sample) -> Option<String>| first(Some(Kind::Lemma), example);
        let with_holes = |sample: &Sample| claim(sample, |_| "_".to_owned());
        let repeats = |shape: &String| {
            let holes = shape.split('?').skip(1).filter_map(|rest| rest.chars().next());
            holes.clone().any(|name| holes.clone().filter(|&other| other == name).count() > 1)
        };
        let has_premise = |sample: &Sample| {
            [" -> ", " → "].iter().any(|arrow| sample.statement().contains(arrow))
        };
        Examples {
            name: first(Some(Kind::Definition), &|sample| {
                Some(short_name(sample.name).to_owned()).filter(|name| name.len() > 3)
            }),
            words: of_lemma(&|sample| {
                two_words(sample).map(|(first, second)| format!("{second} {first}"))
            }),
            prose: first(None, &|sample| phrase(sample.passage)),
            shape: of_lemma(&|sample| {
                with_holes(sample)
                    .filter(|shape| shape.contains('(') && shape.starts_with(char::is_lowercase))
            }),
            repeated: of_lemma(&|sample| claim(sample, |name| format!("?{name}")).filter(repeats)),
            conclusion: of_lemma(&|sample| {
                Some(format!("|- {}", with_holes(sample).filter(|_| has_premise(sample))?))
            }),
            parts: of_lemma(&|sample| {
                Some(format!("{}, \"{}\"", with_holes(sample)?, two_words(sample)?.1))
            }),
            notation: first(Some(Kind::Notation), &|sample| {
                Some(crate::syntax::notation::readable(sample.name).into_owned())
            }),
        }
    }
}

fn two_words<'r>(sample: &Sample<'r>) -> Option<(&'r str, &'r str)> {
    let words = short_name(sample.name).split_once('_');
    words.filter(|(first, second)| first.len() > 2 && second.len() > 2 && !second.contains('_'))
}

/// Two long words that stand in a row in a passage.
fn phrase(passage: &str) -> Option<String> {
    let is_long = |word: &&str| {
        word.len() > 5 && word.chars().all(char::is_lowercase) && !word.ends_with(['y', 's', 'd'])
    };
    let words: Vec<&str> = passage.split(' ').collect();
    words.windows(2).find(|pair| pair.iter().all(is_long)).map(|pair| pair.join(" "))
}

/// What `m n : … -> m + n = n + m` concludes, with a `hole` for each variable.
fn claim(sample: &Sample, hole: impl Fn(&str) -> String) -> Option<String> {
    let statement = sample.statement();
    let (binders, claim) = statement.split_once(" : ")?;
    let claim = claim.rsplit(" -> ").next()?.rsplit(" → ").next()?;
    let is_balanced = |text: &str| text.matches('(').count() == text.matches(')').count();
    if claim.contains([',', ':', '"', '{', '}', '@'])
        || !is_balanced(binders)
        || !is_balanced(claim)
    {
        return None;
    }
    let binders: Vec<&str> = binders.split(' ').collect();
    // A shape such as `_ _ _ = _` teaches nothing.
    let is_variable = |word: &str| binders.contains(&word.trim_matches(['(', ')']));
    let mut neighbours = claim.split(' ').zip(claim.split(' ').skip(1));
    if neighbours
        .any(|(first, second)| second.starts_with('(') && is_variable(first) && is_variable(second))
    {
        return None;
    }
    let mut shape = String::new();
    for token in Lexer::new(claim) {
        match token.is_name() && binders.contains(&token.text) {
            true => shape.push_str(&hole(token.text)),
            false => shape.push_str(token.text),
        }
    }
    (shape != claim && shape.len() > 9).then_some(shape)
}
