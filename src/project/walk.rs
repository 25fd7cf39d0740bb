//! Finds the sources under a folder.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::read::{InputReader, unreadable};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::path::has_extension;

/// The sources in a folder and below it. A loop of symbolic links is walked once.
pub fn sources_under(
    folder: &Path,
    reader: &InputReader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<PathBuf>> {
    let mut seen = FxHashSet::default();
    let mut enters = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_skipped =
            entry.depth() > 0 && (name.starts_with('.') || name == "_build" || name == "_opam");
        let mut is_new = || entry.path().canonicalize().is_ok_and(|real| seen.insert(real));
        !is_skipped && (!entry.file_type().is_dir() || is_new())
    };
    let mut files = Vec::new();
    // Real folders go first, so that a link to one does not lend its name to the modules.
    let mut roots = VecDeque::from([folder.to_owned()]);
    while let Some(root) = roots.pop_front() {
        for entry in WalkDir::new(&root).sort_by_file_name().into_iter().filter_entry(&mut enters) {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(&root).to_owned();
                unreadable(&path, &error.into())
            })?;
            let path = entry.path();
            let is_link = entry.depth() > 0 && entry.path_is_symlink();
            let is_source =
                has_extension(path, "v") && (entry.file_type().is_file() || path.is_file());
            let is_wanted = is_source || (is_link && path.is_dir());
            if !is_wanted || (is_link && !reader.admits(path, diagnostics)) {
                continue;
            }
            if is_source { files.push(entry.into_path()) } else { roots.push_back(path.join("")) }
        }
    }
    Ok(files)
}
