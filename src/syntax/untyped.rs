//! The names that a statement may bind without a type, to which `Implicit Types` can give one.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::command::text_at;
use super::lexer::Token;
use crate::base::span::Span;

/// How many tokens of a statement are read.
const MOST_TOKENS: usize = 2000;

/// What Rocq looks a name up as: `s` for `s1` and for `s'`.
pub fn stem_of(name: &str) -> &str {
    let is_suffix = |byte: &u8| byte.is_ascii_digit() || matches!(byte, b'\'' | b'_');
    &name[..name.len() - name.bytes().rev().take_while(is_suffix).count()]
}

/// Gathers the names in statements to which `Implicit Types` may give a type.
#[derive(Default)]
pub struct UntypedReader {
    /// Where each first stands in its sentence. Only the `.glob` knows whether it is bound there.
    pub found: Vec<Span>,
    /// The names of all the `Implicit Types` so far, and the length of the longest.
    typed: FxHashSet<String>,
    longest: usize,
}

impl UntypedReader {
    /// Notes a name of an `Implicit Types`.
    pub fn add_implicit_type(&mut self, name: &str) {
        self.longest = self.longest.max(name.len());
        self.typed.insert(name.to_owned());
    }

    /// Reads one sentence.
    pub fn sentence(&mut self, tokens: &[Token]) {
        let mut seen: SmallVec<[&str; 16]> = SmallVec::new();
        // In `Lemma l x : …` the first colon outside brackets gives `x` no type.
        let (mut depth, mut is_past_colon) = (0_usize, false);
        let count = if self.typed.is_empty() { 0 } else { tokens.len().min(MOST_TOKENS) };
        for (index, token) in tokens[..count].iter().enumerate().skip(2) {
            match token.text.as_bytes() {
                [b'(' | b'{' | b'['] => depth += 1,
                [b')' | b'}' | b']'] => depth = depth.saturating_sub(1),
                b":" | b":=" if depth == 0 => is_past_colon = true,
                _ if token.is_name()
                    && self.may_have_type(token.text)
                    && !seen.contains(&token.text) =>
                {
                    seen.push(token.text);
                    let after = index
                        + tokens[index..count].iter().take_while(|next| next.is_name()).count();
                    let has_colon =
                        text_at(tokens, after) == ":" && text_at(tokens, after + 1) != ":";
                    if !(has_colon && (depth > 0 || is_past_colon)) {
                        self.found.push(token.span);
                    }
                }
                _ => {}
            }
        }
    }

    fn may_have_type(&self, name: &str) -> bool {
        let stem = stem_of(name);
        stem.len() <= self.longest && self.typed.contains(stem)
    }
}
