//! Tells, without reading a file, that it is as it was.

use std::fs::Metadata;
use std::path::Path;
use std::time::{Duration, SystemTime};

/// Within one tick of a file system's clock, a file can change again and keep its times.
pub const TICK: Duration = Duration::from_secs(2);

/// How long an editor may take between emptying a file and writing it.
pub const SAVING: Duration = Duration::from_secs(2);

/// Whether an editor may be about to write this file.
pub fn is_just_emptied(path: &Path) -> bool {
    let empty = path.metadata().ok().filter(|found| found.is_file() && found.len() == 0);
    let age = empty.and_then(|found| found.modified().ok()?.elapsed().ok());
    age.is_some_and(|age| age < SAVING)
}

/// Any change to a file changes its stamp, since no program can set the time of the last change.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Stamp {
    device: u64,
    inode: u64,
    length: u64,
    changed: SystemTime,
}

impl Stamp {
    #[cfg(unix)]
    pub fn new(found: &Metadata) -> Option<Stamp> {
        use std::os::unix::fs::MetadataExt;
        let since = Duration::new(found.ctime().try_into().ok()?, found.ctime_nsec() as u32);
        let changed = SystemTime::UNIX_EPOCH.checked_add(since)?;
        Some(Stamp { device: found.dev(), inode: found.ino(), length: found.len(), changed })
    }

    /// Other systems do not tell the time of the last change.
    #[cfg(not(unix))]
    pub fn new(_found: &Metadata) -> Option<Stamp> {
        None
    }

    /// `None` for a pipe, and for a file that has only just been written.
    pub fn of_settled(path: &Path) -> Option<Stamp> {
        let stamp = Stamp::new(&path.metadata().ok().filter(Metadata::is_file)?)?;
        stamp.changed.elapsed().is_ok_and(|age| age > TICK).then_some(stamp)
    }
}
