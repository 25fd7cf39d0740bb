//! Sorts comments by their role, and joins the lines of a frame into one comment.

use crate::span::Span;

/// The way a documentation comment is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Classic,
    Markdown,
    MarkdownFrame,
    PlainFrame,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Hide,
    Show,
    Details,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    /// Never closed. It is shown, since it may have swallowed code.
    Unclosed,
    /// A line of stars, or the licence: never documentation.
    Ornament,
    Doc(Dialect),
    /// Documentation beside the code on its line.
    Beside,
    Begin(Marker),
    End(Marker),
}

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
        let opens_with = |mark: &str| {
            let rest = content.strip_prefix(mark)?;
            rest.starts_with(|c: char| c.is_ascii_whitespace()).then_some(mark.len() as u32)
        };
        let doc = |mark: u32, role| {
            // Authors close with `**)` too.
            let trimmed = content.trim_end_matches('*');
            let closes_with_stars =
                trimmed.ends_with(|c: char| c.is_ascii_whitespace() || c == '.');
            let length = if closes_with_stars { trimmed.len() } else { content.len() };
            let body = Span { start: inner.start + mark, end: inner.start + length as u32 };
            Comment { span, body, role }
        };
        if content.bytes().all(|byte| byte == b'*' || byte.is_ascii_whitespace()) {
            let role = if content.contains('*') { Role::Ornament } else { Role::Ordinary };
            Comment { span, body: inner, role }
        } else if is_markdown_rule(content) {
            Comment { span, body: inner, role: Role::Ornament }
        } else if let Some(mark) = opens_with("*r") {
            doc(mark, Role::Beside)
        } else if let Some(mark) = opens_with("*md") {
            doc(mark, Role::Doc(Dialect::Markdown))
        } else if let Some(mark) = opens_with("*") {
            doc(mark, if after_code { Role::Beside } else { Role::Doc(Dialect::Classic) })
        } else if let Some((role, summary)) = marker(content) {
            let start = inner.end - summary.len() as u32;
            Comment { span, body: Span { start, ..inner }.trim(text), role }
        } else {
            Comment { span, body: inner, role: Role::Ordinary }
        }
    }
}

fn is_markdown_rule(content: &str) -> bool {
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

/// Replaces the comments of each frame by one. `code_start` is where the first sentence stands.
pub fn join_frames(text: &str, comments: &[Comment], code_start: u32) -> Vec<Comment> {
    let mut joined = Vec::with_capacity(comments.len());
    let mut index = 0;
    // A frame's last line can be the first of the next.
    let mut shares_rule = false;
    while index < comments.len() {
        let top = index - usize::from(shares_rule);
        let found = frame(text, &comments[top..]);
        match found {
            Some((mut frame, length)) => {
                if shares_rule {
                    frame.span.start = frame.body.start;
                }
                let opens_file = frame.span.start < code_start;
                if opens_file
                    && frame.role == Role::Doc(Dialect::PlainFrame)
                    && is_licence(frame.body.of(text))
                {
                    frame.role = Role::Ornament;
                }
                joined.push(frame);
                index = top + length;
            }
            None if shares_rule => {}
            None => {
                joined.push(comments[index]);
                index += 1;
            }
        }
        shares_rule = found.is_some();
    }
    joined
}

/// The frame that the first comment opens, and the number of its comments.
fn frame(text: &str, comments: &[Comment]) -> Option<(Comment, usize)> {
    let is_rule = |comment: &Comment| comment.role == Role::Ornament && comment.body.len() >= 3;
    let top = comments.first().filter(|top| is_rule(top))?;
    let markdown = is_markdown_rule(top.body.of(text));
    let follows = |pair: &[Comment]| {
        let gap = Span { start: pair[0].span.end, end: pair[1].span.start }.of(text);
        gap.trim_start_matches([' ', '\t'])
            .strip_prefix('\n')
            .is_some_and(|indent| indent.bytes().all(|byte| byte == b' ' || byte == b'\t'))
    };
    let is_line = |pair: &&[Comment]| follows(pair) && pair[1].role == Role::Ordinary;
    let lines = comments.windows(2).take_while(is_line).count();
    let closed = comments.get(lines..lines + 2).is_some_and(|pair| {
        follows(pair) && is_rule(&pair[1]) && !is_markdown_rule(pair[1].body.of(text))
    });
    if lines == 0 || !(closed || markdown) {
        return None;
    }
    let last = lines + usize::from(closed);
    let frame = Comment {
        span: top.span.to(comments[last].span),
        body: comments[1].span.to(comments[lines].span),
        role: Role::Doc(if markdown { Dialect::MarkdownFrame } else { Dialect::PlainFrame }),
    };
    Some((frame, last + 1))
}

/// A long frame that only mentions its licence is documentation all the same.
fn is_licence(frame: &str) -> bool {
    const LONGEST: usize = 30;
    const SIGNS: [&str; 8] = [
        "copyright",
        "©",
        "licence",
        "license",
        "distributed under",
        "all rights reserved",
        "free software",
        "public domain",
    ];
    let frame = frame.to_lowercase();
    frame.lines().count() <= LONGEST
        && !frame.contains(" == ")
        && SIGNS.iter().any(|sign| frame.contains(sign))
}
