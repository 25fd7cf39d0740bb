//! A module as indexes and search know it.

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::search::is_of_little_interest;
use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::site::html::url;
use crate::site::html::urls::Urls;
use crate::syntax::notation::readable;
use crate::xref::{Library, Symbol};

#[derive(Serialize, Deserialize)]
pub struct NamesRecord {
    pub module: String,
    pub names: NameList,
    pub titles: Vec<TitleRecord>,
    /// For each name, how many declarations use it.
    pub uses: Vec<u32>,
    /// The places of the names that come last among equals.
    late: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub struct TitleRecord {
    pub level: u8,
    pub text: String,
    pub id: String,
    /// How many names stand before it.
    after: usize,
}

impl NamesRecord {
    pub fn new(library: &Library, analysis: &Analysis, urls: &Urls, id: ModuleId) -> NamesRecord {
        let mut names = NameList::default();
        let all: Vec<_> = analysis.catalog.of_module(id).collect();
        let comments = &library.module(id).source.comments;
        for &listed in &all {
            names.push(library.symbol(listed), urls.anchor(listed));
        }
        let titles = analysis.titles[id].all.iter().map(|title| TitleRecord {
            level: title.level,
            text: title.text.clone(),
            id: url::title_id(&title.slug, title.repeat),
            after: all.partition_point(|&listed| {
                library.symbol(listed).span.start < comments[title.comment].span.start
            }),
        });
        NamesRecord {
            module: library.module(id).name.clone(),
            names,
            titles: titles.collect(),
            uses: all.iter().map(|&listed| analysis.uses.users(listed).len() as u32).collect(),
            late: (0..all.len())
                .filter(|&place| is_of_little_interest(library, all[place]))
                .collect(),
        }
    }
}

/// Names, in a form that is short and quick to load. Each has a line: a letter for its kind, the name
/// as people read it, after a tab its anchor if that differs, and after another a notation's own name.
#[derive(Default, Serialize, Deserialize)]
pub struct NameList(String);

pub struct ListedName<'l> {
    pub kind: Kind,
    /// With its path; for a notation, as Rocq has it.
    pub name: &'l str,
    pub anchor: &'l str,
}

impl NameList {
    pub(super) fn push(&mut self, symbol: &Symbol, anchor: &str) {
        self.0.push(char::from(b'a' + symbol.kind as u8));
        if symbol.kind == Kind::Notation {
            self.push_field(&readable(symbol.name));
            self.0.extend(["\t", anchor, "\t"]);
        }
        self.push_field(symbol.name);
        if symbol.kind != Kind::Notation && anchor != symbol.name {
            self.0.extend(["\t", anchor]);
        }
        self.0.push('\n');
    }

    fn push_field(&mut self, text: &str) {
        match text.bytes().any(|byte| byte.is_ascii_control()) {
            true => self.0.push_str(&text.replace(char::is_control, " ")),
            false => self.0.push_str(text),
        }
    }

    pub fn count(&self) -> usize {
        memchr::memchr_iter(b'\n', self.0.as_bytes()).count()
    }

    /// The first `count` names, or all.
    pub(super) fn first(&self, count: usize) -> NameList {
        NameList(self.0.split_inclusive('\n').take(count).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = ListedName<'_>> {
        let mut start = 0;
        memchr::memchr_iter(b'\n', self.0.as_bytes()).filter_map(move |end| {
            let line = &self.0[std::mem::replace(&mut start, end + 1)..end];
            let kind = *Kind::ALL.get(usize::from(line.bytes().next()?.checked_sub(b'a')?))?;
            let mut fields = line[1..].split(['\t']);
            let readable = fields.next()?;
            let anchor = fields.next().unwrap_or(readable);
            Some(ListedName { kind, name: fields.next().unwrap_or(readable), anchor })
        })
    }
}
