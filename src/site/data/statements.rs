//! A statement and its context, as a preview shows them.

use crate::analysis::{Gloss, Line};
use crate::base::span::{Offset, Span, column, covering};
use crate::module::Module;
use crate::site::code::push_highlighted;
use crate::site::html::escape::push_text;
use crate::syntax::highlight_term;

/// Beyond these many bytes, code is cut short. What a lemma says is worth more room than a body.
pub const LONGEST_STATEMENT: Offset = 5000;
pub const LONGEST_DEFINITION: Offset = 1000;

pub fn type_html(text: &str) -> String {
    let mut html = String::new();
    push_highlighted(&mut html, text, Span::new(0, text.len()), &highlight_term(text));
    html
}

pub fn gloss_html(gloss: &Gloss) -> String {
    let mut html = "<p class=\"gloss\"><code>".to_owned();
    push_text(&mut html, &gloss.term);
    html.push_str("</code> ");
    push_text(&mut html, &gloss.meaning);
    html + "</p>"
}

pub fn line_html(module: &Module, line: &Line) -> String {
    let (command, groups) = match line {
        Line::Whole(span) => return code_html(module, *span, LONGEST_DEFINITION),
        Line::Bindings { command, groups } => (command, groups),
    };
    let mut html = code_html(module, *command, LONGEST_DEFINITION);
    for group in groups {
        for (index, &part) in group.iter().enumerate() {
            // The first and the last part are what stands around the names.
            html.push_str(if index == 0 || (index > 1 && index + 1 < group.len()) {
                " "
            } else {
                ""
            });
            html.push_str(&code_html(module, part, LONGEST_STATEMENT));
        }
    }
    html + "."
}

/// Without its comments, its hidden parts and the indentation of its first line.
pub fn code_html(module: &Module, span: Span, longest: Offset) -> String {
    let (text, source) = (module.text.as_str(), &module.source);
    let end = text.floor_char_boundary(span.end.min(span.start + longest) as usize) as Offset;
    let mut html = String::with_capacity(2 * (end - span.start) as usize);
    let push_code = |html: &mut String, start, end| {
        push_highlighted(html, text, Span { start, end }, &source.highlights);
    };
    let mut at = span.start;
    let first = source.comments.partition_point(|comment| comment.span.start < at);
    for comment in source.comments[first..].iter().take_while(|comment| comment.span.start < end) {
        if at <= comment.span.start {
            push_code(&mut html, at, comment.span.start);
            at = covering(&source.omitted, comment.span.start).unwrap_or(comment.span).end;
            if text[at as usize..].starts_with(|c: char| c.is_ascii_whitespace()) {
                html.truncate(html.trim_ascii_end().len());
            }
        }
    }
    if at < end && !source.is_omitted(at) {
        push_code(&mut html, at, end);
    }
    if end < span.end {
        html.push_str(" …");
    }
    match html.contains('\n').then(|| column(text, span.start)) {
        Some(indent @ 1..) => html.replace(&format!("\n{}", " ".repeat(indent)), "\n"),
        _ => html,
    }
}
