//! Reads a folder that a release without manifests wrote, so that later runs still add to it.
//!
//! Such a folder tells which files are ours only by their names and their first bytes. It keeps its
//! modules in `rocqfold-overview.json` and in the data of the search.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::base::assumption::Nature;
use crate::base::digest::quick_digest;
use crate::base::file_role::FileRole;
use crate::base::kind::Kind;
use crate::model::{
    AssumptionSummary, Dependents, ListedName, LocalName, ModuleSummary, Passage, Subject,
    TitleSummary,
};
use crate::module::ModuleRole;
use crate::output::{Manifest, Sink, StoredModule, StoredSource};
use crate::site::RELEASED_DATA_START;
use crate::syntax::NotationLevel;

const OVERVIEW: &str = "rocqfold-overview.json";
/// The words in the names of the indexes, besides letters.
const INDEX_WORDS: &str = "definitions lemmas inductives constructors records fields instances axioms \
    abbreviations modules tactics notations other";

#[derive(Default, Deserialize)]
struct Overview {
    front: Option<String>,
    modules: Vec<OverviewRow>,
}

#[derive(Deserialize)]
struct OverviewRow {
    name: String,
    file: String,
    source: String,
    summary: String,
    subtitle: Option<String>,
    imports: Vec<String>,
    assumptions: Vec<AssumptionRow>,
    is_exact: bool,
    installed: Option<InstalledRow>,
}

#[derive(Deserialize)]
struct InstalledRow {
    url: Option<String>,
    is_included: bool,
}

#[derive(Deserialize)]
struct AssumptionRow {
    id: Option<String>,
    admitted: bool,
    is_foreign: bool,
    own: NameAndAnchor,
    dependents: Vec<DependentsRow>,
    has_more: bool,
}

#[derive(Deserialize)]
struct NameAndAnchor {
    name: String,
    anchor: String,
}

#[derive(Deserialize)]
struct DependentsRow {
    module: String,
    results: String,
}

/// A module's row in one of the three files of the search. Each file has some of the fields.
#[derive(Default, Deserialize)]
#[serde(default)]
struct SearchRow {
    module: String,
    names: String,
    titles: Vec<TitleRow>,
    uses: Vec<u32>,
    late: BTreeSet<usize>,
    lines: String,
    rules: Vec<NotationLevel>,
    passages: Vec<Passage>,
}

#[derive(Deserialize)]
struct TitleRow {
    level: u8,
    text: String,
    id: String,
    after: usize,
}

#[derive(Deserialize)]
struct SearchFile {
    modules: Vec<SearchRow>,
}

/// The manifest that such a folder would have. `names` are those of its files.
pub fn manifest(sink: &dyn Sink, names: &BTreeSet<String>) -> Manifest {
    let Overview { front, modules } = overview(sink);
    let mut files = BTreeMap::new();
    for name in names
        .iter()
        .filter(|name| name.ends_with(".html") || name.ends_with(".js") || *name == OVERVIEW)
    {
        let Some(content) = sink.read(name) else { continue };
        let start = String::from_utf8_lossy(&content[..content.len().min(1024)]);
        let role = role_of(name, &start, front.as_deref());
        files.extend(role.map(|role| (name.clone(), (role, quick_digest(&content)))));
    }
    Manifest::new(files, modules.iter().map(stored_module).collect())
}

fn role_of(name: &str, start: &str, front: Option<&str>) -> Option<FileRole> {
    let is_data = start.starts_with(RELEASED_DATA_START);
    let generator =
        start.split_once("<meta name=\"generator\" content=\"rocqfold").map(|(_, rest)| rest);
    let is_site_page = !start.contains(" data-module=") && start.contains("rocqfold.js");
    match generator.and_then(|rest| rest.split('"').next()) {
        None if name == OVERVIEW || (name == "rocqfold-mentions.js" && is_data) => {
            Some(FileRole::Shared)
        }
        None if is_data && (name.starts_with("data-") || name.starts_with("goal-")) => {
            Some(FileRole::ModuleData)
        }
        Some(" placeholder") => Some(FileRole::Placeholder),
        Some(" redirect") => Some(FileRole::Redirect),
        Some(", from an installed library") => Some(FileRole::InstalledPage),
        Some("") if is_site_page && (name == "toc.html" || Some(name) == front) => {
            Some(FileRole::Entrance)
        }
        Some("") if is_site_page && is_listing(name, start) => Some(FileRole::Listing),
        _ => None,
    }
}

/// Whether a page has just the name that we gave such a page. A user's copy of one has another.
fn is_listing(name: &str, start: &str) -> bool {
    let is_index_word =
        |word: &str| word.len() == 1 || INDEX_WORDS.split(' ').any(|known| known == word);
    match name.trim_end_matches(".html").split_once('-') {
        Some(("site", "assumptions")) => true,
        Some(("index", words)) => words.split('-').all(is_index_word),
        Some(("graph", folder)) => start.contains(&format!("<title>Graph of {folder} ")),
        _ => false,
    }
}

fn stored_module(row: &OverviewRow) -> StoredModule {
    let role = role_in(row);
    let source = StoredSource { path: Some(row.source.clone()), digest: None, origin: 0 };
    let url = row.installed.as_ref().and_then(|installed| installed.url.clone());
    StoredModule {
        name: row.name.clone(),
        role,
        page: row.file.clone(),
        elsewhere: url.filter(|_| role == ModuleRole::Elsewhere),
        source: role.is_own().then_some(source),
    }
}

fn role_in(row: &OverviewRow) -> ModuleRole {
    match &row.installed {
        None => ModuleRole::Documented,
        Some(InstalledRow { is_included: true, .. }) => ModuleRole::Included,
        Some(_) => ModuleRole::Elsewhere,
    }
}

/// The summary of each module that such a folder holds.
pub fn summaries(sink: &dyn Sink) -> Vec<ModuleSummary<'static>> {
    let [mut names, mut statements, mut prose] =
        ["names", "statements", "prose"].map(|part| search_rows(sink, part));
    let summary_of = |row: OverviewRow| {
        let names = names.remove(&row.name)?;
        let [statements, prose] =
            [&mut statements, &mut prose].map(|rows| rows.remove(&row.name).unwrap_or_default());
        Some(summary(row, names, statements, prose))
    };
    overview(sink).modules.into_iter().filter_map(summary_of).collect()
}

fn summary(
    row: OverviewRow,
    names: SearchRow,
    statements: SearchRow,
    prose: SearchRow,
) -> ModuleSummary<'static> {
    let mut lines = statements.lines.lines();
    let listed = names_in(&names.names).enumerate().map(|(place, (name, kind))| ListedName {
        is_anchored_everywhere: name.1 == 0 && kind.is_recorded(),
        name,
        kind,
        users: names.uses.get(place).copied().unwrap_or(0),
        is_minor: names.late.contains(&place),
        statement: lines.next().unwrap_or("").to_owned().into(),
        label: None,
    });
    ModuleSummary {
        role: role_in(&row),
        name: row.name.into(),
        description: row.summary.into(),
        subtitle: row.subtitle.map(Into::into),
        imports: row.imports.into_iter().map(Into::into).collect(),
        names: listed.collect(),
        titles: names.titles.into_iter().map(title).collect(),
        passages: prose.passages,
        levels: statements.rules,
        assumptions: row.assumptions.into_iter().map(assumption).collect(),
        is_exact: row.is_exact,
        ..ModuleSummary::default()
    }
}

/// Reads lines with a letter for a kind, a name as people read it, after a tab its anchor if that
/// differs, and after another a notation's own name.
fn names_in(list: &str) -> impl Iterator<Item = (LocalName<'static>, Kind)> {
    list.lines().filter_map(|line| {
        let kind = *Kind::ALL.get(usize::from(line.bytes().next()?.checked_sub(b'a')?))?;
        let mut fields = line[1..].split('\t');
        let readable = fields.next()?;
        let anchor = fields.next().unwrap_or(readable);
        Some((local_name(fields.next().unwrap_or(readable), anchor), kind))
    })
}

/// The name that an old record stands for. Its anchor tells namesakes apart: the second `f` has
/// `f--2`.
fn local_name(name: &str, anchor: &str) -> LocalName<'static> {
    let count = anchor.rsplit_once("--").and_then(|(_, count)| count.parse::<u32>().ok());
    LocalName(name.to_owned().into(), count.map_or(0, |count| count.saturating_sub(1)))
}

fn title(TitleRow { level, text, id, after }: TitleRow) -> TitleSummary<'static> {
    let slug = id.strip_prefix("sec-").unwrap_or(&id).split("--").next().unwrap_or("");
    TitleSummary {
        level,
        text: text.into(),
        slug: local_name(slug, &id),
        names_before: after,
        is_inner: false,
    }
}

fn assumption(row: AssumptionRow) -> AssumptionSummary<'static> {
    let NameAndAnchor { name, anchor } = row.own;
    let subject = match &row.id {
        _ if row.is_foreign => Subject::Foreign(name.into()),
        None => Subject::Unnamed(
            name.rsplit(' ').next().and_then(|line| line.parse().ok()).unwrap_or(0),
        ),
        Some(id) if anchor.is_empty() => Subject::Hidden(local_name(&name, id)),
        Some(_) => Subject::Shown(local_name(&name, &anchor)),
    };
    let dependents =
        row.dependents.into_iter().map(|DependentsRow { module, results }| Dependents {
            module: module.into(),
            results: names_in(&results).map(|(name, _)| name).collect(),
        });
    let nature = if row.admitted { Nature::Admitted } else { Nature::Axiom };
    AssumptionSummary { subject, nature, dependents: dependents.collect(), has_more: row.has_more }
}

fn overview(sink: &dyn Sink) -> Overview {
    sink.read(OVERVIEW).and_then(|json| parsed(&json)).unwrap_or_default()
}

fn search_rows(sink: &dyn Sink, part: &str) -> FxHashMap<String, SearchRow> {
    let script = sink.read(&format!("rocqfold-{part}.js")).unwrap_or_default();
    let json = script
        .strip_prefix(RELEASED_DATA_START.as_bytes())
        .and_then(|rest| rest.strip_suffix(b";\n"));
    let rows = json.and_then(parsed::<SearchFile>).into_iter().flat_map(|file| file.modules);
    rows.map(|row| (row.module.clone(), row)).collect()
}

/// What cannot be read is forgotten.
fn parsed<T: DeserializeOwned>(json: &[u8]) -> Option<T> {
    serde_json::from_slice(json).ok()
}
