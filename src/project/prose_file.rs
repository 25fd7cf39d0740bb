//! Reads a text that is no source: a guide, a header, a list of patterns.

use std::path::Path;

use encoding_rs::Encoding;

use super::encoding::decode;
use super::read::InputReader;
use super::remarks;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::text_file::TextFile;

/// Reads a file of prose. A README is often newer than the sources, so their encoding holds only if
/// it is not UTF-8.
pub fn read_text(
    path: &Path,
    of_sources: Option<&'static Encoding>,
    reader: &InputReader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<TextFile> {
    let bytes = reader.bytes(path)?;
    let declared = of_sources.filter(|_| str::from_utf8(&bytes).is_err());
    let (text, saved) = decode(bytes, declared);
    diagnostics.extend(remarks::on_unlikely_encoding(path, &text, &saved));
    Ok(TextFile { path: path.to_owned(), text })
}
