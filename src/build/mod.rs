//! The pipeline: read the project, join its modules, analyse them, and write the site.

mod audited;
mod changelog;
mod folder;
mod gate;
mod guides;
mod origins;
mod released;
mod remarks;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bumpalo::Bump;
use rayon::ThreadPool;

use crate::analysis::Analysis;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::parallel::thread_pool;
use crate::base::progress::Progress;
use crate::base::text_file::TextFile;
use crate::export::{self, IndexInputs};
use crate::model::Model;
use crate::model::audit::Auditor;
use crate::model::changes::{Changes, Version};
use crate::module::ModuleRole;
use crate::output::{FileFormat, OneFile, Sink};
use crate::project::{ModuleCache, Project};
use crate::prover::{self, Answers, Toplevel};
use crate::settings::Settings;
use crate::site::{ExistingFiles, Site};
use crate::xref::Library;
use folder::{FolderRun, Outcome};

/// What a run did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// How many modules got a page.
    pub pages: usize,
    /// How many guides got a page.
    pub guides: usize,
    /// The folder or the file that was written; `None` for the standard output.
    pub output: Option<PathBuf>,
    /// Warnings and notes, in an order that does not vary between runs.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that it read, and those that it looked for in the output folder.
    pub(crate) files_used: Vec<PathBuf>,
    /// Whether the site lacks answers that the prover has not been asked for yet.
    pub(crate) is_provisional: bool,
}

/// What becomes of a build's memory.
#[derive(Clone, Copy, PartialEq)]
pub enum Teardown {
    Free,
    /// The process is about to end, so nothing is freed. Piece by piece, that takes a twentieth of a run.
    Skip,
}

/// Builds one site, as often as it is asked to, from the files as they are then.
pub struct Builder {
    settings: Settings,
    threads: ThreadPool,
    /// The modules of the build before, for a builder that keeps them.
    cache: Option<ModuleCache>,
    /// The files that the build before wrote.
    last_written: BTreeSet<String>,
}

/// All of a build that follows the reading.
pub struct Publisher<'p> {
    pub settings: &'p Settings,
    pub project: &'p Project,
    /// The toplevel, if the run asks the prover and there is one.
    pub toplevel: Option<&'p Toplevel>,
    /// The files that the build before wrote.
    pub last_written: &'p BTreeSet<String>,
    pub teardown: Teardown,
}

/// What publishing leaves.
pub struct Published {
    diagnostics: Vec<Diagnostic>,
    written: BTreeSet<String>,
    /// The files in the output folder that comments link to.
    linked_files: Vec<String>,
    /// The content of the file that `--json` asks for.
    json: Option<String>,
    /// The same for `--changes`.
    changes: Option<String>,
    is_provisional: bool,
}

impl Builder {
    /// A builder that reads every file at each build.
    pub fn new(settings: Settings) -> Result<Builder> {
        let threads = thread_pool(settings.threads)?;
        Ok(Builder { settings, threads, cache: None, last_written: BTreeSet::new() })
    }

    /// A builder that keeps its modules from build to build, and reads again only those that have changed.
    pub fn keeping(settings: Settings) -> Result<Builder> {
        Ok(Builder { cache: Some(ModuleCache::default()), ..Builder::new(settings)? })
    }

    /// The settings of the next build.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Replaces the settings for the builds to come. The number of threads stays.
    pub fn change_settings(&mut self, settings: Settings) {
        let reading = |settings: &Settings| (settings.content, settings.inputs.encoding);
        if reading(&settings) != reading(&self.settings) {
            self.cache.iter().for_each(ModuleCache::read_all_again);
        }
        if settings.destination != self.settings.destination {
            self.last_written.clear();
        }
        self.settings = settings;
    }

    /// Reads the project, and writes its site into `sink`.
    pub fn build(
        &mut self,
        sink: &mut dyn Sink,
        progress: &Progress,
        teardown: Teardown,
    ) -> Result<Report> {
        self.check_places(sink)?;
        let (report, written) =
            self.threads.install(|| self.read_and_publish(sink, progress, teardown))?;
        self.last_written = written;
        Ok(report)
    }

    /// Fails if the run would write where it must not.
    fn check_places(&self, sink: &dyn Sink) -> Result<()> {
        let Settings { prover, json, changes, access, .. } = &self.settings;
        let cache = prover.as_ref().map(|prover| prover.cache.clone());
        let mut places =
            [sink.location(), cache, json.clone(), changes.clone()].into_iter().flatten();
        if let Some(place) = places.find(|place| !access.may_write(place)) {
            let message = "this leads out of the checkout, and `--safe` writes nothing there";
            let fault = Diagnostic::error("untrusted", message).in_file(place);
            return Err(fault.hint("name it on the command line, and not by a link").into());
        }
        changes.iter().try_for_each(|path| OneFile::new(path, FileFormat::Changes).check())?;
        json.iter().try_for_each(|path| OneFile::new(path, FileFormat::Json).check())
    }

    /// Gives the report, and the names of the files that were written.
    fn read_and_publish(
        &self,
        sink: &mut dyn Sink,
        progress: &Progress,
        teardown: Teardown,
    ) -> Result<(Report, BTreeSet<String>)> {
        let (settings, mut diagnostics) = (&self.settings, Vec::new());
        // The prover is not started for a run whose inputs are missing.
        let toplevel = LazyCell::new(|| {
            Some(Toplevel::find(settings.prover.as_ref()?, settings.inputs.encoding))
        });
        let found = || toplevel.as_ref()?.as_ref().ok();
        let ask_home = || found()?.home.clone();
        let mut project =
            Project::load(settings, self.cache.as_ref(), ask_home, progress, &mut diagnostics)?;
        diagnostics.extend(
            toplevel.iter().filter_map(|found| found.as_ref().err()).map(|it| (**it).clone()),
        );

        let last_written = &self.last_written;
        let publisher =
            Publisher { settings, project: &project, toplevel: found(), last_written, teardown };
        let published = publisher.publish(sink, progress);
        sink.close();
        let pages = project.modules.iter().filter(|module| module.is_documented()).count();
        let guides = project.guides.len();
        let mut files_used = std::mem::take(&mut project.files_read);
        match &self.cache {
            Some(cache) => {
                cache.give_back(project.modules, |it| project.images.sources.contains(&it.path))
            }
            None => teardown.dispose(project),
        }
        let published = published?;
        let further_files = [
            (settings.json.as_ref().zip(published.json), FileFormat::Json),
            (settings.changes.as_ref().zip(published.changes), FileFormat::Changes),
        ];
        for (wanted, format) in further_files {
            let Some((path, content)) = wanted else { continue };
            let mut file = OneFile::new(path, format);
            file.open(&files_used).and_then(|()| file.write("", content.as_bytes()))?;
        }
        diagnostics.extend(published.diagnostics);
        let output = sink.location();
        for name in &published.linked_files {
            let folders_too = Path::new(name).ancestors().filter(|it| it.file_name().is_some());
            files_used.extend(folders_too.filter_map(|within| Some(output.as_ref()?.join(within))));
        }
        let is_provisional = published.is_provisional;
        Ok((
            Report { pages, guides, output, diagnostics, files_used, is_provisional },
            published.written,
        ))
    }
}

impl Teardown {
    fn dispose<T>(self, value: T) {
        if self == Teardown::Skip {
            std::mem::forget(value);
        }
    }
}

impl Publisher<'_> {
    /// Writes the pages, and leaves the sink open. Every error but the sink's comes before that.
    pub fn publish(&self, sink: &mut dyn Sink, progress: &Progress) -> Result<Published> {
        let Publisher { settings, project, last_written, .. } = *self;
        let mut diagnostics = Vec::new();
        let made_names = Bump::new();
        let mut earlier = None;
        let library = rayon::in_place_scope(|scope| {
            scope.spawn(|_| earlier = project.extras.earlier_index.as_ref().map(read_index));
            Library::new(&project.modules, &made_names)
        });
        let earlier = earlier.transpose()?;
        let audited = audited::find(&library, &settings.audit)?;
        let answers = match self.toplevel {
            Some(toplevel) => {
                let compilations = &project.compilations;
                prover::ask(toplevel, compilations, &library, &audited, progress, &mut diagnostics)
            }
            None => Answers::default(),
        };
        let blacklist = project.extras.blacklist.as_ref().map_or("", |file| &file.text);
        let analysis =
            Analysis::new(&library, blacklist, settings.appearance.subtitles, &answers.assumptions);
        let model = Model { library: &library, analysis: &analysis, answers: &answers };
        let mut site = Site::new(settings, project, model, &mut diagnostics)?;
        let gate = settings.audit.gate.as_ref();
        let auditor = (gate.is_some() || !audited.is_empty()).then(|| Auditor::new(model));
        auditor.iter().for_each(|auditor| site.add_audits(auditor, &audited));
        let wants_index = settings.json.is_some() || earlier.is_some();
        let index = wants_index.then(|| index_of(&site, model, project, settings.json.is_none()));
        let compared = earlier.as_ref().zip(index.as_ref());
        // Both versions are read from an index, so that they cannot differ in how they are told.
        let present = compared.map(|(_, index)| Version::read(&index.json)).transpose()?;
        let changes = compared.zip(present.as_ref()).map(|((earlier, index), present)| {
            let is_left_out = |name: &str| {
                library
                    .finder
                    .named(name)
                    .is_some_and(|id| library.module(id).role == ModuleRole::Linked)
            };
            Changes::between(earlier, present, &index.symbols, is_left_out)
        });
        changes.iter().for_each(|changes| site.add_changes(changes));

        sink.open(&project.files_read)?;
        let linked_files = site.linked_files();
        let Outcome { diagnostics: warnings, written, modules } = match settings.pages.is_site() {
            true => {
                FolderRun { settings, project, sink, last_written }.write(&mut site, progress)?
            }
            false => write_loose_pages(&site, sink, progress)?,
        };
        diagnostics.extend(warnings);
        let is_ours = |name: &str| library.finder.named(name).is_some() || modules.contains(name);
        diagnostics.extend(remarks::on_other_libraries(
            &library,
            settings,
            &project.coverage,
            is_ours,
        ));
        if let Some((gate, auditor)) = gate.zip(auditor.as_ref()) {
            diagnostics.extend(gate::check(gate, auditor, &audited));
        }
        if let Some((changelog, changes)) = project.extras.changelog.as_ref().zip(changes.as_ref())
        {
            diagnostics.extend(changelog::omissions(changelog, changes));
        }
        let list =
            changes.as_ref().filter(|_| settings.changes.is_some()).map(export::changes::markdown);
        self.teardown.dispose(site);
        self.teardown.dispose(changes);
        self.teardown.dispose((earlier, present));
        drop(auditor);
        self.teardown.dispose((library, analysis));
        Ok(Published {
            diagnostics,
            written,
            linked_files,
            json: index.map(|it| it.json),
            changes: list,
            is_provisional: answers.is_provisional,
        })
    }
}

fn read_index(file: &TextFile) -> Result<Version<'_>> {
    Version::read(&file.text).map_err(|fault| fault.in_file(&file.path).into())
}

fn index_of(site: &Site, model: Model, project: &Project, is_abridged: bool) -> export::Index {
    let url_of = |target| site.url_of(target);
    export::index(&IndexInputs {
        model,
        title: site.title(),
        project_folder: &project.folder,
        url_of: &url_of,
        is_abridged,
    })
}

/// Writes pages that form no site, and so have no manifest.
fn write_loose_pages(site: &Site, sink: &dyn Sink, progress: &Progress) -> Result<Outcome> {
    let there = site.files_of_interest().into_iter().filter(|name| sink.has(name));
    let existing: ExistingFiles = there.map(|name| (name, None)).collect();
    let diagnostics =
        site.render(&existing, &|name, _, content| sink.write(name, content), progress)?;
    Ok(Outcome { diagnostics, ..Outcome::default() })
}
