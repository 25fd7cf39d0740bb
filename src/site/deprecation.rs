//! The words that tell of a deprecation, in a preview and in a list.

use super::ModuleList;
use super::html::escape::{push_all, push_text};
use super::html::{Link, url};
use crate::model::{DeprecationSummary, Mention};

/// Reads `Deprecated since 2.0: use g. → g`, as HTML.
pub fn html(since: Option<&str>, note: Option<&str>, heir: Option<Link>) -> String {
    let mut html = String::new();
    push_text(&mut html, &words(since, note));
    heir.iter().for_each(|heir| push_all(&mut html, [" → ", &heir.to_string()]));
    html
}

/// The same without the link, as plain text.
pub fn words(since: Option<&str>, note: Option<&str>) -> String {
    let since = since.map_or(String::new(), |since| format!(" since {since}"));
    let note = note.map_or(".".to_owned(), |note| format!(": {}", note.replace('`', "")));
    format!("Deprecated{since}{note}")
}

/// The link to what replaces a name.
pub fn heir_link(list: &ModuleList, deprecation: &DeprecationSummary) -> Option<Link> {
    let Mention(text, place) = deprecation.heir.as_ref()?;
    let url = place.as_ref().and_then(|(module, name)| {
        let own = list.position(module).map(|at| &list.all()[at]);
        let module = own.or_else(|| list.installed().iter().find(|it| it.name() == module))?;
        Some(url::to_anchor(&module.url_anywhere()?, &url::anchor_of(name)))
    });
    Some(Link { text: text.to_string(), url })
}
