//! What the builds have written and said, for the server and the watcher.

use std::path::{Path, PathBuf, absolute};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Result, Severity};
use crate::base::path::tidy;
use crate::build::Report;
use crate::output::Sink;
use crate::settings::Settings;

/// The state that the builds share with the server and the watcher.
#[derive(Default)]
pub struct Live(Mutex<State>);

/// What the builds have written and said.
#[derive(Default)]
pub struct State {
    /// The output's absolute path.
    pub output: PathBuf,
    /// Whether the output folder also holds the project, whose files must not be served.
    pub holds_inputs: bool,
    pub written: FxHashSet<String>,
    pub front_page: String,
    /// How many builds have succeeded.
    pub builds: u64,
    pub is_building: bool,
    /// The warnings of the last build, or its error.
    pub messages: Vec<String>,
}

impl Live {
    /// Locks the state.
    pub fn state(&self) -> MutexGuard<'_, State> {
        // Each field makes sense without the others.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes how a build has ended. Its warnings are shown only if it `has_news`.
    pub fn finish(&self, outcome: &Result<Report>, has_news: bool) {
        let diagnostics = match outcome {
            Ok(_) if !has_news => &[],
            Ok(report) => &report.diagnostics[..],
            Err(fault) => std::slice::from_ref(&**fault),
        };
        let shown = diagnostics.iter().filter(|found| found.severity != Severity::Note).take(50);
        let mut state = self.state();
        state.messages = shown.map(ToString::to_string).collect();
        state.is_building = outcome.as_ref().is_ok_and(|report| report.is_provisional);
        state.builds += u64::from(outcome.is_ok());
    }
}

/// A file's real path, or its absolute one if it is not there.
pub fn whole_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| tidy(&absolute(path).unwrap_or_default()))
}

/// The sink of one build, which notes the name of each file.
pub struct Tracked<'l> {
    sink: Box<dyn Sink>,
    live: &'l Live,
}

impl<'l> Tracked<'l> {
    /// Wraps the sink of one build.
    pub fn new(sink: Box<dyn Sink>, live: &'l Live, settings: &Settings) -> Self {
        let mut state = live.state();
        let output = whole_path(&sink.location().unwrap_or_default());
        if state.output != output {
            (state.output, state.holds_inputs) = (output, true);
            state.written.clear();
        }
        state.front_page = format!("{}.html", settings.pages.front.as_deref().unwrap_or("index"));
        Tracked { sink, live }
    }
}

impl Sink for Tracked<'_> {
    fn open(&mut self, inputs: &[PathBuf]) -> Result<()> {
        self.sink.open(inputs)?;
        let output = whole_path(&self.sink.location().unwrap_or_default());
        let folders: FxHashSet<&Path> =
            inputs.iter().map(|input| crate::base::path::folder_of(input)).collect();
        let holds_inputs = folders
            .into_iter()
            .chain([Path::new(".")])
            .any(|folder| whole_path(folder).starts_with(&output));
        let mut state = self.live.state();
        (state.output, state.holds_inputs) = (output, holds_inputs);
        Ok(())
    }

    fn close(&mut self) {
        self.sink.close();
    }

    fn write(&self, name: &str, content: &[u8]) -> Result<()> {
        self.live.state().written.insert(name.to_owned());
        self.sink.write(name, content)
    }

    fn names(&self) -> Vec<String> {
        self.sink.names()
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        self.sink.read(name)
    }

    fn remove(&self, name: &str) -> Result<()> {
        self.live.state().written.remove(name);
        self.sink.remove(name)
    }

    fn has(&self, name: &str) -> bool {
        self.sink.has(name)
    }

    fn all_paths(&self) -> Vec<String> {
        self.sink.all_paths()
    }

    fn keep(&self, name: &str) {
        self.live.state().written.insert(name.to_owned());
    }

    fn location(&self) -> Option<PathBuf> {
        self.sink.location()
    }
}
