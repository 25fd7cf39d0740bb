//! Finds the files that a `Require` loads, whether or not they are among the run's modules.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use walkdir::WalkDir;

use crate::base::name::{is_suffix, is_under, last_part, qualify};
use crate::base::path::{has_extension, joined};
use crate::settings::Mapping;

/// The compiled files under some folders, by the last part of their names.
struct Listing(FxHashMap<String, Vec<Compiled>>);

#[derive(Clone)]
pub struct Compiled {
    pub name: String,
    pub path: PathBuf,
}

pub struct Files {
    project: Listing,
    /// The prover's own folders, and those of `ROCQPATH`. They are large, so each library in them
    /// is listed only once it is needed.
    installed: Vec<(Mapping, OnceLock<Listing>)>,
}

impl Listing {
    fn of<'m>(mappings: impl IntoIterator<Item = &'m Mapping>) -> Listing {
        let mut listing: FxHashMap<String, Vec<Compiled>> = FxHashMap::default();
        for Mapping { folder, name, .. } in mappings {
            let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
            let is_walked = |entry: &walkdir::DirEntry| {
                let name = entry.file_name().to_string_lossy();
                entry.depth() == 0
                    || !(name.starts_with('.') || name == "_opam" || name == "_build")
            };
            for path in walk.filter_entry(is_walked).flatten().map(walkdir::DirEntry::into_path) {
                if let Some(within) =
                    path.strip_prefix(folder).ok().filter(|path| has_extension(path, "vo"))
                {
                    let name = qualify(name, &joined(&within.with_extension(""), "."));
                    listing
                        .entry(last_part(&name).to_owned())
                        .or_default()
                        .push(Compiled { name, path });
                }
            }
        }
        Listing(listing)
    }

    fn matching(&self, root: &str, written: &str) -> impl Iterator<Item = Compiled> {
        let namesakes = self.0.get(last_part(written)).into_iter().flatten();
        namesakes
            .filter(move |found| is_suffix(written, &found.name) && is_under(&found.name, root))
            .cloned()
    }
}

impl Files {
    /// `home` is where the prover is installed.
    pub fn new(mappings: &[Mapping], home: Option<&Path>) -> Files {
        let mapping = |folder: PathBuf, name: &str| Mapping {
            folder,
            name: name.to_owned(),
            recursive: false,
        };
        let roots = super::places::roots(home);
        let libraries =
            roots.iter().flat_map(|root| root.read_dir().into_iter().flatten().flatten());
        let mut installed: Vec<Mapping> = libraries
            .map(|library| mapping(library.path(), &library.file_name().to_string_lossy()))
            .collect();
        installed.extend(home.map(|home| mapping(home.join("theories"), "")));
        Files {
            project: Listing::of(mappings),
            installed: installed.into_iter().map(|library| (library, OnceLock::new())).collect(),
        }
    }

    /// All that `From root Require written` may mean in the project. `root` may be empty.
    pub fn in_project(&self, root: &str, written: &str) -> Vec<Compiled> {
        self.project.matching(root, written).collect()
    }

    /// Likewise among the installed libraries. Only the standard one can go unnamed.
    pub fn installed(&self, root: &str, written: &str) -> Vec<Compiled> {
        let full = qualify(root, written);
        let is_named =
            |library: &Mapping| is_under(&full, &library.name) || library.name == "Stdlib";
        let mut found = Vec::new();
        for (library, listing) in self.installed.iter().filter(|(library, _)| is_named(library)) {
            let listing = listing.get_or_init(|| Listing::of([library]));
            // The prover's own folder is listed without its name, which differs between versions.
            let own = ["Coq.", "Corelib."].iter().find_map(|name| written.strip_prefix(name));
            match library.name.as_str() {
                "" | "Stdlib" => found.extend(listing.matching("", own.unwrap_or(written))),
                _ => found.extend(listing.matching(root, written)),
            }
        }
        found
    }
}
