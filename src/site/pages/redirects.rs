//! With `-redirect`, `F.html` for each `A.B.F.html`.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashSet;

use super::{File, assets};
use crate::base::file_role::FileRole;
use crate::base::name::last_part;
use crate::site::ExistingFiles;
use crate::site::html::{Link, url};
use crate::site::{ListedModule, ModuleList};

#[derive(Template)]
#[template(path = "redirect.html")]
struct Redirect<'a> {
    name: &'a str,
    /// Where to go at once, if there is one choice.
    only: Option<String>,
    choices: Vec<Link>,
}

/// The files that redirections would take, were they free.
pub fn names(list: &ModuleList) -> impl Iterator<Item = String> {
    list.all().iter().map(|module| url::page_named(last_part(module.name())))
}

/// Makes a redirection for each short name whose file is free.
pub fn files(list: &ModuleList, front: Option<&str>, existing: &ExistingFiles) -> Vec<File> {
    let pages = list.all().iter().map(|module| module.file.clone());
    let pages = pages.chain(front.map(url::page_named));
    let taken: FxHashSet<String> = pages.map(|page| page.to_lowercase()).collect();
    let mut by_name: BTreeMap<&str, Vec<&ListedModule>> = BTreeMap::new();
    for module in list.all() {
        by_name.entry(last_part(module.name())).or_default().push(module);
    }

    let mut files = Vec::new();
    for (name, modules) in by_name {
        let page = url::page_named(name);
        let is_real = taken.contains(&page.to_lowercase())
            || url::is_generated(name)
            || existing.has_other_than(&page, FileRole::Redirect);
        if !is_real && modules.iter().any(|module| module.is_documented_now()) {
            let choices = modules.iter().map(|module| module.link_within("")).collect();
            let only = (modules.len() == 1).then(|| modules[0].url());
            files.push(File::new(page, Redirect { name, only, choices }.to_string()));
        }
    }
    files
}
