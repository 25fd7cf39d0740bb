//! The indexes: by letter, by kind, and notations by scope.

use std::collections::BTreeMap;

use askama::Template;

use super::{File, Frame};
use crate::base::diagnostic::grouped;
use crate::base::id::{id_type, ids};
use crate::base::kind::Kind;
use crate::base::name::{split_name, within};
use crate::base::span::Span;
use crate::site::data::{Record, Records};
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::{Link, url};
use crate::syntax::notation::Notation;

/// A kind with more names than this has a page for each letter.
const PAGE_SIZE: usize = 1500;
/// The initial of the names that start with no letter of the English alphabet. It sorts last.
const OTHER: char = '…';

struct KindIndex {
    /// In its pages' names.
    word: &'static str,
    title: &'static str,
    kinds: &'static [Kind],
}

const fn index_of(word: &'static str, title: &'static str, kinds: &'static [Kind]) -> KindIndex {
    KindIndex { word, title, kinds }
}

const KIND_INDEXES: [KindIndex; 11] = [
    index_of("definitions", "Definitions", &[Kind::Definition]),
    index_of("lemmas", "Lemmas", &[Kind::Lemma]),
    index_of("inductives", "Inductive types", &[Kind::Inductive]),
    index_of("constructors", "Constructors", &[Kind::Constructor]),
    index_of("records", "Records and classes", &[Kind::Record, Kind::Class]),
    index_of("fields", "Fields and parameters", &[Kind::Field, Kind::Parameter]),
    index_of("instances", "Instances", &[Kind::Instance]),
    index_of("axioms", "Axioms", &[Kind::Axiom]),
    index_of("abbreviations", "Abbreviations", &[Kind::Abbreviation]),
    index_of("modules", "Modules", &[Kind::Module, Kind::ModuleType]),
    index_of("tactics", "Tactics", &[Kind::Tactic]),
];

id_type!(EntryId);

struct Entry<'r> {
    initial: char,
    kind: Kind,
    /// For a notation.
    scope: &'r str,
    /// Within the `keys` of the entries.
    key: Span,
    /// Within their `rows`.
    row: Span,
}

/// The texts stand in a row, since a string for each would double the memory.
#[derive(Default)]
struct Entries<'r> {
    all: Vec<Entry<'r>>,
    /// The names in lower case, to sort by.
    keys: String,
    /// HTML. Each row stands on two pages.
    rows: String,
}

/// The ways into the indexes.
#[derive(Clone, Default, Template)]
#[template(path = "index-ways.html")]
pub struct Ways {
    letters: Vec<Link>,
    kinds: Vec<Way>,
    /// Only the front page has the counts, so that a new name changes only the pages that list it.
    shows_counts: bool,
}

#[derive(Clone)]
struct Way {
    link: Link,
    count: String,
}

struct Index<'r> {
    file: String,
    heading: String,
    /// The other pages of this kind.
    letters: Vec<Link>,
    groups: Vec<Group<'r>>,
}

struct Group<'r> {
    /// It may be empty.
    title: &'r str,
    entries: Vec<EntryId>,
}

#[derive(Template)]
#[template(path = "index.html")]
struct IndexPage<'p> {
    ways: &'p Ways,
    index: &'p Index<'p>,
    entries: &'p Entries<'p>,
}

pub struct Indexes<'r> {
    entries: Entries<'r>,
    pages: Vec<Index<'r>>,
    ways: Ways,
}

impl<'r> Indexes<'r> {
    pub fn new(records: &'r Records) -> Self {
        let mut entries = Entries::default();
        entries
            .all
            .reserve_exact(records.all().iter().map(|record| record.names.uses.len() + 1).sum());
        records.all().iter().for_each(|record| entries.add_module(record, records.prefix()));
        let (notations, names): (Vec<EntryId>, Vec<EntryId>) =
            entries.sorted().partition(|&id| entries.all[id].kind == Kind::Notation);

        let mut indexes = Indexes { entries, pages: Vec::new(), ways: Ways::default() };
        indexes.ways.letters =
            indexes.add_letters(&names, "Index", |letter| url::index_page(&[letter]));
        for index in &KIND_INDEXES {
            let is_of_kind = |id: &EntryId| index.kinds.contains(&indexes.entries.all[*id].kind);
            let of_kind: Vec<EntryId> = names.iter().copied().filter(is_of_kind).collect();
            indexes.add_kind(index, of_kind);
        }
        indexes.add_notations(&notations);
        indexes
    }

    /// Adds a page for each initial, and gives the links to them. `file` takes a letter in lower case.
    fn add_letters(
        &mut self,
        sorted: &[EntryId],
        title: &str,
        file: impl Fn(&str) -> String,
    ) -> Vec<Link> {
        let mut links = Vec::new();
        for group in
            sorted.chunk_by(|&a, &b| self.entries.all[a].initial == self.entries.all[b].initial)
        {
            let letter = letter_label(self.entries.all[group[0]].initial);
            let file = file(&letter.to_lowercase());
            links.push(Link::new(&letter, &file));
            self.pages.push(Index::plain(file, format!("{title}: {letter}"), group.to_vec()));
        }
        links
    }

    fn add_way(&mut self, title: &str, file: &str, count: usize) {
        self.ways.kinds.push(Way { link: Link::new(title, file), count: grouped(count) });
    }

    fn add_kind(&mut self, index: &KindIndex, sorted: Vec<EntryId>) {
        let Some(&first) = sorted.first() else { return };
        let own_file = url::index_page(&[index.word]);
        self.add_way(index.title, &own_file, sorted.len());
        if sorted.len() <= PAGE_SIZE {
            return self.pages.push(Index::plain(own_file, index.title.to_owned(), sorted));
        }
        // The first letter takes the kind's own page, so that links to it hold as a library grows.
        let first_letter = letter_label(self.entries.all[first].initial).to_lowercase();
        let file = |letter: &str| match letter == first_letter {
            true => own_file.clone(),
            false => url::index_page(&[index.word, letter]),
        };
        let pages_before = self.pages.len();
        let letters = self.add_letters(&sorted, index.title, file);
        for page in &mut self.pages[pages_before..] {
            page.letters = letters.clone();
        }
    }

    fn add_notations(&mut self, sorted: &[EntryId]) {
        if sorted.is_empty() {
            return;
        }
        let mut by_scope: BTreeMap<&str, Vec<EntryId>> = BTreeMap::new();
        for &id in sorted {
            by_scope.entry(self.entries.all[id].scope).or_default().push(id);
        }
        let unscoped = by_scope.remove("").map(|entries| ("No scope", entries));
        let groups = by_scope.into_iter().chain(unscoped);
        let file = url::index_page(&["notations"]);
        self.add_way("Notations", &file, sorted.len());
        self.pages.push(Index {
            file,
            heading: "Notations".to_owned(),
            letters: Vec::new(),
            groups: groups.map(|(title, entries)| Group { title, entries }).collect(),
        });
    }

    pub fn file_names(&self) -> impl Iterator<Item = String> {
        self.pages.iter().map(|index| index.file.clone())
    }

    pub fn pages(&self, frame: &Frame) -> impl Iterator<Item = File> {
        self.pages.iter().map(|index| {
            let page = IndexPage { ways: &self.ways, index, entries: &self.entries };
            frame.page(&index.file, &index.heading, "index", &page)
        })
    }

    pub fn ways_with_counts(&self) -> Ways {
        Ways { shows_counts: true, ..self.ways.clone() }
    }
}

impl Index<'_> {
    fn plain(file: String, heading: String, entries: Vec<EntryId>) -> Self {
        Index { file, heading, letters: Vec::new(), groups: vec![Group { title: "", entries }] }
    }
}

fn letter_label(initial: char) -> String {
    if initial == OTHER { "Other".to_owned() } else { initial.to_string() }
}

impl<'r> Entries<'r> {
    /// The module itself, and the names that it lists. `prefix` is the folder that holds every module.
    fn add_module(&mut self, record: &'r Record, prefix: &str) {
        let (module, page) = (within(prefix, record.name()), record.url());
        self.add(split_name(record.name()).1, Kind::Module, module, &page, None);
        for name in record.names.names.iter() {
            self.add(name.name, name.kind, module, &page, Some(name.anchor));
        }
    }

    /// Its row reads `insert definition in Data.Tree.Trees`.
    fn add(
        &mut self,
        full_name: &'r str,
        kind: Kind,
        module: &str,
        page: &str,
        anchor: Option<&str>,
    ) {
        let (path, name) = split_name(full_name);
        let notation = Notation::parse(name);
        let readable = notation.as_ref().map(Notation::readable);
        let name = readable.as_deref().unwrap_or(name);

        let (row_start, html) = (self.rows.len(), &mut self.rows);
        push_all(html, ["<li><a href=\"", page]);
        if let Some(anchor) = anchor {
            url::push_fragment(html, anchor);
        }
        html.push_str("\">");
        push_text(html, name);
        push_all(html, ["</a> ", kind.word(), " in "]);
        push_text(html, module);
        html.push_str(if path.is_empty() { "" } else { "." });
        push_text(html, path);
        html.push('\n');

        let key_start = self.keys.len();
        self.keys.push_str(&name.to_lowercase());
        let initial = name.chars().next().filter(char::is_ascii_alphabetic);
        self.all.push(Entry {
            initial: initial.map_or(OTHER, |first| first.to_ascii_uppercase()),
            kind,
            scope: notation.map_or("", |notation| notation.scope),
            key: Span::new(key_start, self.keys.len()),
            row: Span::new(row_start, self.rows.len()),
        });
    }

    fn row(&self, id: &EntryId) -> &str {
        self.all[*id].row.of(&self.rows)
    }

    fn sorted(&self) -> impl Iterator<Item = EntryId> + use<> {
        let key = |id: EntryId| self.all[id].key.of(&self.keys);
        // A number made of its first bytes settles most comparisons.
        let start_of = |key: &str| {
            key.bytes().chain([0; 8]).take(8).fold(0, |start, byte| start << 8 | u64::from(byte))
        };
        let roughly = |id: EntryId| ((self.all[id].initial, start_of(key(id))), id);
        let mut order: Vec<_> = ids(self.all.len()).map(roughly).collect();
        order.sort_unstable_by(|&(start, id), &(other_start, other)| {
            start.cmp(&other_start).then_with(|| (key(id), id).cmp(&(key(other), other)))
        });
        order.into_iter().map(|(_, id)| id)
    }
}
