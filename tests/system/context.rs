//! A statement's context, held against what `Check` gives once its section has closed.

use std::collections::BTreeSet;

use crate::common::{Scratch, run};

/// Every variable starts with `v_`.
const SOURCE: &str = "
Class Pointed (A : Type) := point : A.
Section Outer.
Variables (v_A v_B : Type) (v_a v_a2 : v_A) (v_f : v_A -> v_B).
Implicit Types x : v_A.
Hypothesis v_injective : forall x1 x2, v_f x1 = v_f x2 -> x1 = x2.
Definition image := v_f v_a.
Lemma by_its_type x : x = x. Proof. reflexivity. Qed.
Lemma through_a_definition : image = image. Proof. reflexivity. Qed.
Lemma in_the_proof x : v_f x = image -> x = v_a. Proof. apply v_injective. Qed.
Lemma through_a_lemma x : v_f x = image -> v_a = x. Proof. intro; symmetry; now apply in_the_proof. Qed.
Lemma by_request : True. Proof using v_a2. exact I. Qed.
Lemma shadowed : forall v_B : Prop, v_B -> v_B. Proof. trivial. Qed.
Section Inner.
Context {v_C : Type} `{v_pointed : Pointed v_C}.
Let origin : v_C := point.
Lemma with_an_instance : origin = origin. Proof. reflexivity. Qed.
End Inner.
Lemma after_a_section : Pointed nat -> True. Proof. intro p. pose (@with_an_instance nat p). exact I. Qed.
End Outer.
";

fn variables(text: &str) -> BTreeSet<&str> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|word| word.starts_with("v_")).collect()
}

#[test]
fn the_context_is_what_the_closed_section_abstracts() {
    let scratch = Scratch::with(&[("A.v", SOURCE)]);
    run(&mut scratch.command("coqc", "-Q . T A.v")).exits(0);
    scratch.document("-d out A.v").exits(0);
    let lemmas: Vec<&str> =
        SOURCE.split("Lemma ").skip(1).map(|rest| rest.split(' ').next().unwrap()).collect();
    for lemma in lemmas {
        // `Check` leaves out the names that a type does not depend on, and `About` lists them.
        scratch.write("Q.v", format!("Require Import T.A. Check @{lemma}. About {lemma}."));
        let said = run(&mut scratch.command("coqc", "-Q . T Q.v")).exits(0).stdout;
        let mut abstracted = variables(&said);
        abstracted.retain(|_| lemma != "shadowed");
        let context = scratch.preview("out/data-T.A.js", lemma).context;
        assert_eq!(variables(&context), abstracted, "{lemma}");
    }
}
