//! The graph of the imports. A large library gets one of its folders, and one for each folder.

use std::ops::Range;

use askama::Template;

use super::{Figure, Graph, MODULE_GRAPH, Vertex, layout};
use crate::diagnostic::{Result, counted};
use crate::site::folders::within;
use crate::site::frame::{Anchor, Frame};
use crate::site::output::Output;
use crate::site::url;

/// With more modules than this, a picture shows sub-folders in place of their modules.
const MOST_MODULES: usize = 60;

pub const IMPORTS: &str = "An arrow leads from a module to one that imports it. Arrows that follow from others are left out.";
const FOLDERS: &str =
    "An arrow leads to what imports from its start. Each folder opens a graph of its own.";

#[derive(Template)]
#[template(path = "graph.html")]
struct GraphPage<'a> {
    folder: &'a str,
    up: &'a Anchor,
    figure: Figure,
}

pub fn figure(mut graph: Graph, caption: &'static str) -> Figure {
    graph.edges.sort_unstable();
    graph.edges.dedup();
    graph.reduce();
    Figure { title: MODULE_GRAPH, caption, svg: layout::draw(&graph, "graph-modules") }
}

/// The front page's graph. The pages of the folders that it leads to are written.
pub fn of_modules(frame: &Frame, output: &Output) -> Result<Option<Figure>> {
    let site = frame.site;
    let here =
        Anchor::new(&site.title, url::to_file(site.urls.front.as_deref().unwrap_or_default()));
    let figure = || of_folder(frame, output, site.folders.prefix, site.library.files(), &here);
    (site.library.modules.len() > 1).then(figure).transpose()
}

/// `here` is the page that will show it.
fn of_folder(
    frame: &Frame,
    output: &Output,
    folder: &str,
    files: Range<u32>,
    here: &Anchor,
) -> Result<Figure> {
    let site = frame.site;
    let mut parts = match files.len() > MOST_MODULES {
        true => site.folders.children(folder, files.clone()),
        false => files.clone().map(|file| (None, file..file + 1)).collect(),
    };
    parts
        .iter_mut()
        .filter(|(_, files)| files.len() == 1)
        .for_each(|(subfolder, _)| *subfolder = None);
    let vertex = |(subfolder, files): &(Option<&str>, Range<u32>)| -> Result<Vertex> {
        let Some(subfolder) = *subfolder else {
            let name = &site.library.module(files.start).name;
            let url = Some(site.urls.page(files.start).to_owned());
            return Ok(Vertex {
                label: within(folder, name).to_owned(),
                title: name.clone(),
                url,
                is_folder: false,
            });
        };
        let name = url::graph_page(subfolder);
        let link = Anchor::new(subfolder, url::to_file(&name));
        let figure = of_folder(frame, output, subfolder, files.clone(), &link)?;
        frame.write(
            output,
            &name,
            &format!("Graph of {subfolder}"),
            "graphs",
            &GraphPage { folder: subfolder, up: here, figure },
        )?;
        let title = format!("{subfolder}: {}", counted(files.len(), "module"));
        Ok(Vertex {
            label: format!("{} ({})", within(folder, subfolder), files.len()),
            title,
            url: link.url,
            is_folder: true,
        })
    };
    let vertices: Vec<Vertex> = parts.iter().map(vertex).collect::<Result<_>>()?;

    let part_of = |file: u32| parts.partition_point(|(_, files)| files.end <= file);
    let imports = files.clone().flat_map(|file| {
        site.library.imports[file as usize].iter().map(move |&import| (import, file))
    });
    let edges = imports
        .filter(|(import, _)| files.contains(import))
        .map(|(import, file)| (part_of(import), part_of(file)));
    let caption = if vertices.iter().any(|vertex| vertex.is_folder) { FOLDERS } else { IMPORTS };
    Ok(figure(Graph { vertices, edges: edges.filter(|(from, to)| from != to).collect() }, caption))
}
