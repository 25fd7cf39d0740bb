//! Reads the sources and their `.glob` files into modules, in parallel.

use std::path::Path;

use encoding_rs::Encoding;
use rayon::prelude::*;

use super::encoding::decode;
use super::inputs::{Inputs, SourceFile};
use super::naming::Namer;
use super::pairing::{Draft, pair, unnamed_sources};
use super::read::{GLOB_LIMIT, read_bytes, read_into};
use super::remarks;
use crate::cli::Options;
use crate::diagnostic::{Diagnostic, Result};
use crate::glob::Glob;
use crate::module::{GlobState, Module};
use crate::parallel::heaviest_first;
use crate::progress::Progress;
use crate::source::Extent;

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

impl Loader<'_> {
    /// The modules, in the order of their names.
    pub fn load(&mut self, inputs: &Inputs, progress: &Progress) -> Result<Vec<Module>> {
        let encoding = self.encoding()?;
        let loose = inputs.loose_globs.par_iter();
        let loose = first_error(
            loose.map_init(Vec::new, |buffer, path| read_globs(path, buffer)).collect(),
        )?;
        let unnamed = unnamed_sources(self.namer, inputs, loose.iter().flatten());
        let sources: Vec<&SourceFile> = inputs.sources.iter().chain(&unnamed).collect();
        progress.begin("reading", sources.len());
        let sizes =
            sources.iter().map(|file| file.path.metadata().map_or(0, |found| found.len() as usize));
        let mut drafts = first_error(heaviest_first(sizes, |buffer, index| {
            self.read(sources[index], encoding, buffer).inspect(|_| progress.step())
        }))?;
        let loose = loose.into_iter().zip(&inputs.loose_globs);
        let loose = loose.flat_map(|(globs, path)| globs.into_iter().map(move |glob| (glob, path)));
        let alone = pair(self.namer, &mut drafts, loose);

        self.diagnostics.extend(remarks::on_encodings(&drafts));
        let mut modules: Vec<Module> = drafts.into_iter().map(Draft::into_module).collect();
        self.diagnostics.extend(remarks::on_names(&modules));
        modules.extend(alone);
        let modules = distinct(modules)?;
        self.diagnostics.extend(modules.iter().flat_map(remarks::on_glob));
        if !self.options.no_glob {
            self.diagnostics.extend(remarks::on_missing_globs(&modules));
        }
        Ok(modules)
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
