//! coqdoc's `printing` rules, which show a token as some HTML under `--markup coqdoc`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::raw_html;
use crate::comment::html::with_real_tags_only;
use crate::module::Module;
use crate::source::lexer::{Lexer, Token, TokenKind};
use crate::span::Span;

/// How many of our tokens one of Rocq's can be: `<->` is two.
const LONGEST_RUN: usize = 6;

pub struct Replacement {
    pub span: Span,
    pub html: Rc<str>,
}

/// Where the module's rules apply, in order. A rule holds from its comment on.
pub fn replacements(module: &Module, safe: bool) -> Vec<Replacement> {
    let mut rules = module.documents.iter().flat_map(|document| &document.printing).peekable();
    let mut found = Vec::new();
    if rules.peek().is_none() {
        return found;
    }
    let mut active: FxHashMap<&str, Rc<str>> = FxHashMap::default();
    let tokens: Vec<Token> = Lexer::new(&module.text).collect();
    // Symbols that touch are one token to Rocq, unless one of them is a bracket or a separator.
    let is_operator =
        |token: &Token| token.kind == TokenKind::Symbol && !"()[]{},;".contains(token.text);
    for run in tokens
        .chunk_by(|a, b| is_operator(a) && is_operator(b))
        .filter(|run| run.len() <= LONGEST_RUN)
    {
        let span = run[0].span.to(run[run.len() - 1].span);
        while let Some(rule) = rules.next_if(|rule| rule.at < span.start) {
            let html = rule
                .html
                .as_deref()
                .map(|html| raw_html::admit(&with_real_tags_only(html), safe).into_owned());
            match html.as_deref().and_then(raw_html::balanced) {
                Some(html) => active.insert(&rule.token, html.into()),
                None => active.remove(rule.token.as_str()),
            };
        }
        found.extend(
            active.get(span.of(&module.text)).map(|html| Replacement { span, html: html.clone() }),
        );
    }
    found
}
