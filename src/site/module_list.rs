//! The modules of the whole site, those of earlier runs too, and the order in which they are read.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::html::{Link, url};
use crate::analysis::order;
use crate::base::name::{compare_modules, folders_around, within};
use crate::model::ModuleSummary;
use crate::module::ModuleRole;
use crate::settings::Order;

/// A module of the site: its summary, and where its page is.
pub struct ListedModule<'a> {
    pub summary: ModuleSummary<'a>,
    /// The name of its page's file, as this site would have it.
    pub file: String,
    /// The URL of its page on its library's own site, if it is there and not here.
    pub elsewhere: Option<String>,
    /// The path of its source, if that is known.
    pub source: Option<PathBuf>,
    /// Whether an earlier run wrote all that the site has of it.
    pub is_earlier: bool,
}

impl ListedModule<'_> {
    /// The module's name.
    pub fn name(&self) -> &str {
        &self.summary.name
    }

    /// Whether this run writes its page, as one of the project's.
    pub fn is_documented_now(&self) -> bool {
        self.summary.role == ModuleRole::Documented && !self.is_earlier
    }

    /// Its role as a folder stores it. Which run has written a page must not show there, so that
    /// several runs add up to the bytes of one.
    pub fn stored_role(&self) -> ModuleRole {
        if self.summary.role.is_own() { ModuleRole::Documented } else { self.summary.role }
    }

    /// The URL that its page has if it is on this site.
    pub fn url(&self) -> String {
        url::to_file(&self.file)
    }

    /// The URL of its page, wherever that is, if it has one.
    pub fn url_anywhere(&self) -> Option<String> {
        if self.summary.role == ModuleRole::Elsewhere {
            self.elsewhere.clone()
        } else {
            Some(self.url())
        }
    }

    /// A link to its page that reads as its name within `folder`.
    pub fn link_within(&self, folder: &str) -> Link {
        Link::new(within(folder, self.name()), self.url())
    }
}

/// Every module of the site.
#[derive(Default)]
pub struct ModuleList<'a> {
    /// The project's modules, in the order of their names.
    all: Vec<ListedModule<'a>>,
    /// The modules of other libraries, which are in none of the project's lists.
    installed: Vec<ListedModule<'a>>,
    positions: FxHashMap<String, usize>,
    prefix: String,
    /// Places among `all`, as the modules were given, and as a reader is offered them.
    given: Vec<usize>,
    reading: Vec<usize>,
    /// For each of `all`, its place in `reading`.
    ranks: Vec<usize>,
}

impl<'a> ModuleList<'a> {
    /// Lists some modules. `given` has the names of the project's, in the order of the inputs.
    pub fn new(mut all: Vec<ListedModule<'a>>, given: &[String], order: Order) -> Self {
        all.sort_by(|a, b| compare_modules(a.name(), b.name()));
        let (all, installed): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|module| module.summary.role.is_own());
        let positions = all.iter().map(|module| module.name().to_owned()).zip(0..).collect();
        let prefix = shared_folder(&all).to_owned();
        let mut list = ModuleList { prefix, positions, all, installed, ..ModuleList::default() };
        let given: Vec<usize> = given.iter().filter_map(|name| list.position(name)).collect();
        let imports = |position: usize| {
            list.all[position]
                .summary
                .imports
                .iter()
                .filter_map(|name| list.position(name))
                .collect()
        };
        let reading = match order {
            Order::Given => given.clone(),
            Order::Name => (0..given.len()).collect(),
            Order::Imports => order::by_imports(&given, imports),
        };
        list.ranks = vec![0; reading.len()];
        reading.iter().enumerate().for_each(|(rank, &position)| list.ranks[position] = rank);
        ModuleList { given, reading, ..list }
    }

    /// Adds the modules of earlier runs. Where both have one, the earlier wins if it `knew_more`.
    pub fn with_earlier(
        self,
        earlier: Vec<ListedModule<'a>>,
        knew_more: impl Fn(&str) -> bool,
        order: Order,
    ) -> Self {
        let name = |module: &ListedModule<'a>| module.name().to_owned();
        let (earlier, mut installed): (Vec<_>, Vec<_>) =
            earlier.into_iter().partition(|module| module.summary.role.is_own());
        let given =
            order::merged(earlier.iter().map(name).collect(), self.as_given().map(name).collect());
        let ModuleList { mut all, positions, installed: now, .. } = self;
        for module in earlier {
            match positions.get(module.name()) {
                Some(&position) if knew_more(module.name()) => all[position] = module,
                Some(_) => {}
                None => all.push(module),
            }
        }
        let mut known: FxHashSet<String> = all.iter().map(name).collect();
        installed.splice(..0, now);
        all.extend(installed.into_iter().filter(|module| known.insert(name(module))));
        ModuleList::new(all, &given, order)
    }

    /// Every module in the order that a folder stores them: as they were given, then the installed ones.
    pub fn as_stored(&self) -> impl Iterator<Item = &ListedModule<'a>> {
        self.as_given().chain(&self.installed)
    }

    fn as_given(&self) -> impl Iterator<Item = &ListedModule<'a>> {
        self.given.iter().map(|&position| &self.all[position])
    }

    /// The project's modules, in the order that a reader is offered them.
    pub fn in_reading_order(&self) -> impl Iterator<Item = &ListedModule<'a>> {
        self.reading.iter().map(|&position| &self.all[position])
    }

    /// Whether that order is the one of their names.
    pub fn is_read_by_name(&self) -> bool {
        self.reading.is_sorted()
    }

    /// The module that a reader comes to `steps` pages after this one.
    pub fn after(&self, name: &str, steps: isize) -> Option<&ListedModule<'a>> {
        let rank = self.ranks[self.position(name)?].checked_add_signed(steps)?;
        Some(&self.all[*self.reading.get(rank)?])
    }

    /// The project's modules, in the order of their names.
    pub fn all(&self) -> &[ListedModule<'a>] {
        &self.all
    }

    /// The modules of other libraries.
    pub fn installed(&self) -> &[ListedModule<'a>] {
        &self.installed
    }

    /// The project's modules, and then those of other libraries.
    pub fn with_installed(&self) -> impl Iterator<Item = &ListedModule<'a>> + Clone {
        self.all.iter().chain(&self.installed)
    }

    /// A module's place among `all`.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The folder that holds every module.
    pub fn prefix(&self) -> &str {
        &self.prefix
    }
}

fn shared_folder<'l>(sorted: &'l [ListedModule]) -> &'l str {
    let (Some(first), Some(last)) = (sorted.first(), sorted.last()) else { return "" };
    let folders = folders_around(first.name()).zip(folders_around(last.name()));
    folders.take_while(|(a, b)| a == b).last().map_or("", |(shared, _)| shared)
}
