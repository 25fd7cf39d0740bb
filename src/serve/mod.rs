//! Builds again on each change, and with `--serve` shows the site and reloads its open pages.

mod http;
mod tracked;
mod watch;

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::progress::Progress;
use crate::build::{Builder, Report, Teardown};
use crate::output;
use crate::settings::{Destination, Settings};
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
    let mut builder = Builder::keeping(settings)?;
    watcher.follow(builder.settings(), &[]);
    let mut waiting_server = server;
    let mut is_first = true;
    loop {
        live.state().is_building = true;
        // After an edit the pages come first, and what the prover has to say follows.
        let is_prover_put_off = !std::mem::take(&mut is_first);
        let mut outcome = build(console, &mut builder, &live, is_prover_put_off);
        if outcome.as_ref().is_ok_and(|report| report.is_provisional) {
            live.state().builds += 1;
            outcome = build(console, &mut builder, &live, false);
        }
        live.finish(&outcome);
        console.built(&outcome);
        if let Some(server) = waiting_server.take() {
            console.serving(&server.answer(Arc::clone(&live)));
        }
        let files_used = outcome.as_ref().map(|report| &report.files_used[..]);
        let has_missed = watcher.follow(builder.settings(), files_used.unwrap_or_default());
        if !has_missed {
            watcher.wait(outcome.is_err());
        }
    }
}

fn build(
    console: &impl Console,
    builder: &mut Builder,
    live: &Live,
    is_prover_put_off: bool,
) -> Result<Report> {
    let (mut settings, notes) = console.settings()?;
    settings.prover.iter_mut().for_each(|prover| prover.is_put_off = is_prover_put_off);
    builder.change_settings(settings);
    let mut sink =
        Tracked::new(output::sink_for(&builder.settings().destination), live, builder.settings());
    let mut report = builder.build(&mut sink, &Progress::new(false), Teardown::Free)?;
    report.diagnostics.extend(notes);
    Ok(report)
}
