//! Finds a module by one of the names that it goes by.

use rustc_hash::FxHashMap;

use crate::base::id::{only, with_ids};
use crate::base::name::{is_suffix, short_name};
use crate::module::{Module, ModuleId};

/// Finds a module by any of its names.
#[derive(Default)]
pub struct ModuleFinder<'a> {
    modules: &'a [Module],
    by_name: FxHashMap<&'a str, ModuleId>,
    /// Copies of a library under other names share their compiled names.
    by_compiled_name: FxHashMap<&'a str, Vec<ModuleId>>,
    by_last_name: FxHashMap<&'a str, Vec<ModuleId>>,
}

impl<'a> ModuleFinder<'a> {
    /// Indexes the modules by their names.
    pub fn new(modules: &'a [Module]) -> Self {
        let mut finder = ModuleFinder { modules, ..ModuleFinder::default() };
        for (id, module) in with_ids(modules) {
            finder.by_name.insert(&module.name, id);
            finder.by_compiled_name.entry(module.compiled_name()).or_default().push(id);
            finder.by_last_name.entry(short_name(&module.name)).or_default().push(id);
        }
        finder
    }

    /// The module whose page has this name, or else the one that is compiled under it.
    pub fn named(&self, name: &str) -> Option<ModuleId> {
        self.by_name.get(name).or_else(|| self.by_compiled_name.get(name)?.first()).copied()
    }

    /// The module that a reference in `from` names. References use the compiler's names, whatever
    /// the pages are called; where copies of a library share those, the nearest is meant.
    pub fn referred(&self, from: ModuleId, name: &str) -> Option<ModuleId> {
        let Some(copies) = self.by_compiled_name.get(name) else { return self.named(name) };
        if let [only] = copies[..] {
            return Some(only);
        }
        let parts = |id: ModuleId| self.modules[id].name.split('.');
        let shared_parts = |id| parts(from).zip(parts(id)).take_while(|(a, b)| a == b).count();
        // Modules are in the order of their names, so the nearest is next to `from`.
        let next = copies.partition_point(|&id| id < from);
        let neighbours = &copies[next.saturating_sub(1)..copies.len().min(next + 1)];
        neighbours.iter().copied().max_by_key(|&id| shared_parts(id))
    }

    /// The modules whose names end in `written`, as `Lib.Data.Tree` does in `Data.Tree`.
    pub fn ending_in(&self, written: &str) -> impl Iterator<Item = ModuleId> {
        self.with_last_name_of(written)
            .filter(move |&id| is_suffix(written, &self.modules[id].name))
    }

    /// The module that a file's path names: `theories/sub/list.v`, `sub/list`.
    pub fn at_path(&self, path: &str) -> Option<ModuleId> {
        let stem = path.strip_suffix(".vo").or(path.strip_suffix(".v")).unwrap_or(path);
        let written = stem.trim_start_matches("./").replace(['/', '\\'], ".");
        only(self.with_last_name_of(&written).filter(|&id| {
            let module = &self.modules[id];
            let own = module.project_path.trim_end_matches(".v").replace('/', ".");
            is_suffix(&written, &own)
                || is_suffix(&own, &written)
                || is_suffix(&written, &module.name)
        }))
    }

    fn with_last_name_of(&self, name: &str) -> impl Iterator<Item = ModuleId> {
        self.by_last_name.get(short_name(name)).into_iter().flatten().copied()
    }
}
