//! The sources that `--exclude` leaves out.

use std::path::Path;

use super::naming::{Name, Namer};
use crate::base::name::folders_around;
use crate::base::path::{joined, tidy};
use crate::base::patterns::Patterns;

/// Tells which sources `--exclude` leaves out.
pub struct Exclusion<'e> {
    /// The patterns, if there are any.
    patterns: Option<Patterns>,
    namer: &'e Namer,
}

impl<'e> Exclusion<'e> {
    /// Prepares the patterns of `--exclude`.
    pub fn new(patterns: &[String], namer: &'e Namer) -> Self {
        let plain = |pattern: &String| {
            pattern.replace('\\', "/").trim_start_matches("./").trim_end_matches('/').to_owned()
        };
        let patterns: Vec<String> = patterns.iter().map(plain).collect();
        Exclusion { patterns: (!patterns.is_empty()).then(|| Patterns::new(&patterns)), namer }
    }

    /// Whether a pattern matches the source's module name, its file name, its path, or a folder on
    /// that path. The path counts from the current folder, or from `folder`, where it was found.
    pub fn has_source(&self, source: &Path, folder: &Path) -> bool {
        let Some(patterns) = &self.patterns else { return false };
        let (path, here) = (self.namer.absolute(source), self.namer.absolute(Path::new("")));
        let from = |folder: &Path| path.strip_prefix(folder).ok().map(Path::to_owned);
        let spellings = [Some(tidy(source)), from(&here), from(&self.namer.absolute(folder))];
        let starts = spellings.iter().flatten().flat_map(|path| path.ancestors());
        let mut paths = starts.chain(source.file_name().map(Path::new));
        let (Name::Given(name) | Name::Fallback(name)) = self.namer.name(source, Some(folder));
        paths.any(|path| !path.as_os_str().is_empty() && patterns.matches(&joined(path, "/")))
            || self.has_module(&name)
    }

    /// Whether a module is left out by its name.
    pub fn has_module(&self, name: &str) -> bool {
        self.patterns.as_ref().is_some_and(|patterns| {
            folders_around(name).chain([name]).any(|start| patterns.matches(start))
        })
    }
}
