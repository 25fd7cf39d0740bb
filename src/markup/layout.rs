//! Takes the margins off a comment's lines, and remembers where each line came from.

use crate::base::span::{Offset, Span, column};

/// A comment's text without its frame, made of parts of the source's lines.
#[derive(Default)]
pub struct Unframed {
    pub text: String,
    starts: Vec<LineStart>,
}

struct LineStart {
    in_text: usize,
    in_source: Offset,
}

/// A part of a line, and its position in the source.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    at: Offset,
}

impl Line<'_> {
    fn is_blank(&self) -> bool {
        self.text.trim_ascii().is_empty()
    }

    fn skip(&mut self, bytes: usize) {
        self.text = &self.text[bytes..];
        self.at += bytes as Offset;
    }
}

/// How many bytes of blanks start the line.
pub fn indentation(line: &str) -> usize {
    line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// The columns that the indentation takes, with tab stops every eight.
pub fn indent_width(line: &str) -> usize {
    let advance = |width, byte| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 };
    line.bytes().take(indentation(line)).fold(0, advance)
}

/// The lines of a comment's body, of which there is at least one.
fn lines(source: &str, body: Span) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut at = body.start;
    for text in body.of(source).split('\n') {
        lines.push(Line { text, at });
        at += text.len() as Offset + 1;
    }
    lines
}

fn dedent(lines: &mut [Line]) {
    let filled = lines.iter().filter(|line| !line.is_blank());
    let common = filled.map(|line| indentation(line.text)).min().unwrap_or(0);
    for line in lines {
        line.skip(common.min(indentation(line.text)));
    }
}

/// Lines without their common indentation, and without the empty ones at the ends.
pub fn dedented(block: &str) -> String {
    let mut lines = lines(block, Span::new(0, block.len()));
    dedent(&mut lines);
    let first = lines.iter().take_while(|line| line.is_blank()).count();
    Unframed::join(&lines[first..]).text.trim_ascii_end().to_owned()
}

fn starts_with_stars(line: &Line, stars: &str) -> bool {
    let rest = line.text.trim_ascii_start().strip_prefix(stars);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
}

/// Whether the lines after the first start with `stars` that are no markup. `column` is that of the
/// first line. One starred line on its own is a title, and so is one after an empty line.
fn has_margin(first: &Line, rest: &[Line], stars: &str, column: usize) -> bool {
    let filled = rest.iter().filter(|line| !line.is_blank()).count();
    let indent = rest.first().map_or(0, |line| indentation(line.text));
    let is_in_margin =
        |line: &Line| starts_with_stars(line, stars) && indentation(line.text) == indent;
    let starts_as_prose = !first.is_blank() && !starts_with_stars(first, "*");
    let is_long_enough = filled > 1 || (filled == 1 && starts_as_prose);
    // A margin stands under the comment's own stars. Further right, under its words, they are items.
    let has_bare_line = rest.iter().any(|line| line.text.trim_ascii() == stars);
    let is_list = indent >= column && !has_bare_line && first.text.trim_ascii_end().ends_with(':');
    is_long_enough && indent > 0 && !is_list && rest[..filled].iter().all(is_in_margin)
}

impl Unframed {
    fn join(lines: &[Line]) -> Self {
        let mut joined = Self::default();
        for line in lines {
            joined.starts.push(LineStart { in_text: joined.text.len(), in_source: line.at });
            joined.text.push_str(line.text);
            joined.text.push('\n');
        }
        joined
    }

    /// A text that is taken as it is, with no frame to take off.
    pub fn whole(text: &str) -> Self {
        Self { text: text.to_owned(), starts: vec![LineStart { in_text: 0, in_source: 0 }] }
    }

    /// A comment without its common indentation. Its first line follows the comment's mark.
    pub fn dedented(source: &str, body: Span) -> Self {
        let mut lines = lines(source, body);
        let (first, rest) = lines.split_at_mut(1);
        dedent(first);
        dedent(rest);
        Self::join(&lines)
    }

    /// A frame's lines without their comment marks and padding.
    pub fn framed(source: &str, body: Span) -> Self {
        let mut lines = lines(source, body);
        for line in &mut lines {
            if line.text.trim_ascii_start().starts_with("(*") {
                line.skip(indentation(line.text) + "(*".len());
            }
            let text = line.text.trim_ascii_end();
            let text = text.strip_suffix("*)").unwrap_or(text);
            line.text = text.trim_ascii_end();
            // In `(****Title****)` the stars are padding.
            if text.starts_with("**") && text.ends_with("**") {
                line.skip(text.len() - text.trim_start_matches('*').len());
                line.text = line.text.trim_end_matches(['*', ' ']);
            }
        }
        dedent(&mut lines);
        Self::join(&lines)
    }

    /// A comment as it stands, or without the ` * ` that some authors start every line with.
    pub fn classic(source: &str, body: Span) -> Self {
        let mut lines = lines(source, body);
        let column = column(source, body.start);
        let is_margin = |stars: &&str| has_margin(&lines[0], &lines[1..], stars, column);
        if let Some(stars) = ["*", "**", "***"].into_iter().find(is_margin) {
            for line in lines[1..].iter_mut().filter(|line| starts_with_stars(line, stars)) {
                line.skip(indentation(line.text) + stars.len());
            }
        }
        Self::join(&lines)
    }

    /// The position in the source of a byte of `text`.
    pub fn origin(&self, byte: usize) -> Offset {
        let line = self.starts.partition_point(|start| start.in_text <= byte).saturating_sub(1);
        self.starts.get(line).map_or(0, |start| start.in_source + (byte - start.in_text) as Offset)
    }
}
