//! What earlier runs into the output folder know, so that runs add up to one site.
//!
//! It is read back from the data of the search, and from one more file. What cannot be read is
//! forgotten. The folder may be a stranger's, so all of it stays text.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::names::NamesRecord;
use super::overview::Overview;
use super::search::{ProseRecord, StatementsRecord};
use super::{ByModule, Record, Records, SCRIPT_END, SCRIPT_START};
use crate::site::html::raw_html::is_safe_url;
use crate::site::html::url::{NAMES_DATA, OVERVIEW_DATA, PROSE_DATA, STATEMENTS_DATA};
use serde::de::DeserializeOwned;

const VERSION: u32 = 1;
/// The rest of a long list of results would make this file as large as the page of assumptions.
const MOST_DEPENDENTS: usize = 50;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    /// The front page's file.
    front: Option<String>,
    /// In the order that they were given.
    modules: Vec<Overview>,
}

#[derive(Default)]
pub struct Earlier {
    /// In the order that they were given.
    pub records: Vec<Record>,
    pub front: Option<String>,
}

impl Earlier {
    /// `read` gives a file of the folder, and `keeps` whether a module is still part of the site.
    pub fn read(
        read: impl Fn(&str) -> Option<Vec<u8>>,
        keeps: impl Fn(&Overview) -> bool,
        is_written_now: impl Fn(&str) -> bool,
    ) -> Earlier {
        let stored =
            read(OVERVIEW_DATA).and_then(|json| serde_json::from_slice::<Stored>(&json).ok());
        let Some(Stored { front, mut modules, .. }) =
            stored.filter(|stored| stored.version == VERSION)
        else {
            return Earlier::default();
        };
        let is_safe = |module: &Overview| {
            module
                .installed
                .iter()
                .flat_map(|installed| &installed.url)
                .all(|url| is_safe_url(url) && !url.contains(['"', '<']))
        };
        modules.retain(|module| module.name.len() < 1000 && is_safe(module) && keeps(module));
        // Mostly, a run writes all the pages again.
        if modules.iter().all(|module| module.installed.is_some() || is_written_now(&module.name)) {
            return Earlier { records: Vec::new(), front };
        }
        let mut names = by_module(read(NAMES_DATA), |own: &NamesRecord| &own.module);
        let mut statements = by_module(read(STATEMENTS_DATA), |own: &StatementsRecord| &own.module);
        let mut prose = by_module(read(PROSE_DATA), |own: &ProseRecord| &own.module);
        let record = |overview: Overview| {
            Some(Record {
                names: names.remove(&overview.name)?,
                statements: statements.remove(&overview.name).unwrap_or_default(),
                prose: prose.remove(&overview.name).unwrap_or_default(),
                overview,
                has_page: false,
            })
        };
        Earlier { records: modules.into_iter().filter_map(record).collect(), front }
    }

    /// The file that the next run reads.
    pub fn store(records: &Records, front: Option<String>) -> Vec<u8> {
        let modules = records
            .as_given()
            .chain(records.installed())
            .map(|record| record.overview.abridged(MOST_DEPENDENTS));
        let stored = Stored { version: VERSION, front, modules: modules.collect() };
        // Lists, strings and numbers always serialise.
        serde_json::to_vec(&stored).unwrap_or_default()
    }
}

fn by_module<T: DeserializeOwned>(
    script: Option<Vec<u8>>,
    name: impl Fn(&T) -> &String,
) -> FxHashMap<String, T> {
    let stored = script.and_then(|script| {
        let json =
            script.strip_prefix(SCRIPT_START.as_bytes())?.strip_suffix(SCRIPT_END.as_bytes())?;
        serde_json::from_slice::<ByModule<T>>(json).ok()
    });
    stored
        .into_iter()
        .flat_map(|stored| stored.modules)
        .map(|own| (name(&own).clone(), own))
        .collect()
}
