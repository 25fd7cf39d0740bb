//! What previews show of one module's names: statement, documentation, type and users.

use std::borrow::Cow;

use serde::Serialize;

use super::catalog::readable;
use super::code::push_highlighted;
use super::escape::push_text;
use super::{Site, data, url};
use crate::comment::column;
use crate::module::Module;
use crate::source::{Kind, highlight_term};
use crate::span::{Span, covering};
use crate::xref::SymbolId;

/// Beyond this many bytes a statement is cut short.
const LONGEST_STATEMENT: u32 = 1000;

#[derive(Serialize)]
struct Previews<'s> {
    summary: &'s str,
    /// Pieces of HTML, which several names can share. The first is empty.
    html: Vec<Cow<'s, str>>,
    names: Vec<Preview<'s>>,
}

/// `assets/data.js` names the fields.
#[derive(Serialize)]
struct Preview<'s>(&'s str, Cow<'s, str>, Cow<'s, str>, usize, usize, usize, Vec<u64>, String);

pub fn render(script: &mut String, site: &Site, file: u32, documents: &[String]) {
    let (library, module) = (site.library, site.library.module(file));
    let mut html = vec![Cow::from("")];
    let mut add = |piece| {
        html.push(piece);
        html.len() - 1
    };
    let (mut last_statement, mut last_doc) = ((Span::default(), 0), (None, 0));
    let mut names = Vec::new();
    for (id, symbol) in
        library.symbols_of(file).filter(|(_, symbol)| !symbol.hidden && symbol.kind != Kind::Binder)
    {
        let declaration = library.declaration(id);
        let sentence =
            || Some(module.source.sentences[module.source.sentence_near(symbol.span.start)?].span);
        let statement = declaration
            .map(|declaration| declaration.statement)
            .or_else(sentence)
            .unwrap_or_default();
        if statement != last_statement.0 {
            last_statement = (statement, add(statement_html(module, statement).into()));
        }
        let doc = declaration.and_then(|declaration| declaration.doc);
        if doc != last_doc.0 {
            last_doc =
                (doc, doc.map_or(0, |comment| add(documents[comment as usize].as_str().into())));
        }
        let inferred = site.types.get(&id).map_or(0, |text| add(type_html(text).into()));
        let anchor = site.urls.anchor(id);
        let name = Some(readable(symbol.name)).filter(|name| name != anchor).unwrap_or_default();
        let beneath = site.assumption_beneath(id);
        let rests_on = beneath.map(|(index, _)| url::assumption_id(index)).unwrap_or_default();
        let word = symbol.kind.word();
        let kind = match beneath {
            _ if symbol.aborted => format!("aborted {word}").into(),
            Some((_, found)) if found.symbol == Some(id) => format!("admitted {word}").into(),
            _ => word.into(),
        };
        names.push(Preview(
            anchor,
            name,
            kind,
            last_statement.1,
            last_doc.1,
            inferred,
            users(site, id),
            rests_on,
        ));
    }
    data::render(script, &Previews { summary: &site.titles[file as usize].summary, html, names });
}

/// Each is four times the step from the user before it, among the listed names, plus its role.
fn users(site: &Site, id: SymbolId) -> Vec<u64> {
    let mut previous = 0;
    let users = site.uses.users(id).iter().filter_map(|&(user, role)| {
        let number = site.catalog.number(user)?;
        Some(4 * u64::from(number - std::mem::replace(&mut previous, number)) + role as u64)
    });
    users.collect()
}

fn type_html(text: &str) -> String {
    let mut html = String::new();
    push_highlighted(&mut html, text, Span::new(0, text.len()), &highlight_term(text));
    html
}

/// Without its comments, its hidden parts and the indentation of its first line.
fn statement_html(module: &Module, statement: Span) -> String {
    let (text, source) = (module.text.as_str(), &module.source);
    let end = text
        .floor_char_boundary(statement.end.min(statement.start + LONGEST_STATEMENT) as usize)
        as u32;
    let mut html = String::with_capacity(2 * (end - statement.start) as usize);
    let mut at = statement.start;
    let first = source.comments.partition_point(|comment| comment.span.start < at);
    for comment in source.comments[first..].iter().take_while(|comment| comment.span.start < end) {
        if at <= comment.span.start {
            push_highlighted(
                &mut html,
                text,
                Span { start: at, end: comment.span.start },
                &source.highlights,
            );
            at = covering(&source.omitted, comment.span.start).unwrap_or(comment.span).end;
            if text[at as usize..].starts_with(|c: char| c.is_ascii_whitespace()) {
                html.truncate(html.trim_ascii_end().len());
            }
        }
    }
    if at < end && !source.is_omitted(at) {
        push_highlighted(&mut html, text, Span { start: at, end }, &source.highlights);
    }
    if end < statement.end {
        push_text(&mut html, " …");
    }
    match column(text, statement.start) {
        indent @ 1.. if html.contains('\n') => {
            html.replace(&format!("\n{}", " ".repeat(indent)), "\n")
        }
        _ => html,
    }
}
