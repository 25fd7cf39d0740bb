//! Reads the sources and their `.glob` files in parallel, pairs them, and names the modules.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::encoding::{Saved, decode};
use super::inputs::{Inputs, SourceFile};
use super::naming::{Name, Namer};
use super::read::{GLOB_LIMIT, read_bytes, read_into};
use crate::cli::Options;
use crate::diagnostic::{Diagnostic, Result, counted, some_of};
use crate::glob::Glob;
use crate::module::{GlobState, Module};
use crate::name::is_suffix;
use crate::parallel::heaviest_first;
use crate::progress::Progress;
use crate::source::Extent;

/// A module that has no name yet.
struct Draft {
    module: Module,
    name: Name,
    saved: Saved,
}

pub struct Loader<'a> {
    pub options: &'a Options,
    pub namer: &'a Namer,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

fn read_globs(path: &Path, buffer: &mut Vec<u8>) -> Result<Vec<Glob>> {
    read_into(path, GLOB_LIMIT, buffer)?;
    Ok(Glob::parse(buffer))
}

/// Keeps the first error in the inputs' order, whichever thread met it.
fn first_error<T>(results: Vec<Result<T>>) -> Result<Vec<T>> {
    results.into_iter().collect()
}

impl Draft {
    fn attach(&mut self, mut glob: Glob, path: &Path) {
        self.module.glob_state = self.saved.fit(&self.module.text, &mut glob);
        (self.module.glob, self.module.glob_path) = (glob, Some(path.to_owned()));
    }
}

impl Loader<'_> {
    /// The modules, in the order of their names.
    pub fn load(&mut self, inputs: &Inputs, progress: &Progress) -> Result<Vec<Module>> {
        let encoding = self.encoding()?;
        let loose = inputs.loose_globs.par_iter();
        let loose = first_error(
            loose.map_init(Vec::new, |buffer, path| read_globs(path, buffer)).collect(),
        )?;
        let unnamed = self.unnamed_sources(inputs, loose.iter().flatten());
        let sources: Vec<&SourceFile> = inputs.sources.iter().chain(&unnamed).collect();
        progress.begin("reading", sources.len());
        let sizes =
            sources.iter().map(|file| file.path.metadata().map_or(0, |found| found.len() as usize));
        let mut drafts = first_error(heaviest_first(sizes, |buffer, index| {
            self.read(sources[index], encoding, buffer).inspect(|_| progress.step())
        }))?;
        let loose = loose.into_iter().zip(&inputs.loose_globs);
        let loose = loose.flat_map(|(globs, path)| globs.into_iter().map(move |glob| (glob, path)));
        let alone = self.pair(&mut drafts, loose);

        let guessed = drafts.iter().filter(|draft| draft.saved.guessed && draft.module.has_page);
        let guessed: Vec<_> = guessed.map(|draft| draft.module.path.to_string_lossy()).collect();
        if !guessed.is_empty() {
            let note = Diagnostic::note(
                "encoding",
                format!(
                    "bytes that are not UTF-8 were read as Windows-1252: {}",
                    some_of(&guessed)
                ),
            );
            self.diagnostics.push(note.hint("name another encoding with `--charset`"));
        }
        let mut modules = self.name(drafts);
        modules.extend(alone);
        let modules = distinct(modules)?;
        self.report_globs(&modules);
        Ok(modules)
    }

    /// The sources of loose `.glob`s that were not given. With them, one run for each file
    /// writes the same shared data as the others.
    fn unnamed_sources<'g>(
        &self,
        inputs: &Inputs,
        globs: impl Iterator<Item = &'g Glob>,
    ) -> Vec<SourceFile> {
        let given = || inputs.sources.iter().map(|file| self.namer.absolute(&file.path)).collect();
        let mut known: Option<FxHashSet<PathBuf>> = None;
        let paths = globs.filter_map(|glob| self.namer.source_named(compiled_name(glob)?));
        let paths =
            paths.filter(|path| known.get_or_insert_with(given).insert(self.namer.absolute(path)));
        paths.map(|path| SourceFile { path, folder: None, glob: None, has_page: false }).collect()
    }

    fn encoding(&self) -> Result<Option<&'static Encoding>> {
        let Some(label) =
            self.options.charset.as_deref().or(self.options.latin1.then_some("latin1"))
        else {
            return Ok(None);
        };
        let unknown = || {
            Diagnostic::usage(format!("unknown encoding `{label}`"))
                .hint("use a name such as utf-8, iso-8859-15 or shift_jis")
                .into()
        };
        Encoding::for_label_no_replacement(label.as_bytes()).map(Some).ok_or_else(unknown)
    }

    fn read(
        &self,
        file: &SourceFile,
        encoding: Option<&'static Encoding>,
        buffer: &mut Vec<u8>,
    ) -> Result<Draft> {
        let options = self.options;
        let (text, saved) = decode(read_bytes(&file.path)?, encoding);
        let extent = match (options.light, options.gallina) {
            (true, _) => Extent::Light,
            (_, true) => Extent::Gallina,
            _ => Extent::Everything,
        };
        let markup = (!options.plain_comments).then(|| options.markup.unwrap_or_default());
        let module = Module {
            path: file.path.clone(),
            project_path: self.namer.project_path(&file.path, file.folder.as_deref()),
            has_page: file.has_page,
            ..Module::parse(text, extent, markup)
        };
        let mut draft =
            Draft { module, saved, name: self.namer.name(&file.path, file.folder.as_deref()) };
        if let Some(path) = &file.glob {
            draft.attach(read_globs(path, buffer)?.swap_remove(0), path);
        }
        Ok(draft)
    }

    /// Gives each loose `.glob` to the source that it names. The others stand for other runs' pages.
    fn pair<'p>(
        &self,
        drafts: &mut [Draft],
        loose: impl Iterator<Item = (Glob, &'p PathBuf)>,
    ) -> Vec<Module> {
        let mut by_stem: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, draft) in drafts.iter().enumerate() {
            let stem = draft.module.path.file_stem().unwrap_or_default().to_string_lossy();
            by_stem.entry(stem.into_owned()).or_default().push(index);
        }
        let mut alone = Vec::new();
        for (glob, path) in loose {
            let by_path = self.namer.name(path, None);
            let name = match (compiled_name(&glob), by_path) {
                (Some(name), Name::Given(_)) if self.namer.is_in_namespace(name) => name.to_owned(),
                (Some(name), Name::Fallback(_)) => name.to_owned(),
                (_, Name::Given(name) | Name::Fallback(name)) => name,
            };
            let compiled_as = compiled_name(&glob).unwrap_or(&name);
            let namesakes = by_stem
                .get(compiled_as.rsplit('.').next().unwrap_or(""))
                .map_or(&[][..], Vec::as_slice);
            let is_named = |&&index: &&usize| match &drafts[index].name {
                Name::Given(own) => own == compiled_as,
                Name::Fallback(own) => is_suffix(own, compiled_as),
            };
            let is_compiled = |&&index: &&usize| {
                let Draft { module, saved, .. } = &drafts[index];
                module.glob_path.is_none()
                    && glob
                        .digest
                        .as_ref()
                        .is_none_or(|digest| saved.compiled_with(&module.text, digest).is_some())
            };
            match namesakes.iter().find(is_named).or_else(|| namesakes.iter().find(is_compiled)) {
                Some(&index) => drafts[index].attach(glob, path),
                None => alone.push(Module {
                    name,
                    path: path.clone(),
                    glob,
                    glob_path: Some(path.clone()),
                    glob_state: GlobState::Alone,
                    ..Module::parse(String::new(), Extent::Everything, None)
                }),
            }
        }
        alone
    }

    fn name(&mut self, drafts: Vec<Draft>) -> Vec<Module> {
        let named = |Draft { module, name, .. }: Draft| {
            let name = match (name, compiled_name(&module.glob)) {
                (Name::Fallback(_), Some(compiled_as)) => compiled_as.to_owned(),
                (Name::Given(name) | Name::Fallback(name), _) => name,
            };
            Module { name, ..module }
        };
        let modules: Vec<Module> = drafts.into_iter().map(named).collect();
        let mut renamed = modules.iter().filter_map(|module| {
            let compiled_as =
                module.glob.module.as_deref().filter(|&compiled_as| compiled_as != module.name)?;
            Some((module, compiled_as))
        });
        if let Some((first, compiled_as)) = renamed.next() {
            let others = match renamed.count() {
                0 => String::new(),
                count => format!(", and likewise for {}", counted(count, "other module")),
            };
            let message = format!(
                "compiled as `{compiled_as}`, but its page is named `{}`{others}",
                first.name
            );
            let warning = Diagnostic::warning("renamed", message)
                .in_file(first.glob_path.clone().unwrap_or_default());
            let hint = "links within the site work; for other sites' links, \
                        make `-base`, `-Q` and `-R` agree with the compiler's";
            self.diagnostics.push(warning.hint(hint));
        }
        modules
    }

    fn report_globs(&mut self, modules: &[Module]) {
        for (module, path) in
            modules.iter().filter_map(|module| Some((module, module.glob_path.as_ref()?)))
        {
            if let Some((line, count)) = module.glob.malformed {
                let warning = Diagnostic::warning(
                    "malformed-glob",
                    format!("skipped {}", counted(count, "malformed line")),
                );
                self.diagnostics
                    .push(warning.in_file(path).at(line, 1).hint("compile the source again"));
            } else if module.glob.module.is_none() {
                let warning = Diagnostic::warning(
                    "malformed-glob",
                    "this file names no module, so it may be cut short",
                );
                self.diagnostics
                    .push(warning.in_file(path).at(1, 1).hint("compile the source again"));
            }
            if module.glob_state == GlobState::Stale && module.has_page {
                let message = format!(
                    "stale: {} has changed since it was compiled, so some links are missing",
                    module.path.display()
                );
                let warning = Diagnostic::warning("stale-glob", message).in_file(path).at(1, 1);
                self.diagnostics.push(warning.hint("compile the source again"));
            }
        }
        let without = modules.iter().filter(|module| module.glob_state == GlobState::Absent);
        let without: Vec<_> = without.map(|module| &module.name).collect();
        if !without.is_empty() && !self.options.no_glob {
            let message =
                format!("no .glob file, so no links on the names used in {}", some_of(&without));
            let hint = "compile the project first, with `make` or `dune build`, and run again";
            self.diagnostics.push(Diagnostic::note("no-glob", message).hint(hint));
        }
    }
}

/// The name on the `F` line, unless it looks like a path.
fn compiled_name(glob: &Glob) -> Option<&str> {
    let is_name = |name: &&str| {
        name.len() < 200
            && name.split('.').all(|part| !part.is_empty() && !part.contains(['/', '\\', '\0']))
    };
    glob.module.as_deref().filter(is_name)
}

/// Sorts the modules, and refuses two sources for one page.
fn distinct(mut modules: Vec<Module>) -> Result<Vec<Module>> {
    let rank = |module: &Module| (!module.has_page, module.glob_state == GlobState::Alone);
    modules.sort_by(|a, b| a.name.split('.').cmp(b.name.split('.')).then(rank(a).cmp(&rank(b))));
    for pair in modules.windows(2).filter(|pair| pair[0].name == pair[1].name && pair[1].has_page) {
        if pair[0].path.canonicalize().ok() != pair[1].path.canonicalize().ok() {
            let (first, second) = (pair[0].path.display(), pair[1].path.display());
            let message =
                format!("{first} and {second} would both be the module `{}`", pair[0].name);
            return Err(Diagnostic::error("same-page", message)
                .hint("leave one out, or give their folders names with `-Q`")
                .into());
        }
    }
    modules.dedup_by(|next, kept| next.name == kept.name);
    Ok(modules)
}
