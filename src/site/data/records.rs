//! What the pages about the whole site know of each module. It is plain data, with no ids of a run.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::NamesRecord;
use super::overview::Overview;
use super::search::{ProseRecord, StatementsRecord};
use crate::analysis::{Analysis, order};
use crate::base::name::{compare_modules, folders_around, within};
use crate::module::ModuleId;
use crate::settings::Order;
use crate::site::html::urls::Urls;
use crate::site::html::{Link, url};
use crate::xref::Library;

pub struct Record {
    pub overview: Overview,
    pub names: NamesRecord,
    pub statements: StatementsRecord,
    pub prose: ProseRecord,
    /// Whether this run writes its page.
    pub has_page: bool,
}

impl Record {
    pub fn new(library: &Library, analysis: &Analysis, urls: &Urls, id: ModuleId) -> Record {
        Record {
            overview: Overview::new(library, analysis, urls, id),
            names: NamesRecord::new(library, analysis, urls, id),
            statements: StatementsRecord::new(library, analysis, id),
            prose: ProseRecord::new(library, analysis, id),
            has_page: library.module(id).has_page,
        }
    }

    pub fn name(&self) -> &str {
        &self.overview.name
    }

    /// Of one of the project's own modules.
    pub fn url(&self) -> String {
        url::to_file(&self.overview.file)
    }

    /// A link to its page that reads as its name within `folder`.
    pub fn link_within(&self, folder: &str) -> Link {
        Link::new(within(folder, self.name()), self.url())
    }
}

#[derive(Default)]
pub struct Records {
    /// In the order of their names.
    all: Vec<Record>,
    /// Those of other libraries, which are in none of the project's lists.
    installed: Vec<Record>,
    positions: FxHashMap<String, usize>,
    prefix: String,
    /// Places among `all`, as the modules were given, and as a reader is offered them.
    given: Vec<usize>,
    reading: Vec<usize>,
    /// For each of `all`, its place in `reading`.
    ranks: Vec<usize>,
}

impl Records {
    /// `given` has the name of each.
    pub fn new(mut all: Vec<Record>, given: &[String], order: Order) -> Records {
        all.sort_by(|a, b| compare_modules(a.name(), b.name()));
        let (all, installed): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|record| record.overview.installed.is_none());
        let positions = all.iter().map(|record| record.name().to_owned()).zip(0..).collect();
        let prefix = shared_folder(&all).to_owned();
        let mut records = Records { prefix, positions, all, installed, ..Records::default() };
        let positions_of = |names: &[String]| -> Vec<usize> {
            names.iter().filter_map(|name| records.position(name)).collect()
        };
        let given = positions_of(given);
        let imports = |position: usize| positions_of(&records.all[position].overview.imports);
        let reading = match order {
            Order::Given => given.clone(),
            Order::Name => (0..given.len()).collect(),
            Order::Imports => order::by_imports(&given, imports),
        };
        records.ranks = vec![0; reading.len()];
        reading.iter().enumerate().for_each(|(rank, &position)| records.ranks[position] = rank);
        Records { given, reading, ..records }
    }

    /// With the modules of earlier runs too. Where both have one, `earlier` wins if `knew_more`.
    pub fn with_earlier(
        self,
        earlier: Vec<Record>,
        knew_more: impl Fn(&str) -> bool,
        order: Order,
    ) -> Records {
        let name = |record: &Record| record.name().to_owned();
        let (earlier, mut installed): (Vec<_>, Vec<_>) =
            earlier.into_iter().partition(|record| record.overview.installed.is_none());
        let given =
            order::merged(earlier.iter().map(name).collect(), self.as_given().map(name).collect());
        let Records { mut all, positions, installed: now, .. } = self;
        for record in earlier {
            match positions.get(record.name()) {
                Some(&position) if knew_more(record.name()) => all[position] = record,
                Some(_) => {}
                None => all.push(record),
            }
        }
        let mut known: FxHashSet<String> = all.iter().map(name).collect();
        installed.splice(..0, now);
        all.extend(installed.into_iter().filter(|record| known.insert(name(record))));
        Records::new(all, &given, order)
    }

    pub fn as_given(&self) -> impl Iterator<Item = &Record> {
        self.given.iter().map(|&position| &self.all[position])
    }

    pub fn in_reading_order(&self) -> impl Iterator<Item = &Record> {
        self.reading.iter().map(|&position| &self.all[position])
    }

    pub fn is_read_by_name(&self) -> bool {
        self.reading.is_sorted()
    }

    /// The module that a reader comes to `steps` pages after this one.
    pub fn after(&self, name: &str, steps: isize) -> Option<&Record> {
        let rank = self.ranks[self.position(name)?].checked_add_signed(steps)?;
        Some(&self.all[*self.reading.get(rank)?])
    }

    pub fn all(&self) -> &[Record] {
        &self.all
    }

    pub fn installed(&self) -> &[Record] {
        &self.installed
    }

    pub fn with_installed(&self) -> impl Iterator<Item = &Record> + Clone {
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

fn shared_folder(sorted: &[Record]) -> &str {
    let (Some(first), Some(last)) = (sorted.first(), sorted.last()) else { return "" };
    let folders = folders_around(first.name()).zip(folders_around(last.name()));
    folders.take_while(|(a, b)| a == b).last().map_or("", |(shared, _)| shared)
}
