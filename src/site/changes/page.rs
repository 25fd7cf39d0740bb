//! The page of changes. All that it shows of the earlier version is text, and never an address.

use askama::Template;

use super::marked;
use crate::base::diagnostic::{counted, grouped};
use crate::model::changes::{Change, Changes, Current, Group, Indexed, Title};
use crate::site::deprecation;
use crate::site::html::urls::Urls;
use crate::site::html::{Link, url};
use crate::site::pages::{File, Frame};
use crate::xref::{SymbolId, Target};

#[derive(Template)]
#[template(path = "changes.html")]
struct ChangesPage<'p> {
    parts: Vec<Part<'p>>,
    /// Each changed definition, with how many declarations rest on it, and those.
    affected: Vec<(Link, String, Vec<Link>)>,
    compares_assumptions: bool,
    follows_uses: bool,
}

struct Part<'p> {
    title: &'static str,
    count: String,
    files: Vec<FileRows<'p>>,
}

struct FileRows<'p> {
    source: &'p str,
    from: Option<&'p str>,
    is_folded: bool,
    rows: Vec<Row<'p>>,
}

struct Row<'p> {
    id: Option<String>,
    former: Option<String>,
    name: Link,
    kind: &'p str,
    remark: String,
    /// The statement of a name that has no page any more.
    statement: Option<&'p str>,
    /// The text before and after, as HTML.
    compared: Option<[String; 2]>,
}

/// Makes the page.
pub fn page(frame: &Frame, changes: &Changes, urls: &Urls) -> File {
    let part = |title: Title| {
        let groups = changes.groups(title);
        let count = grouped(groups.iter().map(|group| group.changes.len()).sum());
        let files: Vec<_> = groups.iter().map(|group| rows_of(group, urls)).collect();
        (!files.is_empty()).then_some(Part { title: title.word(), count, files })
    };
    let current = |&(id, declared): &Current| link(urls, Some(id), declared);
    let affected = changes.affected.iter().map(|(root, all)| {
        (current(root), counted(all.len(), "declaration"), all.iter().map(current).collect())
    });
    let page = ChangesPage {
        parts: Title::ALL.into_iter().filter_map(part).collect(),
        affected: affected.collect(),
        compares_assumptions: changes.compares_assumptions,
        follows_uses: changes.follows_uses(),
    };
    frame.page(url::CHANGES_PAGE, "Changes", "ui-changes", &page)
}

fn link(urls: &Urls, id: Option<SymbolId>, declared: &Indexed) -> Link {
    Link {
        text: declared.title().into_owned(),
        url: id.and_then(|id| urls.anywhere(Target::Symbol(id))),
    }
}

fn rows_of<'p>(group: &Group<'_, 'p>, urls: &Urls) -> FileRows<'p> {
    let row = |change: &&Change<'p>| {
        let (latest, is_removed) = (change.latest, change.title == Title::Removed);
        let former = change.old.map(Indexed::title).filter(|old| *old != latest.title());
        Row {
            id: is_removed.then(|| url::removal_id(change.number)),
            former: former.map(String::from),
            name: link(urls, change.symbol, latest),
            kind: &latest.kind,
            remark: remark(change),
            statement: is_removed.then_some(&latest.statement),
            compared: compared(change),
        }
    };
    let Group { source, from, is_whole_file, .. } = *group;
    FileRows {
        source,
        from,
        is_folded: is_whole_file,
        rows: group.changes.iter().map(row).collect(),
    }
}

fn remark(change: &Change) -> String {
    let difference = &change.difference;
    match (change.title, &change.latest.deprecated) {
        (Title::Deprecated, Some(it)) => {
            deprecation::words(it.since.as_deref(), it.note.as_deref())
        }
        (Title::Changed, _) => {
            let mut sentences = vec![format!("Changed: {}.", difference.parts().join(", "))];
            if let Some(old) = change.old.filter(|_| difference.standing) {
                sentences.push(format!(
                    "It was {}, and is {}.",
                    standing(old),
                    standing(change.latest)
                ));
            }
            for (names, words) in
                [(&difference.gained, "Now rests on"), (&difference.lost, "No longer rests on")]
            {
                sentences
                    .extend((!names.is_empty()).then(|| format!("{words} {}.", names.join(", "))));
            }
            sentences.join(" ")
        }
        _ => String::new(),
    }
}

fn standing<'d>(declared: &'d Indexed) -> &'d str {
    let otherwise = if &*declared.kind == "axiom" { "an axiom" } else { "proved" };
    declared.standing.as_deref().unwrap_or(otherwise)
}

fn compared(change: &Change) -> Option<[String; 2]> {
    let (old, difference) = (change.old?, &change.difference);
    let text = |declared: &Indexed| {
        let typed = declared.inferred_type.iter().filter(|_| difference.inferred_type);
        let lines =
            declared.context.iter().chain([&declared.statement]).chain(&declared.body).chain(typed);
        Vec::from_iter(lines.map(|line| &**line)).join("\n")
    };
    difference.is_of_meaning().then(|| marked::both(&text(old), &text(change.latest)))
}
