//! Finds the theories of a dune project.

use std::path::Path;

use super::inputs::{Setup, walk};
use super::naming::tidy;
use super::read::read_text;
use crate::base::diagnostic::Result;
use crate::base::quoting::string_length;
use crate::settings::Mapping;

/// A `coq.theory` or `rocq.theory` stanza.
#[derive(Debug, Default, PartialEq)]
pub struct Theory<'a> {
    pub name: &'a str,
    /// The words of its `modules` field: names, `:standard`, and `\` before those left out.
    modules: Vec<&'a str>,
}

impl Theory<'_> {
    fn has(&self, module: &str) -> bool {
        let mut parts = self.modules.split(|&word| word == "\\");
        let kept = parts.next().unwrap_or_default();
        (self.modules.is_empty() || kept.contains(&":standard") || kept.contains(&module))
            && !parts.any(|left_out| left_out.contains(&module))
    }
}

/// Brackets, atoms and the content of strings. Dune has `%{…}` and `\`, which Lisp readers refuse.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        while text.starts_with(';') {
            text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let length = match text.chars().next()? {
            '(' | ')' => 1,
            '"' if text.starts_with("\"\\|") || text.starts_with("\"\\>") => {
                text.find('\n').unwrap_or(text.len())
            }
            '"' => string_length(text),
            _ => {
                text.find(|c: char| c.is_whitespace() || "();\"".contains(c)).unwrap_or(text.len())
            }
        };
        let (token, rest) = text.split_at(length);
        text = rest;
        Some(token)
    })
}

/// The theories of a `dune` file, and whether they take in sub-folders.
pub fn theories(text: &str) -> (Vec<Theory<'_>>, bool) {
    let mut theories: Vec<Theory> = Vec::new();
    let mut has_subfolders = false;
    // The first atom of each open list.
    let mut heads: Vec<Option<&str>> = Vec::new();
    for token in tokens(text) {
        match (token, &mut heads[..]) {
            ("(", _) => heads.push(None),
            (")", _) => drop(heads.pop()),
            ("coq.theory" | "rocq.theory", [head @ None]) => {
                *head = Some("theory");
                theories.push(Theory::default());
            }
            (_, [Some("theory"), Some(field), ..]) => match (*field, theories.last_mut()) {
                ("name", Some(theory)) => theory.name = token.trim_matches('"'),
                ("modules", Some(theory)) => theory.modules.push(token.trim_matches('"')),
                _ => {}
            },
            ("qualified", [Some("include_subdirs")]) => has_subfolders = true,
            (_, [.., head @ None]) => *head = Some(token),
            _ => {}
        }
    }
    (theories, has_subfolders)
}

/// `None` if the project in this folder has no theory.
pub fn discover() -> Result<Option<Setup>> {
    let mut setup = Setup::default();
    for file in walk(Path::new("."), |path| path.file_name().is_some_and(|name| name == "dune"))? {
        let text = read_text(&file)?;
        let folder = file.parent().unwrap_or(Path::new("."));
        let (theories, has_subfolders) = theories(&text);
        for theory in theories {
            setup.load_path.mappings.push(Mapping {
                folder: folder.to_owned(),
                name: theory.name.to_owned(),
                recursive: true,
            });
            for source in
                walk(folder, |path| path.extension().is_some_and(|extension| extension == "v"))?
            {
                let module = source.strip_prefix(folder).unwrap_or(&source).with_extension("");
                let parts: Vec<_> = module.iter().map(|part| part.to_string_lossy()).collect();
                if (has_subfolders || parts.len() == 1) && theory.has(&parts.join(".")) {
                    setup.inputs.push(tidy(&source));
                }
            }
        }
    }
    Ok((!setup.load_path.mappings.is_empty()).then_some(setup))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn theories_among_other_stanzas() {
        let text = "; (coq.theory (name No))\n(rule (action (echo \"a \\\" )\" %{x})))\n\
                    (rocq.theory (name A.B) (flags :standard) (modules (:standard \\ Old)))(include_subdirs qualified)";
        let (found, has_subfolders) = theories(text);
        assert_eq!(found, [Theory { name: "A.B", modules: vec![":standard", "\\", "Old"] }]);
        assert!(has_subfolders && found[0].has("New") && !found[0].has("Old"));
    }
}
