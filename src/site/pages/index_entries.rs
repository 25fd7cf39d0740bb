//! The names that the indexes list, their order, and the row of each.

use std::borrow::Cow;

use crate::base::id::{id_type, ids};
use crate::base::kind::Kind;
use crate::base::name::{split_name, within};
use crate::base::span::Span;
use crate::model::LocalName;
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::url;
use crate::site::{ModuleList, deprecation};
use crate::syntax::notation::{Notation, readable};

/// The initial of the names that start with no letter of the English alphabet. It sorts last.
pub const OTHER: char = '…';

id_type!(EntryId);
id_type!(HomeId);

/// One row of an index.
pub struct Entry<'r> {
    pub initial: char,
    pub kind: Kind,
    home: HomeId,
    /// The modules around it within its file.
    path: &'r str,
    /// The last part of its name. A notation's is as Rocq has it.
    name: &'r str,
    /// The declaration that it leads to. The entry of the file itself has none.
    target: Option<&'r LocalName<'r>>,
    /// Its place among the remarks on deprecated names, if it is one.
    deprecation: Option<u32>,
    /// Where its key stands within the `keys` of the entries.
    key: Span,
}

/// A module that has entries.
struct Home<'r> {
    /// Its name, without the folder that holds every module.
    name: &'r str,
    url: String,
}

/// The rows of all the indexes.
pub struct Entries<'r> {
    pub all: Vec<Entry<'r>>,
    homes: Vec<Home<'r>>,
    /// The names in lower case, to sort by. A string for each would double the memory.
    keys: String,
    /// What is said of each deprecated name, as HTML.
    deprecations: Vec<String>,
}

impl<'r> Entry<'r> {
    /// Its scope, if it is a notation that has one, and else nothing.
    pub fn scope(&self) -> &'r str {
        Notation::parse(self.name).map_or("", |notation| notation.scope)
    }

    fn shown_name(&self) -> Cow<'r, str> {
        if self.name.starts_with(':') { readable(self.name) } else { self.name.into() }
    }
}

impl<'r> Entries<'r> {
    /// Each module, and the names that it lists.
    pub fn new(list: &'r ModuleList) -> Self {
        let count = list.all().iter().map(|module| module.summary.names.len() + 1).sum();
        let mut entries = Entries {
            all: Vec::with_capacity(count),
            homes: Vec::new(),
            keys: String::new(),
            deprecations: Vec::new(),
        };
        for (module, home) in list.all().iter().zip(ids(list.all().len())) {
            let name = within(list.prefix(), module.name());
            entries.homes.push(Home { name, url: module.url() });
            entries.add(home, split_name(module.name()).1, Kind::Module, None);
            let first = entries.all.len();
            for listed in &module.summary.names {
                entries.add(
                    home,
                    listed.label.as_deref().unwrap_or(&listed.name.0),
                    listed.kind,
                    Some(&listed.name),
                );
            }
            for found in &module.summary.deprecations {
                let Some(entry) = entries.all[first..].get_mut(found.place) else { continue };
                entry.deprecation = Some(entries.deprecations.len() as u32);
                let (since, heir) = (found.since.as_deref(), deprecation::heir_link(list, found));
                entries.deprecations.push(deprecation::html(since, found.note.as_deref(), heir));
            }
        }
        entries
    }

    fn add(&mut self, home: HomeId, full_name: &'r str, kind: Kind, target: Option<&'r LocalName>) {
        // A label such as `Real.sort is a ringType` has no path.
        let is_label = kind == Kind::Instance && full_name.contains(' ');
        let (path, name) = if is_label { ("", full_name) } else { split_name(full_name) };
        let mut entry = Entry {
            initial: OTHER,
            kind,
            home,
            path,
            name,
            target,
            deprecation: None,
            key: Span::default(),
        };
        let shown = entry.shown_name();
        if let Some(first) = shown.chars().next().filter(char::is_ascii_alphabetic) {
            entry.initial = first.to_ascii_uppercase();
        }
        let key_start = self.keys.len();
        self.keys.push_str(&if shown.is_ascii() { shown } else { shown.to_lowercase().into() });
        self.keys[key_start..].make_ascii_lowercase();
        entry.key = Span::new(key_start, self.keys.len());
        self.all.push(entry);
    }

    /// The HTML of some rows. Each reads `insert definition in Data.Tree.Trees`. The kind is left
    /// out where the page's heading tells it.
    pub fn rows(&self, ids: &[EntryId], tells_kind: bool) -> String {
        let mut html = String::with_capacity(128 * ids.len());
        for &id in ids {
            let entry = &self.all[id];
            let home = &self.homes[entry.home];
            push_all(&mut html, ["<li><a href=\"", &home.url]);
            if let Some(target) = entry.target {
                url::push_fragment(&mut html, &url::anchor_of(target));
            }
            html.push_str("\">");
            let remark = entry.deprecation.map(|place| &self.deprecations[place as usize]);
            html.push_str(remark.map_or("", |_| "<s>"));
            push_text(&mut html, &entry.shown_name());
            html.push_str(remark.map_or("", |_| "</s>"));
            html.push_str("</a> ");
            if tells_kind {
                push_all(&mut html, [entry.kind.word(), " in "]);
            }
            push_text(&mut html, home.name);
            html.push_str(if entry.path.is_empty() { "" } else { "." });
            push_text(&mut html, entry.path);
            if let Some(remark) = remark {
                push_all(&mut html, [" <small class=\"deprecation\">", remark, "</small>"]);
            }
            html.push('\n');
        }
        html
    }

    /// Every row, in the order of the alphabet.
    pub fn sorted(&self) -> impl Iterator<Item = EntryId> + use<> {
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
