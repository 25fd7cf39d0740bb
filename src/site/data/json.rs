//! JSON, with a quicker way for long texts. serde_json looks at a string byte by byte.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use crate::base::block::length_before_far;

/// A text that is long enough for the quicker way to pay. Only [`write`] can write it.
pub struct LongText<T>(pub T);

impl<T: AsRef<str>> Serialize for LongText<T> {
    /// Hands the text over as bytes, since a format may write those as it likes.
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(self.0.as_ref().as_bytes())
    }
}

/// Appends a value.
pub fn write(out: &mut Vec<u8>, value: &impl Serialize) {
    // Our values are lists, strings and numbers, which always serialise.
    let _ = value.serialize(&mut serde_json::Serializer::with_formatter(out, BytesAsText));
}

/// The compact format, with the bytes of a [`LongText`] as a string.
struct BytesAsText;

impl Formatter for BytesAsText {
    fn write_byte_array<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        mut text: &[u8],
    ) -> io::Result<()> {
        out.write_all(b"\"")?;
        loop {
            let at =
                length_before_far(text, |it| it.is_within(0, 0x1f) | it.is(b'"') | it.is(b'\\'));
            out.write_all(&text[..at])?;
            let Some(&byte) = text.get(at) else { return out.write_all(b"\"") };
            match byte {
                b'\n' => out.write_all(b"\\n")?,
                b'\t' => out.write_all(b"\\t")?,
                sign @ (b'"' | b'\\') => out.write_all(&[b'\\', sign])?,
                control => write!(out, "\\u{control:04x}")?,
            }
            text = &text[at + 1..];
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_long_text_reads_back_as_it_was(text in "[\\x00-\\x7fé⊕]{0,20}[a-z ]{0,40}[\"\\\\\n]?[a-z]{0,20}") {
            let mut json = Vec::new();
            write(&mut json, &[LongText(&text)]);
            prop_assert_eq!(serde_json::from_slice::<[String; 1]>(&json).unwrap(), [text]);
        }
    }
}
