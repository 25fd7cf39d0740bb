//! Places the points of each layer close together, each near those that it is joined to.
//!
//! The layout crate's own spacing gives every point the width of the widest in its column, which
//! makes a graph of names several times too wide.

const ROUNDS: usize = 12;

/// A connected part of a graph: each of its points, with where it stands from left to right.
pub type Part = Vec<(usize, f64)>;

/// Keeps the order within each layer.
pub fn spaced(
    parts: Vec<Part>,
    widths: &[f64],
    layers: &[usize],
    steps: &[(u32, u32)],
    gap: f64,
) -> Vec<Part> {
    let mut neighbours = vec![Vec::new(); widths.len()];
    for &(from, to) in steps {
        neighbours[from as usize].push(to as usize);
        neighbours[to as usize].push(from as usize);
    }
    let mut places = vec![0.0; widths.len()];
    let space = |mut part: Part| {
        part.sort_by(|a, b| {
            layers[a.0].cmp(&layers[b.0]).then(a.1.total_cmp(&b.1)).then(a.0.cmp(&b.0))
        });
        let points: Vec<usize> = part.iter().map(|&(point, _)| point).collect();
        let mut rows: Vec<&[usize]> = points.chunk_by(|&a, &b| layers[a] == layers[b]).collect();
        for _ in 0..ROUNDS {
            for row in &rows {
                let wish = |&point: &usize| {
                    let joined = &neighbours[point];
                    (
                        joined.iter().map(|&other| places[other]).sum::<f64>()
                            / joined.len().max(1) as f64,
                        widths[point] + gap,
                    )
                };
                let granted = without_overlap(&row.iter().map(wish).collect::<Vec<_>>());
                row.iter().zip(granted).for_each(|(&point, place)| places[point] = place);
            }
            rows.reverse();
        }
        points.iter().map(|&point| (point, places[point])).collect()
    };
    parts.into_iter().map(space).collect()
}

/// The centres nearest to those wished for, given each box's wish and width, in order.
fn without_overlap(wishes: &[(f64, f64)]) -> Vec<f64> {
    // Boxes that push against each other move as a group: its size, and its summed shift.
    let mut groups: Vec<(usize, f64)> = Vec::new();
    let mut packed = Vec::with_capacity(wishes.len());
    let mut end = 0.0;
    for &(wish, width) in wishes {
        let centre = end + width / 2.0;
        let mut group = (1, wish - centre);
        while let Some(before) =
            groups.pop_if(|before| before.1 / before.0 as f64 > group.1 / group.0 as f64)
        {
            group = (before.0 + group.0, before.1 + group.1);
        }
        groups.push(group);
        packed.push(centre);
        end += width;
    }
    let shifts =
        groups.into_iter().flat_map(|(size, sum)| std::iter::repeat_n(sum / size as f64, size));
    packed.into_iter().zip(shifts).map(|(centre, shift)| centre + shift).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn boxes_that_want_one_place_share_it() {
        assert_eq!(
            super::without_overlap(&[(0.0, 10.0), (0.0, 10.0), (50.0, 10.0)]),
            [-5.0, 5.0, 50.0]
        );
    }
}
