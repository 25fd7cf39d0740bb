//! An answer is right or absent, whatever state the compiled files are in.

use crate::common::Scratch;
use crate::tools::shell;

const BUILD: &str = "coqc -Q . T A.v; coqc -Q . T B.v";
const ASK: &str = "gen -d out -Q . T B.v --ask-prover goals,assumptions";

fn project() -> Scratch {
    Scratch::with(&[
        ("A.v", "Definition a := 111."),
        ("B.v", "Require Import T.A. Definition b := a. Compute b."),
    ])
}

/// The number on the page, and whether the assumptions are called exact.
fn answers(scratch: &Scratch) -> (Option<String>, bool) {
    let page = scratch.page("out/T.B.html").text(|piece| !piece.is_code);
    let number = page.split_once("= ").map(|(_, rest)| rest[..3].to_owned());
    (number, scratch.page("out/site-assumptions.html").shows("is exact"))
}

#[test]
fn a_compiled_file_that_is_older_than_its_source_gives_no_answer() {
    let edit = "sleep 0.05; echo 'Definition a := 222.' > A.v";
    for state in [
        edit,
        // The compiler is at work, or was interrupted.
        &format!("{edit}; : > A.glob; : > .A.aux"),
        &format!("{edit}; rm A.glob .A.aux"),
        &format!("{edit}; touch -t 202401010000 A.v"),
        // The compiler has failed, and left the old file beside new records.
        &format!("{edit}; echo 'Check nobody.' >> A.v; ! coqc -Q . T A.v"),
        &format!("cp -p A.vo old; {edit}; coqc -Q . T A.v; cp -p old A.vo"),
    ] {
        let scratch = project();
        shell(&scratch, &format!("{BUILD}; {state}; {ASK}")).exits(0).says("A.v has changed since");
        assert_eq!(answers(&scratch), (None, false), "{state}");
        shell(&scratch, &format!("{edit}; {BUILD}; {ASK} --deny-warnings")).exits(0);
        assert_eq!(answers(&scratch), (Some("222".into()), true), "{state}");
    }
}

#[test]
fn times_alone_outdate_nothing() {
    let scratch = project();
    shell(&scratch, &format!("{BUILD}; sleep 0.05; touch A.v B.v; {ASK} --deny-warnings")).exits(0);
    assert_eq!(answers(&scratch), (Some("111".into()), true));
}

#[test]
fn a_module_that_cannot_be_loaded_has_no_exact_assumptions() {
    let scratch = Scratch::with(&[
        ("dep/D.v", "Axiom bad : False."),
        ("p/B.v", "Require Import Dep.D. Lemma b : 0 = 1. Proof. destruct bad. Qed."),
    ]);
    let ask = "gen -d ../out -Q . T B.v --ask-prover assumptions";
    shell(
        &scratch,
        &format!("coqc -Q dep Dep dep/D.v; cd p; coqc -Q ../dep Dep -Q . T B.v; {ask}"),
    )
    .exits(0)
    .says("give its load path");
    assert_eq!(answers(&scratch), (None, false));
    shell(&scratch, &format!("cd p; {ask} -Q ../dep Dep --deny-warnings")).exits(0);
    assert!(scratch.page("out/site-assumptions.html").shows("bad"));
}

#[test]
fn an_installed_copy_does_not_answer_for_other_code() {
    let scratch =
        Scratch::with(&[("installed/T/B.v", "Definition b := 0."), ("p/B.v", "Axiom b : nat.")]);
    let script = "coqc -Q installed/T T installed/T/B.v; export COQPATH=$PWD/installed ROCQPATH=$PWD/installed
        cd p; gen -d ../out -Q . T B.v --ask-prover assumptions";
    shell(&scratch, script).exits(0).says("no exact assumptions");
    assert_eq!(answers(&scratch), (None, false));
}

#[test]
fn the_key_covers_loaded_files_and_what_flags_require() {
    for (changed, project, source) in [
        ("A.v", "", "Load outer. Compute a."),
        ("inner.v", "", "Load outer. Compute own."),
        ("A.v", "-arg -ri -arg T.A", "Compute a."),
    ] {
        let scratch = Scratch::with(&[
            ("A.v", "Definition a := 111."),
            ("inner.v", "Require Import T.A. Definition own := 111."),
            ("outer.v", "Load \"./inner.v\"."),
            ("_CoqProject", &format!("-Q . T {project} B.v")),
            ("B.v", source),
        ]);
        let run = format!(
            "coqc -Q . T A.v; coqc {} -Q . T B.v; gen -d out --ask-prover goals --deny-warnings",
            project.replace("-arg", "")
        );
        shell(&scratch, &format!("{run}; sed -i.old s/111/222/ {changed}; {run}")).exits(0);
        assert_eq!(answers(&scratch).0.unwrap(), "222", "{source}");
    }
}

#[test]
fn the_same_source_compiled_otherwise_is_asked_about_again() {
    let scratch = project();
    scratch.write("A.v", "Definition a := x.");
    for number in ["111", "222"] {
        scratch.write("given.v", format!("Definition x := {number}."));
        shell(&scratch, &format!("coqc -l given -Q . T A.v; coqc -Q . T B.v; {ASK}")).exits(0);
        assert_eq!(answers(&scratch).0.unwrap(), number);
    }
}
