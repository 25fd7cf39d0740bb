//! What the prover is asked, and when the cache spares that.

use std::time::{Duration, Instant};

use crate::common::{Run, Scratch, files, run};
use crate::tools::{compile, with_toplevel};

const ASSUMING: &str = "
Require Import Program FunctionalExtensionality.
Obligation Tactic := idtac.
Program Definition owed : { n : nat | n > 0 } := 1.
Program Definition paid : { n : nat | n > 0 } := 1.
Next Obligation of owed. Admitted.
Next Obligation of paid. apply le_n. Qed.
Lemma left_half : forall n : nat, n = n with right_half : forall n : nat, n = n.
Admitted.
Class Two := { one : nat; other : one = one }.
#[refine] Local Instance half_done : Two := { one := 1 }.
Admitted.
Module Type Sig. Parameter x : nat. Lemma asked : x = x. Admitted. End Sig.
Module Impl. Axiom secret : nat. Definition x := secret. Definition asked := eq_refl x. End Impl.
Module Sealed : Sig := Impl.
Declare Module Declared : Sig.
Definition on_owed := owed.
Definition on_paid := paid.
Definition on_right := right_half.
Definition on_instance := half_done.
Definition on_sealed := Sealed.x.
Definition on_declared := Declared.x.
Axiom magic : 0 = 1.
#[export] Hint Resolve magic : core.
Lemma by_auto : 0 = 1. Proof. auto. Qed.
Lemma honest : 0 = 0. Proof. pose proof magic. Restart. reflexivity. Qed.
Definition by_another_library := @functional_extensionality.
";
/// What recorded references cannot tell.
const BEYOND_ESTIMATES: [&str; 3] = ["by_auto", "honest", "by_another_library"];

#[test]
fn the_marks_are_those_of_print_assumptions() {
    let scratch = Scratch::with(&[("A.v", ASSUMING)]);
    compile(&scratch, "A.v");
    scratch.document("-d estimate -Q . T A.v").exits(0);
    scratch.document("-d exact -Q . T A.v --ask-prover assumptions --deny-warnings").exits(0);
    let results = "owed paid left_half right_half half_done on_owed on_paid on_right on_instance on_sealed on_declared";
    for name in results.split(' ').chain(BEYOND_ESTIMATES) {
        scratch.write("Q.v", format!("Require T.A. Print Assumptions T.A.{name}."));
        let rests = compile(&scratch, "Q.v").contains("Axioms:");
        let is_marked = |site| scratch.preview(&format!("{site}/data-T.A.js"), name).is_marked;
        assert_eq!(is_marked("exact"), rests, "{name}");
        assert_eq!(is_marked("estimate"), rests != BEYOND_ESTIMATES.contains(&name), "{name}");
    }
    for (site, says) in [("estimate", "is an estimate"), ("exact", "This page is exact:")] {
        scratch.assert_sound(site);
        let page = scratch.page(&format!("{site}/site-assumptions.html"));
        assert!(page.shows(says) && !page.shows("Sig.asked"), "{site}");
    }
    assert!(scratch.page("exact/site-assumptions.html").shows("functional_extensionality_dep"));
}

#[test]
fn what_escapes_a_check_is_an_assumption_as_the_prover_says() {
    let source = "#[bypass_check(guard)] Fixpoint spin (n : nat) : False := spin n.
        Lemma on_spin : False. Proof. exact (spin 0). Qed.
        Module Loose. Unset Positivity Checking. Inductive bad := Bad : (bad -> False) -> bad.
        Definition beside := 0. End Loose.
        Definition on_constructor := Loose.Bad.
        Inductive after_module := After.
        Unset Universe Checking. Lemma in_type : True. Proof. exact I. Qed. Set Universe Checking.
        Definition clean := 0.";
    let scratch = Scratch::with(&[("A.v", source)]);
    compile(&scratch, "A.v");
    scratch.document("-d estimate -Q . T A.v").exits(0);
    scratch.document("-d exact -Q . T A.v --ask-prover assumptions --deny-warnings").exits(0);
    for name in
        "spin on_spin Loose.bad Loose.beside on_constructor after_module in_type clean".split(' ')
    {
        scratch.write("Q.v", format!("Require T.A. Print Assumptions T.A.{name}."));
        let rests = compile(&scratch, "Q.v").contains("Axioms:");
        for site in ["estimate", "exact"] {
            assert_eq!(
                scratch.preview(&format!("{site}/data-T.A.js"), name).is_marked,
                rests,
                "{site} {name}"
            );
        }
    }
    for site in ["estimate", "exact"] {
        let page = scratch.page(&format!("{site}/site-assumptions.html")).text(|_| true);
        let (before, unchecked) = page.split_once("switched off").unwrap();
        assert!(!before.contains("in_type") && unchecked.contains("in_type in"), "{page}");
        assert!(unchecked.contains("Loose.bad in") && !unchecked.contains("Bad in"), "{page}");
    }
}

#[test]
fn an_axiom_is_not_taken_for_its_namesake() {
    let scratch = Scratch::with(&[
        ("lib/Base.v", "Axiom given : nat."),
        ("Base.v", "Axiom given : bool."),
        ("A.v", "Require Far.Base. Definition user := Far.Base.given."),
    ]);
    let script = "coqc -Q lib Far lib/Base.v; mkdir p; mv A.v Base.v p; cd p
        coqc -Q . T Base.v; coqc -Q ../lib Far -Q . T A.v
        gen -d ../out -Q ../lib Far -Q . T A.v Base.v --ask-prover assumptions --deny-warnings";
    crate::tools::shell(&scratch, script).exits(0);
    let page = scratch.page("out/site-assumptions.html").text(|_| true);
    let (own, elsewhere) = page.split_once("Declared elsewhere").unwrap();
    assert!(!own.contains("user") && elsewhere.contains("user"), "{page}");
}

#[test]
fn a_type_is_written_as_its_module_would_write_it() {
    let signs = "Definition near (a b : nat) := a <= S b.
        Module Signs. Infix \"=~=\" := near (at level 70). End Signs.
        Module Arrows. Infix \"~>\" := near (at level 70). End Arrows.";
    let source = "Require Import T.A.
        Axiom plain : near 0 0.
        Module Inner. Import Arrows. Definition t := nat. Axiom inside : forall n : t, near n n. End Inner.
        Axiom between : near 1 1.
        Import Signs.
        Section S. Variable n : nat. Axiom imported : near n n. End S.
        Local Notation two := (S (S O)). Local Notation \"[[ n ]]\" := (Some n).
        Axiom local : Some true = None.";
    let scratch = Scratch::with(&[("A.v", signs), ("B.v", source)]);
    compile(&scratch, "A.v");
    compile(&scratch, "B.v");
    scratch.document("-Q . T A.v B.v --ask-prover types --deny-warnings").exits(0);
    let types = ["plain", "Inner.inside", "between", "imported", "local"];
    assert_eq!(
        types.map(|name| scratch.preview("data-T.B.js", name).inferred_type),
        [
            "near 0 0",
            "forall n : t, n ~> n",
            "near 1 1",
            "forall n : nat, n =~= n",
            "[[true]] = None"
        ]
    );
}

#[test]
fn a_toplevel_may_end_its_lines_as_on_windows() {
    let scratch = Scratch::with(&[(
        "A.v",
        "Axiom x : False.\nLemma a : forall n : nat, n = n. Proof. intro. destruct x. Qed.",
    )]);
    compile(&scratch, "A.v");
    let options = "-Q . T A.v --ask-prover goals,types,assumptions --deny-warnings";
    scratch.document(&format!("-d plain --cache one {options}")).exits(0);
    let filter = r#""$real" "$@" 2>&1 | perl -e '$| = 1; while (sysread STDIN, $_, 4096) { s/\n/\r\n/g; print }'; exit"#;
    run(&mut with_toplevel(&scratch, filter, &format!("-d crlf --cache two {options}"))).exits(0);
    assert!(files(&scratch.path("plain")) == files(&scratch.path("crlf")));
}

#[test]
fn a_name_that_is_declared_twice_has_its_type() {
    let source = "Section Pair. Record pair := Pair { first : nat }. End Pair.\n\
        Lemma again : False. Abort. Lemma again : True. Proof. exact I. Qed.";
    let scratch = Scratch::with(&[("A.v", source)]);
    compile(&scratch, "A.v");
    scratch.document("A.v --ask-prover types --deny-warnings").exits(0);
    let types = ["Pair", "again", "again--2"]
        .map(|name| scratch.preview("data-T.A.js", name).inferred_type);
    assert_eq!(types, ["nat -> pair", "", "True"]);
}

#[test]
fn a_module_whose_name_is_a_keyword_has_types() {
    let scratch = Scratch::with(&[("A.v", "Definition n := 0. Notation \"'T.A'\" := n.")]);
    compile(&scratch, "A.v");
    scratch.document("A.v --ask-prover types,assumptions --deny-warnings").exits(0);
    assert_eq!(scratch.preview("data-T.A.js", "n").inferred_type, "nat");
}

/// Gives whether the toplevel was started.
fn asks(scratch: &Scratch, arguments: &str) -> bool {
    let trace = scratch.path("ran");
    let arguments = format!("-Q . T --ask-prover types,assumptions,goals {arguments}");
    let finished: Run =
        run(&mut with_toplevel(scratch, &format!(": > {}", trace.display()), &arguments));
    assert!(!finished.exits(0).stderr.contains("failed"));
    std::fs::remove_file(trace).is_ok()
}

#[test]
fn the_cache_follows_the_code_and_nothing_else() {
    let scratch = Scratch::with(&[
        ("A.v", "Definition n := 0."),
        ("B.v", "Require Import T.A. Definition m := n. Goal m = n. reflexivity. Qed."),
    ]);
    let build = || ["A.v", "B.v"].map(|source| compile(&scratch, source));
    build();
    assert!(asks(&scratch, "-d out B.v") && !asks(&scratch, "-d out B.v"));
    assert_eq!(scratch.read(".rocqfold-cache/.gitignore"), "*\n");
    scratch.write("A.v", "(** A remark. *)\nDefinition n :=\n  0.");
    build();
    assert!(!asks(&scratch, "-d out B.v"));
    // Until it is compiled, an answer would be about the old code.
    scratch.write("A.v", "Definition n := true.");
    assert!(!asks(&scratch, "-d out B.v"));
    assert_eq!(scratch.preview("out/data-T.B.js", "m").inferred_type, "");
    build();
    assert!(asks(&scratch, "-d out B.v"));
    assert_eq!(scratch.preview("out/data-T.B.js", "m").inferred_type, "bool");
    assert_eq!(files(&scratch.path(".rocqfold-cache")).len(), 4);
}

#[test]
fn caches_merge_move_and_mend() {
    let sources = [("A.v", "Axiom n : nat."), ("B.v", "Require Import T.A. Definition m := n.")];
    let (one, other) = (Scratch::with(&sources), Scratch::with(&sources));
    for source in ["A.v", "B.v"] {
        compile(&one, source);
        compile(&other, source);
        assert!(asks(&one, &format!("-d part --cache {source}.cache {source}")));
        for (name, bytes) in files(&one.path(&format!("{source}.cache"))) {
            other.write(&format!("merged/{name}"), bytes);
        }
    }
    assert!(!asks(&other, "-d joined --cache merged A.v B.v"));
    for (name, bytes) in files(&other.path("merged")) {
        other.write(
            &format!("merged/{name}"),
            String::from_utf8(bytes).unwrap().replace("nat", "nut"),
        );
    }
    assert!(asks(&other, "-d mended --cache merged A.v B.v"));
    assert!(files(&other.path("joined")) == files(&other.path("mended")));
}

#[test]
fn no_toplevel_outlives_a_run_that_is_killed() {
    let scratch = Scratch::with(&[("A.v", "Definition n := 0.")]);
    let script = format!("echo $$ > {}; exec sleep 600", scratch.path("pid").display());
    let mut running = with_toplevel(&scratch, &script, "A.v --ask-prover types").spawn().unwrap();
    let eventually = |holds: &dyn Fn() -> bool| {
        let deadline = Instant::now() + Duration::from_secs(60);
        while !holds() {
            assert!(Instant::now() < deadline);
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    eventually(&|| {
        std::fs::read_to_string(scratch.path("pid")).is_ok_and(|pid| pid.ends_with('\n'))
    });
    running.kill().unwrap();
    running.wait().unwrap();
    // A process that nobody has waited for yet is still listed, without its command.
    let command_line = format!("/proc/{}/cmdline", scratch.read("pid").trim());
    eventually(&|| std::fs::read(&command_line).unwrap_or_default().is_empty());
}
