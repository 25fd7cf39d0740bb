//! Constraints on universes as the toplevel prints them, and whether they can all hold.
//!
//! A tactic fails if it would make them inconsistent. A toplevel that has admitted some proofs lacks
//! theirs, so its goals count only if what it has added is consistent with those too.

use std::collections::BTreeSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::base::name::continues_identifier;

/// How one universe relates to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Relation {
    #[serde(rename = "<")]
    Below,
    #[serde(rename = "<=")]
    AtMost,
    #[serde(rename = "=")]
    Equal,
}

/// Two universes, by their printed names, with their relation between them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Constraint(String, Relation, String);

/// A set of constraints.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Constraints(BTreeSet<Constraint>);

/// Whether a universe is one of those that lie below all others.
fn is_small(universe: &str) -> bool {
    matches!(universe, "Set" | "Prop" | "SProp")
}

impl Constraints {
    /// Reads `a < b <= c  d = e`, in which `a` stands for the left side until `d` comes. Gives
    /// nothing for a text of another form.
    pub fn read(printed: &str) -> Option<Constraints> {
        let is_universe = |word: &&str| word.chars().all(|c| c == '.' || continues_identifier(c));
        let (mut words, mut left, mut all) = (printed.split_whitespace(), None, Vec::new());
        while let Some(word) = words.next() {
            let relation = match word {
                "<" => Relation::Below,
                "<=" => Relation::AtMost,
                "=" => Relation::Equal,
                _ => {
                    left = Some(Some(word).filter(is_universe)?);
                    continue;
                }
            };
            let right = words.next().filter(is_universe)?;
            all.push(Constraint(left?.to_owned(), relation, right.to_owned()));
        }
        Some(Constraints(all.into_iter().collect()))
    }

    /// Whether it has no constraint.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The universes that it mentions, with repeats.
    pub fn universes(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|Constraint(left, _, right)| [left.as_str(), right])
    }

    /// Adds the constraints of another set.
    pub fn extend(&mut self, other: &Constraints) {
        self.0.extend(other.0.iter().cloned());
    }

    /// Those that `earlier` lacks, but for the bounds from below that every universe has.
    pub fn added_since(&self, earlier: &Constraints) -> Constraints {
        let added = self.0.difference(&earlier.0);
        Constraints(added.filter(|Constraint(left, ..)| !is_small(left)).cloned().collect())
    }

    /// The same, with the names that `new_name` gives in place of the printed ones.
    pub fn renamed(&self, new_name: impl Fn(&str) -> Option<String>) -> Constraints {
        let name = |printed: &str| new_name(printed).unwrap_or_else(|| printed.to_owned());
        let rename = |Constraint(left, relation, right): &Constraint| {
            Constraint(name(left), *relation, name(right))
        };
        Constraints(self.0.iter().map(rename).collect())
    }

    /// Whether they can relate two universes that are not among `own`, directly or through those.
    pub fn can_relate_others(&self, own: &[String]) -> bool {
        let is_other = |universe: &String| !own.contains(universe) && !is_small(universe);
        let (mut is_below, mut is_above) = (false, false);
        for Constraint(left, relation, right) in &self.0 {
            let is_equal = *relation == Relation::Equal;
            is_below |= is_other(left) || (is_equal && is_other(right));
            is_above |= is_other(right) || (is_equal && is_other(left));
        }
        is_below && is_above
    }
}

/// Whether some sets can all hold at once, which is so unless a universe lies strictly below itself.
pub fn are_consistent(sets: &[&Constraints]) -> bool {
    let all = || sets.iter().flat_map(|set| &set.0);
    let mut at_most = DiGraphMap::<&str, ()>::new();
    for Constraint(left, relation, right) in all() {
        at_most.add_edge(left, right, ());
        if *relation == Relation::Equal {
            at_most.add_edge(right, left, ());
        }
    }
    for (long, short) in possible_synonyms(sets) {
        at_most.extend([(long, short), (short, long)]);
    }
    let cycles = kosaraju_scc(&at_most).into_iter().enumerate();
    let cycle_of: FxHashMap<&str, usize> = cycles
        .flat_map(|(cycle, members)| members.into_iter().map(move |member| (member, cycle)))
        .collect();
    all().all(|Constraint(left, relation, right)| {
        *relation != Relation::Below || cycle_of[left.as_str()] != cycle_of[right.as_str()]
    })
}

/// The pairs of names that may be of one universe. Rocq prints as little of a name's path as it can,
/// so `M.a.u0` in one set is `a.u0` in one that was printed within `M`.
fn possible_synonyms<'c>(sets: &[&'c Constraints]) -> Vec<(&'c str, &'c str)> {
    let names: Vec<FxHashSet<&str>> = sets.iter().map(|set| set.universes().collect()).collect();
    let mut pairs = Vec::new();
    for (ours, theirs) in names.iter().flat_map(|ours| names.iter().map(move |it| (ours, it))) {
        for &long in ours.difference(theirs) {
            let tails = long.match_indices('.').map(|(dot, _)| &long[dot + 1..]);
            pairs.extend(tails.filter(|tail| theirs.contains(tail)).map(|short| (long, short)));
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hold(sets: &[&str]) -> bool {
        let sets: Vec<_> = sets.iter().map(|set| Constraints::read(set).unwrap()).collect();
        are_consistent(&Vec::from_iter(&sets))
    }

    #[test]
    fn only_a_cycle_with_a_strict_step_is_inconsistent() {
        assert!(hold(&["Set < a\n < b\na <= b", "b <= a  b < c"]));
        assert!(!hold(&["a <= x\n < b", "b <= c  a = c"]));
        assert!(hold(&["a <= x  x < b", "a = c  c <= b"]));
    }

    #[test]
    fn a_name_is_known_with_less_of_its_path() {
        assert!(!hold(&["M.a.u0 < b.u0", "b.u0 <= a.u0"]));
        assert!(hold(&["M.a.u0 < b.u0", "b.u0 <= a.u0  Set < M.a.u0"]));
    }

    #[test]
    fn an_unknown_form_is_not_read() {
        for printed in ["a+1 <= b", "a <= max(b,c)", "< a", "a <"] {
            assert!(Constraints::read(printed).is_none(), "{printed}");
        }
    }
}
