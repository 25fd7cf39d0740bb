//! Which modules each module requires.

use super::Library;
use crate::glob::Sort;
use crate::module::GlobState;
use crate::name::{is_suffix, short_name};
use crate::source::Requirement;
use crate::span::Span;

impl Library<'_> {
    /// The modules of the site that `file` requires, in order and each once.
    pub(super) fn find_imports(&self, file: u32) -> Vec<u32> {
        let module = self.module(file);
        let mut imports: Vec<u32> = match module.glob_state {
            GlobState::Fresh | GlobState::Alone => {
                let libraries = module.glob.referents.iter().filter(|r| r.sort == Sort::Library);
                libraries
                    .filter_map(|r| self.referred_file(file, module.glob.referent_name(r).0))
                    .collect()
            }
            _ => self.required_in_source(file).map(|(_, module)| module).collect(),
        };
        imports.sort_unstable();
        imports.dedup();
        imports.retain(|&import| import != file);
        imports
    }

    /// Reads the `Require`s of a module that has no `.glob` to say what they mean.
    pub(super) fn required_in_source(&self, file: u32) -> impl Iterator<Item = (Span, u32)> {
        let module = self.module(file);
        let find = move |&Requirement { from, library }: &Requirement| {
            let written = library.of(&module.text);
            let root = from.map(|from| format!("{}.", from.of(&module.text)));
            let namesakes = self.by_last_name.get(short_name(written))?.iter().copied();
            let mut fitting = namesakes.filter(|&other| {
                let name = &self.module(other).name;
                other != file
                    && is_suffix(written, name)
                    && root.as_ref().is_none_or(|root| name.starts_with(root))
            });
            fitting.next().filter(|_| fitting.next().is_none()).map(|only| (library, only))
        };
        module.source.requirements.iter().filter_map(find)
    }

    /// For each module, whether `file` requires it, directly or not.
    pub fn reachable(&self, file: u32) -> Vec<bool> {
        let mut reached = vec![false; self.modules.len()];
        let mut pending = vec![file];
        while let Some(module) = pending.pop() {
            for &import in &self.imports[module as usize] {
                if import != file && !std::mem::replace(&mut reached[import as usize], true) {
                    pending.push(import);
                }
            }
        }
        reached
    }
}
