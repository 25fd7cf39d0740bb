//! How much of a site a run is about, which decides what it keeps of earlier runs into its folder.

use std::path::{Path, PathBuf};

use crate::base::path::{is_within, tidy};

#[derive(Default)]
pub enum Coverage {
    /// The project itself says what its modules are.
    #[default]
    Project,
    /// One source, as from a Makefile's rule for each file.
    OneSource,
    /// Several files or folders, which may or may not be all there is.
    Part { folders: Vec<PathBuf> },
}

impl Coverage {
    /// Whether a module of an earlier run, whose source had this path, is still part of the site.
    pub fn keeps(&self, source: &str) -> bool {
        let source = Path::new(source);
        match self {
            Coverage::Project => false,
            Coverage::OneSource => true,
            Coverage::Part { folders } => {
                let was_walked = folders.iter().any(|folder| source.starts_with(tidy(folder)));
                !was_walked && is_within(source) && source.is_file()
            }
        }
    }
}
