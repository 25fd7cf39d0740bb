//! The names that commands such as `Hint Resolve` and `Coercion` act on. Rocq records few of them.

use super::command::{Command, Head, text_at};
use super::lexer::Token;
use super::shape::Shape;
use crate::base::span::Span;

/// Which of the names after a command's words are those of declarations.
enum Operands {
    /// The first name, as in `Arguments f x y`.
    First,
    /// The names before the colon, as in `Hint Resolve a b : core`.
    BeforeColon,
    /// Every name, as in `Coercion f : A >-> B`.
    All,
    /// The names after this word, as in `Bind Scope s with t`.
    After(&'static str),
}

/// Appends them to `found`.
pub fn find(tokens: &[Token], head: &Head, found: &mut Vec<Span>) {
    use Command::*;
    if !matches!(
        head.command,
        Registration | Hint | Setting | Other | Scheme | Obligation | AdmitObligations
    ) {
        return;
    }
    let Some((skipped, operands)) = operands_of(&tokens[head.word..]) else { return };
    let shape = Shape::new(tokens.get(head.word + skipped..).unwrap_or_default());
    // With a body it is a definition, whose names are recorded.
    if head.command == Registration && shape.body_mark().is_some() {
        return;
    }
    let end_at = |marks: &[&str]| marks.iter().filter_map(|mark| shape.find(mark)).min();
    let all = 0..shape.tokens.len();
    let places = match operands {
        Operands::First => 0..1 + usize::from(shape.text(0) == "@"),
        Operands::BeforeColon => 0..end_at(&[":", "using", "|", "as"]).unwrap_or(all.end),
        Operands::All => all,
        Operands::After(mark) => shape.find(mark).map_or(0..0, |mark| mark + 1..all.end),
    };
    // Within parentheses stands a term, whose other names may be bound there.
    let is_operand = |&index: &usize| {
        let before = shape.text(index.wrapping_sub(1));
        let is_head =
            shape.depth(index) == 0 || matches!(before, "(" | "@") || shape.text(0) == "[";
        let is_keyword =
            matches!(shape.text(index), "Funclass" | "Sortclass" | "Sort" | "for" | "with");
        shape.tokens.get(index).is_some_and(Token::is_name)
            && is_head
            && !is_keyword
            && before != "%"
    };
    found.extend(places.filter(is_operand).map(|index| shape.tokens[index].span));
}

/// How many words the command has, and what follows them.
fn operands_of(tokens: &[Token]) -> Option<(usize, Operands)> {
    use Operands::*;
    Some(match (text_at(tokens, 0), text_at(tokens, 1), text_at(tokens, 2)) {
        ("Coercion", ..) => (1, All),
        ("Identity", "Coercion", _) => (2, After(":")),
        ("Canonical", "Structure", _) | ("Implicit", "Arguments", _) | ("Hint", "Mode", _) => {
            (2, First)
        }
        ("Canonical" | "Arguments" | "About", ..) => (1, First),
        ("Register", "Inline", _) => (2, First),
        ("Register", ..) => (1, First),
        ("Hint", "View", _) => (2, After("/")),
        (
            "Hint",
            "Resolve" | "Immediate" | "Unfold" | "Constructors" | "Rewrite" | "Opaque"
            | "Transparent",
            _,
        )
        | ("Existing", "Instance" | "Instances" | "Class", _)
        | ("Typeclasses", "Opaque" | "Transparent", _)
        | ("Extraction", "Inline" | "NoInline", _)
        | ("Prenex", "Implicits", _)
        | ("Remove", "Hints", _) => (2, BeforeColon),
        ("Opaque" | "Transparent", ..) => (1, BeforeColon),
        ("Strategy", "-", _) => (3, All),
        ("Strategy", ..) => (2, All),
        ("Extract", "Inlined", _) | ("Add", "Printing", _) => (3, First),
        ("Extract", ..) | ("Print", "Assumptions", _) | ("Extraction", "Implicit", _) => (2, First),
        ("Print", _, ".") => (1, First),
        ("Bind", "Scope", _) => (2, After("with")),
        ("Derive", ..) => (1, After("for")),
        ("Next" | "Final" | "Obligation" | "Admit" | "Solve", ..) => (1, After("of")),
        _ => return None,
    })
}
