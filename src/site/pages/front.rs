//! The front page, and the pages of the folders that its graph leads to.

use askama::Template;
use rustc_hash::FxHashSet;

use super::index::Ways;
use super::{File, Frame};
use crate::base::diagnostic::counted;
use crate::base::kind::Kind;
use crate::base::name::{compare_modules, folder_of, folders_around};
use crate::site::audit::AuditPage;
use crate::site::graph::{Figure, FolderGraph};
use crate::site::guides::GuideSummary;
use crate::site::html::{Link, url};
use crate::site::{ListedModule, ModuleList};

/// What the front page shows besides the modules.
pub struct Front<'a> {
    /// The user's introduction, as HTML.
    pub introduction: String,
    /// The links to the pages of changes and of deprecated names.
    pub news: Vec<Link>,
    pub guides: Vec<&'a GuideSummary>,
    pub audits: &'a [AuditPage],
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
    /// The ids of the folder, and of those around it that hold no module themselves.
    ids: Vec<String>,
    modules: Vec<Row<'a>>,
}

struct Row<'a> {
    link: Link,
    summary: &'a str,
}

impl Front<'_> {
    /// Makes the front page, under this name.
    pub fn page(&self, frame: &Frame, name: &str, list: &ModuleList) -> File {
        let title = frame.title();
        let page = FrontPage { title, counts: counts(list), front: self, folders: folders(list) };
        frame.page(&url::page_named(name), title, "ui-front", &page)
    }
}

/// The line that reads `6 modules · 20 definitions · 14 lemmas`.
fn counts(list: &ModuleList) -> String {
    let mut by_kind = [0; Kind::ALL.len()];
    for listed in list.all().iter().flat_map(|module| &module.summary.names) {
        by_kind[listed.kind as usize] += 1;
    }
    let mut counts = vec![counted(list.all().len(), "module")];
    for kind in [Kind::Definition, Kind::Lemma, Kind::Notation] {
        let count = by_kind[kind as usize];
        counts.extend((count > 0).then(|| counted(count, kind.word())));
    }
    counts.join(" · ")
}

/// Groups the modules by their folders. In an order of the author's, a folder can come up more than
/// once.
fn folders<'l>(list: &'l ModuleList) -> Vec<Folder<'l>> {
    let mut listed: Vec<&ListedModule> = list.in_reading_order().collect();
    if list.is_read_by_name() {
        listed.sort_by(|a, b| compare_modules(folder_of(a.name()), folder_of(b.name())));
    }
    let mut placed = FxHashSet::default();
    let mut folders = Vec::new();
    for run in listed.chunk_by(|a, b| folder_of(a.name()) == folder_of(b.name())) {
        let name = folder_of(run[0].name());
        let ids = folders_around(name).chain([name]).map(url::folder_id);
        let rows = run.iter().map(|module| Row {
            link: module.link_within(name),
            summary: &module.summary.description,
        });
        let ids = ids.filter(|id| placed.insert(id.clone())).collect();
        folders.push(Folder { name, ids, modules: rows.collect() });
    }
    folders
}

/// Makes the page of a folder's graph.
pub fn folder_graph(frame: &Frame, graph: &FolderGraph) -> File {
    let title = format!("Graph of {}", graph.folder);
    frame.page(&url::graph_page(&graph.folder), &title, "ui-graphs", graph)
}
