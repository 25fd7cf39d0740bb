//! What the prover is asked, and when the cache spares that.

use std::time::{Duration, Instant};

use crate::common::{GEN, Run, Scratch, files, run};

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

pub fn compile(scratch: &Scratch, source: &str) -> String {
    run(&mut scratch.command("coqc", &format!("-w none -Q . T {source}"))).exits(0).stdout
}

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

/// Puts a `coqtop` first on the path that runs `script`, unless it is only asked where it lives.
pub fn with_toplevel(scratch: &Scratch, script: &str, arguments: &str) -> std::process::Command {
    let real = which::which("coqtop").unwrap();
    scratch.write(
        "spy",
        format!(
            "#!/bin/sh\n[ \"$1\" = -where ] || {{ {script}; }}\nexec {} \"$@\"\n",
            real.display()
        ),
    );
    run(&mut scratch.command("install", "-D -m 755 spy bin/coqtop")).exits(0);
    let mut command = scratch.command(GEN, arguments);
    command.env(
        "PATH",
        format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap()),
    );
    command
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
    assert!(asks(&scratch, "-d out B.v"));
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
