//! Finds the files that a `Require` loads, whether or not they are among the run's modules.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use walkdir::WalkDir;

use super::{findlib, places};
use crate::base::name::{is_suffix, is_under, last_part, qualify};
use crate::base::path::{has_extension, joined};
use crate::project::Compilation;
use crate::settings::Mapping;

/// A `.vo` file, and the name that a load path gives it.
#[derive(Clone, PartialEq)]
pub struct Compiled {
    pub name: String,
    pub path: PathBuf,
}

/// The compiled files under a folder, by the last part of their names. Each has its path from
/// that folder as its name.
type Listing = FxHashMap<String, Vec<Compiled>>;

/// The listings of folders. Each is made once, when it is first needed, since many are large.
#[derive(Default)]
pub struct Listings(Mutex<FxHashMap<PathBuf, Arc<OnceLock<Listing>>>>);

/// The folders in which one compilation finds libraries.
#[derive(Clone)]
pub struct LoadPath {
    /// The folder that the compiler runs in, whose own files need no mapping.
    folder: PathBuf,
    mappings: Vec<Mapping>,
    /// The folders of installed libraries, each by its namespace.
    installed: Vec<Mapping>,
    /// The prover's own library.
    core: Option<Mapping>,
}

impl Listings {
    /// The files under a mapping whose names end in `last`.
    fn named(&self, mapping: &Mapping, last: &str) -> Vec<Compiled> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let listing = all.entry(mapping.folder.clone()).or_default().clone();
        drop(all);
        let found = listing.get_or_init(|| list(&mapping.folder)).get(last).into_iter().flatten();
        found
            .map(|file| Compiled { name: qualify(&mapping.name, &file.name), ..file.clone() })
            .collect()
    }
}

fn list(folder: &Path) -> Listing {
    let mut listing = Listing::default();
    for path in walk(folder).map(walkdir::DirEntry::into_path) {
        if let Some(within) = path.strip_prefix(folder).ok().filter(|it| has_extension(it, "vo")) {
            let name = joined(&within.with_extension(""), ".");
            listing.entry(last_part(&name).to_owned()).or_default().push(Compiled { name, path });
        }
    }
    listing
}

/// What lies under a mapped folder, apart from what no one requires.
fn walk(folder: &Path) -> impl Iterator<Item = walkdir::DirEntry> + use<> {
    let is_walked = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "_opam" || name == "_build")
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    walk.filter_entry(is_walked).flatten()
}

/// The libraries that are installed, each by its namespace. `home` is where the prover is.
pub fn installed_libraries(home: Option<&Path>, compilation: &Compilation) -> Vec<Mapping> {
    let roots = places::roots(home, &compilation.folder);
    let folders = roots.iter().flat_map(|root| root.read_dir().into_iter().flatten().flatten());
    let mapping = |folder: std::fs::DirEntry| Mapping {
        folder: folder.path(),
        name: folder.file_name().to_string_lossy().into_owned(),
        recursive: false,
    };
    findlib::packages(home, compilation).into_iter().chain(folders.map(mapping)).collect()
}

/// The library that comes with the prover.
pub fn core_library(home: &Path) -> Mapping {
    let name = places::core_name(home).to_owned();
    Mapping { folder: home.join("theories"), name, recursive: true }
}

impl LoadPath {
    /// The load path of a compilation. `home` is where the prover is installed.
    pub fn new(compilation: &Compilation, home: Option<&Path>) -> LoadPath {
        let home = compilation.home.as_deref().or(home);
        LoadPath {
            folder: compilation.folder.clone(),
            mappings: compilation.mappings.clone(),
            installed: installed_libraries(home, compilation),
            core: home.map(core_library),
        }
    }

    /// Adds what a source maps by `Add LoadPath`.
    pub fn extend(&mut self, mappings: &[Mapping]) {
        self.mappings.extend_from_slice(mappings);
    }

    /// All that `From root Require written` may mean in the project. `root` may be empty.
    pub fn in_project(&self, listings: &Listings, root: &str, written: &str) -> Vec<Compiled> {
        let of_mapping = |mapping: &Mapping| {
            let mut found = listings.named(mapping, last_part(written));
            // Under `-Q`, a name without a root must be whole.
            let may_be_short = mapping.recursive || !root.is_empty();
            found
                .retain(|file| fits(file, root, written) && (may_be_short || file.name == written));
            found
        };
        let mut found: Vec<Compiled> = self.mappings.iter().flat_map(of_mapping).collect();
        let unmapped =
            Compiled { name: written.to_owned(), path: self.folder.join(format!("{written}.vo")) };
        if found.is_empty() && root.is_empty() && unmapped.path.is_file() {
            found.push(unmapped);
        }
        // The prover takes a library of exactly that name before any other.
        let whole = qualify(root, written);
        if found.iter().any(|file| file.name == whole) {
            found.retain(|file| file.name == whole);
        }
        found
    }

    /// All that it may mean among the installed libraries.
    pub fn installed(&self, listings: &Listings, root: &str, written: &str) -> Vec<Compiled> {
        let (whole, last) = (qualify(root, written), last_part(written));
        let mut found = Vec::new();
        for library in &self.installed {
            if is_under(&whole, &library.name)
                || (!root.is_empty() && is_under(&library.name, root))
            {
                let named = listings.named(library, last).into_iter();
                found.extend(named.filter(|file| fits(file, root, written)));
            }
        }
        // The standard library can go unnamed, and answers to the names that it has had.
        let within = ["Coq", "Corelib", "Stdlib"]
            .iter()
            .find_map(|name| whole.strip_prefix(name)?.strip_prefix('.'));
        if root.is_empty() || within.is_some() {
            let short = within.filter(|_| root.is_empty()).unwrap_or(written);
            let standard = self.installed.iter().filter(|library| library.name == "Stdlib");
            let named =
                standard.chain(&self.core).flat_map(|library| listings.named(library, last));
            found.extend(named.filter(|file| is_suffix(short, &file.name)));
        }
        found
    }

    /// The source that `Load name` finds in the project's folders, the latest mapping first.
    pub fn source(&self, name: &Path) -> Option<PathBuf> {
        let entries = self.mappings.iter().rev().flat_map(|mapping| walk(&mapping.folder));
        let folders = entries.filter(|entry| entry.file_type().is_dir());
        folders.map(|folder| folder.path().join(name)).find(|path| path.is_file())
    }
}

fn fits(file: &Compiled, root: &str, written: &str) -> bool {
    is_suffix(written, &file.name) && is_under(&file.name, root)
}
