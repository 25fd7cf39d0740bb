//! The manual's list of codes is the list that the program has.

use std::collections::BTreeSet;

use fancy_regex::Regex;

use crate::common::{files, in_repository};

fn captures(pattern: &str, text: &str) -> BTreeSet<String> {
    let pattern = Regex::new(pattern).unwrap();
    pattern.captures_iter(text).map(|found| found.unwrap()[1].to_owned()).collect()
}

#[test]
fn each_code_is_listed_with_its_remedy() {
    let sources = files(&in_repository("src")).into_values().flatten().collect();
    let sources = String::from_utf8(sources).unwrap();
    let made = r#"(?:Diagnostic::(?:warning|note|error)\(|Fault::new\(\s*[^"]{1,60},|warn\(|Self::new\(at,)\s*"([a-z-]+)","#;
    let mut codes = captures(made, &sources);
    // These are not written beside their messages.
    codes.extend(["usage", "types", "assumptions", "goals"].map(str::to_owned));
    let manual = std::fs::read_to_string(in_repository("docs/messages.md")).unwrap();
    assert_eq!(codes, captures(r"(?m)^\| `([a-z-]+)` \| [^|]+ \| [^|]+ \|$", &manual));
}
