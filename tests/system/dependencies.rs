//! What `--deps` makes of libraries that are installed.

use crate::common::{GEN, Run, Scratch, files, run};
use crate::tools::{compile, standard_library};

const WHEEL: &str = "Require Export Dep.Axle. (** Spins merino. *) Definition spin := axle.\n\
    Axiom wool : spin = 0. Axiom unused_axiom : False. Inductive kind := Fine.";
const OWN: &str = "Require Import Dep.Wheel Classical_Prop.\nDefinition yarn := spin. Definition by_kind := kind_rec.\n\
    Lemma soft : yarn = 0. Proof. turn. exact wool. Qed.\nDefinition either := classic.";

fn project() -> Scratch {
    let scratch = Scratch::with(&[
        ("lib/Dep/Axle.v", "Definition axle := 0. Ltac turn := idtac."),
        ("lib/Dep/Wheel.v", WHEEL),
        ("lib/Dep/Unused.v", "Definition unused := 0."),
        ("p/A.v", OWN),
    ]);
    for source in ["lib/Dep/Axle.v", "lib/Dep/Wheel.v", "lib/Dep/Unused.v", "p/A.v"] {
        run(&mut scratch.command("coqc", &format!("-Q lib/Dep Dep -Q p T {source}"))).exits(0);
    }
    scratch
}

fn document(scratch: &Scratch, options: &str) -> Run {
    let mut command = scratch.command(GEN, &format!("-d ../out -Q . T A.v {options}"));
    let finished = run(command.current_dir(scratch.path("p")).env("COQPATH", scratch.path("lib")));
    scratch.assert_sound("out");
    finished.exits(0)
}

#[test]
fn included_pages_stand_apart_and_go_when_they_are_not_wanted() {
    let scratch = project();
    document(&scratch, "--deps include --toc --deny-warnings").says("documented 1 module");
    let page = scratch.page("out/T.A.html");
    assert!(page.links("spin", "Dep.Wheel.html#spin") && page.links("turn", "Dep.Axle.html#turn"));
    assert!(scratch.page("out/Dep.Wheel.html").shows("installed library Dep"));
    for (name, content) in files(&scratch.path("out")) {
        let is_list = name.starts_with("index") || name == "toc.html";
        let lists_other = is_list && String::from_utf8(content).unwrap().contains("Dep.");
        assert!(!lists_other && !name.contains("Unused"), "{name}");
    }
    let assumed = scratch.page("out/site-assumptions.html").text(|_| true);
    assert!(
        assumed.contains("wool in Dep.Wheel")
            && assumed.contains("classic in")
            && !assumed.contains("unused_axiom")
    );

    document(&scratch, "");
    assert!(
        files(&scratch.path("out"))
            .keys()
            .all(|name| !name.contains("Dep.") && !name.contains(standard_library()))
    );
}

#[test]
fn a_link_to_another_site_has_an_anchor_only_if_that_is_there() {
    let scratch = project();
    document(&scratch, "--deps include -external https://example.org Dep");
    let page = scratch.page("out/T.A.html");
    assert!(page.links("spin", "https://example.org/Dep.Wheel.html#spin"));
    assert!(page.links("turn", "https://example.org/Dep.Axle.html"));
    assert!(
        scratch.read("out/data-Dep.Wheel.js").contains("merino")
            && !scratch.path("out/Dep.Wheel.html").exists()
    );
}

#[test]
fn a_library_needs_its_sources_but_no_globs() {
    let scratch = project();
    for ending in ["glob", "v"] {
        for name in ["Axle", "Wheel"] {
            std::fs::remove_file(scratch.path(&format!("lib/Dep/{name}.{ending}"))).unwrap();
        }
        let said = document(&scratch, "--deps include").stderr;
        assert_eq!(
            scratch.page("out/T.A.html").links("turn", "Dep.Axle.html#turn"),
            ending == "glob"
        );
        assert_eq!(said.matches("without their sources: Dep").count(), usize::from(ending == "v"));
    }
}

#[test]
fn the_standard_library_is_followed_through_its_includes_and_to_its_axioms() {
    let source = "Require Import Arith FunctionalExtensionality.\n\
        Definition a := Nat.add_comm. Definition b := @functional_extensionality.";
    let scratch = Scratch::with(&[("A.v", source)]);
    compile(&scratch, "A.v");
    scratch.document("-Q . T A.v --deps preview -coqlib https://example.org").exits(0);
    assert!(scratch.page("T.A.html").links(
        "Nat.add_comm",
        &format!(
            "https://example.org/{}.Numbers.NatInt.NZAdd.html#NZAddProp.add_comm",
            standard_library()
        )
    ));
    assert!(
        scratch.preview("data-T.A.js", "b").is_marked
            && !scratch.preview("data-T.A.js", "a").is_marked
    );
    scratch.assert_sound("");
}

#[test]
fn with_safe_only_the_command_line_can_ask() {
    let scratch = project();
    scratch.write("p/rocqfold.toml", "deps = \"preview\"");
    let has_preview = || scratch.path("out/data-Dep.Wheel.js").exists();
    document(&scratch, "--safe").says("cannot have installed libraries read");
    assert!(!has_preview());
    document(&scratch, "--safe --deps preview");
    assert!(has_preview());
}
