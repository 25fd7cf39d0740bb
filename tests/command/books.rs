//! Texts that are read from the first page to the last.

use crate::common::Scratch;

/// The modules that a page links to within its `<main>`, in order.
fn listed(scratch: &Scratch, page: &str) -> String {
    let html = scratch.read(page);
    let start = if page.ends_with("index.html") { "id=\"ui-modules\"" } else { "<main" };
    let main = html.split_once(start).unwrap().1.split_once("</main>").unwrap().0;
    let links = main.split("href=\"B.").skip(1).filter_map(|rest| rest.split_once(".html\""));
    links.map(|(name, _)| name).filter(|name| !name.contains('#')).collect::<Vec<_>>().join(" ")
}

fn book() -> Scratch {
    Scratch::with(&[
        ("Preface.v", "Require B.Part.Tools."),
        ("Part/Tools.v", ""),
        ("Part/Basics.v", ""),
        ("Afterword.v", "Require B.Preface."),
    ])
}

#[test]
fn modules_stand_as_given() {
    let scratch = book();
    scratch.document("--toc -d out -Q . B Preface.v Part Afterword.v").exits(0);
    for page in ["out/toc.html", "out/index.html"] {
        assert_eq!(listed(&scratch, page), "Preface Part.Basics Part.Tools Afterword");
    }
    let page = scratch.read("out/B.Part.Basics.html");
    assert!(page.contains("rel=\"prev\" href=\"B.Preface.html\""));
    assert!(page.contains("rel=\"next\" href=\"B.Part.Tools.html\""));
    scratch.assert_sound("out");
    scratch.write("_CoqProject", "-Q . B Part/Tools.v Preface.v Part/Basics.v");
    scratch.document("--toc").exits(0);
    assert_eq!(listed(&scratch, "html/toc.html"), "Part.Tools Preface Part.Basics");
}

#[test]
fn or_by_name_or_by_imports() {
    let scratch = book();
    for (order, expected) in [
        ("name", "Afterword Part.Basics Part.Tools Preface"),
        ("imports", "Part.Tools Preface Afterword Part.Basics"),
    ] {
        scratch
            .document(&format!("--toc -d out -Q . B --order {order} Afterword.v Preface.v Part"))
            .exits(0);
        assert_eq!(listed(&scratch, "out/toc.html"), expected);
    }
}

#[test]
fn sources_as_find_lists_them_stand_by_name() {
    let scratch = Scratch::with(&[]);
    let by_name: Vec<String> = ('A'..='L').map(String::from).collect();
    for name in &by_name {
        scratch.write(&format!("src/{name}.v"), "");
    }
    let entries = scratch.path("src").read_dir().unwrap();
    let stem = |path: std::path::PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut found: Vec<String> = entries.map(|entry| stem(entry.unwrap().path())).collect();
    let order_for = |options: &str, names: &[String]| {
        let sources: Vec<_> = names.iter().map(|name| format!("src/{name}.v")).collect();
        scratch.document(&format!("--toc -d out -Q src B {options}{}", sources.join(" "))).exits(0);
        listed(&scratch, "out/toc.html")
    };
    assert_eq!(order_for("", &found), by_name.join(" "));
    assert_eq!(order_for("--order given ", &found), found.join(" "));
    found.swap(0, 1);
    assert_eq!(order_for("", &found), found.join(" "));
}

#[test]
fn comments_that_are_left_out_leave_no_hole() {
    let source = "Check 1.\n\n(* a *)\n\n(* b *)\n\n(* c *)\n\nCheck 2.\n\n\n\n\nCheck 3.\n";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("-d out A.v").exits(0);
    let page = scratch.read("out/A.html");
    assert!(page.contains("1</var>.\n\n\n<b>Check"), "{page}");
    assert!(page.contains("2</var>.\n\n\n\n\n<b>Check"), "the author's own lines stay");
}

#[test]
fn sources_are_excluded_by_path_folder_file_or_module() {
    let scratch = book();
    scratch.write("Part/Tools.glob", "FB.Part.Tools\n");
    for (pattern, left) in [
        ("Part/*", "Afterword Preface"),
        ("./Part/", "Afterword Preface"),
        ("B.Part", "Afterword Preface"),
        ("T*.v", "Afterword Part.Basics Preface"),
    ] {
        scratch
            .document(&format!("--toc -d out -Q . B . Part/Tools.glob --exclude {pattern}"))
            .exits(0);
        assert_eq!(listed(&scratch, "out/toc.html"), left, "{pattern}");
        scratch.assert_sound("out");
    }
    scratch.document("-d out . --exclude *").exits(1).says("the inputs hold no .v file");
}

#[test]
fn a_summary_describes_its_module() {
    for (source, expected) in [
        ("(** Author: the wool team. *) (** Counting sheep. More follows. *)", "Counting sheep."),
        ("(** Ann Smith, Bob van Dijk *) (** Authority over flocks. *)", "Authority over flocks."),
        ("(** Ann Smith, March 2019 *) Section S. (** * Flocks *)", "Flocks"),
        ("(** Copyright the mill. *) Definition a := 0. (** * Odds and ends *)", ""),
        ("(** %\\chapter{%Goats%}% *)", "Goats"),
        ("(** Bounds on $\\alpha$. *)", ""),
    ] {
        let scratch = Scratch::with(&[("A.v", source)]);
        scratch.document("-d out A.v").exits(0);
        assert!(
            scratch.read("out/index.html").contains(&format!("<dd>{expected}</dd>")),
            "{source}"
        );
    }
}

#[test]
fn prose_in_ordinary_comments_gets_a_hint() {
    let step = "(* This paragraph explains why the check below holds. *)\nCheck 0.\n";
    let scratch = Scratch::with(&[("Book.v", &step.repeat(12)), ("Few.v", &step.repeat(3))]);
    scratch
        .document("-d out Book.v")
        .exits(0)
        .says("12 ordinary comments")
        .says("--parse-comments");
    for arguments in ["Book.v --parse-comments", "Few.v"] {
        assert!(!scratch.document(&format!("-d out {arguments}")).stderr.contains("ordinary"));
    }
}
