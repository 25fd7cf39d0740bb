//! Projects as they are: their project files, their flags for coqdoc, and their headers.

use crate::common::{Scratch, files};

const LEMMA: &str = "Lemma main : True.\nProof. exact I. Qed.\n";
const HEADER: &str = r#"<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN">
<html><head><meta charset="latin1"><title>@@TITLE@@</title>
<link href="res/coqdoc.css" rel="stylesheet"/><script src="config.js"></script>
<style>.banner { color: teal }</style></head>
<body onload="document.getElementById('content').focus()">
<div class="banner">Wool: @@TITLE@@ <a href="./toc.html">Contents</a></div>
<div id="content" onblur="this.focus()"><div id="main">"#;
const FOOTER: &str = "</div><div>Spun here</div></div></body></html>";

fn pages(scratch: &Scratch) -> String {
    let names = files(&scratch.path("html")).into_keys().filter(|name| name.starts_with('P'));
    names.collect::<Vec<_>>().join(" ").replace(".html", "")
}

#[test]
fn a_header_that_opens_a_document_gives_one_document() {
    let scratch = Scratch::with(&[("A<.v", LEMMA), ("h.html", HEADER), ("f.html", FOOTER)]);
    let command = "-d out --with-header h.html --with-footer f.html A<.v";
    scratch
        .document(command)
        .exits(0)
        .says("h.html:6:39: warning: the site has no file `toc.html`");
    scratch.document(&format!("{command} --toc --deny-warnings")).exits(0);
    scratch.assert_sound("out");
    let html = scratch.read("out/A-3C.html");
    for tag in ["<!DOCTYPE", "<html", "<head>", "<body", "</body>", "<title", "charset"] {
        assert_eq!(html.matches(tag).count(), 1, "{tag}");
    }
    let parts = [".banner", "</head>", "Wool: A&#60;", "<main", "</main>", "Spun here"];
    assert!(parts.map(|part| html.find(part).expect(part)).is_sorted());
    assert!(["@@", "coqdoc.css", "config.js", "focus()"].iter().all(|gone| !html.contains(gone)));
}

#[test]
fn a_header_that_would_swallow_the_page_is_left_out() {
    let scratch = Scratch::with(&[("A.v", LEMMA), ("h.html", "<html><body><script>")]);
    scratch.document("-d out --with-header h.html A.v").exits(0).says("h.html:1:1: warning");
    assert!(scratch.page("out/A.html").shows("Lemma main"));
}

#[test]
fn code_keeps_its_lines_without_our_style_sheet() {
    let scratch = Scratch::with(&[("A.v", LEMMA)]);
    for options in ["-no-css", "--body-only"] {
        let page = scratch.document(&format!("A.v --stdout {options}")).exits(0).stdout;
        assert!(page.contains("white-space:pre"), "{options}");
    }
}

#[test]
fn the_only_project_one_folder_down_with_its_flags() {
    let project = "-Q src\\core P\r\nsrc\\core\\A.v\r\n\
        COQDOCFLAGS = \"-g -t 'Wool works' --with-header ../h.html --latex --index toc -d up\"";
    let scratch = Scratch::with(&[
        ("p/_CoqProject", project),
        ("p/src/core/A.v", LEMMA),
        ("h.html", "<p>Mill</p>"),
    ]);
    let run = scratch.document("--deny-warnings").exits(0);
    run.says("p/_CoqProject:3:15: note: `--latex` is left out")
        .says("`--index` is left")
        .says("`-d` is left");
    let html = scratch.read("html/P.A.html");
    assert!(html.contains("Wool works") && html.contains("Mill") && !html.contains("exact"));
    scratch.write("rocqfold.toml", "title = 'Stored'");
    scratch.document("").exits(0);
    assert!(scratch.read("html/P.A.html").contains("P.A · Stored"));
    scratch.write("q/_RocqProject", "");
    scratch.document("").exits(2).says("several folders here hold a project: p, q");
}

#[test]
fn a_missing_file_is_told_with_its_line() {
    let scratch = Scratch::with(&[
        ("_CoqProject", "-Q . P\nA.v\n  Gone.v"),
        ("A.v", ""),
        ("list", "A.v\nGone.v"),
    ]);
    scratch.document("").exits(1).says("_CoqProject:3:3: error: cannot read Gone.v");
    scratch.document("--files list").exits(1).says("list:2:1: error");
    scratch.document("--exclude Gone.v").exits(0);
}

#[test]
fn dunes_rules_on_folders_modules_and_flags() {
    let top = "(dirs :standard _kept \\ old)(vendored_dirs vendor)\
        (env (_ (coq (coqdoc_flags :standard -s))))(subdir extra (coq.theory (name P2)))";
    let theory = "(include_subdirs qualified)(data_only_dirs sam*)(include theory.inc)";
    let included = "(coq.theory (name P) (modules :standard \\ D.Left) \
        (coqdoc_flags :standard -g) (coqdoc_header h.html))";
    let scratch = Scratch::with(&[
        ("dune-project", ""),
        ("dune", top),
        ("src/dune", theory),
        ("src/theory.inc", included),
        ("src/h.html", "<p>Mill</p>"),
        ("src/own/dune", "(include_subdirs no)"),
    ]);
    for folder in ["_kept", "old", "vendor"] {
        scratch.write(&format!("{folder}/dune"), format!("(coq.theory (name P{folder}))"));
    }
    let sources = "src/A src/D/B src/D/Left src/_attic/C src/samples/C src/own/C _kept/K old/C \
        vendor/C extra/E _build/default/src/A _build/default/src/Made";
    sources.split(' ').for_each(|source| scratch.write(&format!("{source}.v"), LEMMA));
    scratch.document("--deny-warnings").exits(0).says("other flags for coqdoc than the first");
    assert_eq!(pages(&scratch), "P.A P.D.B P.Made P2.E P_kept.K");
    scratch.write("dune", "(dirs src)(env (_ (coq (coqdoc_flags :standard -s))))\n (oops");
    scratch.document("").exits(0).says("dune:2:2: warning: this bracket has no partner");
    let html = scratch.read("html/P.A.html");
    assert!(html.contains("Mill") && !html.contains("exact") && !html.contains("<h1"));
}

#[test]
fn no_option_of_coqdocs_html_stops_a_run() {
    let scratch = Scratch::with(&[("A.v", ""), ("list", "A.v")]);
    let idle = "--binder-index --raw-comments -p \\usepackage{x} --preamble x --inputenc utf8 \
        --coqlib_path /nowhere --boot -package stdlib";
    scratch.document(&format!("-d out A.v {idle}")).exits(0).says("no effect: --binder-index");
    scratch.document("-d out --latex --html --R . T --files list --noindex").exits(0);
    assert!(scratch.document("A.v --no-preamble --stdout").exits(0).stdout.starts_with("<h1>"));
    scratch.document("A.v --html --latex").exits(2);
}

#[test]
fn the_sites_of_rocq_9() {
    let glob = "FA\nR6:8 Corelib.Init <> nat ind\nR11:14 Ltac2.Init <> unit ind\n";
    let scratch = Scratch::with(&[("A.v", "Check nat, unit."), ("A.glob", glob)]);
    for (options, base) in [
        ("", "https://rocq-prover.org/corelib"),
        ("--coqlib_url old", "old"),
        ("--coqlib_url old --corelib_url new", "new"),
    ] {
        scratch.document(&format!("A.v {options}")).exits(0);
        let page = scratch.page("A.html");
        assert!(page.links("nat", &format!("{base}/Corelib.Init.html#nat")), "{options}");
        assert!(page.links("unit", &format!("{base}/Ltac2.Init.html#unit")), "{options}");
    }
}

#[test]
fn an_unused_external_is_no_alarm_unless_it_is_swapped() {
    let scratch = Scratch::with_example(".");
    let unused = "--deny-warnings -external https://x.example Far";
    assert!(!scratch.document(&format!("Basics.v {unused}")).exits(0).stderr.contains("Far"));
    scratch.document(unused).exits(0).says("note: `-external https://x.example Far` matches no");
    scratch.document("Basics.v -external Far https://x.example").says("warning: `-external Far");
}

#[test]
fn a_glob_that_a_failed_compilation_cut_short() {
    let scratch = Scratch::with_example(".");
    let glob = scratch.read("Basics.glob");
    scratch.write("Basics.glob", glob.split_inclusive('\n').take(4).collect::<String>());
    scratch.document("").exits(0).says("warning: Basics.glob stops before this");
    scratch.assert_sound("html");
}

#[test]
fn encodings_that_need_naming() {
    let scratch = Scratch::with(&[]);
    let (sheep, _, _) = encoding_rs::KOI8_R.encode("Овцы");
    scratch.write("A.v", [b"\n(** ", &*sheep, b" *)"].concat());
    scratch.write("front.md", &sheep);
    let command = "-d out A.v --front-page front.md";
    scratch
        .document(command)
        .exits(0)
        .says("A.v:2:5: warning")
        .says("front.md:1:1: warning")
        .says("--charset");
    scratch.document(&format!("{command} --charset koi8-r --deny-warnings")).exits(0);
    assert_eq!(scratch.read("out/index.html").matches("Овцы").count(), 2);
    scratch.write("front.md", "Żółw");
    scratch.document(&format!("{command} --charset koi8-r")).exits(0);
    assert!(scratch.page("out/index.html").shows("Żółw"));
}

#[test]
fn names_that_file_systems_and_hosts_mind() {
    let long = format!("{0}/{0}/_A.v", "x".repeat(200));
    let scratch = Scratch::with(&[(&long, LEMMA), ("a/Set.v", ""), ("b/set.v", "")]);
    let run = scratch.document("-d out -Q a L -Q b L -Q . L .").exits(0);
    run.says("warning: the pages of `L.Set` and `L.set` are one file where case is ignored");
    scratch.assert_sound("out");
    assert!(
        scratch.page("out/index-m.html").shows("main") && scratch.path("out/.nojekyll").exists()
    );
}

#[test]
fn a_blacklist_can_be_long() {
    let scratch = Scratch::with(&[("A.v", "Axiom gone_7_x : nat. Axiom good : nat.")]);
    scratch.write("list", (0..50_000).map(|n| format!("*gone_{n}_*\n")).collect::<String>());
    scratch.document("-d out A.v --index-blacklist list").exits(0);
    let index = scratch.page("out/index-g.html");
    assert!(index.shows("good") && !index.shows("gone"));
}
