//! Places the points of each layer close together, each near those that it is joined to.
//!
//! The layout crate's own spacing gives every point the width of the widest in its column, which
//! makes a graph of names several times too wide.

use super::Edge;

const ROUNDS: usize = 12;

/// The room in a layer for a box, or, with no width, for an edge that passes.
#[derive(Clone, Copy)]
pub struct Slot {
    pub width: f64,
    pub layer: usize,
}

/// A slot, with where it stands from left to right.
#[derive(Clone, Copy)]
pub struct Spot {
    pub slot: usize,
    pub x: f64,
}

/// A connected part of a graph.
pub type Part = Vec<Spot>;

/// Where a box would like its centre.
struct Wish {
    x: f64,
    width: f64,
}

/// Keeps the order within each layer. The ends of `steps` are slots.
pub fn spaced(mut parts: Vec<Part>, slots: &[Slot], steps: &[Edge], gap: f64) -> Vec<Part> {
    let mut neighbours = vec![Vec::new(); slots.len()];
    for step in steps {
        neighbours[step.from].push(step.to);
        neighbours[step.to].push(step.from);
    }
    let layer = |spot: &Spot| slots[spot.slot].layer;
    let mut places = vec![0.0; slots.len()];
    for part in &mut parts {
        part.sort_by(|a, b| {
            layer(a).cmp(&layer(b)).then(a.x.total_cmp(&b.x)).then(a.slot.cmp(&b.slot))
        });
        let mut rows: Vec<&[Spot]> = part.chunk_by(|a, b| layer(a) == layer(b)).collect();
        // Each row moves towards its neighbours: from the top down, then from the bottom up.
        for _ in 0..ROUNDS {
            for row in &rows {
                let wish = |spot: &Spot| {
                    let joined = &neighbours[spot.slot];
                    let sum: f64 = joined.iter().map(|&other| places[other]).sum();
                    Wish {
                        x: sum / joined.len().max(1) as f64,
                        width: slots[spot.slot].width + gap,
                    }
                };
                let wishes: Vec<Wish> = row.iter().map(wish).collect();
                for (spot, x) in row.iter().zip(without_overlap(&wishes)) {
                    places[spot.slot] = x;
                }
            }
            rows.reverse();
        }
        for spot in part {
            spot.x = places[spot.slot];
        }
    }
    parts
}

/// A group of boxes that push against each other, and so move as one.
struct Group {
    size: usize,
    /// How far its boxes would like to move, summed up.
    pull: f64,
}

impl Group {
    fn shift(&self) -> f64 {
        self.pull / self.size as f64
    }
}

/// The centres nearest to those wished for, in the same order. The boxes start packed tight.
fn without_overlap(wishes: &[Wish]) -> Vec<f64> {
    let mut groups: Vec<Group> = Vec::new();
    let mut packed = Vec::with_capacity(wishes.len());
    let mut end = 0.0;
    for wish in wishes {
        let centre = end + wish.width / 2.0;
        let mut group = Group { size: 1, pull: wish.x - centre };
        while let Some(before) = groups.pop_if(|before| before.shift() > group.shift()) {
            group = Group { size: before.size + group.size, pull: before.pull + group.pull };
        }
        groups.push(group);
        packed.push(centre);
        end += wish.width;
    }
    let shifts = groups.iter().flat_map(|group| std::iter::repeat_n(group.shift(), group.size));
    packed.into_iter().zip(shifts).map(|(centre, shift)| centre + shift).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_that_want_one_place_share_it() {
        let wishes = [0.0, 0.0, 50.0].map(|x| Wish { x, width: 10.0 });
        assert_eq!(without_overlap(&wishes), [-5.0, 5.0, 50.0]);
    }
}
