//! Gives each `.glob` to its source, also where the two do not lie side by side.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::encoding::Saved;
use super::inputs::{Files, GlobFile, SourceFile};
use super::naming::{Name, Namer};
use crate::base::name::{is_suffix, last_part};
use crate::glob::Glob;
use crate::module::{GlobState, Module, ModuleRole};
use crate::syntax::Extent;

/// A module that has no name yet.
pub struct Draft {
    pub module: Module,
    pub name: Name,
    pub saved: Saved,
}

impl Draft {
    /// Gives the module its `.glob`, and notes whether that fits the source.
    pub fn attach(&mut self, mut glob: Glob, path: &Path) {
        self.module.glob_state = self.saved.fit(&self.module.text, &mut glob);
        (self.module.glob, self.module.glob_path) = (glob, Some(path.to_owned()));
    }

    fn is_named(&self, compiled_as: &str) -> bool {
        match &self.name {
            Name::Given(own) => own == compiled_as,
            Name::Fallback(own) => is_suffix(own, compiled_as),
        }
    }

    fn may_be_source_of(&self, glob: &Glob) -> bool {
        let fits = |digest: &String| self.saved.compiled_with(&self.module.text, digest).is_some();
        self.module.glob_path.is_none() && glob.digest.as_ref().is_none_or(fits)
    }

    /// The options name a module; where they cannot, its `.glob` does.
    pub fn into_module(self) -> Module {
        let name = match (self.name, compiled_name(&self.module.glob)) {
            (Name::Fallback(_), Some(compiled_as)) => compiled_as.to_owned(),
            (Name::Given(name) | Name::Fallback(name), _) => name,
        };
        Module { name, ..self.module }
    }
}

/// The sources of loose `.glob`s that were not given. With them, one run for each file
/// writes the same shared data as the others.
pub fn unnamed_sources(
    namer: &Namer,
    files: &Files,
    loose: &[(Glob, &GlobFile)],
) -> Vec<SourceFile> {
    let given = || files.sources.iter().map(|file| namer.absolute(&file.path)).collect();
    let mut known: Option<FxHashSet<PathBuf>> = None;
    let source = |(glob, file): &(Glob, &GlobFile)| {
        let path = namer.source_named(compiled_name(glob)?)?;
        let is_new = known.get_or_insert_with(given).insert(namer.absolute(&path));
        let position = file.position;
        is_new.then_some(SourceFile {
            path,
            folder: None,
            glob: None,
            role: ModuleRole::Linked,
            position,
        })
    };
    loose.iter().filter_map(source).collect()
}

/// Gives each loose `.glob` to the source that it names. The others stand for other runs' pages.
pub fn pair<'p>(
    namer: &Namer,
    drafts: &mut [Draft],
    loose: impl Iterator<Item = (Glob, &'p GlobFile)>,
) -> Vec<Module> {
    // The places among `drafts` of the sources with each file name.
    let mut by_stem: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, draft) in drafts.iter().enumerate() {
        let stem = draft.module.path.file_stem().unwrap_or_default().to_string_lossy();
        by_stem.entry(stem.into_owned()).or_default().push(index);
    }
    let mut alone = Vec::new();
    let has_one_page = drafts.iter().filter(|draft| draft.module.is_documented()).count() == 1;
    for (glob, &GlobFile { ref path, position }) in loose {
        let name = name_of_loose(namer, &glob, path);
        let compiled_as = compiled_name(&glob).unwrap_or(&name);
        let namesakes = by_stem.get(last_part(compiled_as)).map_or(&[][..], Vec::as_slice);
        let by_name = namesakes.iter().find(|&&index| drafts[index].is_named(compiled_as));
        let by_digest = || namesakes.iter().find(|&&index| drafts[index].may_be_source_of(&glob));
        match by_name.or_else(by_digest) {
            Some(&index) => {
                drafts[index].attach(glob, path);
                // As in `Finder::join_globs`.
                if has_one_page {
                    drafts[index].module.position = position;
                }
            }
            None => alone.push(Module {
                name,
                role: ModuleRole::Linked,
                position,
                path: path.clone(),
                glob,
                glob_path: Some(path.clone()),
                glob_state: GlobState::Alone,
                ..Module::parse(String::new(), Extent::Everything, None)
            }),
        }
    }
    alone
}

/// The module's name for a `.glob` that has no source. A `.glob` may have been moved, as into
/// CompCert's `doc/`, so its own name beats its path's wherever the options allow that name.
fn name_of_loose(namer: &Namer, glob: &Glob, path: &Path) -> String {
    match (compiled_name(glob), namer.name(path, None)) {
        (Some(name), Name::Given(_)) if namer.is_in_namespace(name) => name.to_owned(),
        (Some(name), Name::Fallback(_)) => name.to_owned(),
        (_, Name::Given(name) | Name::Fallback(name)) => name,
    }
}

/// The name on the `F` line, unless it looks like a path.
fn compiled_name(glob: &Glob) -> Option<&str> {
    let is_name = |name: &&str| {
        name.len() < 200
            && name.split('.').all(|part| !part.is_empty() && !part.contains(['/', '\\', '\0']))
    };
    glob.module.as_deref().filter(is_name)
}
