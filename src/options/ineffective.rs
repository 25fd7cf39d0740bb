//! Names the options that do not do what they say, so that none is ignored in silence.

use std::ffi::OsString;

use super::Options;
use crate::base::diagnostic::{Diagnostic, some_of};
use crate::settings::{Question, Settings};

/// The notes on options that are refused, or have no effect.
pub fn notes(options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut notes = options.remarks.clone();
    notes.extend(super::trust::refusals(options));
    let of_coqdoc = [
        ("--binder-index", options.binder_index),
        ("--raw-comments", options.raw_comments),
        ("--preamble", !options.preamble.is_empty()),
        ("--inputenc", options.inputenc.is_some()),
        ("--coqlib_path", options.coqlib_path.is_some()),
        ("--boot", options.boot),
        ("--package", !options.package.is_empty()),
    ];
    let given: Vec<_> =
        of_coqdoc.iter().filter(|(_, is_given)| *is_given).map(|(name, _)| *name).collect();
    if !given.is_empty() {
        let message = format!("accepted for coqdoc's sake, with no effect: {}", given.join(", "));
        notes.push(Diagnostic::note("idle-option", message));
    }
    if options.show_type_information_using_rocq_lsp {
        notes.push(Diagnostic::note("types", "types come from the toplevel; rocq-lsp is not used"));
    }
    let idle = overruled(options, settings);
    if !idle.is_empty() {
        let message = format!("no effect beside the other options: {}", idle.join(", "));
        notes.push(Diagnostic::note("idle-option", message));
    }
    notes
}

/// The warning for a command line with several `--front-page`s, of which only the last holds.
pub fn replaced_front_pages(line: &[OsString]) -> Option<Diagnostic> {
    let words: Vec<_> = line.iter().map(|word| word.to_string_lossy()).collect();
    let value_at = |at: usize| match &*words[at] {
        "--front-page" => Some(&**words.get(at + 1)?),
        word => word.strip_prefix("--front-page="),
    };
    let mut files: Vec<&str> = (0..words.len()).filter_map(value_at).collect();
    let last = files.pop()?;
    files.retain(|file| *file != last);
    let message = format!("the front page shows only {last}, and not {}", some_of(&files));
    let hint = "give the other files as inputs, and each becomes a guide";
    (!files.is_empty()).then(|| Diagnostic::warning("front-page", message).hint(hint))
}

/// The options that others leave without effect.
fn overruled(options: &Options, settings: &Settings) -> Vec<&'static str> {
    let has_site = settings.pages.is_site();
    let has_front = has_site && settings.pages.front.is_some();
    let has_gate = settings.audit.gate.is_some();
    let has_guides = !settings.inputs.guides.is_empty();
    let has_formulas = !options.plain_comments || options.front_page.is_some() || has_guides;
    let questions = super::values::questions(options);
    let wants_types = questions.contains(&Question::Types);
    // Each option, whether it is given, and whether it can have an effect.
    let table = [
        ("--front-page", options.front_page.is_some(), has_front),
        ("--index", options.index.is_some(), has_front),
        ("--structure-graph", options.structure_graph.is_some(), has_front),
        ("--file-graph", options.file_graph.is_some(), has_front),
        ("--file-graph-from-depend", options.file_graph_from_depend.is_some(), has_front),
        ("-d", options.directory.is_some(), !options.stdout),
        ("--toc", settings.pages.contents_depth.is_some(), has_site),
        ("--audit", !options.audit.is_empty(), has_site || has_gate),
        ("--deps", options.deps.is_some(), has_site),
        ("--redirect", options.redirect, has_site),
        ("--order", options.order.is_some(), has_site),
        ("--proofs", options.proofs.is_some(), !options.gallina && !options.light),
        (
            "--index-blacklist",
            options.index_blacklist.is_some(),
            has_site || options.json.is_some(),
        ),
        (
            "--ask-prover",
            settings.prover.is_some(),
            has_site || has_gate || options.json.is_some() || questions.contains(&Question::Goals),
        ),
        ("--cache", options.cache.is_some(), !questions.is_empty()),
        (
            "--prover-timeout",
            options.prover_timeout.is_some(),
            questions.len() > usize::from(wants_types),
        ),
        ("--extra-css", !options.extra_css.is_empty(), !options.body_only),
        ("--type-timeout", options.type_timeout.is_some(), wants_types),
        ("--macros", options.macros.is_some(), has_formulas),
        ("--markup", options.markup.is_some(), !options.plain_comments),
        ("--lib-name", options.lib_name.is_some(), !options.no_lib_name && !options.short),
    ];
    let idle = table.into_iter().filter(|&(_, is_given, has_effect)| is_given && !has_effect);
    idle.map(|(option, ..)| option).collect()
}
