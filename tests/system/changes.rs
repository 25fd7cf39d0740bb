//! The changes that only the compiler or the prover can show.

use crate::common::{Scratch, run};
use crate::tools::{compile, real_library};

/// Compiles and documents one text after the other, and gives the folder.
fn compared(old: &str, new: &str, options: &str) -> Scratch {
    let scratch = Scratch::with(&[]);
    for (text, own) in [(old, "--json old.json"), (new, "--since old.json --changes changes.md")] {
        scratch.write("A.v", text);
        compile(&scratch, "A.v");
        scratch.document(&format!("-d out -Q . T A.v {own} {options}")).exits(0);
    }
    scratch.assert_sound("out");
    scratch
}

#[test]
fn a_changed_definition_changes_the_meaning_of_what_is_above_it() {
    let text = |bound: u32| {
        format!(
            "Local Definition bound := {bound}. Definition small n := n < bound.
             Lemma main : small 0. Proof. repeat constructor. Qed.
             Lemma apart : True. Proof. pose main. exact I. Qed."
        )
    };
    let scratch = compared(&text(2), &text(3), "--audit main --audit apart");
    assert!(
        scratch
            .page("out/site-changes.html")
            .shows("bound Changes the meaning of 2 declarations small main")
    );
    assert!(
        scratch
            .page("out/audit-T.A.main.html")
            .shows("has changed since the earlier version, with bound.")
    );
    assert!(scratch.page("out/audit-T.A.apart.html").shows("The meaning has not changed"));
    assert!(scratch.read("out/data-T.A.js").contains("Its meaning has changed"));
}

#[test]
fn a_proof_brings_a_hypothesis_or_an_axiom() {
    let text = |proof: &str, other: &str| {
        format!(
            "Axiom oracle : True. Lemma a : True. Proof. exact {other}. Qed.
             Section S. Hypothesis given : True. Lemma b : True. Proof. exact {proof}. Qed. End S."
        )
    };
    let scratch = compared(&text("I", "I"), &text("given", "oracle"), "");
    assert!(
        scratch.read("changes.md").ends_with("`a` (assumptions)\n  + lemma `b` (hypotheses)\n")
    );
    assert!(scratch.page("out/site-changes.html").shows("Now rests on T.A.oracle."));
}

#[test]
fn types_decide() {
    let old = "Definition t := nat. Lemma same (n : nat) : n + 0 = plus n 0. Proof. auto. Qed.
        Section S. Hypothesis h : False. Lemma hidden : True. Proof. auto. Qed. End S.";
    let new = "Definition t := nat. Lemma same n : n + 0 = n + 0. Proof. auto. Qed.
        Section S. Hypothesis h : False. Lemma hidden : True. Proof. exfalso. assumption. Qed. End S.";
    let list = compared(old, new, "--ask-prover types").read("changes.md");
    assert!(list.contains("`hidden`") && !list.contains("`same`"), "{list}");
}

#[test]
fn a_library_is_the_same_with_and_without_its_cross_references() {
    let scratch = Scratch::with(&[]);
    let (name, folder) = real_library(&scratch);
    for options in [
        "--json old.json",
        "--since old.json --changes same.md",
        "--no-glob --since old.json --changes bare.md",
    ] {
        let mut command = scratch.command(crate::common::GEN, &format!("-d out {options} -Q"));
        run(command.arg(&folder).arg(name).arg(&folder)).exits(0);
    }
    for list in ["same.md", "bare.md"] {
        assert_eq!(scratch.read(list), "No declaration has changed.\n");
    }
}
