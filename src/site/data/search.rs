//! The data of the search, which `assets/search/catalog.js` reads. Names load first; statements and
//! prose only when a query needs them.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::examples::Examples;
use super::json::LongText;
use super::script;
use crate::base::kind::Kind;
use crate::model::{DeprecationSummary, ListedName, ModuleSummary, Passage};
use crate::module::ModuleRole;
use crate::site::changes::FormerName;
use crate::site::guides::Guides;
use crate::site::html::url;
use crate::site::{ModuleList, deprecation};
use crate::syntax::notation::readable;

#[derive(Serialize)]
struct AllNames<'l> {
    /// The kind for each letter of a list of names.
    kinds: [&'static str; Kind::ALL.len()],
    /// The kinds whose statements claim something.
    claims: Vec<&'static str>,
    examples: Examples,
    modules: EachModule<'l, Names<'l>>,
    /// For each guide, the text and the id of each title. The first is its heading.
    guides: Vec<Vec<(&'l str, String)>>,
    /// The names that only an earlier version has.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    former: &'l [FormerName],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Names<'l> {
    module: &'l str,
    /// A line for each name: a letter for its kind, the name as people read it, and after a tab
    /// its anchor if that differs. This is short, and quick to load.
    names: LongText<String>,
    titles: Vec<Title<'l>>,
    /// For each name, how many declarations use it.
    uses: Vec<u32>,
    /// The places of the names that come last among equals.
    late: Vec<usize>,
    /// The places of the names that the module's page lacks an anchor for, if it is another site's.
    unanchored: Vec<usize>,
    /// What is said of each deprecated name, by its place.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    deprecated: BTreeMap<usize, String>,
}

#[derive(Serialize)]
struct Title<'l> {
    level: u8,
    text: &'l str,
    id: String,
    /// How many names stand before it.
    after: usize,
    #[serde(rename = "isInner", skip_serializing_if = "std::ops::Not::not")]
    is_inner: bool,
}

#[derive(Serialize)]
struct Statements<'l> {
    module: &'l str,
    /// A line for each name, with what follows that name.
    lines: LongText<String>,
    /// Each notation's pattern, its level, and whether it associates to the right.
    rules: Vec<(&'l str, Option<u16>, bool)>,
}

#[derive(Serialize)]
struct Prose<'l> {
    module: &'l str,
    summary: &'l str,
    passages: &'l [Passage],
}

#[derive(Serialize)]
struct AllStatements<'l> {
    modules: EachModule<'l, Statements<'l>>,
}

#[derive(Serialize)]
struct AllProse<'l> {
    modules: EachModule<'l, Prose<'l>>,
    /// For each guide, the text under each title.
    guides: Vec<Vec<&'l str>>,
}

/// A list with an item for each module. Each is made only while it is written.
struct EachModule<'l, T>(&'l ModuleList<'l>, fn(&'l ModuleSummary) -> T);

impl<T: Serialize> Serialize for EachModule<'_, T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.0.with_installed().map(|module| self.1(&module.summary)))
    }
}

/// The parts of the search's data, by the names of their files. Each is made when it is taken.
pub fn search_scripts<'l>(
    list: &'l ModuleList,
    guides: &'l Guides,
    former: &'l [FormerName],
) -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    let sections = || guides.summaries().map(|guide| guide.sections.iter());
    [url::NAMES_DATA, url::STATEMENTS_DATA, url::PROSE_DATA].into_iter().map(move |name| {
        let script = match name {
            url::STATEMENTS_DATA => {
                script(&AllStatements { modules: EachModule(list, statements) })
            }
            url::PROSE_DATA => script(&AllProse {
                modules: EachModule(list, prose),
                guides: sections().map(|all| all.map(|it| it.text.as_str()).collect()).collect(),
            }),
            _ => script(&AllNames {
                kinds: Kind::ALL.map(Kind::word),
                claims: Kind::ALL
                    .into_iter()
                    .filter(|kind| kind.is_claim())
                    .map(Kind::word)
                    .collect(),
                former,
                examples: Examples::new(list),
                modules: EachModule(list, names),
                guides: sections()
                    .map(|all| all.map(|it| (&*it.title, it.id())).collect())
                    .collect(),
            }),
        };
        (name, script)
    })
}

fn names<'l>(summary: &'l ModuleSummary) -> Names<'l> {
    let places = |holds: fn(&ListedName) -> bool| {
        summary
            .names
            .iter()
            .enumerate()
            .filter(move |(_, name)| holds(name))
            .map(|(place, _)| place)
    };
    let mut lines = String::new();
    summary.names.iter().for_each(|name| push_name(&mut lines, name));
    let titles = summary.titles.iter().map(|title| Title {
        level: title.level,
        text: &title.text,
        id: url::title_id(&title.slug.0, title.slug.1 as usize),
        after: title.names_before,
        is_inner: title.is_inner,
    });
    let is_elsewhere = summary.role == ModuleRole::Elsewhere;
    let remark = |it: &DeprecationSummary| {
        let words = deprecation::words(it.since.as_deref(), it.note.as_deref());
        let heir = it.heir.as_ref().map_or(String::new(), |heir| format!(" → {}", heir.0));
        (it.place, words + &heir)
    };
    Names {
        deprecated: summary.deprecations.iter().map(remark).collect(),
        module: &summary.name,
        names: LongText(lines),
        titles: titles.collect(),
        uses: summary.names.iter().map(|name| name.users).collect(),
        late: places(|name| name.is_minor).collect(),
        unanchored: places(|name| !name.is_anchored_everywhere).filter(|_| is_elsewhere).collect(),
    }
}

fn push_name(lines: &mut String, ListedName { name, kind, label, .. }: &ListedName) {
    let own = label.as_deref().unwrap_or(&name.0);
    let shown = if *kind == Kind::Notation { readable(own) } else { own.into() };
    let anchor = url::anchor_of(name);
    lines.push(char::from(b'a' + *kind as u8));
    match shown.bytes().any(|byte| byte.is_ascii_control()) {
        true => lines.push_str(&shown.replace(char::is_control, " ")),
        false => lines.push_str(&shown),
    }
    if anchor != shown {
        lines.extend(["\t", &anchor]);
    }
    lines.push('\n');
}

fn statements<'l>(summary: &'l ModuleSummary) -> Statements<'l> {
    let mut lines = String::new();
    for name in &summary.names {
        name.push_statement(&mut lines);
        lines.push('\n');
    }
    let rules =
        summary.levels.iter().map(|it| (it.pattern.as_str(), it.level, it.is_right_associative));
    Statements { module: &summary.name, lines: LongText(lines), rules: rules.collect() }
}

fn prose<'l>(summary: &'l ModuleSummary) -> Prose<'l> {
    Prose { module: &summary.name, summary: &summary.description, passages: &summary.passages }
}
