//! Everything that is read from the file system: the modules, and the files that options name.

pub mod coq_project;
pub mod dune;
pub mod encoding;
mod extras;
mod graphviz;
mod images;
mod inputs;
mod load;
mod naming;
mod pairing;
mod read;
mod remarks;

use std::path::{Path, PathBuf};

pub use extras::{DotFile, Extras, FrontPage};
pub use graphviz::Drawing;
pub use read::read_text;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::progress::Progress;
use crate::module::Module;
use crate::settings::{LoadPath, Settings};
use images::Images;
use inputs::{Files, Setup};
use naming::Namer;

#[derive(Default)]
pub struct Project {
    /// In the order of their names.
    pub modules: Vec<Module>,
    pub extras: Extras,
    pub images: Images,
    pub load_path: LoadPath,
    /// The title of last resort.
    pub folder_name: String,
    /// None of these may be overwritten.
    pub files_read: Vec<PathBuf>,
}

impl Project {
    pub fn load(
        settings: &Settings,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Project> {
        let Settings { inputs, content, pages, .. } = settings;
        let setup = Setup::new(inputs)?;
        let namer = Namer::new(&inputs.base, &setup.load_path.mappings);
        let files = Files::find(inputs, &setup.inputs, &namer)?;

        let draws_graphs = pages.is_site() && pages.front.is_some();
        let mut files_read = Vec::new();
        let extras = Extras::read(&settings.extras, draws_graphs, content.safe, &mut files_read)?;
        let loader = load::Loader { inputs, content: *content, namer: &namer };
        let mut project = Project {
            modules: loader.load(&files, progress, diagnostics)?,
            extras,
            images: Images::new(content.safe, &setup.inputs),
            folder_name: folder_name(&setup.inputs, &namer),
            load_path: setup.load_path,
            files_read,
        };
        // A page that stands alone is one file, so its images stay where they are.
        if !pages.is_single {
            project.collect_images();
        }

        let named = inputs.lists.iter().chain(&inputs.project_file).chain(&inputs.config_file);
        let sources = project.modules.iter().map(|module| &module.path);
        let globs = project.modules.iter().flat_map(|module| &module.glob_path);
        let all = named.chain(sources).chain(globs).chain(project.images.copies.keys());
        project.files_read.extend(all.cloned());
        Ok(project)
    }

    fn collect_images(&mut self) {
        for module in &mut self.modules {
            for (document, comment) in module.documents.iter_mut().zip(&module.source.comments) {
                self.images.collect(document, &module.path, comment.span.start);
            }
        }
        if let Some(FrontPage { file, document }) = &mut self.extras.front_page {
            self.images.collect(document, &file.path, 0);
        }
    }
}

/// The name of the only input, if that is a folder; else of the current folder.
fn folder_name(inputs: &[PathBuf], namer: &Namer) -> String {
    let folder = match inputs {
        [only] if only.is_dir() => only,
        _ => Path::new("."),
    };
    namer.absolute(folder).file_name().unwrap_or_default().to_string_lossy().into_owned()
}
