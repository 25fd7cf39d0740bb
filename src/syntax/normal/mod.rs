//! The normal form of a declaration, in which layout, keywords, idle brackets and the names of bound
//! variables make no difference.
//!
//! Notations are not parsed. Where a binder or a level is unknown, the text counts as it is, so two
//! statements that differ never get one form.

mod binders;
mod tree;

use super::command::{Command, Head};
use super::lexer::{Lexer, Token, TokenKind};
use binders::Writer;
use tree::Item;

/// One piece of a normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part<'t> {
    /// A name that is declared elsewhere, or a keyword.
    Free(&'t str),
    /// A bound variable, by how many have been bound since.
    Bound(u32),
    /// The declaration itself.
    Own,
    Text(&'t str),
}

/// What is declared, as far as its normal form needs.
#[derive(Clone, Copy)]
pub struct Declared<'d, 't> {
    /// The last part of its name.
    pub name: &'t str,
    /// The sentences that it takes from its sections.
    pub context: &'d [&'t str],
    pub statement: &'t str,
    /// Whether the statement has no command: it is a constructor's or a field's.
    pub is_bare: bool,
}

/// A normal form.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Normal<'t> {
    pub parts: Vec<Part<'t>>,
    /// Where the parts of the statement start, after those of its context.
    statement_start: usize,
    /// Where the parts after the statement's `:=` start.
    body_start: Option<usize>,
}

/// A sentence's command, and the items after it.
struct Sentence<'t> {
    command: Command,
    /// The command's first word.
    word: &'t str,
    items: Vec<Item<'t>>,
}

impl<'t> Sentence<'t> {
    fn read(text: &'t str, is_bare: bool) -> Self {
        let is_code = |it: &Token| {
            !matches!(it.kind, TokenKind::Blank | TokenKind::Comment | TokenKind::Stop)
        };
        let mut tokens: Vec<Token> = Lexer::new(text).filter(is_code).collect();
        let head = if is_bare { Head::of(Command::Unknown) } else { Head::read(&tokens) };
        let word = tokens.get(head.word).filter(|_| !is_bare).map_or("", |it| it.text);
        if matches!(head.command, Command::Notation | Command::Infix) {
            drop_modifiers(&mut tokens);
        }
        let items = tree::nest(text, tokens.get(head.body..).unwrap_or(&[]));
        Sentence { command: head.command, word, items }
    }
}

/// Removes a notation's `(at level 50, format "…")`, which tells how it is laid out, and which may
/// as well stand in a `Reserved Notation`.
fn drop_modifiers(tokens: &mut Vec<Token>) {
    const FIRST: [&str; 7] = ["at", "only", "format", "in", "left", "right", "no"];
    const SECOND: [&str; 7] = ["at", "name", "ident", "binder", "pattern", "closed", "strict"];
    let body = tokens.iter().position(|it| it.text == ":=").map_or(tokens.len(), |at| at + 2);
    let opens = |run: &[Token]| {
        run[0].text == "(" && (FIRST.contains(&run[1].text) || SECOND.contains(&run[2].text))
    };
    let start = tokens.windows(3).rposition(opens).filter(|&start| start >= body);
    if let Some((start, end)) = start.zip(tokens.iter().rposition(|it| it.text == ")")) {
        tokens.drain(start..=end.max(start));
    }
}

impl<'t> Normal<'t> {
    /// The form of a declaration. `is_known` tells whether a word names a constructor.
    pub fn of(declared: Declared<'_, 't>, is_known: &dyn Fn(&str) -> bool) -> Self {
        let context: Vec<Sentence> =
            declared.context.iter().map(|it| Sentence::read(it, false)).collect();
        let own = Sentence::read(declared.statement, declared.is_bare);
        let size =
            declared.statement.len() + declared.context.iter().map(|it| it.len()).sum::<usize>();
        let mut writer = Writer::new(declared.name, is_known, size);
        for line in &context {
            match (line.command, line.word) {
                (Command::Variable | Command::Context, _) => writer.binders("forall", &line.items),
                (_, "Implicit") => writer.implicit_types(&line.items),
                (command, _) => _ = writer.declaration(&line.items, command != Command::Let),
            }
        }
        let statement_start = writer.parts.len();
        // These words change what a declaration is, and not only what it is called.
        if matches!(own.word, "CoInductive" | "CoFixpoint" | "Coercion" | "Canonical") {
            writer.parts.push(Part::Text(own.word));
        }
        let body_start = writer.declaration(&own.items, true);
        match writer.has_given_up() {
            false => Normal { parts: writer.parts, statement_start, body_start },
            true => {
                let texts = declared.context.iter().chain([&declared.statement]);
                let tokens = texts
                    .flat_map(|text| Lexer::new(text))
                    .filter(|it| it.kind != TokenKind::Blank);
                Normal {
                    parts: tokens.map(|it| Part::Text(it.text)).collect(),
                    statement_start: 0,
                    body_start: Some(0),
                }
            }
        }
    }

    /// The form of a bare term, such as a type that the prover has printed.
    pub fn of_term(text: &'t str, is_known: &dyn Fn(&str) -> bool) -> Self {
        let mut writer = Writer::new("", is_known, text.len());
        writer.term(&Sentence::read(text, true).items);
        let parts = if writer.has_given_up() { vec![Part::Text(text)] } else { writer.parts };
        Normal { parts, ..Normal::default() }
    }

    /// The parts of the statement, in which a section's variables are bound.
    pub fn without_context(&self) -> &[Part<'t>] {
        &self.parts[self.statement_start..]
    }

    /// The parts before the statement's `:=`.
    pub fn head(&self) -> &[Part<'t>] {
        &self.parts[..self.body_start.unwrap_or(self.parts.len())]
    }

    /// The parts after the statement's `:=`.
    pub fn body(&self) -> &[Part<'t>] {
        self.body_start.map_or(&[], |start| &self.parts[start..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The last of the lines is the statement, and those before it are its context.
    fn normal(text: &str) -> Vec<Part<'_>> {
        let mut context: Vec<&str> = text.lines().collect();
        let statement = context.pop().unwrap();
        let declared = Declared { name: "a", context: &context, statement, is_bare: false };
        Normal::of(declared, &|word| word == "red" || word == "blue").parts
    }

    #[test]
    fn what_changes_nothing() {
        for (one, other) in [
            ("Lemma a n : f n = n+n.", "#[local] Theorem a (m) : (f m) = (m + m)."),
            ("Lemma a (x y : T) : P x y.", "Lemma a : forall u : T, forall (v : T), (P u v)."),
            ("Lemma a : A -> B -> C.", "Lemma a : (A) -> (B -> C)."),
            ("Definition a T of f T := T.", "Definition a U & f U := U."),
            ("Lemma a : x + y * z = 0 -> ~ b = c.", "Lemma a : ((x + (y * z)) = 0) -> ~ (b = c)."),
            ("Lemma a : A -> forall x, P x.", "Lemma a : A -> (forall y, P y)."),
            (
                "Lemma a : (exists x, P x) /\\ (exists x, Q x).",
                "Lemma a : (exists x, P x) /\\ (exists y, Q y).",
            ),
            (
                "Variable k : nat.\nImplicit Types x : T.\nLemma a x1 : f k x1.",
                "Lemma a (j : nat) (y : T) : f j y.",
            ),
            (
                "Fixpoint a l := match l with nil => 0 | x :: r => x + a r end.",
                "Fixpoint a m := match m with | nil => 0 | y :: s => y + a s end.",
            ),
            (
                "Definition a := {x | let y := x in P y}.",
                "Definition a := {u | let v := u in P v}.",
            ),
            (
                "Lemma a : \\sum_(i < n) F i = [set x | P x].",
                "Lemma a : \\sum_(j < n) F j = [set y | P y].",
            ),
            (
                "Notation \"x ** y\" := (f x y) (at level 4).",
                "Notation \"u ** v\" := f u v (v at level 3, only parsing).",
            ),
        ] {
            assert_eq!(normal(one), normal(other), "{other}");
        }
    }

    #[test]
    fn what_changes_something() {
        for (one, other) in [
            ("Lemma a x y : x - y = 0.", "Lemma a x y : y - x = 0."),
            ("Lemma a : A -> B -> C.", "Lemma a : (A -> B) -> C."),
            ("Lemma a : x + y + z = 0.", "Lemma a : x + (y + z) = 0."),
            ("Lemma a : - x * y = 0.", "Lemma a : - (x * y) = 0."),
            ("Lemma a : f g x.", "Lemma a : f (g x)."),
            ("Lemma a : x *: y + z.", "Lemma a : x *: (y + z)."),
            ("Lemma a : forall x, P x -> Q.", "Lemma a : (forall x, P x) -> Q."),
            ("Lemma a : A /\\ ~ B -> C.", "Lemma a : A /\\ ~ (B -> C)."),
            ("Lemma a (x : T) : P x.", "Lemma a {x : T} : P x."),
            ("Lemma a : (lt : R) 0.", "Lemma a : (le : R) 0."),
            ("Lemma a : (forall x, P x) /\\ Q x.", "Lemma a : (forall y, P y) /\\ Q y."),
            (
                "Definition a c := match c with red => 0 | _ => 1 end.",
                "Definition a c := match c with blue => 0 | _ => 1 end.",
            ),
            ("Implicit Types x : T.\nLemma a x : P x.", "Implicit Types x : U.\nLemma a x : P x."),
            ("Inductive a := C.", "CoInductive a := C."),
        ] {
            assert_ne!(normal(one), normal(other), "{other}");
        }
    }

    #[test]
    fn nested_binders_take_bounded_room() {
        let text = format!("Lemma a : {}T{}.", "forall (x y z : ".repeat(40), "), P".repeat(40));
        assert!(normal(&text).len() < text.len());
    }
}
