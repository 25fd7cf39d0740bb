//! Waits for a change to a file that a build reads, or would read.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use rustc_hash::FxHashSet;
use walkdir::WalkDir;

use super::tracked::{Live, whole_path};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::interrupt::Interrupt;
use crate::base::path::{folder_of, has_extension};
use crate::base::stamp::{SAVING, is_just_emptied};
use crate::settings::Settings;

/// One save is several events. They are over after this pause; but a compiler need not be waited for.
const PAUSE: Duration = Duration::from_millis(4);
const LONGEST_WAIT: Duration = Duration::from_millis(300);
/// The system has only so many watches.
const MOST_FOLDERS: usize = 4000;

/// A new file with such an ending or name can be an input.
const ENDINGS: [&str; 8] = ["v", "glob", "svg", "png", "jpg", "jpeg", "gif", "webp"];
const NAMES: [&str; 6] =
    ["_CoqProject", "_RocqProject", "dune", "dune-project", "dune-workspace", "rocqfold.toml"];

/// A watch on the inputs of a build. Folders are watched, not files, since many editors save by
/// renaming. All paths are absolute.
pub struct Watcher {
    system: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    live: Arc<Live>,
    folders: FxHashSet<PathBuf>,
    files_read: FxHashSet<PathBuf>,
    /// Whether compiled files matter, as they do to the prover's answers.
    asks_prover: bool,
    /// When the last wait ended.
    woken: SystemTime,
    /// The changes that have been seen since then, if any call for a build.
    pending: Option<Saves>,
}

/// The system tells of this only on Linux.
const CLOSED: EventKind = EventKind::Access(AccessKind::Close(AccessMode::Write));

/// The files that have changed during one wait, and that an editor may not be done with.
#[derive(Default)]
struct Saves {
    changed: FxHashSet<PathBuf>,
    open: FxHashSet<PathBuf>,
}

impl Saves {
    /// Notes what an event does to one of its paths.
    fn note(&mut self, kind: EventKind, path: &Path) {
        // The compiler keeps these open for as long as it works.
        if has_extension(path, "glob") || has_extension(path, "vo") {
            return;
        }
        self.changed.insert(path.to_owned());
        match kind {
            EventKind::Modify(ModifyKind::Data(_)) if cfg!(target_os = "linux") => {
                self.open.insert(path.to_owned());
            }
            CLOSED | EventKind::Remove(_) => _ = self.open.remove(path),
            _ => {}
        }
    }

    fn are_under_way(&self) -> bool {
        !self.open.is_empty() || self.changed.iter().any(|path| is_just_emptied(path))
    }
}

fn is_skipped(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || matches!(&*name, "_opam" | "node_modules")
}

impl Watcher {
    /// A watcher that watches no folder yet.
    pub fn new(live: Arc<Live>) -> Result<Watcher> {
        let (sender, events) = mpsc::channel();
        // A build opens every input, and that is no change.
        let pass_on = move |event: notify::Result<Event>| {
            if !event.as_ref().is_ok_and(|event| event.kind.is_access() && event.kind != CLOSED) {
                let _ = sender.send(event);
            }
        };
        let system = notify::recommended_watcher(pass_on).map_err(|error| {
            Diagnostic::error("serve", format!("cannot watch files: {error}"))
                .hint("close other programs that watch files")
        })?;
        let (folders, files_read) = Default::default();
        Ok(Watcher {
            system,
            events,
            live,
            folders,
            files_read,
            asks_prover: false,
            woken: SystemTime::now(),
            pending: None,
        })
    }

    /// Watches what a build has read, or would read.
    pub fn follow(&mut self, settings: &Settings, files_read: &[PathBuf]) {
        // Both a link and what it leads to can change.
        let places = |file: &PathBuf| {
            [
                whole_path(folder_of(file)).join(file.file_name().unwrap_or_default()),
                whole_path(file),
            ]
        };
        self.files_read.extend(files_read.iter().chain(&settings.inputs.paths).flat_map(places));
        self.asks_prover = settings.prover.is_some();
        let inputs = &settings.inputs;
        let project = inputs.project_file.as_deref().map_or(Path::new("."), folder_of);
        let roots = inputs
            .paths
            .iter()
            .map(PathBuf::as_path)
            .chain(inputs.is_implicit().then_some(project));
        let walked = roots.flat_map(|root| {
            let walk = WalkDir::new(whole_path(root)).into_iter();
            walk.filter_entry(|entry| {
                entry.file_type().is_dir() && (entry.depth() == 0 || !is_skipped(entry.path()))
            })
            .flatten()
        });
        let mut wanted: FxHashSet<PathBuf> =
            walked.take(MOST_FOLDERS).map(walkdir::DirEntry::into_path).collect();
        wanted.extend(self.files_read.iter().map(|file| folder_of(file).to_owned()));
        wanted.insert(whole_path(Path::new(".")));

        let output = self.live.state().output.clone();
        for folder in wanted {
            // A folder that was removed and made again has lost its watch, so each is asked for anew.
            let is_new = self.system.watch(&folder, RecursiveMode::NonRecursive).is_ok()
                && self.folders.insert(folder.clone());
            // It may have changed during the build, before it was watched.
            if is_new && !folder.starts_with(&output) && self.has_recent_input(&folder) {
                self.pending.get_or_insert_default();
            }
        }
    }

    fn has_recent_input(&self, folder: &Path) -> bool {
        // A file's time can lag behind the clock.
        let since = self.woken - Duration::from_millis(20);
        let files = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let is_recent = |file: &PathBuf| {
            file.metadata().and_then(|found| found.modified()).is_ok_and(|time| time >= since)
        };
        files.filter(is_recent).any(|file| self.matters(&file, false))
    }

    /// Whether a change to a path calls for a build. After a build that `has_failed`, any file may
    /// be the one that it lacked.
    fn matters(&self, path: &Path, has_failed: bool) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let state = self.live.state();
        if self.files_read.contains(path) {
            // A comment can link to a page that the build writes.
            return folder_of(path) != state.output || !state.written.contains(&*name);
        }
        let is_in_output = path.starts_with(&state.output);
        let is_ours = is_in_output
            && (path == state.output || !state.holds_inputs || state.written.contains(&*name));
        let has_ending = ENDINGS.iter().any(|ending| has_extension(path, ending))
            || (self.asks_prover && has_extension(path, "vo"));
        let is_folder = path.is_dir() || self.folders.contains(path);
        // The messages may be sent to a file of the project, which must not start the next build.
        let may_be_lacking =
            has_failed && state.messages.iter().any(|message| message.contains(&*name));
        !is_ours
            && !is_skipped(path)
            && (has_ending || NAMES.contains(&&*name) || is_folder || may_be_lacking)
    }

    /// Does some work, and raises `interrupt` if a file is saved meanwhile. What a compiler writes can
    /// wait, since nobody is looking for it on a page.
    pub fn interrupting<T: Send>(
        &mut self,
        interrupt: &Interrupt,
        work: impl FnOnce() -> T + Send,
    ) -> T {
        thread::scope(|scope| {
            let worker = scope.spawn(work);
            while !worker.is_finished() {
                let Ok(event) = self.events.recv_timeout(PAUSE) else { continue };
                self.take(event, false);
                let mut changed = self.pending.iter().flat_map(|saves| &saves.changed);
                if changed.any(|path| path.is_file()) {
                    interrupt.raise();
                }
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// Waits for a change, and then until the files are saved whole.
    pub fn wait(&mut self, has_failed: bool) {
        while self.pending.is_none()
            && let Ok(event) = self.events.recv()
        {
            self.take(event, has_failed);
        }
        let start = Instant::now();
        while start.elapsed() < SAVING {
            let event = self.events.recv_timeout(PAUSE);
            let is_over = event.is_err() || start.elapsed() > LONGEST_WAIT;
            event.into_iter().for_each(|event| self.take(event, has_failed));
            if is_over && !self.pending.as_ref().is_some_and(Saves::are_under_way) {
                break;
            }
        }
        (self.woken, self.pending) = (SystemTime::now(), None);
    }

    /// Notes an event, if it calls for a build.
    fn take(&mut self, event: notify::Result<Event>, has_failed: bool) {
        let Some(event) = event.ok().filter(|event| event.kind != EventKind::Other) else {
            // Events were lost.
            self.pending.get_or_insert_default();
            return;
        };
        for path in &event.paths {
            if self.matters(path, has_failed) {
                self.pending.get_or_insert_default().note(event.kind, path);
            }
        }
    }
}
