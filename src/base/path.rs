//! Paths as they are written, without a look at the file system.

use std::path::{Component, Path, PathBuf};

/// The path without its `.` parts, and with `..` taken out where possible.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            _ => tidy.push(part),
        }
    }
    tidy
}

/// What `written` means in a file that lies in `folder`. It is never empty.
pub fn from_folder(folder: &Path, written: impl AsRef<Path>) -> PathBuf {
    let path = tidy(&folder.join(written));
    if path.as_os_str().is_empty() { ".".into() } else { path }
}

/// Whether the path stays within the folder that it counts from.
pub fn is_within(path: &Path) -> bool {
    tidy(path).components().all(|part| matches!(part, Component::Normal(_)))
}

/// The parts of a path, with a separator between them.
pub fn joined(path: &Path, separator: &str) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join(separator)
}

/// Whether a file's name has this ending after its last dot.
pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension == wanted)
}

/// Whether a file's name is that of a Markdown file.
pub fn is_markdown(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("md") || extension.eq_ignore_ascii_case("markdown")
}

/// The folder that holds a file. It is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
