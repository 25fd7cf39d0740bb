//! What a file says is put before the command line as more arguments, less what that overrules.

use std::any::TypeId;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches};

use crate::base::path::is_markdown;

/// Options that settle one question, so that one of them overrules them all.
const RIVALS: [&[&str]; 9] = [
    &[
        "ask_prover",
        "show_type_information_using_coqtop_process",
        "show_type_information_using_rocq_lsp",
    ],
    &["inputs", "project", "files_from", "vernac_file"],
    &["directory", "output", "stdout"],
    &["file_graph", "file_graph_from_depend"],
    &["quiet", "verbose"],
    &["coqlib", "coqlib_url", "no_externals"],
    &["lib_name", "no_lib_name"],
    &["charset", "latin1"],
    &["index", "no_index"],
];

/// Whether the command line gives an option or a rival of it, so that a file's value does not
/// count.
pub fn is_overruled(option: &Arg, given: &ArgMatches) -> bool {
    // Guides alone are added to what the file names.
    let has_sources =
        given.get_many::<PathBuf>("inputs").into_iter().flatten().any(|it| !is_markdown(it));
    let is_given = |id: &str| match id {
        "inputs" => has_sources,
        _ => given.value_source(id) == Some(ValueSource::CommandLine),
    };
    let id = option.get_id().as_str();
    let mut rivals = RIVALS.into_iter().filter(|rivals| rivals.contains(&id)).flatten();
    // A project file still names the modules of the files on the command line.
    is_given(id) || (id != "project" && rivals.any(|rival| is_given(rival)))
}

/// Whether an option's value is a path.
pub fn takes_path(option: &Arg) -> bool {
    option.get_value_parser().type_id() == TypeId::of::<PathBuf>()
}

/// One use of an option, as arguments. Its paths count from `folder`.
pub fn spelled(option: &Arg, values: &[String], folder: &Path) -> Vec<OsString> {
    let flag = match (option.get_long(), option.get_short()) {
        (Some(long), _) => format!("--{long}"),
        (None, short) => short.map(|short| format!("-{short}")).unwrap_or_default(),
    };
    match values {
        // The dot keeps a name from passing for an option.
        [input] if option.is_positional() => vec![Path::new(".").join(folder).join(input).into()],
        [value] => {
            let mut joined = OsString::from(flag + "=");
            joined.push(if takes_path(option) { folder.join(value) } else { value.into() });
            vec![joined]
        }
        // `-Q DIR NAME`
        [mapped, name] if option.get_long().is_none() => {
            vec![flag.into(), folder.join(mapped).into(), name.into()]
        }
        _ => [&flag].into_iter().chain(values).map(OsString::from).collect(),
    }
}
