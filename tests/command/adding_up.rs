//! Several runs into one folder.

use crate::common::{GEN, Scratch, files};

const SOURCES: [&str; 6] =
    ["Basics.v", "Monoid.v", "Sums.v", "Collatz.v", "Data/Stack.v", "Data/Tree.v"];

fn two() -> Scratch {
    Scratch::with(&[("A.v", "Axiom alpha : nat."), ("Z.v", "Definition zebra := 0.")])
}

fn mentions(scratch: &Scratch, folder: &str, word: &str) -> Vec<String> {
    let mut site = files(&scratch.path(folder));
    site.retain(|_, bytes| String::from_utf8_lossy(bytes).contains(word));
    site.into_keys().collect()
}

#[test]
fn runs_on_one_source_each_add_up() {
    let scratch = Scratch::with_example(".");
    for source in SOURCES {
        scratch.document(&format!("-d out --toc -base Lib {source}")).exits(0);
        scratch.assert_sound("out");
    }
    assert!(scratch.page("out/index.html").shows("6 modules"));
    assert!(scratch.page("out/Lib.Sums.html").links("double", "Lib.Basics.html#double"));
    assert!(scratch.page("out/site-assumptions.html").shows("collatz"));
    assert!(scratch.read("out/rocqfold-names.js").contains("double"));
}

#[test]
fn also_at_once() {
    let scratch = Scratch::with_example(".");
    let start = |source| scratch.command(GEN, &format!("-q -d out -base Lib {source}")).spawn();
    for run in SOURCES.map(start) {
        assert!(run.unwrap().wait().unwrap().success());
    }
    scratch.assert_sound("out");
    scratch.document("-d whole -base Lib .").exits(0);
    assert_eq!(scratch.read("out/rocqfold-modules.js"), scratch.read("whole/rocqfold-modules.js"));
    assert_eq!(scratch.read("out/index-d.html"), scratch.read("whole/index-d.html"));
}

#[test]
fn a_whole_run_removes_what_leads_to_a_removed_module() {
    for inputs in ["", "-d html -Q . T .", "-d html -Q . T A.v B.v"] {
        let scratch = two();
        scratch.write("B.v", "");
        scratch.write("_CoqProject", "-Q . T");
        scratch.document("--toc").exits(0);
        for mine in ["notes.txt", "index-mine.html", "data-mine.js"] {
            scratch.write(&format!("html/{mine}"), "mine");
        }
        std::fs::remove_file(scratch.path("Z.v")).unwrap();
        scratch.document(inputs).exits(0);
        assert_eq!(mentions(&scratch, "html", "zebra"), ["T.Z.html"], "{inputs}");
        assert!(!scratch.path("html/toc.html").exists());
        let mine = files(&scratch.path("html")).into_values().filter(|bytes| bytes == b"mine");
        assert_eq!(mine.count(), 3);
    }
}

#[test]
fn a_glob_whose_page_never_comes_gets_a_stand_in() {
    let scratch = Scratch::with_example(".");
    let run = "-d out -base Lib Basics.glob Monoid.v Sums.v";
    scratch.document(run).exits(0).says("`Lib.Basics` is given without its source");
    scratch.assert_sound("out");
    scratch.document("-d out -base Lib Basics.v").exits(0);
    let real = scratch.read("out/Lib.Basics.html");
    assert!(!scratch.document(run).exits(0).stderr.contains("without its source"));
    assert!(real.contains("Fixpoint") && scratch.read("out/Lib.Basics.html") == real);
    // `make` would take a stand-in for the page, and never write that.
    scratch.document("-d one -base Lib Basics.glob Sums.v").exits(0);
    assert!(!scratch.path("one/Lib.Basics.html").exists());
}

#[test]
fn what_was_stored_stays_text_and_may_be_damaged() {
    let scratch = two();
    scratch.write("A.v", "(** * Wool *) Axiom alpha : nat.");
    scratch.document("-d out --toc A.v").exits(0);
    for stored in ["out/rocqfold-overview.json", "out/rocqfold-names.js"] {
        let forged = ["alpha", "sec-wool", "Wool"]
            .iter()
            .fold(scratch.read(stored), |text, word| text.replace(word, "\\\"><script>"));
        scratch.write(stored, forged);
    }
    scratch.document("-d out --toc Z.v").exits(0);
    assert!(scratch.page("out/index.html").shows("2 modules"));
    assert_eq!(
        mentions(&scratch, "out", "><script>"),
        ["rocqfold-names.js", "rocqfold-overview.json"]
    );
    scratch.write("out/rocqfold-overview.json", "{\"version\":");
    scratch.document("-d out Z.v").exits(0);
    assert!(scratch.page("out/index.html").shows("1 module"));
}
