//! The indexes: by letter, by kind, and notations by scope.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use askama::Template;

use super::escape::{push_all, push_text};
use super::frame::{Anchor, Frame};
use super::output::Output;
use super::{Site, url};
use crate::diagnostic::{Result, grouped};
use crate::name::split_name;
use crate::source::Kind;
use crate::source::notation::Notation;

/// A kind with more names than this has a page for each letter.
const PAGE_SIZE: usize = 1500;
/// The group of the names that start with no letter of the English alphabet.
const OTHER: char = '…';

/// The name of its pages, its title, and what it holds.
const KINDS: [(&str, &str, &[Kind]); 11] = [
    ("definitions", "Definitions", &[Kind::Definition]),
    ("lemmas", "Lemmas", &[Kind::Lemma]),
    ("inductives", "Inductive types", &[Kind::Inductive]),
    ("constructors", "Constructors", &[Kind::Constructor]),
    ("records", "Records and classes", &[Kind::Record, Kind::Class]),
    ("fields", "Fields and parameters", &[Kind::Field, Kind::Parameter]),
    ("instances", "Instances", &[Kind::Instance]),
    ("axioms", "Axioms", &[Kind::Axiom]),
    ("abbreviations", "Abbreviations", &[Kind::Abbreviation]),
    ("modules", "Modules", &[Kind::Module, Kind::ModuleType]),
    ("tactics", "Tactics", &[Kind::Tactic]),
];

struct Entry<'s> {
    initial: char,
    /// Its name in lower case, to sort by.
    key: String,
    kind: Kind,
    /// For a notation.
    scope: &'s str,
    /// Its row, which stands on two pages.
    html: String,
}

/// The ways into the indexes.
#[derive(Template)]
#[template(path = "index-ways.html")]
pub struct Ways {
    letters: Vec<Anchor>,
    /// Each with the number of its names.
    kinds: Vec<(Anchor, String)>,
}

struct Rows<'e>(&'e [&'e Entry<'e>]);

impl Display for Rows<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|entry| f.write_str(&entry.html))
    }
}

struct Index<'e> {
    file: String,
    heading: String,
    /// The other pages of this kind.
    letters: Vec<Anchor>,
    /// Each under its title, if that is not empty.
    groups: Vec<(&'e str, Rows<'e>)>,
}

#[derive(Template)]
#[template(path = "index.html")]
struct IndexPage<'p> {
    ways: &'p Ways,
    index: &'p Index<'p>,
}

/// The file itself, and the names that it lists.
fn entries_of<'s>(site: &'s Site, file: u32) -> impl Iterator<Item = Entry<'s>> {
    let entry = move |url: &str, full_name: &'s str, kind: Kind| {
        let (path, name) = split_name(full_name);
        let notation = Notation::parse(name);
        let readable = notation.as_ref().map(Notation::readable);
        let name = readable.as_deref().unwrap_or(name);
        let mut html = String::with_capacity(url.len() * 2 + 50);
        push_all(&mut html, ["<li><a href=\"", url, "\">"]);
        push_text(&mut html, name);
        push_all(&mut html, ["</a> ", kind.word(), " in "]);
        push_text(&mut html, site.folders.short(file));
        html.push_str(if path.is_empty() { "" } else { "." });
        push_text(&mut html, path);
        html.push_str("</li>\n");
        let initial = name.chars().next().filter(char::is_ascii_alphabetic);
        Entry {
            initial: initial.map_or(OTHER, |first| first.to_ascii_uppercase()),
            key: name.to_lowercase(),
            kind,
            scope: notation.map_or("", |notation| notation.scope),
            html,
        }
    };
    let own =
        entry(site.urls.page(file), split_name(&site.library.module(file).name).1, Kind::Module);
    let mut url = String::new();
    let listed = site.catalog.of_module(file).map(move |id| {
        url.clear();
        site.urls.push_symbol(&mut url, None, id);
        entry(&url, site.library.symbol(id).name, site.library.symbol(id).kind)
    });
    [own].into_iter().chain(listed)
}

fn letter_label(letter: char) -> String {
    if letter == OTHER { "Other".to_owned() } else { letter.to_string() }
}

/// A page for each initial.
fn by_letter<'e>(
    entries: &'e [&'e Entry],
    title: &str,
    file: impl Fn(char) -> String,
) -> (Vec<Anchor>, Vec<Index<'e>>) {
    let page = |group: &'e [&'e Entry]| {
        let (file, label) = (file(group[0].initial), letter_label(group[0].initial));
        (Anchor::new(&label, &file), Index::new(file, format!("{title}: {label}"), group))
    };
    entries.chunk_by(|a, b| a.initial == b.initial).map(page).unzip()
}

impl<'e> Index<'e> {
    fn new(file: String, heading: String, entries: &'e [&'e Entry]) -> Self {
        Index { file, heading, letters: Vec::new(), groups: vec![("", Rows(entries))] }
    }
}

fn of_kind<'e>(page: &str, title: &str, entries: &'e [&'e Entry]) -> Vec<Index<'e>> {
    if entries.len() <= PAGE_SIZE {
        return vec![Index::new(url::index_page(&[page]), title.to_owned(), entries)];
    }
    // The first letter takes the kind's own page, so that links to it hold as a library grows.
    let file = |letter| match letter == entries[0].initial {
        true => url::index_page(&[page]),
        false => url::index_page(&[page, &letter_label(letter).to_lowercase()]),
    };
    let (letters, pages) = by_letter(entries, title, file);
    pages.into_iter().map(|page| Index { letters: letters.clone(), ..page }).collect()
}

pub fn write(frame: &Frame, output: &Output) -> Result<Ways> {
    let site = frame.site;
    let entries: Vec<Entry> =
        site.library.files().flat_map(|file| entries_of(site, file)).collect();
    let mut sorted: Vec<&Entry> = entries.iter().collect();
    sorted.sort_by(|a, b| (a.initial, &a.key).cmp(&(b.initial, &b.key)));
    let (notations, names): (Vec<&Entry>, Vec<&Entry>) =
        sorted.into_iter().partition(|entry| entry.kind == Kind::Notation);
    let of_kinds = KINDS.map(|(.., kinds)| {
        Vec::from_iter(names.iter().copied().filter(|entry| kinds.contains(&entry.kind)))
    });
    let mut scopes: BTreeMap<&str, Vec<&Entry>> = BTreeMap::new();
    notations.iter().for_each(|&notation| scopes.entry(notation.scope).or_default().push(notation));

    let (letters, mut pages) = by_letter(&names, "Index", |letter| {
        url::index_page(&[&letter_label(letter).to_lowercase()])
    });
    let mut ways = Ways { letters, kinds: Vec::new() };
    for ((page, title, _), entries) in
        KINDS.iter().zip(&of_kinds).filter(|(_, entries)| !entries.is_empty())
    {
        ways.kinds.push((Anchor::new(*title, url::index_page(&[page])), grouped(entries.len())));
        pages.extend(of_kind(page, title, entries));
    }
    if !notations.is_empty() {
        let file = url::index_page(&["notations"]);
        ways.kinds.push((Anchor::new("Notations", &file), grouped(notations.len())));
        let unscoped = scopes.get("").map(|entries| ("No scope", Rows(entries)));
        let scoped = scopes.iter().filter(|(scope, _)| !scope.is_empty());
        let groups =
            scoped.map(|(&scope, entries)| (scope, Rows(entries))).chain(unscoped).collect();
        pages.push(Index { groups, ..Index::new(file, "Notations".to_owned(), &[]) });
    }
    pages.iter().try_for_each(|index| {
        frame.write(output, &index.file, &index.heading, "index", &IndexPage { ways: &ways, index })
    })?;
    Ok(ways)
}
