//! The audit as an estimate, with no prover.

use crate::common::Scratch;

fn library() -> Scratch {
    Scratch::with(&[(
        "A.v",
        "Definition zero := 0. Lemma main_lemma : zero = 0. Admitted. Notation short := zero.",
    )])
}

#[test]
fn the_example_has_its_theorem_audited() {
    let scratch = Scratch::with_example(".");
    scratch.document("--audit collatz --audit odd_squares").exits(0);
    scratch.assert_sound("html");
    let page = scratch.page("html/audit-Lib.Sums.odd_squares.html");
    assert!(page.shows("is an estimate") && page.shows("Fixpoint double") && !page.shows("gauss"));
    let together = scratch.page("html/site-audit.html").text(|_| true);
    assert_eq!(together.matches("Fixpoint half").count(), 1);
    assert!(together.contains("Lib.Collatz.collatz is an admitted result"));
    assert!(scratch.page("html/index.html").links("All together", "site-audit.html"));
    scratch.document("").exits(0);
    assert!(!scratch.path("html/site-audit.html").exists());
}

#[test]
fn what_cannot_be_audited_is_an_error_before_anything_is_written() {
    let scratch = library();
    scratch
        .document("-d out A.v --audit main_lema")
        .exits(1)
        .says("the nearest name is `A.main_lemma`");
    scratch.document("-d out A.v --audit short").exits(1).says("neither a lemma nor a definition");
    scratch.document("-d out A.v --allow-axiom none").exits(2).says("--ask-prover assumptions");
    assert!(!scratch.path("out").exists());
}

#[test]
fn a_page_without_cross_references_says_that_it_lacks_most() {
    let scratch = library();
    scratch.document("-d out A.v --audit main_lemma").exits(0);
    assert!(
        scratch.page("out/audit-A.main_lemma.html").shows("It may lack most of what is used in A,")
    );
}
