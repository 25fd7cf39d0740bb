//! The rules for every file name, URL and id of the site.
//!
//! No Rocq name holds a `-`, so ours do. A URL that is made here is safe within an attribute.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};

use super::escape::attribute;
use crate::base::byte_set::ByteSet;
use crate::base::digest::md5_hex;
use crate::base::id::Id;
use crate::model::LocalName;
use crate::syntax::CommentId;
use crate::syntax::lexer::is_name;
use crate::xref::Symbol;

/// Ours, then those of the tools that we replace.
pub const STYLE_SHEETS: [&str; 3] = ["rocqfold.css", "rocqnavi.css", "coq2html.css"];
/// The style that a module's page does without.
pub const PAGES_STYLE_SHEET: &str = "rocqfold-pages.css";
pub const SCRIPT: &str = "rocqfold.js";
pub const MODULES_DATA: &str = "rocqfold-modules.js";
pub const NAMES_DATA: &str = "rocqfold-names.js";
pub const STATEMENTS_DATA: &str = "rocqfold-statements.js";
pub const PROSE_DATA: &str = "rocqfold-prose.js";
/// The file without which GitHub Pages drops those whose names start with `_`.
pub const NO_JEKYLL: &str = ".nojekyll";
pub const CONTENTS_PAGE: &str = "toc.html";
pub const ASSUMPTIONS_PAGE: &str = "site-assumptions.html";
pub const CHANGES_PAGE: &str = "site-changes.html";
pub const DEPRECATED_PAGE: &str = "site-deprecated.html";
/// The audit of all the audited results together.
pub const JOINT_AUDIT_PAGE: &str = "site-audit.html";
pub const STRUCTURES_PAGE: &str = "site-structures.html";

const IN_FILE_NAME: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-').remove(b'\'');
const IN_PATH: &AsciiSet = &IN_FILE_NAME.remove(b'/');
const IN_FRAGMENT: &AsciiSet = &CONTROLS.add(b'<').add(b'>').add(b'"').add(b'&');
const IN_URL: &AsciiSet = &CONTROLS.add(b'<').add(b'>').add(b'"').add(b' ').add(b'`');

/// The anchor for a full name. It is coqdoc's, so that links work between its sites and ours.
pub fn anchor(name: &str) -> Cow<'_, str> {
    static PLAIN: ByteSet = ByteSet::alphanumeric_and(b"._-:<>&'\"");
    if name.bytes().all(|byte| PLAIN.has(byte)) { name.into() } else { md5_hex(name).into() }
}

/// The anchor of a name that `repeat` others of its module have before it: the second `f` is `f--2`.
pub fn repeated_anchor(name: &str, repeat: u32) -> Cow<'_, str> {
    match repeat {
        0 => anchor(name),
        _ => format!("{}--{}", anchor(name), u64::from(repeat) + 1).into(),
    }
}

/// The anchor of a name in a module's summary.
pub fn anchor_of<'n>(LocalName(name, repeat): &'n LocalName) -> Cow<'n, str> {
    repeated_anchor(name, *repeat)
}

/// The anchor that coq2html gives to an identifier with letters beyond ASCII.
pub fn plain_anchor<'a>(symbol: &Symbol<'a>) -> Option<&'a str> {
    let name = symbol.name;
    (symbol.repeat == 0 && !name.is_ascii() && is_name(name)).then_some(name)
}

/// Whether an anchor can stand in a URL as it is. Nearly every one can, and to ask is several times
/// as quick as to encode it.
pub(super) fn is_safe_in_url(anchor: &str) -> bool {
    static SAFE: ByteSet = ByteSet::alphanumeric_and(b"._-:'");
    anchor.bytes().all(|byte| SAFE.has(byte))
}

/// Appends `#` and an anchor, encoded for a URL.
pub fn push_fragment(out: &mut String, anchor: &str) {
    out.push('#');
    match is_safe_in_url(anchor) {
        true => out.push_str(anchor),
        false => out.extend(utf8_percent_encode(anchor, IN_FRAGMENT)),
    }
}

/// The URL of an anchor in the page at the URL `page`.
pub fn to_anchor(page: &str, anchor: &str) -> String {
    let mut url = String::with_capacity(page.len() + anchor.len() + 1);
    url.push_str(page);
    push_fragment(&mut url, anchor);
    url
}

/// The URL of a file of the site.
pub fn to_file(name: &str) -> String {
    in_file_name(name).into_owned()
}

/// A text as it stands in the URL of a file. Nearly every one needs no change, which is quick to ask.
fn in_file_name(text: &str) -> Cow<'_, str> {
    static UNCHANGED: ByteSet = ByteSet::alphanumeric_and(b"._-'");
    match text.bytes().all(|byte| UNCHANGED.has(byte)) {
        true => text.into(),
        false => utf8_percent_encode(text, IN_FILE_NAME).into(),
    }
}

/// The URL of a path whose parts are joined by `/`.
pub fn to_path(path: &str) -> String {
    utf8_percent_encode(path, IN_PATH).to_string()
}

/// A URL that a user wrote.
pub fn foreign(url: &str) -> String {
    attribute(&utf8_percent_encode(url, IN_URL).to_string())
}

/// Keeps a name within the output folder, and valid on every system.
fn file_stem(name: &str) -> String {
    let mut stem = String::with_capacity(name.len());
    for c in name.chars() {
        match c.is_control() || "/\\:*?\"<>|".contains(c) {
            true => stem.push_str(&format!("-{:02X}", c as u32)),
            false => stem.push(c),
        }
    }
    // Systems allow 255 bytes, and `data-….js` adds eight.
    const LONGEST: usize = 247;
    if stem.len() > LONGEST {
        let digest = md5_hex(&stem);
        stem.truncate(stem.floor_char_boundary(LONGEST - digest.len() - 1));
        stem.extend(["-", &digest]);
    }
    stem
}

/// The file name of the page with this name.
pub fn page_named(name: &str) -> String {
    file_stem(name) + ".html"
}

/// Whether a page of ours, other than the front page, could have this name where case is ignored.
pub fn is_generated(stem: &str) -> bool {
    let stem = stem.to_lowercase();
    stem == "toc" || ["index-", "graph-", "site-"].iter().any(|prefix| stem.starts_with(prefix))
}

/// Whether the front page can have this name without taking another page's.
pub fn can_name_front_page(stem: &str) -> bool {
    !stem.is_empty() && stem == file_stem(stem) && !is_generated(stem)
}

/// The file name of a module's page. A module gives way to the pages of ours: `toc.v` gets
/// `module-toc.html`.
pub fn module_page(module: &str, front: Option<&str>) -> String {
    let is_taken = is_generated(module)
        || module.starts_with("module-")
        || front.is_some_and(|front| module.to_lowercase() == front.to_lowercase());
    if is_taken { page_named(&format!("module-{module}")) } else { page_named(module) }
}

/// The file name of an index, from the words for its kind and its letter.
pub fn index_page(parts: &[&str]) -> String {
    format!("index-{}.html", parts.join("-"))
}

/// The file name of the page with a folder's graph.
pub fn graph_page(folder: &str) -> String {
    page_named(&format!("graph-{folder}"))
}

/// The file name of a guide's page.
pub fn guide_page(name: &str) -> String {
    page_named(&format!("guide-{name}"))
}

/// The file name of the audit of a result with this full name.
pub fn audit_page(name: &str) -> String {
    page_named(&format!("audit-{name}"))
}

/// The name in the site of the user's style sheet at `index`.
pub fn extra_style_sheet(index: usize, name: &str) -> String {
    let name = &name[name.ceil_char_boundary(name.len().saturating_sub(200))..];
    format!("extra-{}-{}", index + 1, file_stem(name))
}

/// The script with the previews of a page. `assets/data/previews.js` has the same rule.
pub fn preview_file(page: &str) -> String {
    format!("data-{}.js", page.strip_suffix(".html").unwrap_or(page))
}

/// The script with the goals of a page. `assets/goals/data.js` has the same rule.
pub fn goal_file(page: &str) -> String {
    format!("goal-{}.js", page.strip_suffix(".html").unwrap_or(page))
}

/// The id of a title. `repeat` counts the earlier titles of the page with this slug.
pub fn title_id(slug: &str, repeat: usize) -> String {
    if repeat == 0 { format!("sec-{slug}") } else { format!("sec-{slug}--{}", repeat + 1) }
}

/// The id of a comment's footnote.
pub fn footnote_id(comment: CommentId, number: usize) -> String {
    format!("note-{}-{number}", comment.index())
}

/// The id of a place in a guide that cites a declaration. `repeat` counts the earlier ones.
pub fn citation_id(module: &str, anchor: &str, repeat: usize) -> String {
    id_of(&["cite", &(repeat as u64).saturating_add(1).to_string(), module, anchor])
}

/// The id of a removed name on the page of changes, by the number of that change.
pub fn removal_id(number: usize) -> String {
    format!("removed-{number}")
}

/// The id of a folder's list on the front page.
pub fn folder_id(folder: &str) -> String {
    id_of(&["folder", folder])
}

/// The id of a row on the page of assumptions. `module` is empty for a name from outside the site.
pub fn assumption_id(module: &str, anchor: &str) -> String {
    id_of(&["assumption", module, anchor])
}

/// The id of a structure, a type or a module on the page of structures. `what` tells which.
pub fn hierarchy_id(what: &str, module: &str, anchor: &str) -> String {
    id_of(&[what, module, anchor])
}

/// An id that reads the same in an attribute and in a URL.
fn id_of(parts: &[&str]) -> String {
    let mut id = String::with_capacity(parts.iter().map(|part| part.len() + 1).sum());
    for part in parts {
        id.push_str(if id.is_empty() { "" } else { "-" });
        match in_file_name(part) {
            unchanged if unchanged == *part => id.push_str(part),
            encoded => id += &encoded.replace('%', "-"),
        }
    }
    id
}
