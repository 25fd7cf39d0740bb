//! Puts one question about every module, in parallel, to the cache or else to the toplevel.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::cache::Entry;
use super::dialogue::Dialogue;
use super::environment::Environments;
use super::failure::Failure;
use super::keys::{Basis, Origin, Units};
use super::toplevel::Toplevel;
use super::watched::End;
use crate::base::diagnostic::{Diagnostic, counted};
use crate::base::interrupt::Interrupt;
use crate::base::parallel::heaviest_first_then;
use crate::base::progress::Progress;
use crate::base::span::Offset;
use crate::module::{Module, ModuleId};
use crate::project::Compilations;
use crate::settings::{Effort, Question};
use crate::xref::Library;

/// The questions of one run.
pub struct Session<'a> {
    pub library: &'a Library<'a>,
    toplevel: &'a Toplevel,
    progress: &'a Progress,
    /// The modules with pages, which are those to ask about.
    modules: Vec<ModuleId>,
    units: Units,
    gaps: Gaps,
}

/// Why answers are missing, beyond each module's own failure.
#[derive(Default)]
struct Gaps {
    /// The toplevel does not answer at all.
    is_silent: AtomicBool,
    /// The build was to ask for less.
    is_put_off: AtomicBool,
}

/// One question about one module.
pub struct Subject<'s> {
    pub id: ModuleId,
    pub module: &'s Module,
    pub basis: Basis<'s>,
    question: Question,
    toplevel: &'s Toplevel,
    gaps: &'s Gaps,
}

/// What the toplevel said of one module.
#[derive(Default)]
pub struct Outcome<T> {
    /// The answer, as far as it got.
    pub answer: T,
    pub failure: Option<Failure>,
    /// The sentence that the failure came at, if it came at one.
    pub at: Option<Offset>,
}

/// An answer in the cache.
#[derive(Serialize, Deserialize)]
struct Cached<T> {
    origin: Origin,
    answer: T,
}

impl<T: Default> Outcome<T> {
    /// What `fill` makes of an empty answer, as far as it gets.
    pub fn of(fill: impl FnOnce(&mut T) -> Result<(), Failure>) -> Self {
        let mut answer = T::default();
        let failure = fill(&mut answer).err();
        Outcome { answer, failure, at: None }
    }

    fn failed(failure: Failure) -> Self {
        Outcome::of(|_| Err(failure))
    }
}

impl<'a> Session<'a> {
    /// Works out what the answers about each module with a page rest on.
    pub fn new(
        toplevel: &'a Toplevel,
        compilations: &Compilations,
        library: &'a Library<'a>,
        progress: &'a Progress,
    ) -> Self {
        let ids: Vec<ModuleId> =
            library.module_ids().filter(|&id| library.module(id).is_documented()).collect();
        let modules: Vec<&Module> = ids.iter().map(|&id| library.module(id)).collect();
        let environments =
            Environments::new(compilations, library.modules, toplevel.home.as_deref());
        let units = Units::new(&modules, &environments, toplevel);
        Session { library, toplevel, progress, modules: ids, units, gaps: Gaps::default() }
    }

    /// Gets the answer to one question for each module, from the cache or from the prover. The
    /// largest modules go first. `serves` tells whether a cached answer has all that is wanted now.
    pub fn ask_each<T: Default + Serialize + DeserializeOwned + Send>(
        &self,
        question: Question,
        serves: impl Fn(ModuleId, &T) -> bool + Sync,
        ask: impl Fn(&Subject) -> Outcome<T> + Sync,
    ) -> Vec<(ModuleId, Outcome<T>)> {
        self.ask_some(question, |_| true, serves, ask)
    }

    /// The same for only those modules that `is_wanted`.
    pub fn ask_some<T: Default + Serialize + DeserializeOwned + Send>(
        &self,
        question: Question,
        is_wanted: impl Fn(ModuleId) -> bool + Sync,
        serves: impl Fn(ModuleId, &T) -> bool + Sync,
        ask: impl Fn(&Subject) -> Outcome<T> + Sync,
    ) -> Vec<(ModuleId, Outcome<T>)> {
        let subjects = self.subjects(question, is_wanted);
        self.work_on(question, subjects.iter().collect(), |subject| {
            let outcome = match subject.cached().filter(|cached| serves(subject.id, cached)) {
                Some(answer) => Outcome { answer, failure: None, at: None },
                None => subject.keep(ask(subject)),
            };
            (subject.id, outcome)
        })
    }

    /// A question about each of the modules that `is_wanted`.
    pub fn subjects(
        &self,
        question: Question,
        is_wanted: impl Fn(ModuleId) -> bool + Sync,
    ) -> Vec<Subject<'_>> {
        let subject = |(index, &id): (usize, &ModuleId)| Subject {
            id,
            module: self.library.module(id),
            basis: self.units.basis(index, question != Question::Goals),
            question,
            toplevel: self.toplevel,
            gaps: &self.gaps,
        };
        self.modules.par_iter().enumerate().filter(|(_, id)| is_wanted(**id)).map(subject).collect()
    }

    /// Does a job for each of some modules, the largest first. The results are in the modules' order.
    pub fn work_on<'s, T: Send>(
        &self,
        question: Question,
        subjects: Vec<&Subject<'s>>,
        job: impl Fn(&Subject<'s>) -> T + Sync,
    ) -> Vec<T> {
        self.work_then_help(question, &subjects, |index| job(subjects[index]), || ())
    }

    /// The same for a job that takes a module's place in the list. A thread that finds no module left
    /// goes on to `help`.
    pub fn work_then_help<T: Send>(
        &self,
        question: Question,
        subjects: &[&Subject],
        job: impl Fn(usize) -> T + Sync,
        help: impl Fn() + Sync,
    ) -> Vec<T> {
        self.progress.begin(question.word(), subjects.len());
        let counted_job = |(): &mut (), index| {
            let result = job(index);
            self.progress.step();
            result
        };
        heaviest_first_then(subjects.iter().map(|it| it.module.text.len()), counted_job, help)
    }

    /// Whether some question has been put off, since the build was to ask for less or was interrupted.
    pub fn has_put_off(&self) -> bool {
        self.gaps.is_put_off.load(Ordering::Relaxed) || self.toplevel.settings.interrupt.is_raised()
    }

    /// One warning for all the modules that lack `what` from the start, since the cause is mostly
    /// the same.
    pub fn warning<T>(
        &self,
        question: Question,
        what: &str,
        outcomes: &[(ModuleId, Outcome<T>)],
    ) -> Option<Diagnostic> {
        let from_start = || outcomes.iter().filter(|(_, outcome)| outcome.at.is_none());
        let failures =
            || from_start().filter_map(|(id, outcome)| Some((*id, outcome.failure.as_ref()?)));
        let (module, first) = failures().find(|(_, failure)| failure.is_news())?;
        let count = counted(failures().count(), "module");
        let message = match first {
            Failure::Outdated(_) | Failure::UnknownFlags(_) => {
                format!("no {what} for {count}, since {first}")
            }
            _ => format!("no {what} for {count}, since `{}` failed: {first}", self.toplevel.name()),
        };
        let warning = Diagnostic::warning(question.word(), message).hint(first.remedy(question));
        Some(warning.in_file(&self.library.module(module).path).at(1, 1))
    }

    /// The one warning for a toplevel that does not answer at all.
    pub fn warning_of_silence(&self) -> Option<Diagnostic> {
        let waited =
            self.toplevel.silence.get().filter(|_| self.gaps.is_silent.load(Ordering::Relaxed))?;
        let settings = &self.toplevel.settings;
        let question = *settings.questions.iter().find(|&&it| settings.limit(it) == *waited)?;
        let (name, end) = (self.toplevel.name(), End::TimedOut(*waited));
        let message =
            format!("`{name}` gave {end} of its start, so the site lacks what only it knows");
        let warning =
            Diagnostic::warning(question.word(), message).hint(Failure::Silent.remedy(question));
        Some(warning.in_file(&self.library.module(*self.modules.first()?).path).at(1, 1))
    }
}

impl Subject<'_> {
    /// Starts a toplevel with the options of the module's build, followed by `options`.
    pub fn dialogue(&self, options: &[&str]) -> Result<Dialogue, Failure> {
        self.dialogue_for(Effort::Everything, options, None)
    }

    /// The same for work that a build with this `effort` does. `interrupt` ends the talk early.
    pub fn dialogue_for(
        &self,
        effort: Effort,
        options: &[&str],
        interrupt: Option<&Interrupt>,
    ) -> Result<Dialogue, Failure> {
        let (toplevel, unit) = (self.toplevel, self.basis.module);
        if let Some(obstacle) = self.basis.obstacle() {
            return Err(obstacle);
        } else if self.effort() < effort || toplevel.settings.interrupt.is_raised() {
            return Err(self.put_off());
        } else if toplevel.silence.get().is_some() {
            self.gaps.is_silent.store(true, Ordering::Relaxed);
            return Err(Failure::Silent);
        }
        let mut compilation =
            unit.environment.as_ref().map(|it| it.compilation.clone()).unwrap_or_default();
        compilation.mappings.extend(self.basis.added_mappings().cloned());
        let options = [&["-emacs"], options].concat();
        let limit = toplevel.settings.limit(self.question);
        let running = toplevel.start(&compilation, &unit.script.named_files, &options, limit);
        let mut running = running.map_err(|error| Failure::Refused(error.to_string()))?;
        let interrupts = [&toplevel.settings.interrupt].into_iter().chain(interrupt);
        running.process.interrupts.extend(interrupts.cloned());
        match Dialogue::open(running) {
            Err(Failure::Lost(End::TimedOut(waited))) => {
                toplevel.silence.get_or_init(|| waited);
                self.gaps.is_silent.store(true, Ordering::Relaxed);
                Err(Failure::Silent)
            }
            opened => opened,
        }
    }

    /// How much this build asks of the toplevel.
    pub fn effort(&self) -> Effort {
        self.toplevel.settings.effort
    }

    /// Notes that the answer is left to a later build, and gives the failure that says so.
    pub fn put_off(&self) -> Failure {
        self.gaps.is_put_off.store(true, Ordering::Relaxed);
        Failure::NotAsked
    }

    fn entry(&self) -> Entry<'_> {
        Entry {
            module: self.module.compiled_name(),
            question: self.question.word(),
            key: if self.question == Question::Goals {
                &self.basis.lasting_key
            } else {
                &self.basis.key
            },
        }
    }

    /// The answer in the cache, unless the build has changed under it.
    pub fn cached<T: DeserializeOwned>(&self) -> Option<T> {
        let Cached { origin, answer } = self.toplevel.cache.get(&self.entry())?;
        (self.basis.is_complete() && !self.basis.contradicts(&origin)).then_some(answer)
    }

    /// Caches a whole answer, or drops one that a compiler at work may have spoilt.
    pub fn keep<T: Default + Serialize>(&self, outcome: Outcome<T>) -> Outcome<T> {
        if let Some(source) = self.basis.recompiled() {
            return Outcome::failed(Failure::Outdated(source.to_owned()));
        }
        if outcome.failure.is_none() && self.basis.is_complete() {
            let cached = Cached { origin: self.basis.origin(), answer: &outcome.answer };
            // A cache that is full only costs the next run its time.
            let _ = self.toplevel.cache.put(&self.entry(), &cached);
        }
        outcome
    }
}
