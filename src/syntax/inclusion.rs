//! The commands that give a module the fields of others: `Include`, `:=` and `Declare Module`.

use super::lexer::Token;
use super::shape::Shape;
use crate::base::span::Span;

/// One command that gives a module the fields of others.
#[derive(Debug)]
pub struct Inclusion {
    pub sentence: Span,
    /// The parts of `A <+ F X`, of which there is at least one.
    pub terms: Vec<ModuleTerm>,
    pub giving: Giving,
}

/// How a command gives a module its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Giving {
    /// `Include M`.
    Include,
    /// `Module N := M`.
    Body,
    /// `Declare Module N : S`.
    Declare,
}

/// A module, or a functor with its arguments.
#[derive(Debug)]
pub struct ModuleTerm {
    pub head: Span,
    pub arguments: Vec<Span>,
    /// Whether a `with` follows it, which defines some of a signature's fields.
    pub is_constrained: bool,
}

/// Reads a module expression, such as `A <+ !F X (Y) <+ S with Definition t := nat`.
pub fn terms_of(tokens: &[Token]) -> Vec<ModuleTerm> {
    let shape = Shape::new(tokens);
    let is_join = |&index: &usize| shape.text(index) == "<" && shape.text(index + 1) == "+";
    let ends = (0..tokens.len()).filter(is_join).chain([tokens.len()]);
    let mut start = 0;
    ends.filter_map(|end| term_of(&tokens[std::mem::replace(&mut start, end)..end])).collect()
}

fn term_of(tokens: &[Token]) -> Option<ModuleTerm> {
    // A `[` opens an annotation, such as `[no inline]`.
    let end = tokens.iter().position(|token| matches!(token.text, "with" | "[" | ":"));
    let before = tokens[..end.unwrap_or(tokens.len())].iter();
    let mut names = before.filter(|token| token.is_name()).map(|token| token.span);
    Some(ModuleTerm {
        head: names.next()?,
        arguments: names.collect(),
        is_constrained: end.is_some_and(|end| tokens[end].text == "with"),
    })
}
