//! The page of structures and classes, and of the types that have them.

use std::cmp::Reverse;

use askama::Template;

use super::{File, Frame};
use crate::base::diagnostic::{counted, grouped};
use crate::site::graph::{self, Figure};
use crate::site::hierarchy::{Carrier, Extent, HierarchyView, StructureFacts, TypeFacts};
use crate::site::html::{Link, url};

#[derive(Template)]
#[template(path = "structures.html")]
struct StructuresPage<'l> {
    counts: String,
    chapters: Vec<Chapter<'l>>,
    types: Vec<TypeEntry<'l>>,
}

/// The structures of one module.
struct Chapter<'l> {
    id: String,
    module: Link,
    figure: Option<Figure>,
    entries: Vec<Entry<'l>>,
}

struct Entry<'l> {
    id: String,
    /// Its title, as a link to its declaration.
    code: Link,
    kind: &'static str,
    /// Its declaration's name, unless that is its title.
    full_name: &'l str,
    description: &'l str,
    facts: StructureFacts<'l>,
}

struct TypeEntry<'l> {
    id: String,
    code: Link,
    module: &'l str,
    facts: TypeFacts<'l>,
}

/// Makes the page.
pub fn page(frame: &Frame, view: &HierarchyView) -> File {
    let own: Vec<usize> =
        (0..view.nodes.len()).filter(|&place| view.nodes[place].is_own()).collect();
    let classes = own.iter().filter(|&&place| view.nodes[place].summary.is_class).count();
    let counts = [
        (own.len() > classes).then(|| counted(own.len() - classes, "structure")),
        (classes > 0).then(|| {
            format!("{} {}", grouped(classes), if classes == 1 { "class" } else { "classes" })
        }),
        Some(counted(view.carriers.len(), "type")),
    ];
    let mut by_module: Vec<&[usize]> =
        own.chunk_by(|&a, &b| view.nodes[a].module.name() == view.nodes[b].module.name()).collect();
    // What others build on comes first.
    by_module.sort_by_cached_key(|places| {
        Reverse(places.iter().map(|&place| view.nodes[place].height).max())
    });
    let page = StructuresPage {
        counts: Vec::from_iter(counts.into_iter().flatten()).join(" · "),
        chapters: by_module.into_iter().map(|places| chapter(view, places)).collect(),
        types: view.carriers.iter().map(|carrier| type_entry(view, carrier)).collect(),
    };
    frame.page(url::STRUCTURES_PAGE, "Structures", "ui-structures", &page)
}

/// The chapter of the nodes at `places`, which are those of one module.
fn chapter<'l>(view: &HierarchyView<'l>, places: &[usize]) -> Chapter<'l> {
    let module = view.nodes[places[0]].module;
    let id = url::hierarchy_id("structures", module.name(), "all");
    Chapter {
        module: module.link_within(""),
        figure: graph::of_structures(view, places, &id),
        entries: places.iter().map(|&place| entry(view, place)).collect(),
        id,
    }
}

fn entry<'l>(view: &HierarchyView<'l>, place: usize) -> Entry<'l> {
    let (node, summary) = (&view.nodes[place], view.nodes[place].summary);
    Entry {
        id: node.id(),
        code: view.link_to_code(place),
        kind: if summary.is_class { "class" } else { "structure" },
        full_name: if summary.name.0 == summary.title { "" } else { &summary.name.0 },
        description: &summary.description,
        facts: StructureFacts::new(view, place, Extent::Page),
    }
}

fn type_entry<'l>(view: &HierarchyView<'l>, carrier: &Carrier<'l>) -> TypeEntry<'l> {
    TypeEntry {
        id: carrier.id(),
        code: view.link(carrier.mention),
        module: carrier.mention.1.as_ref().map_or("", |(module, _)| module),
        facts: TypeFacts::new(view, carrier, Extent::Page),
    }
}
