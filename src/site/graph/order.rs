//! The order in a directed graph that may have cycles: its layers, and its needless edges.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Edge, Graph};

/// How many vertices are followed down the graph at once. A bit for each pair would take quadratic room.
const ANCESTORS_AT_ONCE: usize = 2048;

/// A vertex, and those before it in the order that have an edge to it, the latest first.
struct Step {
    vertex: usize,
    predecessors: Vec<usize>,
}

impl Graph {
    /// The vertices in an order that most edges follow. Those that go against it close a cycle.
    fn sorted(&self) -> Vec<usize> {
        let count = self.vertices.len();
        let mut unvisited_sources = vec![Vec::new(); count];
        for edge in self.edges.iter().rev() {
            unvisited_sources[edge.to].push(edge.from);
        }
        // A depth-first search against the edges. A vertex is done when its sources are.
        let mut seen = FixedBitSet::with_capacity(count);
        let mut order = Vec::with_capacity(count);
        for root in 0..count {
            let mut path = if seen.put(root) { Vec::new() } else { vec![root] };
            while let Some(&vertex) = path.last() {
                match unvisited_sources[vertex].pop() {
                    Some(source) if !seen.put(source) => path.push(source),
                    Some(_) => {}
                    None => order.extend(path.pop()),
                }
            }
        }
        order
    }

    fn steps(&self) -> Vec<Step> {
        let order = self.sorted();
        let mut place = vec![0; order.len()];
        let mut steps = Vec::with_capacity(order.len());
        for vertex in order {
            place[vertex] = steps.len();
            steps.push(Step { vertex, predecessors: Vec::new() });
        }
        for edge in self.edges.iter().filter(|edge| place[edge.from] < place[edge.to]) {
            steps[place[edge.to]].predecessors.push(edge.from);
        }
        for step in &mut steps {
            step.predecessors.sort_by_key(|&from| Reverse(place[from]));
        }
        steps
    }

    /// For each vertex, the length of the longest path to it.
    pub fn layers(&self) -> Vec<usize> {
        let mut layers = vec![0; self.vertices.len()];
        for Step { vertex, predecessors } in self.steps() {
            layers[vertex] = predecessors.iter().map(|&from| layers[from] + 1).max().unwrap_or(0);
        }
        layers
    }

    /// Removes each edge that a longer path implies.
    pub fn reduce(&mut self) {
        let (steps, mut implied) = (self.steps(), FxHashSet::default());
        for first in (0..self.vertices.len()).step_by(ANCESTORS_AT_ONCE) {
            let mut ancestors = vec![FixedBitSet::new(); self.vertices.len()];
            for Step { vertex, predecessors } in &steps {
                let mut own = FixedBitSet::with_capacity(ANCESTORS_AT_ONCE);
                for &from in predecessors {
                    let bit = from.checked_sub(first).filter(|&bit| bit < ANCESTORS_AT_ONCE);
                    if bit.is_some_and(|bit| own.put(bit)) {
                        implied.insert(Edge { from, to: *vertex });
                    }
                    own.union_with(&ancestors[from]);
                }
                ancestors[*vertex] = own;
            }
        }
        self.edges.retain(|edge| !implied.contains(edge));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edges<const N: usize>(ends: [(usize, usize); N]) -> Vec<Edge> {
        ends.map(|(from, to)| Edge { from, to }).into()
    }

    #[test]
    fn implied_edges_go_and_cycles_stay() {
        let mut graph = Graph {
            vertices: (0..5).map(|_| Default::default()).collect(),
            edges: edges([(0, 1), (0, 2), (1, 2), (0, 3), (2, 3), (3, 4), (4, 3)]),
        };
        graph.reduce();
        assert_eq!(graph.edges, edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 3)]));
        assert_eq!(graph.layers()[..4], [0, 1, 2, 3]);
    }
}
