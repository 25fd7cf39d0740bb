//! Reads input files: only those that the run may read, and within the limits on their size.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Take};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::encoding::decode;
use crate::base::access::Access;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::stamp::is_just_emptied;
use crate::base::text_file::TextFile;
use crate::glob::{Glob, GlobReader};

/// The most that a file may hold.
#[derive(Clone, Copy)]
pub struct Limit {
    bytes: u64,
    in_words: &'static str,
}

pub const SOURCE_LIMIT: Limit = Limit { bytes: 64 << 20, in_words: "64 MiB" };
pub const INDEX_LIMIT: Limit = Limit { bytes: 256 << 20, in_words: "256 MiB" };
const GLOB_LIMIT: Limit = Limit { bytes: 1 << 30, in_words: "1 GiB" };

/// How many bytes of a `.glob` file are read at a time.
const PIECE: usize = 1 << 17;

impl Limit {
    fn check(self, path: &Path, bytes: u64) -> Result<()> {
        if bytes <= self.bytes {
            return Ok(());
        }
        let message = format!("this file is larger than the limit of {}", self.in_words);
        let fault = Diagnostic::error("too-large", message).in_file(path);
        Err(fault.hint("split it, or leave it out").into())
    }
}

pub const OUTSIDE_HINT: &str = "name its folder on the command line, or drop `--safe`";

/// The reader of inputs. It remembers each file, so that the run never overwrites it.
pub struct InputReader<'a> {
    pub access: &'a Access,
    /// Whether files are read while they are edited, as they are under `--watch`.
    pub meets_editors: bool,
    files_read: Mutex<Vec<PathBuf>>,
}

impl<'a> InputReader<'a> {
    /// A reader with these rights, which has read nothing yet.
    pub fn new(access: &'a Access) -> Self {
        InputReader { access, meets_editors: false, files_read: Mutex::default() }
    }

    /// Opens a file, and gives its size. A pipe or a device has none, so it is cut one byte past the limit.
    fn open(&self, path: &Path, limit: Limit) -> Result<(Take<File>, usize)> {
        self.note(path)?;
        let failed = |error| unreadable(path, &error);
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        limit.check(path, size)?;
        Ok((file.take(limit.bytes + 1), size as usize))
    }

    /// Reads a file that is within a limit.
    pub fn bytes_within(&self, path: &Path, limit: Limit) -> Result<Vec<u8>> {
        let (mut file, size) = self.open(path, limit)?;
        let mut bytes = Vec::with_capacity(size + 1);
        let length = file.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
        limit.check(path, length as u64).map(|()| bytes)
    }

    /// Reads every module of a `.glob` file.
    pub fn globs(&self, path: &Path) -> Result<Vec<Glob>> {
        let (mut file, size) = self.open(path, GLOB_LIMIT)?;
        let mut reader = GlobReader::new(size);
        by_whole_lines(&mut file, |piece| reader.read(piece))
            .map_err(|error| unreadable(path, &error))?;
        GLOB_LIMIT.check(path, GLOB_LIMIT.bytes + 1 - file.limit())?;
        Ok(reader.finish())
    }

    /// Notes a file as an input, whether or not it need be read again.
    pub fn note(&self, path: &Path) -> Result<()> {
        self.check(path)?;
        self.files_read.lock().unwrap_or_else(PoisonError::into_inner).push(path.to_owned());
        Ok(())
    }

    /// Reads a file that is no larger than a source may be.
    pub fn bytes(&self, path: &Path) -> Result<Vec<u8>> {
        let bytes = self.bytes_within(path, SOURCE_LIMIT)?;
        if bytes.is_empty() && self.meets_editors {
            while is_just_emptied(path) {
                std::thread::sleep(Duration::from_millis(5));
            }
            return self.bytes_within(path, SOURCE_LIMIT);
        }
        Ok(bytes)
    }

    /// Reads a text in any of the encodings and line ends that sources can have.
    pub fn text(&self, path: &Path) -> Result<TextFile> {
        Ok(TextFile { path: path.to_owned(), text: decode(self.bytes(path)?, None).0 })
    }

    /// An error, for a file that was asked for by name.
    pub fn check(&self, path: &Path) -> Result<()> {
        if self.access.may_read(path) {
            return Ok(());
        }
        let message = "this leads out of the checkout, and `--safe` reads nothing there";
        Err(Diagnostic::error("untrusted", message).in_file(path).hint(OUTSIDE_HINT).into())
    }

    /// A warning, for a file that was only come across.
    pub fn admits(&self, path: &Path, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let may_read = self.access.may_read(path);
        diagnostics.extend((!may_read).then(|| left_out(path)));
        may_read
    }

    /// The files that have been read so far.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.files_read.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// Gives a file to `take` in pieces, each of which ends with a line or with the file.
fn by_whole_lines(file: impl Read, mut take: impl FnMut(&[u8])) -> io::Result<()> {
    let (mut file, mut line) = (BufReader::with_capacity(PIECE, file), Vec::new());
    // Reading one line fills the buffer, and joins the line that the last filling has cut.
    while file.read_until(b'\n', &mut line)? > 0 {
        take(&line);
        line.clear();
        let whole_lines = memchr::memrchr(b'\n', file.buffer()).map_or(0, |last| last + 1);
        take(&file.buffer()[..whole_lines]);
        file.consume(whole_lines);
    }
    Ok(())
}

/// The warning for a file that `--safe` leaves out.
pub fn left_out(path: &Path) -> Diagnostic {
    let message =
        format!("{} leads out of the checkout, so `--safe` leaves it out", path.display());
    Diagnostic::warning("untrusted", message).in_file(path).hint(OUTSIDE_HINT)
}

/// The error for a file that cannot be read.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_piece_ends_within_a_line() {
        let (short, long) = ("a line\n".repeat(PIECE / 3), "x".repeat(2 * PIECE));
        let text = [&short, &long, "\n", &short, "the last"].concat();
        let mut pieces = Vec::new();
        by_whole_lines(text.as_bytes(), |piece| pieces.push(piece.to_vec())).unwrap();
        assert_eq!(pieces.concat(), text.as_bytes());
        pieces.retain(|piece| !piece.is_empty() && !piece.ends_with(b"\n"));
        assert_eq!(pieces, [b"the last"]);
    }
}
