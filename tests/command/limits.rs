//! Huge and hostile inputs, under a cap on memory and processor time.
//!
//! The caps are far above what linear work needs, and far below what quadratic work would.

use crate::common::{GEN, Run, Scratch, run};

const MANY: usize = 100_000;
const AFTER: &str = "\nDefinition after := 0.\n";

fn capped(scratch: &Scratch) -> Run {
    let script = "ulimit -t 30; ulimit -v 2000000; exec \"$0\" -j 2 -d out A.v";
    run(scratch.command("sh", "-c").args([script, GEN]))
}

/// The page is written whole: it has the definition that follows `source`.
#[track_caller]
fn survives_with(source: &str, glob: &str) -> Run {
    let scratch =
        Scratch::with(&[("A.v", &(source.to_owned() + AFTER)), ("A.glob", &format!("FA\n{glob}"))]);
    let run = capped(&scratch).exits(0);
    let page = scratch.read("out/A.html");
    assert!(page.contains(">after</a> :=") && page.ends_with("</html>\n"), "{source:.60}");
    run
}

#[track_caller]
fn survives(source: &str) -> Run {
    survives_with(source, "")
}

fn nested(open: &str, inner: &str, close: &str) -> String {
    [&open.repeat(MANY), inner, &close.repeat(MANY)].concat()
}

fn numbered(item: impl Fn(usize) -> String) -> String {
    (0..MANY).map(item).collect()
}

#[test]
fn a_line_of_20_mb() {
    survives(&format!("Check {}0.", "x + ".repeat(5_000_000)));
    survives(&format!("Definition {} := 0.", "x".repeat(20_000_000)));
    survives(&format!("(** {}*)", "word ".repeat(4_000_000)));
}

#[test]
fn nested_code() {
    survives(&nested("(* ", "", "*) "));
    survives(&format!("Definition d := {}.", nested("([", "0", "])")));
    survives(&nested("Module M. Definition d := 0. ", "", "End M. ")).says("deeper than 100");
    survives(&nested("Goal True. Proof. ", "", "Qed. ")).says("deeper than 100");
    survives(&nested("(* begin details *) Check 0. ", "", "(* end details *)"))
        .says("deeper than 100");
    survives(&nested("(* begin hide *)", "Check 0. ", "(* end hide *)"));
}

#[test]
fn nested_markup() {
    survives(&format!("(** {} *)", nested("[", "x", "]")));
    survives(&format!(
        "(**\n{}*)",
        (0..3000).map(|depth| " ".repeat(2 * depth) + "- x\n").collect::<String>()
    ))
    .says("deeper than 100");
    for open in ["- ", "> "] {
        survives(&format!("(**md {}x *)", open.repeat(MANY))).says("deeper than 100");
    }
    for (open, close) in [("[", "](a:b)"), ("*a ", " b*"), ("![", "](a:b)"), ("<div>", "</div>")] {
        survives(&format!("(**md {} *)", nested(open, "x", close)));
    }
    survives(&format!("(** {} *)", nested("#<b>#", "x", ""))).says("deeper than 100");
}

#[test]
fn formulas() {
    let formula = |tex: &str| survives(&format!("(**md ${tex}$ *)"));
    for tex in
        [nested("{", "x", "}"), nested("\\sqrt", " x", ""), nested("\\left(", "x", "\\right)")]
    {
        survives(&format!("(** $${tex}$$ *)")).says("shown as typed");
    }
    formula(&["{".repeat(101), "}".repeat(101)].concat()).says("deeper than 100");
    formula("\\def\\a#1{\\a{#1#1}}\\a x").says("expands for ever");
    formula("$\\begin{alignat}{99999999}\\end{alignat}$").says("pairs of columns");
    for command in ["\\bf ", "\\hat ", "\\color{red}", "\\not", "x^", "\\small "] {
        formula(&(command.repeat(999) + " x"));
    }
}

#[test]
fn unclosed_marks() {
    for mark in [
        "[",
        "_",
        " _a",
        "$",
        "$a ",
        "$$a",
        "#",
        "#a&",
        "#<a href='",
        "%",
        "\\$",
        "<<",
        "<<a ",
        "[[",
        "[\"\" ",
        "<a ",
        "`",
        "http://",
        "\n|",
        "\na == b",
        "\n* ",
    ] {
        survives(&format!("(** {0} *) (**md {0} *)", mark.repeat(MANY)));
    }
}

#[test]
fn many_of_one_thing() {
    survives(&"Definition d := 0. (** * T *) ".repeat(MANY));
    survives(&format!("Inductive t := {}.", numbered(|n| format!("| C{n} (**r a *) "))));
    survives(&format!("Variables {}: nat.", numbered(|n| format!("v{n} "))));
    survives(&numbered(|n| {
        format!("Ltac t{n} := t{}. Module M{n}. End M{n}. Import M{n}. ", n / 2)
    }));
    survives(&format!("(**md {} *)", numbered(|n| format!("# t{n}\n[a](A.html#t{n})\n"))));
    survives(&format!("Check{}{}0.", " ".repeat(50 * MANY), "(* a *)".repeat(MANY)));
    survives(&"(*****)\n(* a *)\n".repeat(MANY));
    survives(&format!("Goal True. {}Qed.", "(* begin hide *) a. (* end hide *) b. ".repeat(MANY)));
}

#[test]
fn many_references() {
    let source = format!("Check x {}.", "+ y ".repeat(MANY));
    survives_with(&source, &numbered(|n| format!("R6:6 A M{n} x def\n")));
    survives_with(&source, &numbered(|n| format!("R6:6 A <> x:{n} var\n")));
    survives_with(&source, &numbered(|n| format!("R8:{} A <> :::'+{n}' not\n", 8 + 4 * n)));
    survives_with(&source, &numbered(|n| format!("def 0:{} <> d{n}\n", 4 * MANY)));
}

#[test]
fn a_long_chain_of_assumptions() {
    let source = numbered(|n| format!("Lemma l{:06} : l{n:06}. Admitted.\n", n + 1));
    let width = source.len() / MANY;
    survives_with(
        &source,
        &numbered(|n| format!("R{}:{} A <> l{n:06} thm\n", n * width + 16, n * width + 22)),
    );
}

#[test]
fn empty_truncated_and_binary_files() {
    let example = Scratch::with_example(".");
    let (source, glob) = (
        example.read("Monoid.v").into_bytes(),
        example.read("Monoid.glob").replace("Lib.Monoid", "A").into_bytes(),
    );
    let binary: Vec<u8> =
        (0..200_000_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    for source in [&[][..], &source[..source.len() / 2], &source[..500], &source, &binary] {
        for glob in [&[][..], &glob[..glob.len() / 2], &binary] {
            let scratch = Scratch::with(&[]);
            scratch.write("A.v", source);
            scratch.write("A.glob", glob);
            capped(&scratch).exits(0).says("documented 1 module");
            scratch.assert_sound("out");
        }
    }
}

#[test]
fn files_over_the_limits_are_refused() {
    for (name, size, limit) in [("A.v", 64 << 20, "64 MiB"), ("A.glob", 1 << 30, "1 GiB")] {
        let scratch = Scratch::with(&[("A.v", "")]);
        std::fs::File::create(scratch.path(name)).unwrap().set_len(size + 1).unwrap();
        capped(&scratch).exits(1).says(limit);
        assert!(!scratch.path("out").exists());
    }
}

#[test]
fn modules_that_borrow_without_end() {
    let link =
        |n: usize| format!("Module M{}. Include M{n}. Definition x{n} := 0. End M{0}.\n", n + 1);
    survives(&format!("Module M0. End M0.\n{}", numbered(link)));
    let twice =
        |n: usize| format!("Module M{}. Module L := M{n}. Module R := M{n}. End M{0}.\n", n + 1);
    survives(&format!(
        "Module M0. Axiom a : Set. End M0.\n{}",
        String::from_iter((0..500).map(twice))
    ));
    survives(&format!(
        "Module A. Include A. Axiom a : Set. End A.\n{}",
        "Include A <+ A.\n".repeat(MANY)
    ));
}
