//! coqdoc's `printing` rules, which show a token as some HTML under `--markup coqdoc`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::span::Span;
use crate::markup::html::with_real_tags_only;
use crate::module::Module;
use crate::site::html::raw_html;
use crate::syntax::lexer::{Lexer, Token, TokenKind};

/// How many of our tokens one of Rocq's can be: `<->` is two.
const LONGEST_RUN: usize = 6;

/// A token that a `printing` rule shows as other HTML.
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
    let runs = tokens.chunk_by(|a, b| is_operator(a) && is_operator(b));
    for run in runs.filter(|run| run.len() <= LONGEST_RUN) {
        let span = run[0].span.to(run[run.len() - 1].span);
        while let Some(rule) = rules.next_if(|rule| rule.at < span.start) {
            match rule.html.as_deref().and_then(|html| admitted(html, safe)) {
                Some(html) => active.insert(&rule.token, html.into()),
                None => active.remove(rule.token.as_str()),
            };
        }
        if let Some(html) = active.get(span.of(&module.text)) {
            found.push(Replacement { span, html: html.clone() });
        }
    }
    found
}

fn admitted(html: &str, safe: bool) -> Option<String> {
    raw_html::balanced(&raw_html::admit(&with_real_tags_only(html), safe))
}
