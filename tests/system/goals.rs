//! The goals of a replay, held against what `Show` prints when the source is cut at a step.

use serde_json::Value;

use crate::common::{GEN, Page, Scratch, run};
use crate::tools::{compile, real_library, with_toplevel};

const EVERY_KIND: &str = r#"Require Import Program.
Set Nested Proofs Allowed. Set Printing Width 30.
Lemma bullets (é : nat) : (é = é /\ True) /\ forall m, m <= m.
Proof.
  split. 2: { intros m. (* A remark. *) apply (* Another. *) le_n. }
  - split; [|idtac "1 goal"].
    + Lemma nested : 1 = 1. reflexivity. Qed.
      reflexivity.
    + exact I.
Qed.
Lemma shelf : exists n : nat, n = 0 /\ forall b : bool, b = b.
Proof. eexists. split. all: cycle 1. intros []. 3: reflexivity. all: reflexivity. Qed.
Lemma by_term : True. Proof I.
Lemma undone : True /\ True. Proof. split. Undo. constructor. Restart. now split. Qed.
Obligation Tactic := idtac.
Program Definition one : { n : nat | n > 0 } := 1.
Next Obligation. simpl. apply le_n. Qed.
"#;

/// For each step, the goals in focus after it, each as `Show` prints it but for blanks.
fn steps_of(data: &Value) -> Vec<Vec<String>> {
    let numbers = |list: &Value| -> Vec<usize> { serde_json::from_value(list.clone()).unwrap() };
    let (mut goals, mut texts) = (Vec::new(), Vec::new());
    for row in data["goals"].as_array().unwrap().iter().map(numbers) {
        texts.truncate(row[0]);
        texts.extend(row[1..].iter().map(|&text| data["texts"][text].as_str().unwrap()));
        let (conclusion, hypotheses) = texts.split_last().unwrap();
        goals.push(squeezed(&format!("{}{}{conclusion}", hypotheses.concat(), "=".repeat(28))));
    }
    let proofs = data["proofs"].as_array().unwrap().iter();
    let states = proofs.flat_map(|proof| &proof[1].as_array().unwrap()[1..]);
    let in_focus = |state: &Value| numbers(state.get("goals").unwrap_or(state));
    states.map(|state| in_focus(state).iter().map(|&goal| goals[goal].clone()).collect()).collect()
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Checks every `stride`th step of a module's page, and gives how many steps it has.
fn hold_against_show(scratch: &Scratch, module: &str, stride: usize) -> usize {
    let html = scratch.read(&format!("{module}.html"));
    let steps = steps_of(&scratch.data(&format!("goal-{module}.js")));
    assert_eq!(html.matches(" id=\"step-").count(), steps.len());
    for (goals, number) in steps.iter().zip(1..).step_by(stride) {
        let marked = scraper::Html::parse_document(&html);
        let pieces = scraper::Selector::parse(&format!("#step-{number}, [data-step='{number}']"));
        let last = marked.select(&pieces.unwrap()).next_back().unwrap().html();
        let whole = marked.html();
        let from = whole.find(&format!("id=\"step-{number}\"")).unwrap() - 30;
        let end = whole.floor_char_boundary(from);
        let end = end + whole[end..].find(&last).unwrap() + last.len();
        let code = Page::parse(&whole[..end]).text(|piece| piece.is_code);
        let shows = (1..=goals.len() + 1).map(|goal| format!("Locate mark. Show {goal}.\n"));
        scratch.write("Cut.v", format!("{code}\n{}", shows.collect::<String>()));
        let printed = run(&mut scratch.command("coqc", "-w none Cut.v")).stdout;
        let shown = printed.split("No object of basename mark").skip(1);
        let shown = shown.filter_map(|goal| Some(squeezed(goal.split_once("is:")?.1)));
        assert_eq!(&Vec::from_iter(shown), goals, "step {number}, after {code}");
    }
    steps.len()
}

#[test]
fn every_kind_of_step() {
    let scratch =
        Scratch::with(&[("A.v", &format!("\u{feff}{}", EVERY_KIND.replace('\n', "\r\n")))]);
    compile(&scratch, "A.v");
    scratch.document("-Q . T A.v --ask-prover goals --deny-warnings").exits(0);
    assert_eq!(hold_against_show(&scratch, "T.A", 1), 29);
}

#[test]
fn a_sample_of_a_real_module() {
    let scratch = Scratch::with(&[]);
    let (name, folder) = real_library(&scratch);
    let (module, steps) = if name == "stdpp" { ("option", 150) } else { ("Basics", 10) };
    let source = folder.join(format!("{module}.v"));
    run(scratch.command(GEN, "--ask-prover goals --deny-warnings").arg(source)).exits(0);
    assert!(hold_against_show(&scratch, &format!("{name}.{module}"), steps / 7 + 2) > steps);
}

#[test]
fn answers_are_shown_and_hidden_proofs_are_not() {
    let source = "(* begin hide *) Lemma secret : 41 = 41. Proof. reflexivity. Qed. Check 42. (* end hide *)\n\
        Compute 2 + 3. Fail Check nobody. Search (_ + _ = _).\n\
        Require Extraction. Extraction \"written.ml\" plus.\n\
        Lemma shown : True. Proof. exact I. Qed.";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("A.v --ask-prover goals --deny-warnings").exits(0);
    let page = scratch.page("A.html");
    let answers = page.text(|piece| !piece.is_code);
    assert!(
        ["= 5 : nat", "nobody was not found", "plus_O_n"].iter().all(|text| answers.contains(text))
    );
    assert!(!answers.contains("42") && !page.text(|piece| piece.is_code).contains("= 5"));
    assert_eq!(scratch.data("goal-A.js")["texts"], serde_json::json!(["True"]));
    assert!(!scratch.path("written.ml").exists());
}

#[test]
fn a_fault_costs_only_the_goals_after_it() {
    let good = "Lemma first : True.\nProof. exact I. Qed.\n";
    for (fault, says) in [
        ("Goal False. exact I. Qed.", "B.v:3:13: warning: no goals from here on"),
        ("Require Import Nowhere.", "give its load path"),
        ("Goal True. do 2000000000 idtac. exact I. Qed.", "raise `--prover-timeout`"),
    ] {
        let later = format!("{good}{fault}\nLemma later : 7 = 7. Proof. reflexivity. Qed.");
        let scratch = Scratch::with(&[("A.v", good), ("B.v", &later)]);
        let run =
            scratch.document("A.v B.v --ask-prover goals --prover-timeout 8").exits(0).says(says);
        assert_eq!(run.stderr.matches("warning: ").count(), 1, "{}", run.stderr);
        assert_eq!(steps_of(&scratch.data("goal-B.js")), steps_of(&scratch.data("goal-A.js")));
    }
    let scratch = Scratch::with(&[("A.v", good)]);
    run(&mut with_toplevel(&scratch, "kill -9 $$", "A.v --ask-prover goals"))
        .exits(0)
        .says("it ended before its last answer");
    assert!(!scratch.read("A.html").contains("step-"));
}

#[test]
fn steps_and_queries_say_what_they_print() {
    let source = "Set Printing Compact Contexts.
        Lemma l (a : nat) (b : bool) : 1 = 1 /\\ 2 = 2.
        Proof. split. 2: Compute 50 + 5. idtac \"wheel\" \"turns\". Show Proof. all: time auto. Qed.
        Time Compute 60 + 6. Test Printing Coercions.";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("A.v --ask-prover goals --deny-warnings").exits(0);
    let answers = scratch.page("A.html").text(|piece| !piece.is_code);
    for text in ["= 55", "wheel turns", "conj", "= 66", "oercion"] {
        assert!(answers.contains(text), "{text} in {answers}");
    }
    assert!(!answers.contains("secs"));
    assert_eq!(scratch.data("goal-A.js")["texts"][0], "a : nat");
}

#[test]
fn goals_out_of_sight_are_counted() {
    let source = "Ltac cheat := admit.
        Goal True /\\ True /\\ True. split; [cheat|]. split. cheat. exact I. Admitted.
        Goal exists n, n = 3 /\\ True. unshelve eexists. 2: { split. reflexivity. exact I. } Qed.";
    let scratch = Scratch::with(&[("A.v", source)]);
    scratch.document("A.v --ask-prover goals --deny-warnings").exits(0);
    let counts = |proof: usize, of: usize| -> Vec<u64> {
        let data = scratch.data("goal-A.js");
        let states = data["proofs"][proof][1].as_array().unwrap().iter().skip(1);
        states.map(|state| state["others"][of].as_u64().unwrap_or(0)).collect()
    };
    let (unfocused, given_up) = (1, 3);
    assert_eq!(counts(0, given_up), [1, 1, 2, 2]);
    assert_eq!(counts(1, unfocused), [0, 1, 1, 0, 0, 0]);
}
