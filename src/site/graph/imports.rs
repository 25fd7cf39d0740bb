//! The graph of the imports. A large library gets one of its folders, and one for each folder.

use std::ops::Range;

use askama::Template;

use super::{Edge, Figure, Graph, MODULE_GRAPH, MODULE_GRAPH_ID, Vertex, layout};
use crate::base::diagnostic::counted;
use crate::base::name::{folders_around, last_part, split_name, within};
use crate::site::ModuleList;
use crate::site::html::{Link, url};

/// The most modules that a picture shows. With more, it shows sub-folders in their place.
const MOST_MODULES: usize = 60;

const IMPORTS: &str = "An arrow leads from a module to one that imports it. Arrows that follow from others are left out.";
const FOLDERS: &str =
    "An arrow leads to what imports from its start. Each folder opens a graph of its own.";

/// The content of a folder's own page.
#[derive(Template)]
#[template(path = "graph.html")]
pub struct FolderGraph {
    pub folder: String,
    /// The page whose graph leads here.
    up: Link,
    figure: Figure,
}

/// A run of modules in the list, which one box stands for.
#[derive(Clone)]
struct Part<'r> {
    /// The folder that the box stands for. A box for one module has none.
    folder: Option<&'r str>,
    modules: Range<usize>,
}

pub(super) fn figure(mut graph: Graph) -> Figure {
    graph.edges.sort_unstable();
    graph.edges.dedup();
    graph.reduce();
    let caption =
        if graph.vertices.iter().any(|vertex| vertex.is_folder) { FOLDERS } else { IMPORTS };
    Figure { title: MODULE_GRAPH, caption, svg: layout::draw(&graph, MODULE_GRAPH_ID) }
}

/// The front page's graph, and those of the folders that it leads to. One module has no graph.
pub fn of_imports(list: &ModuleList, front: &Link) -> Option<(Figure, Vec<FolderGraph>)> {
    let everything = 0..list.all().len();
    let top = of_folder(list, list.prefix(), everything.clone());
    let mut graphs = Vec::new();
    for_each_subfolder(list, list.prefix(), everything.clone(), &mut |outer, folder, modules| {
        let up = if outer == list.prefix() { front.clone() } else { link_to(outer) };
        let figure = of_folder(list, folder, modules);
        graphs.push(FolderGraph { folder: folder.to_owned(), up, figure });
    });
    (everything.len() > 1).then_some((top, graphs))
}

/// The file names of the pages of the folders' graphs.
pub fn folder_page_names(list: &ModuleList) -> Vec<String> {
    let mut names = Vec::new();
    for_each_subfolder(list, list.prefix(), 0..list.all().len(), &mut |_, folder, _| {
        names.push(url::graph_page(folder));
    });
    names
}

fn link_to(folder: &str) -> Link {
    Link::new(folder, url::to_file(&url::graph_page(folder)))
}

/// Visits each folder that has a graph of its own, with the folder around it and its modules.
fn for_each_subfolder(
    list: &ModuleList,
    outer: &str,
    modules: Range<usize>,
    visit: &mut dyn FnMut(&str, &str, Range<usize>),
) {
    for Part { folder, modules } in parts(list, outer, modules) {
        if let Some(folder) = folder {
            visit(outer, folder, modules.clone());
            for_each_subfolder(list, folder, modules, visit);
        }
    }
}

/// The boxes of a folder's picture: each module alone, or if they are many, each sub-folder whole.
fn parts<'r>(list: &'r ModuleList, folder: &str, modules: Range<usize>) -> Vec<Part<'r>> {
    let groups_folders = modules.len() > MOST_MODULES;
    let mut parts: Vec<Part> = Vec::new();
    for position in modules {
        let mut around = folders_around(list.all()[position].name());
        let subfolder = around.find(|around| groups_folders && around.len() > folder.len());
        match parts.last_mut() {
            Some(last) if subfolder.is_some() && last.folder == subfolder => last.modules.end += 1,
            _ => parts.push(Part { folder: subfolder, modules: position..position + 1 }),
        }
    }
    for part in parts.iter_mut().filter(|part| part.modules.len() == 1) {
        part.folder = None;
    }
    parts
}

fn of_folder(list: &ModuleList, folder: &str, modules: Range<usize>) -> Figure {
    let parts = parts(list, folder, modules.clone());
    let part_of = |position: usize| parts.partition_point(|part| part.modules.end <= position);
    let mut edges = Vec::new();
    for importer in modules.clone() {
        let imports = list.all()[importer].summary.imports.iter();
        let imports = imports.filter_map(|name| list.position(name));
        for import in imports.filter(|import| modules.contains(import)) {
            edges.push(Edge { from: part_of(import), to: part_of(importer) });
        }
    }
    edges.retain(|edge| edge.from != edge.to);
    let vertices = parts.iter().map(|part| vertex(list, folder, part)).collect();
    figure(Graph { vertices, edges })
}

/// A name without its last part, if that repeats the one before. A folder's only module is often
/// named after it: `all.all` is `all`.
fn without_echo(name: &str) -> &str {
    let (folder, last) = split_name(name);
    if last_part(folder) == last { folder } else { name }
}

fn vertex(list: &ModuleList, outer: &str, part: &Part) -> Vertex {
    let (first, count) = (&list.all()[part.modules.start], part.modules.len());
    match part.folder {
        Some(folder) => Vertex {
            label: format!("{} ({count})", within(outer, folder)),
            title: format!("{folder}: {}", counted(count, "module")),
            url: link_to(folder).url,
            is_folder: true,
        },
        None => Vertex {
            label: without_echo(within(outer, first.name())).to_owned(),
            title: first.name().to_owned(),
            url: Some(first.url()),
            is_folder: false,
        },
    }
}
