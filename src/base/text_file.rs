//! A text with the path that messages about it name.

use std::path::PathBuf;

/// A file's text, with its path for the messages about it.
#[derive(Debug)]
pub struct TextFile {
    pub path: PathBuf,
    pub text: String,
}
