//! Finds out how sources are compiled that the command line names without their project.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{DUNE_PROJECT, Setup, dune, in_folder};
use crate::module::Module;
use crate::project::read::InputReader;
use crate::project::{Compilation, Compilations};
use crate::settings::Mapping;

/// Whether dune has compiled a module, or another build.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Builder {
    Dune,
    Any,
}

/// Gives each module the compilation of the nearest project around it that builds it.
/// `given` are the mappings of the command line.
pub fn add_nearest_projects(
    compilations: &mut Compilations,
    modules: &[Module],
    given: &[Mapping],
    reader: &InputReader,
) {
    let mut projects: FxHashMap<(PathBuf, Builder), Option<Setup>> = FxHashMap::default();
    for module in modules.iter().filter(|module| module.is_own()) {
        let Ok(source) = module.path.canonicalize() else { continue };
        let is_in_build = |glob: &PathBuf| glob.iter().any(|part| part == "_build");
        let builder = match module.glob_path.iter().any(is_in_build) {
            true => Builder::Dune,
            false => Builder::Any,
        };
        let found = source.ancestors().skip(1).find_map(|folder| {
            let project = projects.entry((folder.to_owned(), builder));
            let project = project.or_insert_with(|| project_in(folder, builder, given, reader));
            compilation_in(project.as_ref()?, &source)
        });
        if let Some(compilation) = found {
            compilations.insert(&module.path, compilation);
        }
    }
    // What the modules require is compiled by the same projects.
    projects.into_values().flatten().for_each(|project| compilations.extend(project.compilations));
}

/// A project that cannot be read is passed over, since the user did not name it.
fn project_in(
    folder: &Path,
    builder: Builder,
    given: &[Mapping],
    reader: &InputReader,
) -> Option<Setup> {
    let project = match builder {
        _ if !reader.access.may_read(folder) => return None,
        Builder::Dune if !folder.join(DUNE_PROJECT).is_file() => return None,
        Builder::Dune => dune::discover(folder, reader),
        Builder::Any => in_folder(folder, reader),
    };
    let mut project = project.ok()??;
    project.compilations.add_mappings(given);
    if project.build_folder.is_none() {
        let common = project.compilations.common.clone();
        let listed = project.inputs.iter().filter(|input| input.path.is_file());
        listed.for_each(|input| project.compilations.insert(&input.path, common.clone()));
    }
    Some(project)
}

/// How a project compiles a source, if that is one of its own.
fn compilation_in(project: &Setup, source: &Path) -> Option<Arc<Compilation>> {
    let is_in_namespace = project.build_folder.is_none()
        && project.mappings.iter().any(|mapping| source.starts_with(&mapping.folder));
    let common = is_in_namespace.then_some(&project.compilations.common);
    project.compilations.own(source).or(common).cloned()
}
