//! Reads a `_CoqProject` or a `_RocqProject`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{DocFlags, Input, Place, Setup};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::path::{from_folder, is_within, tidy};
use crate::base::text_file::TextFile;
use crate::project::{Compilation, Compilations};
use crate::settings::Mapping;

#[derive(Clone, Copy)]
struct Word<'t> {
    at: usize,
    text: &'t str,
}

/// A line `NAME = value`, which `coq_makefile` hands to `make`.
struct Variable<'t> {
    name: &'t str,
    value: Word<'t>,
}

/// Splits at blanks, minding `"…"` and `#` comments. The error is where a quote never closes.
fn words(text: &str) -> Result<Vec<Word<'_>>, usize> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let at = text.len() - rest.len();
        let length = if rest.starts_with('#') {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(quoted) = rest.strip_prefix('"') {
            let length = quoted.find('"').ok_or(at)?;
            words.push(Word { at, text: &quoted[..length] });
            length + 2
        } else {
            let length = rest.find(|c: char| c.is_whitespace() || c == '#').unwrap_or(rest.len());
            words.push(Word { at, text: &rest[..length] });
            length
        };
        rest = rest[length..].trim_start();
    }
    Ok(words)
}

fn number_of_values(option: &str) -> usize {
    match option {
        "-extra" | "-extra-phony" | "-custom" => 3,
        "-Q" | "-R" => 2,
        "-I"
        | "-arg"
        | "-docroot"
        | "-o"
        | "-f"
        | "-install"
        | "-native-compiler"
        | "-coqlib"
        | "-generate-meta-for-package"
        | "-package"
        | "--rocq-package"
        | "--package-version"
        | "--description" => 1,
        _ => 0,
    }
}

/// Reads a project file.
pub fn parse(file: TextFile) -> Result<Setup> {
    let file = Arc::new(file);
    let place = |at| Place { file: file.clone(), at };
    let fault = |at, message: String, hint| {
        Box::new(place(at).locate(Diagnostic::error("project-file", message).hint(hint)))
    };
    let words = words(&file.text)
        .map_err(|at| fault(at, "this quote never closes".into(), "close it with `\"`"))?;
    let folder = tidy(file.path.parent().unwrap_or(Path::new("")));
    let mut setup = Setup { folder: folder.clone(), ..Setup::default() };
    let (mut own_folders, mut variables) = (Vec::new(), Vec::new());
    let (mut compilation, mut arguments) = (Compilation::in_folder(&folder), Vec::new());
    let mut rest = &words[..];
    while let [word, after @ ..] = rest {
        let is_variable = after.len() > 1 && after[0].text == "=" && !word.text.starts_with('-');
        let wanted = if is_variable { 2 } else { number_of_values(word.text) };
        let Some((values, after)) = after.split_at_checked(wanted) else {
            let hint = "write it as `-Q DIR NAME`, `-I DIR` or `-arg OPTION`";
            return Err(fault(word.at, format!("`{}` lacks a value", word.text), hint));
        };
        let listed =
            |word: &Word| Input { path: path_of(word, &folder), place: Some(place(word.at)) };
        match (word.text, values) {
            (name, &[_, value]) if is_variable => variables.push(Variable { name, value }),
            ("-Q" | "-R", [written, name]) => {
                setup.mappings.push(Mapping {
                    folder: path_of(written, &folder),
                    name: name.text.to_owned(),
                    recursive: word.text == "-R",
                });
                let is_own = is_within(&path_of(written, Path::new("")));
                own_folders.extend(is_own.then(|| listed(written)));
            }
            ("-I", [written]) => compilation.plugin_folders.push(path_of(written, &folder)),
            ("-package", [package]) => compilation.packages.push(package.text.to_owned()),
            ("-arg", [flags]) => match split_argument(flags.text) {
                Some(words) => arguments.extend(words),
                None => {
                    compilation.doubt = Some(format!("a quote in `{}` never closes", flags.text))
                }
            },
            (text, []) if text.ends_with(".v") => setup.inputs.push(listed(word)),
            (text, []) if !text.starts_with('-') && path_of(word, &folder).is_dir() => {
                setup.inputs.push(listed(word));
            }
            _ => {}
        }
        rest = after;
    }
    // Many projects list their namespaces only, and let the Makefile find the files.
    if setup.inputs.is_empty() {
        own_folders.extend(own_folders.is_empty().then(|| Input::at(from_folder(&folder, ""))));
        setup.inputs = own_folders;
    }
    compilation.add_options(&compiler_flags(&arguments, &variables));
    // Whatever the file's order, the Makefile gives every `-Q` before the first `-R`.
    let (recursive, plain): (Vec<_>, _) =
        setup.mappings.iter().cloned().partition(|it| it.recursive);
    compilation.mappings.extend(plain.into_iter().chain(recursive));
    setup.compilations = Compilations::all_like(compilation);
    setup.doc_flags =
        doc_flags(&variables).map(|(at, words)| DocFlags { words, folder, place: place(at) });
    Ok(setup)
}

/// Splits the value of an `-arg` at the spaces outside single quotes, or fails if one never closes.
fn split_argument(value: &str) -> Option<Vec<String>> {
    let mut is_quoted = false;
    let ends_word = |c: char| {
        is_quoted ^= c == '\'';
        c.is_whitespace() && !is_quoted
    };
    let words = value.split(ends_word).filter(|word| !word.is_empty());
    let words = words.map(|word| word.replace('\'', "")).collect();
    (!is_quoted).then_some(words)
}

/// The flags that `make` gives to the compiler: the `arguments` of `-arg`, unless a variable of the
/// file adds to them or takes their place.
fn compiler_flags(arguments: &[String], variables: &[Variable]) -> Vec<String> {
    let template = value_of("COQFLAGS", variables);
    let template = template.map_or("$(OTHERFLAGS) $(COQEXTRAFLAGS)", |value| value.text);
    let filled_in = |word: String| match word.as_str() {
        "$(OTHERFLAGS)" => arguments.to_vec(),
        "$(COQEXTRAFLAGS)" | "$(COQNATIVEFLAG)" => Vec::new(),
        _ => vec![word],
    };
    shell_words(template, variables).into_iter().flat_map(filled_in).collect()
}

/// A file that was written on Windows has `src\core`.
fn path_of(word: &Word, folder: &Path) -> PathBuf {
    let as_written = from_folder(folder, word.text);
    let is_foreign = word.text.contains('\\') && !as_written.exists();
    if is_foreign { from_folder(folder, word.text.replace('\\', "/")) } else { as_written }
}

/// Where the flags stand, and their words. To `make`, the extra flags are part of the default
/// `COQDOCFLAGS`, so a project that sets those loses them.
fn doc_flags(variables: &[Variable]) -> Option<(usize, Vec<String>)> {
    let value = value_of("COQDOCFLAGS", variables).or(value_of("COQDOCEXTRAFLAGS", variables))?;
    Some((value.at, shell_words(value.text, variables)))
}

/// The words that a command gets for this value, through `make` and the shell.
fn shell_words(value: &str, variables: &[Variable]) -> Vec<String> {
    let mut budget = 100;
    let line = expanded(value, variables, &mut budget);
    shlex::split(&line).unwrap_or_else(|| line.split_whitespace().map(str::to_owned).collect())
}

fn value_of<'t>(name: &str, variables: &[Variable<'t>]) -> Option<Word<'t>> {
    variables.iter().rfind(|variable| variable.name == name).map(|variable| variable.value)
}

/// Fills in `$(NAME)`. One that the file does not set stays, and so does any past the `budget`,
/// since variables can refer to each other.
fn expanded(value: &str, variables: &[Variable], budget: &mut usize) -> String {
    let mut pieces = value.split("$(");
    let mut line = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let (name, after) = piece.split_once(')').unwrap_or(("", piece));
        match value_of(name, variables).filter(|_| *budget > 0) {
            Some(inner) => {
                *budget -= 1;
                line.extend([&expanded(inner.text, variables, budget), after]);
            }
            None if name == "COQDOCEXTRAFLAGS" => line.push_str(after),
            None => line.extend(["$(", piece]),
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(text: &str) -> Result<Setup> {
        parse(TextFile { path: "p/_CoqProject".into(), text: text.into() })
    }

    #[test]
    fn quotes_comments_and_flags() {
        let text = "# -Q no No\n-R \"my src\" My # why\n-arg \"-w -all\" -arg a.v\nX = b.v\n\"my src/A.v\" g.mlg\n";
        let setup = parsed(text).unwrap();
        assert_eq!(
            setup.mappings,
            [Mapping { folder: "p/my src".into(), name: "My".into(), recursive: true }]
        );
        let paths: Vec<_> = setup.inputs.iter().map(|input| &input.path).collect();
        assert_eq!(paths, [Path::new("p/my src/A.v")]);
        assert_eq!(setup.compilations.common.flags, ["-w", "-all", "a.v"]);
    }

    #[test]
    fn the_compiler_gets_what_the_makefile_gives_it() {
        let compilation = |text| parsed(text).unwrap().compilations.common;
        let quoted = compilation("-arg \"-set  'Printing Depth=9'\" COQEXTRAFLAGS = -noinit");
        assert_eq!(quoted.flags, ["-set", "Printing Depth=9", "-noinit"]);
        assert_eq!(compilation("-arg -noinit COQFLAGS = -type-in-type").flags, ["-type-in-type"]);
        assert!(compilation("-arg \"-set 'Printing\"").doubt.is_some());
        let mapped = compilation("-R a A -Q b B -arg \"-Q c C\" -package p");
        assert_eq!(Vec::from_iter(mapped.mappings.iter().map(|it| &it.name)), ["C", "B", "A"]);
        assert_eq!(mapped.packages, ["p"]);
    }

    #[test]
    fn a_missing_value_is_located() {
        let fault = parsed("A.v\n  -Q src").unwrap_err();
        assert_eq!((fault.line, fault.column), (Some(2), Some(3)));
    }

    #[test]
    fn flags_are_read_as_make_and_the_shell_would() {
        let words = |text| parsed(text).unwrap().doc_flags.unwrap().words;
        assert_eq!(words("COQDOCEXTRAFLAGS = -s"), ["-s"]);
        assert_eq!(words("COQDOCEXTRAFLAGS = -s COQDOCFLAGS = -g"), ["-g"]);
        assert_eq!(
            words("T = Wool COQDOCFLAGS = \"-t '$(T) works' $(COQDOCEXTRAFLAGS) $(GONE)\""),
            ["-t", "Wool works", "$(GONE)"]
        );
        assert_eq!(words("COQDOCFLAGS = $(COQDOCFLAGS)"), ["$(COQDOCFLAGS)"]);
    }
}
