//! Graphs of modules and of structures, as SVG.

mod depend;
mod dot;
mod graphviz;
mod layout;
mod modules;
mod order;
mod spacing;

use askama::Template;

pub use modules::of_modules;

use super::Site;
use crate::diagnostic::{Diagnostic, Result};
use crate::project::TextFile;
use crate::xref::Target;

const MODULE_GRAPH: &str = "Module graph";

#[derive(Template)]
#[template(path = "figure.html")]
pub struct Figure {
    pub title: &'static str,
    caption: &'static str,
    svg: String,
}

#[derive(Default)]
pub struct Vertex {
    label: String,
    /// What a pointer over it is told.
    title: String,
    url: Option<String>,
    is_folder: bool,
}

/// An edge is drawn from its first vertex down to its second.
#[derive(Default)]
pub struct Graph {
    vertices: Vec<Vertex>,
    edges: Vec<(usize, usize)>,
}

/// The graphs that options name.
#[derive(Default)]
pub struct Given {
    pub modules: Option<Figure>,
    pub structures: Option<Figure>,
}

pub fn given(site: &Site, diagnostics: &mut Vec<Diagnostic>) -> Result<Given> {
    let project = site.project;
    if !site.is_whole() || site.options.no_index {
        return Ok(Given::default());
    }
    let library = site.library;
    let mut draw = |file: &Option<TextFile>, title, id, target: &dyn Fn(&str) -> Option<Target>| {
        let url = |name: &str| site.urls.of(None, target(name)?);
        let svg =
            file.as_ref().map(|file| dot::draw(file, id, site.options.safe, &url, diagnostics));
        svg.transpose().map(|svg| svg.map(|svg| Figure { title, caption: "", svg }))
    };
    let module_first = |name: &str| {
        library.module_at_path(name).map(Target::Page).or_else(|| library.node_target(name))
    };
    let modules = draw(&project.file_graph, MODULE_GRAPH, "graph-modules", &module_first)?;
    let structures =
        draw(&project.structure_graph, "Structure graph", "graph-structures", &|name| {
            library.node_target(name)
        })?;
    let from_depend =
        project.depend_graph.as_ref().map(|file| depend::read(site, file)).transpose()?;
    let from_depend = from_depend.map(|graph| modules::figure(graph, modules::IMPORTS));
    Ok(Given { modules: modules.or(from_depend), structures })
}
