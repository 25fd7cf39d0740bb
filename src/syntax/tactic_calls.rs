//! Tells the words of a tactic that may call another tactic from those that it binds itself.

use rustc_hash::FxHashSet;

use super::command::text_at;
use super::lexer::Token;
use crate::base::span::Span;

/// How many tokens back a binder is looked for.
const LONGEST_BINDER: usize = 60;

/// The sentence that defines a tactic.
pub struct Tactic<'t, 'a> {
    pub is_ltac2: bool,
    /// The name and the parameters, if this is a definition.
    pub head: &'t [Token<'a>],
    pub body: &'t [Token<'a>],
}

impl<'t, 'a> Tactic<'t, 'a> {
    /// The words that call other tactics. In `Ltac t k := let l := u in k; l` that is `u` alone.
    /// `in_place` are the words that stand where a tactic can; in Ltac2, any word may be one.
    pub fn calls(&self, in_place: &[Span]) -> Vec<Span> {
        let from_name = self.head.iter().skip_while(|word| matches!(word.text, "rec" | "mutable"));
        let mut bound: FxHashSet<&str> = from_name.skip(1).map(|token| token.text).collect();
        let mut calls: Vec<Span> = Vec::new();
        for (index, token) in self.body.iter().enumerate() {
            let binders = self.binders_before(index);
            if let Some(first) = binders.first() {
                calls.truncate(calls.partition_point(|call| call.start < first.span.start));
                bound.extend(binders.iter().map(|binder| binder.text));
            }
            let is_in_place = match self.is_ltac2 {
                true => !self.is_field(index),
                false => in_place.binary_search(&token.span).is_ok(),
            };
            if token.is_name() && is_in_place && !bound.contains(token.text) {
                calls.push(token.span);
            }
        }
        calls
    }

    /// What the `:=` or `=>` at `index` binds: `f x` in `let f x :=`, `h :: tl` in `| h :: tl =>`.
    fn binders_before(&self, index: usize) -> &'t [Token<'a>] {
        let openers: &[&str] = match (self.body[index].text, self.is_ltac2) {
            (":=", _) => &["let"],
            ("=>", true) => &["fun", "|", "with"],
            ("=>", false) => &["fun"],
            _ => return &[],
        };
        let before = &self.body[index.saturating_sub(LONGEST_BINDER)..index];
        let is_edge =
            |token: &Token| openers.contains(&token.text) || matches!(token.text, ":=" | "=>");
        match before.iter().rposition(is_edge) {
            Some(edge) if openers.contains(&before[edge].text) => &before[edge + 1..],
            _ => &[],
        }
    }

    /// Whether a word names a field, as `size` does in `r.(size)` and in `{ size := 0 }`.
    fn is_field(&self, index: usize) -> bool {
        let before = |steps: usize| text_at(self.body, index.wrapping_sub(steps));
        [before(2), before(1)] == [".", "("] || text_at(self.body, index + 1) == ":="
    }
}
