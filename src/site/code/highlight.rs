//! Code with its highlights and no links, as in a preview.

use crate::base::span::Span;
use crate::site::html::escape::push_text;
use crate::syntax::{Highlight, Style};

/// For a link, and for code within prose.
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

/// What encloses a token of this style. The two commonest have elements of their own, which saves
/// a tenth of a page.
pub fn tags(style: Style) -> [&'static str; 2] {
    match style {
        Style::Command => ["<b>", "</b>"],
        Style::Admitted => ["<b class=\"admitted\">", "</b>"],
        Style::End => ["<b class=\"end\">", "</b>"],
        Style::Tactic => ["<i>", "</i>"],
        Style::Keyword => ["<span class=\"kw\">", "</span>"],
        Style::String => ["<span class=\"str\">", "</span>"],
        Style::Number => ["<span class=\"num\">", "</span>"],
        Style::Attribute => ["<span class=\"attr\">", "</span>"],
        Style::Comment => ["<span class=\"comment\">", "</span>"],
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
        let [opener, closer] = tags(highlight.style);
        out.push_str(opener);
        push_text(out, styled.of(text));
        out.push_str(closer);
        at = styled.end;
    }
    push_text(out, Span { start: at, ..span }.of(text));
}
