//! The names in patterns. A `.glob` takes a pattern's variable for whatever had that name before.

use std::ops::Range;

use super::lexer::{Token, TokenKind};
use super::shape::Shape;
use crate::base::span::Span;

/// A longer sentence is not searched, since nested patterns take quadratic time.
const MOST_TOKENS: usize = 5000;

/// A variable, or else a constructor without arguments. Only the `.glob` can tell.
#[derive(Clone, Copy, Debug)]
pub struct PatternName {
    pub span: Span,
    /// Where it is bound, if it is a variable.
    pub scope: Span,
}

struct Finder<'f, 't, 'a> {
    shape: Shape<'t, 'a>,
    found: &'f mut Vec<PatternName>,
}

/// Appends those of a sentence that is no tactic.
pub fn find(tokens: &[Token], has_clauses: bool, found: &mut Vec<PatternName>) {
    let may_bind = |token: &Token| {
        (token.is_keyword && matches!(token.text, "match" | "is" | "let" | "fun"))
            || token.text.starts_with('λ')
    };
    if tokens.len() > MOST_TOKENS || !(has_clauses || tokens.iter().any(may_bind)) {
        return;
    }
    // A tactic within a term has patterns of another kind.
    if tokens.iter().any(|token| token.starts_quotation && token.text == "ltac") {
        return;
    }
    let mut finder = Finder { shape: Shape::new(tokens), found };
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| may_bind(token)) {
        let (before, after) =
            (finder.shape.text(index.wrapping_sub(1)), finder.shape.text(index + 1));
        match (token.text, after) {
            ("match", _) => finder.branches(index),
            ("is", _) if before != "\\" => finder.test(index),
            ("let", "'" | ":") => finder.local(index),
            ("fun" | "λ", "'") => finder.function(index),
            _ => None,
        };
    }
    if has_clauses {
        finder.clauses();
    }
}

/// Each method takes the place of the word that starts its form.
impl Finder<'_, '_, '_> {
    /// The places from `start` on that have its depth, until a bracket around it closes.
    fn level(&self, start: usize) -> impl Iterator<Item = usize> {
        let depth = self.shape.depth(start);
        let within =
            (start..self.shape.tokens.len()).take_while(move |&at| self.shape.depth(at) >= depth);
        within.filter(move |&at| self.shape.depth(at) == depth)
    }

    /// The next `closer` on this level that no `opener` claims, as the `in` of a `let`.
    fn partner(&self, start: usize, opener: &str, closer: &str) -> Option<usize> {
        let mut open = 0;
        self.level(start).find(|&at| {
            open +=
                i32::from(self.shape.text(at) == opener) - i32::from(self.shape.text(at) == closer);
            open < 0
        })
    }

    fn end_of_term(&self, start: usize) -> usize {
        let mut terms =
            self.level(start).take_while(|&at| !matches!(self.shape.text(at), "|" | ";" | "with"));
        terms.by_ref().last().map_or(start, |last| last + 1)
    }

    /// Reads `match … with | S n => … end`.
    fn branches(&mut self, start: usize) -> Option<()> {
        let level: Vec<usize> = self.level(start + 1).collect();
        let with = level.iter().position(|&at| self.shape.text(at) == "with")?;
        let (mut bar, mut functions) = (level[with], 0);
        let mut patterns = Vec::new();
        for &at in &level[with..] {
            match self.shape.text(at) {
                "|" => bar = at,
                "fun" => functions += 1,
                "=>" if functions > 0 => functions -= 1,
                "=>" if patterns.last().is_none_or(|last: &Range<usize>| last.end < bar) => {
                    patterns.push(bar + 1..at)
                }
                _ => {}
            }
        }
        let ends = patterns.iter().skip(1).map(|next| next.start).chain([level.last()? + 1]);
        patterns
            .iter()
            .zip(ends)
            .for_each(|(pattern, end)| self.bind(pattern.clone(), pattern.end..end));
        Some(())
    }

    /// Reads `if n is S m then … else …`.
    fn test(&mut self, start: usize) -> Option<()> {
        let ends = |&at: &usize| matches!(self.shape.text(at), "then" | "return" | "in");
        let pattern_end = self.level(start).find(ends)?;
        let end = self.partner(pattern_end, "if", "else")?;
        self.bind(start + 1..pattern_end, pattern_end..end);
        Some(())
    }

    /// Reads `let '(a, b) := … in …`.
    fn local(&mut self, start: usize) -> Option<()> {
        let pattern_end =
            self.level(start).find(|&at| matches!(self.shape.text(at), ":=" | "in"))?;
        let body = self.partner(pattern_end + 1, "let", "in")?;
        self.bind(start + 2..pattern_end, body..self.end_of_term(body));
        Some(())
    }

    /// Reads `fun '(a, b) => …`.
    fn function(&mut self, start: usize) -> Option<()> {
        let body = self.level(start).find(|&at| matches!(self.shape.text(at), "=>" | ","))?;
        let pattern_end = self.level(start).nth(3).filter(|&end| end < body)?;
        self.bind(start + 2..pattern_end, body..self.end_of_term(body));
        Some(())
    }

    /// The clauses of Equations: `… := f 0 := 1; f (S n) with g n := { | true := … }`
    fn clauses(&mut self) -> Option<()> {
        let mut starts = vec![self.shape.body_mark()? + 1];
        while let Some(start) = starts.pop() {
            let start = start + usize::from(matches!(self.shape.text(start), "{" | "|"));
            let start = start + usize::from(self.shape.text(start) == "|");
            let level: Vec<usize> = self.level(start).collect();
            let text = |at: &&usize| self.shape.text(**at);
            let is_mark = |at: &&usize| matches!(text(at), ":=" | "=>" | "with" | "by");
            let Some(&pattern_end) = level.iter().find(is_mark) else { continue };
            let is_next =
                |at: &&usize| **at > pattern_end && matches!(text(at), ";" | "|" | "where");
            let next = level.iter().find(is_next).copied();
            let end = next.or(level.last().map(|last| last + 1))?;
            let opens_block = |at: &&usize| {
                (pattern_end..end).contains(at)
                    && text(at) == "{"
                    && matches!(self.shape.text(**at - 1), ":=" | "=>")
                    && self.shape.text(pattern_end) == "with"
            };
            starts.extend(level.iter().find(opens_block));
            match next.map(|next| (next, self.shape.text(next))) {
                Some((next, "where")) => {
                    starts.extend(self.partner(next, "let", ":=").map(|mark| mark + 1))
                }
                Some((next, _)) => starts.push(next + 1),
                None => {}
            }
            // A clause may start with the function's own name.
            let has_head = self.shape.text(start.wrapping_sub(1)) != "|";
            self.bind(start + usize::from(has_head)..pattern_end, pattern_end..end);
        }
        Some(())
    }

    fn bind(&mut self, pattern: Range<usize>, body: Range<usize>) {
        let (shape, tokens) = (&self.shape, self.shape.tokens);
        let Some([first, .., last] | [first @ last]) = tokens.get(body) else { return };
        let is_atom = |at: usize, bracket| {
            let is_word = |token: &Token| matches!(token.kind, TokenKind::Name | TokenKind::Number);
            tokens.get(at).is_some_and(|token| is_word(token) || token.text == bracket)
        };
        // Past the colon of `(n : nat)` stands a type.
        let mut type_depth = None;
        for at in pattern.clone() {
            type_depth = type_depth.filter(|&depth| shape.depth(at) >= depth);
            let is_lone_colon =
                shape.text(at) == ":" && shape.text(at - 1) != ":" && shape.text(at + 1) != ":";
            type_depth = type_depth.or(is_lone_colon.then(|| shape.depth(at)));
            let is_applied = at + 1 < pattern.end
                && is_atom(at + 1, "(")
                && shape.text(at + 1) != "as"
                && !is_atom(at - 1, ")");
            let is_label =
                shape.text(at - 1) == "%" || (at + 1 < pattern.end && shape.text(at + 1) == ":=");
            if shape.has_name(at) && type_depth.is_none() && !is_applied && !is_label {
                self.found
                    .push(PatternName { span: tokens[at].span, scope: first.span.to(last.span) });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::{Extent, Source};

    fn bound(text: &str) -> String {
        let names = Source::parse(text, Extent::Everything).pattern_names;
        let shown =
            names.iter().map(|name| format!("{} [{}]", name.span.of(text), name.scope.of(text)));
        shown.collect::<Vec<_>>().join(", ")
    }

    #[test]
    fn each_form_binds_its_names_in_its_body() {
        for (text, expected) in [
            (
                "Check match n with O => fun x => #|x| | S (m : nat) => m end.",
                "O [=> fun x => #|x| |], m [=> m]",
            ),
            ("Check if l is x :: r then x else y.", "x [then x], r [then x]"),
            ("Check (let '(a, _) := let b := p in b in a) + a.", "a [in a]"),
            ("Check fun '(a, b) => a.", "a [=> a.], b [=> a.]"),
            ("Equations f (n : nat) : nat := f O := 0; f (S n) := n.", "O [:= 0], n [:= n.]"),
            ("Ltac t := match goal with |- P x => idtac end.", ""),
        ] {
            assert_eq!(bound(text), expected, "{text}");
        }
    }
}
