//! Everything that is read from the file system: the modules, and the files that options name.

mod arbitrary_order;
mod compilation;
mod coverage;
pub mod encoding;
mod exclusion;
mod extras;
mod graphviz;
mod images;
mod inputs;
mod installed;
mod load;
mod markdown;
mod module_cache;
mod moved;
mod naming;
mod pairing;
mod prose_file;
mod read;
mod remarks;
pub mod setup;
mod walk;

use std::path::{Path, PathBuf};

pub use compilation::{Compilation, Compilations};
pub use coverage::{Coverage, is_left_out};
pub use extras::{DotFile, Extras, HtmlFile};
pub use graphviz::Drawing;
pub use installed::{Compiled, Listings, LoadPath, PRELUDE, path_variables, usual_home};
pub use markdown::{MarkdownFile, NamedFile};
pub use module_cache::ModuleCache;
pub use read::InputReader;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::name::compare_modules;
use crate::base::progress::Progress;
use crate::module::Module;
use crate::settings::{Dependencies, Inputs, Settings};
use exclusion::Exclusion;
use images::Images;
use inputs::Finder;
use installed::Libraries;
use naming::Namer;
use setup::{Setup, add_nearest_projects};

/// All that a run has read.
#[derive(Default)]
pub struct Project {
    /// The modules, in the order of their names.
    pub modules: Vec<Module>,
    /// The guides, in the order given.
    pub guides: Vec<MarkdownFile>,
    pub extras: Extras,
    pub images: Images,
    pub compilations: Compilations,
    pub coverage: Coverage,
    /// The folder of its project file or its `dune-project`. It is empty for the current one.
    pub folder: PathBuf,
    /// The folder that the run was started in, as an absolute path.
    pub current_folder: PathBuf,
    /// The title of last resort.
    pub folder_name: String,
    /// The files that were read, none of which may be overwritten.
    pub files_read: Vec<PathBuf>,
}

impl Project {
    /// Finds the inputs, and reads them. `cache` has the modules of the build before, if there was
    /// one. `ask_home` gives where the prover says that it is installed, in a run that may start it.
    pub fn load(
        settings: &Settings,
        cache: Option<&ModuleCache>,
        ask_home: impl FnOnce() -> Option<PathBuf>,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Project> {
        let Settings { inputs, content, pages, .. } = settings;
        let mut reader = InputReader::new(&settings.access);
        reader.meets_editors = cache.is_some();
        let mut setup = Setup::new(inputs, &reader)?;
        diagnostics.append(&mut setup.diagnostics);
        let namer = Namer::new(&inputs.base, &setup.mappings);
        let exclusion = Exclusion::new(&inputs.excluded, &namer);
        let finder =
            Finder { inputs, setup: &setup, namer: &namer, reader: &reader, exclusion: &exclusion };
        let files = finder.find(diagnostics)?;
        let mut extras = Extras::read(settings, &reader, diagnostics)?;
        let mut guides =
            markdown::read_guides(&setup.guides, settings, &namer, &reader, diagnostics)?;
        for file in guides.iter_mut().chain(&mut extras.front_page) {
            file.find_files(&setup.folder, &namer, settings);
        }
        let loader =
            load::Loader { cache, inputs, content: *content, namer: &namer, reader: &reader };
        let mut modules = loader.load(&files, &exclusion, progress, diagnostics)?;
        if settings.prover.is_some() && !setup.is_project {
            add_nearest_projects(&mut setup.compilations, &modules, &inputs.mappings, &reader);
        }
        if settings.links.dependencies != Dependencies::Link && pages.is_site() {
            let libraries =
                Libraries::new(&loader, &settings.links, &setup, ask_home().as_deref(), &modules);
            modules.extend(libraries.load(&modules, diagnostics));
            modules.sort_by(|a, b| compare_modules(&a.name, &b.name));
        }
        let paths = || setup.inputs.iter().map(|input| &input.path);
        let folders: Vec<PathBuf> = paths().filter(|path| path.is_dir()).cloned().collect();
        let mut images = Images::new(content.safe, &folders);
        // A page that stands alone is one file, so its images stay where they are.
        if !pages.is_single {
            images.collect_all(
                &mut modules,
                guides.iter_mut().chain(&mut extras.front_page),
                &reader,
            );
        }
        let only_folder = folders.first().filter(|_| setup.inputs.len() == 1);
        let named_after = namer.absolute(only_folder.map_or(Path::new("."), PathBuf::as_path));
        Ok(Project {
            coverage: coverage(inputs, folders, &modules),
            modules,
            guides,
            current_folder: namer.absolute(Path::new("")),
            extras,
            images,
            folder_name: named_after.file_name().unwrap_or_default().to_string_lossy().into(),
            compilations: setup.compilations,
            folder: setup.folder,
            files_read: reader.files_read().into_iter().chain(inputs.config_file.clone()).collect(),
        })
    }
}

fn coverage(inputs: &Inputs, folders: Vec<PathBuf>, modules: &[Module]) -> Coverage {
    let pages = modules.iter().filter(|module| module.is_documented()).count();
    if inputs.is_implicit() && !modules.is_empty() {
        Coverage::Project
    } else if pages <= 1 && folders.is_empty() {
        Coverage::OneSource
    } else {
        Coverage::Part { folders }
    }
}

/// The text of a source that is no input of this run, if it is there and may be read.
pub fn other_text(path: &Path, settings: &Settings) -> Option<String> {
    let bytes = path.is_file().then(|| InputReader::new(&settings.access).bytes(path))?.ok()?;
    Some(encoding::decode(bytes, settings.inputs.encoding).0)
}
