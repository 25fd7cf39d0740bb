//! Flags, `rocqfold.toml` and a project's own flags, read into [`Options`] and settled into `Settings`.

mod arguments;
mod config;
mod flags;
mod ineffective;
mod layers;
mod project_flags;
mod resolve;
mod trust;
mod values;

use std::ffi::OsString;
use std::path::Path;

use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

pub use flags::{MessageFormat, Options};
pub use ineffective::notes;
pub use resolve::settings;

use crate::base::access::Access;
use crate::base::diagnostic::Diagnostic;
use crate::project::InputReader;

/// Why there are no options to run with.
pub enum Stop {
    /// Wrong usage, or a request for the help or the version.
    Clap(clap::Error),
    /// A fault of ours, with the format that the command line asks for if it was read that far.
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

/// Reads the options from all their sources. The command line wins over the config file, and both
/// win over the project's flags for coqdoc.
pub fn read(arguments: impl Iterator<Item = OsString>) -> Result<Options, Stop> {
    let command = built_command();
    let mut line =
        arguments::normalize(&command, arguments).map_err(|fault| Stop::Fault(fault, None))?;
    let (mut options, mut matches) = parse(&command, &line)?;
    let (is_safe, format) = (options.safe, options.message_format);
    let has_own_inputs = !options.inputs.is_empty();
    let chooses_sources =
        has_own_inputs || !options.files_from.is_empty() || !options.vernac_file.is_empty();
    let may_lack_audited = chooses_sources && options.audit.is_empty();
    let mut guards_every_result = !options.allow_axiom.is_empty() && options.audit.is_empty();
    let needs_earlier_index = options.changes.is_some() || options.changelog.is_some();
    let front_pages = ineffective::replaced_front_pages(&line);
    let stop = |fault| Stop::Fault(fault, format);
    let mut access = if is_safe { trust::granted_by(&options) } else { Access::default() };
    let default = Some(Path::new(config::DEFAULT_NAME)).filter(|path| path.exists());
    let config_file = options.config.as_deref().or(default).map(Path::to_owned);
    if let Some(path) = &config_file {
        let file = InputReader::new(&access).text(path).map_err(stop)?;
        line.splice(..0, config::arguments(&file.text, path, &command, &matches).map_err(stop)?);
        (options, matches) = parse(&command, &line)?;
        // A config file from outside the checkout speaks for the user.
        if is_safe && access.trusts(path) {
            access = trust::granted_by(&options);
            guards_every_result = !options.allow_axiom.is_empty() && options.audit.is_empty();
        }
    }
    let (flags, mut remarks) = project_flags::arguments(&options, &access, &command, &matches);
    if !flags.is_empty() {
        options = parse(&command, &[flags, line].concat())?.0;
    }
    // A config file can name a changelog for those runs that compare.
    if needs_earlier_index && options.since.is_none() {
        let fault =
            Diagnostic::usage("`--changes` and `--changelog` need a version to compare with");
        return Err(stop(fault.hint("give its index with `--since OLD.json`").into()));
    }
    remarks.extend(front_pages);
    (options.access, options.remarks, options.config) = (access, remarks, config_file);
    (options.has_own_inputs, options.may_lack_audited) = (has_own_inputs, may_lack_audited);
    options.distrusts_audit = is_safe && guards_every_result;
    Ok(options)
}

/// The command line's definition, built so that it knows how many values each option takes.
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
