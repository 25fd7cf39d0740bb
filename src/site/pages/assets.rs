//! The style sheet and the scripts, embedded from `assets/`.

use super::File;
use crate::base::text_file::TextFile;
use crate::site::html::url;

macro_rules! joined {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../../assets/", $file))),+)
    };
}

/// Puts each script, as it is, into a function that `assets/loader.js` runs. A script comes after
/// those that it requires.
macro_rules! scoped {
    ($($file:literal),+) => {
        concat!($(
            "rocqfold(\"./", $file, "\", (require, module) => {\n", joined!($file), "});\n"
        ),+)
    };
}

pub const STYLE: &str = joined!(
    "theme.css",
    "layout.css",
    "code.css",
    "prose.css",
    "lists.css",
    "popups.css",
    "goals.css",
    "reading.css",
    "print.css"
);
/// Stand in each page's head: the first always, and the second where our style sheet is not used.
pub const LINES_STYLE: &str = ".code{white-space:pre}";
pub const BARE_STYLE: &str = joined!("bare.css");

/// Stands in each page's head, since it must run before the first paint.
pub const EARLY_SCRIPT: &str = joined!("early.js");
/// What a page that stands alone can use.
pub const PAGE_SCRIPT: &str =
    concat!(joined!("loader.js"), scoped!("common.js", "theme.js", "heading.js", "folds.js"));
const SITE_SCRIPT: &str = scoped!(
    "data.js",
    "sidebar.js",
    "whereabouts.js",
    "outline.js",
    "place.js",
    "variables.js",
    "triggers.js",
    "goal-triggers.js",
    "tool-triggers.js"
);
/// Each is loaded at its first use.
const FEATURES: [(&str, &str); 6] = [
    ("rocqfold-tools.js", scoped!("statements.js", "keys.js")),
    ("rocqfold-uses.js", scoped!("uses-data.js", "uses.js")),
    ("rocqfold-goals.js", scoped!("goal-data.js", "goal-text.js", "goal-view.js", "goals.js")),
    (
        "rocqfold-search.js",
        scoped!(
            "spellings.js",
            "grammar.js",
            "terms.js",
            "shapes.js",
            "tiers.js",
            "name-matches.js",
            "prose-matches.js",
            "statement-matches.js",
            "finder.js",
            "search-data.js",
            "search-rows.js",
            "search-help.js",
            "search.js"
        ),
    ),
    ("rocqfold-preview.js", scoped!("used-by.js", "preview-actions.js", "preview.js")),
    ("rocqfold-graph.js", scoped!("graph.js")),
];

pub fn files(has_style: bool, extra_style_sheets: &[TextFile]) -> Vec<File> {
    let mut files = vec![File::new(url::SCRIPT, lean(&[PAGE_SCRIPT, SITE_SCRIPT].concat(), "/**"))];
    files.extend(FEATURES.map(|(name, script)| File::new(name, script)));
    files.extend(has_style.then(|| File::new(url::STYLE_SHEETS[0], lean_style())));
    for (name, sheet) in extra_names(extra_style_sheets).zip(extra_style_sheets) {
        files.push(File::new(name, &sheet.text));
    }
    files
}

/// Without comments and indentation, which are a quarter of what every page loads. `opener` starts
/// a block comment; none of our strings holds one.
fn lean(text: &str, opener: &str) -> String {
    let mut pieces = text.split(opener);
    let first = pieces.next().unwrap_or("");
    let code: String = [first]
        .into_iter()
        .chain(pieces.filter_map(|piece| Some(piece.split_once("*/")?.1)))
        .collect();
    let lines =
        code.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    lines.flat_map(|line| [line, "\n"]).collect()
}

/// Nor does any of our strings hold a brace or a semicolon.
fn lean_style() -> String {
    lean(STYLE, "/* ").replace(" { ", "{").replace("; }", "}").replace("; ", ";")
}

/// The names that the user's style sheets have in the site.
pub fn extra_names(style_sheets: &[TextFile]) -> impl Iterator<Item = String> {
    style_sheets.iter().enumerate().map(|(index, sheet)| {
        url::extra_style_sheet(index, &sheet.path.file_name().unwrap_or_default().to_string_lossy())
    })
}
