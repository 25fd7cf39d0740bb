//! The style sheet and the scripts, as `build.rs` joins them from `assets/`.

use super::File;
use crate::base::text_file::TextFile;
use crate::site::html::url;

/// What `build.rs` makes: `STYLE`, `PAGES_STYLE`, `PAGE_SCRIPT`, `SCRIPTS` and `DATA_START`.
mod built {
    include!(concat!(env!("OUT_DIR"), "/assets.rs"));
}

pub use built::{DATA_START, PAGE_SCRIPT, STYLE};

/// What a data file started with before data had versions. A folder can still hold such files.
pub const RELEASED_DATA_START: &str = "document.currentScript.data=";

/// The rule that stands in each page's head, so that code keeps its lines under any style sheet.
pub const LINES_STYLE: &str = ".code{white-space:pre}";
/// The rules that stand in the head of a page that does not use our style sheet.
pub const BARE_STYLE: &str = include_str!("../../../assets/inline/bare.css");
/// The script that stands in each page's head, since it must run before the first paint.
pub const EARLY_SCRIPT: &str = include_str!("../../../assets/inline/early.js");
/// The script that takes a reader from a redirection to the page.
pub const REDIRECT_SCRIPT: &str =
    include_str!("../../../assets/inline/redirect.js").trim_ascii_end();

/// The script that every page loads, and the one of each feature that loads at its first use.
pub fn scripts() -> impl Iterator<Item = File> {
    built::SCRIPTS.iter().map(|&(name, script)| File::new(name, script))
}

/// Our style sheets, if the site has them, and the user's.
pub fn style_sheets(has_ours: bool, extra: &[TextFile]) -> Vec<File> {
    let ours = [(url::STYLE_SHEETS[0], STYLE), (url::PAGES_STYLE_SHEET, built::PAGES_STYLE)];
    let ours = ours.into_iter().filter(|_| has_ours).map(|(name, style)| File::new(name, style));
    let others = extra_names(extra).zip(extra).map(|(name, sheet)| File::new(name, &sheet.text));
    ours.chain(others).collect()
}

/// The names that the user's style sheets have in the site.
pub fn extra_names(style_sheets: &[TextFile]) -> impl Iterator<Item = String> {
    style_sheets.iter().enumerate().map(|(index, sheet)| {
        url::extra_style_sheet(index, &sheet.path.file_name().unwrap_or_default().to_string_lossy())
    })
}
