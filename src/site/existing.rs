//! What the output folder held before the run.

use rustc_hash::FxHashMap;

use crate::base::file_role::FileRole;

/// The files that matter to the pages, and that were there. The folder is looked at once, before
/// anything is written, so that no page depends on which came first.
#[derive(Default)]
pub struct ExistingFiles {
    /// The role of each, or `None` for a file of the user's.
    roles: FxHashMap<String, Option<FileRole>>,
}

impl FromIterator<(String, Option<FileRole>)> for ExistingFiles {
    fn from_iter<Files: IntoIterator<Item = (String, Option<FileRole>)>>(files: Files) -> Self {
        ExistingFiles { roles: files.into_iter().collect() }
    }
}

impl ExistingFiles {
    /// Whether the file was there.
    pub fn has(&self, name: &str) -> bool {
        self.roles.contains_key(name)
    }

    /// Whether the file was there, and was anything but one of ours with this role.
    pub fn has_other_than(&self, name: &str, role: FileRole) -> bool {
        self.roles.get(name).is_some_and(|&own| own != Some(role))
    }
}
