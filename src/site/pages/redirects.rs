//! With `-redirect`, `F.html` for each `A.B.F.html`.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashSet;

use super::File;
use crate::base::name::last_part;
use crate::site::Held;
use crate::site::data::{Record, Records};
use crate::site::html::{Link, url};

/// Tells a redirection from a real page that an earlier run wrote.
const MARK: &str = "<meta name=\"generator\" content=\"rocqfold redirect\">";

#[derive(Template)]
#[template(path = "redirect.html")]
struct Redirect<'a> {
    name: &'a str,
    mark: &'a str,
    /// Where to go at once, if there is one choice.
    only: Option<String>,
    choices: Vec<Link>,
}

/// The files that redirections would take, were they free.
pub fn names(records: &Records) -> impl Iterator<Item = String> {
    records.all().iter().map(|record| url::page_named(last_part(record.name())))
}

pub fn files(records: &Records, front: Option<&str>, held: &Held) -> Vec<File> {
    let pages = records.all().iter().map(|record| record.overview.file.clone());
    let pages = pages.chain(front.map(url::page_named));
    let taken: FxHashSet<String> = pages.map(|page| page.to_lowercase()).collect();
    let mut by_name: BTreeMap<&str, Vec<&Record>> = BTreeMap::new();
    for record in records.all() {
        by_name.entry(last_part(record.name())).or_default().push(record);
    }

    let mut files = Vec::new();
    for (name, modules) in by_name {
        let page = url::page_named(name);
        let is_real = taken.contains(&page.to_lowercase())
            || url::is_generated(name)
            || held.start_of(&page).is_some_and(|start| !start.contains(MARK));
        if !is_real && modules.iter().any(|module| module.has_page) {
            let choices = modules.iter().map(|module| module.link_within("")).collect();
            let only = (modules.len() == 1).then(|| modules[0].url());
            files.push(File::new(page, Redirect { name, mark: MARK, only, choices }.to_string()));
        }
    }
    files
}
