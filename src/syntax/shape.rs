//! The bracket structure of a sentence, which is as much of its grammar as we need.

use smallvec::{SmallVec, smallvec};

use super::command::text_at;
use super::lexer::Token;

/// The tokens of a sentence, with how deep in brackets each stands.
pub struct Shape<'t, 'a> {
    pub tokens: &'t [Token<'a>],
    /// The depth of each token. A bracket has that of what surrounds it.
    depths: SmallVec<[u32; 64]>,
}

/// Whether a token can be the name that a sentence declares.
pub fn can_be_declared(token: &Token) -> bool {
    token.is_name() && token.text != "_" && !token.text.bytes().any(|byte| byte == b'.')
}

impl<'t, 'a> Shape<'t, 'a> {
    /// Measures the depths of some tokens.
    pub fn new(tokens: &'t [Token<'a>]) -> Self {
        let mut shape = Self { tokens, depths: smallvec![0; tokens.len()] };
        let mut before = 0_i32;
        for (token, depth) in tokens.iter().zip(&mut shape.depths) {
            let after = (before + i32::from(token.nesting)).max(0);
            *depth = after.min(before) as u32;
            before = after;
        }
        shape
    }

    /// How deep in brackets the token at `index` stands.
    pub fn depth(&self, index: usize) -> u32 {
        self.depths.get(index).copied().unwrap_or(0)
    }

    /// The text of the token at `index`, or nothing past the end.
    pub fn text(&self, index: usize) -> &'a str {
        text_at(self.tokens, index)
    }

    /// Whether a name that can be declared stands at `index`.
    pub fn has_name(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(can_be_declared)
    }

    /// The tokens outside all brackets, with their places.
    pub fn outermost(&self) -> impl Iterator<Item = (usize, &'t Token<'a>)> {
        self.tokens.iter().enumerate().filter(|&(index, _)| self.depths[index] == 0)
    }

    /// The first token with this text that stands outside brackets.
    pub fn find(&self, text: &str) -> Option<usize> {
        self.outermost().find(|(_, token)| token.text == text).map(|(index, _)| index)
    }

    /// The `:=` before the body: the second in `Definition d : let n := 0 in T n := t.`
    pub fn body_mark(&self) -> Option<usize> {
        self.first_assignment_not_of("let")
    }

    /// The first `:=` that no `keyword` before it claims.
    pub fn first_assignment_not_of(&self, keyword: &str) -> Option<usize> {
        let mut claims = 0;
        let may_count = |(_, token): &(usize, &Token)| token.is_keyword | (token.text == ":=");
        let marks = self.tokens.iter().enumerate().filter(may_count);
        for (index, token) in marks.filter(|&(index, _)| self.depths[index] == 0) {
            match token.text {
                ":=" if claims == 0 => return Some(index),
                ":=" => claims -= 1,
                word if word == keyword => claims += 1,
                _ => {}
            }
        }
        None
    }

    /// The parts of a mutual definition, up to its `where`.
    pub fn clauses(&self) -> SmallVec<[&'t [Token<'a>]; 2]> {
        let mut clauses = SmallVec::new();
        let (mut start, mut end) = (0, self.tokens.len());
        let keywords = self.tokens.iter().enumerate().filter(|(_, token)| token.is_keyword);
        for (index, token) in keywords.filter(|&(index, _)| self.depths[index] == 0) {
            match token.text {
                // From here a `with` may be the inner function's.
                "fix" | "cofix" => break,
                "where" if end > index => end = index,
                "with" if self.has_name(index + 1) => {
                    clauses.push(&self.tokens[start..index.min(end)]);
                    (start, end) = (index + 1, self.tokens.len());
                }
                _ => {}
            }
        }
        clauses.push(&self.tokens[start..end]);
        clauses
    }
}
