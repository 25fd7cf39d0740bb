//! Where a site's files go: a folder, one file, the standard output, or memory.

mod folder;
mod manifest;
#[cfg(any(test, feature = "fuzzing"))]
mod memory;
mod single;
mod site_folder;

use std::io;
use std::path::{Path, PathBuf};

pub use folder::Folder;
pub use manifest::{Manifest, StoredModule, StoredSource};
#[cfg(any(test, feature = "fuzzing"))]
pub use memory::Memory;
pub use single::{FileFormat, OneFile};
pub use site_folder::SiteFolder;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::settings::Destination;

/// Takes named files, from several threads at once.
pub trait Sink: Send + Sync {
    /// Prepares for a build's first write. It is given the files that must not be overwritten.
    fn open(&mut self, _inputs: &[PathBuf]) -> Result<()> {
        Ok(())
    }

    /// Ends a build, after its last write. Until then, other runs into the same place wait.
    fn close(&mut self) {}

    fn write(&self, name: &str, content: &[u8]) -> Result<()>;

    /// Takes the place of `write` for a file of the site that is there already with its content.
    fn keep(&self, _name: &str) {}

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

    /// Whether there is a file or a folder at this path, which may lead into a sub-folder.
    fn has(&self, name: &str) -> bool {
        self.read(name).is_some()
    }

    /// The paths of the files that are there, those in sub-folders too, but for hidden ones.
    fn all_paths(&self) -> Vec<String> {
        self.names()
    }

    /// What to tell the user was written.
    fn location(&self) -> Option<PathBuf> {
        None
    }
}

/// The sink that writes to a destination.
pub fn sink_for(destination: &Destination) -> Box<dyn Sink> {
    match destination {
        Destination::Folder(path) => Box::new(Folder::new(path)),
        Destination::File(path) => Box::new(OneFile::new(path, FileFormat::Html)),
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
