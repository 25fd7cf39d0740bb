//! Strings with backslash escapes, as in dune files and DOT graphs.

/// The length of the string that opens `text`, with its quotes. One that never closes takes it all.
pub fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return at + 1,
            b'\\' => drop(bytes.next()),
            _ => {}
        }
    }
    text.len()
}
