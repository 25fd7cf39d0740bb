//! The tree that the modules' names form.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::module::Module;

pub struct Folders<'a> {
    modules: &'a [Module],
    /// The folder that holds every module.
    pub prefix: &'a str,
    all: BTreeSet<&'a str>,
}

/// `A.B` for the module `A.B.C`.
pub fn folder_of(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(folder, _)| folder)
}

/// `A`, then `A.B`, for the module `A.B.C`.
pub fn folders_around(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('.').map(|(dot, _)| &name[..dot])
}

/// `B.C` for `A.B.C` in the folder `A`.
pub fn within<'n>(folder: &str, name: &'n str) -> &'n str {
    name.strip_prefix(folder).and_then(|rest| rest.strip_prefix('.')).unwrap_or(name)
}

impl<'a> Folders<'a> {
    /// `modules` are in the order of their names' parts.
    pub fn new(modules: &'a [Module]) -> Self {
        let ends = modules.first().zip(modules.last());
        let shared = ends.and_then(|(first, last)| {
            let pairs = folders_around(&first.name).zip(folders_around(&last.name));
            pairs.take_while(|(a, b)| a == b).last()
        });
        let all = modules.iter().flat_map(|module| folders_around(&module.name)).collect();
        Self { modules, prefix: shared.map_or("", |(prefix, _)| prefix), all }
    }

    pub fn has(&self, folder: &str) -> bool {
        self.all.contains(folder)
    }

    /// A module's name without the part that all share.
    pub fn short(&self, file: u32) -> &'a str {
        within(self.prefix, &self.modules[file as usize].name)
    }

    /// What lies directly in a folder: each module alone, and each sub-folder with all that it holds.
    pub fn children(&self, folder: &str, files: Range<u32>) -> Vec<(Option<&'a str>, Range<u32>)> {
        let mut children: Vec<(Option<&str>, Range<u32>)> = Vec::new();
        for file in files {
            let name = self.modules[file as usize].name.as_str();
            let subfolder = folders_around(name).find(|around| around.len() > folder.len());
            match children.last_mut() {
                Some((last, files)) if subfolder.is_some() && *last == subfolder => files.end += 1,
                _ => children.push((subfolder, file..file + 1)),
            }
        }
        children
    }
}
