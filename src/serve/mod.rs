//! Builds again on each change, and with `--serve` shows the site and reloads its open pages.

mod http;
mod tracked;
mod watch;

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::interrupt::Interrupt;
use crate::base::progress::Progress;
use crate::build::{Builder, Report, Teardown};
use crate::output;
use crate::settings::{Destination, Effort, Settings};
use tracked::{Live, Tracked};
use watch::Watcher;

/// What the command line lends to the loop.
pub trait Console {
    /// The settings as they are now, with their notes. The config file and the project file can
    /// change.
    fn settings(&self) -> Result<(Settings, Vec<Diagnostic>)>;
    fn serving(&self, address: &str);
    fn built(&self, outcome: &Result<Report>);
}

/// Builds at each change, and ends only if it cannot start. `port` is `None` to build without
/// serving.
pub fn run(console: &impl Console, port: Option<u16>) -> Result<()> {
    let (settings, _) = console.settings()?;
    let is_fit = match settings.destination {
        Destination::Folder(_) => true,
        Destination::File(_) => port.is_none(),
        Destination::Stdout => false,
    };
    if !is_fit {
        let fault = Diagnostic::usage(
            "`--serve` needs a folder to write to, and `--watch` a folder or a file",
        );
        return Err(fault.hint("use `-d DIR`").into());
    }
    let live = Arc::new(Live::default());
    let server = port.map(http::Server::listen).transpose()?;
    let mut watcher = Watcher::new(Arc::clone(&live))?;
    let builder = Builder::keeping(settings)?;
    watcher.follow(builder.settings(), &[]);
    let mut rebuilder = Rebuilder { console, live, watcher, builder, waiting_server: server };
    loop {
        let has_failed = rebuilder.build_in_stages();
        rebuilder.watcher.wait(has_failed);
    }
}

/// What the loop keeps from one change to the next.
struct Rebuilder<'c, C> {
    console: &'c C,
    live: Arc<Live>,
    watcher: Watcher,
    builder: Builder,
    /// The server, until there are pages for it.
    waiting_server: Option<http::Server>,
}

impl<C: Console> Rebuilder<'_, C> {
    /// Writes the pages, then the goals of what has been edited, and then all else that the prover has
    /// to say. A save cuts that short. Gives whether the last build has failed.
    fn build_in_stages(&mut self) -> bool {
        self.live.state().is_building = true;
        for effort in [Effort::Nothing, Effort::Edits, Effort::Everything] {
            let interrupt = Interrupt::default();
            let outcome = self.build(effort, &interrupt);
            let is_provisional = outcome.as_ref().is_ok_and(|report| report.is_provisional);
            // What the cache alone lacks, or an interrupted build, is nothing to warn of.
            let has_news = !is_provisional || (effort == Effort::Edits && !interrupt.is_raised());
            self.live.finish(&outcome, has_news);
            if !is_provisional {
                self.console.built(&outcome);
            }
            if let Some(server) = self.waiting_server.take() {
                self.console.serving(&server.answer(Arc::clone(&self.live)));
            }
            let files_used = outcome.as_ref().map(|report| &report.files_used[..]);
            self.watcher.follow(self.builder.settings(), files_used.unwrap_or_default());
            if !is_provisional || interrupt.is_raised() {
                return outcome.is_err();
            }
        }
        false
    }

    fn build(&mut self, effort: Effort, interrupt: &Interrupt) -> Result<Report> {
        let Rebuilder { console, live, watcher, builder, .. } = self;
        let (mut settings, notes) = console.settings()?;
        if let Some(prover) = &mut settings.prover {
            (prover.effort, prover.interrupt) = (effort, interrupt.clone());
        }
        builder.change_settings(settings);
        let mut build = || {
            let sink = output::sink_for(&builder.settings().destination);
            let mut sink = Tracked::new(sink, live, builder.settings());
            builder.build(&mut sink, &Progress::new(false), Teardown::Free)
        };
        let mut report = match effort {
            Effort::Nothing => build(),
            Effort::Edits | Effort::Everything => watcher.interrupting(interrupt, build),
        }?;
        report.diagnostics.extend(notes);
        Ok(report)
    }
}
