//! The command: arguments and the config file in, messages and an exit status out.

mod arguments;
mod config;
mod messages;
mod options;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

pub use options::Options;

use crate::diagnostic::{Diagnostic, Result, Severity, counted};
use crate::progress::Progress;
use crate::run::{Memory, generate_with};
use messages::Printer;
use options::MessageFormat;

/// Why there are no options to run with.
enum Stop {
    /// Wrong usage, or a request for the help or the version.
    Clap(clap::Error),
    Fault(Box<Diagnostic>, Option<MessageFormat>),
}

impl Options {
    /// Reads the arguments of a command line, without the program's name, and the config file.
    ///
    /// # Errors
    ///
    /// If an argument or the config file is wrong.
    pub fn from_args(
        arguments: impl IntoIterator<Item: Into<OsString>>,
    ) -> Result<Options, Box<Diagnostic>> {
        Self::read(arguments.into_iter().map(Into::into)).map_err(|stop| match stop {
            Stop::Clap(error) => {
                Diagnostic::usage(error.to_string().trim_start_matches("error: ")).into()
            }
            Stop::Fault(fault, _) => fault,
        })
    }

    fn read(arguments: impl Iterator<Item = OsString>) -> Result<Options, Stop> {
        let mut command = Options::command();
        command.build();
        let given =
            arguments::normalize(&command, arguments).map_err(|fault| Stop::Fault(fault, None))?;
        let parse = |arguments: &[OsString]| {
            let line = [OsString::from("rocqfold")].into_iter().chain(arguments.iter().cloned());
            let matches = command.clone().try_get_matches_from(line).map_err(Stop::Clap)?;
            Ok((Options::from_arg_matches(&matches).map_err(Stop::Clap)?, matches))
        };
        let (options, matches) = parse(&given)?;
        let default = Some(Path::new(config::DEFAULT_NAME)).filter(|path| path.exists());
        let Some(path) = options.config.as_deref().or(default) else { return Ok(options) };
        let configured = crate::project::read_text(path)
            .and_then(|text| config::arguments(&text, path, &command, &matches))
            .map_err(|fault| Stop::Fault(fault, options.message_format))?;
        Ok(parse(&[configured, given].concat())?.0)
    }
}

/// Whether a config file's text is accepted, for the fuzzer.
#[cfg(any(test, fuzzing))]
pub fn accepts_config(text: &str) -> bool {
    let mut command = Options::command();
    command.build();
    let given = command.clone().get_matches_from(["rocqfold"]);
    config::arguments(text, Path::new(config::DEFAULT_NAME), &command, &given).is_ok()
}

/// Runs as the `rocqfold` command does, on the process's own arguments.
pub fn main() -> ExitCode {
    let options = match Options::read(std::env::args_os().skip(1)) {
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
    let report = generate_with(options, &progress, Memory::LeaveToExit);
    drop(progress);
    let report = report?;
    let is_warning = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Warning;
    let warnings = report.diagnostics.iter().filter(is_warning).count();
    let is_shown = |diagnostic: &&Diagnostic| {
        !options.quiet || (options.deny_warnings && is_warning(diagnostic))
    };
    printer.print_all(report.diagnostics.iter().filter(is_shown));
    if !options.quiet {
        printer.closing_line(&report, warnings);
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
