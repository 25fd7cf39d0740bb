//! One line of a header, and what it looks like.

use smallvec::SmallVec;

use crate::markup::layout::{indent_width, indentation};

/// One line of a header.
#[derive(Clone, Copy)]
pub struct Line<'t> {
    pub indent: usize,
    /// Its text, without the blanks at its ends.
    pub text: &'t str,
    pub mark: Option<Mark<'t>>,
}

/// The `==` of `rot n s == s rotated`.
#[derive(Clone, Copy)]
pub struct Mark<'t> {
    /// What stands before it.
    pub term: &'t str,
    pub sign: &'static str,
    pub column: usize,
    pub meaning_column: usize,
}

const SIGNS: [&str; 4] = ["==", "<=>", "<->", ":="];

/// A sentence that happens to hold an equation.
pub fn reads_as_prose(text: &str) -> bool {
    let is_small_word = |word: &str| {
        matches!(word, "the" | "that" | "is" | "are" | "when" | "we" | "which" | "i.e.," | "e.g.,")
    };
    !text.starts_with('[') && text.split_whitespace().any(is_small_word)
}

/// The sign that parts a header's line into a phrase and its meaning. The first sign outside
/// brackets counts, as in `[x := 1] == …`. Of `x == y <=> …` it is the second.
fn mark_of(text: &str, indent: usize) -> Option<Mark<'_>> {
    // Every sign has one of these.
    memchr::memchr2(b'=', b'<', text.as_bytes())?;
    let (mut at, mut depth) = (0, 0);
    let mut signs: SmallVec<[_; 4]> = SmallVec::new();
    for word in text.as_bytes().split(|&byte| byte == b' ') {
        let sign = SIGNS.into_iter().find(|sign| sign.as_bytes() == word);
        signs.extend(sign.map(|sign| (at, sign, depth)));
        let change = |&byte: &u8| {
            isize::from(matches!(byte, b'(' | b'[' | b'{'))
                - isize::from(matches!(byte, b')' | b']' | b'}'))
        };
        depth += word.iter().map(change).sum::<isize>();
        at += word.len() + 1;
    }
    let mut outer = signs.iter().filter(|&&(_, _, depth)| depth <= 0);
    // The brackets of an interval such as `[a, b[` do not close.
    let first = outer.next().or(signs.first().filter(|_| depth > 0 && text.contains('`')))?;
    let is_iff =
        |&&(at, sign, _): &&(usize, &str, _)| sign == "<=>" && first.0 > 0 && at < first.0 + 20;
    let &(at, sign, _) = outer.next().filter(is_iff).unwrap_or(first);
    let column = indent + text[..at].chars().count();
    let meaning_column = column + sign.len() + indentation(&text[at + sign.len()..]);
    Some(Mark { term: text[..at].trim_end(), sign, column, meaning_column })
}

impl<'t> Line<'t> {
    /// Takes a line apart into its indentation and its text.
    pub fn new(line: &'t str) -> Self {
        let (indent, text) = (indent_width(line), line.trim_ascii());
        Line { indent, text, mark: mark_of(text, indent) }
    }

    /// Whether it has no text.
    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// The column at which it ends.
    pub fn width(&self) -> usize {
        self.indent + self.text.chars().count()
    }

    /// Whether the first word of `next` would hardly have fitted.
    pub fn is_too_full_for(&self, next: &Line, width: usize) -> bool {
        const SLACK: usize = 8;
        self.width() + next.text.split(' ').next().map_or(0, str::len) + SLACK > width
    }

    /// Whether it starts a sentence, though `above` has no stop.
    pub fn starts_sentence_after(&self, above: &Line) -> bool {
        const OPENERS: [&str; 14] = [
            "The", "This", "These", "It", "Its", "We", "In", "When", "If", "For", "Note", "There",
            "Here", "See",
        ];
        let first = self.text.split([' ', ':', ',']).next().unwrap_or("");
        OPENERS.contains(&first) && !above.text.ends_with(['.', ':', ';', '?', '!'])
    }

    /// Whether it has the rest of a word that `above` breaks at a hyphen. In `left- and right-` none is.
    pub fn ends_word_of(&self, above: &Line) -> bool {
        let is_broken = above
            .text
            .strip_suffix('-')
            .is_some_and(|start| start.ends_with(char::is_alphanumeric));
        let first = self.text.split(' ').next().unwrap_or("");
        is_broken && first.starts_with(char::is_alphabetic) && !matches!(first, "and" | "or")
    }

    fn byte_at(&self, column: usize) -> usize {
        let found = self.text.char_indices().nth(column.saturating_sub(self.indent));
        found.map_or(self.text.len(), |(at, _)| at)
    }

    /// The part of it from a column on.
    pub fn from(&self, column: usize) -> Line<'t> {
        Line { indent: column, text: &self.text[self.byte_at(column)..], mark: None }
    }

    /// What stands before a gap that ends at `column`, and what after it.
    pub fn split_at_gap(&self, column: usize) -> Option<(&'t str, Line<'t>)> {
        let (left, right) = self.text.split_at(self.byte_at(column));
        let has_gap = left.ends_with("   ") && !right.is_empty() && !right.starts_with(' ');
        has_gap.then(|| (left.trim_end(), self.from(column)))
    }

    /// Its bullet and the text after that, if it starts an item of a list.
    pub fn bullet(&self) -> Option<(&'t str, &'t str)> {
        let (bullet, words) = self.text.split_once(' ')?;
        let is_bullet = matches!(bullet, "-" | "+" | "->" | "-->" | "*" | "**" | "***" | "****");
        (is_bullet && words.contains(char::is_alphabetic)).then(|| (bullet, words.trim_start()))
    }

    /// Whether its columns matter.
    pub fn is_drawn(&self) -> bool {
        // Some typists leave several blanks after a stop.
        let is_gap = |(at, _)| !self.text[..at].trim_ascii_end().ends_with(['.', ',', ':']);
        let has_gap = || self.text.contains("     ") || self.text.match_indices("   ").any(is_gap);
        let has_stroke = self.text.starts_with("\\ ") || self.text.ends_with(" \\");
        let is_strokes =
            !self.is_blank() && self.text.bytes().all(|it| b"|/\\^vV-+=_ ".contains(&it));
        has_stroke || is_strokes || (self.text.contains("   ") && has_gap())
    }

    /// Whether it reads as words, and so may flow.
    pub fn is_prose(&self) -> bool {
        let is_word = |word: &str| {
            let word = word.trim_matches(['.', ',', ':', ';', '(', ')', '"']);
            !word.is_empty() && word.chars().all(|c| c.is_alphabetic() || c == '-' || c == '\'')
        };
        let (mut run, mut is_all_words, mut has_three) = (0, true, false);
        for word in self.text.split_ascii_whitespace() {
            let is_word = is_word(word) && word.contains(char::is_alphabetic);
            run = if is_word { run + usize::from(word.len() > 1) } else { 0 };
            (is_all_words, has_three) = (is_all_words && is_word, has_three || run == 3);
        }
        (has_three || (is_all_words && run > 0) || self.text.ends_with(':')) && !self.is_drawn()
    }
}
