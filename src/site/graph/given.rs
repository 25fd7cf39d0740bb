//! The graphs that options name: drawn by Graphviz where that is installed, else by our own layout.

use super::{Figure, Linker, MODULE_GRAPH, MODULE_GRAPH_ID, depend, dot, imports, layout, svg};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::project::{DotFile, Drawing, Extras};
use crate::site::html::urls::Urls;
use crate::site::html::{raw_html, url};
use crate::xref::{Library, Target};

/// The graphs that the user's files give, once they are drawn.
#[derive(Default)]
pub struct Given {
    pub modules: Option<Figure>,
    pub structures: Option<Figure>,
}

/// What the nodes of a graph can stand for.
#[derive(Clone, Copy)]
pub struct Nodes<'a> {
    pub library: &'a Library<'a>,
    pub urls: &'a Urls<'a>,
    /// The folder that holds every module.
    pub prefix: &'a str,
}

/// Draws the graphs that the options name.
pub fn given(
    extras: &Extras,
    nodes: Nodes,
    safe: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Given> {
    let Nodes { library, urls, .. } = nodes;
    let by_name = |name: &str| urls.anywhere(library.node_target(name)?);
    let by_path = |name: &str| urls.anywhere(Target::Page(library.finder.at_path(name)?));
    let by_path_or_name = |name: &str| by_path(name).or_else(|| by_name(name));

    let mut given = Given::default();
    if let Some(file) = &extras.module_graph {
        let svg = draw(file, MODULE_GRAPH_ID, safe, &by_path_or_name, diagnostics)?;
        given.modules = Some(Figure { title: MODULE_GRAPH, caption: "", svg });
    } else if let Some(file) = &extras.dependencies {
        given.modules = Some(imports::figure(depend::read(file, nodes)?));
    }
    if let Some(file) = &extras.structure_graph {
        let svg = draw(file, "graph-structures", safe, &by_name, diagnostics)?;
        given.structures = Some(Figure { title: "Structure graph", caption: "", svg });
    }
    Ok(given)
}

/// Draws one graph. `id` starts each id within the picture.
fn draw(
    dot_file: &DotFile,
    id: &str,
    safe: bool,
    link: Linker,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String> {
    let DotFile { file, drawing } = dot_file;
    let not_dot = |reason: &str| {
        let fault =
            Diagnostic::error("graph", format!("this is no DOT graph: {reason}").trim_end());
        fault.in_file(&file.path).hint("a graph looks like `digraph { a -> b; }`")
    };
    match drawing {
        Some(Drawing::Svg(drawn)) => return Ok(svg::fit(drawn, id, safe, link)),
        Some(Drawing::SyntaxError { line, near }) => {
            return Err(not_dot(&format!("a syntax error {near}")).at(*line, 1).into());
        }
        Some(Drawing::Failure(reason)) => {
            let message = format!("`dot` failed, so this graph has a simpler layout: {reason}");
            let warning = Diagnostic::warning("graph", message).in_file(&file.path);
            diagnostics.push(warning.hint("try `dot -Tsvg` on it"));
        }
        None => {}
    }
    let mut graph = dot::read(&file.text)
        .map_err(|error| not_dot(&error.reason).at_byte(&file.text, error.at))?;
    for vertex in &mut graph.vertices {
        let own = vertex.url.take().filter(|own| !safe || raw_html::is_safe_url(own));
        let own = own.map(|own| url::foreign(&own));
        vertex.url = own.or_else(|| link(&vertex.title)).or_else(|| link(&vertex.label));
    }
    Ok(layout::draw(&graph, id))
}
