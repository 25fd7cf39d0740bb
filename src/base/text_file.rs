//! A text with the path that messages about it name.

use std::path::PathBuf;

#[derive(Debug)]
pub struct TextFile {
    pub path: PathBuf,
    pub text: String,
}
