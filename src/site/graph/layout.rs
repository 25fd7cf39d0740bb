//! Draws a graph in layers, from the top down.

use askama::Template;
use rust_sugiyama::configure::{Config, RankingType};

use super::spacing::{self, Part, Slot, Spot};
use super::{Edge, Graph, Vertex};

/// The width of a character of the labels' monospace type, at the size that the style sheet gives
/// it.
const CHARACTER_WIDTH: f64 = 7.9;
const HEIGHT: f64 = 28.0;
const LAYER_STEP: f64 = 68.0;
const GAP: f64 = 14.0;
/// Separate parts of a graph fill rows of about this width.
const ROW_WIDTH: f64 = 900.0;
/// The most points whose edges are untangled. With more, that would take too long.
const MOST_POINTS: usize = 1200;

#[derive(Clone, Copy, Default)]
struct Point {
    x: f64,
    y: f64,
}

struct Placed<'g> {
    vertex: &'g Vertex,
    x: f64,
    y: f64,
    width: f64,
}

#[derive(Template)]
#[template(path = "graph.svg", escape = "html")]
struct Picture<'g> {
    id: &'g str,
    width: f64,
    height: f64,
    box_height: f64,
    paths: Vec<Path>,
    boxes: Vec<Placed<'g>>,
}

struct Path {
    /// The upper box and the lower one.
    ends: Edge,
    /// Its shape, as SVG writes it.
    shape: String,
}

/// The slots that an edge passes through, from the top down.
struct Route {
    slots: Vec<usize>,
    /// Whether the edge closes a cycle, and so leads upwards.
    rises: bool,
}

/// Lays a graph out, and gives it as SVG. `id` starts each id within the picture.
pub fn draw(graph: &Graph, id: &str) -> String {
    let slot_of = |(vertex, layer): (&Vertex, usize)| {
        let width = (vertex.label.chars().count() as f64 * CHARACTER_WIDTH + 20.0).round();
        Slot { width, layer }
    };
    let mut slots: Vec<Slot> = graph.vertices.iter().zip(graph.layers()).map(slot_of).collect();
    let layers_crossed =
        |edge: &Edge| slots[edge.from].layer.abs_diff(slots[edge.to].layer).saturating_sub(1);
    let is_small =
        slots.len() + graph.edges.iter().map(layers_crossed).sum::<usize>() <= MOST_POINTS;

    let edges = graph.edges.iter().filter(|edge| edge.from != edge.to);
    let routes: Vec<Route> = edges.map(|&edge| route(edge, &mut slots, is_small)).collect();
    let steps = steps(&routes, &slots);
    let parts = match is_small {
        true => untangled(&slots, &steps),
        false => vec![(0..slots.len()).map(|slot| Spot { slot, x: 0.0 }).collect()],
    };
    let (points, size) = packed(spacing::spaced(parts, &slots, &steps, GAP), &slots);

    let path = |route: &Route| Path {
        ends: Edge { from: route.slots[0], to: route.slots[route.slots.len() - 1] },
        shape: curve(route, &points),
    };
    let placed = |(index, vertex)| {
        let (centre, Slot { width, .. }): (Point, Slot) = (points[index], slots[index]);
        Placed { vertex, x: centre.x - width / 2.0, y: centre.y - HEIGHT / 2.0, width }
    };
    let picture = Picture {
        id,
        width: size.x,
        height: size.y,
        box_height: HEIGHT,
        paths: routes.iter().map(path).collect(),
        boxes: graph.vertices.iter().enumerate().map(placed).collect(),
    };
    picture.to_string()
}

/// Gives an edge its way through the layers. If it `bends`, an edge gets a slot in each layer that
/// it crosses, to pass between the boxes.
fn route(edge: Edge, slots: &mut Vec<Slot>, bends: bool) -> Route {
    let rises = slots[edge.from].layer > slots[edge.to].layer;
    let (top, bottom) = if rises { (edge.to, edge.from) } else { (edge.from, edge.to) };
    let mut through = vec![top];
    if bends {
        for layer in slots[top].layer + 1..slots[bottom].layer {
            through.push(slots.len());
            slots.push(Slot { width: 0.0, layer });
        }
    }
    through.push(bottom);
    Route { slots: through, rises }
}

/// The pieces of the routes that lead from one layer to another, each once.
fn steps(routes: &[Route], slots: &[Slot]) -> Vec<Edge> {
    let pairs = routes.iter().flat_map(|route| route.slots.windows(2));
    let mut steps: Vec<Edge> = pairs.map(|pair| Edge { from: pair[0], to: pair[1] }).collect();
    steps.retain(|step| slots[step.from].layer != slots[step.to].layer);
    steps.sort_unstable();
    steps.dedup();
    steps
}

/// Orders each layer so that few edges cross.
fn untangled(slots: &[Slot], steps: &[Edge]) -> Vec<Part> {
    let sizes: Vec<_> = (0..).zip(slots.iter().map(|slot| (slot.width, HEIGHT))).collect();
    let steps: Vec<_> = steps.iter().map(|step| (step.from as u32, step.to as u32)).collect();
    let config = Config {
        vertex_spacing: GAP,
        ranking_type: RankingType::Up,
        transpose: false,
        ..Config::default()
    };
    let mut parts = Vec::new();
    for (places, _width, _height) in rust_sugiyama::from_vertices_and_edges(&sizes, &steps, &config)
    {
        parts.push(places.into_iter().map(|(slot, (x, _y))| Spot { slot, x }).collect());
    }
    parts
}

/// Sets the parts side by side, the largest first. Gives each slot's centre, and the size of it all.
fn packed(mut parts: Vec<Part>, slots: &[Slot]) -> (Vec<Point>, Point) {
    parts.sort_by_key(|part| {
        (std::cmp::Reverse(part.len()), part.iter().map(|spot| spot.slot).min())
    });
    let half_width = |spot: &Spot| slots[spot.slot].width / 2.0;
    let mut points = vec![Point::default(); slots.len()];
    let (mut corner, mut size) = (Point { x: GAP, y: GAP }, Point::default());
    for part in parts {
        let left = part.iter().map(|spot| spot.x - half_width(spot)).fold(f64::MAX, f64::min);
        let width = part.iter().map(|spot| spot.x + half_width(spot) - left).fold(0.0, f64::max);
        if corner.x > GAP && corner.x + width > ROW_WIDTH.max(size.x) {
            corner = Point { x: GAP, y: size.y };
        }
        for Spot { slot, x } in part {
            let y = corner.y + HEIGHT / 2.0 + slots[slot].layer as f64 * LAYER_STEP;
            points[slot] = Point { x: (corner.x + x - left).round(), y };
            size.y = size.y.max(y + HEIGHT / 2.0 + GAP);
        }
        corner.x += width + GAP;
        size.x = size.x.max(corner.x.round());
    }
    (points, size)
}

/// A curve through a route's points, from the edge of its first box to the edge of its last.
fn curve(route: &Route, points: &[Point]) -> String {
    let mut stops: Vec<Point> = route.slots.iter().map(|&slot| points[slot]).collect();
    if route.rises {
        stops.reverse();
    }
    let half = if route.rises { -HEIGHT / 2.0 } else { HEIGHT / 2.0 };
    let mut path = format!("M{} {}", stops[0].x, stops[0].y + half);
    for (index, pair) in stops.windows(2).enumerate() {
        let (start, end) = (pair[0].y + half, pair[1].y - half);
        let middle = (start + end) / 2.0;
        path += &format!("C{} {middle} {} {middle} {} {end}", pair[0].x, pair[1].x, pair[1].x);
        if index + 2 < stops.len() {
            path += &format!("V{}", pair[1].y + half);
        }
    }
    path
}
