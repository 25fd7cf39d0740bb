//! What the user is told about the files that were read.

use super::pairing::Draft;
use crate::base::diagnostic::{Diagnostic, counted, some_of};
use crate::glob::Malformed;
use crate::module::{GlobState, Module};

pub fn on_encodings(drafts: &[Draft]) -> Option<Diagnostic> {
    let guessed = drafts.iter().filter(|draft| draft.saved.is_guessed() && draft.module.has_page);
    let paths: Vec<_> = guessed.map(|draft| draft.module.path.to_string_lossy()).collect();
    let message =
        format!("bytes that are not UTF-8 were read as Windows-1252: {}", some_of(&paths));
    let hint = "name another encoding with `--charset`";
    (!paths.is_empty()).then(|| Diagnostic::note("encoding", message).hint(hint))
}

/// One warning for all the modules that the options and the compiler name differently.
pub fn on_names(modules: &[Module]) -> Option<Diagnostic> {
    let mut renamed = modules.iter().filter_map(|module| {
        let compiled_as = module.glob.module.as_deref().filter(|&name| name != module.name)?;
        Some((module, compiled_as))
    });
    let (first, compiled_as) = renamed.next()?;
    let others = match renamed.count() {
        0 => String::new(),
        count => format!(", and likewise for {}", counted(count, "other module")),
    };
    let message =
        format!("compiled as `{compiled_as}`, but its page is named `{}`{others}", first.name);
    let hint = "links within the site work; for other sites' links, \
                make `-base`, `-Q` and `-R` agree with the compiler's";
    Some(Diagnostic::warning("renamed", message).in_file(first.glob_path.as_ref()?).hint(hint))
}

pub fn on_glob(module: &Module) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let Some(path) = &module.glob_path else { return warnings };
    let mut warn = |code, line, message: &str| {
        let warning = Diagnostic::warning(code, message).in_file(path).at(line, 1);
        warnings.push(warning.hint("compile the source again"));
    };
    if let Some(Malformed { first_line, count }) = module.glob.malformed {
        warn(
            "malformed-glob",
            first_line,
            &format!("skipped {}", counted(count, "malformed line")),
        );
    } else if module.glob.module.is_none() {
        warn("malformed-glob", 1, "this file names no module, so it may be cut short");
    }
    if module.glob_state == GlobState::Stale && module.has_page {
        let source = module.path.display();
        let message =
            format!("stale: {source} has changed since it was compiled, so some links are missing");
        warn("stale-glob", 1, &message);
    }
    warnings
}

pub fn on_missing_globs(modules: &[Module]) -> Option<Diagnostic> {
    let without = modules.iter().filter(|module| module.glob_state == GlobState::Absent);
    let names: Vec<_> = without.map(|module| &module.name).collect();
    let message = format!("no .glob file, so no links on the names used in {}", some_of(&names));
    let hint = "compile the project first, with `make` or `dune build`, and run again";
    (!names.is_empty()).then(|| Diagnostic::note("no-glob", message).hint(hint))
}
