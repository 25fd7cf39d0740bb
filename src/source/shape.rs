//! The bracket structure of a sentence, which is as much of its grammar as we need.

use super::command::text_at;
use super::lexer::Token;

pub struct Shape<'t, 'a> {
    pub tokens: &'t [Token<'a>],
    /// One for each token. A bracket has the depth of what surrounds it.
    depths: Vec<u32>,
}

pub fn can_be_declared(token: &Token) -> bool {
    token.is_name() && token.text != "_" && !token.text.bytes().any(|byte| byte == b'.')
}

impl<'t, 'a> Shape<'t, 'a> {
    pub fn new(tokens: &'t [Token<'a>]) -> Self {
        let mut depth = 0_u32;
        let depth_of = |token: &Token| match token.text {
            "(" | "[" | "{" | "match" | "lazymatch" | "multimatch" => {
                depth += 1;
                depth - 1
            }
            ")" | "]" | "}" | "end" => {
                depth = depth.saturating_sub(1);
                depth
            }
            _ => depth,
        };
        Self { tokens, depths: tokens.iter().map(depth_of).collect() }
    }

    pub fn depth(&self, index: usize) -> u32 {
        self.depths.get(index).copied().unwrap_or(0)
    }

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

    pub fn find(&self, text: &str) -> Option<usize> {
        self.outermost().find(|(_, token)| token.text == text).map(|(index, _)| index)
    }

    /// The `:=` before the body, as opposed to that of a `let` in the type.
    pub fn body_mark(&self) -> Option<usize> {
        let mut lets = 0;
        let mark = self.outermost().find(|(_, token)| {
            lets += i32::from(token.text == "let") - i32::from(token.text == ":=");
            lets < 0
        });
        mark.map(|(index, _)| index)
    }

    /// The parts of a mutual definition, up to its `where`.
    pub fn clauses(&self) -> Vec<&'t [Token<'a>]> {
        let mut clauses = Vec::new();
        let (mut start, mut end) = (0, self.tokens.len());
        for (index, token) in self.outermost() {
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
