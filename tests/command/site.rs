//! The pages about a whole library.

use crate::common::{GEN, Scratch, files, run};

fn example() -> Scratch {
    let scratch = Scratch::with_example(".");
    scratch.document("").exits(0);
    scratch
}

#[test]
fn the_same_input_gives_the_same_bytes_anywhere() {
    let (first, second) = (example(), Scratch::with_example("."));
    second.document("-j 7").exits(0);
    let site = files(&first.path("html"));
    assert!(site == files(&second.path("html")));
    let path = first.path("").to_string_lossy().into_owned();
    assert!(site.values().all(|bytes| !String::from_utf8_lossy(bytes).contains(&path)));
}

#[test]
fn a_file_that_has_not_changed_is_not_rewritten() {
    let scratch = example();
    let pages = ["html/Lib.Basics.html", "html/Lib.Sums.html"].map(|name| scratch.path(name));
    pages.iter().for_each(|page| {
        std::fs::File::options()
            .write(true)
            .open(page)
            .unwrap()
            .set_modified(std::time::UNIX_EPOCH)
            .unwrap()
    });
    scratch.write("Sums.v", scratch.read("Sums.v").replace("schoolboy", "schoolkid"));
    scratch.document("").exits(0);
    assert_eq!(
        pages.map(|page| page.metadata().unwrap().modified().unwrap() == std::time::UNIX_EPOCH),
        [true, false]
    );
}

#[test]
fn indexes_have_no_binders_and_no_empty_pages() {
    let scratch = example();
    assert!(scratch.page("html/index-other.html").shows("Σ₁₀₀ definition in Sums"));
    assert!(scratch.page("html/index-notations.html").shows("monoid_scope _ ⋅ _ Monoid"));
    assert!(scratch.page("html/index-tactics.html").links("by_cases", "Lib.Basics.html#by_cases"));
    assert!(
        !scratch.path("html/index-x.html").exists() && !scratch.path("html/index-z.html").exists()
    );
}

#[test]
fn a_large_kind_has_a_page_for_each_letter() {
    let lemmas: String =
        (0..1600).map(|n| format!("Lemma {}{n} : True. Proof I.\n", ["b", "q"][n % 2])).collect();
    let scratch = Scratch::with(&[("A.v", &lemmas)]);
    scratch.document("-d out A.v").exits(0);
    scratch.assert_sound("out");
    assert!(scratch.page("out/index-lemmas.html").links("b0", "A.html#b0"));
    assert!(scratch.page("out/index-lemmas-q.html").links("q1", "A.html#q1"));
}

#[test]
fn assumptions_with_what_rests_on_them() {
    let scratch = example();
    let page = scratch.page("html/site-assumptions.html");
    assert!(page.shows("collatz in Collatz 1 result rests on it Collatz twenty_seven"));
    assert!(page.shows("excluded_middle in Collatz 1 result rests on it Collatz home_or_not"));
    assert!(page.shows("Print Assumptions has the last word") && !page.shows("before"));
    assert_eq!(scratch.read("html/Lib.Collatz.html").matches("class=\"ui rests").count(), 3);
}

#[test]
fn no_result_passes_for_proved_that_is_not() {
    let source = "Lemma open : False. Proof. idtac. Admitted.\n\
                  Lemma wrong : 0 = 1 with false : 1 = 0. Proof. Abort.\n\
                  Program Definition retried : nat := _.\n\
                  Next Obligation. Abort. Next Obligation. exact 0. Defined.";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("-g -d out A.v").exits(0);
    scratch.assert_sound("out");
    assert!(scratch.read("out/A.html").contains("title=\"Admitted\"></a><a id=\"open\""));
    let kinds = ["open", "wrong"].map(|name| scratch.preview("out/data-A.js", name).kind);
    assert_eq!(kinds, ["admitted lemma", "aborted lemma"]);
    let searched = scratch.read("out/rocqfold-names.js");
    let is_offered = ["open", "wrong", "false", "retried"].map(|name| searched.contains(name));
    assert_eq!(is_offered, [true, false, false, true]);
    assert!(!scratch.page("out/index-lemmas.html").shows("wrong"));
}

#[test]
fn assumptions_that_are_hidden_or_unnamed_are_listed_too() {
    let source = "(* begin hide *) Axiom secret : False. (* end hide *)\nGoal False. Admitted.\n\
                  Section S. Variable v : nat. End S. Variable loose : nat.\nProgram Definition p : nat := _. Admit Obligations.";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("-d out A.v").exits(0);
    scratch.assert_sound("out");
    assert!(
        scratch
            .page("out/site-assumptions.html")
            .shows("an unnamed goal on line 2 in A p in A Axioms secret in A loose in A")
    );
}

#[test]
fn users_text_stays_text() {
    let hostile = "\"'></title></script><img/src=x>";
    let scratch = Scratch::with(&[
        ("A.v", &format!("Notation \"<img/src=x>\" := 0. (** * {} *)", &hostile[2..])),
        ("A.glob", &format!("FA\ndef 0:3 <> {hostile}\n")),
    ]);
    let mut command = scratch.command(GEN, "-d out A.v --toc -redirect");
    for option in ["-title", "-base", "--lib-name", "-doc-source-url", "-coqlib"] {
        command.args([option, hostile]);
    }
    run(&mut command).exits(0);
    for (name, bytes) in
        files(&scratch.path("out")).iter().filter(|(name, _)| name.ends_with(".html"))
    {
        assert!(!str::from_utf8(bytes).unwrap().contains("<img"), "{name}");
    }
}

#[test]
fn images_are_copied_but_with_safe_only_from_the_project() {
    let scratch = Scratch::with(&[
        ("p/A.v", "(**md ![in](in.png) ![out](../out.png) <img src=\"in.png\"> *)"),
        ("p/in.png", "in"),
        ("out.png", "secret"),
    ]);
    let images = |options: &str| {
        let run = run(scratch
            .command(GEN, &format!("A.v -d ../site{options} {options}"))
            .current_dir(scratch.path("p")))
        .exits(0);
        scratch.assert_sound(&format!("site{options}"));
        let images = files(&scratch.path(&format!("site{options}")))
            .into_iter()
            .filter(|(name, _)| name.starts_with("image-"));
        (images.count(), run.stderr.contains("not `../out.png`"))
    };
    assert_eq!([images(""), images("--safe")], [(2, false), (1, true)]);
}

#[test]
fn a_link_to_a_file_needs_that_file() {
    let source = "(**md [here](paper.pdf) [gone](LICENSE) [up](../other/) [front](index.html) [b](B.html#b) *)";
    let scratch =
        Scratch::with(&[("A.v", source), ("B.v", "Definition b := 0."), ("out/paper.pdf", "")]);
    scratch
        .document("-d out A.v B.v")
        .exits(0)
        .says("A.v:1:25: warning: the site has no file `LICENSE`");
    let links: Vec<_> =
        scratch.page("out/A.html").pieces.into_iter().filter_map(|piece| piece.link).collect();
    assert_eq!(links, ["paper.pdf", "../other/", "index.html", "B.html#b"]);
}
