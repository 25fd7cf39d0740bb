//! The page of deprecated names, by the versions that deprecated them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use askama::Template;

use super::assumptions::{ResultsInModule, results_in_module};
use super::{File, Frame};
use crate::base::diagnostic::counted;
use crate::model::DeprecationSummary;
use crate::site::html::{Link, url};
use crate::site::{ListedModule, ModuleList, deprecation};
use crate::syntax::notation::readable;

#[derive(Template)]
#[template(path = "deprecated.html")]
struct DeprecatedPage<'r> {
    count: String,
    /// The latest version first. Those without one have an empty name, and come last.
    versions: Vec<(&'r str, Vec<Row<'r>>)>,
}

struct Row<'r> {
    name: Link,
    module: Link,
    note: String,
    heir: Option<Link>,
    users: Vec<ResultsInModule<'r>>,
}

/// How many names of the project are deprecated.
pub fn count(list: &ModuleList) -> usize {
    list.all().iter().map(|module| module.summary.deprecations.len()).sum()
}

/// Makes the page.
pub fn page(frame: &Frame, list: &ModuleList) -> File {
    let mut by_version: BTreeMap<&str, Vec<Row>> = BTreeMap::new();
    for module in list.in_reading_order() {
        for found in &module.summary.deprecations {
            let rows = by_version.entry(found.since.as_deref().unwrap_or("")).or_default();
            rows.extend(row(list, module, found));
        }
    }
    let mut versions = Vec::from_iter(by_version);
    versions.sort_by_cached_key(|(version, _)| (version.is_empty(), Reverse(numbers_in(version))));
    let page = DeprecatedPage { count: counted(count(list), "name"), versions };
    frame.page(url::DEPRECATED_PAGE, "Deprecated names", "ui-deprecated", &page)
}

/// The numbers of a version, by which `1.10` comes after `1.9`.
fn numbers_in(version: &str) -> Vec<u64> {
    version.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok()).collect()
}

fn row<'r>(
    list: &ModuleList,
    module: &ListedModule,
    found: &'r DeprecationSummary,
) -> Option<Row<'r>> {
    let name = &module.summary.names.get(found.place)?.name;
    Some(Row {
        name: Link::new(readable(&name.0), url::to_anchor(&module.url(), &url::anchor_of(name))),
        module: module.link_within(list.prefix()),
        note: found.note.as_deref().unwrap_or("").replace('`', ""),
        heir: deprecation::heir_link(list, found),
        users: found.users.iter().filter_map(|group| results_in_module(list, group)).collect(),
    })
}
