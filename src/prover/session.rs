//! Puts one question about every module, in parallel, to the cache or else to the toplevel.

use std::ffi::OsString;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::cache::{Cache, Entry};
use super::keys::{self, Key};
use super::toplevel::{Running, Toplevel};
use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::base::parallel::heaviest_first;
use crate::base::progress::Progress;
use crate::base::span::Offset;
use crate::module::{Module, ModuleId};
use crate::project::Files;
use crate::settings::{LoadPath, Prover, Question};
use crate::xref::Library;

pub struct Session<'a> {
    pub settings: &'a Prover,
    pub library: &'a Library<'a>,
    progress: &'a Progress,
    toplevel: Toplevel,
    cache: Cache,
    /// Those with pages.
    modules: Vec<(ModuleId, Key)>,
}

/// What the toplevel said of one module.
#[derive(Default)]
pub struct Outcome<T> {
    /// As far as it got.
    pub answer: T,
    pub failure: Option<Failure>,
}

#[derive(Clone, Default)]
pub struct Failure {
    /// Empty if the question was not put, since the toplevel had hung before.
    pub reason: String,
    /// How far into the source it got.
    pub at: Offset,
}

impl Failure {
    pub fn remedy(&self, question: Question) -> &'static str {
        const CANNOT_LOAD: [&str; 4] =
            ["Cannot find", "Unable to locate", "inconsistent assumptions", "bad version"];
        if CANNOT_LOAD.iter().any(|sign| self.reason.contains(sign)) {
            "compile the project with this toplevel's version, and give its load path with `-Q`, `-R` or `-f`"
        } else if !self.reason.starts_with("no answer") {
            "check that the source compiles, and give the project's `-arg` flags with `-f`"
        } else if question == Question::Types {
            "raise `--type-timeout`"
        } else {
            "raise `--prover-timeout`"
        }
    }
}

impl<'a> Session<'a> {
    /// The error is a warning.
    pub fn new(
        settings: &'a Prover,
        load_path: &LoadPath,
        library: &'a Library<'a>,
        progress: &'a Progress,
    ) -> Result<Self> {
        let code = settings.questions.first().map_or("types", |question| question.word());
        let Some(toplevel) = Toplevel::find(load_path, library.modules) else {
            let message =
                "neither `rocq` nor `coqtop` is on the path, so the site lacks what only they know";
            return Err(Diagnostic::warning(code, message)
                .hint("install Rocq, or drop the option")
                .into());
        };
        let cache = Cache::open(&settings.cache).map_err(|error| {
            let warning = Diagnostic::warning(
                "cache",
                format!("cannot use it, so the prover is not asked: {error}"),
            );
            warning
                .in_file(&settings.cache)
                .hint("name a folder that can be written to with `--cache`")
        })?;
        let installation = toplevel.installation(&cache, settings.batch_limit);
        let files = Files::new(&toplevel.mappings, installation.home.as_deref());
        let ids: Vec<ModuleId> =
            library.module_ids().filter(|&id| library.module(id).has_page).collect();
        let modules: Vec<&Module> = ids.iter().map(|&id| library.module(id)).collect();
        let keys = keys::of_modules(&modules, &files, &installation.identity);
        Ok(Session {
            settings,
            library,
            progress,
            toplevel,
            cache,
            modules: ids.into_iter().zip(keys).collect(),
        })
    }

    pub fn start(&self, options: &[OsString], limit: Duration) -> Result<Running, String> {
        self.toplevel.start(options, &self.cache, limit).map_err(|error| error.to_string())
    }

    /// The largest modules go first. `serves` tells whether a kept answer has all that is wanted now.
    pub fn ask_each<T: Serialize + DeserializeOwned + Send>(
        &self,
        question: Question,
        serves: impl Fn(ModuleId, &T) -> bool + Sync,
        ask: impl Fn(ModuleId) -> Outcome<T> + Sync,
    ) -> Vec<(ModuleId, Outcome<T>)> {
        self.progress.begin(question.word(), self.modules.len());
        let sizes = self.modules.iter().map(|(id, _)| self.library.module(*id).text.len());
        heaviest_first(sizes, |(), index| {
            let (id, key) = &self.modules[index];
            let module = self.library.module(*id).compiled_name();
            let entry = Entry { module, question: question.word(), key: &key.digest };
            let outcome = match self.cache.get(&entry).filter(|kept| serves(*id, kept)) {
                Some(answer) => Outcome { answer, failure: None },
                None => {
                    let outcome = ask(*id);
                    if outcome.failure.is_none() && !key.is_outdated {
                        // A cache that is full only costs the next run its time.
                        let _ = self.cache.put(&entry, &outcome.answer);
                    }
                    outcome
                }
            };
            self.progress.step();
            (*id, outcome)
        })
    }

    /// One for all the modules that lack `what`, since the cause is mostly the same.
    pub fn warning<T>(
        &self,
        question: Question,
        what: &str,
        outcomes: &[(ModuleId, Outcome<T>)],
    ) -> Option<Diagnostic> {
        let failures =
            || outcomes.iter().filter_map(|(id, outcome)| Some((*id, outcome.failure.as_ref()?)));
        let (module, first) = failures().find(|(_, failure)| !failure.reason.is_empty())?;
        let count = counted(failures().count(), "module");
        let message = format!(
            "no {what} for {count}, since `{}` failed: {}",
            self.toplevel.name(),
            first.reason
        );
        let warning = Diagnostic::warning(question.word(), message).hint(first.remedy(question));
        Some(warning.in_file(&self.library.module(module).path).at(1, 1))
    }
}
