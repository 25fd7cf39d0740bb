//! Gives each `.glob` to its source, also where the two do not lie side by side.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::encoding::Saved;
use super::inputs::{Inputs, SourceFile};
use super::naming::{Name, Namer};
use crate::glob::Glob;
use crate::module::{GlobState, Module};
use crate::name::is_suffix;
use crate::source::Extent;

/// A module that has no name yet.
pub struct Draft {
    pub module: Module,
    pub name: Name,
    pub saved: Saved,
}

impl Draft {
    pub fn attach(&mut self, mut glob: Glob, path: &Path) {
        self.module.glob_state = self.saved.fit(&self.module.text, &mut glob);
        (self.module.glob, self.module.glob_path) = (glob, Some(path.to_owned()));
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
pub fn unnamed_sources<'g>(
    namer: &Namer,
    inputs: &Inputs,
    globs: impl Iterator<Item = &'g Glob>,
) -> Vec<SourceFile> {
    let given = || inputs.sources.iter().map(|file| namer.absolute(&file.path)).collect();
    let mut known: Option<FxHashSet<PathBuf>> = None;
    let paths = globs.filter_map(|glob| namer.source_named(compiled_name(glob)?));
    let paths = paths.filter(|path| known.get_or_insert_with(given).insert(namer.absolute(path)));
    paths.map(|path| SourceFile { path, folder: None, glob: None, has_page: false }).collect()
}

/// Gives each loose `.glob` to the source that it names. The others stand for other runs' pages.
pub fn pair<'p>(
    namer: &Namer,
    drafts: &mut [Draft],
    loose: impl Iterator<Item = (Glob, &'p PathBuf)>,
) -> Vec<Module> {
    let mut by_stem: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, draft) in drafts.iter().enumerate() {
        let stem = draft.module.path.file_stem().unwrap_or_default().to_string_lossy();
        by_stem.entry(stem.into_owned()).or_default().push(index);
    }
    let mut alone = Vec::new();
    for (glob, path) in loose {
        let by_path = namer.name(path, None);
        let name = match (compiled_name(&glob), by_path) {
            (Some(name), Name::Given(_)) if namer.is_in_namespace(name) => name.to_owned(),
            (Some(name), Name::Fallback(_)) => name.to_owned(),
            (_, Name::Given(name) | Name::Fallback(name)) => name,
        };
        let compiled_as = compiled_name(&glob).unwrap_or(&name);
        let namesakes = by_stem
            .get(compiled_as.rsplit('.').next().unwrap_or(""))
            .map_or(&[][..], Vec::as_slice);
        let is_named = |&&index: &&usize| match &drafts[index].name {
            Name::Given(own) => own == compiled_as,
            Name::Fallback(own) => is_suffix(own, compiled_as),
        };
        let is_compiled = |&&index: &&usize| {
            let Draft { module, saved, .. } = &drafts[index];
            module.glob_path.is_none()
                && glob
                    .digest
                    .as_ref()
                    .is_none_or(|digest| saved.compiled_with(&module.text, digest).is_some())
        };
        match namesakes.iter().find(is_named).or_else(|| namesakes.iter().find(is_compiled)) {
            Some(&index) => drafts[index].attach(glob, path),
            None => alone.push(Module {
                name,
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

/// The name on the `F` line, unless it looks like a path.
fn compiled_name(glob: &Glob) -> Option<&str> {
    let is_name = |name: &&str| {
        name.len() < 200
            && name.split('.').all(|part| !part.is_empty() && !part.contains(['/', '\\', '\0']))
    };
    glob.module.as_deref().filter(is_name)
}
