//! Graphs of modules and of structures, as SVG.

mod depend;
mod dot;
mod given;
mod imports;
mod layout;
mod order;
mod spacing;
mod structures;
mod svg;

use askama::Template;

pub use given::{Given, Nodes, given};
pub use imports::{FolderGraph, folder_page_names, of_imports};
pub use structures::of_structures;

const MODULE_GRAPH: &str = "Module graph";
/// Starts each id within the picture of the modules.
const MODULE_GRAPH_ID: &str = "graph-modules";

/// A drawn graph, with the words that go with it.
#[derive(Template)]
#[template(path = "figure.html")]
pub struct Figure {
    pub title: &'static str,
    caption: &'static str,
    svg: String,
}

#[derive(Default)]
struct Vertex {
    label: String,
    /// What a pointer over it is told.
    title: String,
    url: Option<String>,
    is_folder: bool,
}

/// An edge, which is drawn downwards. Its ends are places among the vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Edge {
    from: usize,
    to: usize,
}

#[derive(Default)]
struct Graph {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
}

/// Gives the URL of what a node names.
type Linker<'a> = &'a dyn Fn(&str) -> Option<String>;
