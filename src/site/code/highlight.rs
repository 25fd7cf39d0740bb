//! Code with its highlights and no links, as in a preview.

use crate::base::span::Span;
use crate::site::html::escape::{push_all, push_text};
use crate::syntax::{Highlight, Style};

pub fn class(style: Style) -> &'static str {
    match style {
        Style::Command => "cmd",
        Style::Admitted => "cmd admitted",
        Style::End => "cmd end",
        Style::Keyword => "kw",
        Style::Tactic => "tac",
        Style::String => "str",
        Style::Number => "num",
        Style::Attribute => "attr",
        Style::Comment => "comment",
    }
}

/// Appends a span of `text` with the highlights that lie in it.
pub fn push_highlighted(out: &mut String, text: &str, span: Span, highlights: &[Highlight]) {
    let first = highlights.partition_point(|highlight| highlight.span.end <= span.start);
    let mut at = span.start;
    for highlight in
        highlights[first..].iter().take_while(|highlight| highlight.span.start < span.end)
    {
        let styled =
            Span { start: highlight.span.start.max(at), end: highlight.span.end.min(span.end) };
        push_text(out, Span { start: at, end: styled.start }.of(text));
        // In a data file each quote would need a backslash.
        let class = class(highlight.style);
        let quote = if matches!(highlight.style, Style::Admitted | Style::End) { "'" } else { "" };
        push_all(out, ["<span class=", quote, class, quote, ">"]);
        push_text(out, styled.of(text));
        out.push_str("</span>");
        at = styled.end;
    }
    push_text(out, Span { start: at, ..span }.of(text));
}
