//! The index pages that coqdoc and rocqnavi write, and which of ours stands for each.

use crate::site::html::url;

/// The words in their files' names, with the word of our index for that kind. Empty is all kinds.
const KINDS: [(&str, &str); 21] = [
    ("global", ""),
    ("definition", "definitions"),
    ("def", "definitions"),
    ("lemma", "lemmas"),
    ("prf", "lemmas"),
    ("inductive", "inductives"),
    ("constructor", "constructors"),
    ("record", "records"),
    ("class", "records"),
    ("projection", "fields"),
    ("method", "fields"),
    ("instance", "instances"),
    ("axiom", "axioms"),
    ("abbreviation", "abbreviations"),
    ("abbrev", "abbreviations"),
    ("module", "modules"),
    ("notation", "notations"),
    ("variable", ""),
    ("section", ""),
    ("library", MODULES),
    ("file", MODULES),
];
/// The list of modules, which is on the front page.
const MODULES: &str = "files";

const FRONT: &str = "indexpage.html";
const NOTATIONS: &str = "index_notations.html";

fn initials() -> impl Iterator<Item = char> {
    ('A'..='Z').chain(['_'])
}

fn file_of(kind: &str, initial: char) -> String {
    format!("index_{kind}_{initial}.html")
}

/// The name of every such file.
pub fn names() -> impl Iterator<Item = String> {
    let by_letter = initials().flat_map(|initial| KINDS.map(|(kind, _)| file_of(kind, initial)));
    by_letter.chain([FRONT, NOTATIONS].map(str::to_owned))
}

/// Each of their files, with the URL to go on to. `ours` are our indexes' files, and `front` is the
/// front page's URL. Only the letters that this library has a name for get a file.
pub fn redirections(ours: &[String], front: &str) -> Vec<(String, String)> {
    let existing = |parts: &[&str]| Some(url::index_page(parts)).filter(|file| ours.contains(file));
    let any_index = || format!("{front}#ui-index");
    let notations = existing(&["notations"]).unwrap_or_else(any_index);
    let mut all = vec![(FRONT.to_owned(), any_index()), (NOTATIONS.to_owned(), notations)];
    for initial in initials() {
        let letter =
            if initial == '_' { "other".to_owned() } else { initial.to_lowercase().to_string() };
        for (theirs, kind) in KINDS {
            let target = match kind {
                MODULES => Some(format!("{front}#ui-modules")),
                "" => existing(&[&letter]),
                _ => existing(&[&letter])
                    .and(existing(&[kind, &letter]).or_else(|| existing(&[kind]))),
            };
            all.extend(target.map(|url| (file_of(theirs, initial), url)));
        }
    }
    all
}
