//! What a project says of itself, in a `_CoqProject` or in dune files.

pub mod coq_project;
pub mod dune;
mod nearest;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use nearest::add_nearest_projects;

use super::Compilations;
use super::read::InputReader;
use crate::base::diagnostic::{Diagnostic, Result, some_of};
use crate::base::path::{from_folder, is_markdown};
use crate::base::text_file::TextFile;
use crate::settings::{Inputs, Mapping};

const PROJECT_FILES: [&str; 2] = ["_RocqProject", "_CoqProject"];
const DUNE_PROJECT: &str = "dune-project";

/// What a project says of itself.
#[derive(Debug, Default)]
pub struct Setup {
    /// The folder of its project file or its `dune-project`. Empty for the current one.
    pub folder: PathBuf,
    pub inputs: Vec<Input>,
    pub guides: Vec<PathBuf>,
    /// The namespaces that name its modules.
    pub mappings: Vec<Mapping>,
    pub compilations: Compilations,
    /// Where dune copies `folder` to, and compiles it.
    pub build_folder: Option<PathBuf>,
    /// Whether a project file or dune's files were read.
    pub is_project: bool,
    pub doc_flags: Option<DocFlags>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A source, a `.glob` file or a folder.
#[derive(Debug)]
pub struct Input {
    pub path: PathBuf,
    /// Where a file lists it.
    pub place: Option<Place>,
}

/// A place in a file that lists inputs or options.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Arc<TextFile>,
    pub at: usize,
}

/// The options that a project gives to coqdoc.
#[derive(Clone, Debug)]
pub struct DocFlags {
    pub words: Vec<String>,
    /// What their paths count from.
    pub folder: PathBuf,
    pub place: Place,
}

impl Input {
    /// An input that no file lists.
    pub fn at(path: impl Into<PathBuf>) -> Input {
        Input { path: path.into(), place: None }
    }
}

impl Place {
    /// Gives a message this place.
    pub fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.in_file(&self.file.path).at_byte(&self.file.text, self.at)
    }
}

impl Setup {
    /// Reads the project, and adds the inputs and the namespaces of the options, which win.
    pub fn new(inputs: &Inputs, reader: &InputReader) -> Result<Setup> {
        let mut setup = match Self::of_project(inputs, reader)? {
            Some(setup) => Setup { is_project: true, ..setup },
            // Guides alone can be added to a site.
            None if inputs.mappings.is_empty() && !inputs.guides.is_empty() => Setup::default(),
            None if inputs.is_implicit() => of_namespaces(inputs)?,
            None => Setup::default(),
        };
        setup.mappings.extend(inputs.mappings.iter().cloned());
        setup.compilations.add_mappings(&inputs.mappings);
        if !inputs.is_implicit() {
            setup.inputs = inputs.paths.iter().map(Input::at).collect();
            for list in &inputs.lists {
                setup.inputs.extend(listed_files(Arc::new(reader.text(list)?)));
            }
        }
        let listed = setup.inputs.extract_if(.., |input| is_markdown(&input.path));
        setup.guides = inputs.guides.iter().cloned().chain(listed.map(|it| it.path)).collect();
        Ok(setup)
    }

    /// The project that `-f` names, or with no input the one that is at hand.
    pub fn of_project(inputs: &Inputs, reader: &InputReader) -> Result<Option<Setup>> {
        if let Some(file) = &inputs.project_file {
            return coq_project::parse(reader.text(file)?).map(Some);
        } else if !inputs.is_implicit() {
            return Ok(None);
        }
        match in_folder(Path::new(""), reader)? {
            None if inputs.mappings.is_empty() => one_folder_down(reader),
            found => Ok(found),
        }
    }
}

/// A path a line; a line that names no file may hold several.
fn listed_files(list: Arc<TextFile>) -> Vec<Input> {
    let mut inputs = Vec::new();
    let mut at = 0;
    for line in list.text.split_inclusive('\n') {
        let is_one = Path::new(line.trim()).exists();
        let paths = if is_one { vec![line.trim()] } else { line.split_whitespace().collect() };
        let place = Place { file: list.clone(), at };
        let listed = |path: &str| Input { path: path.into(), place: Some(place.clone()) };
        inputs.extend(paths.into_iter().map(listed));
        at += line.len();
    }
    inputs
}

fn in_folder(folder: &Path, reader: &InputReader) -> Result<Option<Setup>> {
    let file = PROJECT_FILES.iter().map(|name| folder.join(name)).find(|file| file.is_file());
    let listed = file.map(|file| coq_project::parse(reader.text(&file)?)).transpose()?;
    // A dune project often keeps such a file for editors only, pointing into `_build`.
    let is_for_editors = |setup: &Setup| {
        let mut mappings = setup.mappings.iter();
        mappings.any(|mapping| mapping.folder.starts_with(folder.join("_build")))
    };
    if listed.as_ref().is_none_or(is_for_editors) && folder.join(DUNE_PROJECT).is_file() {
        return Ok(dune::discover(folder, reader)?.or(listed));
    }
    Ok(listed)
}

fn one_folder_down(reader: &InputReader) -> Result<Option<Setup>> {
    let entries = std::fs::read_dir(".").into_iter().flatten().flatten();
    let mut folders: Vec<PathBuf> = entries.map(|entry| entry.file_name().into()).collect();
    folders.retain(|folder| {
        let is_skipped = folder.to_string_lossy().starts_with(['.', '_']);
        let has = |name: &&str| folder.join(name).is_file();
        !is_skipped
            && reader.access.may_read(folder)
            && PROJECT_FILES.iter().chain([&DUNE_PROJECT]).any(has)
    });
    folders.sort();
    match &folders[..] {
        [] => Ok(None),
        [only] => in_folder(only, reader),
        several => {
            let names: Vec<_> = several.iter().map(|folder| folder.to_string_lossy()).collect();
            let message = format!("several folders here hold a project: {}", some_of(&names));
            Err(Diagnostic::usage(message).hint("name one with `-f FILE`, or run there").into())
        }
    }
}

fn of_namespaces(inputs: &Inputs) -> Result<Setup> {
    if inputs.mappings.is_empty() {
        let message =
            "no input was given, and this folder has no _CoqProject, _RocqProject or dune theory";
        let usage = "Usage: rocqfold [OPTIONS] [FILE.v|FILE.glob|DIR]..., \
            as in `gen -d html/ -base Lib *.v *.glob`; `--help` tells more";
        return Err(Diagnostic::usage(message).hint(usage).into());
    }
    let folders = inputs.mappings.iter().map(|mapping| from_folder(Path::new(""), &mapping.folder));
    Ok(Setup { inputs: folders.map(Input::at).collect(), ..Setup::default() })
}
