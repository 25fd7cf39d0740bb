//! Which modules of earlier runs into a folder are still part of the site.
//!
//! A source's path counts from the folder that its run was started in. The site must not tell where
//! that folder lies, so the manifest has only a number for it. A later run knows that it was started
//! in the same folder if it finds that folder's sources.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::digest::quick_digest;
use crate::base::path::{is_within, joined, tidy};
use crate::module::{GlobState, Module};
use crate::output::{StoredModule, StoredSource};
use crate::project::{Coverage, Project, other_text};
use crate::settings::Settings;

/// Compares the sources of earlier runs with those of this one.
pub struct Origins<'a> {
    project: &'a Project,
    /// The source of each of this run's modules, by the module's name.
    sources: FxHashMap<&'a str, StoredSource>,
    /// The name of each of those modules, by its source's path.
    names_by_path: FxHashMap<String, &'a str>,
    /// The number of the folder that this run was started in.
    pub here: u32,
    /// Whether the output lies in that folder, so that no other is likely to write there.
    owns_output: bool,
}

impl<'a> Origins<'a> {
    /// Finds out which earlier runs were started in this folder. `earlier` are the modules of the
    /// manifest.
    pub fn new(
        settings: &Settings,
        project: &'a Project,
        output: &Path,
        earlier: &[StoredModule],
    ) -> Self {
        let with_source = project
            .modules
            .par_iter()
            .filter(|it| it.is_own() && it.glob_state != GlobState::Alone);
        let sources: FxHashMap<&str, StoredSource> =
            with_source.map(|module| (module.name.as_str(), source_of(module))).collect();
        let names_by_path = sources
            .iter()
            .filter_map(|(&name, source)| Some((source.path.clone()?, name)))
            .collect();
        let mut origins =
            Origins { project, sources, names_by_path, here: 0, owns_output: is_within(output) };
        // A run on the whole project keeps nothing, so it starts the numbers anew.
        if !matches!(project.coverage, Coverage::Project) {
            origins.here = origins.recognised(settings, earlier);
        }
        origins.sources.values_mut().for_each(|source| source.origin = origins.here);
        origins
    }

    /// The number of the current folder: that of earlier runs whose sources are here, or a new one.
    fn recognised(&self, settings: &Settings, earlier: &[StoredModule]) -> u32 {
        let mut by_origin: BTreeMap<u32, Vec<(&str, &StoredSource)>> = BTreeMap::new();
        for module in earlier {
            if let Some(source) = &module.source {
                by_origin.entry(source.origin).or_default().push((&module.name, source));
            }
        }
        let is_given_again = |(name, then): &(&str, &StoredSource)| {
            self.sources.get(name).is_some_and(|now| now.path == then.path)
        };
        let is_still_here = |(_, then): &&(&str, &StoredSource)| {
            let now = then.path.as_ref().and_then(|path| other_text(Path::new(path), settings));
            let now = now.as_deref().map(digest_of);
            now.is_some() && (then.digest.is_none() || now == then.digest)
        };
        // Two projects can have one file alike, so most must be. A few tell as much as all.
        let are_mostly_here = |sources: &[(&str, &StoredSource)]| {
            let sample = &sources[..sources.len().min(9)];
            2 * sample.iter().filter(is_still_here).count() >= sample.len()
        };
        let known = (by_origin.iter().find(|(_, sources)| sources.iter().any(is_given_again)))
            .or_else(|| by_origin.iter().find(|(_, sources)| are_mostly_here(sources)));
        let new = || by_origin.keys().next_back().map_or(0, |last| last.wrapping_add(1));
        known.map_or_else(new, |(&origin, _)| origin)
    }

    /// Whether one of the project's modules from an earlier run is still part of the site.
    pub fn keeps(&self, earlier: &StoredModule) -> bool {
        let folders = match &self.project.coverage {
            Coverage::Project => return false,
            Coverage::OneSource => return true,
            Coverage::Part { folders } => folders,
        };
        let Some(StoredSource { path, origin, .. }) = &earlier.source else { return false };
        let Some(path) = path.as_deref() else { return *origin != self.here };
        let was_walked = folders.iter().any(|folder| lies_in(Path::new(path), folder));
        if *origin != self.here {
            return !(was_walked && self.owns_output);
        }
        let is_renamed = self.names_by_path.get(path).is_some_and(|&name| name != earlier.name);
        !was_walked && !is_renamed && is_there(path)
    }

    /// What the manifest is to say of the source of one of this run's modules.
    pub fn source(&self, module: &str) -> Option<StoredSource> {
        self.sources.get(module).cloned()
    }
}

fn source_of(module: &Module) -> StoredSource {
    let path = from_here(&module.path).map(|path| joined(&path, "/"));
    StoredSource { path, digest: Some(digest_of(&module.text)), origin: 0 }
}

/// The digest of a source. The blanks at a text's end do not count, as they change nothing else in
/// a site either.
fn digest_of(text: &str) -> String {
    quick_digest(text.trim_ascii_end().as_bytes())
}

/// A path as it counts from the current folder. An absolute one that leads elsewhere has no such form.
fn from_here(path: &Path) -> Option<PathBuf> {
    let within = || Some(tidy(path).strip_prefix(std::env::current_dir().ok()?).ok()?.to_owned());
    if path.is_relative() { Some(tidy(path)) } else { within() }
}

fn lies_in(path: &Path, folder: &Path) -> bool {
    from_here(folder).is_some_and(|folder| path.strip_prefix(folder).is_ok_and(is_within))
}

/// Whether the file that an earlier run from this folder has read is still there.
pub fn is_there(path: &str) -> bool {
    Path::new(path).is_file()
}
