//! How much of a site a run is about, which decides what it keeps of earlier runs into its folder.

use std::path::PathBuf;

/// How much of a site a run is about.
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
