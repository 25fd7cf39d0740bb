//! Sinks for one page, whose name the user has chosen.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Folder, Sink, failure};
use crate::base::diagnostic::Result;
use crate::base::path::folder_of;

pub struct OneFile {
    path: PathBuf,
    folder: Folder,
}

impl OneFile {
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), folder: Folder::new(folder_of(path)) }
    }

    /// A device or a pipe cannot be replaced, only written to.
    fn is_special(&self) -> bool {
        self.path.metadata().is_ok_and(|found| !found.is_file())
    }
}

impl Sink for OneFile {
    fn open(&mut self, inputs: &[PathBuf]) -> Result<()> {
        if self.is_special() { Ok(()) } else { self.folder.open(inputs) }
    }

    fn close(&mut self) {
        self.folder.close();
    }

    fn write(&self, _name: &str, content: &[u8]) -> Result<()> {
        if self.is_special() {
            return fs::write(&self.path, content).map_err(|error| failure(&self.path, &error));
        }
        self.folder.replace(self.path.file_name().unwrap_or_default(), content)
    }

    fn location(&self) -> Option<PathBuf> {
        Some(self.path.clone())
    }
}

pub struct Stdout;

impl Sink for Stdout {
    fn write(&self, _name: &str, content: &[u8]) -> Result<()> {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(content).and_then(|()| stdout.flush()) {
            // The reader has seen all that it wanted.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(failure(Path::new("<stdout>"), &error))
            }
            _ => Ok(()),
        }
    }
}
