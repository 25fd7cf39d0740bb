//! Each module is replayed as its build compiles it. In each project here, the compiler prints
//! numbers that the replay can only print with the same load path, flags and folder.

use crate::common::{Scratch, files};
use crate::tools::{dune_project, dune_version, prover_version, shell, standard_library};

const MAKE: &str = "coq_makefile -f _CoqProject -o Makefile; make";
const ASK: &str = "-d out --cache out.cache --ask-prover goals,types,assumptions --deny-warnings";

/// Builds, asks every question, and asserts that each page has its answer and no file has changed.
#[track_caller]
fn replays(scratch: &Scratch, build: &str, options: &str, answers: &[(&str, &str)]) {
    shell(scratch, build).exits(0);
    let before = files(&scratch.path(""));
    shell(scratch, &options.replace("gen", &format!("gen {ASK}"))).exits(0);
    for (module, answer) in answers {
        let page = scratch.page(&format!("out/{module}.html")).text(|piece| !piece.is_code);
        assert!(page.contains(answer), "{module}: {page}");
    }
    let mut after = files(&scratch.path(""));
    after.retain(|name, _| !name.starts_with("out"));
    assert!(before == after);
    shell(scratch, "rm -r out out.cache").exits(0);
}

#[test]
fn the_flags_of_a_project_file() {
    let project = format!(
        "-Q src T\n-arg -set -arg \"'Default Goal Selector=all'\" -arg \"-time -l header\"\n\
         -arg -require-export -arg {}.Lists.List -arg -impredicative-set\nsrc/A.v",
        standard_library()
    );
    let source = "Goal 1 = 1 /\\ 2 = 2. split. reflexivity. Qed.
        Definition p : Set := forall A : Set, A. Compute forty + length (rev (1 :: 2 :: nil)).";
    let scratch = Scratch::with(&[
        ("_CoqProject", &project),
        ("src/A.v", source),
        ("header.v", "Definition forty := 40."),
    ]);
    // Sources that are named without their project are still compiled by it.
    for options in ["gen", "gen src/A.v", "gen -Q src T src"] {
        replays(&scratch, MAKE, options, &[("T.A", "= 42")]);
    }
}

#[test]
fn a_warning_that_the_project_makes_an_error() {
    let source = "#[deprecated(since=\"1\")] Notation old := 0. Fail Check old.";
    let scratch = Scratch::with(&[
        (
            "_CoqProject",
            "-Q . T -arg -w -arg +deprecated,-unknown-warning,-notation-for-abbreviation A.v",
        ),
        ("A.v", source),
    ]);
    replays(&scratch, MAKE, "gen", &[("T.A", "deprecated since 1")]);
}

#[test]
fn relative_paths_count_from_the_folder_of_the_build() {
    let source =
        "Require Import Given Dep.Base. Load \"./parts/one\". Compute given + base + loaded.
        Require Import Lia. Goal forall n, n < S n. intro. lia. Qed.";
    let scratch = Scratch::with(&[
        ("p/_CoqProject", "-Q src T src/A.v"),
        ("p/src/A.v", source),
        ("p/Given.v", "Definition given := 100."),
        ("p/parts/one.v", "Load two. Require Extraction. Redirect \"written\" Check loaded."),
        ("p/src/deep/two.v", "Definition loaded := 3."),
        ("deps/Dep/Base.v", "Definition base := 20."),
    ]);
    let paths = "export COQPATH=../deps ROCQPATH=../deps";
    let build = format!(
        "coqc -Q deps/Dep Dep deps/Dep/Base.v; cd p; {paths}; coqc Given.v; coqc -Q src T src/A.v; rm written.out"
    );
    replays(&scratch, &build, &format!("{paths}; gen -f p/_CoqProject"), &[("T.A", "= 123")]);
}

#[test]
fn a_source_that_changes_its_own_load_path() {
    // Later versions have no `Add LoadPath`.
    let (path, options) = match prover_version() < (8, 18) {
        true => ("Add LoadPath \"base\" as Lib.", ""),
        false => ("", "-Q lib/base Lib"),
    };
    let source = format!(
        "Cd \"lib\". {path} Load \"./part\". Cd \"..\". Require Import Lib.Base. Definition b := a + 2. Compute b + c."
    );
    let scratch = Scratch::with(&[
        ("lib/base/Base.v", "Definition a := 30."),
        ("lib/part.v", "Definition c := 10."),
        ("src/A.v", &source),
    ]);
    let build =
        format!("coqc -Q lib/base Lib lib/base/Base.v; coqc -w none {options} -Q src T src/A.v");
    replays(&scratch, &build, &format!("gen {options} -Q src T src/A.v"), &[("T.A", "= 42")]);
}

#[test]
fn each_dune_theory_has_its_own_load_path() {
    let scratch = Scratch::with(&[
        ("dune", "(vendored_dirs vendor)"),
        ("vendor/v/Gift.v", "Definition gift := 7."),
    ]);
    let word = dune_project(&scratch);
    scratch.write("vendor/v/dune", format!("({word}.theory (name V))"));
    for number in [1, 2] {
        scratch.write(
            &format!("t{number}/dune"),
            format!("({word}.theory (name T{number}) (theories V))"),
        );
        scratch.write(&format!("t{number}/Util.v"), format!("Definition u := {number}00."));
        scratch.write(
            &format!("t{number}/A.v"),
            "Require Import Util V.Gift. Definition a := u. Compute u + gift.",
        );
    }
    for options in ["gen; ! test -e out/V.Gift.html", "gen t1 t2"] {
        replays(&scratch, "dune build --root .", options, &[("T1.A", "= 107"), ("T2.A", "= 207")]);
    }
}

#[test]
fn the_flags_of_a_workspace_an_env_and_a_theory_add_up() {
    let source = "Definition p : Set := forall A : Set, A. Definition u : Type := Type. Definition v : u := u.
        Goal 1 = 1 /\\ 2 = 2. split. reflexivity. Qed. Compute 40 + 2.";
    let scratch = Scratch::with(&[
        ("p/src/A.v", source),
        ("p/src/flags.sexp", "(-set \"Default Goal Selector=all\")"),
    ]);
    let word = dune_project(&scratch);
    let language = scratch.read("dune-project");
    scratch.write("p/dune-project", &language);
    let env = |profile: &str, flag: &str| format!("({profile} ({word} (flags :standard {flag})))");
    let workspace = format!(
        "(profile strict) (env {} {})",
        env("dev", "-noinit"),
        env("strict", "-type-in-type")
    );
    scratch.write("dune-workspace", format!("{}\n{workspace}", language.lines().next().unwrap()));
    scratch.write("p/dune", format!("(env {})", env("_", "-impredicative-set")));
    scratch.write(
        "p/src/dune",
        format!("({word}.theory (name T) (flags :standard (:include flags.sexp)))"),
    );
    replays(&scratch, "dune build --root .", "gen", &[("T.A", "= 42")]);
    // The project is built as a part of the workspace around it.
    let within = "cd p; gen; mv out out.cache ..";
    replays(&scratch, "true", within, &[("T.A", "= 42")]);
}

#[test]
fn a_theory_without_the_prelude_and_a_module_with_its_own_flags() {
    let scratch = Scratch::with(&[
        ("bare/A.v", "Fail Check nat."),
        ("own/B.v", "Definition p : Set := forall A : Set, A. Compute 40 + 2."),
        ("own/C.v", "Fail Definition p : Set := forall A : Set, A."),
    ]);
    let word = dune_project(&scratch);
    let (bare, own) = match dune_version() >= (3, 16) {
        _ if dune_version() >= (3, 24) => {
            ("(no_corelib)", "(modules_flags (B (:standard -impredicative-set)))")
        }
        true => ("(stdlib no)", "(modules_flags (B (:standard -impredicative-set)))"),
        false => ("(flags -noinit)", "(modules B) (flags -impredicative-set)"),
    };
    scratch.write("bare/dune", format!("({word}.theory (name Bare) {bare})"));
    scratch.write("own/dune", format!("({word}.theory (name Own) {own})"));
    let mut answers = vec![("Bare.A", "nat was not found"), ("Own.B", "= 42")];
    answers.extend(own.contains("modules_flags").then_some(("Own.C", "expected to have type")));
    replays(&scratch, "dune build --root .", "gen", &answers);
}

#[test]
fn a_flag_that_only_dune_knows_leaves_the_answer_absent() {
    let scratch = Scratch::with(&[("src/A.v", "Compute 40 + 2.")]);
    let word = dune_project(&scratch);
    scratch.write("src/dune", format!("({word}.theory (name T) (flags %{{env:FLAG=-q}}))"));
    shell(&scratch, "dune build --root .; gen --ask-prover goals")
        .exits(0)
        .says("only its build knows");
    assert!(!scratch.read("html/T.A.html").contains("= 42"));
}
