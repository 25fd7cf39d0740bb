//! Ends a run at once if the program, its settings, its inputs and the site are all as the last run
//! left them. In any doubt the site is built.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Report;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::digest::fingerprint;
use crate::base::stamp::Stamp;
use crate::output::Sink;
use crate::project::Found;
use crate::settings::{Dependencies, Settings};

/// What the last run reported.
#[derive(Serialize, Deserialize)]
struct Receipt {
    pages: usize,
    messages: Vec<Message>,
}

#[derive(Serialize, Deserialize)]
struct Message {
    is_warning: bool,
    code: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
    hint: Option<String>,
}

/// Stands for all that goes into a run. `said` is what the search for its files had to say.
/// `None` if the run rests on more: the prover, Graphviz or installed libraries.
pub fn key_of(settings: &Settings, found: &Found, said: &[Diagnostic]) -> Option<String> {
    let draws = settings.extras.structure_graph.is_some() || settings.extras.module_graph.is_some();
    if draws || settings.prover.is_some() || settings.links.dependencies != Dependencies::Link {
        return None;
    }
    let program = Stamp::of_settled(&std::env::current_exe().ok()?)?;
    let folder = std::env::current_dir().ok()?;
    Some(fingerprint(&(program, folder, format!("{settings:?} {said:?}"), found.fingerprint()?)))
}

/// The report of the last run, if that had this key and its site is untouched. The codes of its
/// messages are never freed, so this is for a process that ends.
pub fn last_report(sink: &dyn Sink, key: &str) -> Option<Report> {
    let Receipt { pages, messages } = serde_json::from_slice(&sink.receipt(key)?).ok()?;
    let diagnostic = |Message { is_warning, code, file, line, column, message, hint }| {
        let severity = if is_warning { Severity::Warning } else { Severity::Note };
        Diagnostic { severity, code: String::leak(code), file, line, column, message, hint }
    };
    let diagnostics = messages.into_iter().map(diagnostic).collect();
    Some(Report { pages, output: sink.location(), diagnostics, files_used: Vec::new() })
}

pub fn keep_report(sink: &dyn Sink, key: &str, report: &Report) {
    let message = |Diagnostic { severity, code, file, line, column, message, hint }| {
        let is_warning = severity == Severity::Warning;
        Message { is_warning, code: code.to_owned(), file, line, column, message, hint }
    };
    let messages = report.diagnostics.iter().cloned().map(message).collect();
    // This fails for a path that is not Unicode.
    if let Ok(receipt) = serde_json::to_vec(&Receipt { pages: report.pages, messages }) {
        sink.keep_receipt(key, &receipt);
    }
}
