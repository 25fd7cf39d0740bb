//! How much of a site a run is about, which decides what it keeps of earlier runs into its folder.

use std::path::PathBuf;

use crate::base::name::{is_under, split_name};
use crate::module::Module;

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

/// Whether a folder or a module of this name, which the run lacks, lies among the project's sources.
pub fn is_left_out(modules: &[Module], name: &str) -> bool {
    let (parent, last) = split_name(name);
    let own = modules.iter().filter(|module| module.is_documented());
    let mut relatives = own.filter(|module| !parent.is_empty() && is_under(&module.name, parent));
    let folder = relatives.next().and_then(|relative| {
        relative.path.ancestors().nth(relative.name[parent.len()..].matches('.').count())
    });
    folder.is_some_and(|it| it.join(last).is_dir() || it.join(format!("{last}.v")).is_file())
}
