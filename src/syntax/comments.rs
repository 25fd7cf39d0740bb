//! Sorts comments by their role.

use super::CommentId;
use crate::base::dialect::Dialect;
use crate::base::id::Id;
use crate::base::span::{Offset, Span};

/// What a pair such as `(* begin hide *)` and `(* end hide *)` does to the text between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Hide,
    Show,
    Details,
}

/// What a comment is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    /// A comment that never closes. It is shown, since it may have swallowed code.
    Unclosed,
    /// A line of stars, or the licence: never documentation.
    Ornament,
    Doc(Dialect),
    /// Documentation beside the code on its line.
    Beside,
    Begin(Marker),
    End(Marker),
}

/// One comment of a source.
#[derive(Clone, Copy, Debug)]
pub struct Comment {
    pub span: Span,
    /// The text within the marks; a frame's lines, with their marks; a fold's summary.
    pub body: Span,
    pub role: Role,
}

impl Comment {
    /// Reads a closed comment. `after_code` is whether code precedes it on its line.
    pub fn read(text: &str, span: Span, after_code: bool) -> Comment {
        let inner = Span { start: span.start + 2, end: span.end - 2 };
        let content = inner.of(text);
        let is_stars = content.bytes().all(|byte| byte == b'*' || byte.is_ascii_whitespace());
        if (is_stars && content.contains('*')) || is_markdown_rule(content) {
            Comment { span, body: inner, role: Role::Ornament }
        } else if content.len() > 1 && content.starts_with('|') && content.ends_with('|') {
            let body = Span { start: inner.start + 1, end: inner.end - 1 };
            Comment { span, body, role: Role::Doc(Dialect::Literate) }
        } else if let Some((mark, role)) = documentation_mark(content, after_code) {
            let end = inner.start + without_closing_stars(content).len() as Offset;
            Comment { span, body: Span { start: inner.start + mark.len() as Offset, end }, role }
        } else if let Some((role, summary)) = marker(content) {
            let start = inner.end - summary.len() as Offset;
            Comment { span, body: Span { start, ..inner }.trim(text), role }
        } else {
            Comment { span, body: inner, role: Role::Ordinary }
        }
    }
}

/// What follows the `(*` of a documentation comment, and the role that this gives it.
fn documentation_mark(content: &str, after_code: bool) -> Option<(&'static str, Role)> {
    let classic = if after_code { Role::Beside } else { Role::Doc(Dialect::Classic) };
    let marks = [("*r", Role::Beside), ("*md", Role::Doc(Dialect::Markdown)), ("*", classic)];
    let is_followed = |mark: &str, by: fn(char) -> bool| {
        content.strip_prefix(mark).is_some_and(|rest| rest.starts_with(by))
    };
    let spaced = marks.into_iter().find(|(mark, _)| is_followed(mark, |c| c.is_ascii_whitespace()));
    // `(**Counts the sheep. *)`
    spaced.or(is_followed("*", |c| c.is_alphabetic() || c == '[').then_some(("*", classic)))
}

/// Authors close with `**)` too. A star that has a partner, as in `*bold**)`, is the text's.
fn without_closing_stars(content: &str) -> &str {
    let trimmed = content.trim_end_matches('*');
    let stars_stand_apart = trimmed.ends_with(|c: char| c.is_ascii_whitespace() || c == '.');
    let last_line = trimmed.trim_start_matches(['*', ' ']).rsplit('\n').next().unwrap_or("");
    let ends_words = trimmed.ends_with(char::is_alphanumeric) && !last_line.contains('*');
    if stars_stand_apart || ends_words { trimmed } else { content }
}

/// Whether a comment is `(**md******)`, the first line of a Markdown frame.
pub fn is_markdown_rule(content: &str) -> bool {
    let rest = content.strip_prefix("*md").or(content.strip_prefix("**md"));
    rest.is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|byte| byte == b'*'))
}

/// Reads `begin details : summary` and its like, giving the text after the colon.
fn marker(content: &str) -> Option<(Role, &str)> {
    let (side, rest) = content.trim_ascii_start().split_once(|c: char| c.is_ascii_whitespace())?;
    let (word, summary) = rest.split_once(':').unwrap_or((rest, ""));
    let marker = match word.trim_ascii() {
        "details" => Marker::Details,
        "hide" if word == rest => Marker::Hide,
        "show" if word == rest => Marker::Show,
        _ => return None,
    };
    match side {
        "begin" => Some((Role::Begin(marker), summary)),
        "end" => Some((Role::End(marker), summary)),
        _ => None,
    }
}

/// The documentation of a statement: the comment just before it, else the one beside it.
pub fn documenting(statement: Span, comments: &[Comment], text: &str) -> Option<CommentId> {
    const LONGEST_GAP: usize = 200;
    let only_between = |from: Offset, to: Offset, allowed: &[u8]| {
        let gap = text.as_bytes().get(from as usize..to as usize);
        gap.is_some_and(|gap| gap.len() < LONGEST_GAP && gap.iter().all(|b| allowed.contains(b)))
    };
    let first_from = |at: Offset| comments.partition_point(|comment| comment.span.start < at);

    // A constructor's bar may stand between: `(** Empty. *) | nil`.
    let before = first_from(statement.start).checked_sub(1).filter(|&index| {
        let Comment { span, role, .. } = comments[index];
        matches!(role, Role::Doc(dialect) if !dialect.is_frame())
            && only_between(span.end, statement.start, b" \t\n|")
    });
    // So may what ends a field: `size : nat; (**r how many *)`.
    let beside = Some(first_from(statement.end)).filter(|&index| {
        comments.get(index).is_some_and(|comment| {
            comment.role == Role::Beside
                && only_between(statement.end, comment.span.start, b" \t;.}")
        })
    });
    before.or(beside).map(CommentId::new)
}
