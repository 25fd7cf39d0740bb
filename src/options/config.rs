//! Reads `rocqfold.toml` as the arguments that it stands for.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};
use toml::Value;

use super::Options;
use super::arguments::find;
use crate::base::diagnostic::{Diagnostic, Result};

pub const DEFAULT_NAME: &str = "rocqfold.toml";

/// Options that settle one question, so that one on the command line overrides them all.
const RIVALS: [&[&str]; 8] = [
    &["inputs", "project", "files_from", "vernac_file"],
    &["directory", "output", "stdout"],
    &["file_graph", "file_graph_from_depend"],
    &["quiet", "verbose"],
    &["coqlib", "coqlib_url", "no_externals"],
    &["lib_name", "no_lib_name"],
    &["charset", "latin1"],
    &["index", "no_index"],
];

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
    let is_given = |id: &str| given.value_source(id) == Some(ValueSource::CommandLine);
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut arguments = Vec::new();
    for (key, value) in toml::from_str::<toml::Table>(text).map_err(located)? {
        let Some(option) = find(command, &key).or(command.get_positionals().next()) else {
            continue;
        };
        let id = option.get_id().as_str();
        let mut rivals =
            RIVALS.iter().filter(|rivals| rivals.contains(&id)).flat_map(|rivals| rivals.iter());
        // A project file still names the modules of the files on the command line.
        if !is_given(id) && (id == "project" || !rivals.any(|rival| is_given(rival))) {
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
    let flag = match (option.get_long(), option.get_short()) {
        (Some(long), _) => format!("--{long}"),
        (None, short) => short.map(|short| format!("-{short}")).unwrap_or_default(),
    };
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let is_path = option.get_value_parser().type_id() == std::any::TypeId::of::<PathBuf>();
    match value {
        Value::Boolean(true) => vec![flag.into()],
        Value::Boolean(false) => Vec::new(),
        Value::Array(pair) if option.get_long().is_none() => {
            vec![flag.into(), folder.join(text(&pair[0])).into(), text(&pair[1]).into()]
        }
        Value::Array(pair) => {
            [flag].into_iter().chain(pair.iter().map(text)).map(OsString::from).collect()
        }
        _ if option.is_positional() => vec![Path::new(".").join(folder).join(text(value)).into()],
        _ => {
            let mut joined = OsString::from(flag + "=");
            joined.push(if is_path { folder.join(text(value)) } else { text(value).into() });
            vec![joined]
        }
    }
}
