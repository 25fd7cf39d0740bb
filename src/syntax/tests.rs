use super::*;
use crate::base::dialect::Dialect;

fn parse(text: &str) -> Source {
    Source::parse(text, Extent::Everything)
}

fn declared(text: &str) -> String {
    let source = parse(text);
    let written = source.declarations.iter().filter(|declaration| !declaration.implied);
    written.map(|d| format!("{} {}", d.kind.word(), d.name)).collect::<Vec<_>>().join(", ")
}

fn folds(text: &str) -> Vec<&str> {
    parse(text).proofs.iter().filter(|proof| proof.folds).map(|proof| proof.span.of(text)).collect()
}

#[test]
fn declarations_of_every_form() {
    for (text, expected) in [
        (
            "Fixpoint e n := match n with O => o n end with o n := e n.",
            "definition e, definition o",
        ),
        (
            "Inductive a := A | B (x : b) with b := | C.",
            "inductive a, constructor A, constructor B, inductive b, constructor C",
        ),
        ("Variant s := S of #|A| = n | T of d %| m.", "inductive s, constructor S, constructor T"),
        (
            "Record p := P { x : nat; #[canonical=no] y :> nat; _ : x = y }.",
            "record p, constructor P, field x, field y",
        ),
        ("Class C A := op {B} : A.", "class C, field op"),
        (
            "Section S. Context `{H : C a, D b} {A B} (x y : A). Let z := 0. End S.",
            "section S, variable S.H, variable S.A, variable S.B, variable S.x, variable S.y, variable S.z",
        ),
        (
            "Module Type T. Parameters a b : nat. End T. Hypothesis h : False.",
            "module type T, parameter T.a, parameter T.b, axiom h",
        ),
        (
            "Module M : T with Definition a := 0. Axiom c : nat. End M. Module N := M. Axiom d : nat.",
            "module M, axiom M.c, module N, axiom d",
        ),
        (
            "Ltac a := auto with arith with b x := a. Ltac a ::= idtac. Ltac2 rec c () := ().",
            "tactic a, tactic b, tactic c",
        ),
        (
            "Fail Definition no := 0. Canonical c. Coercion f : a >-> b. Canonical d := 0.",
            "definition d",
        ),
        ("Infix \"mod\" := m : s. Notation two := 2.", "notation ::s:x_'mod'_x, abbreviation two"),
        ("#[short(type=t)] HB.mixin Record isT := { f : nat }.", "mixin isT, field f"),
    ] {
        assert_eq!(declared(text), expected, "{text}");
    }
}

#[test]
fn proofs_in_odd_layouts() {
    assert_eq!(folds("Goal a. Fail Qed. x. Save n ."), ["x. Save n ."]);
    assert_eq!(folds("Lemma a : b. x. Proof. y. Qed."), ["x. Proof. y. Qed."]);
    assert_eq!(folds("Strange a. x. y. Defined."), ["x. y. Defined."]);
    assert_eq!(folds("Lemma a : b. Esimpl. Qed."), ["Esimpl. Qed."]);
    assert_eq!(
        folds("Goal a. Proof. Definition d := 0. x. Qed."),
        ["Proof. Definition d := 0. x. Qed."]
    );
    assert_eq!(
        folds("Goal a. Proof. Lemma b : c. Proof. x. Qed. y. Qed."),
        ["Proof. Lemma b : c. Proof. x. Qed. y. Qed.", "Proof. x. Qed."]
    );
    assert_eq!(folds("Proof Mode \"Classic\". Goal a. Admitted. Goal b. Proof I."), [""; 0]);
}

#[test]
fn bullets_and_braces_are_sentences() {
    let text = "Goal a. x. - y. -- { z. } ** + 2: { w - 1. }} [g]: { v. } Qed.";
    let source = parse(text);
    let sentences: Vec<_> = source.sentences.iter().map(|one| one.span.of(text)).collect();
    assert_eq!(
        sentences.join("|"),
        "Goal a.|x.|-|y.|--|{|z.|}|**|+|2: {|w - 1.|}|}|[g]: {|v.|}|Qed."
    );
    assert_eq!(source.sentences.iter().filter(|one| one.command == Command::Bullet).count(), 11);
    assert!(source.sentences[1..].iter().all(|sentence| sentence.in_proof));
}

#[test]
fn tactics_stand_only_where_a_tactic_can() {
    let text = "Goal a. move=> [b|c]; try (d e; [f|g]) ; h (i j) by k. all: l ltac:(m). Qed. Ltac n o := o; p.";
    let words: Vec<_> = parse(text).tactic_words.iter().map(|word| word.of(text)).collect();
    assert_eq!(words, ["move", "d", "f", "g", "h", "k", "l", "m", "p"]);
}

#[test]
fn a_word_is_a_command_only_at_the_head() {
    let text = "Local Definition Lemma := Check.";
    let commands: Vec<_> = parse(text).highlights.iter().map(|h| h.span().of(text)).collect();
    assert_eq!(commands, ["Local", "Definition"]);
}

#[test]
fn the_opening_licence_is_no_documentation() {
    let text = "(*****)\n(* Copyright us *)\n(*****)\n(* About it *)\n(*****)\nCheck 0.";
    let roles: Vec<_> = parse(text).comments.iter().map(|comment| comment.role).collect();
    assert_eq!(roles, [Role::Ornament, Role::Doc(Dialect::PlainFrame)]);
}
