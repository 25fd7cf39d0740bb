//! What has changed since an earlier version, from the sources alone; and deprecated names.

use crate::common::Scratch;

const COMPARE: &str = "-d out -Q new T new --since old.json --changes changes.md";

/// A folder with two versions, and the index of the older.
fn versions(old: &[(&str, &str)], new: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::with(&[]);
    for (folder, files) in [("old", old), ("new", new)] {
        files.iter().for_each(|(name, text)| scratch.write(&format!("{folder}/{name}"), text));
    }
    scratch.document("-d before -Q old T old --json old.json").exits(0);
    scratch
}

/// The list of changes between two texts of one module, on one line and without the file's name.
fn changes(old: &str, new: &str) -> String {
    let scratch = versions(&[("A.v", old)], &[("A.v", new)]);
    scratch.document(COMPARE).exits(0);
    scratch.assert_sound("out");
    let list = scratch.read("changes.md");
    let lines = list.lines().filter(|line| !line.starts_with("- in "));
    Vec::from_iter(lines.flat_map(str::split_whitespace)).join(" ")
}

#[test]
fn layout_proofs_and_what_is_local_are_no_change() {
    let old = "Section S. Variable k : nat. Let one := 1. Lemma a n : k + n = n + k. Proof. lia. Qed. End S.
        Local Definition helper := 0. Ltac crush := auto. Instance : Default nat := 0.
        Notation \"x ** y\" := (x * y) (at level 40).";
    let new = "Instance :\n  Default nat := (0). Ltac crush := eauto.
        Section Other. Context (j : nat). (** Said. *) Theorem a : forall m, (j + m) = m + j. Proof. ring. Qed. End Other.
        #[local] Definition other_helper := 1. Notation \"x ** y\" := (x * y) (at level 40, left associativity).";
    assert_eq!(changes(old, new), "No declaration has changed.");
}

#[test]
fn a_renamed_definition_carries_its_lemmas_along() {
    let text = |f: &str| {
        format!(
            "Definition {f} n := n + n. Lemma {f}_0 : {f} 0 = 0. Admitted. Lemma stays : {f} 1 = 2. Admitted."
        )
    };
    assert_eq!(
        changes(&text("twice"), &text("double")),
        "### Renamed + definition `twice` -> `double` + lemma `twice_0` -> `double_0`"
    );
}

#[test]
fn a_statement_that_several_have_shows_no_renaming() {
    let old = "Lemma kept : True. Admitted. Lemma gone : True. Admitted.";
    let new = "Lemma kept : True. Admitted. Lemma come : True. Admitted.";
    assert_eq!(changes(old, new), "### Added + lemma `come` ### Removed + lemma `gone`");
}

#[test]
fn a_deprecated_alias_is_a_renaming_only_if_its_target_is_new() {
    let old = "Lemma a : 1 = 1. Admitted. Lemma b : 2 = 2. Admitted. Lemma c : 3 = 3. Admitted.";
    let new = "Lemma better n : n = n. Admitted. Lemma c : 3 = 3. Admitted.
        #[deprecated(since=\"2\")] Notation a := better. #[deprecated(note=\"Use c instead.\")] Notation b := c.";
    assert_eq!(
        changes(old, new),
        "### Renamed + lemma `a` -> `better` ### Deprecated + abbreviation `b` (use `c`) \
         ### Changed + lemma `better` (statement)"
    );
}

#[test]
fn each_way_to_change_is_told() {
    let old =
        "Definition f := 0. Definition g : nat. exact 0. Defined. Lemma p : True. Proof. auto. Qed.
        Section S. Variable x : nat. Lemma q : x = x. Admitted. End S.";
    let new = "Definition f := 1. Definition g : nat. exact 1. Defined. Lemma p : True. Admitted.
        Section S. Variable x : bool. Lemma q : x = x. Admitted. End S.";
    assert_eq!(
        changes(old, new),
        "### Changed + definition `f` (body) + definition `g` (body) + lemma `p` (assumptions) + lemma `q` (hypotheses)"
    );
}

#[test]
fn a_large_file_moves_as_one() {
    let text: String = (0..30).map(|n| format!("Definition d{n} := {n}. ")).collect();
    let scratch = versions(&[("A.v", &text)], &[("Sub/B.v", &text)]);
    scratch.write("CHANGES", "# Log\n## Next\nNothing.\n## Before\nB");
    let run = scratch.document(&format!("{COMPARE} --changelog CHANGES")).exits(0);
    run.says("CHANGES:2:1: warning: the changelog omits new/Sub/B.v, to which old/A.v has moved");
    assert_eq!(scratch.read("changes.md"), "### Moved\n\n- all of `old/A.v` to `new/Sub/B.v`\n");
    assert!(scratch.page("out/site-changes.html").links("d29", "T.Sub.B.html#d29"));
}

#[test]
fn a_strangers_index_stays_text() {
    let scratch = versions(&[("A.v", "")], &[("A.v", "Definition a := 0.")]);
    let hostile = "<script>alert(1)</script>`\\n# [x](javascript:x)";
    let entry = |name: &str| {
        format!(
            r#"{{"name":"{name}","kind":"{hostile}","module":"T.A","url":"javascript:x","statement":"{hostile}","context":["{hostile}"]}}"#
        )
    };
    let module = format!(r#"{{"name":"T.A","source":"{hostile}","url":"javascript:x"}}"#);
    let declarations = [entry(hostile), entry("T.A.a")].join(",");
    scratch.write(
        "old.json",
        format!(r#"{{"format":1,"modules":[{module}],"declarations":[{declarations}]}}"#),
    );
    scratch.document(COMPARE).exits(0);
    scratch.assert_sound("out");
    let page = scratch.read("out/site-changes.html");
    assert!(
        page.contains("alert(1)")
            && !page.contains("<script>alert")
            && !page.contains("\"javascript:")
    );
    let list = scratch.read("changes.md");
    assert!(!list.contains("<script") && !list.contains("](") && !list.contains("\n# "), "{list}");
}

#[test]
fn faults_come_before_anything_is_written() {
    let scratch = versions(&[("A.v", "")], &[("A.v", "")]);
    scratch.write("CHANGELOG.md", "# Kept by hand");
    scratch
        .document("-d out new --since old.json --changes CHANGELOG.md")
        .exits(1)
        .says("would be overwritten");
    scratch.document("-d out new --changes changes.md").exits(2).says("--since");
    for (json, fault) in [
        (&b"{\"format\": 2, \"modules\": 0}"[..], "old.json: error: this index has format 2"),
        (b"{\"format\": 1,\n\"modules\": [", "old.json:2:12: error: this is no whole index"),
        (b"{\"format\": 1, \"modules\": []}", "missing field `declarations`"),
        (b"\xff", "not UTF-8"),
    ] {
        scratch.write("old.json", json);
        scratch.document(COMPARE).exits(1).says(fault);
    }
    assert!(!scratch.path("out").exists());
}

#[test]
fn deprecated_names_are_listed_by_version_until_there_are_none() {
    let scratch = Scratch::with(&[
        (
            "A.v",
            "Definition fresh := 0. #[deprecated(since=\"1.9\", note=\"use `fresh` <now>\")] Notation stale := fresh.",
        ),
        (
            "B.v",
            "#[deprecated(since=\"1.10\", use=fresher)] Definition older := 0. Definition fresher := 1.",
        ),
    ]);
    scratch.document("-d out A.v").exits(0);
    scratch.document("-d out B.v").exits(0);
    scratch.assert_sound("out");
    let page = scratch.page("out/site-deprecated.html");
    assert!(
        page.shows("Since 1.10 older → fresher in B Since 1.9 stale → fresh in A: use fresh <now>")
    );
    assert!(scratch.read("out/index-s.html").contains("<s>stale</s>"));
    assert!(scratch.page("out/index-s.html").links("fresh", "A.html#fresh"));
    let deprecated = &scratch.declarations("A.v")["A.stale"]["deprecated"];
    assert_eq!(
        deprecated.to_string(),
        r#"{"note":"use `fresh` <now>","since":"1.9","use":"A.fresh"}"#
    );
    ["A.v", "B.v"].iter().for_each(|name| scratch.write(name, ""));
    scratch.document("-d out A.v B.v").exits(0);
    assert!(!scratch.path("out/site-deprecated.html").exists());
}
