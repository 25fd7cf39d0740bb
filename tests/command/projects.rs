//! Finding the project, naming its modules, and the config file.

use crate::common::{GEN, Scratch, files};

#[test]
fn no_arguments_in_a_project() {
    let scratch = Scratch::with_example(".");
    assert_eq!(scratch.document("").exits(0).stderr, "documented 6 modules and 1 guide in html\n");
    scratch.assert_sound("html");
    assert!(scratch.page("html/Lib.Data.Tree.html").links("height", "Lib.Data.Stack.html#height"));
}

#[test]
fn a_project_that_is_not_compiled_says_how_to_get_links() {
    let scratch = Scratch::with(&[
        ("_RocqProject", "-R \"my src\" My\n-Q ../other Other\n"),
        ("my src/A.v", "Definition a := 0."),
        ("my src/B.v", "From My Require A."),
    ]);
    scratch.document("").exits(0).says("compile the project first");
    assert!(scratch.page("html/My.A.html").ids.contains("a"));
    assert!(scratch.page("html/My.B.html").links("A", "My.A.html"));
}

#[test]
fn folders_skip_what_is_hidden_or_built() {
    let scratch = Scratch::with(&[
        ("d/A.v", ""),
        ("d/.git/B.v", ""),
        ("d/_build/C.v", ""),
        ("d/_opam/D.v", ""),
    ]);
    scratch.document("-d out -base L d").exits(0).says("documented 1 module in out");
    assert!(scratch.path("out/L.A.html").exists());
}

#[test]
fn options_name_the_pages_and_links_still_work() {
    let scratch = Scratch::with_example("lib");
    let run = scratch
        .document("-d out -base Other lib")
        .exits(0)
        .says("compiled as `Lib.Basics`, but its page is named `Other.Basics`");
    assert_eq!(run.stderr.matches("warning:").count(), 1);
    assert!(scratch.page("out/Other.Sums.html").links("double", "Other.Basics.html#double"));
    scratch.assert_sound("out");
}

#[test]
fn two_sources_for_one_page_are_an_error() {
    let scratch = Scratch::with(&[("a/F.v", ""), ("b/F.v", "")]);
    let run = scratch
        .document("-d out -Q a L -Q b L a b")
        .exits(1)
        .says("would both be the module `L.F`");
    assert_eq!(run.stderr.matches("F.v").count(), 2);
    assert!(!scratch.path("out").exists());
}

#[test]
fn a_module_named_like_a_page_of_ours_loses_nothing() {
    let scratch =
        Scratch::with(&[("Index.v", "Definition i := 0."), ("toc.v", "Definition t := 0.")]);
    scratch.document("-d out --toc .").exits(0);
    scratch.assert_sound("out");
    assert!(scratch.page("out/index.html").links("Index", "module-Index.html"));
    assert!(scratch.page("out/module-toc.html").ids.contains("t"));
}

#[test]
fn one_run_for_each_file_at_once_gives_the_whole_site() {
    let scratch = Scratch::with_example(".");
    let modules = ["Basics", "Monoid", "Sums", "Collatz", "Data/Stack", "Data/Tree"];
    let globs = modules.map(|module| format!("{module}.glob")).join(" ");
    let runs = modules.map(|module| {
        scratch.command(GEN, &format!("-q -d each -base Lib {globs} {module}.v")).spawn().unwrap()
    });
    assert!(runs.map(|mut run| run.wait().unwrap().success()).iter().all(|&succeeded| succeeded));
    scratch.document(&format!("-d whole -base Lib {}", globs.replace(".glob", ".v"))).exits(0);
    assert!(files(&scratch.path("each")) == files(&scratch.path("whole")));
}

#[test]
fn globs_in_a_folder_of_their_own() {
    let scratch = Scratch::with_example(".");
    std::fs::create_dir(scratch.path("doc")).unwrap();
    for (from, to) in [
        ("Basics.glob", "doc/Basics.glob"),
        ("Data/Stack.glob", "doc/Stack.glob"),
        ("Monoid.glob", "doc/Monoid.glob"),
    ] {
        std::fs::rename(scratch.path(from), scratch.path(to)).unwrap();
    }
    scratch.document("-d doc/html/ -base Lib -short-names doc/Basics.glob doc/Monoid.glob doc/Stack.glob Data/Stack.v Basics.v").exits(0).says("2 modules");
    assert!(scratch.page("doc/html/Lib.Data.Stack.html").links("Monoid", "Lib.Monoid.html#Monoid"));
    assert!(scratch.read("doc/html/data-Lib.Monoid.js").contains("Fixpoint"));
    assert!(scratch.page("doc/html/index-p.html").links("power", "Lib.Monoid.html#power"));
}

#[test]
fn the_command_line_wins_over_the_config_file() {
    let config = "inputs = ['src']\nQ = [['src', 'L']]\ndirectory = 'site'\ntitle = 'Stored'\nshort-names = true\njobs = 1\nhierarchy-graph = 'h.dot'\n";
    let scratch = Scratch::with(&[
        ("p/rocqfold.toml", config),
        ("p/src/A.v", ""),
        ("p/h.dot", "digraph { a }"),
    ]);
    scratch.document("--config p/rocqfold.toml -title Given").exits(0);
    let html = scratch.read("p/site/L.A.html");
    assert!(html.contains("<title>L.A · Given</title>") && html.contains("<h1>Module A</h1>"));
    assert!(scratch.page("p/site/index.html").shows("Structure graph"));
}

#[test]
fn a_wrong_key_or_value_is_an_error_with_its_line() {
    let scratch = Scratch::with(&[("A.v", ""), ("rocqfold.toml", "# ours\ntitel = 'x'\n")]);
    scratch
        .document("A.v")
        .exits(1)
        .says("rocqfold.toml:2:1: error: unknown field `titel`")
        .says("did you mean `title`?");
    scratch.write("rocqfold.toml", "\n\nexternal = [['only one']]");
    scratch.document("A.v").exits(1).says("rocqfold.toml:3:");
}

#[test]
fn copies_of_a_library_each_link_within_themselves() {
    let scratch = Scratch::with_example("one");
    files(&scratch.path("one"))
        .iter()
        .for_each(|(name, bytes)| scratch.write(&format!("two/{name}"), bytes));
    scratch.document("-d out -Q one One -Q two Two one two").exits(0);
    for copy in ["One", "Two"] {
        let page = scratch.page(&format!("out/{copy}.Sums.html"));
        assert!(page.links("double", &format!("{copy}.Basics.html#double")));
    }
}
