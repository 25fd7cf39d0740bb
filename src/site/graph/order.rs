//! The order in a directed graph that may have cycles: its layers, and its needless edges.

use super::Graph;

/// The vertices in an order that most edges follow. Those that go against it close a cycle.
fn sorted(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut before = vec![Vec::new(); count];
    edges.iter().rev().for_each(|&(from, to)| before[to].push(from));
    let mut is_seen = vec![false; count];
    let mut order = Vec::with_capacity(count);
    for root in 0..count {
        let mut path =
            Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&vertex) = path.last() {
            match before[vertex].pop() {
                Some(next) if !std::mem::replace(&mut is_seen[next], true) => path.push(next),
                Some(_) => {}
                None => order.extend(path.pop()),
            }
        }
    }
    order
}

impl Graph {
    /// The vertices in order, each with those before it that have an edge to it, the latest first.
    fn predecessors(&self) -> Vec<(usize, Vec<usize>)> {
        let order = sorted(self.vertices.len(), &self.edges);
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(index, &vertex)| place[vertex] = index);
        let mut before = vec![Vec::new(); order.len()];
        self.edges
            .iter()
            .filter(|&&(from, to)| place[from] < place[to])
            .for_each(|&(from, to)| before[to].push(from));
        before.iter_mut().for_each(|list| list.sort_by_key(|&from| std::cmp::Reverse(place[from])));
        order.into_iter().map(|vertex| (vertex, std::mem::take(&mut before[vertex]))).collect()
    }

    /// For each vertex, the length of the longest path to it.
    pub(super) fn layers(&self) -> Vec<usize> {
        let mut layers = vec![0; self.vertices.len()];
        for (vertex, before) in self.predecessors() {
            layers[vertex] = before.iter().map(|&from| layers[from] + 1).max().unwrap_or(0);
        }
        layers
    }

    /// Removes each edge that a longer path implies.
    pub(super) fn reduce(&mut self) {
        let count = self.vertices.len();
        let mut ancestors = vec![vec![0_u64; count.div_ceil(64)]; count];
        let mut implied = rustc_hash::FxHashSet::default();
        for (vertex, before) in self.predecessors() {
            let mut own = std::mem::take(&mut ancestors[vertex]);
            for from in before {
                if own[from / 64] >> (from % 64) & 1 == 1 {
                    implied.insert((from, vertex));
                } else {
                    own.iter_mut().zip(&ancestors[from]).for_each(|(word, more)| *word |= more);
                    own[from / 64] |= 1 << (from % 64);
                }
            }
            ancestors[vertex] = own;
        }
        self.edges.retain(|edge| !implied.contains(edge));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn implied_edges_go_and_cycles_stay() {
        let vertices = (0..5).map(|_| Default::default()).collect();
        let mut graph =
            Graph { vertices, edges: vec![(0, 1), (0, 2), (1, 2), (0, 3), (2, 3), (3, 4), (4, 3)] };
        graph.reduce();
        assert_eq!(graph.edges, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 3)]);
        assert_eq!(graph.layers()[..4], [0, 1, 2, 3]);
    }
}
