//! With `-redirect`, `F.html` for each `A.B.F.html`.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashSet;

use super::Site;
use super::folders::{folder_of, within};
use super::frame::Anchor;
use super::output::Output;
use super::url::{self, Urls};
use crate::diagnostic::Result;

/// Tells a redirection from a real page that an earlier run wrote.
const MARK: &str = "<meta name=\"generator\" content=\"rocqfold redirect\">";

#[derive(Template)]
#[template(path = "redirect.html")]
struct Redirect<'a> {
    name: &'a str,
    mark: &'a str,
    /// Where to go at once, if there is one choice.
    only: Option<&'a str>,
    choices: Vec<Anchor>,
}

pub fn write(site: &Site, output: &Output) -> Result<()> {
    if !site.options.redirect {
        return Ok(());
    }
    let library = site.library;
    let pages =
        library.files().map(|file| site.urls.file_name(file)).chain(site.urls.front.as_deref());
    let taken: FxHashSet<String> = pages.map(str::to_lowercase).collect();
    let mut by_name: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
    for file in library.files() {
        let name = &library.module(file).name;
        by_name.entry(within(folder_of(name), name)).or_default().push(file);
    }
    for (name, files) in by_name {
        let page = url::page_named(name);
        let is_real = taken.contains(&page.to_lowercase())
            || Urls::is_generated(name)
            || output.start_of(&page).is_some_and(|start| !start.contains(MARK));
        if !is_real && files.iter().any(|&file| library.module(file).has_page) {
            let choices = files
                .iter()
                .map(|&file| Anchor::new(&library.module(file).name, site.urls.page(file)))
                .collect();
            let only = (files.len() == 1).then(|| site.urls.page(files[0]));
            output.write(page, Redirect { name, mark: MARK, only, choices }.to_string())?;
        }
    }
    Ok(())
}
