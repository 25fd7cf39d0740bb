//! A small change to a library is a small change to its site.

use std::collections::BTreeMap;

use crate::common::{Scratch, files};

type Site = BTreeMap<String, Vec<u8>>;

fn changed(before: &Site, after: &Site) -> Vec<String> {
    let differs = |name: &&String| before.get(*name) != after.get(*name);
    after.keys().filter(differs).cloned().collect()
}

fn site_of(scratch: &Scratch) -> Site {
    scratch.document("-d out .").exits(0);
    files(&scratch.path("out"))
}

#[test]
fn a_new_lemma_changes_its_module_and_what_lists_it() {
    let scratch = Scratch::with_example(".");
    let before = site_of(&scratch);
    // Early in the first module, and admitted, so that any numbering would move.
    let lemma = "Lemma added : False. Admitted.";
    let source = scratch.read("Basics.v");
    scratch.write("Basics.v", format!("{source}{lemma}"));
    let glob = scratch.read("Basics.glob");
    scratch.write("Basics.glob", glob.split_once('\n').unwrap().1);
    assert_eq!(
        changed(&before, &site_of(&scratch)).join(" "),
        "Lib.Basics.html audit-Lib.Sums.odd_squares.html data-Lib.Basics.js index-a.html index-lemmas.html index.html \
         rocqfold-manifest.json rocqfold-names.js rocqfold-prose.js rocqfold-statements.js \
         rocqfold-summaries.json.gz site-assumptions.html"
    );
}

#[test]
fn a_new_module_changes_no_module_but_its_neighbour() {
    let scratch = Scratch::with_example(".");
    let before = site_of(&scratch);
    scratch.write("Aside.v", "Axiom aside : False.");
    scratch.write("Aside.glob", "FLib.Aside\n");
    let mut of_modules = changed(&before, &site_of(&scratch));
    of_modules.retain(|name| name.contains("Lib.") && !name.starts_with("audit-"));
    assert_eq!(of_modules, ["Lib.Aside.html", "Lib.Basics.html", "data-Lib.Aside.js"]);
}

#[test]
fn links_to_our_own_files_do_not_depend_on_the_output_folder() {
    let links = "[a](B.html) [b](index-b.html) [c](rocqfold.css) [d](toc.html) [e](index-z.html)";
    let scratch =
        Scratch::with(&[("A.v", &format!("(**md {links} *)")), ("B.v", "Definition b := 0.")]);
    let run = || scratch.document("-d out -base T -redirect A.v B.v").exits(0).stderr;
    let first = run();
    assert_eq!(first.matches("warning: the site has no file").count(), 2);
    assert!(first.contains("`toc.html`") && first.contains("`index-z.html`"));
    scratch.assert_sound("out");
    scratch.document("-d out -base T --toc A.v B.v").exits(0);
    assert_eq!(run(), first);
}
