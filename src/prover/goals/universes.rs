//! Follows the universes of one toplevel, and gives them names that another toplevel gives them too.
//!
//! A universe without a name is printed with a number, as `List.57` is, which grows with every proof
//! that has run before. Its rank among those of its library is the same wherever proofs are admitted.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::constraints::Constraints;
use crate::base::digest::short_digest;
use crate::prover::dialogue::{Dialogue, plain};
use crate::prover::failure::Failure;

/// What one proof does to universes.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Footprint {
    /// A digest of its universes and their constraints.
    #[serde(rename = "d")]
    digest: u64,
    /// Whether those can relate two universes that are older than the lemma.
    #[serde(rename = "r", default, skip_serializing_if = "std::ops::Not::not")]
    pub relates_others: bool,
}

/// What a toplevel has done to universes.
#[derive(Default)]
pub struct Universes {
    /// The footprint of each proof that has one, by the place of its piece.
    pub footprints: BTreeMap<usize, Footprint>,
    /// Every constraint that the toplevel has had, if it was asked for them.
    pub graph: Constraints,
    /// Those that it has got since the first proof that had any.
    pub added: Constraints,
}

/// The universes of an open proof, as they are printed.
struct OfProof {
    own: Vec<String>,
    constraints: Constraints,
}

/// The rank of each of some numbered universes, as a name: `List#3`.
#[derive(Default)]
struct Ranks(FxHashMap<String, String>);

/// Notes the universes of the proofs that a toplevel runs.
#[derive(Default)]
pub struct UniverseLog {
    /// Its constraints before the first proof that had any.
    at_first: Option<Constraints>,
    /// The universes that proofs have made. Some outlast theirs, but not if that is admitted.
    made: FxHashSet<String>,
    ranks: Ranks,
    /// The constraints of proofs that may have left none behind, as one that is given up does.
    passing: Constraints,
    /// The proofs that wait for the ranks of the universes which they mention.
    waiting: Vec<(usize, OfProof)>,
    footprints: BTreeMap<usize, Footprint>,
    /// Whether an answer had an unknown form.
    has_gap: bool,
}

impl UniverseLog {
    /// Notes the open proof, which is about to end. Gives whether it has universes or constraints.
    pub fn note_proof(&mut self, dialogue: &mut Dialogue, place: usize) -> Result<bool, Failure> {
        let proof = self.of_open_proof(dialogue)?;
        if proof.own.is_empty() && proof.constraints.is_empty() {
            return Ok(false);
        }
        if self.at_first.is_none() {
            self.at_first = Some(self.graph(dialogue)?);
        }
        self.made.extend(proof.own.iter().cloned());
        self.waiting.push((place, proof));
        Ok(true)
    }

    /// Notes the open proof, which is no opaque one, for the sake of the goals that it has shown.
    pub fn note_passing(&mut self, dialogue: &mut Dialogue) -> Result<(), Failure> {
        let proof = self.of_open_proof(dialogue)?;
        self.passing.extend(&proof.constraints);
        Ok(())
    }

    /// Ranks what the last proof mentions at once, since the universes of a polymorphic section end
    /// with it. The others can wait, so that their graph is printed only once.
    pub fn rank_now(&mut self, dialogue: &mut Dialogue) -> Result<(), Failure> {
        let is_unranked = |universe: &str| {
            numbered(universe).is_some()
                && !self.made.contains(universe)
                && !self.ranks.0.contains_key(universe)
        };
        if self.waiting.iter().any(|(_, proof)| proof.constraints.universes().any(is_unranked)) {
            self.graph(dialogue)?;
        }
        self.settle();
        Ok(())
    }

    /// Sums up, or gives nothing if an answer had an unknown form. `wants_graph` asks for the
    /// toplevel's constraints, those of an open proof too, even if its own proofs have added none.
    pub fn finish(
        mut self,
        dialogue: &mut Dialogue,
        wants_graph: bool,
    ) -> Result<Option<Universes>, Failure> {
        let mut graph = Constraints::default();
        if wants_graph || self.at_first.is_some() {
            graph = self.graph(dialogue)?;
        }
        if wants_graph && !dialogue.proofs.is_empty() {
            self.note_passing(dialogue)?;
        }
        self.settle();
        let ranked = |printed: &Constraints| printed.renamed(|it| self.ranks.0.get(it).cloned());
        let added = self.at_first.map(|at_first| ranked(&graph.added_since(&at_first)));
        graph.extend(&self.passing);
        let graph = if wants_graph { ranked(&graph) } else { Constraints::default() };
        let universes =
            Universes { footprints: self.footprints, graph, added: added.unwrap_or_default() };
        Ok((!self.has_gap).then_some(universes))
    }

    fn of_open_proof(&mut self, dialogue: &mut Dialogue) -> Result<OfProof, Failure> {
        let proof = OfProof::read(&plain(&dialogue.query("Show Universes.")?));
        self.has_gap |= proof.is_none();
        Ok(proof.unwrap_or(OfProof { own: Vec::new(), constraints: Constraints::default() }))
    }

    /// Asks for all constraints, and ranks the universes in them.
    fn graph(&mut self, dialogue: &mut Dialogue) -> Result<Constraints, Failure> {
        let graph = Constraints::read(&plain(&dialogue.query("Print Universes.")?));
        self.has_gap |= graph.is_none();
        let graph = graph.unwrap_or_default();
        self.ranks = Ranks::of(graph.universes().filter(|it| !self.made.contains(*it)), '#');
        Ok(graph)
    }

    /// Gives the waiting proofs their footprints.
    fn settle(&mut self) {
        let footprint = |(place, proof): (usize, OfProof)| (place, proof.footprint(&self.ranks));
        self.footprints.extend(self.waiting.drain(..).map(footprint));
    }
}

impl OfProof {
    /// Reads what ends in `Normalized constraints: {A.2 A.1} |= A.1 < A.2`. Versions after 9.2
    /// print no `=` there.
    fn read(printed: &str) -> Option<OfProof> {
        let (_, normalized) = printed.rsplit_once("Normalized constraints:")?;
        let (own, constraints) = normalized.split_once('|').unwrap_or(("", normalized));
        let own = own.split(['{', '}', ' ', '\n']).filter(|it| !it.is_empty());
        let constraints = Constraints::read(constraints.strip_prefix('=').unwrap_or(constraints))?;
        Some(OfProof { own: own.map(str::to_owned).collect(), constraints })
    }

    /// `older` has the ranks of the universes outside it. Its own are ranked among themselves.
    fn footprint(&self, older: &Ranks) -> Footprint {
        let all = self.own.iter().map(String::as_str).chain(self.constraints.universes());
        let own = Ranks::of(all.filter(|it| !older.0.contains_key(*it)), '@');
        let ranked = self.constraints.renamed(|it| older.0.get(it).or(own.0.get(it)).cloned());
        Footprint {
            digest: short_digest(format!("{} {ranked:?}", self.own.len())),
            relates_others: self.constraints.can_relate_others(&self.own),
        }
    }
}

/// The library and the number of a universe that has no name.
fn numbered(universe: &str) -> Option<(&str, u64)> {
    let (library, number) = universe.rsplit_once('.')?;
    Some((library, number.parse().ok()?))
}

impl Ranks {
    /// Ranks the numbered ones of some universes. `sign` stands between a library and a rank.
    fn of<'u>(universes: impl Iterator<Item = &'u str>, sign: char) -> Ranks {
        let sorted = Vec::from_iter(BTreeSet::from_iter(universes.filter_map(numbered)));
        let ranked = sorted.chunk_by(|a, b| a.0 == b.0).flat_map(|it| it.iter().enumerate());
        let names = ranked.map(|(rank, (library, number))| {
            (format!("{library}.{number}"), format!("{library}{sign}{rank}"))
        });
        Ranks(names.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn footprint(older: &str, normalized: &str) -> Footprint {
        let printed = format!("UNIVERSES: {{A.1}} |=\nNormalized constraints:\n {normalized}");
        OfProof::read(&printed).unwrap().footprint(&Ranks::of(older.split(' '), '#'))
    }

    #[test]
    fn only_the_order_of_numbered_universes_counts() {
        let one = footprint("A.1 A.5", "{A.10 A.9} |= A.9 < A.10\n A.9 <= A.5");
        assert!(one == footprint("A.1 A.2", "{A.71 A.3} |= A.3 <= A.2 A.3 < A.71"));
        assert!(one != footprint("A.1 A.5", "{A.10 A.9} |= A.10 < A.9 A.9 <= A.5"));
        assert!(one != footprint("A.1 A.5", "{A.10 A.9} |= A.9 < A.10 A.9 <= A.1"));
    }

    #[test]
    fn older_universes_are_related_from_both_sides_or_not_at_all() {
        assert!(!footprint("", "{A.9} |= A.9 <= eq.u0 Set < A.9").relates_others);
        assert!(footprint("", "{A.9} |= T.u0 < A.9 A.9 <= eq.u0").relates_others);
        assert!(footprint("", "{} |= T.u0 < U.u0").relates_others);
    }
}
