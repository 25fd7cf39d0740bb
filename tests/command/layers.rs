//! The imports between the layers of docs/architecture.md go one way.

use std::collections::BTreeSet;

use fancy_regex::Regex;

use crate::common::{files, in_repository};

/// From the top down. Each part imports only from the rows below its own.
const LAYERS: [&[&str]; 11] = [
    &["cli"],
    &["serve"],
    &["options"],
    &["build"],
    &["site", "export", "output"],
    &["model"],
    &["analysis", "prover"],
    &["xref", "project"],
    &["module", "settings"],
    &["syntax", "markup", "glob"],
    &["base"],
];
/// These stand outside the layers: the entry points, and the properties of the whole.
const OUTSIDE: [&str; 4] = ["lib", "main", "bin", "invariants"];
/// A pattern, and the only parts or files that may match it.
const CONFINED: [(&str, &[&str]); 5] = [
    (r"\bclap\b", &["cli", "options"]),
    (r"\bfs::|\.(read_dir|canonicalize|metadata|is_file|is_dir|exists)\(", FILE_SYSTEM),
    (r"process::(\{[^}]*)?\bCommand\b", &["base/process.rs", "project/graphviz.rs", "prover"]),
    (r"\baskama\b", &["site"]),
    // The model holds no HTML and no URL.
    (r"<(a|p|div|span|li)[ >]|href=", &["site", "markup", "serve", "output/site_folder.rs"]),
];
const FILE_SYSTEM: &[&str] = &[
    "project",
    "output",
    "prover",
    "serve",
    "options",
    "build/origins.rs",
    "base/stamp.rs",
    "base/access.rs",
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
    for (pattern, parts) in CONFINED {
        let regex = Regex::new(pattern).unwrap();
        let holders: Vec<SourceFile> =
            sources().into_iter().filter(|file| regex.is_match(&file.code).unwrap()).collect();
        assert!(!holders.is_empty(), "nothing matches `{pattern}`");
        for SourceFile { path, part, .. } in holders {
            assert!(
                parts.contains(&part.as_str()) || parts.contains(&path.as_str()),
                "{path} matches `{pattern}`"
            );
        }
    }
}

#[test]
fn no_two_files_import_each_other() {
    let import = Regex::new(r"\bsuper::(?:\{([^;]*)\}|(\w+))").unwrap();
    let mut imports = BTreeSet::new();
    for SourceFile { path, code, .. } in sources() {
        let stem = path.trim_end_matches(".rs").trim_end_matches("/mod").to_owned();
        let folder = stem.rsplit_once('/').map_or("", |(folder, _)| folder);
        for found in import.captures_iter(&code).map(Result::unwrap) {
            let names = found.get(1).or(found.get(2)).unwrap().as_str().split(',');
            let others = names.filter_map(|name| name.trim().split("::").next());
            imports.extend(others.map(|other| (stem.clone(), format!("{folder}/{other}"))));
        }
    }
    assert!(imports.contains(&("site/pages/module".into(), "site/pages/frame".into())));
    let mutual: Vec<_> =
        imports.iter().filter(|(a, b)| imports.contains(&(b.clone(), a.clone()))).collect();
    assert!(mutual.is_empty(), "{mutual:?}");
}
