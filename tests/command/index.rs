//! The library's index as JSON.

use serde_json::{Value, json};

use crate::common::{Scratch, files, in_repository};

fn frozen_library() -> Scratch {
    let scratch = Scratch::with(&[]);
    let fixtures = files(&in_repository("tests/fixtures/release/index"));
    fixtures.iter().for_each(|(name, bytes)| scratch.write(name, bytes));
    scratch
}

/// Whether `now` has all that `then` has. An object may have gained fields.
fn extends(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| extends(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| extends(now, then))
        }
        _ => now == then,
    }
}

#[test]
fn the_first_format_keeps_every_field() {
    let scratch = frozen_library();
    scratch.document("-d out -Q . T A.v B.v --json index.json").exits(0);
    let [now, then] = ["index.json", "format-1.json"]
        .map(|name| serde_json::from_str(&scratch.read(name)).unwrap());
    assert!(extends(&now, &then), "{}", scratch.read("index.json"));
}

#[test]
fn an_entry_has_what_the_source_says() {
    let found = frozen_library().declarations("-Q . T A.v B.v");
    let expected = json!({
        "kind": "lemma", "module": "T.A", "line": 10, "url": "T.A.html#M.twice_k",
        "statement": "Lemma twice_k : twice k = 0.",
        "context": ["Variable k : nat.", "Hypothesis none : k = 0."],
        "doc": "Doubling nothing.\n\nIt is still nothing.",
        "assumptions": ["T.A.wish"],
    });
    let lemma = &found["T.A.M.twice_k"];
    assert!(extends(lemma, &expected), "{lemma}");
    let uses = |name: &str, role: &str, used: &str| {
        found[name]["uses"][role].as_array().unwrap().contains(&used.into())
    };
    assert!(
        uses("T.A.M.twice_k", "statement", "T.A.twice")
            && uses("T.A.M.twice_k", "proof", "T.A.twice")
    );
    assert!(
        uses("T.A.M.twice_k", "proof", "T.A.wish")
            && !uses("T.A.M.twice_k", "statement", "T.A.wish")
    );
    // A body that tactics build, and a type's constructors, are part of the statement.
    assert!(
        uses("T.B.built", "statement", "T.A.twice") && uses("T.B.even", "statement", "T.A.twice")
    );
    assert_eq!(found["T.B.owed"]["standing"], "admitted");
    assert_eq!(found["T.B.on_both"]["assumptions"], json!(["T.A.wish", "T.B.owed"]));
    assert!(!Value::from_iter(found).to_string().contains("T.A.secret"));
}

#[test]
fn names_do_not_depend_on_order_or_layout() {
    let sentences = [
        "Instance : Pointed nat := 0.",
        "Instance : Pointed bool := true.",
        "Section S. Notation \"a & b\" := (a, b). End S.",
        "Section U. Notation \"a & b\" := (b, a). End U.",
        "Ltac same := idtac.",
        "Definition same := 0.",
    ];
    let statements = |source: String| {
        let found = Scratch::with(&[("A.v", &source)]).declarations("A.v");
        Vec::from_iter(found.into_iter().map(|(name, entry)| (name, entry["statement"].clone())))
    };
    let forwards = statements(sentences.join(" "));
    let backwards =
        Vec::from_iter(sentences.into_iter().rev()).join("\n").replace(" := ", " (* is *) :=\n  ");
    assert_eq!(forwards, statements(backwards));
    assert_eq!(forwards.len(), 6);
    assert!(forwards.contains(&("A.same".into(), "Definition same := 0.".into())));
}

#[test]
fn every_address_lands_and_no_path_is_the_machines() {
    let scratch = Scratch::with_example("project");
    let found =
        scratch.declarations(&format!("-f {}", scratch.path("project/_CoqProject").display()));
    for entry in found.values() {
        let (page, anchor) = entry["url"].as_str().unwrap().split_once('#').unwrap();
        let anchor = percent_encoding::percent_decode_str(anchor).decode_utf8().unwrap();
        assert!(scratch.page(&format!("out/{page}")).ids.contains(&*anchor), "{entry}");
    }
    let index = scratch.read("index.json");
    assert!(
        found.len() > 40
            && index.contains("\"source\":\"Data/Tree.v\"")
            && !index.contains("project/")
    );
    scratch.declarations("-j 1 -f project/_CoqProject");
    assert!(scratch.read("index.json") == index);
}

#[test]
fn the_index_replaces_only_an_index() {
    let scratch =
        Scratch::with(&[("A.v", "(**md [Index](lib.json) *)"), ("B.v", ""), ("notes", "mine")]);
    for name in ["A.v", "notes", "out/index.html"] {
        scratch
            .document(&format!("-d out --json {name} B.v"))
            .exits(1)
            .says("this is no JSON file");
    }
    assert!(!scratch.path("out").exists());
    scratch.document("-d out --json out/lib.json A.v --deny-warnings").exits(0);
    scratch.assert_sound("out");
}
