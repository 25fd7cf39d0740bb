//! The indexes: by letter, by kind, and notations by scope.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use askama::Template;
use rayon::prelude::*;

use super::escape::{push_all, push_text};
use super::frame::{Anchor, Frame};
use super::output::Output;
use super::{Site, url};
use crate::diagnostic::{Result, grouped};
use crate::source::Kind;
use crate::source::notation::{Notation, split_name};
use crate::xref::SymbolId;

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

#[derive(Clone, Copy)]
struct Entry<'s> {
    name: &'s str,
    /// The modules around it within its file.
    path: &'s str,
    kind: Kind,
    module: u32,
    /// `None` for a file.
    symbol: Option<u32>,
}

/// The ways into the indexes.
#[derive(Template)]
#[template(path = "index-ways.html")]
pub struct Ways {
    letters: Vec<Anchor>,
    /// Each with the number of its names.
    kinds: Vec<(Anchor, String)>,
}

#[derive(Template)]
#[template(path = "index.html")]
struct IndexPage<'p> {
    heading: &'p str,
    ways: &'p Ways,
    /// The other pages of this kind.
    letters: &'p [Anchor],
    groups: Vec<(&'p str, Rows<'p>)>,
}

struct Rows<'p> {
    site: &'p Site<'p>,
    entries: &'p [Entry<'p>],
    with_kinds: bool,
}

impl Display for Rows<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut row = String::new();
        for &Entry { name, path, kind, module, symbol } in self.entries {
            row.clear();
            row.push_str("<li><a href=\"");
            match symbol {
                Some(symbol) => {
                    self.site.urls.push_symbol(&mut row, None, SymbolId { module, symbol })
                }
                None => row.push_str(self.site.urls.page(module)),
            }
            row.push_str("\">");
            push_text(&mut row, name);
            push_all(
                &mut row,
                [
                    "</a> ",
                    if self.with_kinds { kind.word() } else { "" },
                    if self.with_kinds { " in " } else { "" },
                ],
            );
            push_text(&mut row, self.site.folders.short(module));
            row.push_str(if path.is_empty() { "" } else { "." });
            push_text(&mut row, path);
            row.push_str("</li>\n");
            f.write_str(&row)?;
        }
        Ok(())
    }
}

fn initial(entry: &Entry) -> char {
    entry
        .name
        .chars()
        .next()
        .filter(char::is_ascii_alphabetic)
        .map_or(OTHER, |first| first.to_ascii_uppercase())
}

fn letter_page(kind: Option<&str>, letter: char) -> String {
    let letter =
        if letter == OTHER { "other".to_owned() } else { letter.to_ascii_lowercase().to_string() };
    url::index_page(&Vec::from_iter(kind.into_iter().chain([letter.as_str()])))
}

fn letter_label(letter: char) -> String {
    if letter == OTHER { "Other".to_owned() } else { letter.to_string() }
}

fn by_letter<'e>(entries: &'e [Entry<'e>]) -> impl Iterator<Item = (char, &'e [Entry<'e>])> {
    entries.chunk_by(|a, b| initial(a) == initial(b)).map(|group| (initial(&group[0]), group))
}

/// One page to write.
struct Job<'e> {
    file: String,
    heading: String,
    letters: Vec<Anchor>,
    groups: Vec<(&'e str, &'e [Entry<'e>])>,
    with_kinds: bool,
}

/// Every name but the notations, in the order of a dictionary.
fn sorted_entries<'s>(site: &'s Site) -> Vec<Entry<'s>> {
    let files = site.library.files().map(|module| {
        let name = split_name(&site.library.module(module).name).1;
        Entry { name, path: "", kind: Kind::Module, module, symbol: None }
    });
    let symbols = site.catalog.all().map(|id| {
        let symbol = site.library.symbol(id);
        let (path, name) = split_name(symbol.name);
        Entry { name, path, kind: symbol.kind, module: id.module, symbol: Some(id.symbol) }
    });
    let mut entries: Vec<_> =
        files.chain(symbols).filter(|entry| entry.kind != Kind::Notation).collect();
    entries.sort_by_cached_key(|entry| (initial(entry), entry.name.to_lowercase()));
    entries
}

/// Each notation as people read it, by scope.
fn notations<'s>(site: &'s Site) -> BTreeMap<&'s str, Vec<(String, SymbolId)>> {
    let mut scopes: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for id in site.catalog.all().filter(|&id| site.library.symbol(id).kind == Kind::Notation) {
        let name = site.library.symbol(id).name;
        let (scope, readable) = Notation::parse(name)
            .map_or(("", name.to_owned()), |notation| (notation.scope, notation.readable()));
        scopes.entry(scope).or_default().push((readable, id));
    }
    scopes.values_mut().for_each(|notations| notations.sort());
    scopes
}

fn kind_jobs<'e>(
    page: &str,
    title: &str,
    entries: &'e [Entry<'e>],
    with_kinds: bool,
) -> Vec<Job<'e>> {
    let job = |file, heading, letters, entries| Job {
        file,
        heading,
        letters,
        groups: vec![("", entries)],
        with_kinds,
    };
    if entries.len() <= PAGE_SIZE {
        return vec![job(url::index_page(&[page]), title.to_owned(), Vec::new(), entries)];
    }
    // The first letter takes the kind's own page, so that links to it hold as a library grows.
    let file = |letter| {
        if letter == initial(&entries[0]) {
            url::index_page(&[page])
        } else {
            letter_page(Some(page), letter)
        }
    };
    let letters: Vec<_> = by_letter(entries)
        .map(|(letter, _)| Anchor::new(letter_label(letter), file(letter)))
        .collect();
    let of_letter = |(letter, entries)| {
        job(file(letter), format!("{title}: {}", letter_label(letter)), letters.clone(), entries)
    };
    by_letter(entries).map(of_letter).collect()
}

pub fn write(frame: &Frame, output: &Output) -> Result<Ways> {
    let site = frame.site;
    let entries = sorted_entries(site);
    let of_kinds = KINDS.map(|(.., kinds)| {
        entries.iter().filter(|entry| kinds.contains(&entry.kind)).copied().collect::<Vec<_>>()
    });
    let scopes = notations(site);
    fn as_entry((name, id): &(String, SymbolId)) -> Entry<'_> {
        Entry { name, path: "", kind: Kind::Notation, module: id.module, symbol: Some(id.symbol) }
    }
    let scopes: Vec<(&str, Vec<Entry>)> = scopes
        .iter()
        .map(|(&scope, notations)| (scope, notations.iter().map(as_entry).collect()))
        .collect();

    let mut ways = Ways { letters: Vec::new(), kinds: Vec::new() };
    let mut jobs = Vec::new();
    for (letter, entries) in by_letter(&entries) {
        let (file, label) = (letter_page(None, letter), letter_label(letter));
        ways.letters.push(Anchor::new(&label, &file));
        jobs.push(Job {
            file,
            heading: format!("Index: {label}"),
            letters: Vec::new(),
            groups: vec![("", entries)],
            with_kinds: true,
        });
    }
    for ((page, title, kinds), entries) in
        KINDS.iter().zip(&of_kinds).filter(|(_, entries)| !entries.is_empty())
    {
        ways.kinds.push((Anchor::new(*title, url::index_page(&[page])), grouped(entries.len())));
        jobs.extend(kind_jobs(page, title, entries, kinds.len() > 1));
    }
    if !scopes.is_empty() {
        let file = url::index_page(&["notations"]);
        ways.kinds.push((
            Anchor::new("Notations", &file),
            grouped(scopes.iter().map(|scope| scope.1.len()).sum()),
        ));
        let groups = scopes.iter().map(|(scope, entries)| {
            (if scope.is_empty() { "No scope" } else { *scope }, &entries[..])
        });
        jobs.push(Job {
            file,
            heading: "Notations".to_owned(),
            letters: Vec::new(),
            groups: groups.collect(),
            with_kinds: false,
        });
    }
    jobs.par_iter().try_for_each(|Job { file, heading, letters, groups, with_kinds }| {
        let groups = groups
            .iter()
            .map(|&(title, entries)| (title, Rows { site, entries, with_kinds: *with_kinds }))
            .collect();
        frame.write(
            output,
            file,
            heading,
            "index",
            &IndexPage { heading, ways: &ways, letters, groups },
        )
    })?;
    Ok(ways)
}
