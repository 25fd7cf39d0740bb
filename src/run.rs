//! The pipeline: read the project, join its modules, write the site.

use std::path::PathBuf;

use crate::cli::Options;
use crate::diagnostic::{Diagnostic, Result, grouped};
use crate::progress::Progress;
use crate::project::{self, Project};
use crate::site::{self, Site};
use crate::xref::{Library, Tally};

/// KaTeX recurses over a formula, and its frames are large.
const STACK_SIZE: usize = 32 << 20;

/// Freeing a large library piece by piece takes a twentieth of a run.
#[derive(PartialEq)]
pub(crate) enum Memory {
    Free,
    LeaveToExit,
}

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
}

/// Writes the documentation. A fault in an input's content is a warning in the report.
///
/// # Errors
///
/// If the options make no sense, an input cannot be read, or the output cannot be written.
pub fn generate(options: &Options) -> Result<Report, Box<Diagnostic>> {
    generate_with(options, &Progress::new(false), Memory::Free)
}

pub(crate) fn generate_with(
    options: &Options,
    progress: &Progress,
    memory: Memory,
) -> Result<Report> {
    let pool = thread_pool(options.jobs.map_or(0, |jobs| jobs.get().into()))?;
    pool.install(|| {
        let mut diagnostics = Vec::new();
        let project = Project::load(options, progress, &mut diagnostics)?;
        let library = Library::new(&project.modules);
        let types = match options.wants_types() {
            true => {
                project::inferred_types(options, &project, &library, progress, &mut diagnostics)
            }
            false => project::Types::default(),
        };
        let site = Site::new(options, &project, &library, &types)?;
        let output = site::write(&site, progress, &mut diagnostics)?;
        if options.verbose {
            diagnostics.push(tally_note(&library.tallies));
        }
        let pages = project.modules.iter().filter(|module| module.has_page).count();
        if memory == Memory::LeaveToExit {
            std::mem::forget(site);
            std::mem::forget(library);
            std::mem::forget(project);
        }
        Ok(Report { pages, output, diagnostics })
    })
}

/// With 0, a thread for each processor.
pub(crate) fn thread_pool(threads: usize) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE).build();
    pool.map_err(|error| {
        Diagnostic::error("threads", format!("cannot start threads: {error}"))
            .hint("try `-j 1`")
            .into()
    })
}

fn tally_note(tallies: &[Tally]) -> Diagnostic {
    let sum = |count: fn(&Tally) -> usize| grouped(tallies.iter().map(count).sum());
    let message = format!(
        "references: {} linked as recorded, {} repaired, {} sent to a page only, {} dropped, \
         {} to other libraries; {} uses of tactics linked",
        sum(|tally| tally.recorded),
        sum(|tally| tally.repaired),
        sum(|tally| tally.page_only),
        sum(|tally| tally.dropped),
        sum(|tally| tally.external),
        sum(|tally| tally.tactics),
    );
    Diagnostic::note("references", message)
}
