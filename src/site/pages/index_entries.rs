//! The names that the indexes list, their order, and the row of each.

use std::borrow::Cow;

use crate::base::id::{id_type, ids};
use crate::base::kind::Kind;
use crate::base::name::{split_name, within};
use crate::base::span::{Offset, Span};
use crate::model::{DeprecationSummary, ListedName};
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::url;
use crate::site::{ModuleList, deprecation};
use crate::syntax::notation::{Notation, readable};

/// The initial of the names that start with no letter of the English alphabet. It sorts last.
pub const OTHER: char = '…';

id_type!(EntryId);
id_type!(HomeId);

/// One row of an index.
pub struct Entry {
    pub initial: char,
    pub kind: Kind,
    /// A number made of its initial and the first bytes of its key, which settles most comparisons.
    key_start: u64,
    home: HomeId,
    /// Where its parts start within the text of the entries, and where the last ends. They are its
    /// key to sort by, its link from the `#` on, what follows its module's name, and its scope.
    parts: [Offset; 5],
}

/// A module that has entries.
struct Home {
    /// Its name as HTML, without the folder that holds every module.
    name: String,
    url: String,
}

/// The rows of all the indexes.
#[derive(Default)]
pub struct Entries {
    /// In the order of the alphabet.
    pub all: Vec<Entry>,
    homes: Vec<Home>,
    /// The parts of all entries. The alphabet leaps from module to module, and reading the names
    /// where they lie would miss the processor's cache at every row.
    text: String,
}

/// What an entry is made from.
struct Name<'r> {
    kind: Kind,
    /// Its name within its file, or its label.
    full: &'r str,
    /// The entry of a file itself has none.
    anchor: Option<Cow<'r, str>>,
    /// What is said of it, as HTML, if it is deprecated.
    deprecation: Option<String>,
}

impl Entry {
    fn part(&self, number: usize) -> Span {
        Span { start: self.parts[number], end: self.parts[number + 1] }
    }
}

impl Entries {
    /// Each module, and the names that it lists.
    pub fn new(list: &ModuleList) -> Self {
        let count = list.all().iter().map(|module| module.summary.names.len() + 1).sum();
        let mut entries = Entries { all: Vec::with_capacity(count), ..Entries::default() };
        let remark = |it: &DeprecationSummary| {
            let heir = deprecation::heir_link(list, it);
            deprecation::html(it.since.as_deref(), it.note.as_deref(), heir)
        };
        for (module, home) in list.all().iter().zip(ids(list.all().len())) {
            let mut name = String::new();
            push_text(&mut name, within(list.prefix(), module.name()));
            entries.homes.push(Home { name, url: module.url() });
            let full = split_name(module.name()).1;
            entries.add(home, Name { kind: Kind::Module, full, anchor: None, deprecation: None });

            let mut deprecations = module.summary.deprecations.iter().peekable();
            for (place, ListedName { name, kind, label, .. }) in
                module.summary.names.iter().enumerate()
            {
                let deprecation = deprecations.next_if(|it| it.place == place).map(remark);
                let (full, anchor) = (label.as_deref().unwrap_or(&name.0), url::anchor_of(name));
                entries.add(home, Name { kind: *kind, full, anchor: Some(anchor), deprecation });
            }
        }
        entries.sort();
        entries
    }

    fn add(&mut self, home: HomeId, Name { kind, full, anchor, deprecation }: Name) {
        // A label such as `Real.sort is a ringType` has no path.
        let is_label = kind == Kind::Instance && full.contains(' ');
        let (path, name) = if is_label { ("", full) } else { split_name(full) };
        let (shown, scope) = match name.starts_with(':') {
            true => (readable(name), Notation::parse(name).map_or("", |notation| notation.scope)),
            false => (name.into(), ""),
        };
        let letter = shown.chars().next().filter(char::is_ascii_alphabetic);
        let initial = letter.map_or(OTHER, |letter| letter.to_ascii_uppercase());

        let text = &mut self.text;
        let key = text.len();
        match shown.is_ascii() {
            true => text.push_str(&shown),
            false => text.push_str(&shown.to_lowercase()),
        }
        text[key..].make_ascii_lowercase();
        let first_bytes = text[key..].bytes().chain([0; 8]).take(8);
        let key_start = first_bytes.fold(0, |start, byte| start << 8 | u64::from(byte));
        // A key's first letter is its initial, so only the others need a place apart.
        let key_start = u64::from(initial == OTHER) << 63 | key_start >> 1;

        let link = text.len();
        anchor.iter().for_each(|anchor| url::push_fragment(text, anchor));
        text.push_str(if deprecation.is_some() { "\"><s>" } else { "\">" });
        push_text(text, &shown);
        text.push_str(if deprecation.is_some() { "</s></a> " } else { "</a> " });

        let rest = text.len();
        text.push_str(if path.is_empty() { "" } else { "." });
        push_text(text, path);
        if let Some(remark) = deprecation {
            push_all(text, [" <small class=\"deprecation\">", &remark, "</small>"]);
        }
        text.push_str(scope);
        let parts = [key, link, rest, text.len() - scope.len(), text.len()].map(|at| at as Offset);
        self.all.push(Entry { initial, kind, key_start, home, parts });
    }

    /// Entries with the same name keep their order.
    fn sort(&mut self) {
        let exactly = |entry: &Entry| (entry.part(0).of(&self.text), entry.parts[0]);
        self.all.sort_unstable_by_key(|entry| entry.key_start);
        for alike in self.all.chunk_by_mut(|a, b| a.key_start == b.key_start) {
            alike.sort_unstable_by_key(exactly);
        }
    }

    /// An entry's scope, if it is a notation that has one, and else nothing.
    pub fn scope(&self, id: EntryId) -> &str {
        self.all[id].part(3).of(&self.text)
    }

    /// The HTML of some rows. Each reads `insert definition in Data.Tree.Trees`. The kind is left
    /// out where the page's heading tells it.
    pub fn rows(&self, ids: &[EntryId], tells_kind: bool) -> String {
        let mut html = String::with_capacity(128 * ids.len());
        for &id in ids {
            let entry = &self.all[id];
            let home = &self.homes[entry.home];
            push_all(&mut html, ["<li><a href=\"", &home.url]);
            entry.part(1).push_to(&mut html, &self.text);
            if tells_kind {
                push_all(&mut html, [entry.kind.word(), " in "]);
            }
            html.push_str(&home.name);
            entry.part(2).push_to(&mut html, &self.text);
            html.push('\n');
        }
        html
    }
}
