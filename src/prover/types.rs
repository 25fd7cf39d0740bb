//! Asks the toplevel for the type of each declaration.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::toplevel::Toplevel;
use crate::base::diagnostic::{Diagnostic, counted};
use crate::base::progress::Progress;
use crate::module::ModuleId;
use crate::settings::{LoadPath, Prover};
use crate::syntax::lexer::is_name;
use crate::xref::{Library, Symbol, SymbolId};

pub type Types = FxHashMap<SymbolId, String>;

/// How many names one process is asked about.
const BATCH: usize = 250;
/// `Locate` of this unknown name prints a line, which separates the answers.
const MARK: &str = "rocqfold_mark";

struct Failure {
    module: ModuleId,
    /// `None` if the question was not put.
    reason: Option<String>,
}

struct Asker<'a> {
    toplevel: Toplevel,
    library: &'a Library<'a>,
    limit: Duration,
    /// After one hang nothing more is asked, so that the run's time stays bounded.
    has_hung: AtomicBool,
}

/// What the toplevel cannot tell is left out, with a warning.
pub fn types(
    settings: &Prover,
    load_path: &LoadPath,
    library: &Library,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Types {
    let Some(toplevel) = Toplevel::find(load_path, library.modules) else {
        let message =
            "neither `rocq` nor `coqtop` is on the path, so previews show no inferred types";
        diagnostics
            .push(Diagnostic::warning("types", message).hint("install Rocq, or drop the option"));
        return Types::default();
    };
    let asker = Asker { toplevel, library, limit: settings.time_limit, has_hung: false.into() };
    let is_asked = |&(id, symbol): &(SymbolId, &Symbol)| {
        library.module(id.module).has_page
            && symbol.is_listed()
            && symbol.kind.is_term()
            && symbol.repeat == 0
            && is_name(symbol.name)
    };
    let asked: Vec<SymbolId> = library.symbols().filter(is_asked).map(|(id, _)| id).collect();
    let by_module = asked.chunk_by(|a, b| a.module == b.module);
    let batches: Vec<&[SymbolId]> = by_module.flat_map(|names| names.chunks(BATCH)).collect();

    progress.begin("asking", batches.len());
    let answers = batches.par_iter().map(|batch| asker.ask(batch)).inspect(|_| progress.step());
    let (mut types, mut failures) = (Types::default(), Vec::new());
    for answer in answers.collect::<Vec<_>>() {
        match answer {
            Ok(found) => types.extend(found),
            Err(failure) => failures.push(failure),
        }
    }
    diagnostics.extend(asker.warning(failures));
    types
}

impl Asker<'_> {
    /// The names of `batch` are of one module.
    fn ask(&self, batch: &[SymbolId]) -> Result<Types, Failure> {
        let module = batch[0].module;
        let failure = |reason| Failure { module, reason: Some(reason) };
        let name = self.library.module(module).compiled_name();
        if self.has_hung.load(Ordering::Relaxed) {
            return Err(Failure { module, reason: None });
        } else if !is_name(name) {
            return Err(failure(format!("`{name}` is no module name")));
        }
        let mut script = format!(
            "Require Import {name}.\nSet Printing Width 72.\nLocate {MARK}.\nLocate Library {name}.\n"
        );
        for &id in batch {
            script += &format!("Locate {MARK}.\nCheck @{name}.{}.\n", self.library.symbol(id).name);
        }
        let finished = self.toplevel.run(script, self.limit).map_err(|error| {
            self.has_hung.store(true, Ordering::Relaxed);
            failure(error.to_string())
        })?;
        // Each answer ends in the start of the next mark's line.
        let answers = finished.stdout.split(MARK).skip(1);
        let mut answers =
            answers.map(|answer| answer.rsplit_once('\n').map_or("", |(lines, _)| lines));
        if !answers.next().is_some_and(|located| located.contains("loaded")) {
            return Err(failure(first_error(&finished.stderr)));
        }
        Ok(batch
            .iter()
            .zip(answers)
            .filter_map(|(&id, answer)| Some((id, type_in(answer)?)))
            .collect())
    }

    fn warning(&self, mut failures: Vec<Failure>) -> Option<Diagnostic> {
        failures.dedup_by_key(|failure| failure.module);
        let first = failures.iter().find(|failure| failure.reason.is_some())?;
        let message = format!(
            "no inferred types for {}, since `{}` failed: {}",
            counted(failures.len(), "module"),
            self.toplevel.name(),
            first.reason.as_ref()?,
        );
        let warning = Diagnostic::warning("types", message);
        let hint = "compile the project with this toplevel's version, or raise `--type-timeout`";
        Some(warning.in_file(&self.library.module(first.module).path).hint(hint))
    }
}

fn first_error(stderr: &str) -> String {
    let error = stderr.split_once("Error:").map_or(stderr, |(_, error)| error);
    let paragraph = error.split("\n\n").next().unwrap_or("");
    let words: Vec<_> = paragraph.split_whitespace().take(30).collect();
    if words.is_empty() { "it gave no answer".to_owned() } else { words.join(" ") }
}

/// `Check` prints the term, then the type on lines of its own after `     : `.
fn type_in(answer: &str) -> Option<String> {
    let (_, lines) = answer.split_once("\n     : ")?;
    let lines: Vec<_> =
        lines.lines().map(|line| line.strip_prefix("       ").unwrap_or(line)).collect();
    Some(lines.join("\n").trim_end().to_owned())
}
