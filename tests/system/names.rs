//! The hierarchy and the lent names of real libraries, held against the prover.
//!
//! Each needs a library that only some provers have. `tests/run-with-provers` has them all.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde_json::Value;

use crate::common::{Scratch, run};
use crate::tools::{compile, prover_version};

type Declarations = BTreeMap<String, Value>;

/// The folder of an installed library, if it has the `.glob` of this module.
fn installed(scratch: &Scratch, library: &str, module: &str) -> Option<PathBuf> {
    let home = run(&mut scratch.command("coqc", "-where")).exits(0).stdout;
    let folder = PathBuf::from(home.trim()).join("user-contrib").join(library);
    let is_there = folder.join(format!("{module}.glob")).exists();
    if !is_there {
        eprintln!("not tested: this prover has no {library}/{module}");
    }
    is_there.then_some(folder)
}

fn answer(scratch: &Scratch, questions: &str) -> String {
    scratch.write("Ask.v", questions);
    compile(scratch, "Ask.v")
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().map(|it| it.as_str().unwrap())
}

/// The structure that a node of `HB.graph` stands for. Its label is the end of the name, with `_`
/// for each dot.
fn structure_labelled(found: &Declarations, label: &str) -> String {
    let fits = |name: &str| name.replace('.', "_").ends_with(&format!("_{label}"));
    let fitting = found.iter().filter(|(name, it)| it["kind"] == "structure" && fits(name));
    fitting.map(|(name, _)| name.clone()).min_by_key(String::len).expect(label)
}

/// Each node of a graph with all that it leads to.
fn closure(edges: &BTreeSet<(String, String)>) -> BTreeSet<(String, String)> {
    let onwards = edges.iter().flat_map(|(from, via)| {
        let next =
            edges.range((via.clone(), String::new())..).take_while(move |(start, _)| start == via);
        next.map(move |(_, to)| (from.clone(), to.clone()))
    });
    let longer: BTreeSet<_> = onwards.chain(edges.iter().cloned()).collect();
    if longer.len() == edges.len() { longer } else { closure(&longer) }
}

#[test]
fn structures_are_those_that_hierarchy_builder_knows() {
    let scratch = Scratch::with(&[]);
    let is_second_edition = prover_version() >= (8, 20);
    let Some(folder) = installed(&scratch, "mathcomp", "algebra/rat").filter(|_| is_second_edition)
    else {
        return;
    };
    let found = scratch.declarations(&format!(
        "-Q {0} mathcomp {0}/ssreflect {0}/fingroup {0}/algebra",
        folder.display()
    ));
    let start = "From HB Require Import structures. From mathcomp Require Import all_ssreflect all_fingroup all_algebra.";

    answer(&scratch, &format!("{start} HB.graph \"all.dot\"."));
    let graph = scratch.read("all.dot");
    let edge = |line: &str| {
        let (parent, child) = line.trim_start_matches("digraph Hierarchy { ").split_once(" -> ")?;
        Some([child.trim_end_matches(';'), parent].map(|it| structure_labelled(&found, it)).into())
    };
    let theirs: BTreeSet<_> = graph.lines().filter_map(edge).collect();
    let structures = || found.iter().filter(|(_, it)| it["kind"] == "structure");
    let ours = structures().flat_map(|(name, it)| {
        texts(&it["parents"]).map(move |parent| (name.clone(), parent.to_owned()))
    });
    assert!(theirs.len() > 200);
    let (ours, theirs) = (closure(&ours.collect()), closure(&theirs));
    let differing = Vec::from_iter(ours.symmetric_difference(&theirs));
    assert!(differing.is_empty(), "{differing:?}");

    for (name, full) in [
        ("nat", "Coq.Init.Datatypes.nat"),
        ("int", "mathcomp.algebra.ssrint.int"),
        ("rat", "mathcomp.algebra.rat.rat"),
    ] {
        let said = answer(&scratch, &format!("{start} HB.about {name}."));
        let lines = said.lines().skip(1).map(|line| line.trim_start_matches([' ', '-']));
        let theirs: Vec<&str> =
            lines.filter(|line| line.starts_with(char::is_alphabetic)).collect();
        let ours: Vec<&String> = structures()
            .filter(|(_, it)| texts(&it["carriers"]).any(|it| it == full))
            .map(|it| it.0)
            .collect();
        let is_ours = |written: &&str| ours.iter().any(|own| own.ends_with(&format!(".{written}")));
        assert!(
            theirs.len() > 10 && theirs.len() == ours.len() && theirs.iter().all(is_ours),
            "{theirs:?} {ours:?}"
        );
    }
}

#[test]
fn instances_are_those_that_rocq_prints() {
    let scratch = Scratch::with(&[]);
    let Some(folder) = installed(&scratch, "stdpp", "countable") else { return };
    let found = scratch.declarations(&format!("-Q {0} stdpp {0}", folder.display()));
    let modules: BTreeSet<&str> = found.values().map(|it| it["module"].as_str().unwrap()).collect();
    let imports: String =
        modules.iter().map(|module| format!("Require Import {module}.\n")).collect();
    for class in
        ["countable.Countable", "base.Inhabited", "finite.Finite", "base.Empty", "base.MBind"]
    {
        let said = answer(
            &scratch,
            &format!("{imports}Set Printing Width 100000. Print Instances stdpp.{class}."),
        );
        let names = said.lines().filter_map(|line| line.split_once(" :")?.0.rsplit('.').next());
        let theirs: BTreeSet<&str> = names.filter(|name| !name.contains(' ')).collect();
        let is_of_class = |it: &&Value| {
            it["instances"][0]["of"][0] == format!("stdpp.{class}")
                && it["instances"][0]["local"] == false
        };
        let ours: BTreeSet<&str> = found
            .values()
            .filter(is_of_class)
            .map(|it| it["url"].as_str().unwrap().rsplit(['#', '.']).next().unwrap())
            .map(|anchor| anchor.split("--").next().unwrap())
            .collect();
        assert!(theirs.len() > 3, "{said}");
        let differing = Vec::from_iter(ours.symmetric_difference(&theirs));
        assert!(differing.is_empty(), "{class}: {differing:?}");
    }
}

/// Asserts that Rocq knows every name that is lent to a module.
fn assert_none_invented(scratch: &Scratch, found: &Declarations, file: &str, module: &str) {
    let start = format!("{file}.{module}.");
    let lent =
        found.iter().filter(|(name, it)| name.starts_with(&start) && it.get("origin").is_some());
    let locate = |(name, it): (&String, &Value)| {
        let sort = match it["kind"].as_str().unwrap() {
            "module" | "module type" => "Module",
            "tactic" => "Ltac",
            _ => "Term",
        };
        // The index has a digest where Rocq numbers an instance, and the anchor has the number.
        match it["url"].as_str().unwrap().split_once('#').filter(|_| name.contains("_instance~")) {
            Some((_, anchor)) => format!("Locate {sort} {file}.{anchor}.\n"),
            None => format!("Locate {sort} {}.\n", name.split('~').next().unwrap()),
        }
    };
    let said =
        answer(scratch, &format!("Require {file}.\n{}", String::from_iter(lent.map(locate))));
    let unknown: Vec<&str> = said.lines().filter(|line| line.starts_with("No ")).collect();
    assert!(said.lines().count() > 100 && unknown.is_empty(), "{unknown:?}");
}

#[test]
fn lent_names_are_those_that_search_finds() {
    let scratch = Scratch::with(&[(
        "Sets.v",
        "From Stdlib Require MSetAVL Arith.\nModule Nats := MSetAVL.Make PeanoNat.Nat.\n",
    )]);
    let Some(folder) = installed(&scratch, "Stdlib", "Arith/PeanoNat") else { return };
    compile(&scratch, "Sets.v");
    let found = scratch.declarations(&format!("-Q {0} Stdlib -Q . T {0} Sets.v", folder.display()));
    let (mut all, mut missing) = (0, Vec::new());
    for (file, module) in
        [("Stdlib.Arith.PeanoNat", "Nat"), ("Stdlib.ZArith.BinInt", "Z"), ("T.Sets", "Nats")]
    {
        let ids = scratch.page(&format!("out/{file}.html")).ids;
        let said = answer(
            &scratch,
            &format!(
                "Require {file}. Set Search Output Name Only. Search _ inside {file}.{module}."
            ),
        );
        let names: Vec<&str> = said
            .lines()
            .map(|name| &name[format!(".{name}").find(&format!(".{module}.")).unwrap()..])
            .collect();
        assert!(names.len() > 300, "{said}");
        all += names.len();
        missing.extend(names.into_iter().filter(|name| !ids.contains(*name)).map(str::to_owned));
        assert_none_invented(&scratch, &found, file, module);
    }
    assert!(100 * missing.len() <= all, "of {all} names, these have no anchor: {missing:?}");
}

#[test]
fn a_functors_copy_has_its_own_type() {
    let source = "Module Type Key. Parameter t : Type. End Key.
        Module Same (K : Key). Definition same (x : K.t) := x. End Same.
        Module Flag. Definition t := bool. End Flag.
        Module Flags := Same Flag. Module Again := Flags.";
    let scratch = Scratch::with(&[("A.v", source)]);
    compile(&scratch, "A.v");
    let found = scratch.declarations("-Q . T A.v --ask-prover types --deny-warnings");
    for name in ["T.A.Flags.same", "T.A.Again.same"] {
        assert!(found[name]["type"].as_str().unwrap().ends_with("Flag.t"), "{}", found[name]);
    }
    assert!(scratch.read("out/rocqfold-statements.js").contains("Flag.t -> "));
}
