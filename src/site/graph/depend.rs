//! Reads the output of `coqdep`: rules such as `b.vo b.glob: b.v a.vo`.

use std::collections::BTreeMap;

use super::{Edge, Graph, Nodes, Vertex};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::name::within;
use crate::base::text_file::TextFile;

/// What stands for an escaped blank, which is part of a name.
const BLANK: &str = "\0";

/// What each compiled file needs, by their paths without `.vo`.
type Needs = BTreeMap<String, Vec<String>>;

/// Reads the output of `coqdep` as a graph of modules.
pub fn read(file: &TextFile, nodes: Nodes) -> Result<Graph> {
    let needs = rules(file)?;
    let paths: Vec<&String> = needs.keys().collect();
    let mut edges = Vec::new();
    for (to, needed) in needs.values().enumerate() {
        let known = needed.iter().filter_map(|path| paths.binary_search(&path).ok());
        edges.extend(known.map(|from| Edge { from, to }));
    }
    Ok(Graph { vertices: paths.iter().map(|path| vertex(path, nodes)).collect(), edges })
}

fn rules(file: &TextFile) -> Result<Needs> {
    let fault = |message: &str| {
        Diagnostic::error("graph", message).in_file(&file.path).hint("give the output of `coqdep`")
    };
    let mut needs = Needs::new();
    let mut rule = String::new();
    for (line, number) in file.text.replace("\\ ", BLANK).lines().zip(1..) {
        rule.extend([line.trim_end_matches('\\'), " "]);
        if line.ends_with('\\') {
            continue;
        }
        if let Some((targets, needed)) = rule.split_once(": ") {
            for target in compiled_files(targets) {
                needs.entry(target).or_default().extend(compiled_files(needed));
            }
        } else if !rule.trim().is_empty() && !rule.starts_with(['#', '*']) {
            return Err(fault("this line is no rule `TARGETS: FILES`").at(number, 1).into());
        }
        rule.clear();
    }
    if needs.is_empty() { Err(fault("no rule here makes a .vo file").into()) } else { Ok(needs) }
}

fn compiled_files(files: &str) -> impl Iterator<Item = String> {
    let stems = files.split_whitespace().filter_map(|file| file.strip_suffix(".vo"));
    stems.map(|stem| stem.trim_start_matches("./").replace(BLANK, " "))
}

fn vertex(path: &str, nodes: Nodes) -> Vertex {
    let Some(module) = nodes.library.finder.at_path(path) else {
        return Vertex { label: path.to_owned(), title: path.to_owned(), ..Vertex::default() };
    };
    let name = &nodes.library.module(module).name;
    Vertex {
        label: within(nodes.prefix, name).to_owned(),
        title: name.clone(),
        url: nodes.urls.anywhere(crate::xref::Target::Page(module)),
        is_folder: false,
    }
}
