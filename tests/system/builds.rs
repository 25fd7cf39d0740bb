//! rocqfold within real builds.

use crate::common::{Scratch, files, in_repository};
use crate::tools::{dune_project, dune_version, prover_version, shell};

#[test]
fn coq_makefile() {
    let scratch = Scratch::with_example(".");
    let build = "rm *.glob Data/*.glob; coq_makefile -f _CoqProject -o Makefile; make -j2";
    let said = shell(&scratch, build).exits(0).stderr;
    assert!(!said.contains("Warning"), "{said}");
    shell(&scratch, "make html COQDOC=rocqfold").exits(0);
    // Each version records other things. The example has those of 8.16, and any has the digest.
    let comparable = if prover_version() == (8, 16) { usize::MAX } else { 1 };
    for (name, committed) in
        files(&in_repository("examples/Lib")).iter().filter(|(name, _)| name.ends_with(".glob"))
    {
        let committed = str::from_utf8(committed).unwrap().lines().take(comparable);
        assert!(
            scratch.read(name).lines().take(comparable).eq(committed),
            "examples/Lib/{name} is not current: compile its source again"
        );
    }
    scratch.assert_sound("html");
    assert!(scratch.page("html/toc.html").links("Parity", "Lib.Basics.html#sec-parity"));
    assert_eq!(scratch.page("html/Lib.Sums.html").folds, 2);

    shell(&scratch, "rm -r html; make gallinahtml Sums.html Data/Tree.g.html COQDOC=rocqfold")
        .exits(0);
    scratch.assert_sound("html");
    let folds = ["html/Lib.Sums.html", "Sums.html", "Data/Tree.g.html"]
        .map(|page| scratch.page(page).folds);
    assert_eq!(folds, [0, 2, 0]);
}

#[test]
fn dune() {
    let scratch = Scratch::with_example("theories");
    let word = dune_project(&scratch);
    let theories = if word == "rocq" { "(theories Stdlib)" } else { "" };
    scratch.write(
        "theories/dune",
        format!("(include_subdirs qualified)\n({word}.theory (name Lib) {theories})\n"),
    );
    shell(&scratch, "rm theories/*.glob theories/Data/*.glob; dune build --root .").exits(0);
    assert_eq!(scratch.document("").exits(0).stderr, "documented 6 modules in html\n");
    let mut sites = vec!["html"];
    if dune_version() >= (3, 16) {
        // These are the rule and the extension that docs/publishing.md gives.
        let manual = std::fs::read_to_string(in_repository("docs/publishing.md")).unwrap();
        scratch
            .write("dune", manual.split_once("```dune\n").unwrap().1.split_once("```").unwrap().0);
        let extension = if dune_version() < (3, 24) { "(using directory-targets 0.1)" } else { "" };
        scratch.write("dune-project", scratch.read("dune-project") + extension);
        // dune drops what no rule declares, at the latest in the build after.
        shell(&scratch, "dune build --root . @rocqfold; dune build --root . @rocqfold").exits(0);
        sites.push("_build/default/site");
    }
    for site in sites {
        scratch.assert_sound(site);
        assert!(
            scratch
                .page(&format!("{site}/Lib.Data.Tree.html"))
                .links("height", "Lib.Data.Stack.html#height")
        );
    }
    scratch.document("-show-type-information-using-coqtop-process --deny-warnings").exits(0);
    assert!(scratch.read("html/data-Lib.Basics.js").contains("nat -&gt; parity"));
}

#[test]
fn a_project_laid_out_like_analysis() {
    let scratch = Scratch::with(&[
        ("algebra/ring.v", "Definition zero := 0."),
        ("lib/classical/sets.v", "Class Pointed T := point : T.\nDefinition a__canonical__b := 0."),
        (
            "lib/theories/reals.v",
            "From mathcomp Require Import ring sets.\nSection S. Variable n : nat.\nDefinition shift := n + zero.\nEnd S.",
        ),
        (
            "lib/deps.dot",
            "digraph { subgraph cluster_c { label=Classical; sets [style=filled fillcolor=\"#ffd27f\"] } sets -> reals; web [URL=\"https://x.example/\"] }",
        ),
        (
            "lib/hierarchy.dot",
            "digraph Hierarchy { \"sets_Pointed\" -> Unknown; bad [URL=\"javascript:alert(1)\"] }",
        ),
        ("lib/blacklist", "*__canonical__*\n"),
    ]);
    let compile = "cd lib; for f in ../algebra/ring classical/sets theories/reals; do \
        coqc -Q ../algebra mathcomp.algebra -Q classical mathcomp.classical -Q theories mathcomp.analysis $f.v; done";
    shell(&scratch, compile).exits(0);
    let document = r#"mkdir -p installed/mathcomp; cp -r algebra installed/mathcomp; export COQPATH="$PWD/installed"; cd lib
        find . -name "*.v" -or -name "*.glob" | xargs gen -title "Analysis" -d html \
        -Q theories mathcomp.analysis -Q classical mathcomp.classical \
        -coqlib https://rocq-prover.org/doc/V9.1.0/stdlib/ \
        -file-graph deps.dot -structure-graph hierarchy.dot -index-blacklist blacklist \
        -show-type-information-using-coqtop-process -doc-source-url https://example.org/tree/main \
        -external https://math-comp.github.io/htmldoc_2_6_0/ mathcomp.algebra"#;
    assert_eq!(shell(&scratch, document).exits(0).stderr, "documented 2 modules in html\n");
    let reals = scratch.page("lib/html/mathcomp.analysis.reals.html");
    assert!(reals.links(
        "zero",
        "https://math-comp.github.io/htmldoc_2_6_0/mathcomp.algebra.ring.html#zero"
    ));
    assert!(reals.urls.contains("https://example.org/tree/main/theories/reals.v#L3"));
    assert!(scratch.read("lib/html/data-mathcomp.analysis.reals.js").contains("\"nat -&gt; nat\""));

    for (options, keeps_scripts) in [("", true), (" --safe", false)] {
        shell(&scratch, &[document, options].concat()).exits(0);
        let (front, html) =
            (scratch.page("lib/html/index.html"), scratch.read("lib/html/index.html"));
        assert!(
            html.contains("class=\"cluster\"")
                && html.contains("#ffd27f")
                && front.repeated_ids.is_empty()
        );
        assert!(
            front.links("sets_Pointed", "mathcomp.classical.sets.html#Pointed")
                && front.links("web", "https://x.example/")
        );
        assert_eq!(html.contains("href=\"javascript"), keeps_scripts);
    }
    scratch.write("bad.dot", "digraph {\n a -> ;\n}");
    scratch
        .document("-d bad algebra -file-graph bad.dot")
        .exits(1)
        .says("bad.dot:2:1: error: this is no DOT graph");
}

#[test]
fn a_project_laid_out_like_compcert() {
    let scratch = Scratch::with(&[
        ("lib/Coqlib.v", "Ltac inv H := inversion H.\nDefinition two := 2."),
        (
            "lib/Maps.v",
            "Require Import Coqlib.\nRecord map := Map { size : nat (**r how many *) }.",
        ),
        (
            "common/AST.v",
            "Require Import Coqlib Maps.\nLemma l : Map two = Map 3 -> False. Proof. intro H; inv H. Qed.",
        ),
    ]);
    let script = "for f in lib/Coqlib lib/Maps common/AST; do coqc -R lib compcert.lib -R common compcert.common $f.v; done
        gen -d doc/html/ -base compcert -short-names lib/*.glob common/*.glob lib/Maps.v common/AST.v";
    shell(&scratch, script)
        .exits(0)
        .says("lib/Coqlib.glob: note: `compcert.lib.Coqlib` is given without");
    scratch.assert_sound("doc/html");
    let page = scratch.page("doc/html/compcert.common.AST.html");
    assert!(
        page.shows("Module AST")
            && page.links("Map", "compcert.lib.Maps.html#Map")
            && page.links("inv", "compcert.lib.Coqlib.html#inv")
    );
    shell(
        &scratch,
        "gen -d doc/html/ -base compcert -short-names lib/*.glob common/*.glob lib/Coqlib.v",
    )
    .exits(0);
    scratch.assert_sound("doc/html");
}
