//! Takes over the flags that a project gives to coqdoc, in `COQDOCFLAGS` or `coqdoc_flags`.
//!
//! They were not written for us, so one that cannot be honoured is a note and never an error.

use std::ffi::OsString;

use clap::{Arg, ArgMatches, Command};

use super::arguments::find;
use super::layers::{is_overruled, spelled, takes_path};
use super::{Options, parse, resolve};
use crate::base::access::Access;
use crate::base::diagnostic::Diagnostic;
use crate::project::InputReader;
use crate::project::setup::{DocFlags, Setup};

/// Where a run reads and writes is for its build to say.
const NOT_FOR_A_PROJECT: [&str; 11] = [
    "directory",
    "output",
    "stdout",
    "project",
    "config",
    "files_from",
    "vernac_file",
    "completions",
    "man",
    "version",
    "help",
];

/// The project's flags, less those that are `given`, and the notes about them.
pub fn arguments(
    options: &Options,
    access: &Access,
    command: &Command,
    given: &ArgMatches,
) -> (Vec<OsString>, Vec<Diagnostic>) {
    let (mut arguments, mut notes) = (Vec::new(), Vec::new());
    // What is wrong with the project itself is told when it is loaded.
    let setup = resolve::inputs(options)
        .and_then(|inputs| Setup::of_project(&inputs, &InputReader::new(access)));
    let Some(flags) = setup.ok().flatten().and_then(|setup| setup.doc_flags) else {
        return (arguments, notes);
    };
    // The project's build writes it, and its header may link to it.
    let writes_site = options.output.is_none() && !options.stdout && !options.body_only;
    arguments.extend(writes_site.then(|| OsString::from("--toc")));
    let mut rest = &flags.words[..];
    while let [word, after @ ..] = rest {
        let name = word.strip_prefix("--").or(word.strip_prefix('-'));
        let option = name.and_then(|name| find(command, name));
        let wanted = option.and_then(Arg::get_num_args).map_or(0, |count| count.min_values());
        let (values, after) = after.split_at(wanted.min(after.len()));
        // The project's other libraries add to the user's.
        let is_left = |option: &Arg| is_overruled(option, given) && option.get_id() != "external";
        match option.map(|option| (option, honoured(option, values, &flags, access, command))) {
            Some((option, _)) if is_left(option) => {}
            Some((_, Ok(spelled))) => arguments.extend(spelled),
            Some((_, Err(reason))) => notes.push(left_out(word, reason, &flags)),
            None => notes.push(left_out(word, "it is no option of ours for HTML", &flags)),
        }
        rest = after;
    }
    (arguments, notes)
}

/// What one of a project's flags for coqdoc means to us, or the reason why it cannot be honoured.
fn honoured(
    option: &Arg,
    values: &[String],
    flags: &DocFlags,
    access: &Access,
    command: &Command,
) -> Result<Vec<OsString>, &'static str> {
    let is_at_hand = |value: &String| {
        let path = flags.folder.join(value);
        access.may_read(&path) && path.is_file()
    };
    let arguments = spelled(option, values, &flags.folder);
    let is_valid =
        || parse(command, &arguments).is_ok_and(|(one, _)| resolve::settings(&one).is_ok());
    if NOT_FOR_A_PROJECT.contains(&option.get_id().as_str()) {
        Err("only the command line and rocqfold.toml can say that")
    } else if values.iter().any(|value| value.contains("$(") || value.contains("%{")) {
        Err("only the build knows its variable")
    } else if takes_path(option) && !values.iter().all(is_at_hand) {
        Err("its file cannot be read")
    } else if !is_valid() {
        Err("its value is missing or wrong")
    } else {
        Ok(arguments)
    }
}

fn left_out(word: &str, reason: &str, flags: &DocFlags) -> Diagnostic {
    let note = Diagnostic::note("project-flag", format!("`{word}` is left out, since {reason}"));
    flags.place.locate(note.hint("if you need it, give it on the command line or in rocqfold.toml"))
}
