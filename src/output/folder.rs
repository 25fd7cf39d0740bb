//! Writes files: each whole or not at all, only when it has changed, and never over an input.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};
use walkdir::{DirEntry, WalkDir};

use super::{Sink, failure};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::path::{folder_of, joined};

const SCRATCH_PREFIX: &str = ".rocqfold-scratch-";

/// Tells apart the scratch files of one process.
static SCRATCH_COUNT: AtomicUsize = AtomicUsize::new(0);

/// A sink that is a folder.
pub struct Folder {
    path: PathBuf,
    /// The names of the inputs that lie in the folder.
    inputs: FxHashSet<OsString>,
    /// Runs into one folder take turns, so that each sees all of those before it.
    lock: Option<File>,
}

impl Folder {
    /// A sink for the folder at `path`, which is made when the sink is opened.
    pub fn new(path: &Path) -> Folder {
        Folder { path: path.to_owned(), inputs: FxHashSet::default(), lock: None }
    }

    /// Writes a scratch file and renames it, so that nobody sees half of the content.
    pub(super) fn replace(&self, name: &OsStr, content: &[u8]) -> Result<()> {
        let path = self.path.join(name);
        if holds(&path, content) {
            return Ok(());
        }
        if self.inputs.contains(name) {
            let fault = Diagnostic::error("write", "this input would be overwritten").in_file(path);
            return Err(fault.hint("move it, or write elsewhere").into());
        }
        let count = SCRATCH_COUNT.fetch_add(1, Ordering::Relaxed);
        let scratch = self.path.join(format!("{SCRATCH_PREFIX}{}-{count}", std::process::id()));
        let written = File::create_new(&scratch).and_then(|mut file| file.write_all(content));
        written.and_then(|()| fs::rename(&scratch, &path)).map_err(|error| {
            // It may never have been made.
            let _ = fs::remove_file(&scratch);
            failure(&path, &error)
        })
    }
}

impl Sink for Folder {
    fn open(&mut self, inputs: &[PathBuf]) -> Result<()> {
        let real = fs::create_dir_all(&self.path).and_then(|()| self.path.canonicalize());
        let real = real.map_err(|error| failure(&self.path, &error))?;
        self.inputs = names_within(&real, inputs);
        // Our own lock from a build that failed would stand in the way.
        self.lock = None;
        self.lock = lock_and_sweep(&self.path);
        Ok(())
    }

    fn write(&self, name: &str, content: &[u8]) -> Result<()> {
        self.replace(name.as_ref(), content)
    }

    fn close(&mut self) {
        self.lock = None;
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    /// Reads a file of the folder, unless it is a link: we write none, and one could lead anywhere.
    fn read(&self, name: &str) -> Option<Vec<u8>> {
        let path = self.path.join(name);
        path.symlink_metadata().ok().filter(fs::Metadata::is_file).and_then(|_| fs::read(path).ok())
    }

    fn remove(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        match self.inputs.contains(OsStr::new(name)) {
            true => Ok(()),
            false => fs::remove_file(&path).map_err(|error| failure(&path, &error)),
        }
    }

    fn has(&self, name: &str) -> bool {
        self.path.join(name).exists()
    }

    fn all_paths(&self) -> Vec<String> {
        let is_visible = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let entries =
            WalkDir::new(&self.path).sort_by_file_name().into_iter().filter_entry(is_visible);
        let files = entries.flatten().filter(|entry| !entry.file_type().is_dir());
        files
            .filter_map(|file| Some(joined(file.path().strip_prefix(&self.path).ok()?, "/")))
            .collect()
    }

    fn location(&self) -> Option<PathBuf> {
        Some(self.path.clone())
    }
}

/// The names of the `files` that lie directly in the folder with this real path.
fn names_within(real: &Path, files: &[PathBuf]) -> FxHashSet<OsString> {
    // An input can also be a link to a file in the folder.
    let targets =
        files.iter().filter(|file| file.is_symlink()).flat_map(|link| link.canonicalize());
    let files: Vec<PathBuf> = files.iter().cloned().chain(targets).collect();
    let mut is_that_folder: FxHashMap<&Path, bool> = FxHashMap::default();
    let within = files.iter().filter(|file| {
        let folder = folder_of(file);
        let look = || folder.canonicalize().is_ok_and(|folder| folder == real);
        *is_that_folder.entry(folder).or_insert_with(look)
    });
    within.filter_map(|file| Some(file.file_name()?.to_owned())).collect()
}

/// Waits for other runs, and removes the scratch files of one that was killed.
///
/// Where folders cannot be locked, such files stay, and do no harm.
fn lock_and_sweep(folder: &Path) -> Option<File> {
    let lock = File::open(folder).ok()?;
    lock.lock().ok()?;
    for entry in fs::read_dir(folder).ok()?.flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(SCRATCH_PREFIX.as_bytes()) {
            let _ = fs::remove_file(entry.path());
        }
    }
    Some(lock)
}

/// Whether the file has this content already.
fn holds(path: &Path, content: &[u8]) -> bool {
    let is_alike =
        path.metadata().is_ok_and(|found| found.is_file() && found.len() == content.len() as u64);
    is_alike
        && File::open(path).is_ok_and(|mut file| {
            let mut buffer = vec![0; content.len().min(1 << 16)];
            content.chunks(1 << 16).all(|chunk| {
                let buffer = &mut buffer[..chunk.len()];
                file.read_exact(buffer).is_ok() && buffer == chunk
            })
        })
}
