//! Tells, without reading a file, that it is as it was.

use std::fs::Metadata;
use std::path::Path;
use std::time::{Duration, SystemTime};

/// The longest tick of a file system's clock. Within one, a file can change again and keep its
/// times.
const TICK: Duration = Duration::from_secs(2);

/// How long an editor may take between emptying a file and writing it.
pub const SAVING: Duration = Duration::from_secs(2);

/// Whether an editor may be about to write this file.
pub fn is_just_emptied(path: &Path) -> bool {
    let empty = path.metadata().ok().filter(|found| found.is_file() && found.len() == 0);
    let age = empty.and_then(|found| found.modified().ok()?.elapsed().ok());
    age.is_some_and(|age| age < SAVING)
}

/// What the file system says of a file. Any change to the file changes its stamp.
#[derive(Clone, PartialEq)]
pub struct Stamp {
    modified: SystemTime,
    length: u64,
    /// Its inode and the time of its last change, which not even `cp -p` can keep.
    change: Option<(u64, i64, i64)>,
}

impl Stamp {
    /// Gives `None` for a file that has only just been written, and so can change again unseen.
    pub fn of(path: &Path) -> Option<Stamp> {
        let found = path.metadata().ok()?;
        let modified =
            found.modified().ok().filter(|time| !time.elapsed().is_ok_and(|age| age < TICK))?;
        Some(Stamp { modified, length: found.len(), change: last_change(&found) })
    }
}

#[cfg(unix)]
fn last_change(found: &Metadata) -> Option<(u64, i64, i64)> {
    use std::os::unix::fs::MetadataExt;
    Some((found.ino(), found.ctime(), found.ctime_nsec()))
}

/// Gives nothing, since other systems do not tell the time of the last change.
#[cfg(not(unix))]
fn last_change(_found: &Metadata) -> Option<(u64, i64, i64)> {
    None
}
