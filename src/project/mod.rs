//! Everything that is read from the file system: the modules, and the files that options name.

pub(crate) mod coq_project;
pub(crate) mod dune;
pub(crate) mod encoding;
mod images;
mod inputs;
mod load;
mod naming;
mod pairing;
mod read;
mod remarks;
mod toplevel;

use std::path::{Path, PathBuf};

pub use read::read_text;
pub use toplevel::{Types, inferred_types};

use crate::cli::Options;
use crate::comment::Document;
use crate::diagnostic::{Diagnostic, Result};
use crate::module::Module;
use crate::progress::Progress;
use images::Images;
use inputs::{Inputs, Setup};
use naming::Namer;

/// A text file that an option names.
pub struct TextFile {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Default)]
pub struct Project {
    /// In the order of their names.
    pub modules: Vec<Module>,
    /// The output folder.
    pub directory: PathBuf,
    /// The title of last resort.
    pub folder_name: String,
    pub images: Images,
    pub front_page: Option<(TextFile, Document)>,
    pub header: Option<TextFile>,
    pub footer: Option<TextFile>,
    pub style_sheets: Vec<TextFile>,
    pub macros: Option<TextFile>,
    pub blacklist: Option<TextFile>,
    pub structure_graph: Option<TextFile>,
    pub file_graph: Option<TextFile>,
    pub depend_graph: Option<TextFile>,
    /// Every file that was read, since none may be overwritten.
    pub read: Vec<PathBuf>,
    setup: Setup,
}

impl Project {
    pub fn load(
        options: &Options,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Project> {
        let setup = Setup::new(options)?;
        let namer = Namer::new(options.base.as_deref(), &setup.mappings);
        let inputs = Inputs::find(options, &setup, &namer)?;
        let mut read: Vec<PathBuf> = options
            .files_from
            .iter()
            .chain(&options.project)
            .chain(&options.config)
            .cloned()
            .collect();
        let mut file = |path: Option<&PathBuf>| -> Result<Option<TextFile>> {
            read.extend(path.cloned());
            path.map(|path| Ok(TextFile { path: path.clone(), text: read_text(path)? })).transpose()
        };
        let with_document = |file: TextFile| {
            let document = Document::from_markdown(&file.text);
            (file, document)
        };
        let only_folder = match &setup.inputs[..] {
            [only] if only.is_dir() => only,
            _ => Path::new("."),
        };
        let mut project = Project {
            directory: options
                .directory
                .clone()
                .unwrap_or_else(|| if setup.is_implicit { "html" } else { "." }.into()),
            folder_name: namer
                .absolute(only_folder)
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            front_page: file(options.front_page.as_ref())?.map(with_document),
            header: file(options.with_header.as_ref())?,
            footer: file(options.with_footer.as_ref())?,
            style_sheets: options
                .extra_css
                .iter()
                .filter_map(|path| file(Some(path)).transpose())
                .collect::<Result<_>>()?,
            macros: file(options.macros.as_ref())?,
            blacklist: file(options.index_blacklist.as_ref())?,
            structure_graph: file(options.structure_graph.as_ref())?,
            file_graph: file(options.file_graph.as_ref())?,
            depend_graph: file(options.file_graph_from_depend.as_ref())?,
            modules: load::Loader { options, namer: &namer, diagnostics }
                .load(&inputs, progress)?,
            images: Images::default(),
            read,
            setup,
        };
        // A page that stands alone is one file, so its images stay where they are.
        if !options.is_single_page() {
            project.collect_images(options.safe);
        }
        let of_modules = project
            .modules
            .iter()
            .flat_map(|module| [&module.path].into_iter().chain(&module.glob_path));
        project.read.extend(of_modules.chain(project.images.copies.keys()).cloned());
        Ok(project)
    }

    fn collect_images(&mut self, safe: bool) {
        self.images.allowed = safe.then(|| {
            let folders =
                self.setup.inputs.iter().map(PathBuf::as_path).filter(|input| input.is_dir());
            let roots =
                folders.chain([Path::new(".")]).filter_map(|folder| folder.canonicalize().ok());
            roots.filter(|root| root.parent().is_some()).collect()
        });
        for module in &mut self.modules {
            for (document, comment) in module.documents.iter_mut().zip(&module.source.comments) {
                self.images.collect(document, &module.path, comment.span.start);
            }
        }
        if let Some((file, document)) = &mut self.front_page {
            self.images.collect(document, &file.path, 0);
        }
    }
}
