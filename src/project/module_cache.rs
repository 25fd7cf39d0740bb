//! The modules of the build before, so that the next reads only the files that have changed.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::encoding::Saved;
use super::inputs::SourceFile;
use super::moved::moved;
use crate::base::stamp::Stamp;
use crate::glob::Glob;
use crate::module::{GlobState, Module};

/// The modules of the build before, by the paths of their sources.
#[derive(Default)]
pub struct ModuleCache(Mutex<FxHashMap<PathBuf, Entry>>);

#[derive(Default)]
struct Entry {
    /// The files as they were just before they were read, and how the source was saved.
    read: Option<(Stamps, Saved)>,
    /// The module, unless a build has taken it.
    module: Option<Module>,
    compiled: Option<Compiled>,
    /// Whether the module was edited since it was compiled, and its references were moved along.
    has_moved_references: bool,
}

/// A source that has been edited since, as it was last compiled.
struct Compiled {
    text: String,
    glob: Glob,
    glob_stamp: Option<Stamp>,
}

/// The stamps of a module's files. Each is `None` if the file cannot be known by its stamp.
#[derive(Clone, PartialEq)]
pub struct Stamps {
    source: Option<Stamp>,
    glob: Option<Stamp>,
    glob_path: Option<PathBuf>,
}

impl Stamps {
    /// The stamps that a source and its `.glob` have now.
    pub fn of(file: &SourceFile) -> Stamps {
        let glob = file.glob.as_deref().and_then(Stamp::of);
        Stamps { source: Stamp::of(&file.path), glob, glob_path: file.glob.clone() }
    }

    fn are_sure(&self) -> bool {
        self.source.is_some() && self.glob.is_some() == self.glob_path.is_some()
    }
}

impl ModuleCache {
    fn entries(&self) -> MutexGuard<'_, FxHashMap<PathBuf, Entry>> {
        // An entry that is half made only costs another reading.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The module, if its files are as they were.
    pub fn take(&self, source: &Path, stamps: &Stamps) -> Option<(Module, Saved)> {
        let mut entries = self.entries();
        let entry = entries.get_mut(source)?;
        let (module, read) = (entry.module.take()?, entry.read.as_ref());
        if let Some((_, saved)) = read.filter(|(then, _)| then == stamps && stamps.are_sure()) {
            return Some((Module { is_unchanged: true, ..module }, saved.clone()));
        }
        if !std::mem::take(&mut entry.has_moved_references) && module.glob_state == GlobState::Fresh
        {
            let glob_stamp = read.and_then(|(then, _)| then.glob.clone());
            entry.compiled = Some(Compiled { text: module.text, glob: module.glob, glob_stamp });
        }
        None
    }

    /// Gives an edited module the references of the code that is as it was compiled, and gives
    /// whether it could. With `is_stale` unknown, that needs the very same `.glob`.
    pub fn lend_references(&self, module: &mut Module, stamps: &Stamps, is_stale: bool) -> bool {
        let mut entries = self.entries();
        let Some(entry) = entries.get_mut(&module.path) else { return false };
        let compiled = entry.compiled.as_ref();
        let has_same_glob =
            |compiled: &Compiled| stamps.glob.is_some() && compiled.glob_stamp == stamps.glob;
        let Some(compiled) = compiled.filter(|compiled| is_stale || has_same_glob(compiled)) else {
            return false;
        };
        entry.has_moved_references = compiled.text != module.text;
        module.glob = compiled.glob.clone();
        if entry.has_moved_references {
            module.glob.move_spans(moved(&compiled.text, &module.text));
        }
        (module.glob_state, module.glob_path) = (GlobState::Fresh, stamps.glob_path.clone());
        true
    }

    /// Notes the stamps that a source had when it was read.
    pub fn note(&self, source: &Path, stamps: Stamps, saved: &Saved) {
        self.entries().entry(source.to_owned()).or_default().read = Some((stamps, saved.clone()));
    }

    /// Takes the modules back after a build. `is_altered` tells those that the build has changed,
    /// which must be read again.
    pub fn give_back(&self, modules: Vec<Module>, is_altered: impl Fn(&Module) -> bool) {
        let mut entries = self.entries();
        for module in modules {
            let Some(entry) = entries.get_mut(&module.path) else { continue };
            if let Some((stamps, _)) = &mut entry.read
                && (stamps.glob_path != module.glob_path || is_altered(&module))
            {
                stamps.source = None;
            }
            entry.module = Some(module);
        }
    }

    /// Has every module read again, for a build with other settings. What was compiled stays known.
    pub fn read_all_again(&self) {
        self.entries().values_mut().for_each(|entry| entry.read = None);
    }
}
