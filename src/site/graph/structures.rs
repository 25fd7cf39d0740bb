//! The drawing of one module's structures, with their parents above them.

use rustc_hash::FxHashMap;

use super::{Edge, Figure, Graph, Vertex, layout};
use crate::site::hierarchy::HierarchyView;

const CAPTION: &str =
    "An arrow leads from a structure to one that extends it. Those in colour are other modules'.";

/// Draws the nodes at `places` that extend others or are extended. `id` starts each id within the picture.
pub fn of_structures(view: &HierarchyView, places: &[usize], id: &str) -> Option<Figure> {
    let (mut graph, mut numbers) = (Graph::default(), FxHashMap::default());
    for &child in places {
        for &parent in &view.nodes[child].parents {
            let [from, to] = [parent, child].map(|place| {
                *numbers.entry(place).or_insert_with(|| {
                    let (link, summary) = (view.link_to_entry(place), view.nodes[place].summary);
                    let is_folder = places.binary_search(&place).is_err();
                    graph.vertices.push(Vertex {
                        label: link.text,
                        title: summary.name.0.to_string(),
                        url: link.url,
                        is_folder,
                    });
                    graph.vertices.len() - 1
                })
            });
            graph.edges.push(Edge { from, to });
        }
    }
    // Each entry shows its own neighbours, so a single arrow would tell nothing new.
    (graph.edges.len() > 1).then(|| Figure {
        title: "Structures",
        caption: CAPTION,
        svg: layout::draw(&graph, id),
    })
}
