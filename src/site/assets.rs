//! The style sheet and the scripts, embedded from `assets/`.

use super::output::Output;
use super::{Site, url};
use crate::diagnostic::Result;

macro_rules! joined {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../assets/", $file))),+)
    };
}

pub const STYLE: &str = joined!(
    "theme.css",
    "layout.css",
    "code.css",
    "prose.css",
    "lists.css",
    "popups.css",
    "print.css"
);
/// Stands in each page's head, since it must run before the first paint.
pub const EARLY_SCRIPT: &str = joined!("early.js");
/// What a page that stands alone can use.
pub const PAGE_SCRIPT: &str = joined!("common.js", "theme.js", "heading.js", "folds.js");
const SITE_SCRIPT: &str = joined!("data.js", "sidebar.js", "outline.js", "triggers.js");
/// Each is loaded at its first use.
const FEATURES: [(&str, &str); 3] = [
    ("rocqfold-search.js", joined!("mentions.js", "ranking.js", "search.js")),
    ("rocqfold-preview.js", joined!("used-by.js", "preview.js")),
    ("rocqfold-graph.js", joined!("graph.js")),
];

pub fn write(site: &Site, output: &Output) -> Result<()> {
    if !site.options.no_css {
        output.write(url::STYLE_SHEETS[0], STYLE)?;
    }
    for (name, text) in extra_style_sheets(site) {
        output.write(name, text)?;
    }
    output.write(url::SCRIPT, [PAGE_SCRIPT, SITE_SCRIPT].concat())?;
    FEATURES.iter().try_for_each(|(name, script)| output.write(name, script))
}

/// The user's style sheets, each with its name in the site.
pub fn extra_style_sheets<'s>(site: &Site<'s>) -> impl Iterator<Item = (String, &'s str)> {
    site.project.style_sheets.iter().enumerate().map(|(index, file)| {
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        (url::extra_style_sheet(index, &name), file.text.as_str())
    })
}
