//! Each source under `tests/fixtures/` against what is expected of its page, and its snapshot.

use std::collections::BTreeMap;

use fancy_regex::Regex;
use serde::Deserialize;

use crate::common::{Scratch, files, in_repository};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Expected {
    args: Vec<String>,
    /// Texts that are seen while proofs are folded; only when unfolded; never.
    shown: Vec<String>,
    folded: Vec<String>,
    absent: Vec<String>,
    folds: Option<usize>,
    /// Texts with their URLs, and texts that are no link.
    links: Vec<(String, String)>,
    unlinked: Vec<String>,
    anchors: Vec<String>,
    /// Regular expressions that the markup must match, and must not match.
    html: Vec<String>,
    no_html: Vec<String>,
    /// Names that the site's index lists, and names that it does not.
    listed: Vec<String>,
    unlisted: Vec<String>,
    /// One that the messages must match. Without it, there must be no warning.
    warns: Option<String>,
}

fn matches(pattern: &str, text: &str) -> bool {
    Regex::new(&format!("(?s){pattern}")).unwrap().is_match(text).unwrap()
}

fn check(scratch: &Scratch, name: &str, expected: &Expected) -> String {
    let run = scratch
        .document(&format!("-d {name} -base T {name}.v {}", expected.args.join(" ")))
        .exits(0);
    scratch.assert_sound(name);
    let file = format!("{name}/T.{name}.html");
    let (page, html) = (scratch.page(&file), scratch.read(&file));
    let html = html.split_once("</h1>\n").unwrap().1.split_once("</main>").unwrap().0.trim_end();
    let everything = page.text(|_| true);
    let assert_each = |key: &str, items: &[String], holds: &dyn Fn(&str) -> bool| {
        items.iter().for_each(|item| assert!(holds(item), "{name}: {key} {item:?} in\n{html}"));
    };
    assert_each("shown", &expected.shown, &|text| page.shows(text));
    assert_each("folded", &expected.folded, &|text| everything.contains(text) && !page.shows(text));
    assert_each("absent", &expected.absent, &|text| !everything.contains(text));
    assert_each("unlinked", &expected.unlinked, &|text| {
        page.pieces.iter().all(|piece| piece.link.is_none() || piece.text != text)
    });
    assert_each("anchors", &expected.anchors, &|id| page.ids.contains(id));
    let indexes =
        files(&scratch.path(name)).into_iter().filter(|(file, _)| file.starts_with("index-"));
    let indexes: String = indexes.map(|(_, html)| String::from_utf8(html).unwrap()).collect();
    let is_listed = |id: &str| indexes.contains(&format!(".html#{id}\""));
    assert_each("listed", &expected.listed, &is_listed);
    assert_each("unlisted", &expected.unlisted, &|id| !is_listed(id));
    assert_each("html", &expected.html, &|pattern| matches(pattern, html));
    assert_each("no_html", &expected.no_html, &|pattern| !matches(pattern, html));
    expected.links.iter().for_each(|(text, url)| {
        assert!(page.links(text, url), "{name}: {text} to {url} in\n{html}")
    });
    if let Some(folds) = expected.folds {
        assert_eq!(page.folds, folds, "{name}");
    }
    match &expected.warns {
        Some(pattern) => assert!(matches(pattern, &run.stderr), "{name}: {}", run.stderr),
        None => assert!(!run.stderr.contains("warning"), "{name}: {}", run.stderr),
    }
    format!("=== {name}\n{html}\n--- stderr\n{}\n", run.stderr)
}

fn check_all(feature: &str) {
    let scratch = Scratch::with(&[]);
    let fixtures = files(&in_repository("tests/fixtures").join(feature));
    fixtures.iter().for_each(|(name, bytes)| scratch.write(name, bytes));
    let expected: BTreeMap<String, Expected> =
        toml::from_str(&scratch.read("expected.toml")).unwrap();
    assert!(
        fixtures
            .keys()
            .filter_map(|name| name.strip_suffix(".v"))
            .all(|name| expected.contains_key(name))
    );
    let pages: String =
        expected.iter().map(|(name, expected)| check(&scratch, name, expected)).collect();
    insta::assert_snapshot!(feature, pages);
}

#[test]
fn proofs() {
    check_all("proofs");
}

#[test]
fn links() {
    check_all("links");
}

#[test]
fn repairs() {
    check_all("repairs");
}

#[test]
fn habits() {
    check_all("habits");
}

#[test]
fn truth() {
    check_all("truth");
}

#[test]
fn comments() {
    check_all("comments");
}

#[test]
fn sentences() {
    check_all("sentences");
}

#[test]
fn compiled_by_coq_8_20() {
    check_all("coq_8_20");
}

#[test]
fn compiled_by_rocq_9() {
    check_all("rocq_9");
}
