//! The indexes: by letter, by kind, and notations by scope.

use std::collections::BTreeMap;

use askama::Template;

use super::index_entries::{Entries, EntryId, OTHER};
use super::{File, Frame};
use crate::base::diagnostic::grouped;
use crate::base::id::ids;
use crate::base::kind::Kind;
use crate::site::ModuleList;
use crate::site::html::{Link, url};

/// A kind with more names than this has a page for each letter.
const PAGE_SIZE: usize = 1500;

struct KindIndex {
    /// The word in the names of its pages.
    word: &'static str,
    title: &'static str,
    kinds: &'static [Kind],
}

const fn index_of(word: &'static str, title: &'static str, kinds: &'static [Kind]) -> KindIndex {
    KindIndex { word, title, kinds }
}

const KIND_INDEXES: [KindIndex; 12] = [
    index_of("definitions", "Definitions", &[Kind::Definition]),
    index_of("lemmas", "Lemmas", &[Kind::Lemma]),
    index_of("inductives", "Inductive types", &[Kind::Inductive]),
    index_of("constructors", "Constructors", &[Kind::Constructor]),
    index_of("records", "Records and classes", &[Kind::Record, Kind::Class]),
    index_of("structures", "Structures", &[Kind::Structure, Kind::Mixin, Kind::Factory]),
    index_of("fields", "Fields and parameters", &[Kind::Field, Kind::Parameter]),
    index_of("instances", "Instances", &[Kind::Instance]),
    index_of("axioms", "Axioms", &[Kind::Axiom, Kind::RewriteRule]),
    index_of("abbreviations", "Abbreviations", &[Kind::Abbreviation]),
    index_of("modules", "Modules", &[Kind::Module, Kind::ModuleType]),
    index_of("tactics", "Tactics", &[Kind::Tactic, Kind::Ltac2Type, Kind::Ltac2Constructor]),
];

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

struct Index {
    file: String,
    heading: String,
    /// The other pages of this kind.
    letters: Vec<Link>,
    groups: Vec<Group>,
    /// Whether it can have names of several kinds.
    tells_kinds: bool,
}

struct Group {
    /// Its title, which may be empty.
    title: String,
    entries: Vec<EntryId>,
}

#[derive(Template)]
#[template(path = "index.html")]
struct IndexPage<'p> {
    ways: &'p Ways,
    index: &'p Index,
    entries: &'p Entries,
}

/// All the indexes of a site.
pub struct Indexes {
    entries: Entries,
    pages: Vec<Index>,
    ways: Ways,
}

impl Indexes {
    /// Sorts the site's names into their indexes.
    pub fn new(list: &ModuleList) -> Self {
        let entries = Entries::new(list);
        let (notations, names): (Vec<EntryId>, Vec<EntryId>) = ids(entries.all.len())
            .partition(|&id: &EntryId| entries.all[id].kind == Kind::Notation);

        let mut indexes = Indexes { entries, pages: Vec::new(), ways: Ways::default() };
        indexes.ways.letters =
            indexes.add_letters(&names, "Index", |letter| url::index_page(&[letter]));
        for index in &KIND_INDEXES {
            let is_of_kind = |id: &EntryId| index.kinds.contains(&indexes.entries.all[*id].kind);
            let of_kind: Vec<EntryId> = names.iter().copied().filter(is_of_kind).collect();
            let pages_before = indexes.pages.len();
            indexes.add_kind(index, of_kind);
            indexes.pages[pages_before..]
                .iter_mut()
                .for_each(|it| it.tells_kinds = index.kinds.len() > 1);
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
            by_scope.entry(self.entries.scope(id)).or_default().push(id);
        }
        let unscoped = by_scope.remove("").map(|entries| ("No scope", entries));
        let groups = by_scope.into_iter().chain(unscoped);
        let groups =
            groups.map(|(title, entries)| Group { title: title.to_owned(), entries }).collect();
        let file = url::index_page(&["notations"]);
        self.add_way("Notations", &file, sorted.len());
        self.pages.push(Index {
            file,
            heading: "Notations".to_owned(),
            letters: Vec::new(),
            groups,
            tells_kinds: false,
        });
    }

    /// The file name of each index.
    pub fn file_names(&self) -> impl Iterator<Item = String> {
        self.pages.iter().map(|index| index.file.clone())
    }

    /// Makes each index's page.
    pub fn pages(&self, frame: &Frame) -> impl Iterator<Item = File> {
        self.pages.iter().map(|index| {
            let page = IndexPage { ways: &self.ways, index, entries: &self.entries };
            frame.page(&index.file, &index.heading, "ui-index", &page)
        })
    }

    /// The ways into the indexes, with how many names each has.
    pub fn ways_with_counts(&self) -> Ways {
        Ways { shows_counts: true, ..self.ways.clone() }
    }
}

impl Index {
    fn plain(file: String, heading: String, entries: Vec<EntryId>) -> Self {
        Index {
            file,
            heading,
            letters: Vec::new(),
            groups: vec![Group { title: String::new(), entries }],
            tells_kinds: true,
        }
    }
}

fn letter_label(initial: char) -> String {
    if initial == OTHER { "Other".to_owned() } else { initial.to_string() }
}
