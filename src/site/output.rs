//! Writes files: each whole or not at all, only when it has changed, and never over an input.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Result};

const SCRATCH_PREFIX: &str = ".rocqfold-scratch-";

/// Tells apart the scratch files of one process.
static SCRATCH_COUNT: AtomicUsize = AtomicUsize::new(0);

pub struct Output {
    folder: PathBuf,
    /// The names of the inputs that lie in the folder.
    inputs: FxHashSet<OsString>,
    /// A shared lock on the folder, which tells other runs that our scratch files are in use.
    _lock: Option<File>,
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

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Output {
    pub fn new(folder: &Path, inputs: &[PathBuf]) -> Result<Output> {
        let real = fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
        let real = real.map_err(|error| failure(folder, &error))?;
        let mut is_here: FxHashMap<&Path, bool> = FxHashMap::default();
        let inputs = inputs.iter().filter(|input| {
            let folder = folder_of(input);
            *is_here
                .entry(folder)
                .or_insert_with(|| folder.canonicalize().is_ok_and(|folder| folder == real))
        });
        let inputs = inputs.filter_map(|input| Some(input.file_name()?.to_owned())).collect();
        Ok(Output { folder: folder.to_owned(), inputs, _lock: lock_and_sweep(folder) })
    }

    /// Writes one file anywhere, for `-o`.
    pub fn write_alone(path: &Path, content: &str, inputs: &[PathBuf]) -> Result<()> {
        // A device or a pipe cannot be replaced, only written to.
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return fs::write(path, content).map_err(|error| failure(path, &error));
        }
        Output::new(folder_of(path), inputs)?.write(path.file_name().unwrap_or_default(), content)
    }

    pub fn has(&self, name: &str) -> bool {
        self.folder.join(name).exists()
    }

    /// The first bytes of a file that is there already.
    pub fn start_of(&self, name: &str) -> Option<String> {
        let mut start = Vec::new();
        File::open(self.folder.join(name)).ok()?.take(1024).read_to_end(&mut start).ok()?;
        Some(String::from_utf8_lossy(&start).into_owned())
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
        let (path, content) = (self.folder.join(&name), content.as_ref());
        if holds(&path, content) {
            return Ok(());
        }
        if self.inputs.contains(name.as_ref().as_os_str()) {
            let fault = Diagnostic::error("write", "this input would be overwritten").in_file(path);
            return Err(fault.hint("move it, or write elsewhere").into());
        }
        let count = SCRATCH_COUNT.fetch_add(1, Ordering::Relaxed);
        let scratch = self.folder.join(format!("{SCRATCH_PREFIX}{}-{count}", std::process::id()));
        let written = File::create_new(&scratch).and_then(|mut file| file.write_all(content));
        written.and_then(|()| fs::rename(&scratch, &path)).map_err(|error| {
            // It may never have been made.
            let _ = fs::remove_file(&scratch);
            failure(&path, &error)
        })
    }
}

/// Removes the scratch files of a run that was killed, unless another run is under way.
///
/// Where folders cannot be locked, such files stay, and do no harm.
fn lock_and_sweep(folder: &Path) -> Option<File> {
    let lock = File::open(folder).ok()?;
    if lock.try_lock().is_ok() {
        for entry in fs::read_dir(folder).ok()?.flatten() {
            if entry.file_name().as_encoded_bytes().starts_with(SCRATCH_PREFIX.as_bytes()) {
                let _ = fs::remove_file(entry.path());
            }
        }
        lock.unlock().ok()?;
    }
    lock.lock_shared().ok().map(|()| lock)
}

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

pub fn to_stdout(content: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(content.as_bytes()).and_then(|()| stdout.flush()) {
        // The reader has seen all that it wanted.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(failure(Path::new("<stdout>"), &error))
        }
        _ => Ok(()),
    }
}
