//! Reads the sources and their `.glob` files into modules, in parallel.

use std::path::Path;

use rayon::prelude::*;

use super::encoding::{Saved, decode};
use super::exclusion::Exclusion;
use super::inputs::{Files, GlobFile, SourceFile};
use super::module_cache::{ModuleCache, Stamps};
use super::naming::Namer;
use super::pairing::{Draft, pair, unnamed_sources};
use super::read::InputReader;
use super::remarks;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::name::compare_modules;
use crate::base::parallel::heaviest_first;
use crate::base::progress::Progress;
use crate::glob::Glob;
use crate::module::{GlobState, Module};
use crate::settings::{Content, Inputs};

/// Reads sources and `.glob` files into modules.
#[derive(Clone, Copy)]
pub struct Loader<'a> {
    /// The modules of the build before. A run that builds once has none.
    pub cache: Option<&'a ModuleCache>,
    pub inputs: &'a Inputs,
    pub content: Content,
    pub namer: &'a Namer,
    pub reader: &'a InputReader<'a>,
}

/// Keeps the first error in the inputs' order, whichever thread met it.
fn first_error<T>(results: Vec<Result<T>>) -> Result<Vec<T>> {
    results.into_iter().collect()
}

impl Loader<'_> {
    /// The modules, in the order of their names.
    pub fn load(
        &self,
        files: &Files,
        exclusion: &Exclusion,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Module>> {
        let loose = self.read_loose_globs(&files.loose_globs)?;
        let mut unnamed = unnamed_sources(self.namer, files, &loose);
        unnamed.retain(|source| self.reader.access.may_read(&source.path));
        let sources: Vec<&SourceFile> = files.sources.iter().chain(&unnamed).collect();

        progress.begin("reading", sources.len());
        let size =
            |file: &&SourceFile| file.path.metadata().map_or(0, |found| found.len() as usize);
        let mut drafts = first_error(heaviest_first(sources.iter().map(size), |(), index| {
            self.read(sources[index]).inspect(|_| progress.step())
        }))?;
        let without_source = pair(self.namer, &mut drafts, loose.into_iter());

        let Content { extent, markup, .. } = self.content;
        drafts.par_iter_mut().for_each(|draft| draft.module.heed_recorded_dots(extent, markup));

        diagnostics.extend(remarks::on_encodings(&drafts));
        let mut modules: Vec<Module> = drafts.into_iter().map(Draft::into_module).collect();
        diagnostics.extend(remarks::on_names(&modules));
        modules.extend(without_source);
        // Only now is the name known that a `.glob` gives.
        modules.retain(|module| {
            !exclusion.has_module(&module.name)
                && (module.is_documented() || !exclusion.has_source(&module.path, Path::new("")))
        });
        let modules = distinct(modules)?;
        diagnostics.extend(remarks::on_names_alike(&modules));
        if !self.content.shows_ordinary_comments {
            diagnostics.extend(remarks::on_dropped_prose(&modules));
        }
        if !self.content.opens_proofs {
            diagnostics.extend(remarks::on_folded_prose(&modules));
        }
        diagnostics.extend(modules.iter().flat_map(remarks::on_glob));
        if self.inputs.reads_globs {
            diagnostics.extend(remarks::on_missing_globs(&modules));
        }
        Ok(modules)
    }

    /// Each module of each file, with that file.
    fn read_loose_globs<'f>(&self, files: &'f [GlobFile]) -> Result<Vec<(Glob, &'f GlobFile)>> {
        let read = |file: &GlobFile| self.reader.globs(&file.path);
        let by_file = first_error(files.par_iter().map(read).collect())?;
        let with_file =
            |(globs, file): (Vec<Glob>, _)| globs.into_iter().map(move |glob| (glob, file));
        Ok(by_file.into_iter().zip(files).flat_map(with_file).collect())
    }

    /// Reads one source with its `.glob`.
    pub fn read(&self, file: &SourceFile) -> Result<Draft> {
        let Some(cache) = self.cache else {
            let mut draft = self.read_source(file)?;
            return self.read_glob(&mut draft, file).map(|()| draft);
        };
        [&file.path].into_iter().chain(&file.glob).try_for_each(|path| self.reader.note(path))?;
        let stamps = Stamps::of(file);
        if let Some((module, saved)) = cache.take(&file.path, &stamps) {
            return Ok(self.draft(file, module, saved));
        }
        let mut draft = self.read_source(file)?;
        if !cache.lend_references(&mut draft.module, &stamps, false) {
            self.read_glob(&mut draft, file)?;
            if draft.module.glob_state == GlobState::Stale {
                cache.lend_references(&mut draft.module, &stamps, true);
            }
        }
        cache.note(&file.path, stamps, &draft.saved);
        Ok(draft)
    }

    fn read_source(&self, file: &SourceFile) -> Result<Draft> {
        let (text, saved) = decode(self.reader.bytes(&file.path)?, self.inputs.encoding);
        Ok(self.draft(file, Module::parse(text, self.content.extent, self.content.markup), saved))
    }

    fn read_glob(&self, draft: &mut Draft, file: &SourceFile) -> Result<()> {
        if let Some(path) = &file.glob {
            draft.attach(self.reader.globs(path)?.swap_remove(0), path);
        }
        Ok(())
    }

    fn draft(&self, file: &SourceFile, content: Module, saved: Saved) -> Draft {
        let module = Module {
            path: file.path.clone(),
            project_path: self.namer.project_path(&file.path, file.folder.as_deref()),
            role: file.role,
            position: file.position,
            ..content
        };
        Draft { module, saved, name: self.namer.name(&file.path, file.folder.as_deref()) }
    }
}

/// Sorts the modules, and refuses two sources for one page.
fn distinct(mut modules: Vec<Module>) -> Result<Vec<Module>> {
    let rank = |module: &Module| (!module.is_documented(), module.glob_state == GlobState::Alone);
    modules.sort_by(|a, b| compare_modules(&a.name, &b.name).then(rank(a).cmp(&rank(b))));
    for pair in
        modules.windows(2).filter(|pair| pair[0].name == pair[1].name && pair[1].is_documented())
    {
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
