//! What previews say besides a statement. These sources have no `.glob`, unless they are fixtures.

use crate::common::{Scratch, files, in_repository};

#[test]
fn only_the_names_of_a_group_that_are_used() {
    let source = "Section S. Variables (T U : Type) (x y z : T). Implicit Types l : list T.\n\
        Hypothesis same : x = z. Hypothesis other : x = x.\n\
        Lemma a l1 : x :: l1 = z :: l1. Proof. now rewrite same. Qed.\n\
        Lemma b (l : U) : l = l. Proof using y. trivial. Qed.\n\
        Inductive t (n : nat) := C : t n. End S.\n\
        Lemma c : True. Proof. exact I. Qed.";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("A.v").exits(0);
    let preview = |name| scratch.preview("data-A.js", name);
    assert_eq!(
        preview("a").context,
        "Variables (T : Type) (x z : T). Implicit Types l : list T. Hypothesis same : x = z."
    );
    assert_eq!(preview("a").doubtful, "Hypothesis other : x = x.");
    assert_eq!(preview("b").context, "Variables (T U : Type) (y : T).");
    assert_eq!(preview("C").context, "Inductive t (n : nat) :=");
    assert_eq!(preview("c").context, "");
}

#[test]
fn a_hidden_variable_is_not_published() {
    let source =
        "Section S. (* begin hide *) Variable x : secret. (* end hide *) Definition d := x. End S.";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("A.v").exits(0);
    assert!(!scratch.read("data-A.js").contains("secret"));
}

fn with_truths() -> Scratch {
    let scratch = Scratch::with(&[]);
    files(&in_repository("tests/fixtures/truth"))
        .iter()
        .for_each(|(name, bytes)| scratch.write(name, bytes));
    scratch
}

#[test]
fn an_alias_leads_on_and_a_tactic_is_indexed_once() {
    let scratch = with_truths();
    scratch.document("-d out forms_of_one_tactic.v").exits(0);
    let neat = scratch.preview("out/data-T.forms_of_one_tactic.js", "neat");
    assert_eq!(neat.meaning, "T.forms_of_one_tactic.html#tidy");
    assert_eq!(scratch.read("out/index-tactics.html").matches(">tidy<").count(), 1);
}

#[test]
fn the_counts_are_those_of_the_pages() {
    let scratch = with_truths();
    let stderr = scratch.document("-d out . --verbose").exits(0).stderr;
    let note = stderr.split_once("references: ").unwrap().1.lines().next().unwrap();
    let numbers: Vec<usize> = note.split(' ').filter_map(|word| word.parse().ok()).collect();
    let [recorded, repaired, page_only, _dropped, external, tactics, scoped, _unlinked] =
        numbers[..]
    else {
        panic!("{note}")
    };
    let pages = files(&scratch.path("out")).into_keys().filter(|name| name.starts_with("T."));
    let links_in = |name: String| {
        let page = scraper::Html::parse_document(&scratch.read(&format!("out/{name}")));
        let count = |selector| page.select(&scraper::Selector::parse(selector).unwrap()).count();
        count(".code a:not(.def, .ui)") - count(".code .lent a")
    };
    assert_eq!(
        recorded + repaired + page_only + external + tactics + scoped,
        pages.map(links_in).sum::<usize>()
    );
    assert!(tactics > 5 && scoped > 5, "{note}");
}
