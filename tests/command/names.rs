//! The names that functors, `Include` and Hierarchy Builder make, and the hierarchy.
//!
//! `Magmas.v` and `Flags.v` are compiled by Coq 8.20, and the other fixtures by Coq 8.16.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::common::{Scratch, files, in_repository};

const MODULES: &str = "-Q . T Lenders.v Borrowers.v";
const STRUCTURES: &str = "-Q . T Magmas.v Flags.v";

fn fixtures() -> Scratch {
    let scratch = Scratch::with(&[]);
    let all = files(&in_repository("tests/fixtures/names"));
    all.iter().for_each(|(name, bytes)| scratch.write(name, bytes));
    scratch
}

/// The names that a module of `Borrowers` has, each followed by a blank.
fn fields(found: &BTreeMap<String, Value>, module: &str) -> String {
    let start = format!("T.Borrowers.{module}.");
    found.keys().filter_map(|name| Some(format!("{} ", name.strip_prefix(&start)?))).collect()
}

#[test]
fn a_module_has_the_fields_that_it_is_lent() {
    let scratch = fixtures();
    let found = scratch.declarations(MODULES);
    for (module, expected) in [
        ("Ext", "Inner Inner.deep Left Right one side zero "),
        ("Alias", "Inner Inner.deep Left Right one side zero "),
        ("Boxes", "box empty "),
        ("Half", ""),
        ("Whole", "again from_left from_right "),
        ("Clean.Arg", "fact "),
        ("Selfish", "none pair t "),
        ("Joined", "none pair t "),
        ("Granted", "fact "),
        ("Numbers", "double "),
    ] {
        assert_eq!(fields(&found, module), expected, "{module}");
    }
    for (name, origin) in [
        ("Alias.zero", "T.Lenders.Base.zero"),
        ("Clean.Arg.fact", "T.Borrowers.Sound.fact"),
        ("Boxes.empty", "T.Lenders.Make.empty"),
        ("Numbers.double", "Coq.Init.Nat.double"),
    ] {
        assert_eq!(found[&format!("T.Borrowers.{name}")]["origin"], origin);
    }
    assert_eq!(found["T.Borrowers.Alias.zero"]["doc"], "Where counting starts.");
    scratch.assert_sound("out");
    let page = scratch.read("out/T.Borrowers.html");
    assert!(page.contains(r#"<a id="Ext.side" href="T.Lenders.html#Base.side">"#));
    assert!(page.contains(r##"href="T.Lenders.html#Theory.again" data-preview="#Mixed.again""##));
}

/// `Print Assumptions` gives the same.
#[test]
fn assumptions_pass_through_the_right_argument() {
    let found = fixtures().declarations(MODULES);
    for (name, expected) in [
        ("by_left", "Wish.fact"),
        ("by_right", ""),
        ("by_import", "Wish.fact"),
        ("by_grant", "Granted"),
        ("Whole.again", ""),
        ("Nested.outer", "Wish.fact"),
        ("Clean.outer", ""),
        ("Boxes.box", ""),
        ("Boxes.empty", "Wished.none"),
        ("Joined.pair", "Wished.none"),
        ("Selfish.pair", ""),
        ("Trusting.fact", "Trusting.fact"),
    ] {
        let expected =
            Vec::from_iter((!expected.is_empty()).then(|| format!("T.Borrowers.{expected}")));
        assert_eq!(found[&format!("T.Borrowers.{name}")]["assumptions"], json!(expected), "{name}");
    }
}

#[test]
fn past_the_budget_an_unused_module_says_so() {
    let many: String = (0..2500).map(|number| format!("Definition x{number} := 0.\n")).collect();
    let copies: String = (1..=3).map(|number| format!("Module C{number} := Many.\n")).collect();
    let scratch = Scratch::with(&[("A.v", &format!("Module Many.\n{many}End Many.\n{copies}"))]);
    scratch.document("-d out A.v").exits(0);
    let page = scratch.page("out/A.html");
    assert!(page.ids.contains("C2.x2499") && !page.ids.contains("C3.x0"));
    assert!(page.shows("It gives about 2,500 names, which this site has no room to list."));
}

#[track_caller]
fn assert_hierarchy(scratch: &Scratch) {
    let found = scratch.declarations(STRUCTURES);
    let structure = &found["T.Magmas.Alg.Blank_Glue"];
    assert_eq!([&structure["kind"], &structure["short_name"]], ["structure", "blankType"]);
    assert_eq!(structure["members"], json!(["T.Magmas.Alg.blank", "T.Magmas.Alg.glue_blank"]));
    assert_eq!(structure["carriers"], json!(["T.Flags.my_flag"]));
    assert_eq!(found["T.Magmas.Alg.Flip"]["parents"], json!(["T.Magmas.Alg.Blank_Glue"]));
    assert_eq!(
        found["T.Magmas.Alg.Glue"]["carriers"],
        json!(["T.Flags.copy_of", "T.Flags.my_flag"])
    );
    let instance =
        |label: &str| &found.values().find(|it| it["label"] == label).expect(label)["instances"][0];
    assert_eq!(
        instance("my_flag is a blankType")["of"],
        json!(["T.Magmas.Alg.Blank_Glue", "T.Magmas.Alg.Glue"])
    );
    assert_eq!(instance("copy_of is a glueType")["given"], json!(["G : glueType"]));

    let uses = |name: &str, role: &str| found[name]["uses"][role].as_array().unwrap().clone();
    assert!(uses("T.Flags.regroup", "proof").contains(&"T.Magmas.Alg.glueA".into()));
    assert!(uses("T.Flags.regroup", "statement").contains(&"T.Magmas.Alg.Glue".into()));
    for used in ["magmaType", "Alg.Glue", "Alg.Flip", "three"] {
        assert!(
            uses("T.Flags.old_style", "statement").contains(&format!("T.Magmas.{used}").into()),
            "{used}"
        );
    }
    let helper = &found["T.Magmas.Alg.Builders_1.helper"];
    assert_eq!(
        helper["context"],
        json!(["HB.builders Context T of isBlank T.", "Let unit := blank."])
    );
    assert_eq!(helper["uses"]["proof"], json!(["T.Magmas.Alg.isBlank.glue_blank"]));
    assert_eq!(found["T.Magmas.three"]["context"], json!([]));

    scratch.assert_sound("out");
    assert!(
        scratch
            .page("out/T.Flags.html")
            .links("glueType", "T.Magmas.html#Alg.Glue.Exports.glueType")
    );
    for (name, _) in
        files(&scratch.path("out")).iter().filter(|(name, _)| name.starts_with("index-"))
    {
        let text = scratch.page(&format!("out/{name}")).text(|_| true);
        for machinery in ["__", "HB_", "Builders_", "phant_", "axioms_", "_mixin", "Elpi"] {
            assert!(!text.contains(machinery), "{name} has {machinery}");
        }
    }
    let page = scratch.page("out/site-structures.html");
    assert!(
        page.links("isBlank", "T.Magmas.html#Alg.isBlank") && page.shows("From glueTypeglue glueA")
    );
}

#[test]
fn a_hierarchy_is_read_from_its_machinery() {
    assert_hierarchy(&fixtures());
}

/// Later versions of Elpi also record each abbreviation, with the span of its command.
#[test]
fn recorded_abbreviations_change_nothing() {
    let scratch = fixtures();
    let mut glob = scratch.read("Magmas.glob");
    for (beside, path, name) in [
        ("<> Alg.Glue.Exports", "Alg.Glue.Exports", "glueType"),
        ("<> Alg.Glue.Exports", "Alg.Glue", "copy"),
        ("<> Alg.Glue.Exports", "Alg", "Glue"),
        ("<> Alg.isBlank.Exports", "Alg.isBlank", "Build"),
        ("<> Alg.isBlank.Exports", "Alg", "isBlank"),
        ("<> Alg.Builders_1.Super", "Alg.Builders_1", "glue_blank"),
    ] {
        let line = glob.lines().find(|line| line.ends_with(beside)).unwrap();
        glob += &format!("abbrev {} {path} {name}\n", line.split(' ').nth(1).unwrap());
    }
    scratch.write("Magmas.glob", glob);
    assert_hierarchy(&scratch);
}

#[test]
fn classes_and_packed_classes_have_their_instances() {
    let scratch = fixtures();
    let found = scratch.declarations("-Q . T Classes.v");
    assert_eq!(found["T.Classes.Sized"]["carriers"], json!(["T.Classes.bag", "T.Classes.coin"]));
    assert_eq!(found["T.Classes.Bounded"]["parents"], json!(["T.Classes.Sized"]));
    assert_eq!(found["T.Classes.Bounded"]["carriers"], json!(["T.Classes.coin"]));
    assert_eq!(found["T.Classes.Dash.type"]["parents"], json!(["T.Classes.Dot.type"]));
    assert_eq!(found["T.Classes.Dot.type"]["carriers"], json!(["T.Classes.coin"]));
    let page = scratch.page("out/site-structures.html");
    assert!(page.shows("Sized (bag A) given Sized A") && page.shows("Sized unit only locally"));
    assert!(page.links("dotType", "T.Classes.html#Dot.type"));
    scratch.assert_sound("out");
}

#[test]
fn only_a_library_with_structures_has_their_page() {
    let scratch = fixtures();
    scratch.document("-d out -Q . T Classes.v").exits(0);
    scratch.document("-d out -Q . T Lenders.v").exits(0);
    assert!(scratch.page("out/site-structures.html").shows("Sized coin"));
    // The page of `Lenders` still links to it.
    scratch.write("Classes.v", "Definition plain := 0.");
    scratch.document("-d out -Q . T Classes.v").exits(0);
    scratch.assert_sound("out");
    scratch.document("-d out -Q . T Classes.v Lenders.v").exits(0);
    assert!(!scratch.path("out/site-structures.html").exists());
    scratch.assert_sound("out");
}
