//! Warns of the changes that a hand-kept changelog omits.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::Diagnostic;
use crate::base::name::{continues_identifier, last_part};
use crate::base::text_file::TextFile;
use crate::model::changes::{Change, Changes, Indexed, Title};

/// A warning for each change that the changelog's newest part does not name. A notation and an
/// instance without a name cannot be looked for.
pub fn omissions(changelog: &TextFile, changes: &Changes) -> Vec<Diagnostic> {
    let (line, part) = newest_part(&changelog.text);
    let words = part.iter().flat_map(|line| line.split(|c: char| !continues_identifier(c)));
    let words: FxHashSet<&str> =
        words.flat_map(|word| [word, word.trim_matches(['\'', '_'])]).collect();
    let is_named = |it: &Indexed| !it.has_name() || words.contains(it.short_name());
    let (mut told, mut messages) = (FxHashSet::default(), Vec::new());
    for title in Title::ALL {
        for group in changes.groups(title) {
            let (source, verb) = (group.source, title.word().to_lowercase());
            if !group.is_whole_file {
                let is_omitted = |it: &&&Change| !it.old.into_iter().chain(it.new).any(is_named);
                let omitted = group.changes.iter().filter(is_omitted).map(|it| it.latest);
                let first_told = omitted.filter(|it| told.insert(&*it.name));
                messages.extend(
                    first_told.map(|it| format!("`{}` of {source}, which is {verb}", it.title())),
                );
            } else if !words.contains(last_part(&group.changes[0].latest.module)) {
                messages.push(format!("{source}, to which {} has moved", group.from.unwrap_or("")));
            }
        }
    }
    let warning = |what: String| {
        Diagnostic::warning("changelog", format!("the changelog omits {what}"))
            .in_file(&changelog.path)
            .at(line, 1)
            .hint("add it; `--changes FILE.md` writes the whole list")
    };
    messages.into_iter().map(warning).collect()
}

/// The number of the line that has the first `##` title, and the lines under that. Without one, it is
/// the whole text.
fn newest_part(text: &str) -> (usize, Vec<&str>) {
    let lines: Vec<&str> = text.lines().collect();
    let is_title = |at: &usize| {
        let is_underline =
            |line: &&str| line.starts_with("---") && line.trim_end().bytes().all(|it| it == b'-');
        let is_underlined = lines[*at].starts_with(|c: char| c.is_alphanumeric() || c == '[')
            && lines.get(at + 1).is_some_and(is_underline);
        lines[*at].starts_with("## ") || is_underlined
    };
    let mut titles = (0..lines.len()).filter(is_title);
    let (first, next) = (titles.next().unwrap_or(0), titles.next().unwrap_or(lines.len()));
    (first + 1, lines[first..next].to_vec())
}
