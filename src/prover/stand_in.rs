//! A folder that stands in for the one in which a build runs the compiler.
//!
//! Tactics and plugins write to the current folder, so the toplevel must not run in the project.
//! The stand-in has what the toplevel may read by a relative path.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::script::NamedFile;
use crate::base::path::{has_extension, tidy};
use crate::project::Compilation;

/// Makes it under `scratch`, and gives its path. It lies as deep as the real one, so that a path
/// with `..` stays within `scratch` too.
pub fn make(scratch: &Path, compilation: &Compilation, files: &[NamedFile]) -> io::Result<PathBuf> {
    let real = Path::new(".").join(&compilation.folder).canonicalize()?;
    let mirrored = |path: &Path| {
        let path = tidy(path);
        let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
        scratch.join(PathBuf::from_iter(names))
    };
    let folder = mirrored(&real);
    fs::create_dir_all(&folder)?;
    for NamedFile { written, path } in files {
        let copy = mirrored(&real.join(written));
        fs::create_dir_all(copy.parent().unwrap_or(scratch))?;
        fs::copy(path, copy)?;
    }
    // The compiler finds the libraries in its folder, unless a mapping gives them other names.
    let takes_it_in = |mapped: PathBuf| real.starts_with(mapped);
    if !compilation.mappings.iter().flat_map(|it| it.folder.canonicalize()).any(takes_it_in) {
        let paths = real.read_dir()?.flatten().map(|entry| entry.path());
        for library in paths.filter(|path| has_extension(path, "vo") && !mirrored(path).exists()) {
            link(&library, &mirrored(&library))?;
        }
    }
    Ok(folder)
}

#[cfg(unix)]
fn link(file: &Path, place: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(file, place)
}

/// Windows makes symbolic links only for its administrators.
#[cfg(not(unix))]
fn link(file: &Path, place: &Path) -> io::Result<()> {
    fs::copy(file, place).map(drop)
}
