//! The front page, and the pages of the folders that its graph leads to.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashSet;

use super::index::Ways;
use super::{File, Frame};
use crate::base::diagnostic::counted;
use crate::base::kind::Kind;
use crate::base::name::{folder_of, folders_around};
use crate::site::data::Records;
use crate::site::graph::{Figure, FolderGraph};
use crate::site::html::{Link, url};

/// What the front page shows besides the modules.
pub struct Front<'a> {
    /// As HTML.
    pub introduction: String,
    pub figures: Vec<&'a Figure>,
    pub ways: Ways,
}

#[derive(Template)]
#[template(path = "front.html")]
struct FrontPage<'a> {
    title: &'a str,
    counts: String,
    front: &'a Front<'a>,
    folders: Vec<Folder<'a>>,
}

struct Folder<'a> {
    name: &'a str,
    /// Its own, and those of the folders around it that hold no module themselves.
    ids: Vec<String>,
    modules: Vec<Row<'a>>,
}

struct Row<'a> {
    link: Link,
    summary: &'a str,
}

impl Front<'_> {
    pub fn page(&self, frame: &Frame, name: &str, records: &Records) -> File {
        let title = frame.title();
        let page =
            FrontPage { title, counts: counts(records), front: self, folders: folders(records) };
        frame.page(&url::page_named(name), title, "front", &page)
    }
}

/// `6 modules · 20 definitions · 14 lemmas`
fn counts(records: &Records) -> String {
    let mut by_kind = [0; Kind::ALL.len()];
    for listed in records.all().iter().flat_map(|record| record.names.names.iter()) {
        by_kind[listed.kind as usize] += 1;
    }
    let mut counts = vec![counted(records.all().len(), "module")];
    for kind in [Kind::Definition, Kind::Lemma, Kind::Notation] {
        let count = by_kind[kind as usize];
        counts.extend((count > 0).then(|| counted(count, kind.word())));
    }
    counts.join(" · ")
}

fn folders(records: &Records) -> Vec<Folder<'_>> {
    let mut by_name: BTreeMap<Vec<&str>, Folder> = BTreeMap::new();
    for record in records.all() {
        let name = folder_of(record.name());
        let empty = Folder { name, ids: Vec::new(), modules: Vec::new() };
        let row = Row { link: record.link_within(name), summary: &record.overview.summary };
        by_name.entry(name.split('.').collect()).or_insert(empty).modules.push(row);
    }
    let mut placed = FxHashSet::default();
    for folder in by_name.values_mut() {
        let around = folders_around(folder.name).chain([folder.name]);
        folder.ids = around.map(url::folder_id).filter(|id| placed.insert(id.clone())).collect();
    }
    by_name.into_values().collect()
}

pub fn folder_graph(frame: &Frame, graph: FolderGraph) -> File {
    let title = format!("Graph of {}", graph.folder);
    frame.page(&url::graph_page(&graph.folder), &title, "graphs", &graph)
}
