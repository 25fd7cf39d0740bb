//! What the pages about the whole site know of each module. It is plain data, with no ids of a run.

use rustc_hash::FxHashMap;

use super::names::NamesRecord;
use super::overview::Overview;
use crate::analysis::Analysis;
use crate::base::name::{compare_modules, folders_around, within};
use crate::module::ModuleId;
use crate::site::html::urls::Urls;
use crate::site::html::{Link, url};
use crate::xref::Library;

pub struct Record {
    pub overview: Overview,
    pub names: NamesRecord,
    /// Whether this run writes its page.
    pub has_page: bool,
}

impl Record {
    pub fn new(library: &Library, analysis: &Analysis, urls: &Urls, id: ModuleId) -> Record {
        Record {
            overview: Overview::new(library, analysis, urls, id),
            names: NamesRecord::new(library, analysis, urls, id),
            has_page: library.module(id).has_page,
        }
    }

    pub fn name(&self) -> &str {
        &self.overview.name
    }

    pub fn url(&self) -> String {
        url::to_file(&self.overview.file)
    }

    /// A link to its page that reads as its name within `folder`.
    pub fn link_within(&self, folder: &str) -> Link {
        Link::new(within(folder, self.name()), self.url())
    }
}

pub struct Records {
    /// In the order of their names.
    all: Vec<Record>,
    positions: FxHashMap<String, usize>,
    prefix: String,
}

impl Records {
    pub fn new(mut all: Vec<Record>) -> Records {
        all.sort_by(|a, b| compare_modules(a.name(), b.name()));
        let positions = all.iter().map(|record| record.name().to_owned()).zip(0..).collect();
        Records { prefix: shared_folder(&all).to_owned(), positions, all }
    }

    pub fn all(&self) -> &[Record] {
        &self.all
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
