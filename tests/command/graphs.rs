//! Graphs, as drawn without Graphviz.

use crate::common::{GEN, Run, Scratch, run};

fn without_tools(scratch: &Scratch, arguments: &str) -> Run {
    run(scratch.command(GEN, arguments).env("PATH", ""))
}

fn edges(scratch: &Scratch, page: &str) -> usize {
    scratch.read(page).matches("class=\"edge\"").count()
}

#[test]
fn the_module_graph_is_reduced() {
    let scratch = Scratch::with_example(".");
    without_tools(&scratch, "").exits(0);
    // Of seven imports, those of Basics by Stack and by Tree follow from others.
    assert_eq!(edges(&scratch, "html/index.html"), 5);
    assert!(scratch.page("html/index.html").links("Data.Tree", "Lib.Data.Tree.html"));
}

#[test]
fn a_large_library_gets_a_graph_for_each_folder() {
    let scratch = Scratch::with(&[]);
    for n in 0..70 {
        scratch.write(
            &format!("{}/M{n}.v", if n < 30 { "Low" } else { "High" }),
            format!("Require M{}.", n.max(1) - 1),
        );
    }
    without_tools(&scratch, "-d out -base L .").exits(0);
    scratch.assert_sound("out");
    assert!(scratch.page("out/index.html").links("High (40)", "graph-L.High.html"));
    assert_eq!(
        [edges(&scratch, "out/index.html"), edges(&scratch, "out/graph-L.High.html")],
        [1, 39]
    );
}

#[test]
fn dot_files_link_their_nodes() {
    let scratch = Scratch::with_example(".");
    scratch.write("s.dot", "digraph H { // ours\n { rank=same; Monoid_Monoid; é } Monoid_Monoid -> { stack parity } -> Monoid_Monoid\n far [URL=\"https://x.example/\" label=\"<far>\"] bad [URL=\"javascript:x\"] }");
    scratch.write("f.dot", "digraph { \"Data/Stack\" -> Basics; \"Lib.Sums\" }");
    without_tools(&scratch, "-hierarchy-graph s.dot -dependency-graph f.dot --safe").exits(0);
    scratch.assert_sound("html");
    let page = scratch.page("html/index.html");
    for (label, url) in [
        ("Monoid_Monoid", "Lib.Monoid.html#Monoid"),
        ("stack", "Lib.Data.Stack.html#stack"),
        ("<far>", "https://x.example/"),
        ("Data/Stack", "Lib.Data.Stack.html"),
        ("Lib.Sums", "Lib.Sums.html"),
    ] {
        assert!(page.links(label, url), "{label}");
    }
    assert_eq!(edges(&scratch, "html/index.html"), 5);
}

#[test]
fn the_output_of_coqdep() {
    let scratch = Scratch::with_example(".");
    scratch.write("deps", "Basics.vo Basics.glob: Basics.v\nData/Tree.vo: Data/Tree.v \\\n  ./Basics.vo /lib/List.vo\nBasics.vio: Basics.v\n");
    without_tools(&scratch, "-file-graph-from-depend deps").exits(0);
    assert_eq!(edges(&scratch, "html/index.html"), 1);
    assert!(scratch.page("html/index.html").links("Data.Tree", "Lib.Data.Tree.html"));
}

#[test]
fn a_bad_graph_file_is_a_located_error() {
    let scratch = Scratch::with(&[
        ("A.v", ""),
        ("bad", "digraph {\n a -> ;\n}"),
        ("deep", &format!("digraph {}", "{".repeat(100_000))),
    ]);
    without_tools(&scratch, "-d out A.v -file-graph bad")
        .exits(1)
        .says("bad:2:")
        .says("no DOT graph");
    without_tools(&scratch, "-d out A.v -file-graph deep").exits(1).says("deeper than 100");
    without_tools(&scratch, "-d out A.v -file-graph-from-depend bad").exits(1).says("bad:1:1");
    assert!(!scratch.path("out").exists());
}

#[test]
fn without_a_toplevel_the_site_has_no_types() {
    let scratch = Scratch::with_example(".");
    without_tools(&scratch, "-show-type-information-using-rocq-lsp")
        .exits(0)
        .says("rocq-lsp is not used")
        .says("warning: neither `rocq` nor `coqtop`");
    scratch.assert_sound("html");
}
