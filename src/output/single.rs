//! Sinks for one page, whose name the user has chosen.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Folder, Sink, failure};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::path::{folder_of, has_extension};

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

    /// Whether the path is a project's file, as when the page's name is forgotten in `-o *.v`.
    fn is_something_else(&self) -> bool {
        let has_any =
            |endings: &[&str]| endings.iter().any(|ending| has_extension(&self.path, ending));
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let start = self.folder.start_of(&name).unwrap_or_default();
        let is_other_text = !start.trim().is_empty() && !start.trim_start().starts_with('<');
        has_any(&["v", "glob", "vo"]) || (is_other_text && !has_any(&["html", "htm"]))
    }
}

impl Sink for OneFile {
    fn open(&mut self, inputs: &[PathBuf]) -> Result<()> {
        if self.is_special() {
            return Ok(());
        } else if self.is_something_else() {
            let fault = Diagnostic::error("write", "this is no page, and it would be overwritten");
            let hint = "give `-o` the name of the page to write, as in `-o A.html A.v`";
            return Err(fault.in_file(&self.path).hint(hint).into());
        }
        self.folder.open(inputs)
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
