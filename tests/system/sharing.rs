//! Toplevels share the proofs of one module, and the site is that of a toplevel which is alone.

use crate::common::{Scratch, files, run};
use crate::tools::{line_by_line, with_toplevel};

/// A module whose first proof does `first`, and whose second does `second`.
fn module(first: &str, second: &str) -> String {
    format!(
        r#"Definition Small := Type. Definition Large := Type.
Section Part.
Variables a b : nat.
Lemma one : a = a. Proof using. idtac "hold". {first} reflexivity. Qed.
Lemma two : b = b. Proof. idtac "release". {second} reflexivity. Qed.
Definition clear_one : nat * True -> nat. Proof. intros [n _]. exact n. Defined.
Lemma three : a + 0 = a. Proof. pose proof two. induction a. - reflexivity. - simpl. congruence. Qed.
End Part.
Lemma four : True /\ True. Proof (conj I I).
Lemma five : True. Proof. pose proof one. pose proof two. pose proof three. exact I. Qed.
Check two.
"#
    )
}

/// Replays a module so that its first proof cannot end before another toplevel has begun its second.
/// Gives how many toplevels have run that first proof.
fn first_proof_runs(source: &str) -> usize {
    let scratch = Scratch::with(&[("A.v", source)]);
    let (held, released) = (scratch.path("held"), scratch.path("released"));
    let (held, released) = (held.display(), released.display());
    let gate = line_by_line(&format!(
        "*hold*) echo >> '{held}'; until [ -e '{released}' ]; do sleep 0.05; done ;;
         *release*) touch '{released}' ;;"
    ));
    let options = "A.v --ask-prover goals --prover-timeout 60";
    let shared = run(&mut with_toplevel(&scratch, &gate, &format!("-j 2 -d out {options}")));
    let alone = scratch.document(&format!("-j 1 -d alone --cache unused {options}"));
    let warnings =
        |said: &str| Vec::from_iter(said.lines().filter(|it| it.contains(": warning:"))).join("\n");
    assert_eq!(warnings(&shared.exits(0).stderr), warnings(&alone.exits(0).stderr));
    assert!(files(&scratch.path("out")) == files(&scratch.path("alone")));
    assert!(scratch.read("out/goal-A.js").contains("b = b"));
    scratch.read("held").lines().count()
}

#[test]
fn a_second_core_takes_proofs_of_the_only_module() {
    assert_eq!(first_proof_runs(&module("pose (Small : Large).", "pose 0.")), 1);
}

#[test]
fn a_tactic_that_only_an_admission_lets_succeed_is_run_again() {
    let source = module("pose (Small : Large).", "try pose (Large : Small).");
    assert_eq!(first_proof_runs(&source), 2);
    let given_up = source.replace("Small). reflexivity. Qed.", "Small). Admitted.");
    assert_ne!(given_up, source);
    assert_eq!(first_proof_runs(&given_up), 2);
}

#[test]
fn the_failure_of_a_helper_is_confirmed_alone() {
    assert_eq!(first_proof_runs(&module("", "pose 0. fail.")), 2);
}
