//! Recognises diagrams and tables that an author drew with blanks and did not mark as verbatim.

use super::indented::{holds_markup, is_sentence};
use super::tree::BlockKind;

#[derive(Clone, Copy, PartialEq)]
enum Line {
    /// Words, or markup that must be read.
    Prose,
    /// A line that could be part of a drawing.
    Neutral,
    Drawn,
}

/// Where the lines that were looked at end, and what they are if they are drawn.
pub fn find(text: &str) -> (usize, Option<BlockKind>) {
    let paragraph = || text.split_inclusive('\n').take_while(|line| !line.trim_ascii().is_empty());
    if let Some(length) = inference_rule(text) {
        return (length, Some(BlockKind::Verbatim));
    }
    let first_column = paragraph().next().and_then(meaning_column);
    if first_column.is_some() {
        let lines = || paragraph().take_while(|line| !holds_markup(line));
        if lines().filter(|line| meaning_column(line) == first_column).count() > 1 {
            return (lines().map(str::len).sum(), Some(BlockKind::Glossary));
        }
        return (lines().map(str::len).sum(), None);
    }
    let lines: Vec<_> = paragraph()
        .map(|line| (line.len(), classify(line.trim_ascii())))
        .take_while(|line| line.1 != Line::Prose)
        .collect();
    let is_drawn = lines.len() > 1 && lines.iter().any(|line| line.1 == Line::Drawn);
    (lines.iter().map(|line| line.0).sum(), is_drawn.then_some(BlockKind::Verbatim))
}

/// The length of the lines around a bar with a name: `------- (App)`.
fn inference_rule(text: &str) -> Option<usize> {
    const MOST_LINES: usize = 12;
    let is_formal = |line: &&str| {
        let line = line.trim_ascii();
        !matches!(line, "" | "<<" | ">>" | "]]") && !line.ends_with("[[") && !is_sentence(line)
    };
    let lines = || text.split_inclusive('\n').take(MOST_LINES).take_while(is_formal);
    let is_named_bar = |line: &str| {
        let name =
            line.trim_ascii().strip_prefix("-----").map(|bar| bar.trim_start_matches(['-', ' ']));
        name.is_some_and(|name| name.starts_with('(') && name.ends_with(')'))
    };
    let has_bar =
        memchr::memmem::find(&text.as_bytes()[..text.len().min(1000)], b"-----").is_some();
    (has_bar && lines().any(is_named_bar)).then(|| lines().map(str::len).sum())
}

/// Where the `==` stands in `name args == meaning`.
fn meaning_column(line: &str) -> Option<usize> {
    Some(line[..line.find(" == ")?].chars().count())
}

fn classify(line: &str) -> Line {
    let is_word = |word: &&str| {
        let word = word.trim_end_matches(['.', ',', ':', ';']);
        word.len() > 1 && word.chars().all(|c| c.is_ascii_alphabetic())
    };
    let words: Vec<&str> = line.split_ascii_whitespace().collect();
    let is_sentence =
        words.windows(3).any(|run| run.iter().all(is_word)) || words.iter().all(is_word);
    let is_rule = line.len() >= 4 && line.bytes().all(|byte| byte == b'-' || byte == b'*');
    let quotes_code = line.starts_with('[')
        || line.contains(" [")
        || line.matches('[').count() != line.matches(']').count();
    // Some typists leave several blanks after a stop.
    let has_gap = line
        .match_indices("   ")
        .any(|(at, _)| !line[..at].trim_ascii_end().ends_with(['.', ',', ':']));
    let is_strokes =
        line.contains(['|', '/', '\\', '^']) && line.chars().all(|c| "|/\\^vV ".contains(c));
    if is_sentence || is_rule || quotes_code || holds_markup(line) {
        Line::Prose
    } else if has_gap || is_strokes {
        Line::Drawn
    } else {
        Line::Neutral
    }
}
