//! The page of a module that was given by its `.glob` alone, and that no run has written.
//! It has the module's anchors, so that no link to it is dead.

use std::borrow::Cow;

use askama::Template;

use super::frame::{Frame, Page};
use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::site::html::urls::Urls;
use crate::syntax::notation::readable;
use crate::xref::Library;

/// The generator that such a page names.
const GENERATOR: &str = "rocqfold placeholder";

#[derive(Template)]
#[template(path = "placeholder.html")]
struct Placeholder<'a> {
    name: &'a str,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    anchor: &'a str,
    name: Cow<'a, str>,
    kind: &'static str,
}

/// Makes the placeholder of a module.
pub fn page(frame: &Frame, library: &Library, urls: &Urls, id: ModuleId) -> String {
    let name = &library.module(id).name;
    let shown =
        library.symbols_of(id).filter(|(_, symbol)| !symbol.hidden && symbol.kind != Kind::Binder);
    let rows = shown.map(|(id, symbol)| Row {
        anchor: urls.anchor(id),
        name: readable(symbol.name),
        kind: symbol.kind.word(),
    });
    let content = Placeholder { name, rows: rows.collect() };
    let is_anchor = |anchor: &str| !library.table(id).named(anchor).is_empty();
    let page = Page {
        frame,
        generator: GENERATOR,
        title: &format!("{name} · {}", frame.title()),
        class: "placeholder",
        surround: frame.surround.filled(name, is_anchor),
        module: None,
        guide: None,
    };
    page.with_content(&content)
}
