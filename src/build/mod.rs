//! The pipeline: read the project, join its modules, analyse them, and write the site.

mod remarks;
#[cfg(test)]
mod tests;
mod unchanged;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rayon::ThreadPool;
use rustc_hash::FxHashSet;

use crate::analysis::Analysis;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::parallel::thread_pool;
use crate::base::progress::Progress;
use crate::output::Sink;
use crate::project::{Found, Kept, Project, Reader};
use crate::prover::{self, Answers, Toplevel};
use crate::settings::Settings;
use crate::site::{Held, Material, Site};
use crate::xref::Library;

/// What a run did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// How many modules got a page.
    pub pages: usize,
    /// The folder or the file that was written; `None` for the standard output.
    pub output: Option<PathBuf>,
    /// Warnings and notes, in an order that does not vary between runs.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that it read, and those that it looked for in the output folder.
    pub(crate) files_used: Vec<PathBuf>,
}

/// What the process does after a build.
#[derive(Clone, Copy, PartialEq)]
pub enum Afterwards {
    GoOn,
    /// Then nothing is freed: piece by piece, that takes a twentieth of a run.
    Exit,
}

/// Builds one site, as often as it is asked to, from the files as they are then.
pub struct Builder {
    settings: Settings,
    threads: ThreadPool,
    kept: Option<Kept>,
}

impl Builder {
    pub fn new(settings: Settings) -> Result<Builder> {
        Ok(Builder { threads: thread_pool(settings.threads)?, settings, kept: None })
    }

    /// One that keeps its modules from build to build, and reads again only those that have changed.
    pub fn keeping(settings: Settings) -> Result<Builder> {
        Ok(Builder { kept: Some(Kept::default()), ..Builder::new(settings)? })
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The number of threads stays.
    pub fn change_settings(&mut self, settings: Settings) {
        let reading = |settings: &Settings| (settings.content, settings.inputs.encoding);
        if reading(&settings) != reading(&self.settings) {
            self.kept.iter().for_each(Kept::read_all_again);
        }
        self.settings = settings;
    }

    pub fn build(
        &self,
        sink: &mut dyn Sink,
        progress: &Progress,
        afterwards: Afterwards,
    ) -> Result<Report> {
        self.threads.install(|| {
            let cache = self.settings.prover.as_ref().map(|prover| prover.cache.clone());
            let mut places = sink.location().into_iter().chain(cache);
            if let Some(place) = places.find(|place| !self.settings.access.may_write(place)) {
                let message = "this leads out of the checkout, and `--safe` writes nothing there";
                let fault = Diagnostic::error("untrusted", message).in_file(place);
                return Err(fault.hint("name it with `-d` or `--cache`, and not by a link").into());
            }
            let report = self.build_unless_current(sink, progress, afterwards);
            sink.close();
            report
        })
    }

    /// The toplevel, if the run asks the prover and there is one.
    fn toplevel(&self, diagnostics: &mut Vec<Diagnostic>) -> Option<Toplevel> {
        let found = Toplevel::find(self.settings.prover.as_ref()?, self.settings.inputs.encoding);
        found.map_err(|warning| diagnostics.push(*warning)).ok()
    }

    fn build_unless_current(
        &self,
        sink: &mut dyn Sink,
        progress: &Progress,
        afterwards: Afterwards,
    ) -> Result<Report> {
        let mut diagnostics = Vec::new();
        let mut reader = Reader::new(&self.settings.access);
        reader.meets_editors = self.kept.is_some();
        let found = Found::new(&self.settings, reader, &mut diagnostics)?;
        let key = match afterwards {
            Afterwards::Exit => unchanged::key_of(&self.settings, &found, &diagnostics),
            Afterwards::GoOn => None,
        };
        if let Some(report) = key.as_ref().and_then(|key| unchanged::last_report(sink, key)) {
            return Ok(report);
        }
        let toplevel = self.toplevel(&mut diagnostics);
        let home = toplevel.as_ref().and_then(|toplevel| toplevel.home.as_deref());
        let mut project = found.load(home, self.kept.as_ref(), progress, &mut diagnostics)?;
        let published =
            publish(&self.settings, &project, toplevel.as_ref(), sink, progress, afterwards);
        let pages = project.modules.iter().filter(|module| module.has_page).count();
        let mut files_used = std::mem::take(&mut project.files_read);
        match &self.kept {
            Some(kept) => kept
                .give_back(project.modules, |module| project.images.sources.contains(&module.path)),
            None => afterwards.dispose(project),
        }
        let published = published?;
        diagnostics.extend(published.diagnostics);
        let output = sink.location();
        for name in &published.linked_files {
            let folders_too = Path::new(name).ancestors().filter(|it| it.file_name().is_some());
            files_used.extend(folders_too.filter_map(|within| Some(output.as_ref()?.join(within))));
        }
        let report = Report { pages, output, diagnostics, files_used };
        if let Some(key) = key.filter(|_| !published.rests_on_other_files) {
            unchanged::keep_report(sink, &key, &report);
        }
        Ok(report)
    }
}

impl Afterwards {
    fn dispose<T>(self, value: T) {
        if self == Afterwards::Exit {
            std::mem::forget(value);
        }
    }
}

pub struct Published {
    pub diagnostics: Vec<Diagnostic>,
    /// Whether files matter that are neither among those found at the start nor in the site.
    rests_on_other_files: bool,
    /// The files in the output folder that comments link to.
    linked_files: Vec<String>,
}

/// All that follows the reading. Every error but the sink's comes before anything is written.
/// The sink is left open.
pub fn publish(
    settings: &Settings,
    project: &Project,
    toplevel: Option<&Toplevel>,
    sink: &mut dyn Sink,
    progress: &Progress,
    afterwards: Afterwards,
) -> Result<Published> {
    let mut diagnostics = Vec::new();
    let library = Library::new(&project.modules);
    let answers = match toplevel {
        Some(toplevel) => {
            prover::ask(toplevel, &project.compilations, &library, progress, &mut diagnostics)
        }
        None => Answers::default(),
    };
    let blacklist = project.extras.blacklist.as_ref().map_or("", |file| &file.text);
    let analysis =
        Analysis::new(&library, blacklist, settings.appearance.subtitles, &answers.assumptions);
    let material =
        Material { settings, project, library: &library, analysis: &analysis, answers: &answers };
    let mut site = Site::new(material, &mut diagnostics)?;
    sink.open(&project.files_read)?;
    let written = write(&mut site, settings, sink, progress)?;
    diagnostics.extend(written.diagnostics);
    let is_ours = |module: &str| site.has_module(module);
    diagnostics.extend(remarks::on_other_libraries(&library, settings, &project.coverage, is_ours));
    afterwards.dispose(site);
    afterwards.dispose((library, analysis));
    let rests_on_other_files = written.rests_on_other_files || project.images.were_looked_for();
    Ok(Published { diagnostics, rests_on_other_files, ..written })
}

/// Adds the run to what the sink holds, and takes away what that makes useless.
fn write(
    site: &mut Site,
    settings: &Settings,
    sink: &dyn Sink,
    progress: &Progress,
) -> Result<Published> {
    let leftovers = (settings.pages.is_site())
        .then(|| site.add_earlier(|name| sink.read(name), |name| sink.start_of(name).is_some()));
    let of_interest = site.files_of_interest();
    // Pages of earlier runs stay for as long as their sources do.
    let rests_on_other_files = leftovers.as_ref().is_some_and(|leftovers| leftovers.adds_up)
        || of_interest.iter().any(|name| name.contains(std::path::is_separator));
    let held = Held::ask(of_interest, |name| sink.start_of(name));
    let unwritten: Mutex<FxHashSet<String>> = Mutex::new(sink.names().into_iter().collect());
    let emit = |name: &str, content: &[u8]| {
        unwritten.lock().unwrap_or_else(PoisonError::into_inner).remove(name);
        sink.write(name, content)
    };
    let warnings = site.render(&held, &emit, progress)?;
    for name in unwritten.into_inner().unwrap_or_else(PoisonError::into_inner) {
        if leftovers.as_ref().is_some_and(|leftovers| leftovers.has(&name, || sink.start_of(&name)))
        {
            sink.remove(&name)?;
        }
    }
    Ok(Published { diagnostics: warnings, rests_on_other_files, linked_files: site.linked_files() })
}
