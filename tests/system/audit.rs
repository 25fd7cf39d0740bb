//! The exact audit, held against coq-dpdgraph, and the gate on axioms.

use std::collections::{BTreeMap, BTreeSet};

use crate::common::{GEN, Page, Scratch, run};
use crate::tools::{compile, real_library, shell};

const DEFINITIONS: &str = "Require Program.Tactics.
Class Weight (A : Type) := weight : A -> nat.
#[export] Instance light : Weight bool := fun _ => 0.
#[export] Instance heavy : Weight unit := fun _ => 9.
Structure pointed := { carrier :> Type; point : carrier }.
Canonical pointed_bool := {| point := true |}.
Definition small (n : nat) : Prop := n < 5.
Coercion small : nat >-> Sortclass.
Definition only_in_proof := 0.
Lemma zero_is_small : small 0. Proof. pose only_in_proof. repeat constructor. Qed.
Definition least : {n | small n} := exist _ 0 zero_is_small.
Definition step := 2.
Definition by_tactics : nat. Proof. exact step. Defined.
Global Opaque by_tactics.
Definition first_part := 1.
#[program] Definition with_obligation : nat * nat := (first_part, _).
Next Obligation. exact (weight tt). Defined.
Inductive even_tree := Leaf | Fork (_ : odd_tree) with odd_tree := Knot (_ : even_tree) (_ : pointed).
Module Type Sized. Parameter size : nat. End Sized.
Module Twice (S : Sized). Definition twice := S.size + S.size. End Twice.
Module Three. Definition size := 3. End Three.
Module Six. Include Twice Three. End Six.
";
const THEOREMS: &str = "Require Import T.Defs.
Theorem unwritten : (weight (point _ : bool) : nat). Proof. repeat constructor. Qed.
Theorem built : proj1_sig least + by_tactics + fst with_obligation >= 0. Proof. apply le_0_n. Qed.
Theorem mutual (t : even_tree) : t = t. Proof. reflexivity. Qed.
Theorem lent : Six.twice = 6. Proof. reflexivity. Qed.
";

/// The full names that dpdgraph finds from a result's statement, outside opaque proofs and within
/// one library.
fn by_dpdgraph(scratch: &Scratch, module: &str, result: &str, library: &str) -> BTreeSet<String> {
    let start = format!(
        "Require dpdgraph.dpdgraph {module}. Set Printing Width 9999.
         Definition start := ltac:(let stated := type of @{module}.{result} in exact stated).\n"
    );
    scratch
        .write("Ask.v", format!("{start}Set DependGraph File \"a.dpd\". Print DependGraph start."));
    compile(scratch, "Ask.v");
    let graph = scratch.read("a.dpd");
    let mut edges: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    let (mut nodes, mut questions) = (Vec::new(), start);
    for line in graph.lines() {
        match Vec::from_iter(line.split(' '))[..] {
            ["E:", from, to, ..] => edges.entry(from).or_default().push(to),
            ["N:", number, name, ..] => {
                let path = line.split("path=\"").nth(1).and_then(|it| it.split('"').next());
                let path = path.map_or(String::new(), |path| format!("{path}."));
                questions += &format!("About {path}{}. Locate the_end.\n", name.trim_matches('"'));
                nodes.push(number);
            }
            _ => {}
        }
    }
    scratch.write("Ask.v", questions);
    let answers = compile(scratch, "Ask.v");
    let about: BTreeMap<&str, &str> = nodes.into_iter().zip(answers.split("the_end")).collect();
    let full_name = |node| about[node].split("Expands to: ").nth(1)?.split_whitespace().nth(1);
    let root = about.keys().copied().find(|&node| full_name(node) == Some("T.Ask.start"));
    let (mut found, mut pending) = (BTreeSet::new(), edges[root.unwrap()].clone());
    while let Some(node) = pending.pop() {
        let own = full_name(node).filter(|name| name.starts_with(&format!("{library}.")));
        if own.is_some_and(|name| found.insert(name.to_owned()))
            && !about[node].contains(" is opaque")
        {
            pending.extend(edges.get(node).into_iter().flatten());
        }
    }
    found
}

#[track_caller]
fn assert_has_all(scratch: &Scratch, page: &str, names: &BTreeSet<String>) {
    let text = scratch.page(page).text(|_| true);
    let is_in_name = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let words: BTreeSet<&str> = text.split(|c| !is_in_name(c)).collect();
    assert!(text.contains("It is exact") && !names.is_empty(), "{page}");
    for name in names {
        let short = name.rsplit('.').next().unwrap().trim_start_matches("Build_");
        let written = short.split("_obligation").next().unwrap();
        assert!(words.contains(written), "{page} lacks {name}");
    }
}

fn has_dpdgraph(scratch: &Scratch) -> bool {
    scratch.write("Probe.v", "Require dpdgraph.dpdgraph.");
    let is_there = scratch.command("coqc", "Probe.v").output().unwrap().status.success();
    if !is_there {
        eprintln!("not tested: this prover has no dpdgraph");
    }
    is_there
}

#[test]
fn an_exact_page_has_what_the_kernel_finds_and_no_more() {
    let scratch = Scratch::with(&[("Defs.v", DEFINITIONS), ("Main.v", THEOREMS)]);
    compile(&scratch, "Defs.v");
    compile(&scratch, "Main.v");
    let results = ["unwritten", "built", "mutual", "lent"];
    let options = format!("-d out -Q . T Defs.v Main.v --audit {}", results.join(" --audit "));
    scratch.document(&format!("{options} --ask-prover assumptions --deny-warnings")).exits(0);
    scratch.assert_sound("out");
    let page = |result: &str| format!("out/audit-T.Main.{result}.html");
    for shown in ["Instance light", "Canonical pointed_bool", "Coercion small : nat >-> Sortclass"]
    {
        assert!(scratch.page(&page("unwritten")).shows(shown), "{shown}");
    }
    assert!(!scratch.page(&page("unwritten")).shows("heavy"));
    assert!(scratch.page(&page("built")).shows("exact (weight tt). Defined."));
    assert!(!scratch.page("out/site-audit.html").shows("only_in_proof"));
    if has_dpdgraph(&scratch) {
        for result in results {
            assert_has_all(&scratch, &page(result), &by_dpdgraph(&scratch, "T.Main", result, "T"));
        }
    }
}

#[test]
fn a_real_library_has_what_the_kernel_finds() {
    let scratch = Scratch::with(&[]);
    let (library, folder) = real_library(&scratch);
    if library != "stdpp" || !has_dpdgraph(&scratch) {
        return;
    }
    let results = ["bool_decide_spec", "bool_decide_eq_true", "dsig_eq"];
    let mut command = scratch.command(GEN, "-d out --ask-prover assumptions -Q");
    command.arg(&folder).arg("stdpp").args(["base.v", "decidable.v"].map(|it| folder.join(it)));
    run(command.args(results.iter().flat_map(|result| ["--audit", result]))).exits(0);
    for result in results {
        let names = by_dpdgraph(&scratch, "stdpp.decidable", result, "stdpp");
        assert_has_all(&scratch, &format!("out/audit-stdpp.decidable.{result}.html"), &names);
    }
}

const PLANTED: &str = "Require Classical_Prop Program.Tactics.
Axiom in_hint : 1 = 2.
#[export] Hint Resolve in_hint : core.
Lemma helper : 1 = 2. Proof. auto. Qed.
Theorem by_hint : 1 = 2. Proof. exact helper. Qed.
Class Default := default : nat.
Axiom in_instance : Default.
#[export] Existing Instance in_instance.
Theorem by_instance : default = default. Proof. reflexivity. Qed.
Module Type Fact. Parameter fact : 2 = 3. End Fact.
Module Flip (F : Fact). Lemma flipped : 3 = 2. Proof. symmetry. exact F.fact. Qed. End Flip.
Axiom in_functor : 2 = 3.
Module Given. Definition fact := in_functor. End Given.
Module Applied := Flip Given.
#[program] Definition by_obligation : {n | n < 0} := exist _ 0 _.
Admit Obligations.
Theorem by_library (P : Prop) : ~ ~ P -> P. Proof. apply Classical_Prop.NNPP. Qed.
Theorem honest : 0 = 0. Proof. reflexivity. Qed.
";

fn planted() -> Scratch {
    let scratch = Scratch::with(&[("A.v", PLANTED)]);
    compile(&scratch, "A.v");
    scratch
}

const GATED: &str = "-q -d out -Q . T A.v --ask-prover assumptions";

#[test]
fn each_planted_axiom_fails_the_gate() {
    let scratch = planted();
    for (result, error) in [
        (
            "by_hint",
            "A.v:5:9: error: `T.A.by_hint` rests on `T.A.in_hint`, an axiom (by_hint → helper → … → in_hint)",
        ),
        ("by_instance", "rests on `T.A.in_instance`"),
        (
            "Applied.flipped",
            "rests on `T.A.in_functor`, an axiom (Applied.flipped → Given.fact → in_functor)",
        ),
        ("by_obligation", "rests on itself, as an admitted result"),
        ("by_library", "Classical_Prop.classic`, an axiom (by_library → … → classic)"),
        ("Flip.flipped", "the prover has not told what `T.A.Flip.flipped` rests on"),
    ] {
        scratch
            .document(&format!("{GATED} --allow-axiom none --audit {result}"))
            .exits(1)
            .says(error);
    }
    scratch.document(&format!("{GATED} --allow-axiom none --audit honest")).exits(0);
    scratch.document(&format!("{GATED} --allow-axiom *.classic --audit by_library")).exits(0);
    let page = scratch.page("out/audit-T.A.by_library.html");
    assert!(page.shows("classic is an axiom. forall P : Prop, P \\/ ~ P"));
}

#[test]
fn without_an_audit_every_result_is_held() {
    let scratch = planted();
    let said = scratch.document(&format!("{GATED} --allow-axiom none")).exits(1).stderr;
    assert_eq!(said.matches("` rests on ").count(), 7, "{said}");
    let allowed = "--allow-axiom T.A.* --allow-axiom *.classic --allow-axiom idle";
    let run = scratch.document(&format!("{} {allowed}", &GATED[3..])).exits(0);
    run.says("note: `--allow-axiom idle` allows nothing");
}

#[test]
fn a_checkout_can_neither_widen_the_list_nor_narrow_the_gate() {
    let scratch = planted();
    scratch.write("rocqfold.toml", "allow-axiom = [\"*\"]\naudit = [\"honest\"]");
    scratch.document(GATED).exits(0);
    scratch.document(&format!("{GATED} --safe --allow-axiom none")).exits(1).says("by_hint");
}

#[test]
fn a_stale_compiled_file_fails_the_gate_and_the_page_says_so() {
    let scratch = planted();
    shell(&scratch, "echo 'Definition later := 0.' >> A.v").exits(0);
    let run = scratch.document(&format!("{GATED} --allow-axiom * --audit honest")).exits(1);
    run.says("the prover has not told");
    assert!(
        scratch.page("out/audit-T.A.honest.html").shows("The prover gave no answer about honest")
    );
}

const HIDING: &str = "Inductive coin := Head | Tail.
(** * A title
    Turns a [coin] over. *)
Definition flip c := match c with Head => Tail (* the other side *) | Tail => Head end.
(* begin hide *)
Definition secret := Head.
(* end hide *)
Definition built : coin. Proof. exact (flip secret). Defined.
Definition unrelated := Tail.
Axiom shortcut : flip Head = Head.
Lemma helper : flip Head = Head. Proof. exact shortcut. Qed.
Section Part.
(* begin hide *)
Variable c : coin.
(* end hide *)
Theorem main : flip c = built. Proof. pose unrelated. pose helper. Admitted.
End Part.
Definition corollary := main Head.
";

#[test]
fn nothing_is_hidden_from_a_reviewer() {
    let scratch = Scratch::with(&[("A.v", HIDING)]);
    compile(&scratch, "A.v");
    for options in ["", "--light"] {
        scratch.document(&format!("-d out -Q . T A.v --audit main {options}")).exits(0);
        scratch.assert_sound("out");
        let page = scratch.page("out/audit-T.A.main.html");
        for shown in [
            "Variable c : coin. Theorem main",
            "Turns a coin over. Definition flip",
            "Tail (* the other side *) |",
            "Definition secret := Head.",
            "Proof. exact (flip secret). Defined.",
            "main → helper → shortcut",
        ] {
            assert!(page.shows(shown), "{shown} {options}");
        }
        assert!(!page.shows("unrelated") && !page.shows("A title"));
    }
    scratch.document("-d out -Q . T A.v --audit corollary").exits(0);
    let page = scratch.page("out/audit-T.A.corollary.html");
    assert!(page.shows("It applies this lemma: Variable c : coin. Theorem main"));
}

#[test]
fn a_preview_names_a_few_assumptions_and_says_that_there_are_more() {
    let axioms: String = (0..12).map(|n| format!("Axiom a{n} : nat.\n")).collect();
    let sum = Vec::from_iter((0..12).map(|n| format!("a{n}"))).join(" + ");
    let source = format!("{axioms}Definition all := {sum}.\nDefinition two := a11 + a3.");
    let scratch = Scratch::with(&[("A.v", &source)]);
    compile(&scratch, "A.v");
    scratch.document("-d out -Q . T A.v").exits(0);
    let data = scratch.data("out/data-T.A.js");
    let line = |place: &str| {
        let piece = data["names"]["assumptions"][place].as_u64().unwrap() as usize;
        Page::parse(&format!("<main>{}</main>", data["html"][piece].as_str().unwrap()))
            .text(|_| true)
    };
    assert_eq!(line("12"), "Rests on a0, a1, a2, a3, a4, a5, a6, a7, and more.");
    assert_eq!(line("13"), "Rests on a3, a11.");
}
