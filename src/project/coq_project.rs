//! Reads a `_CoqProject` or a `_RocqProject`.

use std::path::Path;

use super::inputs::Setup;
use super::naming::{is_within, tidy};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::settings::Mapping;

/// Splits at blanks, minding `"…"` and `#` comments. Each word comes with its position.
pub fn words(text: &str) -> Result<Vec<(usize, &str)>, usize> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let at = text.len() - rest.len();
        let length = if rest.starts_with('#') {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(quoted) = rest.strip_prefix('"') {
            let length = quoted.find('"').ok_or(at)?;
            words.push((at, &quoted[..length]));
            length + 2
        } else {
            let length = rest.find(|c: char| c.is_whitespace() || c == '#').unwrap_or(rest.len());
            words.push((at, &rest[..length]));
            length
        };
        rest = rest[length..].trim_start();
    }
    Ok(words)
}

pub fn parse(text: &str, path: &Path) -> Result<Setup> {
    let fault = |at, message: String, hint| {
        Box::new(
            Diagnostic::error("project-file", message).in_file(path).at_byte(text, at).hint(hint),
        )
    };
    let words = words(text)
        .map_err(|at| fault(at, "this quote never closes".into(), "close it with `\"`"))?;
    let folder = path.parent().unwrap_or(Path::new(""));
    let place = |word: &str| {
        let path = tidy(&folder.join(word));
        if path.as_os_str().is_empty() { ".".into() } else { path }
    };
    let mut setup = Setup::default();
    let mut own_folders = Vec::new();
    let mut rest = &words[..];
    while let [(at, word), after @ ..] = rest {
        let wanted = match *word {
            "-Q" | "-R" => 2,
            "-I"
            | "-arg"
            | "-docroot"
            | "-o"
            | "-f"
            | "-install"
            | "-native-compiler"
            | "-generate-meta-for-package"
            | "-coqlib" => 1,
            // `VARIABLE = value`
            _ if after.first().is_some_and(|next| next.1 == "=") => after.len().min(2),
            _ => 0,
        };
        let Some((values, after)) = after.split_at_checked(wanted) else {
            return Err(fault(
                *at,
                format!("`{word}` lacks a value"),
                "write it as `-Q DIR NAME`, `-I DIR` or `-arg OPTION`",
            ));
        };
        match (*word, values) {
            ("-Q" | "-R", [(_, folder), (_, name)]) => {
                setup.load_path.mappings.push(Mapping {
                    folder: place(folder),
                    name: (*name).to_owned(),
                    recursive: *word == "-R",
                });
                own_folders.extend(is_within(Path::new(folder)).then(|| place(folder)));
            }
            ("-I", [(_, folder)]) => setup.load_path.plugin_folders.push(place(folder)),
            ("-arg", [(_, flags)]) => {
                setup.load_path.flags.extend(flags.split_whitespace().map(str::to_owned))
            }
            (_, []) if word.ends_with(".v") || (!word.starts_with('-') && place(word).is_dir()) => {
                setup.inputs.push(place(word))
            }
            _ => {}
        }
        rest = after;
    }
    // Many projects list their namespaces only, and let the Makefile find the files.
    if setup.inputs.is_empty() {
        setup.inputs = if own_folders.is_empty() { vec![place(".")] } else { own_folders };
    }
    Ok(setup)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_comments_and_flags() {
        let text = "# -Q no No\n-R \"my src\" My # why\n-arg \"-w -all\" -arg a.v\nX = b.v\n\"my src/A.v\" g.mlg\n";
        let setup = parse(text, Path::new("p/_CoqProject")).unwrap();
        assert_eq!(
            setup.load_path.mappings,
            [Mapping { folder: "p/my src".into(), name: "My".into(), recursive: true }]
        );
        assert_eq!(setup.inputs, [Path::new("p/my src/A.v")]);
        assert_eq!(setup.load_path.flags, ["-w", "-all", "a.v"]);
    }

    #[test]
    fn a_missing_value_is_located() {
        let fault = parse("A.v\n  -Q src", Path::new("_CoqProject")).unwrap_err();
        assert_eq!((fault.line, fault.column), (Some(2), Some(3)));
    }
}
