//! Joins the lines of a frame into one comment:
//!
//! ```text
//! (**********************)
//! (* This file defines… *)
//! (**********************)
//! ```

use super::comments::{Comment, Role, is_markdown_rule};
use crate::base::dialect::Dialect;
use crate::base::span::{Offset, Span};

struct Frame {
    comment: Comment,
    /// How many comments it is made of, its rules included.
    length: usize,
}

/// Replaces the comments of each frame by one. `code_start` is where the first sentence stands.
pub fn join(text: &str, comments: &[Comment], code_start: Offset) -> Vec<Comment> {
    let mut joined = Vec::with_capacity(comments.len());
    let mut next = 0;
    while next < comments.len() {
        let Some(first) = frame_at(text, &comments[next..]) else {
            joined.push(comments[next]);
            next += 1;
            continue;
        };
        joined.push(first.comment);
        next += first.length;
        // A frame's last rule can be the first of another.
        while let Some(mut frame) = frame_at(text, &comments[next - 1..]) {
            frame.comment.span.start = frame.comment.body.start;
            joined.push(frame.comment);
            next += frame.length - 1;
        }
    }
    for comment in joined.iter_mut().take_while(|comment| comment.span.start < code_start) {
        if comment.role == Role::Doc(Dialect::PlainFrame) && is_licence(comment.body.of(text)) {
            comment.role = Role::Ornament;
        }
    }
    joined
}

fn is_rule(comment: &Comment) -> bool {
    comment.role == Role::Ornament && comment.body.len() >= 3
}

/// How many line breaks lie between two comments, if nothing but blanks does.
fn lines_between(text: &str, above: &Comment, below: &Comment) -> Option<usize> {
    let gap = Span { start: above.span.end, end: below.span.start }.of(text);
    gap.trim_ascii_start().is_empty().then(|| gap.matches('\n').count())
}

/// Whether its author filled a line up to reach a frame's right edge.
fn is_padded(text: &str, line: &Comment, top: &Comment) -> bool {
    let content = line.body.of(text);
    let is_as_wide = line.span.len() == top.span.len() && content.contains(char::is_alphabetic);
    !content.contains('\n') && (content.ends_with("  ") || is_as_wide)
}

/// The frame that the first comment opens.
fn frame_at(text: &str, comments: &[Comment]) -> Option<Frame> {
    let top = comments.first().filter(|top| is_rule(top))?;
    let is_markdown = is_markdown_rule(top.body.of(text));
    let below = |index: usize| {
        let next = comments.get(index + 1)?;
        match lines_between(text, &comments[index], next)? {
            1 => Some(next),
            // An empty line does not end a frame that plainly goes on.
            2 if index > 0 && next.role == Role::Ordinary && is_padded(text, next, top) => {
                Some(next)
            }
            _ => None,
        }
    };
    let mut lines = 0;
    while below(lines).is_some_and(|line| line.role == Role::Ordinary) {
        lines += 1;
    }
    let is_closed =
        below(lines).is_some_and(|last| is_rule(last) && !is_markdown_rule(last.body.of(text)));
    let lacks_only_its_end =
        || lines > 1 && comments[1..=lines].iter().any(|line| is_padded(text, line, top));
    if lines == 0 || !(is_closed || is_markdown || lacks_only_its_end()) {
        return None;
    }
    let last = lines + usize::from(is_closed);
    let comment = Comment {
        span: top.span.to(comments[last].span),
        body: comments[1].span.to(comments[lines].span),
        role: Role::Doc(if is_markdown { Dialect::MarkdownFrame } else { Dialect::PlainFrame }),
    };
    Some(Frame { comment, length: last + 1 })
}

/// A long frame that only mentions its licence is documentation all the same.
fn is_licence(frame: &str) -> bool {
    const MOST_LINES: usize = 30;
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
    frame.lines().count() <= MOST_LINES
        && !frame.contains(" == ")
        && SIGNS.iter().any(|sign| frame.contains(sign))
}
