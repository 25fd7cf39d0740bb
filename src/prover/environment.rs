//! What surrounds a source while it is compiled: the compiler's options and its load path.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::base::digest::md5_hex;
use crate::base::name::{folder_of, is_under, library_of, qualify};
use crate::base::path::{has_extension, joined};
use crate::module::Module;
use crate::project::{Compilation, Compilations, Listings, LoadPath};
use crate::settings::Mapping;

/// What surrounds the sources that are compiled in one way.
pub struct Environment {
    /// The build's options, with the mappings that it must have had besides.
    pub compilation: Compilation,
    pub load_path: LoadPath,
    /// A digest of the flags and the plugins, which holds no path.
    pub digest: String,
}

/// The environment of each source. Sources that are compiled alike share one.
pub struct Environments<'a> {
    compilations: &'a Compilations,
    modules: &'a [Module],
    home: Option<&'a Path>,
    pub listings: Listings,
    made: Mutex<Vec<(&'a Arc<Compilation>, Arc<Environment>)>>,
}

impl<'a> Environments<'a> {
    /// Prepares to make the environments as they are asked for. `home` is where the prover is
    /// installed.
    pub fn new(
        compilations: &'a Compilations,
        modules: &'a [Module],
        home: Option<&'a Path>,
    ) -> Self {
        Environments {
            compilations,
            modules,
            home,
            listings: Listings::default(),
            made: Mutex::default(),
        }
    }

    /// The environment of a source.
    pub fn of(&self, source: &Path) -> Arc<Environment> {
        self.of_compilation(self.compilations.of(source))
    }

    /// The environment of a file that the build compiles in a way of its own.
    pub fn own(&self, file: &Path) -> Option<Arc<Environment>> {
        Some(self.of_compilation(self.compilations.own(file)?))
    }

    fn of_compilation(&self, written: &'a Arc<Compilation>) -> Arc<Environment> {
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = made.iter().find(|(other, _)| Arc::ptr_eq(other, written)) {
            return known.clone();
        }
        let is_compiled_so = |module: &&Module| {
            module.is_own() && Arc::ptr_eq(self.compilations.of(&module.path), written)
        };
        let mut compilation = Compilation::clone(written);
        add_missing_mappings(&mut compilation.mappings, self.modules.iter().filter(is_compiled_so));
        let load_path = LoadPath::new(&compilation, self.home);
        let environment =
            Arc::new(Environment { digest: digest_of(&compilation), compilation, load_path });
        made.push((written, environment.clone()));
        environment
    }
}

fn digest_of(compilation: &Compilation) -> String {
    let entries = compilation.plugin_folders.iter().flat_map(|folder| folder.read_dir()).flatten();
    let plugins =
        entries.flatten().map(|entry| entry.path()).filter(|it| has_extension(it, "cmxs"));
    let plugins: BTreeSet<String> = plugins.flat_map(fs::read).map(md5_hex).collect();
    md5_hex(format!("{:?} {:?} {plugins:?}", compilation.flags, compilation.packages))
}

/// The compiled file that lies beside a module's `.glob`, or else beside its source.
pub fn compiled_file(module: &Module) -> Option<PathBuf> {
    let places = module.glob_path.iter().chain([&module.path]);
    places.map(|path| path.with_extension("vo")).find(|path| path.is_file())
}

/// Maps the folders of the modules that no mapping gives the names that they were compiled as.
/// Our options may name the pages otherwise than the compiler named the modules, or not at all.
fn add_missing_mappings<'m>(
    mappings: &mut Vec<Mapping>,
    modules: impl Iterator<Item = &'m Module>,
) {
    let real =
        |mapping: &Mapping| Some((mapping.folder.canonicalize().ok()?, mapping.name.clone()));
    let known: Vec<(PathBuf, String)> = mappings.iter().filter_map(real).collect();
    let unmapped: Vec<&Module> = modules.filter(|module| !is_mapped(module, &known)).collect();
    let recursive = unmapped.iter().any(|module| requires_by_short_name(module));
    for (folder, name) in unmapped.into_iter().filter_map(compiled_root).collect::<BTreeSet<_>>() {
        let Ok(outer) = folder.canonicalize() else { continue };
        mappings.retain(|mapping| real(mapping).is_none_or(|(other, _)| other != outer));
        // It takes in its sub-folders, but a later mapping of one of those wins.
        let is_inner =
            |mapping: &Mapping| real(mapping).is_some_and(|(inner, _)| inner.starts_with(&outer));
        let place = mappings.iter().position(is_inner).unwrap_or(mappings.len());
        mappings.insert(place, Mapping { folder, name, recursive });
    }
}

/// Whether one of the real folders, with its namespace, gives the module its compiled name.
fn is_mapped(module: &Module, folders: &[(PathBuf, String)]) -> bool {
    let Some(file) = compiled_file(module).and_then(|file| file.canonicalize().ok()) else {
        return false;
    };
    let name_under = |(folder, namespace): &(PathBuf, String)| {
        let within = file.strip_prefix(folder).ok()?.with_extension("");
        Some(qualify(namespace, &joined(&within, ".")))
    };
    folders.iter().filter_map(name_under).any(|name| name == module.compiled_name())
}

/// Whether a module was compiled with `-R`, as `Require Tree.` for its own library's
/// `Lib.Data.Tree` shows.
fn requires_by_short_name(module: &Module) -> bool {
    let library = library_of(module.compiled_name());
    module.source.requirements.iter().filter(|requirement| requirement.from.is_none()).any(
        |requirement| {
            let required = module
                .glob
                .referent_at(requirement.library)
                .map(|found| module.glob.referent_module(found));
            required.is_some_and(|name| {
                is_under(name, library) && name != requirement.library.of(&module.text)
            })
        },
    )
}

/// The folder that a module's compiled file lies under, and that folder's namespace:
/// `src` and `Lib` for `Lib.Data.Tree` in `src/Data/Tree.vo`.
fn compiled_root(module: &Module) -> Option<(PathBuf, String)> {
    let compiled = compiled_file(module)?;
    let mut folder = compiled.parent()?;
    let mut namespace = folder_of(module.glob.module.as_deref()?);
    while let Some((outer, last)) = namespace.rsplit_once('.')
        && folder.file_name().is_some_and(|name| name == last)
    {
        namespace = outer;
        folder = folder.parent()?;
    }
    Some((Path::new(".").join(folder), namespace.to_owned()))
}
