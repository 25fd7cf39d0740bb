//! Reads the output of `coqdep`: rules such as `b.vo b.glob: b.v a.vo`.

use std::collections::BTreeMap;

use super::{Graph, Vertex};
use crate::diagnostic::{Diagnostic, Result};
use crate::project::TextFile;
use crate::site::Site;

fn compiled(files: &str) -> impl Iterator<Item = String> {
    let files = files.split_whitespace().filter_map(|file| file.strip_suffix(".vo"));
    files.map(|file| file.trim_start_matches("./").replace('\0', " "))
}

pub fn read(site: &Site, file: &TextFile) -> Result<Graph> {
    let fault = |message: &str| {
        Diagnostic::error("graph", message).in_file(&file.path).hint("give the output of `coqdep`")
    };
    // Escaped blanks are part of a name. Each line of the file stays a line, for messages.
    let text = file.text.replace("\\ ", "\0");
    let mut rules: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut rule = String::new();
    for (index, line) in text.lines().enumerate() {
        rule.extend([line.trim_end_matches('\\'), " "]);
        if line.ends_with('\\') {
            continue;
        }
        let rule = std::mem::take(&mut rule);
        match rule.split_once(": ") {
            Some((targets, needs)) => compiled(targets)
                .for_each(|target| rules.entry(target).or_default().extend(compiled(needs))),
            None if rule.trim().is_empty() || rule.starts_with(['#', '*']) => {}
            None => {
                return Err(fault("this line is no rule `TARGETS: FILES`").at(index + 1, 1).into());
            }
        }
    }
    if rules.is_empty() {
        return Err(fault("no rule here makes a .vo file").into());
    }
    let vertex = |path: &String| match site.library.module_at_path(path) {
        Some(module) => Vertex {
            label: site.folders.short(module).to_owned(),
            title: site.library.module(module).name.clone(),
            url: Some(site.urls.page(module).to_owned()),
            is_folder: false,
        },
        None => Vertex { label: path.clone(), title: path.clone(), ..Vertex::default() },
    };
    let paths: Vec<&String> = rules.keys().collect();
    let edges = rules.values().enumerate().flat_map(|(to, needs)| {
        needs.iter().filter_map(|need| paths.binary_search(&need).ok()).map(move |from| (from, to))
    });
    Ok(Graph { edges: edges.collect(), vertices: paths.iter().copied().map(vertex).collect() })
}
