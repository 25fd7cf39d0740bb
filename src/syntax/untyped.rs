//! The names that a statement may bind without a type, to which `Implicit Types` can give one.

use smallvec::SmallVec;

use super::command::text_at;
use super::lexer::Token;
use crate::base::digest_map::DigestMap;
use crate::base::sieve::Sieve;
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
    /// The names of all the `Implicit Types` so far, and a sieve of them.
    typed: DigestMap<()>,
    sieve: Sieve,
}

impl UntypedReader {
    /// Notes a name of an `Implicit Types`.
    pub fn add_implicit_type(&mut self, name: &str) {
        self.sieve.add(name);
        self.typed.entry(name).or_default();
    }

    /// Reads one sentence.
    pub fn sentence(&mut self, tokens: &[Token]) {
        let mut seen: SmallVec<[&str; 16]> = SmallVec::new();
        let count = if self.typed.is_empty() { 0 } else { tokens.len().min(MOST_TOKENS) };
        for (index, token) in tokens[..count].iter().enumerate().skip(2) {
            if self.may_have_type(token.text) && token.is_name() && !seen.contains(&token.text) {
                seen.push(token.text);
                let names = tokens[index..count].iter().take_while(|next| next.is_name()).count();
                let after = index + names;
                let has_colon = text_at(tokens, after) == ":" && text_at(tokens, after + 1) != ":";
                if !has_colon || is_in_heading(&tokens[2..index]) {
                    self.found.push(token.span);
                }
            }
        }
    }

    fn may_have_type(&self, name: &str) -> bool {
        if !self.sieve.may_start_like(name) {
            return false;
        }
        let stem = stem_of(name);
        !stem.is_empty() && self.sieve.may_have(stem) && self.typed.get(stem).is_some()
    }
}

/// Whether some tokens lead up to a place outside brackets, and before the first colon there. In
/// `Lemma l x : …` that colon gives `x` no type.
fn is_in_heading(before: &[Token]) -> bool {
    let mut depth = 0_usize;
    for token in before {
        match token.text {
            "(" | "{" | "[" => depth += 1,
            ")" | "}" | "]" => depth = depth.saturating_sub(1),
            ":" | ":=" if depth == 0 => return false,
            _ => {}
        }
    }
    depth == 0
}
