//! The names that a statement binds without a type, to which `Implicit Types` can give one.

use crate::base::span::Span;
use crate::module::Module;
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::xref::Link;

/// No more of a statement is read.
const MOST_TOKENS: usize = 2000;

fn code_within(text: &str, span: Span) -> impl Iterator<Item = Token<'_>> {
    let mut lexer = Lexer::within(text, span);
    let tokens = std::iter::from_fn(move || lexer.skip_spaces().next());
    tokens
        .filter(|token| !matches!(token.kind, TokenKind::Blank | TokenKind::Comment))
        .take(MOST_TOKENS)
}

/// Calls `visit` with each as Rocq looks it up: `s` for `s1` and for `s'`. Only those for which
/// `may_have_type` are looked at. `links` are those of the statement.
pub fn for_each_untyped_name(
    module: &Module,
    statement: Span,
    mut links: &[Link],
    may_have_type: impl Fn(&str) -> bool,
    mut visit: impl FnMut(&str),
) {
    let mut seen: Vec<&str> = Vec::new();
    // In `Lemma l x : …` the first colon outside brackets gives `x` no type.
    let (mut depth, mut is_past_colon) = (0_usize, false);
    for token in code_within(&module.text, statement).skip(2) {
        if !token.is_name() {
            match token.text.as_bytes() {
                [b'(' | b'{' | b'['] => depth += 1,
                [b')' | b'}' | b']'] => depth = depth.saturating_sub(1),
                b":" | b":=" if depth == 0 => is_past_colon = true,
                _ => {}
            }
            continue;
        }
        // A name is bound where it first stands, so there it has no link.
        links =
            &links[links.iter().take_while(|link| link.span.start < token.span.start).count()..];
        let is_use = links.first().is_some_and(|link| link.span.start == token.span.start);
        let stem =
            token.text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'' || c == '_');
        if !may_have_type(stem) || seen.contains(&token.text) {
            continue;
        }
        seen.push(token.text);
        let has_colon = || {
            let mut after = code_within(&module.text, Span { start: token.span.end, ..statement })
                .skip_while(Token::is_name);
            let mut is_colon = || after.next().is_some_and(|next| next.text == ":");
            is_colon() && !is_colon()
        };
        let is_typed = (depth > 0 || is_past_colon) && !is_use && has_colon();
        if !is_use && !is_typed {
            visit(stem);
        }
    }
}
