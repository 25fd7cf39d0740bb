//! Keeps users' text as text within HTML.

use crate::base::byte_set::ByteSet;

static SPECIAL_IN_TEXT: ByteSet = ByteSet::of(b"<>&\0");
static SPECIAL_IN_ATTRIBUTE: ByteSet = ByteSet::of(b"<>&\"\0");

/// Appends text between tags.
#[inline]
pub fn push_text(out: &mut String, text: &str) {
    push_escaped(out, text, &SPECIAL_IN_TEXT);
}

/// Appends text within a double-quoted attribute.
pub fn push_attribute(out: &mut String, text: &str) {
    push_escaped(out, text, &SPECIAL_IN_ATTRIBUTE);
}

/// A text, escaped for the value of an attribute.
pub fn attribute(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    push_attribute(&mut escaped, text);
    escaped
}

#[inline]
fn push_escaped(out: &mut String, text: &str, special: &ByteSet) {
    let mut done = 0;
    for (at, byte) in text.bytes().enumerate() {
        if special.has(byte) {
            out.push_str(&text[done..at]);
            push_entity(out, byte);
            done = at + 1;
        }
    }
    out.push_str(&text[done..]);
}

/// Appends what stands for a byte that cannot be written as it is.
#[inline]
pub fn push_entity(out: &mut String, byte: u8) {
    match byte {
        b'<' => out.push_str("&lt;"),
        b'>' => out.push_str("&gt;"),
        b'&' => out.push_str("&amp;"),
        b'"' => out.push_str("&quot;"),
        _ => out.push('\u{fffd}'),
    }
}

/// Appends pieces that are HTML already.
#[inline(always)]
pub fn push_all<const N: usize>(out: &mut String, pieces: [&str; N]) {
    for piece in pieces {
        out.push_str(piece);
    }
}
