//! The names that a statement binds without a type, to which `Implicit Types` can give one.

use rustc_hash::FxHashSet;

use crate::base::span::Span;
use crate::module::Module;
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::xref::Link;

/// No more of a statement is read.
const MOST_TOKENS: usize = 2000;

/// Each as Rocq looks it up: `s` for `s1` and for `s'`. `links` are those of the statement.
pub fn untyped_names<'m>(module: &'m Module, statement: Span, links: &[Link]) -> Vec<&'m str> {
    let is_code = |token: &Token| !matches!(token.kind, TokenKind::Blank | TokenKind::Comment);
    let tokens: Vec<Token> =
        Lexer::within(&module.text, statement).filter(is_code).take(MOST_TOKENS).collect();
    let mut seen = FxHashSet::default();
    let mut names = Vec::new();
    // In `Lemma l x : …` the first colon outside brackets gives `x` no type.
    let (mut depth, mut is_past_colon) = (0_usize, false);
    for (index, token) in tokens.iter().enumerate().skip(2) {
        match token.text {
            "(" | "{" | "[" => depth += 1,
            ")" | "}" | "]" => depth = depth.saturating_sub(1),
            ":" | ":=" if depth == 0 => is_past_colon = true,
            name if token.is_name() && seen.insert(name) => {
                // A name is bound where it first stands, so there it has no link.
                let is_use =
                    links.binary_search_by_key(&token.span.start, |link| link.span.start).is_ok();
                let mut after =
                    tokens[index..].iter().skip_while(|next| next.is_name()).map(|next| next.text);
                let has_colon = after.next() == Some(":") && after.next() != Some(":");
                if !is_use && !(has_colon && (depth > 0 || is_past_colon)) {
                    names.push(
                        name.trim_end_matches(|c: char| {
                            c.is_ascii_digit() || c == '\'' || c == '_'
                        }),
                    );
                }
            }
            _ => {}
        }
    }
    names
}
