//! The small parts of HTML: escaping, links, and every file name, URL and id.

pub mod escape;
mod link;
pub mod raw_html;
pub mod url;
pub mod urls;

pub use link::Link;

/// The attribute of a block that scrolls sideways in a narrow window, so that the keyboard can
/// reach it.
pub const SCROLLS: &str = " tabindex=\"0\"";
