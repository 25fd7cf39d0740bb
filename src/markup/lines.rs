//! What one line of classic markup is: a rule, an item, a directive, or the edge of a block.

use super::Printing;
use super::layout::{indent_width, indentation};
use crate::base::span::Offset;

/// What opens a block that keeps its lines.
#[derive(Clone, Copy, PartialEq)]
pub enum Opener {
    /// A block of code, which `[[` opens at a line's end.
    Code,
    /// An inference rule, which `[[[` opens at a line's end.
    InferenceRule,
    /// Verbatim text, which `<<` opens at a line's start or end, with no `>>` after it on that
    /// line.
    Verbatim,
    /// Verbatim text that can hold `>>`, which `<<<` opens at a line's end.
    WideVerbatim,
}

impl Opener {
    /// The opener of a block that stands at a place, if one does.
    pub fn at(text: &str, at: usize) -> Option<Opener> {
        let ends_line = |mark: &str| {
            let rest = text[at..].strip_prefix(mark);
            rest.is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with('\n'))
        };
        let starts_verbatim_line = || {
            let before = text[..at].trim_end_matches([' ', '\t']);
            text[at..].starts_with("<<")
                && (before.is_empty() || before.ends_with('\n'))
                && !text[at..].split('\n').next().is_some_and(|line| line.contains(">>"))
        };
        if ends_line("[[[") {
            Some(Opener::InferenceRule)
        } else if ends_line("<<<") {
            Some(Opener::WideVerbatim)
        } else if ends_line("[[") {
            Some(Opener::Code)
        } else {
            (ends_line("<<") || starts_verbatim_line()).then_some(Opener::Verbatim)
        }
    }

    /// Its closer has the same.
    pub fn width(self) -> usize {
        if matches!(self, Opener::InferenceRule | Opener::WideVerbatim) { 3 } else { 2 }
    }

    /// How much of `rest`, which follows the opener, comes before the closer.
    pub fn content_length(self, rest: &str) -> Option<usize> {
        let mut depth = 0;
        match self {
            Opener::Code => first_in_lines(rest, |line| code_closer(line, &mut depth)),
            Opener::InferenceRule => first_in_lines(rest, |line| closer_at_end(line, "]]]")),
            Opener::WideVerbatim => first_in_lines(rest, |line| closer_at_end(line, ">>>")),
            Opener::Verbatim => first_in_lines(rest, verbatim_closer)
                .or_else(|| first_in_lines(rest, |line| closer_at_end(line, ">>"))),
        }
    }
}

/// The first place that `find` gives within a line, as a place in `text`.
fn first_in_lines(text: &str, mut find: impl FnMut(&str) -> Option<usize>) -> Option<usize> {
    let mut offset = 0;
    text.split_inclusive('\n').find_map(|line| {
        let found = find(line).map(|at| offset + at);
        offset += line.len();
        found
    })
}

fn closer_at_end(line: &str, closer: &str) -> Option<usize> {
    let starts_line = line.trim_ascii_start().starts_with(closer);
    let at_start = starts_line.then(|| line.len() - line.trim_ascii_start().len());
    at_start.or(line.trim_ascii_end().strip_suffix(closer).map(str::len))
}

/// How many signs start `** Title` or `-- item`.
pub fn mark_length(line: &str, sign: char) -> Option<usize> {
    let rest = line.trim_start_matches(sign);
    let length = line.len() - rest.len();
    ((1..=4).contains(&length) && rest.starts_with([' ', '\t'])).then_some(length)
}

/// Whether a line is a horizontal rule.
pub fn is_rule(line: &str) -> bool {
    let is_run = |sign: u8, least| line.len() >= least && line.bytes().all(|byte| byte == sign);
    is_run(b'-', 4) || is_run(b'*', 5)
}

/// Whether a line starts an item without a blank, as `-by hand` does, and `-1` and `-x` do not.
pub fn starts_with_tight_dash(line: &str) -> bool {
    line.strip_prefix('-').is_some_and(|rest| {
        rest.starts_with('[') || rest.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2
    })
}

/// Whether the item that starts `text` has another after it, with only its own lines between.
pub fn has_next_item(text: &str, indent: usize, mark: &str) -> bool {
    const LONGEST_ITEM: usize = 20;
    let is_its_own = |line: &&str| indent_width(line) > indent && !line.trim_ascii().is_empty();
    let next = text.lines().skip(1).take(LONGEST_ITEM).find(|line| !is_its_own(line));
    next.is_some_and(|line| indent_width(line) == indent && line.trim_ascii().starts_with(mark))
}

/// Where a line closes verbatim text, if it does.
pub fn verbatim_closer(line: &str) -> Option<usize> {
    let after = line.trim_ascii().strip_prefix(">>")?;
    let is_closer =
        after.is_empty() || (indentation(line) == 0 && after.starts_with([' ', '.', ',']));
    is_closer.then(|| indentation(line))
}

/// Where a line closes a block of code: by `]]` at its start, or at its end if no bracket of the
/// code is open.
fn code_closer(line: &str, depth: &mut isize) -> Option<usize> {
    if line.trim_ascii_start().starts_with("]]") {
        return Some(line.len() - line.trim_ascii_start().len());
    }
    *depth += line.matches('[').count() as isize - line.matches(']').count() as isize;
    line.trim_ascii_end().strip_suffix("]]").filter(|_| *depth <= -2).map(str::len)
}

/// Lines such as `2. Products` and `(ii) …` are a list in the author's mind, and keep their breaks.
pub fn is_enumerated(line: &str) -> bool {
    let label = line.split([' ', '\t']).next().unwrap_or("");
    let number = label.trim_start_matches('(').trim_end_matches(['.', ')']);
    let is_decimal = number
        .split('.')
        .all(|part| (1..=2).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_digit()));
    let is_roman = !number.is_empty() && number.bytes().all(|byte| b"ivx".contains(&byte));
    label.len() < line.len()
        && ((is_decimal && (label != number || number.contains('.')))
            || (is_roman && label.ends_with(')')))
}

/// Reads `printing TOKEN %…% #…#` and `remove printing TOKEN`, but no sentence that starts so.
pub fn printing_rule(line: &str, at: Offset) -> Option<Printing> {
    if let Some(token) = line.strip_prefix("remove printing ") {
        let token = token.trim_ascii();
        return (!token.contains(' ')).then(|| Printing {
            token: token.to_owned(),
            html: None,
            at,
        });
    }
    let (token, forms) = line.strip_prefix("printing ")?.trim_ascii().split_once([' ', '\t'])?;
    let forms = forms.trim_ascii();
    let html = forms.strip_suffix('#').and_then(|forms| {
        let start = if forms.starts_with('#') { 0 } else { forms.rfind(['%', '$'])? + 1 };
        Some(forms[start..].trim_ascii_start().strip_prefix('#')?.replace("##", "#"))
    });
    let is_rule = forms.starts_with(['%', '$', '#'])
        && (forms.ends_with(['%', '$', '#']) || forms.contains('\\'));
    is_rule.then(|| Printing { token: token.to_owned(), html, at })
}
