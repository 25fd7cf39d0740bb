//! What is shown of one structure and of one type.

use askama::Template;
use rustc_hash::FxHashSet;

use super::{Carrier, HierarchyView, Placed, key_of};
use crate::model::Mention;
use crate::site::html::{Link, url};

/// The most instances that a preview lists, if the page of structures has them all.
const MOST_IN_PREVIEW: usize = 40;

/// Where some facts are shown.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Preview,
    /// On the page of structures, whose entries link to each other.
    Page,
}

/// What a structure or a class has, how it is related to others, and who has it.
#[derive(Template)]
#[template(path = "structure-facts.html")]
pub struct StructureFacts<'l> {
    is_on_page: bool,
    title: &'l str,
    is_class: bool,
    parents: Vec<Link>,
    children: Vec<Link>,
    /// Its own operations and axioms, each with what follows its name.
    members: Vec<(Link, &'l str)>,
    /// The others, by the ancestor that adds them.
    inherited: Vec<(Link, Vec<Link>)>,
    inherited_count: usize,
    builders: Vec<Link>,
    instances: Instances<'l>,
    /// The URL of its entry, for a preview.
    entry: Option<String>,
}

/// The structures and classes that a type has.
#[derive(Template)]
#[template(path = "type-facts.html")]
pub struct TypeFacts<'l> {
    is_on_page: bool,
    instances: Instances<'l>,
    /// The URL of its entry, for a preview.
    entry: Option<String>,
}

/// Some instances, which may be the first of more.
#[derive(Template)]
#[template(path = "instances.html")]
struct Instances<'l> {
    rows: Vec<Row<'l>>,
    count: usize,
}

/// One instance.
struct Row<'l> {
    /// The structures that it gives, in the list of a type.
    structures: Vec<Link>,
    /// What it says, or the type that it is on, as a link to it.
    instance: Link,
    given: &'l str,
    is_local: bool,
}

impl<'l> Instances<'l> {
    fn new(all: Vec<Placed<'l>>, is_abridged: bool, row: impl Fn(Placed<'l>) -> Row<'l>) -> Self {
        let most = if is_abridged { MOST_IN_PREVIEW } else { usize::MAX };
        Instances { count: all.len(), rows: all.into_iter().take(most).map(row).collect() }
    }
}

impl<'l> Row<'l> {
    fn new(view: &HierarchyView, Placed { module, summary }: Placed<'l>, text: &str) -> Self {
        let instance =
            Link { text: text.to_owned(), url: view.url_of((module.name(), &summary.name)) };
        Row { structures: Vec::new(), instance, given: &summary.given, is_local: summary.is_local }
    }
}

impl<'l> StructureFacts<'l> {
    /// The facts of the node at `place`.
    pub fn new(view: &HierarchyView<'l>, place: usize, extent: Extent) -> Self {
        let (node, is_on_page) = (&view.nodes[place], extent == Extent::Page);
        let link =
            |place| if is_on_page { view.link_to_entry(place) } else { view.link_to_code(place) };
        let parent =
            |mention: &'l Mention| view.place_of(mention).map_or_else(|| view.link(mention), link);
        // Two ancestors can each add the same mixin.
        let mut seen: FxHashSet<_> =
            node.summary.members.iter().map(|(member, _)| key_of(member)).collect();
        let mut inherited = Vec::new();
        for ancestor in view.ancestors(place) {
            let members = view.nodes[ancestor].summary.members.iter().map(|(member, _)| member);
            let links: Vec<Link> =
                members.filter(|it| seen.insert(key_of(it))).map(|it| view.link(it)).collect();
            inherited.extend((!links.is_empty()).then(|| (link(ancestor), links)));
        }
        let entry = (!is_on_page && node.is_own())
            .then(|| format!("{}#{}", url::STRUCTURES_PAGE, node.id()));
        StructureFacts {
            is_on_page,
            title: &node.summary.title,
            is_class: node.summary.is_class,
            parents: node.summary.parents.iter().map(parent).collect(),
            children: node.children.iter().map(|&child| link(child)).collect(),
            members: node
                .summary
                .members
                .iter()
                .map(|(member, text)| (view.link(member), text.as_str()))
                .collect(),
            inherited_count: inherited.iter().map(|(_, links)| links.len()).sum(),
            inherited,
            builders: node.summary.builders.iter().map(|builder| view.link(builder)).collect(),
            instances: Instances::new(distinct(&node.instances), entry.is_some(), |placed| {
                Row::new(view, placed, subject_of(placed))
            }),
            entry,
        }
    }
}

/// What an instance is shown by in the list of its structure.
fn subject_of<'l>(Placed { summary, .. }: Placed<'l>) -> &'l str {
    summary
        .carrier
        .as_ref()
        .filter(|_| !summary.is_of_class)
        .map_or(&summary.says, |carrier| &carrier.0)
}

/// Some instances of one structure, without those that would read like an earlier one.
fn distinct<'l>(instances: &[Placed<'l>]) -> Vec<Placed<'l>> {
    let mut seen = FxHashSet::default();
    let is_new = |placed: &Placed<'l>| {
        let carrier = placed.summary.carrier.as_ref().and_then(key_of);
        placed.summary.is_of_class
            || seen.insert((subject_of(*placed), carrier, &placed.summary.given))
    };
    instances.iter().copied().filter(is_new).collect()
}

impl<'l> TypeFacts<'l> {
    /// The facts of one type.
    pub fn new(view: &HierarchyView<'l>, carrier: &Carrier<'l>, extent: Extent) -> Self {
        let is_on_page = extent == Extent::Page;
        let link = |mention: &'l Mention| match view.place_of(mention).filter(|_| is_on_page) {
            Some(place) => view.link_to_entry(place),
            None => view.link(mention),
        };
        let row = |placed: Placed<'l>| {
            let Placed { summary, .. } = placed;
            let structures = summary.of.iter().filter(|_| !summary.is_of_class).map(link).collect();
            Row {
                structures,
                ..Row::new(
                    view,
                    placed,
                    if summary.says.is_empty() { "here" } else { &summary.says },
                )
            }
        };
        let entry = (!is_on_page && view.has_own())
            .then(|| format!("{}#{}", url::STRUCTURES_PAGE, carrier.id()));
        TypeFacts {
            is_on_page,
            instances: Instances::new(carrier.instances.clone(), entry.is_some(), row),
            entry,
        }
    }
}
