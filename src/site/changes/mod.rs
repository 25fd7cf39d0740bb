//! What the site says of the changes since an earlier version: on their page, in previews, in the
//! search and in audits.

mod marked;
mod page;

use serde::Serialize;

pub use page::page;

use super::html::escape::push_text;
use super::html::urls::Urls;
use super::html::{Link, url};
use super::notes::{Note, Notes};
use crate::model::audit::Audit;
use crate::model::changes::{Change, Changes, Title};
use crate::syntax::notation::readable;
use crate::xref::{Library, SymbolId, Target};

/// A name that only the earlier version has, as the search knows it.
#[derive(Serialize)]
pub struct FormerName {
    name: String,
    kind: String,
    /// Where its heir is. If it has none, its former module and its id on the page of changes.
    module: String,
    anchor: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    heir: Option<String>,
}

/// The names that have been renamed or removed.
pub fn former_names(changes: &Changes, library: &Library, urls: &Urls) -> Vec<FormerName> {
    let former = |change: &Change| {
        let old = change.old.filter(|old| !old.is_anonymous())?;
        let (module, anchor) = match (change.title, change.symbol) {
            (Title::Renamed, Some(id)) => {
                (library.module(id.module).name.clone(), urls.anchor(id).into())
            }
            (Title::Removed, _) => (old.module.to_string(), url::removal_id(change.number)),
            _ => return None,
        };
        let heir = change.new.map(|new| new.title().into_owned());
        Some(FormerName {
            name: old.title().into_owned(),
            kind: old.kind.to_string(),
            module,
            anchor,
            heir,
        })
    };
    changes.all.iter().filter_map(former).collect()
}

/// Adds a line to the preview of each declaration that is new, or otherwise than it was. It has no
/// link to the page of changes, which a later run may remove.
pub fn add_notes(notes: &mut Notes, changes: &Changes, library: &Library, urls: &Urls) {
    let mut add = |id: SymbolId, text: &str| {
        let mut html = String::new();
        push_text(&mut html, text);
        notes.add(&library.module(id.module).name, urls.anchor(id), Note { html, mark: None });
    };
    for change in changes.all.iter().filter(|change| change.latest.short_for.is_none()) {
        let text = match (change.title, change.old) {
            (Title::Added, _) => "New: added in this version.".to_owned(),
            (Title::Renamed, Some(old)) => {
                format!("Renamed in this version, from {}.", old.title())
            }
            (Title::Moved, Some(old)) => format!("Moved in this version, from {}.", &*old.module),
            (Title::Changed, _) => {
                format!("Changed in this version: {}.", change.difference.parts().join(", "))
            }
            _ => continue,
        };
        change.symbol.into_iter().for_each(|id| add(id, &text));
    }
    for ((_, root), affected) in &changes.affected {
        let text = format!("Its meaning has changed in this version, with {}.", root.title());
        affected.iter().for_each(|&(id, _)| add(id, &text));
    }
}

/// What an audit says of the earlier version, as HTML. Its own reading tells what its results rest
/// on, since that has the instances too.
pub fn verdict(changes: &Changes, audit: &Audit, library: &Library, urls: &Urls) -> String {
    let link = |id: SymbolId| {
        let text = readable(library.symbol(id).name).into_owned();
        Link { text, url: urls.anywhere(Target::Symbol(id)) }.to_string()
    };
    let is_result = |id: &SymbolId| audit.results.iter().any(|result| result.id == *id);
    let mut sentences = Vec::new();
    for change in changes.all.iter().filter(|change| change.symbol.as_ref().is_some_and(is_result))
    {
        let name = change.symbol.map(link).unwrap_or_default();
        sentences.extend(match change.title {
            Title::Added => Some(format!("{name} is new since the earlier version.")),
            Title::Changed => {
                let parts = change.difference.parts().join(", ");
                Some(format!("{name} has changed since the earlier version: {parts}."))
            }
            _ => None,
        });
    }
    let was_there = |id: SymbolId| {
        !changes.all.iter().any(|it| it.title == Title::Added && it.symbol == Some(id))
    };
    if !audit.results.iter().any(|result| was_there(result.id)) {
        return sentences.join(" ");
    }
    let declared = audit.passages().filter_map(|passage| passage.declared);
    let mut causes: Vec<SymbolId> =
        declared.flat_map(|id| [id].into_iter().chain(library.declared_with(id))).collect();
    causes.retain(|id| changes.rewritten.contains(id) && !is_result(id));
    causes.dedup();
    if !causes.is_empty() {
        let causes = Vec::from_iter(causes.into_iter().map(link)).join(", ");
        sentences
            .push(format!("The meaning has changed since the earlier version, with {causes}."));
    } else if !audit.results.iter().any(|result| changes.rewritten.contains(&result.id)) {
        sentences.push(
            "The meaning has not changed since the earlier version, as far as this page goes."
                .into(),
        );
    }
    sentences.join(" ")
}
