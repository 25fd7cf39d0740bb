//! Where a site's files go: a folder, one file, the standard output, or memory.

mod folder;
#[cfg(any(test, feature = "fuzzing"))]
mod memory;
mod receipt;
mod single;

use std::io;
use std::path::{Path, PathBuf};

pub use folder::Folder;
#[cfg(any(test, feature = "fuzzing"))]
pub use memory::Memory;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::settings::Destination;

/// How much of a file `start_of` gives, which is enough to tell who wrote it.
const START_LENGTH: usize = 1024;

/// Takes named files, from several threads at once.
pub trait Sink: Send + Sync {
    /// Called before each build's first write, with the files that must not be overwritten.
    fn open(&mut self, _inputs: &[PathBuf]) -> Result<()> {
        Ok(())
    }

    /// Called after each build's last write. Until then, other runs into the same place wait.
    fn close(&mut self) {}

    fn write(&self, name: &str, content: &[u8]) -> Result<()>;

    /// The files that are there.
    fn names(&self) -> Vec<String> {
        Vec::new()
    }

    fn read(&self, _name: &str) -> Option<Vec<u8>> {
        None
    }

    fn remove(&self, _name: &str) -> Result<()> {
        Ok(())
    }

    /// The first bytes of a file that is there already. A folder has none.
    fn start_of(&self, _name: &str) -> Option<String> {
        None
    }

    /// Keeps a few bytes under a key, for as long as no file here changes. It may not.
    fn keep_receipt(&self, _key: &str, _content: &[u8]) {}

    fn receipt(&self, _key: &str) -> Option<Vec<u8>> {
        None
    }

    /// What to tell the user was written.
    fn location(&self) -> Option<PathBuf> {
        None
    }
}

pub fn sink_for(destination: &Destination) -> Box<dyn Sink> {
    match destination {
        Destination::Folder(path) => Box::new(Folder::new(path)),
        Destination::File(path) => Box::new(single::OneFile::new(path)),
        Destination::Stdout => Box::new(single::Stdout),
    }
}

fn failure(path: &Path, error: &io::Error) -> Box<Diagnostic> {
    let hint = match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            "free some space, and run again"
        }
        _ => "check that the output folder can be written to, or choose another with `-d`",
    };
    Diagnostic::error("write", format!("cannot write it: {error}")).in_file(path).hint(hint).into()
}
