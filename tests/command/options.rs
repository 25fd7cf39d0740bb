//! What each option does.

use crate::common::{GEN, Scratch, files, in_repository, run};

fn small() -> Scratch {
    Scratch::with(&[
        ("A.v", "(** * A : the start *)\n(** ** Deeper *)\nLemma a : True. Proof. exact I. Qed.\n"),
        ("sub/B.v", "Require A.\nDefinition b := 0.\nDefinition b__canonical__c := 0.\n"),
    ])
}

#[test]
fn one_dash_or_two_in_any_order() {
    let scratch = small();
    scratch.document("-d one -base L -short-names A.v sub/B.v -title -base").exits(0);
    scratch
        .document("./A.v --title=-base --short-names sub/B.v --base L --directory two -j1")
        .exits(0);
    assert!(files(&scratch.path("one")) == files(&scratch.path("two")));
    assert!(scratch.read("one/L.sub.B.html").contains("<title>L.sub.B · -base</title>"));
}

#[test]
fn headings() {
    let scratch = small();
    for (options, heading) in [
        ("", "<h1>Module L.A</h1>"),
        ("-short-names", "<h1>Module A</h1>"),
        ("--lib-name Chapter", "<h1>Chapter L.A</h1>"),
        (
            "--no-lib-name --lib-subtitles",
            "<h1>L.A</h1>\n<p class=\"subtitle\">the start</p>\n<div class=\"doc\"><h3",
        ),
        ("-s", "<div class=\"doc\"><h2"),
    ] {
        let page = scratch
            .document(&format!("-base L A.v --stdout --body-only {options}"))
            .exits(0)
            .stdout;
        assert!(page.starts_with(heading), "{options}: {page}");
    }
}

#[test]
fn a_page_that_stands_alone_needs_no_other_file() {
    let scratch = small();
    scratch.document("-interpolate -utf8 -html -g A.v -o out/A.html").exits(0);
    assert_eq!(Vec::from_iter(files(&scratch.path("out")).keys()), ["A.html"]);
    scratch.assert_sound("out");
    assert!(scratch.page("out/A.html").text(|_| true).ends_with("Lemma a : True."));
    scratch.document("A.v sub/B.v -o both.html").exits(2).says("the inputs hold 2 sources");
    scratch
        .document("A.v -o A.html --toc")
        .exits(0)
        .says("no effect beside the other options: --toc");
    scratch.document("A.v --stdout -d out").exits(0).says("beside the other options: -d");
}

#[test]
fn contents_and_the_front_page() {
    let scratch = small();
    scratch.document("-d out . --toc --toc-depth 1 --index start").exits(0);
    scratch.assert_sound("out");
    let contents = scratch.page("out/toc.html");
    assert!(contents.links("A : the start", "A.html#sec-a-the-start") && !contents.shows("Deeper"));
    assert!(
        scratch.page("out/start.html").shows("2 modules")
            && !scratch.path("out/index.html").exists()
    );

    scratch.document("-d bare . --no-index").exits(0);
    scratch.assert_sound("bare");
    assert!(files(&scratch.path("bare")).keys().all(|name| !name.starts_with("index")));
    scratch.document("-d out . --index ../up").exits(2);
}

#[test]
fn redirections_never_replace_a_page() {
    let scratch = Scratch::with(&[
        ("x/F.v", ""),
        ("y/F.v", ""),
        ("x/G.v", ""),
        ("x/H.v", ""),
        ("H.v", "Check 0."),
        ("x/index.v", ""),
    ]);
    scratch.document("-d out . -redirect").exits(0);
    scratch.assert_sound("out");
    assert!(scratch.read("out/G.html").contains("url=x.G.html"));
    let both = scratch.page("out/F.html");
    assert!(both.links("x.F", "x.F.html") && both.links("y.F", "y.F.html"));
    scratch.document("-d out x/H.v -redirect").exits(0);
    assert!(scratch.page("out/H.html").shows("Check 0."));
}

#[test]
fn style_sheets_headers_and_footers() {
    let scratch = small();
    for (name, text) in [
        ("out/coq2html.css", "old"),
        ("mine.css", "p {}"),
        ("head.html", "<p>Above</p>"),
        ("foot.html", "<p>Below</p>"),
    ] {
        scratch.write(name, text);
    }
    scratch.document("-d out A.v -no-css --extra-css mine.css --with-header head.html --with-footer foot.html").exits(0);
    scratch.assert_sound("out");
    let html = scratch.read("out/A.html");
    let places =
        ["coq2html.css", "extra-1-mine.css", "<p>Above</p>", "<main", "</main>", "<p>Below</p>"]
            .map(|text| html.find(text).expect(text));
    assert!(places.is_sorted() && !scratch.path("out/rocqfold.css").exists());
}

#[test]
fn the_blacklist_keeps_names_out_of_indexes_and_search_only() {
    let scratch = small();
    scratch.write("blacklist", "*__canonical__*\n[\n");
    scratch.document("-d out . -index-blacklist blacklist").exits(0);
    assert!(scratch.page("out/index-b.html").links("b", "sub.B.html#b"));
    assert!(
        !(scratch.read("out/index-b.html") + &scratch.read("out/rocqfold-names.js"))
            .contains("canonical")
    );
    assert!(scratch.page("out/sub.B.html").ids.contains("b__canonical__c"));
}

#[test]
fn links_to_the_standard_library_and_to_the_sources() {
    let scratch = Scratch::with_example(".");
    let nat = |options: &str| {
        scratch.document(&format!("-d out Basics.v {options}")).exits(0);
        scratch.page("out/Lib.Basics.html").urls.into_iter().find(|url| url.ends_with("#nat"))
    };
    assert_eq!(
        nat("-coqlib https://x.example/std").unwrap(),
        "https://x.example/std/Coq.Init.Datatypes.html#nat"
    );
    assert_eq!(nat("--coqlib_url ../std/").unwrap(), "../std/Coq.Init.Datatypes.html#nat");
    assert_eq!(
        nat("--coqlib /usr/lib/coq").unwrap(),
        "https://rocq-prover.org/doc/V8.20.1/stdlib/Coq.Init.Datatypes.html#nat"
    );
    assert_eq!(nat("--no-externals"), None);
    assert_eq!(nat("--no-glob"), None);

    scratch
        .document("-d out Data/Stack.v -doc-source-url https://x.example/tree/")
        .exits(0)
        .says("leaves out: Lib.Monoid");
    let urls = scratch.page("out/Lib.Data.Stack.html").urls;
    assert!(
        urls.contains("https://x.example/tree/Data/Stack.v")
            && urls.contains("https://x.example/tree/Data/Stack.v#L13")
    );
}

#[test]
fn other_ways_to_name_inputs() {
    let scratch = Scratch::with_example(".");
    scratch.document("-d usual -Q . Lib Basics.v Monoid.v").exits(0);
    scratch.write("all.txt", scratch.read("Basics.glob") + &scratch.read("Monoid.glob"));
    scratch.write("list", "Basics.v\n");
    ["Basics.glob", "Monoid.glob"]
        .iter()
        .for_each(|name| std::fs::remove_file(scratch.path(name)).unwrap());
    std::fs::rename(scratch.path("Monoid.v"), scratch.path("Monoid.rocq")).unwrap();
    scratch
        .document(
            "-d other -Q . Lib --files-from list --vernac-file Monoid.rocq --glob-from all.txt",
        )
        .exits(0);
    // This names the sources.
    let site = |folder| {
        let mut site = files(&scratch.path(folder));
        site.remove("rocqfold-manifest.json");
        site
    };
    assert!(site("usual") == site("other"));
}

#[test]
fn wrong_usage() {
    let scratch = small();
    scratch.document("A.v -short-name").exits(2).says("--short-names");
    scratch.document("A.v -latex -o A.tex").exits(2).says("use coqdoc");
    scratch.document("A.v -Q only").exits(2);
    scratch.document("A.v --charset klingon").exits(2).says("unknown encoding");
    scratch.document("").exits(2).says("Usage:");
    assert_eq!(files(&scratch.path("")).len(), 2);
}

#[test]
fn completions_the_man_page_and_the_version() {
    let printed = |arguments| small().document(arguments).exits(0).stdout;
    assert!(printed("--completions bash").contains("--deny-warnings"));
    assert!(printed("--man").contains(".TH rocqfold 1"));
    assert_eq!(printed("-v"), concat!("rocqfold ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn the_options_page_and_the_help_name_the_same_options() {
    let options = |text: &str| -> std::collections::BTreeSet<String> {
        let words = text.split(|c: char| !(c.is_alphanumeric() || "-_".contains(c)));
        words
            .filter(|word| word.starts_with('-') && word.contains(char::is_alphabetic))
            .map(str::to_owned)
            .collect()
    };
    let help = run(std::process::Command::new(GEN).arg("--help")).exits(0).stdout;
    let help = help.split_once("Examples:").unwrap().0;
    let page = std::fs::read_to_string(in_repository("docs/options.md")).unwrap();
    let rows: String = page
        .split_once("## Reference")
        .unwrap()
        .1
        .lines()
        .filter_map(|line| line.strip_prefix("| `-")?.split(" | ").next())
        .map(|cell| format!("-{cell}\n"))
        .collect();
    assert!(options(help).len() > 60);
    assert_eq!(Vec::from_iter(options(help).symmetric_difference(&options(&rows))), [""; 0]);
}
