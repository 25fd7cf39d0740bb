//! With `-redirect`, `F.html` for each `A.B.F.html`, and a page for each index of other tools.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashSet;

use super::{File, Indexes, assets, old_indexes};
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
    short_pages(list).chain(old_indexes::names())
}

fn short_pages(list: &ModuleList) -> impl Iterator<Item = String> {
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

/// Makes a redirection for each index page of coqdoc and rocqnavi whose file is free.
pub fn of_old_indexes(list: &ModuleList, front: &str, existing: &ExistingFiles) -> Vec<File> {
    let ours: Vec<String> = Indexes::new(list).file_names().collect();
    let front = url::page_named(front);
    let taken: FxHashSet<String> =
        short_pages(list).chain([front.clone()]).map(|it| it.to_lowercase()).collect();
    let is_free = |page: &str| {
        !taken.contains(&page.to_lowercase()) && !existing.has_other_than(page, FileRole::Redirect)
    };
    let redirection = |(page, url): (String, String)| {
        let choices = vec![Link::new("The index has moved", &url)];
        File::new(page, Redirect { name: "Index", only: Some(url), choices }.to_string())
    };
    let all = old_indexes::redirections(&ours, &url::to_file(&front));
    all.into_iter().filter(|(page, _)| is_free(page)).map(redirection).collect()
}
