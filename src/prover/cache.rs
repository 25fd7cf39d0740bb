//! Keeps the prover's answers: a file for each module and question, named after all that it rests on.
//!
//! So caches merge by copying. A file that is damaged or of another version is as good as none.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::base::digest::md5_hex;

/// Raise it when an answer's form or meaning changes.
const VERSION: &str = "rocqfold cache 5";
/// Folders that start with this are removed, so no folder of the user's may have such a name.
const SCRATCH_PREFIX: &str = ".rocqfold-work-";

static SCRATCH_COUNT: AtomicUsize = AtomicUsize::new(0);

/// The folder of answers.
pub struct Cache {
    folder: PathBuf,
    /// The names that the folder had when it was opened, sorted, so that it is listed only once.
    names: Vec<String>,
}

/// What an answer is filed under.
pub struct Entry<'e> {
    pub module: &'e str,
    pub question: &'e str,
    /// A digest.
    pub key: &'e str,
}

/// A folder of one's own within the cache, which is removed afterwards.
pub struct Scratch {
    pub path: PathBuf,
    _in_use: Option<fs::File>,
}

impl Entry<'_> {
    /// What all the versions of this answer start with.
    fn stem(&self) -> String {
        let is_plain = |c: &char| c.is_ascii_alphanumeric() || "._".contains(*c);
        let readable: String = self.module.chars().filter(is_plain).take(100).collect();
        format!("{}-{readable}-{}-", self.question, &md5_hex(self.module)[..8])
    }

    fn file_name(&self) -> String {
        format!("{}{}.json", self.stem(), self.key)
    }
}

impl Cache {
    /// Opens the folder, and makes it if it is missing.
    pub fn open(folder: &Path) -> io::Result<Cache> {
        fs::create_dir_all(folder)?;
        let entries = fs::read_dir(folder)?.flatten();
        let mut names: Vec<String> =
            entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort_unstable();
        let cache = Cache { folder: folder.canonicalize()?, names };
        // `--cache .` must not make Git ignore a project, nor replace its own rules.
        let is_ours = |name: &String| is_entry(name) || name.starts_with(SCRATCH_PREFIX);
        if cache.names.iter().all(is_ours) {
            cache.write(".gitignore", b"*\n")?;
        }
        cache.sweep();
        Ok(cache)
    }

    /// Removes the scratch folders of runs that were killed. A run holds a lock on its own, though
    /// not in the moment after it has made one.
    fn sweep(&self) {
        let is_scratch = |name: &&String| {
            name.strip_prefix(SCRATCH_PREFIX)
                .is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit() || b == b'-'))
        };
        for path in self.names.iter().filter(is_scratch).map(|name| self.folder.join(name)) {
            let age = path
                .metadata()
                .and_then(|found| found.modified())
                .ok()
                .and_then(|made| made.elapsed().ok());
            let is_free = fs::File::open(&path).is_ok_and(|folder| folder.try_lock().is_ok());
            if is_free && age.is_some_and(|age| age.as_secs() > 10) {
                let _ = fs::remove_dir_all(path);
            }
        }
    }

    /// Makes a folder to work in.
    pub fn scratch(&self) -> io::Result<Scratch> {
        loop {
            let count = SCRATCH_COUNT.fetch_add(1, Ordering::Relaxed);
            let path = self.folder.join(format!("{SCRATCH_PREFIX}{}-{count}", std::process::id()));
            match fs::create_dir(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                made => {
                    let _in_use =
                        fs::File::open(&path).ok().filter(|folder| folder.try_lock().is_ok());
                    return made.map(|()| Scratch { path, _in_use });
                }
            }
        }
    }

    /// The answer that is filed under an entry, unless there is none or it is damaged.
    pub fn get<T: DeserializeOwned>(&self, entry: &Entry) -> Option<T> {
        let path = self.folder.join(entry.file_name());
        path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
        let text = fs::read_to_string(path).ok()?;
        let (first_line, json) = text.split_once('\n')?;
        serde_json::from_str(json).ok().filter(|_| first_line == seal(json))
    }

    /// Files an answer, in place of those for other versions of the module.
    pub fn put(&self, entry: &Entry, answer: &impl Serialize) -> io::Result<()> {
        let json = serde_json::to_string(answer)?;
        let (name, stem) = (entry.file_name(), entry.stem());
        self.write(&name, format!("{}\n{json}", seal(&json)).as_bytes())?;
        let from_stem = &self.names[self.names.partition_point(|other| *other < stem)..];
        let versions = from_stem.iter().take_while(|other| other.starts_with(&stem));
        for older in versions.filter(|other| is_entry(other) && **other != name) {
            // Another run may have been quicker.
            let _ = fs::remove_file(self.folder.join(older));
        }
        Ok(())
    }

    /// The file appears whole or not at all.
    fn write(&self, name: &str, content: &[u8]) -> io::Result<()> {
        let scratch = self.scratch()?;
        fs::write(scratch.path.join(name), content)?;
        fs::rename(scratch.path.join(name), self.folder.join(name))
    }
}

/// Whether a file has the name of an answer, which ends in a digest.
fn is_entry(name: &str) -> bool {
    let key = name.strip_suffix(".json").and_then(|stem| stem.rsplit('-').next());
    key.is_some_and(|key| key.len() == 32 && key.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

fn seal(json: &str) -> String {
    format!("{VERSION} {}", md5_hex(json))
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // What stays is swept by a later run.
        let _ = fs::remove_dir_all(&self.path);
    }
}
