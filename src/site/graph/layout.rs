//! Draws a graph in layers, from the top down.

use askama::Template;
use rust_sugiyama::configure::{Config, RankingType};

use super::spacing::{self, Part};
use super::{Graph, Vertex};

/// Of the labels' monospace type, at the size that the style sheet gives it.
const CHARACTER_WIDTH: f64 = 7.9;
const HEIGHT: f64 = 28.0;
const LAYER_STEP: f64 = 68.0;
const GAP: f64 = 14.0;
/// Separate parts of a graph fill rows of about this width.
const ROW_WIDTH: f64 = 900.0;
/// With more points than this, untangling the edges would take too long.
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
    /// Each with the boxes that it joins.
    paths: Vec<((usize, usize), String)>,
    boxes: Vec<Placed<'g>>,
}

/// `id` starts each id within the picture.
pub fn draw(graph: &Graph, id: &str) -> String {
    let mut layers = graph.layers();
    let width =
        |vertex: &Vertex| (vertex.label.chars().count() as f64 * CHARACTER_WIDTH + 20.0).round();
    let mut widths: Vec<f64> = graph.vertices.iter().map(width).collect();
    // An edge gets a point in each layer that it crosses, so that it can pass between the boxes.
    let crossings: usize = graph
        .edges
        .iter()
        .map(|&(from, to)| layers[from].abs_diff(layers[to]).saturating_sub(1))
        .sum();
    let is_small = widths.len() + crossings <= MOST_POINTS;
    let mut routes = Vec::new();
    for &(from, to) in graph.edges.iter().filter(|(from, to)| from != to) {
        let (top, bottom) = if layers[from] <= layers[to] { (from, to) } else { (to, from) };
        let mut route = vec![top];
        for layer in (layers[top] + 1..layers[bottom]).take(if is_small { usize::MAX } else { 0 }) {
            route.push(widths.len());
            widths.push(0.0);
            layers.push(layer);
        }
        route.push(bottom);
        routes.push((route, top != from));
    }
    let steps = routes
        .iter()
        .flat_map(|(route, _)| route.windows(2))
        .filter(|step| layers[step[0]] != layers[step[1]]);
    let mut steps: Vec<_> = steps.map(|step| (step[0] as u32, step[1] as u32)).collect();
    steps.sort_unstable();
    steps.dedup();
    let unsorted = || vec![(0..widths.len()).map(|point| (point, 0.0)).collect()];
    let parts = if is_small { untangled(&widths, &steps) } else { unsorted() };
    let parts = spacing::spaced(parts, &widths, &layers, &steps, GAP);
    let (points, size) = packed(parts, &widths, &layers);
    let boxes = graph.vertices.iter().zip(&points).zip(&widths);
    let picture = Picture {
        id,
        width: size.x,
        height: size.y,
        box_height: HEIGHT,
        paths: routes
            .iter()
            .map(|(route, rises)| {
                ((route[0], route[route.len() - 1]), path(route, *rises, &points))
            })
            .collect(),
        boxes: boxes
            .map(|((vertex, point), &width)| Placed {
                vertex,
                x: point.x - width / 2.0,
                y: point.y - HEIGHT / 2.0,
                width,
            })
            .collect(),
    };
    picture.to_string()
}

/// Orders each layer so that few edges cross.
fn untangled(widths: &[f64], steps: &[(u32, u32)]) -> Vec<Part> {
    let sizes: Vec<_> =
        widths.iter().zip(0..).map(|(&width, point)| (point, (width, HEIGHT))).collect();
    let config = Config {
        vertex_spacing: GAP,
        ranking_type: RankingType::Up,
        transpose: false,
        ..Config::default()
    };
    let layouts = rust_sugiyama::from_vertices_and_edges(&sizes, steps, &config);
    layouts
        .into_iter()
        .map(|(points, ..)| points.into_iter().map(|(point, (x, _))| (point, x)).collect())
        .collect()
}

/// Sets the parts side by side, the largest first, and gives the points and the size of it all.
fn packed(mut parts: Vec<Part>, widths: &[f64], layers: &[usize]) -> (Vec<Point>, Point) {
    parts.sort_by_key(|part| {
        (std::cmp::Reverse(part.len()), part.iter().map(|&(point, _)| point).min())
    });
    let mut points = vec![Point::default(); widths.len()];
    let (mut corner, mut size) = (Point { x: GAP, y: GAP }, Point::default());
    for part in parts {
        let left = part.iter().map(|&(point, x)| x - widths[point] / 2.0).fold(f64::MAX, f64::min);
        let width =
            part.iter().map(|&(point, x)| x + widths[point] / 2.0 - left).fold(0.0, f64::max);
        if corner.x > GAP && corner.x + width > ROW_WIDTH.max(size.x) {
            corner = Point { x: GAP, y: size.y };
        }
        for (point, x) in part {
            let y = corner.y + HEIGHT / 2.0 + layers[point] as f64 * LAYER_STEP;
            points[point] = Point { x: (corner.x + x - left).round(), y };
            size.y = size.y.max(y + HEIGHT / 2.0 + GAP);
        }
        corner.x += width + GAP;
        size.x = size.x.max(corner.x.round());
    }
    (points, size)
}

/// A curve through a route's points, from the edge of its first box to the edge of its last.
fn path(route: &[usize], rises: bool, points: &[Point]) -> String {
    let mut stops: Vec<Point> = route.iter().map(|&point| points[point]).collect();
    if rises {
        stops.reverse();
    }
    let half = if rises { -HEIGHT / 2.0 } else { HEIGHT / 2.0 };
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
