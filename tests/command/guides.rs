//! Markdown files as pages: their links, their quotes, their warnings, and the way back.

use crate::common::{Scratch, files};

const LEFT: &str = "Definition twice n := n + n.
Lemma sound : True. Proof. exact I. Qed.
(** Its comment. *)
Lemma only_left :
  twice 0 = 0.
Proof. reflexivity. Qed.
Section Part.
Variable k : nat.
Lemma twice_S : twice (S k) = S (S (twice k)). Admitted.
End Part.
Definition exec := other_word.
";

fn library(guide: &str) -> Scratch {
    Scratch::with(&[
        ("theories/Left.v", LEFT),
        ("theories/Right.v", "Lemma sound : 0 = 0. Proof. reflexivity. Qed."),
        ("theories/List.v", "Definition mine := 0."),
        ("doc/tour.md", guide),
    ])
}

/// Each warning of a run on the library and its guide, without the guide's path.
fn warnings(scratch: &Scratch, options: &str) -> Vec<String> {
    let run = scratch.document(&format!("-d out -Q theories T theories doc/tour.md {options}"));
    let run = run.exits(0);
    scratch.assert_sound("out");
    let lines = run.stderr.lines().filter(|line| line.contains(": warning: "));
    lines
        .map(|line| line.replace("warning: ", "").replace('\\', "/").replace("doc/tour.md:", ""))
        .collect()
}

#[track_caller]
fn assert_links(scratch: &Scratch, links: &[(&str, &str)]) {
    let page = scratch.page("out/guide-tour.html");
    for (text, url) in links {
        assert!(page.links(text, url), "{text} does not lead to {url}");
    }
}

#[test]
fn names_and_paths_lead_into_the_site() {
    let scratch = library(
        "# Tour\n`twice 3`, [a](rocq:Right.sound), [b](rocq:T.Left), [c](../theories/Left.v#L5),
[d](/theories/Left.v#L3), [e](https://host/r/theories/Left.v#L9), `Right.v`, [f](../theories),
[`only_left`](../theories/Left.v#L1), [g](more.md#whos-there), [h](../LICENSE),
<a href=\"../theories/List.v\">i</a>\n\n```coq\nLemma mine twice : exec = sound.\n```\n",
    );
    scratch.write("doc/more.md", "# More\n## Who's there?");
    scratch.write("LICENSE", "");
    assert_eq!(warnings(&scratch, "doc/more.md --doc-source-url https://host/r"), [""; 0]);
    assert_links(
        &scratch,
        &[
            ("twice", "T.Left.html#twice"),
            ("a", "T.Right.html#sound"),
            ("b", "T.Left.html"),
            ("c", "T.Left.html#only_left"),
            ("d", "T.Left.html#only_left"),
            ("e", "T.Left.html#twice_S"),
            ("Right.v", "T.Right.html"),
            ("f", "index.html#folder-T"),
            ("g", "guide-more.html#sec-who-s-there"),
            ("h", "https://host/r/LICENSE"),
            ("i", "T.List.html"),
            ("exec", "T.Left.html#exec"),
        ],
    );
    let html = scratch.read("out/guide-tour.html");
    let fence = html.split("<pre").nth(1).unwrap();
    assert_eq!(fence.split("</pre>").next().unwrap().matches("<a ").count(), 1, "{fence}");
}

#[test]
fn what_has_gone_stale_is_located_with_the_nearest_name() {
    let scratch = library(
        "# Tour\n[a](rocq:twise) [b](rocq:sound)\n`Left.only_lefd`, `theories/Lef.v`\n\
         [c](../theories/Left.v#L99) [d](gone.md) [e](tour.md#nowhere)\n\n```rocq-quote\n\n  thrice\n```\nEnd.",
    );
    assert_eq!(
        warnings(&scratch, "--verbose"),
        [
            "2:10: nothing is named `twise`; the nearest name is `T.Left.twice`",
            "2:26: `sound` fits several names: `T.Left.sound`, `T.Right.sound`",
            "3:2: nothing is named `Left.only_lefd`; the nearest name is `T.Left.only_left`",
            "3:20: there is no file `theories/Lef.v`; the nearest is `theories/Left.v`",
            "4:5: `../theories/Left.v` has no line 99",
            "4:33: there is no file `gone.md`",
            "4:54: doc/tour.md has no title `#nowhere`; it has: Tour",
            "8:3: nothing is named `thrice`; the nearest name is `T.Left.twice`",
        ]
    );
    assert!(scratch.page("out/guide-tour.html").shows("thrice End."));
}

#[test]
fn what_is_not_ours_raises_no_alarm() {
    let scratch = library(
        "`make`, `sound`, `Left.vo`, `Left.twice_*`, `List.map`, `Left.other_word`, `*.v`, `coqc X.v`,
`foo.v`, `theories/Skipped.v`, `Nat.add`, [l](../LICENSE), [m](https://host/Gone.v)

| Paper | File | Name | Remark |
|---|---|---|---|
| `Exec` | Left.v | `twice` | It is not `Twice`, as one might well have thought |
| `exec` | Left.v | `other_word`, `twice_`, `only_left` | |
| `Sound` | Right.v | `sound` | |
| `Skip` | theories/Skipped.v | `skipped` | |
",
    );
    scratch.write("theories/Skipped.v", "");
    scratch.write("LICENSE", "");
    assert_eq!(warnings(&scratch, "--exclude *Skipped.v"), [""; 0]);
}

#[test]
fn a_row_says_which_name_is_meant_and_what_the_paper_calls_it() {
    let scratch = library(
        "# Map\n| Theorem | File | Name |\n|---|---|---|\n| 3.1 | `Right.v` | `sound` |\n\
         | 3.2 | T/Left.v | sound |\n| 3.3 | | Section `Part` |\n| 3.4 | `T.Right` | `only_left` |\n\
         ## After\n`only_left`",
    );
    assert_eq!(
        warnings(&scratch, ""),
        ["7:22: `T.Right` has no `only_left`; there is `T.Left.only_left`"]
    );
    let notes =
        |module: &str, name| scratch.preview(&format!("out/data-T.{module}.js"), name).notes;
    assert!(notes("Right", "sound").contains(">Theorem 3.1 (Map)<"));
    assert!(notes("Left", "sound").contains(">Theorem 3.2 (Map)<"));
    assert!(notes("Left", "only_left").contains(">Map › After<"));
    assert!(scratch.read("out/guide-tour.html").contains("T.Left.html#Part"));
    assert!(scratch.read("out/T.Right.html").contains("title=\"Cited: Theorem 3.1 (Map)\""));
}

#[test]
fn a_quote_has_its_context_its_links_and_its_assumptions() {
    let scratch = Scratch::with_example(".");
    scratch.document("-d out --deny-warnings").exits(0);
    let page = scratch.page("out/guide-tour.html");
    assert!(page.shows("Variable x : M. Lemma power_add m n : power (m + n) = power m ⋅ power n."));
    assert!(page.shows("comes_home 27.Lib.Collatz.twenty_seven Rests on an admitted proof"));
    assert!(page.links("comes_home", "Lib.Collatz.html#comes_home"));
    assert!(page.urls.contains("Lib.Basics.html"), "the first module comes next");
    assert!(scratch.page("out/Lib.Basics.html").urls.contains("guide-tour.html"));
}

#[test]
fn guides_add_up_and_go_with_their_files() {
    let scratch = library("# Tour\n[a](rocq:only_left) [b](../theories/Right.v)");
    scratch.write("other/tour.md", "# Another\n[c](../doc/tour.md#tour)");
    for inputs in ["theories", "doc/tour.md", "other/tour.md"] {
        let mapping = if inputs == "theories" { "-Q theories T" } else { "" };
        scratch.document(&format!("-d out --toc --deny-warnings {mapping} {inputs}")).exits(0);
        scratch.assert_sound("out");
    }
    assert!(scratch.read("out/guide-tour.html").contains("href=\"T.Left.html#only_left\""));
    assert_links(&scratch, &[("b", "T.Right.html")]);
    assert!(scratch.page("out/guide-other-tour.html").links("c", "guide-tour.html#sec-tour"));
    assert!(scratch.page("out/toc.html").shows("Tour Another T.Left"));

    std::fs::remove_file(scratch.path("other/tour.md")).unwrap();
    scratch.document("-d out --toc -Q theories T theories").exits(0);
    assert!(scratch.preview("out/data-T.Left.js", "only_left").notes.contains("Tour"));
    assert!(!scratch.read("out/index.html").contains("Another"));
    scratch.document("-d out -Q theories T").exits(0);
    assert!(!files(&scratch.path("out")).keys().any(|name| name.contains("guide")));
}

#[test]
fn a_guide_on_the_command_line_joins_the_inputs_of_the_config_file() {
    let scratch = library("`twice`");
    scratch.write("rocqfold.toml", "inputs = [\"theories/Left.v\", \"first.md\"]");
    scratch.write("first.md", "");
    scratch.document("-d out doc/tour.md").exits(0).says("1 module and 2 guides");
    scratch
        .document("--stdout theories/Left.v doc/tour.md")
        .exits(2)
        .says("a guide is a page of a site");
    scratch.document("--stdout").exits(0);
}

#[test]
fn safe_holds_for_guides() {
    let scratch = library(
        "<script>alert(1)</script>\n\n[a](javascript:alert(1)) <a href=\"../theories/Left.v\" onclick=\"alert(1)\">b</a>\n\n\
         | \"<x>& 1 | Left.v | `twice` |\n|-|-|-|\n| \"<x>& 1 | Left.v | `twice` |",
    );
    assert_eq!(warnings(&scratch, "--safe"), [""; 0]);
    for page in ["out/guide-tour.html", "out/T.Left.html", "out/data-T.Left.js"] {
        let text = scratch.read(page);
        assert!(!text.contains("alert") && !text.contains("<x>"), "{page}");
    }
    assert_links(&scratch, &[("b", "T.Left.html")]);
}

#[test]
fn the_front_page_is_checked_like_a_guide_and_a_second_one_is_a_warning() {
    let scratch = library("[a](rocq:twise)");
    let run =
        scratch.document("-d out theories --front-page theories/List.v --front-page doc/tour.md");
    run.exits(0)
        .says("tour.md:1:10: warning: nothing is named `twise`")
        .says("and not theories/List.v");
}
