//! The process: arguments in, messages and an exit status out.

mod live;
mod messages;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;

use crate::base::diagnostic::{Diagnostic, Result, Severity, counted};
use crate::base::progress::Progress;
use crate::build::{Builder, Report, Teardown};
use crate::options::{self, MessageFormat, Options, Stop};
use crate::output;
use messages::Printer;

/// Writes the documentation. A fault in an input's content is a warning in the report.
///
/// # Errors
///
/// If the options make no sense, an input cannot be read, or the output cannot be written. Also if
/// a result fails `--allow-axiom`: the site is then written, and the error is about the first.
pub fn generate(options: &Options) -> Result<Report, Box<Diagnostic>> {
    let report = build_once(options, &Progress::new(false), Teardown::Free)?;
    match report.diagnostics.iter().find(|it| it.severity == Severity::Error) {
        Some(error) => Err(error.clone().into()),
        None => Ok(report),
    }
}

fn build_once(options: &Options, progress: &Progress, teardown: Teardown) -> Result<Report> {
    let settings = options::settings(options)?;
    let notes = options::notes(options, &settings);
    let mut sink = output::sink_for(&settings.destination);
    let mut report = Builder::new(settings)?.build(sink.as_mut(), progress, teardown)?;
    report.diagnostics.extend(notes);
    Ok(report)
}

/// Runs as the `rocqfold` command does, on the process's own arguments.
pub fn main() -> ExitCode {
    let options = match options::read(std::env::args_os().skip(1)) {
        Ok(options) => options,
        Err(Stop::Clap(error)) => {
            // A closed pipe is the reader's choice.
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
        Err(Stop::Fault(fault, format)) => {
            return fail(&Printer { format: format.unwrap_or_default(), verbose: false }, &fault);
        }
    };
    let printer =
        Printer { format: options.message_format.unwrap_or_default(), verbose: options.verbose };
    let outcome = match options.completions.is_some() || options.man {
        true => print_reference(&options),
        false if options.watch || options.serve.is_some() => crate::serve::run(
            &live::Terminal { options: &options, printer: &printer },
            options.serve,
        ),
        false => document(&options, &printer),
    };
    outcome.map_or_else(|fault| fail(&printer, &fault), |()| ExitCode::SUCCESS)
}

fn fail(printer: &Printer, fault: &Diagnostic) -> ExitCode {
    printer.print(fault);
    ExitCode::from(if fault.code == Diagnostic::USAGE { 2 } else { 1 })
}

fn document(options: &Options, printer: &Printer) -> Result<()> {
    let progress = Progress::new(!options.quiet && printer.format == MessageFormat::Human);
    let report = build_once(options, &progress, Teardown::Skip);
    drop(progress);
    tell(options, printer, &report?)
}

fn tell(options: &Options, printer: &Printer, report: &Report) -> Result<()> {
    let is_warning = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Warning;
    let warnings = report.diagnostics.iter().filter(is_warning).count();
    let is_error = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Error;
    let is_shown = |diagnostic: &&Diagnostic| {
        !options.quiet || is_error(diagnostic) || (options.deny_warnings && is_warning(diagnostic))
    };
    printer.print_all(report.diagnostics.iter().filter(is_shown));
    if !options.quiet {
        printer.closing_line(report, warnings);
    }
    if let errors @ 1.. = report.diagnostics.iter().filter(is_error).count() {
        let message = format!("the gate on axioms fails, with {}", counted(errors, "error"));
        return Err(Diagnostic::error("axiom", message).into());
    }
    if options.deny_warnings && warnings > 0 {
        let message = format!("{}, and `--deny-warnings` is set", counted(warnings, "warning"));
        return Err(Diagnostic::error("denied-warnings", message).into());
    }
    Ok(())
}

/// Prints the completions or the man page.
fn print_reference(options: &Options) -> Result<()> {
    let mut text = Vec::new();
    let rendered = match options.completions {
        Some(shell) => {
            let program = std::env::args_os().next().unwrap_or_default();
            let name = if Path::new(&program).file_stem().is_some_and(|stem| stem == "gen") {
                "gen"
            } else {
                "rocqfold"
            };
            clap_complete::generate(shell, &mut Options::command(), name, &mut text);
            Ok(())
        }
        None => clap_mangen::Man::new(Options::command()).render(&mut text),
    };
    match rendered.and_then(|()| io::stdout().write_all(&text)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::error("write", format!("cannot write to the standard output: {error}"))
                .into())
        }
        _ => Ok(()),
    }
}
