//! The imports between the layers of docs/architecture.md go one way.

use std::collections::BTreeSet;

use fancy_regex::Regex;

use crate::common::{files, in_repository};

/// From the top down. Each part imports only from the rows below its own.
const LAYERS: [&[&str]; 10] = [
    &["cli"],
    &["serve"],
    &["options"],
    &["build"],
    &["site", "output"],
    &["analysis", "prover"],
    &["xref", "project"],
    &["module", "settings"],
    &["syntax", "markup", "glob"],
    &["base"],
];
/// These stand outside the layers: the entry points, and the properties of the whole.
const OUTSIDE: [&str; 4] = ["lib", "main", "bin", "invariants"];
/// A text, and the only parts or files that may hold it.
const CONFINED: [(&str, &[&str]); 4] = [
    ("clap", &["cli", "options"]),
    ("std::fs", &["project", "output", "prover", "serve", "base/stamp.rs"]),
    ("process::Command", &["base", "project", "prover"]),
    ("askama", &["site"]),
];

struct SourceFile {
    path: String,
    part: String,
    /// Without its unit tests, which may set a run up from above.
    code: String,
}

fn sources() -> Vec<SourceFile> {
    let mut sources = Vec::new();
    for (path, bytes) in files(&in_repository("src")) {
        let part = path.split(['/', '.']).next().unwrap().to_owned();
        let text = String::from_utf8(bytes).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        if !OUTSIDE.contains(&part.as_str()) && !path.ends_with("/tests.rs") {
            sources.push(SourceFile { path, part, code });
        }
    }
    sources
}

fn row_of(part: &str) -> usize {
    let row = LAYERS.iter().position(|row| row.contains(&part));
    row.unwrap_or_else(|| panic!("`{part}` has no layer"))
}

#[test]
fn each_part_imports_only_from_those_below_it() {
    let import = Regex::new(r"\bcrate::(\w*)").unwrap();
    let mut imports = BTreeSet::new();
    for SourceFile { path, part, code } in sources() {
        assert!(!code.contains("super::super"), "{path} must name what it imports from `crate`");
        for found in import.captures_iter(&code) {
            let other = found.unwrap().get(1).unwrap().as_str().to_owned();
            assert!(other == part || row_of(&other) > row_of(&part), "{path} imports `{other}`");
            imports.insert((part.clone(), other));
        }
    }
    assert!(imports.contains(&("site".into(), "analysis".into())));
}

#[test]
fn flags_files_and_programs_stay_in_their_parts() {
    for SourceFile { path, part, code } in sources() {
        for (text, parts) in CONFINED {
            let may_hold = parts.contains(&part.as_str()) || parts.contains(&path.as_str());
            assert!(may_hold || !code.contains(text), "{path} uses `{text}`");
        }
    }
}
