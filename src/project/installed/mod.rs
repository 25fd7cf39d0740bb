//! Reads the modules of other libraries that the site refers to, from where they are installed.

mod findlib;
mod load_path;
mod places;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use load_path::{Compiled, Listings, LoadPath};
pub use places::{PRELUDE, path_variables, usual_home};
use rustc_hash::FxHashSet;

use super::Compilation;
use super::inputs::SourceFile;
use super::load::Loader;
use super::read::InputReader;
use super::setup::Setup;
use crate::base::access::Access;
use crate::base::diagnostic::{Diagnostic, some_of};
use crate::base::name::{is_under, library_of};
use crate::base::parallel::heaviest_first;
use crate::module::{GlobState, Module, ModuleRole};
use crate::settings::{Dependencies, Links, Mapping};
use crate::syntax::Requirement;

/// The other libraries that a project can refer to.
pub struct Libraries<'a> {
    loader: &'a Loader<'a>,
    links: &'a Links,
    /// The project's mappings that hold its own sources, and those that do not.
    own: Vec<Mapping>,
    beside: Vec<Mapping>,
    /// What the machine has, which no checkout can change.
    system: Vec<Mapping>,
    /// Whether the prover's own library is among those.
    has_prover: bool,
    /// The load path, for a module without a `.glob`, whose `Require`s need not give whole names.
    load_path: LoadPath,
    listings: Listings,
}

enum Location {
    Source { path: PathBuf, is_system: bool },
    CompiledOnly,
}

impl<'a> Libraries<'a> {
    /// Finds the folders that other libraries lie in. `home` is where the prover says that it is
    /// installed, if it was asked.
    pub fn new(
        loader: &'a Loader<'a>,
        links: &'a Links,
        setup: &Setup,
        home: Option<&Path>,
        modules: &[Module],
    ) -> Self {
        let sources: Vec<PathBuf> =
            modules.iter().map(|module| loader.namer.absolute(&module.path)).collect();
        let holds_input = |mapping: &Mapping| {
            let folder = loader.namer.absolute(&mapping.folder);
            sources.iter().any(|source| source.starts_with(&folder))
        };
        let common = &*setup.compilations.common;
        let mappings = setup.mappings.iter().chain(&common.mappings);
        let allowed = mappings.filter(|mapping| loader.reader.access.may_read(&mapping.folder));
        let (own, beside): (_, Vec<Mapping>) = allowed.cloned().partition(holds_input);
        let home = home.map(Path::to_owned).or_else(places::home);
        // Nothing that a checkout says may add to the folders that are read without restraint.
        let of_machine = Compilation::in_folder(&setup.folder);
        let mut system = load_path::installed_libraries(home.as_deref(), &of_machine);
        system.extend(home.as_deref().map(load_path::core_library));
        let load_path =
            LoadPath::new(&Compilation { mappings: beside.clone(), ..of_machine }, home.as_deref());
        let (has_prover, listings) = (home.is_some(), Listings::default());
        Libraries { loader, links, own, beside, system, has_prover, load_path, listings }
    }

    /// Reads the modules that the `own` ones refer to, then those that these lead on to, and so on.
    pub fn load(&self, own: &[Module], diagnostics: &mut Vec<Diagnostic>) -> Vec<Module> {
        let names = own.iter().flat_map(|module| [&module.name, module.compiled_name()]);
        let mut seen: FxHashSet<String> = names.map(str::to_owned).collect();
        let mut wanted: Vec<String> =
            own.iter().flat_map(|module| self.referred_by(module)).collect();
        let (mut modules, mut without_sources) = (Vec::new(), BTreeSet::new());
        while !wanted.is_empty() {
            let mut sources = Vec::new();
            for name in wanted.drain(..).filter(|name| seen.insert(name.clone())) {
                match self.find(&name) {
                    Some(Location::Source { path, is_system }) => {
                        sources.push((name, path, is_system))
                    }
                    Some(Location::CompiledOnly) => {
                        _ = without_sources.insert(library_of(&name).to_owned())
                    }
                    None => {}
                }
            }
            let sizes = sources
                .iter()
                .map(|(_, path, _)| path.metadata().map_or(0, |found| found.len() as usize));
            let read = heaviest_first(sizes, |(), index| {
                let (name, path, is_system) = &sources[index];
                self.read(name, path, *is_system).ok_or(name)
            });
            for module in read {
                match module {
                    Ok(module) => {
                        wanted.extend(self.referred_by(&module));
                        modules.push(module);
                    }
                    Err(name) => _ = without_sources.insert(library_of(name).to_owned()),
                }
            }
        }
        let names = Vec::from_iter(without_sources);
        let message =
            format!("these libraries are installed without their sources: {}", some_of(&names));
        let note = Diagnostic::note("no-source", message)
            .hint("install the sources, or give `-external URL NAME`");
        diagnostics.extend((!names.is_empty()).then_some(note));
        diagnostics.extend((!self.has_prover && modules.is_empty()).then(no_libraries));
        modules
    }

    fn find(&self, name: &str) -> Option<Location> {
        let with = |mappings: &[Mapping], ending: &str| {
            let stems = mappings.iter().filter_map(|mapping| places::stem_in(mapping, name));
            stems.map(|stem| stem.with_extension(ending)).find(|path| path.is_file())
        };
        // The project's own module may be installed too, in an older version.
        if with(&self.own, "v").is_some() {
            return None;
        }
        [(&self.beside, false), (&self.system, true)].into_iter().find_map(
            |(mappings, is_system)| {
                let source = with(mappings, "v").map(|path| Location::Source { path, is_system });
                source.or_else(|| with(mappings, "vo").map(|_| Location::CompiledOnly))
            },
        )
    }

    fn read(&self, name: &str, path: &Path, is_system: bool) -> Option<Module> {
        let glob = Some(path.with_extension("glob")).filter(|glob| glob.is_file());
        let has_site = self.links.sites.iter().any(|site| is_under(name, &site.namespace));
        let role = match self.links.dependencies == Dependencies::Include && !has_site {
            true => ModuleRole::Included,
            false => ModuleRole::Elsewhere,
        };
        let file =
            SourceFile { path: path.to_owned(), folder: None, glob, role, position: usize::MAX };
        let unconfined = Access::default();
        let system_reader = InputReader::new(&unconfined);
        let loader = Loader {
            reader: if is_system { &system_reader } else { self.loader.reader },
            ..*self.loader
        };
        let mut module = loader.read(&file).ok()?.module;
        module.heed_recorded_dots(loader.content.extent, loader.content.markup);
        Some(Module { name: name.to_owned(), ..module })
    }

    /// All that a module's page links to. Of a module without a page, only those that it passes
    /// names on from: by `Require Export`, or into a module such as `Nat` by `Include`.
    fn referred_by(&self, module: &Module) -> Vec<String> {
        let source = &module.source;
        let is_shown = !module.is_elsewhere();
        let borrows = source.scopes.iter().any(|scope| !scope.bases.is_empty());
        let openings = || source.scopes.iter().flat_map(|scope| &scope.required_openings);
        let is_followed = |requirement: &&Requirement| {
            is_shown
                || borrows
                || openings()
                    .any(|opening| opening.exports && opening.module == requirement.library)
        };
        let mut names = if is_shown { module.glob.libraries.clone() } else { Vec::new() };
        for requirement in source.requirements.iter().filter(is_followed) {
            let recorded = module
                .glob
                .referent_at(requirement.library)
                .filter(|_| module.glob_state == GlobState::Fresh);
            match recorded {
                Some(referent) => names.push(module.glob.referent_module(referent).to_owned()),
                None => names.extend(self.required(module, requirement)),
            }
        }
        names
    }

    fn required(&self, module: &Module, requirement: &Requirement) -> Option<String> {
        let root = requirement.from.map_or("", |root| root.of(&module.text));
        let written = requirement.library.of(&module.text);
        let mut found = self.load_path.in_project(&self.listings, root, written);
        found.extend(self.load_path.installed(&self.listings, root, written));
        Some(found.into_iter().next()?.name)
    }
}

fn no_libraries() -> Diagnostic {
    let message =
        "`--deps` finds no installed library, since the prover's folder is in no usual place";
    Diagnostic::warning("no-libraries", message)
        .hint("put Rocq on the path, or set `ROCQLIB` to the folder that `rocq c -where` prints")
}
