//! Sinks for one file, whose name the user has chosen.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::{Folder, Sink, failure};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::path::{folder_of, has_extension};

/// What a single file holds.
#[derive(Clone, Copy)]
pub enum FileFormat {
    Html,
    Json,
    /// The list of changes, in Markdown.
    Changes,
}

/// A sink that writes whatever it is given to one path. It replaces only a file of its own format.
pub struct OneFile {
    path: PathBuf,
    format: FileFormat,
    folder: Folder,
}

impl OneFile {
    /// A sink for the file at `path`.
    pub fn new(path: &Path, format: FileFormat) -> Self {
        Self { path: path.to_owned(), format, folder: Folder::new(folder_of(path)) }
    }

    /// A device or a pipe cannot be replaced, only written to.
    fn is_special(&self) -> bool {
        self.path.metadata().is_ok_and(|found| !found.is_file())
    }

    /// Fails if the path is that of a project's file, as when the name is forgotten in `-o *.v`.
    pub fn check(&self) -> Result<()> {
        let (endings, openers, what, hint): (&[&str], &[&str], _, _) = match self.format {
            FileFormat::Html => (
                &["html", "htm"],
                &["<"],
                "page",
                "give `-o` the name of the page to write, as in `-o A.html A.v`",
            ),
            FileFormat::Json => (
                &["json"],
                &["{"],
                "JSON file",
                "give `--json` the name of the file to write, as in `--json index.json`",
            ),
            // A hand-kept changelog has the same ending.
            FileFormat::Changes => (
                &[],
                &["### ", "No declaration"],
                "list of changes",
                "give `--changes` a file of its own, and paste from that",
            ),
        };
        let has_any =
            |endings: &[&str]| endings.iter().any(|ending| has_extension(&self.path, ending));
        let is_other_text = || {
            let opens = |start: &Vec<u8>| openers.iter().any(|it| start.starts_with(it.as_bytes()));
            self.start().is_some_and(|start| !start.is_empty() && !opens(&start))
        };
        if has_any(endings) || !(has_any(&["v", "glob", "vo", "html"]) || is_other_text()) {
            return Ok(());
        }
        let fault =
            Diagnostic::error("write", format!("this is no {what}, and it would be overwritten"));
        Err(fault.in_file(&self.path).hint(hint).into())
    }

    /// The start of the file that is there, from its first byte that is no blank.
    fn start(&self) -> Option<Vec<u8>> {
        let mut start = Vec::new();
        let file = self.path.is_file().then(|| File::open(&self.path))?.ok()?;
        file.take(1024).read_to_end(&mut start).ok()?;
        Some(start.trim_ascii_start().to_vec())
    }
}

impl Sink for OneFile {
    fn open(&mut self, inputs: &[PathBuf]) -> Result<()> {
        self.check()?;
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

/// A sink that prints the one page that it is given.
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
