//! Rewrites a command line in Rocq's style, where long options take one dash, into clap's.

use std::ffi::OsString;

use clap::{Arg, Command};

use crate::base::diagnostic::{Diagnostic, Result};

/// coqdoc's options for formats other than HTML.
const FORMATS: [&str; 7] = ["latex", "pdf", "ps", "dvi", "texmacs", "raw", "alectryon"];
const TEX_INPUTS: [&str; 2] = ["tex-file", "tex"];

fn refusal(option: &str) -> Box<Diagnostic> {
    let message =
        format!("`{option}` is for a format other than HTML, and rocqfold writes only HTML");
    Diagnostic::usage(message)
        .hint("use coqdoc for LaTeX, PDF, PostScript, DVI, TeXmacs and raw text")
        .into()
}

/// Rewrites a command line into the one form that clap reads, since other tools spell options
/// otherwise.
pub fn normalize(
    command: &Command,
    arguments: impl IntoIterator<Item = OsString>,
) -> Result<Vec<OsString>> {
    // As in coqdoc, the last format holds.
    let mut other_format = None;
    let mut normal = Vec::new();
    let mut arguments = arguments.into_iter().peekable();
    while let Some(argument) = arguments.next() {
        let Some(text) = argument.to_str().filter(|text| text.starts_with('-') && text.len() > 1)
        else {
            normal.push(argument);
            continue;
        };
        if text == "--" {
            normal.extend([argument].into_iter().chain(arguments));
            break;
        }
        let bare = text.strip_prefix("--").unwrap_or(&text[1..]);
        let name = bare.split('=').next().unwrap_or(bare);
        if TEX_INPUTS.contains(&name) {
            return Err(refusal(text));
        } else if FORMATS.contains(&name) {
            other_format = Some(refusal(text));
            continue;
        } else if name == "html" {
            other_format = None;
        }
        // In `--serve theories`, only digits would be a port.
        let is_port = |next: &OsString| {
            !next.is_empty() && next.as_encoded_bytes().iter().all(u8::is_ascii_digit)
        };
        if let Some(port) = arguments.next_if(|next| bare == "serve" && is_port(next)) {
            normal.push(format!("--serve={}", port.display()).into());
            continue;
        }
        // Apart from `-j4`, letters after one dash are a long option, even a mistyped one.
        let is_short = name.chars().count() == 1
            || name.strip_prefix('j').is_some_and(|n| n.parse::<u32>().is_ok());
        normal.push(format!("{}{bare}", if is_short { "-" } else { "--" }).into());
        let values =
            find(command, name).and_then(Arg::get_num_args).map_or(0, |count| count.min_values());
        if name == bare {
            normal.extend(arguments.by_ref().take(values));
        }
    }
    other_format.map_or(Ok(normal), Err)
}

/// The option with this long name, alias or letter.
pub fn find<'c>(command: &'c Command, name: &str) -> Option<&'c Arg> {
    command.get_arguments().find(|option| {
        option.get_long() == Some(name)
            || option.get_all_aliases().is_some_and(|aliases| aliases.contains(&name))
            || option.get_short().is_some_and(|short| name.chars().eq([short]))
    })
}
