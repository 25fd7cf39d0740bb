//! A note on a folder, which holds for as long as no file in it changes.
//!
//! It is an extended attribute, since a file would be published with the site. Where the system
//! has none, or no room for this one, there is no receipt.

use std::path::Path;

use crate::base::digest::fingerprint;
use crate::base::stamp::Stamp;

pub fn read(folder: &Path, key: &str) -> Option<Vec<u8>> {
    let stored = attribute::get(folder)?;
    // The folder is looked at only if the key is right.
    let content =
        stored.strip_prefix(key.as_bytes())?.strip_prefix(state_of(folder)?.as_bytes())?;
    Some(content.to_vec())
}

pub fn keep(folder: &Path, key: &str, content: &[u8]) {
    if let Some(state) = state_of(folder) {
        attribute::set(folder, &[key.as_bytes(), state.as_bytes(), content].concat());
    }
}

fn state_of(folder: &Path) -> Option<String> {
    let mut files = Vec::new();
    for entry in folder.read_dir().ok()? {
        let entry = entry.ok()?;
        // What a link leads to can change unseen.
        let found = entry.metadata().ok().filter(|found| !found.is_symlink())?;
        files.push((entry.file_name(), Stamp::new(&found)?));
    }
    files.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
    Some(fingerprint(&files))
}

#[cfg(unix)]
mod attribute {
    use std::path::Path;

    const NAME: &str = "user.rocqfold";

    pub fn get(folder: &Path) -> Option<Vec<u8>> {
        xattr::get_deref(folder, NAME).ok()?
    }

    pub fn set(folder: &Path, value: &[u8]) {
        // Without it the next run only takes its usual time.
        let _ = xattr::set_deref(folder, NAME, value);
    }
}

#[cfg(not(unix))]
mod attribute {
    use std::path::Path;

    pub fn get(_folder: &Path) -> Option<Vec<u8>> {
        None
    }

    pub fn set(_folder: &Path, _value: &[u8]) {}
}
