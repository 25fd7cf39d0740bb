//! Works out which sources and `.glob` files the inputs stand for.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::arbitrary_order::is_in_arbitrary_order;
use super::exclusion::Exclusion;
use super::naming::Namer;
use super::read::{InputReader, OUTSIDE_HINT, left_out, unreadable};
use super::setup::dune::BUILD_FOLDER;
use super::setup::{Input, Setup};
use super::walk::sources_under;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::path::{has_extension, is_within, tidy};
use crate::module::ModuleRole;
use crate::settings::Inputs;

/// A source that is to be read.
pub struct SourceFile {
    pub path: PathBuf,
    /// The input that it was found in.
    pub folder: Option<PathBuf>,
    pub glob: Option<PathBuf>,
    pub role: ModuleRole,
    /// See `Module::position`.
    pub position: usize,
}

/// A `.glob` file that is given as an input.
pub struct GlobFile {
    pub path: PathBuf,
    pub position: usize,
}

/// The files that the inputs stand for.
#[derive(Default)]
pub struct Files {
    pub sources: Vec<SourceFile>,
    /// The `.glob`s that lie beside no source.
    pub loose_globs: Vec<GlobFile>,
}

/// Works out which files the inputs stand for.
pub struct Finder<'f> {
    pub inputs: &'f Inputs,
    pub setup: &'f Setup,
    pub namer: &'f Namer,
    pub reader: &'f InputReader<'f>,
    pub exclusion: &'f Exclusion<'f>,
}

impl Finder<'_> {
    /// Gives the sources, each with its `.glob`, and the `.glob`s that are left over.
    pub fn find(&self, diagnostics: &mut Vec<Diagnostic>) -> Result<Files> {
        let mut files = Files::default();
        let paths = self.setup.inputs.iter().map(|input| input.path.as_path());
        let readable = paths.filter(|path| self.reader.access.may_read(path));
        let is_chosen = self.inputs.keeps_any_order || !is_in_arbitrary_order(readable);
        for (position, input) in self.setup.inputs.iter().enumerate() {
            // dune lists no modules, so they have no order of their own.
            let is_ordered = is_chosen && (!self.inputs.is_implicit() || input.place.is_some());
            self.add(&mut files, input, if is_ordered { position } else { 0 }, diagnostics)?;
        }
        let count = self.setup.inputs.len();
        for (path, position) in self.inputs.other_sources.iter().zip(count..) {
            files.sources.push(source(path.clone(), None, position));
        }
        let has_guides_alone = count == 0 && !self.setup.guides.is_empty();
        if files.sources.is_empty() && files.loose_globs.is_empty() && !has_guides_alone {
            return Err(no_input(diagnostics).into());
        }
        self.join_globs(&mut files, count + self.inputs.other_sources.len());
        for file in files.sources.iter_mut().filter(|_| self.inputs.reads_globs) {
            file.glob =
                self.glob_of(&file.path).filter(|glob| self.reader.admits(glob, diagnostics));
        }
        Ok(files)
    }

    fn add(
        &self,
        files: &mut Files,
        input: &Input,
        position: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let path = &input.path;
        let is_glob = has_extension(path, "glob");
        let as_source = if is_glob { path.with_extension("v") } else { path.clone() };
        if self.exclusion.has_source(&as_source, &self.setup.folder) {
            return Ok(());
        }
        if let Some(place) = input.place.as_ref().filter(|_| !self.reader.access.may_read(path)) {
            diagnostics.push(place.locate(left_out(path)));
            return Ok(());
        }
        self.reader.check(path)?;
        if path.metadata().map_err(|error| missing(input, &error))?.is_dir() {
            let found = sources_under(path, self.reader, diagnostics)?.into_iter();
            let kept = found.filter(|source| !self.exclusion.has_source(source, path));
            files.sources.extend(kept.map(|found| source(found, Some(path.clone()), position)));
        } else if has_extension(path, "v") || has_extension(path, "g") {
            files.sources.push(source(path.clone(), None, position));
        } else if is_glob {
            let glob = GlobFile { path: path.clone(), position };
            files.loose_globs.extend(self.inputs.reads_globs.then_some(glob));
        } else {
            let fault = Diagnostic::usage("this is no .v file, .glob file, .md file or folder")
                .in_file(path);
            return Err(fault.hint("name a source with another ending by `--vernac-file`").into());
        }
        Ok(())
    }

    /// Leaves each source once, and turns each `.glob` that lies beside a source into that source.
    /// `end` is past the position of every input.
    fn join_globs(&self, files: &mut Files, end: usize) {
        let mut known: FxHashMap<PathBuf, usize> = FxHashMap::default();
        files.sources.retain(|file| {
            let index = known.len();
            *known.entry(self.namer.absolute(&file.path)).or_insert(index) == index
        });
        // Runs on one source each all name the same `.glob`s, so they agree on the order of those.
        let globs_give_order = files.sources.len() == 1;
        for GlobFile { path, position } in std::mem::take(&mut files.loose_globs) {
            let position = if globs_give_order { position } else { end + position };
            let beside = path.with_extension("v");
            if !beside.is_file() || !self.reader.access.may_read(&beside) {
                files.loose_globs.push(GlobFile { path, position });
                continue;
            }
            let index = *known.entry(self.namer.absolute(&beside)).or_insert(files.sources.len());
            match files.sources.get_mut(index) {
                Some(file) if globs_give_order => file.position = position,
                Some(_) => {}
                None => files.sources.push(SourceFile {
                    role: ModuleRole::Linked,
                    ..source(beside, None, position)
                }),
            }
        }
        let joined = self.inputs.joined_globs.iter();
        files
            .loose_globs
            .extend(joined.map(|path| GlobFile { path: path.clone(), position: 2 * end }));
        // Messages and errors must not depend on the order of the arguments.
        files.sources.sort_by(|a, b| a.path.cmp(&b.path));
        files.loose_globs.sort_by(|a, b| a.path.cmp(&b.path));
    }

    /// The `.glob` of a source, which lies beside it, or where dune puts it.
    fn glob_of(&self, source: &Path) -> Option<PathBuf> {
        let beside = source.with_extension("glob");
        let built_under = |(root, build): (&Path, PathBuf)| {
            let within = tidy(&beside).strip_prefix(root).ok()?.to_owned();
            is_within(&within).then(|| build.join(within))
        };
        let Setup { folder, build_folder, .. } = self.setup;
        let of_project = build_folder.clone().unwrap_or_else(|| folder.join(BUILD_FOLDER));
        let builds = [(folder.as_path(), of_project), (Path::new(""), BUILD_FOLDER.into())];
        let built = builds.into_iter().filter_map(built_under);
        [beside.clone()].into_iter().chain(built).find(|path| path.is_file())
    }
}

/// The error for a run without a source. It replaces the warnings, so it says what they said.
fn no_input(diagnostics: &[Diagnostic]) -> Diagnostic {
    let fault = |message: String| Diagnostic::error("no-input", message);
    match diagnostics.iter().find(|warning| warning.code == "untrusted") {
        Some(refusal) => {
            fault(format!("no .v file is left: {}", refusal.message)).hint(OUTSIDE_HINT)
        }
        None => fault("the inputs hold no .v file".to_owned())
            .hint("hidden folders, _build, _opam and what `--exclude` matches are skipped"),
    }
}

fn source(path: PathBuf, folder: Option<PathBuf>, position: usize) -> SourceFile {
    SourceFile { path, folder, glob: None, role: ModuleRole::Documented, position }
}

fn missing(input: &Input, error: &std::io::Error) -> Box<Diagnostic> {
    let Some(place) = &input.place else { return unreadable(&input.path, error) };
    let message = format!("cannot read {}: {error}", input.path.display());
    let hint = "build the project if this file is generated, or leave it out with `--exclude`";
    place.locate(Diagnostic::error("unreadable", message).hint(hint)).into()
}
