//! Pairs the brackets that quote code, in one pass, so that a run of unclosed ones costs no more.

use std::ops::Range;

use super::lines::Opener;

/// How far ahead a doubt is settled.
const REACH: usize = 200;

/// The square brackets of a text, in pairs.
#[derive(Default)]
pub struct Brackets {
    /// Each `[` that closes within its paragraph, with its `]`.
    pairs: Vec<(usize, usize)>,
    /// The backslashes that make a bracket plain.
    escapes: Vec<usize>,
}

impl Brackets {
    /// Pairs the brackets of a text.
    pub fn of(text: &str) -> Brackets {
        let mut brackets = Brackets::default();
        let mut open = Vec::new();
        let mut start = 0;
        for line in text.split_inclusive('\n') {
            if matches!(line.trim_ascii(), "" | "<<" | ">>") {
                open.clear();
            }
            brackets.read_line(line, start, &mut open);
            start += line.len();
        }
        brackets.pairs.sort_unstable();
        brackets
    }

    fn read_line(&mut self, line: &str, start: usize, open: &mut Vec<usize>) {
        let bytes = line.as_bytes();
        let mut index = 0;
        while let Some(&byte) = bytes.get(index) {
            match byte {
                b'\\'
                    if matches!(bytes.get(index + 1), Some(b'[' | b']'))
                        && (open.is_empty() || is_escape_within_code(bytes, index)) =>
                {
                    self.escapes.push(start + index);
                    index += 1;
                }
                b'"' if !open.is_empty() => {
                    // A string, unless the code would then never close: `["] and "so"`.
                    let string = memchr::memchr(b'"', &bytes[index + 1..]).map(|length| length + 1);
                    let closes = |length: &usize| {
                        bytes[index + length..].iter().take(REACH).any(|&byte| byte == b']')
                    };
                    index += string.filter(closes).unwrap_or(0);
                }
                b'[' if Opener::at(line, index).is_some() => return open.clear(),
                b'[' => open.push(start + index),
                b']' => self.pairs.extend(open.pop().map(|opener| (opener, start + index))),
                _ => {}
            }
            index += 1;
        }
    }

    /// Where the bracket that opens at a place closes, if it does.
    pub fn closer_of(&self, opener: usize) -> Option<usize> {
        let found = self.pairs.binary_search_by_key(&opener, |&(opener, _)| opener).ok()?;
        Some(self.pairs[found].1)
    }

    /// A part of the text, without the backslashes that make brackets plain.
    pub fn unescaped(&self, text: &str, part: Range<usize>) -> String {
        let first = self.escapes.partition_point(|&escape| escape < part.start);
        let mut code = String::new();
        let mut done = part.start;
        for &escape in self.escapes[first..].iter().take_while(|&&escape| escape < part.end) {
            code.push_str(&text[done..escape]);
            done = escape + 1;
        }
        code + &text[done..part.end]
    }
}

/// Whether a backslash within code escapes the bracket after it. Within code a backslash can be
/// Rocq's: `[/\]`, or `[\[P] * Q]` in separation logic. The reading that lets the code close is
/// taken.
fn is_escape_within_code(line: &[u8], backslash: usize) -> bool {
    let rest = &line[backslash + 2..];
    let mut depth = 0_i32;
    let mut most_surplus = 0;
    for (index, &byte) in rest.iter().enumerate().take(REACH) {
        let is_escaped = rest[..index].ends_with(b"\\") && !rest[..index].ends_with(b"/\\");
        if !is_escaped {
            depth += i32::from(byte == b'[') - i32::from(byte == b']');
            most_surplus = most_surplus.max(-depth);
        }
    }
    match line[backslash + 1] {
        b'[' => most_surplus < 2,
        _ => most_surplus > 0 && !line[..backslash].ends_with(b"/"),
    }
}
