//! Flags and `rocqfold.toml`, read into [`Options`] and settled into `Settings`.

mod arguments;
mod config;
mod flags;
mod idle;
mod resolve;

use std::ffi::OsString;
use std::path::Path;

use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

pub use flags::{MessageFormat, Options};
pub use idle::notes;
pub use resolve::settings;

use crate::base::diagnostic::Diagnostic;
use crate::project;

/// Why there are no options to run with.
pub enum Stop {
    /// Wrong usage, or a request for the help or the version.
    Clap(clap::Error),
    /// With the format that the command line asks for, if it was read that far.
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
        read(arguments.into_iter().map(Into::into)).map_err(|stop| match stop {
            Stop::Clap(error) => {
                Diagnostic::usage(error.to_string().trim_start_matches("error: ")).into()
            }
            Stop::Fault(fault, _) => fault,
        })
    }
}

pub fn read(arguments: impl Iterator<Item = OsString>) -> Result<Options, Stop> {
    let command = built_command();
    let given =
        arguments::normalize(&command, arguments).map_err(|fault| Stop::Fault(fault, None))?;
    let (options, matches) = parse(&command, &given)?;

    let default = Some(Path::new(config::DEFAULT_NAME)).filter(|path| path.exists());
    let Some(path) = options.config.as_deref().or(default) else { return Ok(options) };
    let configured = project::read_text(path)
        .and_then(|text| config::arguments(&text, path, &command, &matches))
        .map_err(|fault| Stop::Fault(fault, options.message_format))?;
    Ok(parse(&command, &[configured, given].concat())?.0)
}

/// Once built, it knows how many values each option takes.
fn built_command() -> Command {
    let mut command = Options::command();
    command.build();
    command
}

fn parse(command: &Command, arguments: &[OsString]) -> Result<(Options, ArgMatches), Stop> {
    let line = [OsString::from("rocqfold")].into_iter().chain(arguments.iter().cloned());
    let matches = command.clone().try_get_matches_from(line).map_err(Stop::Clap)?;
    Ok((Options::from_arg_matches(&matches).map_err(Stop::Clap)?, matches))
}

/// Reads a config file's text, for the fuzzer.
#[cfg(any(test, feature = "fuzzing"))]
pub fn check_config(text: &str) -> Result<(), Box<Diagnostic>> {
    let command = built_command();
    let given = command.clone().get_matches_from(["rocqfold"]);
    config::arguments(text, Path::new(config::DEFAULT_NAME), &command, &given).map(drop)
}
