//! Code with its highlights and no links, as in a preview.

use super::text::Text;
use crate::base::span::Span;
use crate::syntax::{Highlight, Style};

/// The class of a style, for a link and for code within prose.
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

/// What encloses a token of this style. The commonest have elements of their own, which saves
/// a tenth of a page.
pub fn tags(style: Style) -> [&'static str; 2] {
    match style {
        Style::Command => ["<b>", "</b>"],
        Style::Admitted => ["<b class=\"admitted\">", "</b>"],
        Style::End => ["<b class=\"end\">", "</b>"],
        Style::Tactic => ["<i>", "</i>"],
        Style::Keyword => ["<em>", "</em>"],
        Style::String => ["<span class=\"str\">", "</span>"],
        Style::Number => ["<var>", "</var>"],
        Style::Attribute => ["<span class=\"attr\">", "</span>"],
        Style::Comment => ["<span class=\"comment\">", "</span>"],
    }
}

/// Appends a token within the tags of its style.
#[inline]
pub(super) fn push_styled(out: &mut String, text: &mut Text, span: Span, style: Style) {
    #[inline(always)]
    fn within([opener, closer]: [&str; 2], out: &mut String, text: &mut Text, span: Span) {
        out.push_str(opener);
        text.push(out, span);
        out.push_str(closer);
    }
    // The commonest have arms of their own, since a text of known length is copied much faster.
    match style {
        Style::Tactic => within(tags(Style::Tactic), out, text, span),
        Style::Command => within(tags(Style::Command), out, text, span),
        _ => within(tags(style), out, text, span),
    }
}

/// Appends a span of `text` with the highlights that lie in it.
pub fn push_highlighted(out: &mut String, text: &str, span: Span, highlights: &[Highlight]) {
    let first = highlights.partition_point(|highlight| highlight.span().end <= span.start);
    let within = highlights[first..].iter().take_while(|found| found.span().start < span.end);
    // Copying is quicker with some text to spare, but a search for signs must not go far.
    let mut code = Text::new(&text[..text.ceil_char_boundary(span.end as usize + 64)], &[]);
    let mut at = span.start;
    for highlight in within {
        let (start, end) = (highlight.span().start.max(at), highlight.span().end.min(span.end));
        code.push(out, Span { start: at, end: start });
        push_styled(out, &mut code, Span { start, end }, highlight.style());
        at = end;
    }
    code.push(out, Span { start: at, ..span });
}
