//! Reads `rocqfold.toml` as the arguments that it stands for.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, ArgMatches, Command};
use toml::Value;

use super::Options;
use super::arguments::find;
use super::layers::{is_overruled, spelled};
use crate::base::diagnostic::{Diagnostic, Result};

pub const DEFAULT_NAME: &str = "rocqfold.toml";

/// The file's settings, less those that the command line has `given`.
pub fn arguments(
    text: &str,
    path: &Path,
    command: &Command,
    given: &ArgMatches,
) -> Result<Vec<OsString>> {
    let located = |error: toml::de::Error| {
        let fault = Diagnostic::error(
            "config",
            error.message().split(", expected one of").next().unwrap_or(""),
        );
        let fault = fault.in_file(path).at_byte(text, error.span().map_or(0, |span| span.start));
        Box::new(fault.hint(hint(
            command,
            error.span().and_then(|span| text.get(span)),
            error.message(),
        )))
    };
    toml::from_str::<Options>(text).map_err(located)?;
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut arguments = Vec::new();
    for (key, value) in toml::from_str::<toml::Table>(text).map_err(located)? {
        let Some(option) = find(command, &key).or(command.get_positionals().next()) else {
            continue;
        };
        if !is_overruled(option, given) {
            let values = if let Value::Array(each) = value { each } else { vec![value] };
            arguments.extend(values.iter().flat_map(|value| occurrence(option, value, folder)));
        }
    }
    Ok(arguments)
}

fn hint(command: &Command, key: Option<&str>, message: &str) -> String {
    let mistyped = key.filter(|_| message.starts_with("unknown field")).and_then(|key| {
        let error = command.clone().try_get_matches_from(["", &format!("--{key}")]).err()?;
        Some(error.get(clap::error::ContextKind::SuggestedArg)?.to_string())
    });
    match mistyped {
        Some(option) => format!("did you mean `{}`?", option.trim_start_matches('-')),
        None => {
            "the keys are the long options without their dashes; see `rocqfold --help`".to_owned()
        }
    }
}

/// One use of an option. Paths count from the config file's folder.
fn occurrence(option: &Arg, value: &Value, folder: &Path) -> Vec<OsString> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match value {
        Value::Boolean(false) => Vec::new(),
        Value::Boolean(true) => spelled(option, &[], folder),
        Value::Array(pair) => spelled(option, &Vec::from_iter(pair.iter().map(text)), folder),
        _ => spelled(option, &[text(value)], folder),
    }
}
