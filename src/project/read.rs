//! Reads input files, within the limits on their size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::encoding::decode;
use crate::base::diagnostic::{Diagnostic, Result};

#[derive(Clone, Copy)]
pub struct Limit(u64, &'static str);

pub const SOURCE_LIMIT: Limit = Limit(64 << 20, "64 MiB");
pub const GLOB_LIMIT: Limit = Limit(1 << 30, "1 GiB");

pub fn unreadable(path: &Path, error: &io::Error) -> Box<Diagnostic> {
    let fault = Diagnostic::error("unreadable", format!("cannot read it: {error}")).in_file(path);
    let is_pattern = path.to_string_lossy().contains('*');
    Box::new(match error.kind() {
        io::ErrorKind::NotFound if is_pattern => {
            fault.hint("no file matches this pattern; is the project compiled?")
        }
        io::ErrorKind::NotFound => {
            fault.hint("check the path, which counts from the current folder")
        }
        _ => fault,
    })
}

/// Replaces the content of `buffer`, whose room is reused.
pub fn read_into(path: &Path, limit: Limit, buffer: &mut Vec<u8>) -> Result<()> {
    let too_large = || {
        let message = format!("this file is larger than the limit of {}", limit.1);
        Box::new(
            Diagnostic::error("too-large", message).in_file(path).hint("split it, or leave it out"),
        )
    };
    let failed = |error| unreadable(path, &error);
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    if size > limit.0 {
        return Err(too_large());
    }
    buffer.clear();
    buffer.reserve_exact(size as usize + 1);
    // A pipe or a device has no size.
    match file.take(limit.0 + 1).read_to_end(buffer).map_err(failed)? as u64 > limit.0 {
        true => Err(too_large()),
        false => Ok(()),
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_into(path, SOURCE_LIMIT, &mut bytes)?;
    Ok(bytes)
}

/// Any text file, in any of the encodings and line ends that sources can have.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(decode(read_bytes(path)?, None).0)
}
