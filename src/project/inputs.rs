//! Works out which files to read: from the arguments, or from the project in this folder.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::naming::{Namer, is_within};
use super::read::{read_text, unreadable};
use super::{coq_project, dune};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::settings::Mapping;
use crate::settings::{Inputs, LoadPath};

/// What a project says of itself.
#[derive(Debug, Default)]
pub struct Setup {
    pub inputs: Vec<PathBuf>,
    pub load_path: LoadPath,
}

pub struct SourceFile {
    pub path: PathBuf,
    /// The input that it was found in.
    pub folder: Option<PathBuf>,
    pub glob: Option<PathBuf>,
    pub has_page: bool,
}

pub struct Files {
    pub sources: Vec<SourceFile>,
    /// Those that lie beside no source.
    pub loose_globs: Vec<PathBuf>,
}

impl Setup {
    pub fn new(inputs: &Inputs) -> Result<Setup> {
        let mut given = inputs.paths.clone();
        for list in &inputs.lists {
            given.extend(listed_files(&read_text(list)?));
        }
        let mut setup = match &inputs.project_file {
            Some(file) => coq_project::parse(&read_text(file)?, file)?,
            None if inputs.is_implicit() => {
                discover()?.map_or_else(|| of_namespaces(&inputs.mappings), Ok)?
            }
            None => Setup::default(),
        };
        setup.load_path.mappings.extend(inputs.mappings.iter().cloned());
        if !inputs.is_implicit() {
            setup.inputs = given;
        }
        Ok(setup)
    }
}

/// A path a line; a line that names no file may hold several.
fn listed_files(list: &str) -> Vec<PathBuf> {
    let of_line = |line: &str| match Path::new(line.trim()).exists() {
        true => vec![line.trim().into()],
        false => line.split_whitespace().map(PathBuf::from).collect(),
    };
    list.lines().flat_map(of_line).collect()
}

fn discover() -> Result<Option<Setup>> {
    let file =
        ["_RocqProject", "_CoqProject"].into_iter().map(Path::new).find(|file| file.is_file());
    let listed = file.map(|file| coq_project::parse(&read_text(file)?, file)).transpose()?;
    // A dune project often keeps such a file for editors only, pointing into `_build`.
    let is_for_editors = |setup: &Setup| {
        setup.load_path.mappings.iter().any(|mapping| mapping.folder.starts_with("_build"))
    };
    if listed.as_ref().is_none_or(is_for_editors) && Path::new("dune-project").is_file() {
        return Ok(dune::discover()?.or(listed));
    }
    Ok(listed)
}

fn of_namespaces(mappings: &[Mapping]) -> Result<Setup> {
    if mappings.is_empty() {
        let message =
            "no input was given, and this folder has no _CoqProject, _RocqProject or dune theory";
        let usage = "Usage: rocqfold [OPTIONS] [FILE.v|FILE.glob|DIR]..., \
                     as in `gen -d html/ -base Lib *.v *.glob`; `--help` tells more";
        return Err(Diagnostic::usage(message).hint(usage).into());
    }
    Ok(Setup {
        inputs: mappings.iter().map(|mapping| mapping.folder.clone()).collect(),
        ..Setup::default()
    })
}

/// The wanted files under a folder, in order. A loop of symbolic links is walked once.
pub fn walk(folder: &Path, wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let mut seen = FxHashSet::default();
    let mut enters = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_skipped =
            entry.depth() > 0 && (name.starts_with('.') || name == "_build" || name == "_opam");
        let mut is_new = || entry.path().canonicalize().is_ok_and(|real| seen.insert(real));
        !is_skipped && (!entry.file_type().is_dir() || is_new())
    };
    let mut files = Vec::new();
    // Real folders go first, so that a link to one does not lend its name to the modules.
    let mut roots = std::collections::VecDeque::from([folder.to_owned()]);
    while let Some(root) = roots.pop_front() {
        for entry in WalkDir::new(&root).sort_by_file_name().into_iter().filter_entry(&mut enters) {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(&root).to_owned();
                unreadable(&path, &error.into())
            })?;
            let path = entry.path();
            if entry.depth() > 0 && entry.path_is_symlink() && path.is_dir() {
                roots.push_back(path.join(""));
            } else if wanted(path) && (entry.file_type().is_file() || path.is_file()) {
                files.push(entry.into_path());
            }
        }
    }
    Ok(files)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension == wanted)
}

impl Files {
    pub fn find(inputs: &Inputs, paths: &[PathBuf], namer: &Namer) -> Result<Files> {
        let mut found: Vec<(PathBuf, Option<PathBuf>)> =
            inputs.other_sources.iter().map(|path| (path.clone(), None)).collect();
        let mut globs = Vec::new();
        for input in paths {
            if input.metadata().map_err(|error| unreadable(input, &error))?.is_dir() {
                let sources = walk(input, |path| has_extension(path, "v"))?;
                found.extend(sources.into_iter().map(|path| (path, Some(input.clone()))));
            } else if has_extension(input, "v") {
                found.push((input.clone(), None));
            } else if has_extension(input, "glob") {
                globs.extend(inputs.reads_globs.then(|| input.clone()));
            } else {
                let fault =
                    Diagnostic::usage("this is no .v file, .glob file or folder").in_file(input);
                return Err(fault
                    .hint("name a source with another ending by `--vernac-file`")
                    .into());
            }
        }
        if found.is_empty() && globs.is_empty() {
            return Err(Diagnostic::error("no-input", "the inputs hold no .v file")
                .hint("hidden folders, _build and _opam are skipped")
                .into());
        }
        // The result must not depend on the order of the arguments.
        found.sort();
        globs.sort();
        let mut seen = FxHashSet::default();
        let mut sources = Vec::new();
        let mut add = |path: PathBuf, folder, has_page| {
            if seen.insert(namer.absolute(&path)) {
                let glob = glob_of(&path).filter(|_| inputs.reads_globs);
                sources.push(SourceFile { path, folder, glob, has_page });
            }
        };
        found.into_iter().for_each(|(path, folder)| add(path, folder, true));
        let mut loose_globs = inputs.joined_globs.clone();
        for glob in globs {
            match Some(glob.with_extension("v")).filter(|source| source.is_file()) {
                Some(source) => add(source, None, false),
                None => loose_globs.push(glob),
            }
        }
        Ok(Files { sources, loose_globs })
    }
}

/// Beside the source, or where dune puts it.
fn glob_of(source: &Path) -> Option<PathBuf> {
    let beside = source.with_extension("glob");
    let built = is_within(&beside).then(|| Path::new("_build").join("default").join(&beside));
    [Some(beside), built].into_iter().flatten().find(|path| path.is_file())
}
