//! What the user is told about the files that were read.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::encoding::Saved;
use super::pairing::Draft;
use crate::base::diagnostic::{Diagnostic, counted, some_of};
use crate::base::span::{Lines, Offset};
use crate::glob::Malformed;
use crate::module::{GlobState, Module};
use crate::syntax::{Comment, Provider, Role};

/// The warning for a text that was read as Windows-1252, and does not look like that.
pub fn on_unlikely_encoding(path: &Path, text: &str, saved: &Saved) -> Option<Diagnostic> {
    let at = saved.unlikely_guess(text)?;
    let message =
        "this is neither UTF-8 nor likely Windows-1252, so it is garbled without `--charset`";
    let warning = Diagnostic::warning("encoding", message).in_file(path).at_byte(text, at as usize);
    Some(warning.hint("name its encoding, as in `--charset koi8-r`, or save it as UTF-8"))
}

/// The remarks on the sources whose encoding had to be guessed.
pub fn on_encodings(drafts: &[Draft]) -> Vec<Diagnostic> {
    let guessed =
        drafts.iter().filter(|draft| draft.saved.is_guessed() && draft.module.is_documented());
    let (mut remarks, mut likely) = (Vec::new(), Vec::new());
    for Draft { module, saved, .. } in guessed {
        match on_unlikely_encoding(&module.path, &module.text, saved) {
            Some(warning) => remarks.push(warning),
            None => likely.push(module),
        }
    }
    let paths: Vec<_> = likely.iter().map(|module| module.path.to_string_lossy()).collect();
    let message =
        format!("bytes that are not UTF-8 were read as Windows-1252: {}", some_of(&paths));
    let hint = "name another encoding with `--charset`";
    remarks.extend((!paths.is_empty()).then(|| Diagnostic::note("encoding", message).hint(hint)));
    remarks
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

/// The warnings about a module's `.glob`.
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
    if module.glob_state == GlobState::Stale && module.is_documented() {
        let source = module.path.display();
        let message =
            format!("stale: {source} has changed since it was compiled, so some links are missing");
        warn("stale-glob", 1, &message);
    }
    if let Some(at) = first_unrecorded(module).filter(|_| module.is_documented()) {
        let message = format!(
            "{} stops before this, as after a failed compilation, so the rest has few links",
            path.display()
        );
        let warning = Diagnostic::warning("short-glob", message).in_file(&module.path);
        let line = Lines::new(&module.text).number(at);
        warnings.push(warning.at(line, 1).hint("make the source compile, and run again"));
    }
    warnings
}

/// The first definition past the end of a `.glob` that claims to be of this very source.
fn first_unrecorded(module: &Module) -> Option<Offset> {
    let glob = &module.glob;
    if module.glob_state != GlobState::Fresh || glob.digest.is_none() {
        return None;
    }
    let last_definition = glob.definitions.last().map(|definition| definition.span.start);
    let last = last_definition.max(glob.references.last().map(|reference| reference.span.start));
    let sentences = &module.source.sentences;
    let reached = sentences.partition_point(|sentence| Some(sentence.span.start) <= last);
    // Rocq records these itself. What a plugin declares may have no line.
    let unrecorded = sentences[reached..].iter().find(|it| it.provider == Provider::AlwaysRecorded);
    unrecorded.map(|sentence| sentence.span.start)
}

/// Warns of modules whose names differ only in case. macOS and Windows take `Set.html` and
/// `set.html` for one file.
pub fn on_names_alike(modules: &[Module]) -> Vec<Diagnostic> {
    let mut by_lower_case: FxHashMap<String, &str> = FxHashMap::default();
    let clash = |module: &'_ Module, other: &str| {
        let message = format!(
            "the pages of `{other}` and `{}` are one file where case is ignored",
            module.name
        );
        let hint = "rename one, or build and serve the site on a system that minds case";
        Diagnostic::warning("same-page", message).in_file(&module.path).hint(hint)
    };
    let mut warnings = Vec::new();
    for module in modules {
        let other = by_lower_case.insert(module.name.to_lowercase(), &module.name);
        warnings.extend(other.map(|other| clash(module, other)));
    }
    warnings
}

/// Remarks on a library whose prose is in comments that are not shown. Some books are written
/// wholly in `(* … *)`, and their pages would be bare code.
pub fn on_dropped_prose(modules: &[Module]) -> Option<Diagnostic> {
    const FEWEST_COMMENTS: usize = 10;
    /// How many times as much of it there must be as documentation.
    const RATIO: u64 = 5;
    let pages = || modules.iter().filter(|module| module.is_documented());
    let is_documentation = |comment: &&Comment| matches!(comment.role, Role::Doc(_) | Role::Beside);
    let documentation = pages().flat_map(|module| &module.source.comments).filter(is_documentation);
    let length = |comment: &Comment| u64::from(comment.body.len());
    let least = RATIO * documentation.map(length).sum::<u64>();
    if pages().flat_map(|module| &module.source.comments).map(length).sum::<u64>() < least {
        return None;
    }
    let dropped: Vec<u64> = pages().flat_map(dropped_prose).map(length).collect();
    let message =
        format!("{} with prose are not shown", counted(dropped.len(), "ordinary comment"));
    let hint = "show them with `--parse-comments`, or open documentation with `(**`";
    (dropped.len() >= FEWEST_COMMENTS && dropped.iter().sum::<u64>() > least)
        .then(|| Diagnostic::note("dropped-prose", message).hint(hint))
}

fn dropped_prose(module: &Module) -> impl Iterator<Item = &Comment> {
    let source = &module.source;
    source.comments.iter().filter(move |comment| {
        let (at, text) = (comment.span.start, comment.body.of(&module.text));
        let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        let has_words = || text.split_whitespace().filter(is_word).nth(5).is_some();
        let is_code_or_licence =
            || [":=", "Qed.", "opyright", "icense"].iter().any(|sign| text.contains(sign));
        comment.role == Role::Ordinary
            && !source.sentence_near(at).is_some_and(|sentence| sentence.in_proof)
            && !source.is_omitted(at)
            && has_words()
            && !is_code_or_licence()
    })
}

/// Remarks on a library that teaches within its proofs, where a reader who unfolds none misses that.
pub fn on_folded_prose(modules: &[Module]) -> Option<Diagnostic> {
    /// The share of the documentation, as one in so many, from which it is worth a note.
    const SHARE: u64 = 5;
    let (mut all, mut folded, mut count) = (0, 0, 0);
    for Module { source, .. } in modules.iter().filter(|module| module.is_documented()) {
        let is_shown =
            |it: &&Comment| matches!(it.role, Role::Doc(_)) && !source.is_omitted(it.span.start);
        for Comment { span, .. } in source.comments.iter().filter(is_shown) {
            let before = source.proofs.partition_point(|proof| proof.span.start < span.start);
            let is_folded =
                source.proofs[..before].last().is_some_and(|it| it.folds && it.span.covers(*span));
            all += u64::from(span.len());
            folded += if is_folded { u64::from(span.len()) } else { 0 };
            count += usize::from(is_folded);
        }
    }
    let message =
        format!("much of the prose is folded away with the proofs: {}", counted(count, "comment"));
    let note = Diagnostic::note("folded-prose", message)
        .hint("show it from the start with `--proofs open`");
    (count > 0 && SHARE * folded >= all).then_some(note)
}

/// The note on the modules that have no `.glob`.
pub fn on_missing_globs(modules: &[Module]) -> Option<Diagnostic> {
    let without = modules.iter().filter(|module| module.glob_state == GlobState::Absent);
    let names: Vec<_> = without.map(|module| &module.name).collect();
    let message = format!("no .glob file, so no links on the names used in {}", some_of(&names));
    let hint = "compile the project first, with `make` or `dune build`, and run again";
    (!names.is_empty()).then(|| Diagnostic::note("no-glob", message).hint(hint))
}
