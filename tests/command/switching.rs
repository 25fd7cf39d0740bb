//! What a project that comes from another tool relies on: addresses, titles and options.

use crate::common::Scratch;

const FIRST: &str =
    "(** * Grain *)\n(** ** Chaff *)\nDefinition lab2 := 0.\n(**md # Not for coqdoc *)";

#[test]
fn titles_have_coqdocs_numbers_in_the_order_of_the_files() {
    let scratch = Scratch::with(&[("Z.v", FIRST), ("A.v", "(** * Bread *)")]);
    scratch.document("-d out --toc Z.v A.v").exits(0);
    assert!(scratch.read("out/Z.html").contains(r#"id="sec-chaff"><a name="lab2"></a>"#));
    assert!(scratch.read("out/A.html").contains(r#"id="sec-bread"><a name="lab3"></a>"#));
    scratch.assert_sound("out");
    scratch.document("-d plain Z.v A.v").exits(0);
    assert!(!scratch.read("plain/A.html").contains("<a name="));
}

#[test]
fn the_indexes_of_other_tools_lead_on() {
    let scratch = Scratch::with(&[
        ("A.v", "Definition grain := 0. Lemma good : True. Admitted. Notation \"!\" := 0."),
        ("out/index_prf_G.html", "mine"),
    ]);
    scratch.document("-d out --redirect A.v").exits(0);
    for (theirs, ours) in [
        ("index_global_G", "index-g.html"),
        ("index_lemma_G", "index-lemmas.html"),
        ("index_def_G", "index-definitions.html"),
        ("index_notations", "index-notations.html"),
        ("index_file_A", "index.html#ui-modules"),
        ("indexpage", "index.html#ui-index"),
    ] {
        let page = scratch.page(&format!("out/{theirs}.html"));
        assert!(page.links("The index has moved", ours), "{theirs}");
    }
    assert_eq!(scratch.read("out/index_prf_G.html"), "mine");
    assert!(!scratch.path("out/index_global_Q.html").exists());
}

#[test]
fn a_header_for_coqdoc_keeps_its_title_and_its_classes() {
    let header = "<html><head><title>@@TITLE@@</title></head><body><div class=\"toc\"></div>";
    let scratch = Scratch::with(&[("A.v", FIRST), ("top.html", header), ("mine.css", "p {}")]);
    scratch
        .document("-d out -base Mill --toc --with-header top.html -custom-css mine.css A.v")
        .exits(0);
    let page = scratch.read("out/Mill.A.html");
    assert!(page.contains("<title>Mill.A</title>") && page.contains("extra-1-mine.css"));
    assert!(scratch.read("out/toc.html").contains(r#"<main id="ui-content" class="ui-toc">"#));
}

#[test]
fn notes_on_other_sites_name_the_true_cause() {
    let glob = "FMill.A\nR8:18 Mill.Yard.B <> <> lib\n";
    let scratch = Scratch::with(&[("src/A.v", "Require Mill.Yard.B."), ("src/Yard/B.v", "")]);
    let run = scratch.document("-d out -Q src Mill src/A.v --external https://example.org Far");
    assert!(!run.exits(0).stderr.contains("-external"));
    scratch.write("src/A.glob", glob);
    let run = scratch.document("-d out -Q src Mill src --exclude src/Yard").exits(0);
    assert!(!run.says("which the run leaves out: Mill.Yard").stderr.contains("not known"));
}
