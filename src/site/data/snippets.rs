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
    let mut html = String::with_capacity(gloss.term.len() + gloss.meaning.len() + 64);
    html.push_str("<p class=\"gloss\"><code>");
    push_text(&mut html, &gloss.term);
    html.push_str("</code> ");
    push_text(&mut html, &gloss.meaning);
    html + "</p>"
}

/// Appends the HTML of a line of context.
pub fn push_line(html: &mut String, ContextLine(fragments): &ContextLine) {
    let longest = if fragments.len() == 1 { LONGEST_DEFINITION } else { LONGEST_STATEMENT };
    for fragment in fragments {
        match *fragment {
            Fragment::Code(code) => push_code(html, code, longest),
            Fragment::Joint(joint) => html.push_str(joint),
        }
    }
}

/// Appends the HTML of the first `longest` bytes of some code, without the indentation of its first line.
pub fn push_code(html: &mut String, whole: Code, longest: Offset) {
    let (code, text, start) = (whole.at_most(longest), whole.module.text.as_str(), html.len());
    for stretch in code.stretches() {
        // The blanks before a comment go with it.
        if stretch.of(text).starts_with(|c: char| c.is_ascii_whitespace()) {
            html.truncate(start + html[start..].trim_ascii_end().len());
        }
        push_highlighted(html, text, stretch, &whole.module.source.highlights);
    }
    if code.span != whole.span {
        html.push_str(" …");
    }
    let indent = column(text, code.span.start);
    if indent > 0 && html[start..].contains('\n') {
        let indented = html.split_off(start);
        html.push_str(&indented.replace(&format!("\n{}", " ".repeat(indent)), "\n"));
    }
}
