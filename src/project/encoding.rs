//! Turns a saved file into UTF-8 with `\n`, and a `.glob`'s offsets into offsets of that text.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use md5::{Digest, Md5};

use crate::base::span::Offset;
use crate::glob::Glob;
use crate::module::GlobState;

/// How a text was saved.
#[derive(Clone, Debug)]
pub struct Saved {
    encoding: &'static Encoding,
    has_mark: bool,
    /// The `\n`s of the text that followed a `\r`.
    returns: Vec<Offset>,
    /// The places of the characters that were one byte of Windows-1252, in a text that is otherwise
    /// UTF-8.
    strays: Vec<Offset>,
}

/// A file's text, and how it was saved. A byte-order mark wins over `declared`.
pub fn decode(bytes: Vec<u8>, declared: Option<&'static Encoding>) -> (String, Saved) {
    let mark = Encoding::for_bom(&bytes);
    let known = mark.map(|(encoding, _)| encoding).or(declared).or_else(|| unmarked_utf16(&bytes));
    let mut saved = Saved {
        encoding: known.unwrap_or(UTF_8),
        has_mark: mark.is_some(),
        returns: Vec::new(),
        strays: Vec::new(),
    };
    let text = match known {
        Some(encoding) => encoding.decode_with_bom_removal(&bytes).0.into_owned(),
        None => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => return decode_by_guess(error.as_bytes(), saved),
        },
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return (text, saved);
    }
    let mut unix = String::with_capacity(text.len());
    saved.push_lines(&mut unix, &text);
    (unix, saved)
}

/// Decodes a file that is not all UTF-8. One old comment must not turn a file's Unicode notations
/// into noise, so what is UTF-8 stays so.
fn decode_by_guess(bytes: &[u8], mut saved: Saved) -> (String, Saved) {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        saved.push_lines(&mut text, chunk.valid());
        for c in WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.chars() {
            saved.strays.push(text.len() as Offset);
            text.push(c);
        }
    }
    (text, saved)
}

/// The kind of UTF-16 that a file with no byte-order mark is in, if any. Text that starts in ASCII
/// shows UTF-16 by a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..128, 0, 1..128, 0, 1..128, 0, ..] => Some(encoding_rs::UTF_16LE),
        [0, 1..128, 0, 1..128, 0, 1..128, ..] => Some(encoding_rs::UTF_16BE),
        _ => None,
    }
}

/// A point of the saved bytes from which they run in step with the text, and that point of the
/// text.
#[derive(Clone, Copy)]
struct Shift {
    saved: Offset,
    text: Offset,
}

impl Saved {
    /// Whether it is not UTF-8, and nothing said what it is.
    pub fn is_guessed(&self) -> bool {
        !self.strays.is_empty()
    }

    /// Where the guess of Windows-1252 is first unlikely. Western words have an accent here and
    /// there, but in Cyrillic, Greek or Chinese text such bytes come in runs.
    pub fn unlikely_guess(&self, text: &str) -> Option<Offset> {
        let char_at = |at: Offset| text[at as usize..].chars().next().unwrap_or(' ');
        let touches = |&a: &Offset, &b: &Offset| a + char_at(a).len_utf8() as Offset == b;
        let is_odd = |run: &&[Offset]| {
            // A rule of dashes is a run too.
            let is_varied = run.iter().any(|&at| char_at(at) != char_at(run[0]));
            (run.len() > 2 && is_varied) || run.iter().any(|&at| char_at(at).is_control())
        };
        self.strays.chunk_by(touches).find(is_odd).map(|run| run[0])
    }

    /// Appends `piece` with `\n` ending each of its lines.
    fn push_lines(&mut self, text: &mut String, piece: &str) {
        let mut lines = piece.split('\r');
        text.extend(lines.next());
        for line in lines {
            if line.starts_with('\n') {
                self.returns.push(text.len() as Offset);
            } else {
                text.push('\n');
            }
            text.push_str(line);
        }
    }

    /// Whether the text's bytes are the saved ones, line ends aside.
    fn is_plain(&self) -> bool {
        self.encoding.output_encoding() == UTF_8 && self.strays.is_empty()
    }

    /// The bytes that a part of the text was saved as.
    fn encode<'t>(&self, text: &'t str, part: Range<usize>) -> Cow<'t, [u8]> {
        if self.strays.is_empty() {
            return self.encoding.encode(&text[part]).0;
        }
        let of_char = |(at, c): (usize, char)| {
            let is_stray =
                !c.is_ascii() && self.strays.binary_search(&((part.start + at) as Offset)).is_ok();
            let encoding = if is_stray { WINDOWS_1252 } else { UTF_8 };
            encoding.encode(&text[part.start + at..][..c.len_utf8()]).0
        };
        let mut bytes = Vec::with_capacity(part.len());
        text[part.clone()].char_indices().map(of_char).for_each(|piece| bytes.extend(&*piece));
        bytes.into()
    }

    /// Moves a `.glob`'s spans onto `text`, trying the ways in which a checkout can change a file.
    pub fn fit(&self, text: &str, glob: &mut Glob) -> GlobState {
        let compiled = match &glob.digest {
            Some(digest) => self.compiled_with(text, digest),
            None => Some(self.clone()),
        };
        let shifts = compiled.as_ref().unwrap_or(self).shifts(text);
        if !shifts.is_empty() {
            glob.map_offsets(|offset| {
                let passed = &shifts[..shifts.partition_point(|shift| shift.saved <= offset)];
                passed.last().map_or(offset, |last| last.text.saturating_add(offset - last.saved))
            });
        }
        if compiled.is_some() { GlobState::Fresh } else { GlobState::Stale }
    }

    /// The way of saving `text` that has this digest.
    pub fn compiled_with(&self, text: &str, digest: &str) -> Option<Saved> {
        let encodings = [
            (self.encoding, self.has_mark, &self.strays[..]),
            (UTF_8, false, &[]),
            (UTF_8, true, &[]),
            (WINDOWS_1252, false, &[]),
        ];
        let others = encodings.into_iter().flat_map(|(encoding, has_mark, strays)| {
            let every =
                memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as Offset).collect();
            [Vec::new(), every].map(|returns| Saved {
                encoding,
                has_mark,
                returns,
                strays: strays.to_vec(),
            })
        });
        [self.clone()].into_iter().chain(others).find(|variant| variant.has_digest(text, digest))
    }

    /// Whether a text, as it was saved, has this digest. An editor may have added or removed the
    /// final line break since.
    fn has_digest(&self, text: &str, digest: &str) -> bool {
        let mut hasher = Md5::new();
        hasher.update(if self.has_mark { "\u{feff}" } else { "" });
        let body = text.strip_suffix('\n').unwrap_or(text);
        let mut done = 0;
        for at in self.returns.iter().map(|&at| at as usize).filter(|&at| at < body.len()) {
            hasher.update(self.encode(text, done..at));
            hasher.update("\r");
            done = at;
        }
        hasher.update(self.encode(text, done..body.len()));
        let digest = u128::from_str_radix(digest, 16).ok();
        ["\n", "\r\n", ""].iter().any(|end| {
            Some(u128::from_be_bytes(hasher.clone().chain_update(end).finalize().into())) == digest
        })
    }

    /// The points from which saved offsets and the text's offsets differ by a new amount.
    fn shifts(&self, text: &str) -> Vec<Shift> {
        if self.is_plain() {
            let shift = |(&at, returns_so_far)| Shift { saved: at + returns_so_far, text: at };
            return self.returns.iter().zip(1..).map(shift).collect();
        }
        let mut shifts = Vec::new();
        let mut saved = 0;
        for (at, c) in text.char_indices() {
            if c == '\n' && self.returns.binary_search(&(at as Offset)).is_ok() {
                saved += 1;
                shifts.push(Shift { saved, text: at as Offset });
            }
            if c.is_ascii() {
                saved += 1;
            } else {
                saved += self.encode(text, at..at + c.len_utf8()).len() as Offset;
                shifts.push(Shift { saved, text: (at + c.len_utf8()) as Offset });
            }
        }
        shifts
    }
}
