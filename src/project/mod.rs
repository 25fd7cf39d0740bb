//! Everything that is read from the file system: the modules, and the files that options name.

mod chance;
mod compilation;
mod coverage;
pub mod encoding;
mod exclusion;
mod extras;
mod graphviz;
mod images;
mod inputs;
mod installed;
mod kept;
mod load;
mod moved;
mod naming;
mod pairing;
mod read;
mod remarks;
pub mod setup;
mod walk;

use std::path::{Path, PathBuf};

pub use compilation::{Compilation, Compilations};
pub use coverage::Coverage;
pub use extras::{DotFile, Extras, FrontPage, HtmlFile};
pub use graphviz::Drawing;
pub use installed::{Compiled, Listings, LoadPath, PRELUDE, path_variables, usual_home};
pub use kept::Kept;
pub use read::Reader;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::digest::fingerprint;
use crate::base::name::compare_modules;
use crate::base::progress::Progress;
use crate::base::stamp::Stamp;
use crate::module::Module;
use crate::settings::{Dependencies, Inputs, Settings};
use exclusion::Exclusion;
use images::Images;
use inputs::Finder;
use installed::Libraries;
use naming::Namer;
use setup::{Setup, add_nearest_projects};

#[derive(Default)]
pub struct Project {
    /// In the order of their names.
    pub modules: Vec<Module>,
    pub extras: Extras,
    pub images: Images,
    pub compilations: Compilations,
    pub coverage: Coverage,
    /// The title of last resort.
    pub folder_name: String,
    /// None of these may be overwritten.
    pub files_read: Vec<PathBuf>,
}

/// A project whose modules are found, and not yet read.
pub struct Found<'s> {
    settings: &'s Settings,
    reader: Reader<'s>,
    setup: Setup,
    namer: Namer,
    files: inputs::Files,
    extras: Extras,
}

impl<'s> Found<'s> {
    pub fn new(
        settings: &'s Settings,
        reader: Reader<'s>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let inputs = &settings.inputs;
        let mut setup = Setup::new(inputs, &reader)?;
        diagnostics.append(&mut setup.diagnostics);
        let namer = Namer::new(&inputs.base, &setup.mappings);
        let exclusion = Exclusion::new(&inputs.excluded, &namer);
        let finder =
            Finder { inputs, setup: &setup, namer: &namer, reader: &reader, exclusion: &exclusion };
        let files = finder.find(diagnostics)?;
        let extras = Extras::read(settings, &reader, diagnostics)?;
        Ok(Found { settings, reader, setup, namer, files, extras })
    }

    /// Stands for the files and their contents. `None` if their stamps do not tell enough, or if a
    /// `.glob` may lead to further sources.
    pub fn fingerprint(&self) -> Option<String> {
        let inputs::Files { sources, loose_globs } = &self.files;
        if !loose_globs.is_empty() {
            return None;
        }
        let read = self.reader.files_read();
        let to_read = sources.iter().flat_map(|file| [&file.path].into_iter().chain(&file.glob));
        let stamps: Option<Vec<Stamp>> =
            read.iter().chain(to_read).map(|path| Stamp::of_settled(path)).collect();
        // A module's name can rest on where a link leads.
        let name = |file: &inputs::SourceFile| self.namer.name(&file.path, file.folder.as_deref());
        let names = format!("{:?}", sources.iter().map(name).collect::<Vec<_>>());
        let inputs: Vec<&PathBuf> = self.setup.inputs.iter().map(|input| &input.path).collect();
        Some(fingerprint(&(inputs, sources, names, &read, stamps?)))
    }

    /// `home` is where the prover says that it is installed, in a run that may start it.
    pub fn load(
        self,
        home: Option<&Path>,
        kept: Option<&Kept>,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Project> {
        let Found { settings, reader, mut setup, namer, files, mut extras } = self;
        let Settings { inputs, content, pages, .. } = settings;
        let exclusion = Exclusion::new(&inputs.excluded, &namer);
        let loader =
            load::Loader { kept, inputs, content: *content, namer: &namer, reader: &reader };
        let mut modules = loader.load(&files, &exclusion, progress, diagnostics)?;
        if settings.prover.is_some() && !setup.is_project {
            add_nearest_projects(&mut setup.compilations, &modules, &inputs.mappings, &reader);
        }
        if settings.links.dependencies != Dependencies::Link && pages.is_site() {
            let libraries = Libraries::new(&loader, &settings.links, &setup, home, &modules);
            modules.extend(libraries.load(&modules, diagnostics));
            modules.sort_by(|a, b| compare_modules(&a.name, &b.name));
        }
        let paths = || setup.inputs.iter().map(|input| &input.path);
        let folders: Vec<PathBuf> = paths().filter(|path| path.is_dir()).cloned().collect();
        let mut images = Images::new(content.safe, &folders);
        // A page that stands alone is one file, so its images stay where they are.
        if !pages.is_single {
            images.collect_all(&mut modules, extras.front_page.as_mut(), &reader);
        }
        let only_folder = folders.first().filter(|_| setup.inputs.len() == 1);
        let named_after = namer.absolute(only_folder.map_or(Path::new("."), PathBuf::as_path));
        Ok(Project {
            coverage: coverage(inputs, folders, &modules),
            modules,
            extras,
            images,
            folder_name: named_after.file_name().unwrap_or_default().to_string_lossy().into(),
            compilations: setup.compilations,
            files_read: reader.files_read().into_iter().chain(inputs.config_file.clone()).collect(),
        })
    }
}

fn coverage(inputs: &Inputs, folders: Vec<PathBuf>, modules: &[Module]) -> Coverage {
    let pages = modules.iter().filter(|module| module.has_page).count();
    if inputs.is_implicit() {
        Coverage::Project
    } else if pages <= 1 && folders.is_empty() {
        Coverage::OneSource
    } else {
        Coverage::Part { folders }
    }
}
