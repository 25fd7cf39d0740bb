//! Several runs into one folder.

use std::fs::File;

use flate2::Compression;
use flate2::read::{GzDecoder, GzEncoder};

use crate::common::{GEN, Scratch, files, in_repository, run};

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
    // Which audits stay depends on the run that comes last.
    scratch.write("rocqfold.toml", "");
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
    let forged = |text: String| {
        ["alpha", "wool", "Wool"]
            .iter()
            .fold(text, |text, word| text.replace(word, "\\\"><script>"))
    };
    let [summaries, manifest] = ["out/rocqfold-summaries.json.gz", "out/rocqfold-manifest.json"];
    let packed = GzDecoder::new(File::open(scratch.path(summaries)).unwrap());
    let json = forged(std::io::read_to_string(packed).unwrap());
    let mut packed = GzEncoder::new(json.as_bytes(), Compression::fast());
    std::io::copy(&mut packed, &mut File::create(scratch.path(summaries)).unwrap()).unwrap();
    scratch.write(manifest, forged(scratch.read(manifest)));
    scratch.document("-d out --toc Z.v").exits(0);
    assert!(scratch.page("out/index.html").shows("2 modules"));
    assert_eq!(mentions(&scratch, "out", "><script>"), ["rocqfold-names.js", "rocqfold-prose.js"]);
    scratch.write("out/rocqfold-manifest.json", "{\"format\":");
    scratch.document("-d out Z.v").exits(0);
    assert!(scratch.page("out/index.html").shows("1 module"));
}

#[test]
fn runs_from_other_folders_add_up() {
    let sources = [
        ("p1/X.v", "Definition x := 1."),
        ("p1/Util.v", ""),
        ("p2/Y.v", ""),
        ("p2/Util.v", "Check 2."),
        ("doc/.keep", ""),
    ];
    for runs in [
        [("doc", "-d ../site -Q ../p1 P1 ../p1"), ("doc", "-d ../site -Q ../p2 P2 ../p2")],
        [("p1", "-d ../site -Q . P1 ."), ("p2", "-d ../site -Q . P2 .")],
        [("p1", "-d ../site -base P1 X.v Util.v"), ("p2", "-d ../site -base P2 Y.v Util.v")],
        [("doc", "-d ../site -base P1 HERE/p1"), ("doc", "-d ../site -base P2 HERE/p2")],
    ] {
        let scratch = Scratch::with(&sources);
        let here = scratch.path("").to_string_lossy().into_owned();
        let document = |(folder, options): (&str, &str)| {
            run(scratch
                .command(GEN, &options.replace("HERE", &here))
                .current_dir(scratch.path(folder)))
            .exits(0);
            scratch.page("site/index.html")
        };
        document(runs[0]);
        assert!(document(runs[1]).shows("4 modules"), "{runs:?}");
        // A folder's own run knows which of its modules have gone.
        std::fs::remove_file(scratch.path("p1/X.v")).unwrap();
        scratch.write("p1/W.v", "");
        let front = document((runs[0].0, &runs[0].1.replace("X.v", "W.v")));
        assert!(front.shows("4 modules") && !front.links("X", "P1.X.html"), "{runs:?}");
        assert_eq!(mentions(&scratch, "site", here.trim_matches('/')), [""; 0]);
    }
}

#[test]
fn a_copy_of_one_of_our_files_is_the_users() {
    let scratch = two();
    scratch.document("-d out --toc .").exits(0);
    let copies = [
        ("index.html", "site-about.html"),
        ("index-z.html", "index-q.html"),
        ("data-Z.js", "data-Mine.js"),
    ];
    copies.iter().for_each(|(ours, copy)| {
        scratch.write(&format!("out/{copy}"), scratch.read(&format!("out/{ours}")))
    });
    scratch.write("out/toc.html", scratch.read("out/toc.html").replace("</main>", "Edited</main>"));
    std::fs::remove_file(scratch.path("Z.v")).unwrap();
    scratch.document("-d out . --deny-warnings").exits(0);
    let left = files(&scratch.path("out"));
    assert!(
        copies.iter().all(|(_, copy)| left.contains_key(*copy)) && left.contains_key("toc.html")
    );
    assert!(!left.contains_key("index-z.html") && !left.contains_key("data-Z.js"));
}

#[test]
fn a_page_of_the_users_is_kept_and_one_of_another_tool_is_not() {
    let scratch = two();
    scratch.write("A.html", "<link href=\"coqdoc.css\" rel=\"stylesheet\">");
    for (page, copy) in
        [("<h1>Home</h1>", "index.html.orig"), ("<h1>Again</h1>", "index.html.orig2")]
    {
        scratch.write("index.html", page);
        scratch.document("A.v Z.v").exits(0).says("index.html: warning:").says("with 1 warning");
        assert_eq!(scratch.read(copy), page);
        scratch.document("A.v Z.v --deny-warnings").exits(0);
    }
    scratch.write("A.html", scratch.read("A.html") + "Edited");
    scratch
        .document("A.v Z.v --deny-warnings")
        .exits(0)
        .says("A.html: note: this page was changed");
}

#[test]
fn a_folder_from_before_manifests_is_known_and_added_to() {
    let released = files(&in_repository("tests/fixtures/release/folder"));
    let [old, new] = [(); 2].map(|()| Scratch::with(&[]));
    for (name, bytes) in &released {
        old.write(name, bytes);
        if !name.starts_with("site/") {
            new.write(name, bytes);
        }
    }
    old.write("site/site-about.html", old.read("site/index.html"));
    new.document("-d site --toc -Q . T A.v B.v").exits(0);
    for scratch in [&old, &new] {
        scratch.write("C.v", "Definition carding := 0.");
        scratch.document("-d site --toc -Q . T C.v --deny-warnings").exits(0);
        scratch.assert_sound("site");
    }
    // All that the site knows of the earlier modules is what it would know had we written them.
    let is_about_site = |name: &String| {
        !name.contains("T.") && !name.contains(".json") && name != "site-deprecated.html"
    };
    // Only what is deprecated is not known, since that version did not note it.
    let deprecation = r#"</?s>| <small class="deprecation">.*?</small>|,"deprecated":\{.*?\}| · <a href="site-deprecated.*?</a>"#;
    let deprecation = fancy_regex::Regex::new(deprecation).unwrap();
    for (name, content) in
        files(&new.path("site")).into_iter().filter(|(name, _)| is_about_site(name))
    {
        let content = deprecation.replace_all(str::from_utf8(&content).unwrap(), "");
        assert!(old.read(&format!("site/{name}")) == content, "{name}");
    }
    old.document("-d site -Q . T . --exclude A.v --exclude B.v").exits(0);
    let left = Vec::from_iter(files(&old.path("site")).into_keys()).join(" ");
    for gone in ["overview", "data-T.A.js", "index-lemmas", "toc.html"] {
        assert!(!left.contains(gone), "{left}");
    }
    assert!(left.contains("site-about.html") && left.contains("T.A.html"));
}
