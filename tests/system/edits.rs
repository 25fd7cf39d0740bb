//! After an edit, only what can have changed is replayed, and the site is that of a fresh run.

use std::fs;

use crate::common::{Scratch, files, run};
use crate::tools::{compile, filtered_by, with_toplevel};

/// Each `@n` is a place for an edit.
const LOWER: &str = "Definition Small := Type. Definition Large := Type.
Lemma outside n : n + 0 = n. Proof. @0 induction n. - reflexivity. - simpl. congruence. Qed.
@5
Section Part.
Variables a b : nat.
Hypothesis same : a = b.
Lemma unused : a + 0 = a. Proof. @1 apply outside. Qed.
Lemma used : b = a. Proof. @2 congruence. Qed.
Lemma declared : a = a. Proof using b. reflexivity. Qed.
@6
Let sum := a + b.
Lemma beside_let : a = a. Proof. @8 reflexivity. Qed.
Lemma clearing : beside_let = beside_let. Proof. clear. reflexivity. Qed.
End Part.
Definition clear_one : nat. Proof. @3 exact 1. Defined.
Lemma late : clear_one = clear_one.
Proof. pose proof unused. pose proof used. pose proof declared. pose proof beside_let. @4 cbv. reflexivity. Qed.
Lemma wary : True. Proof. try pose (Large : Small). auto. Qed.
";
const UPPER: &str = "Require Import T.Lower.
Lemma above : plus 1 1 = 2. Proof. pose proof unused. try pose (Large : Small). pose plus_n_O. @7 reflexivity. Qed.
";
const CURIOUS: &str = "Require Import T.Lower. Print Assumptions used. Search (_ = _ + 7).";

const STEPS: [&str; 10] = [
    "",
    "idtac.",
    "(* Said. *) pose 0.",
    "try pose proof same.",
    "try pose (Small : Large).",
    "assert True by abstract exact I.",
    "Opaque plus. idtac.",
    "Check 0.",
    "try pose sum.",
    "pose (fun A : Type => list A).",
];
const LEMMAS: [&str; 9] = [
    "",
    "Lemma new@ : 8 = 1 + 7. Proof. reflexivity. Qed.",
    "Lemma new@ (A : Type) (x : A) : x = x. Proof. reflexivity. Qed.",
    "Lemma new@ : True. Proof. pose (Small : Large). exact I. Qed.",
    "Module Export Shadow@. Lemma plus_n_O : True. Proof. exact I. Qed. End Shadow@.",
    "Definition new@ := 0.",
    "Polymorphic Lemma new@ (A : Type) : A -> A. Proof. pose Type. auto. Qed.",
    "Lemma new@ : 0 = 1. Proof. pose (Small : Large). Admitted.",
    "Lemma new@ : True. Proof. exact I. Qed. Lemma next@ : True. Proof. exact new@. Qed.",
];

/// Documents a project, and holds the site against a fresh run's. Gives what the toplevels were told.
fn checked_replay(scratch: &Scratch, options: &str) -> String {
    scratch.write("told", "");
    // One toplevel at a time, so that what they are told does not mix.
    let spy = filtered_by(&format!("tee -a '{}'", scratch.path("told").display()));
    run(&mut with_toplevel(scratch, &spy, &format!("-j 1 -d out {options}"))).exits(0);

    let _ = fs::remove_dir_all(scratch.path("unused"));
    scratch.document(&format!("-d fresh --cache unused {options}")).exits(0);
    let [ours, fresh] = ["out", "fresh"].map(|site| files(&scratch.path(site)));
    let differing: Vec<_> =
        fresh.keys().filter(|name| ours.get(*name) != fresh.get(*name)).collect();
    assert!(differing.is_empty(), "{differing:?} after {}", scratch.read("told"));
    scratch.read("told")
}

struct Project {
    scratch: Scratch,
    fillings: [String; 9],
}

impl Project {
    fn new() -> Project {
        let project = Project {
            scratch: Scratch::with(&[("Curious.v", CURIOUS)]),
            fillings: Default::default(),
        };
        project.replays();
        project
    }

    /// Compiles and documents the project. Gives what the toplevels were told.
    fn replays(&self) -> String {
        let scratch = &self.scratch;
        for (name, text) in [("Lower.v", LOWER), ("Upper.v", UPPER)] {
            let filled = |text: String, (place, it): (usize, &String)| {
                text.replace(&format!("@{place}"), it)
            };
            scratch.write(name, self.fillings.iter().enumerate().fold(text.to_owned(), filled));
        }
        ["Lower.v", "Upper.v", "Curious.v"].iter().for_each(|source| _ = compile(scratch, source));
        checked_replay(
            scratch,
            "-Q . T Lower.v Upper.v Curious.v --ask-prover goals --deny-warnings",
        )
    }

    fn edit(&mut self, place: usize, text: &str) -> String {
        self.fillings[place] = text.replace('@', &place.to_string());
        self.replays()
    }
}

#[test]
fn an_edit_costs_its_own_proof() {
    let mut project = Project::new();
    let told = project.edit(4, "idtac.");
    assert!(told.contains("cbv.") && told.contains("Proof using same."), "{told}");
    assert!(
        !told.contains("congruence") && !told.contains("wary") && !told.contains("above"),
        "{told}"
    );
    assert!(told.contains("Print Assumptions"), "what sees into proofs is asked again");
    assert_eq!(project.replays().trim(), "");

    let told = project.edit(5, LEMMAS[2]);
    assert!(
        told.contains("new5") && !told.contains("induction") && !told.contains("above"),
        "{told}"
    );
}

#[test]
fn an_edit_with_an_effect_costs_all() {
    let mut project = Project::new();
    let shadowing = "Lemma plus_n_O : True. Proof. exact I. Qed.";
    for (place, text) in [
        (1, "pose proof same."),
        (0, STEPS[4]),
        (0, ""),
        (5, LEMMAS[3]),
        (6, shadowing),
        (3, "idtac."),
    ] {
        assert!(project.edit(place, text).contains("above"), "{text}");
    }
}

/// Replays a module with one text in place of `@@`, and then with another. Gives what the toplevel was
/// told the second time.
fn told_after(template: &str, before: &str, after: &str) -> String {
    let scratch = Scratch::with(&[]);
    let goals = [before, after].map(|filling| {
        scratch.write("A.v", template.replace("@@", filling));
        let told = checked_replay(&scratch, "A.v --ask-prover goals");
        (scratch.read("out/goal-A.js"), told)
    });
    let [(then, _), (now, told)] = goals;
    assert_ne!(then, now);
    told
}

#[test]
fn the_universes_of_section_variables_are_told_apart() {
    for setting in ["", "Set Universe Polymorphism."] {
        let template = format!(
            "{setting} Section S. Variable A : Type. Variable B : Type. Variable C : Type.
             Let TA := ltac:(let T := type of A in exact T). Let TB := ltac:(let T := type of B in exact T).
             Let TC := ltac:(let T := type of C in exact T).
             Lemma one : True. Proof using All. @@ exact I. Qed.
             Lemma wary : True. Proof. pose one. try pose (TB : TA). exact I. Qed. End S."
        );
        let [lower, other] = ["TB", "TC"].map(|it| format!("pose (TA : {it})."));
        assert!(told_after(&template, &lower, &other).contains("wary"), "{setting}");
        assert!(!told_after(&template, &lower, &format!("{lower} pose 0.")).contains("wary"));
    }
}

#[test]
fn a_proof_that_comes_to_use_a_let_is_noticed() {
    let template = "Section S. Variable a : nat. Let twice := a + a.
        Lemma one : a = a. Proof. @@ reflexivity. Qed.
        Lemma wary : one = one. Proof. clear. reflexivity. Qed. End S.";
    assert!(told_after(template, "", "pose twice.").contains("wary"));
    assert!(!told_after(template, "", "pose 0.").contains("wary"));
}

#[test]
fn a_new_lemma_is_noticed_by_what_does_not_name_it() {
    let lemma = "Lemma H : 7 = 7. Proof. reflexivity. Qed.";
    // The hypotheses are `H` and `H0`, unless a lemma is. No goal shows the first.
    let makes_up_names = "@@ Lemma wary : True -> True -> True.
        Proof. intros; match reverse goal with it : True |- _ => clear it end. exact I. Qed.";
    assert!(told_after(makes_up_names, "", lemma).contains("wary"));
    let has_signature = "Module Type T. @@ End T. Module M <: T. End M. Goal True. exact I. Qed.";
    assert!(told_after(has_signature, "", lemma).contains("End M."));
}

#[test]
fn a_definition_that_an_admission_would_change_is_noticed() {
    let template = "Definition Small := Type. Definition Large := Type.
        Lemma one : True. Proof. pose (Small : Large). exact I. Qed.
        Definition wary : nat. Proof. tryif pose (Large : Small) then exact 1 else exact 2. Defined.
        Lemma two : wary = wary. Proof. @@ reflexivity. Qed.";
    assert!(told_after(template, "", "cbv.").contains("pose (Small : Large)"));
}

#[test]
fn a_question_before_an_edit_is_not_asked_again() {
    let template = "Lemma one : 1 = 1. Proof. congruence. Qed. Print Assumptions one.
        Lemma two : True. Proof. @@ exact I. Qed.";
    let told = told_after(template, "", "pose 0.");
    assert!(!told.contains("congruence") && !told.contains("Print Assumptions"), "{told}");
}

#[test]
fn seeded_edits_give_the_site_of_a_fresh_run() {
    let (mut project, mut seed) = (Project::new(), 7_usize);
    let mut below = |count: usize| {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345) % (1 << 31);
        (seed >> 16) % count
    };
    let rounds = std::env::var("EDITS").map_or(24, |count| count.parse().unwrap());
    for _ in 0..rounds {
        let place = below(9);
        let choices: &[&str] = if matches!(place, 5 | 6) { &LEMMAS } else { &STEPS };
        // The steps at one place would have the universes in a cycle, and a module is no part of a section.
        let text = choices[below(choices.len())];
        let is_wrong = (place == 7 && text == STEPS[4])
            || (place == 6 && text.starts_with("Module"))
            || (place != 7 && text == STEPS[6]);
        project.edit(place, if is_wrong { "" } else { text });
    }
}
