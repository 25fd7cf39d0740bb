//! Tells whether a compiled file was made from a source as it is now.
//!
//! A `.vo` file does not say. The compiler writes the source's digest into the `.glob` and the
//! `.aux` file, but it does so first, and if it then fails it leaves the old `.vo` in place. Times
//! alone do not tell either, since a checkout or a copy changes them.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::base::digest::md5_hex;

/// How long it may take to copy a folder, whose files then have their times in any order.
const COPYING: Duration = Duration::from_secs(60);

/// What the compiler wrote about the source that it was last given.
struct Record {
    digest: String,
    written: SystemTime,
}

/// The compiler's `.aux` file.
struct Auxiliary {
    record: Record,
    source: PathBuf,
    has_succeeded: bool,
}

/// Whether `compiled` was made from a source with these bytes, and from today's `loaded` files.
pub fn is_compiled_from(compiled: &Path, bytes: &[u8], loaded: &[&Path]) -> bool {
    let Some(made) = modified(compiled) else { return false };
    let beside = compiled.with_extension("v");
    let auxiliary = auxiliary_of(compiled);
    let is_in_place = |it: &Auxiliary| it.source.canonicalize().ok() == beside.canonicalize().ok();
    let leeway = if auxiliary.as_ref().is_some_and(is_in_place) { Duration::ZERO } else { COPYING };
    let is_later = |time: SystemTime| time > made + leeway;
    let has_failed =
        auxiliary.as_ref().is_some_and(|it| !it.has_succeeded && it.record.written >= made);
    if has_failed || loaded.iter().copied().filter_map(modified).any(is_later) {
        return false;
    }
    let records = glob_record(compiled).into_iter().chain(auxiliary.map(|it| it.record));
    let edited = modified(&beside);
    match records.max_by_key(|record| record.written) {
        Some(record) => {
            // The compiler has read the source since its last edit, and made no file of it.
            let is_unfinished =
                edited.is_some_and(|edited| is_later(edited) && edited <= record.written);
            record.digest == md5_hex(bytes) && !is_unfinished
        }
        None => {
            edited.is_some_and(|edited| edited <= made)
                && fs::read(beside).is_ok_and(|it| it == bytes)
        }
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

/// Reads the first line of the `.glob`: `DIGEST 0a1b…`.
fn glob_record(compiled: &Path) -> Option<Record> {
    let glob = compiled.with_extension("glob");
    let mut line = [0; "DIGEST ".len() + 32];
    File::open(&glob).ok()?.read_exact(&mut line).ok()?;
    let digest = str::from_utf8(&line).ok()?.strip_prefix("DIGEST ")?;
    let is_digest = digest.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_digest.then_some(Record { digest: digest.to_owned(), written: modified(&glob)? })
}

/// Its first line is `COQAUX1 0a1b… /path/A.v`. The time that compiling took comes last.
fn auxiliary_of(compiled: &Path) -> Option<Auxiliary> {
    let path = compiled.with_file_name(format!(".{}.aux", compiled.file_stem()?.display()));
    let text = fs::read_to_string(&path).ok()?;
    let (digest, source) = text.lines().next()?.strip_prefix("COQAUX1 ")?.split_once(' ')?;
    Some(Auxiliary {
        record: Record { digest: digest.to_owned(), written: modified(&path)? },
        source: source.into(),
        has_succeeded: text.contains(" vo_compile_time "),
    })
}

/// A digest of a compiled file. Its end holds a digest of each of its parts, and those cover what
/// it requires, so no more is read.
pub fn compiled_digest(path: &Path) -> String {
    const TAIL: u64 = 1024;
    let mut tail = Vec::new();
    // One that cannot be read cannot be loaded either, so no answer is kept under this digest.
    let _ = File::open(path).and_then(|mut file| {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
        file.read_to_end(&mut tail)
    });
    md5_hex(tail)
}
