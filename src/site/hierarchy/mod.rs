//! The structures and types of the whole site, joined from the modules' summaries.
//!
//! Previews and the page of structures show the same facts, in short and in full.

mod facts;

use std::cmp::Reverse;

use askama::Template;
use rustc_hash::{FxHashMap, FxHashSet};

use super::html::{Link, url};
use super::{ListedModule, ModuleList};
use crate::model::{InstanceSummary, LocalName, Mention, StructureSummary};
pub use facts::{Extent, StructureFacts, TypeFacts};

/// The most ancestors of one structure whose members are shown.
const MOST_ANCESTORS: usize = 100;

/// A declaration, by its module's name and its own.
type Key<'l> = (&'l str, &'l LocalName<'l>);

/// A structure or a class, with what refers to it.
pub struct Node<'l> {
    pub module: &'l ListedModule<'l>,
    pub summary: &'l StructureSummary<'l>,
    /// The places of its parents and its children among the nodes.
    pub parents: Vec<usize>,
    pub children: Vec<usize>,
    /// The length of the longest chain of structures that extend it.
    pub height: usize,
    instances: Vec<Placed<'l>>,
}

/// A type, or a function, with its instances, the strongest first.
pub struct Carrier<'l> {
    pub mention: &'l Mention<'l>,
    instances: Vec<Placed<'l>>,
}

/// An instance, with the module that declares it.
#[derive(Clone, Copy)]
struct Placed<'l> {
    module: &'l ListedModule<'l>,
    summary: &'l InstanceSummary<'l>,
}

/// All that the site knows of structures, classes and their instances.
#[derive(Default)]
pub struct HierarchyView<'l> {
    /// By module, and in the order of the text.
    pub nodes: Vec<Node<'l>>,
    /// In the order of the alphabet.
    pub carriers: Vec<Carrier<'l>>,
    places: FxHashMap<Key<'l>, usize>,
    /// The URL of the page of each module that has one.
    pages: FxHashMap<&'l str, String>,
    /// The nodes and the carriers that each module declares, by their places.
    declared: FxHashMap<&'l str, (Vec<usize>, Vec<usize>)>,
}

fn key_of<'l>(Mention(_, place): &'l Mention) -> Option<Key<'l>> {
    place.as_ref().map(|(module, name)| (module.as_ref(), name))
}

impl<'l> HierarchyView<'l> {
    /// Joins what the modules of a site say.
    pub fn new(list: &'l ModuleList<'l>) -> Self {
        let mut view = HierarchyView::default();
        let modules = || list.in_reading_order().chain(list.installed());
        for module in modules() {
            view.pages.extend(module.url_anywhere().map(|page| (module.name(), page)));
            for summary in &module.summary.structures {
                view.places.insert((module.name(), &summary.name), view.nodes.len());
                view.declared.entry(module.name()).or_default().0.push(view.nodes.len());
                view.nodes.push(Node {
                    module,
                    summary,
                    parents: Vec::new(),
                    children: Vec::new(),
                    height: 0,
                    instances: Vec::new(),
                });
            }
        }
        for child in 0..view.nodes.len() {
            for parent in &view.nodes[child].summary.parents {
                let Some(parent) = view.place_of(parent) else { continue };
                view.nodes[child].parents.push(parent);
                view.nodes[parent].children.push(child);
            }
        }
        view.measure_heights();
        view.add_instances(modules().flat_map(|module| {
            module.summary.instances.iter().map(move |summary| Placed { module, summary })
        }));
        view
    }

    fn measure_heights(&mut self) {
        let mut strongest_first = Vec::from_iter(0..self.nodes.len());
        strongest_first.sort_by_key(|&place| Reverse(self.nodes[place].summary.strength));
        for place in strongest_first {
            let heights =
                self.nodes[place].children.iter().map(|&child| self.nodes[child].height + 1);
            self.nodes[place].height = heights.max().unwrap_or(0);
        }
    }

    fn add_instances(&mut self, instances: impl Iterator<Item = Placed<'l>>) {
        let mut carriers: FxHashMap<(&str, Option<Key>), Carrier> = FxHashMap::default();
        for placed in instances {
            for structure in &placed.summary.of {
                self.place_of(structure)
                    .into_iter()
                    .for_each(|place| self.nodes[place].instances.push(placed));
            }
            if let Some(mention) =
                placed.summary.carrier.as_ref().filter(|_| !placed.summary.is_local)
            {
                let new = || Carrier { mention, instances: Vec::new() };
                carriers
                    .entry((&mention.0, key_of(mention)))
                    .or_insert_with(new)
                    .instances
                    .push(placed);
            }
        }
        let mut carriers: Vec<Carrier> = carriers.into_values().collect();
        carriers.sort_by_cached_key(|it| {
            (
                it.mention.0.to_lowercase(),
                &it.mention.0,
                key_of(it.mention).map(|(module, name)| (module, &name.0, name.1)),
            )
        });
        for (place, carrier) in carriers.iter_mut().enumerate() {
            carrier.instances.sort_by_cached_key(|placed| {
                let strongest = placed.summary.of.first().and_then(|it| self.place_of(it));
                Reverse(strongest.map(|place| self.nodes[place].summary.strength))
            });
            if let Some((module, _)) = key_of(carrier.mention) {
                self.declared.entry(module).or_default().1.push(place);
            }
        }
        self.carriers = carriers;
    }

    /// Whether the project itself declares a structure or a class.
    pub fn has_own(&self) -> bool {
        self.nodes.first().is_some_and(Node::is_own)
    }

    /// What the previews of a module's structures and types show of the hierarchy, as HTML.
    pub fn previews_in(&self, module: &str) -> Vec<(&'l LocalName<'l>, String)> {
        let Some((nodes, carriers)) = self.declared.get(module) else { return Vec::new() };
        let of_node = |&place: &usize| {
            let facts = StructureFacts::new(self, place, Extent::Preview);
            (&self.nodes[place].summary.name, facts.render().unwrap_or_default())
        };
        let of_carrier = |&place: &usize| {
            let carrier = &self.carriers[place];
            let key = key_of(carrier.mention).filter(|key| !self.places.contains_key(key))?;
            Some((
                key.1,
                TypeFacts::new(self, carrier, Extent::Preview).render().unwrap_or_default(),
            ))
        };
        nodes.iter().map(of_node).chain(carriers.iter().filter_map(of_carrier)).collect()
    }

    /// A link to a declaration, which is only text if no page shows that.
    pub fn link(&self, mention: &Mention) -> Link {
        Link { text: mention.0.to_string(), url: key_of(mention).and_then(|key| self.url_of(key)) }
    }

    /// A link to a structure's entry on the page of structures, or else to its declaration.
    pub fn link_to_entry(&self, place: usize) -> Link {
        let node = &self.nodes[place];
        let url =
            if node.is_own() { Some(format!("#{}", node.id())) } else { self.url_of(node.key()) };
        Link { text: node.summary.title.to_string(), url }
    }

    /// A link to a structure's declaration.
    pub fn link_to_code(&self, place: usize) -> Link {
        let node = &self.nodes[place];
        Link { text: node.summary.title.to_string(), url: self.url_of(node.key()) }
    }

    fn url_of(&self, (module, name): Key) -> Option<String> {
        Some(url::to_anchor(self.pages.get(module)?, &url::anchor_of(name)))
    }

    fn place_of(&self, mention: &'l Mention) -> Option<usize> {
        self.places.get(&key_of(mention)?).copied()
    }

    /// The places of a structure's ancestors, the strongest first.
    fn ancestors(&self, place: usize) -> Vec<usize> {
        let (mut found, mut seen) = (vec![place], FxHashSet::from_iter([place]));
        let mut next = 0;
        while let Some(&child) = found.get(next).filter(|_| found.len() <= MOST_ANCESTORS) {
            found.extend(self.nodes[child].parents.iter().filter(|&&parent| seen.insert(parent)));
            next += 1;
        }
        found.remove(0);
        found.sort_by_key(|&ancestor| Reverse(self.nodes[ancestor].summary.strength));
        found
    }
}

impl<'l> Node<'l> {
    /// Whether it is the project's, and so has an entry on the page of structures.
    pub fn is_own(&self) -> bool {
        self.module.summary.role.is_own()
    }

    /// The id of its entry.
    pub fn id(&self) -> String {
        url::hierarchy_id("structure", self.module.name(), &url::anchor_of(&self.summary.name))
    }

    fn key(&self) -> Key<'l> {
        (self.module.name(), &self.summary.name)
    }
}

impl Carrier<'_> {
    /// The id of its entry on the page of structures.
    pub fn id(&self) -> String {
        match key_of(self.mention) {
            Some((module, name)) => url::hierarchy_id("type", module, &url::anchor_of(name)),
            None => url::hierarchy_id("type", "", &self.mention.0),
        }
    }
}
