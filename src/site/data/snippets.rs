//! A statement and its context, as a preview shows them.

use crate::analysis::Gloss;
use crate::base::span::{Offset, Span, column};
use crate::model::{Code, ContextLine, Fragment};
use crate::site::code::push_highlighted;
use crate::site::html::escape::push_text;
use crate::syntax::highlight_term;

/// The numbers of bytes beyond which code is cut short. What a lemma says is worth more room than a
/// body.
pub const LONGEST_STATEMENT: Offset = 5000;
pub const LONGEST_DEFINITION: Offset = 1000;

/// The HTML of a type that the prover has printed.
pub fn type_html(text: &str) -> String {
    let mut html = String::new();
    push_highlighted(&mut html, text, Span::new(0, text.len()), &highlight_term(text));
    html
}

/// The HTML of an entry of a module's header.
pub fn gloss_html(gloss: &Gloss) -> String {
    let mut html = "<p class=\"gloss\"><code>".to_owned();
    push_text(&mut html, &gloss.term);
    html.push_str("</code> ");
    push_text(&mut html, &gloss.meaning);
    html + "</p>"
}

/// The HTML of a line of context.
pub fn line_html(ContextLine(fragments): &ContextLine) -> String {
    let longest = if fragments.len() == 1 { LONGEST_DEFINITION } else { LONGEST_STATEMENT };
    let mut html = String::new();
    for fragment in fragments {
        match *fragment {
            Fragment::Code(code) => html.push_str(&code_html(code, longest)),
            Fragment::Joint(joint) => html.push_str(joint),
        }
    }
    html
}

/// The HTML of the first `longest` bytes of some code, without the indentation of its first line.
pub fn code_html(whole: Code, longest: Offset) -> String {
    let (code, text) = (whole.at_most(longest), whole.module.text.as_str());
    let mut html = String::with_capacity(2 * code.span.len() as usize);
    for stretch in code.stretches() {
        // The blanks before a comment go with it.
        if stretch.of(text).starts_with(|c: char| c.is_ascii_whitespace()) {
            html.truncate(html.trim_ascii_end().len());
        }
        push_highlighted(&mut html, text, stretch, &whole.module.source.highlights);
    }
    if code.span != whole.span {
        html.push_str(" …");
    }
    match memchr::memchr(b'\n', html.as_bytes()).map(|_| column(text, code.span.start)) {
        Some(indent @ 1..) => html.replace(&format!("\n{}", " ".repeat(indent)), "\n"),
        _ => html,
    }
}
