//! Asks the toplevel for the type of each declaration.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use super::queries::{Queries, constants};
use super::session::{Failure, Outcome, Session};
use crate::base::diagnostic::Diagnostic;
use crate::module::ModuleId;
use crate::settings::Question;
use crate::xref::SymbolId;

pub type Types = FxHashMap<SymbolId, String>;

/// By full name within the module; `None` for a name that the toplevel does not know.
type Answer = BTreeMap<String, Option<String>>;

/// How many names one process is asked about.
const BATCH: usize = 250;

pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Types {
    let library = session.library;
    // After one hang nothing more is asked, so that the run's time stays bounded.
    let has_hung = AtomicBool::new(false);
    let serves = |id, kept: &Answer| {
        constants(library, id).all(|(_, symbol)| kept.contains_key(symbol.name))
    };
    let outcomes =
        session.ask_each(Question::Types, serves, |id| of_module(session, id, &has_hung));
    diagnostics.extend(session.warning(Question::Types, "inferred types", &outcomes));
    let mut types = Types::default();
    for (module, Outcome { mut answer, .. }) in outcomes {
        // Of two terms with one name, Rocq knows the last.
        for (id, symbol) in constants(library, module).collect::<Vec<_>>().into_iter().rev() {
            types.extend(answer.remove(symbol.name).flatten().map(|found| (id, found)));
        }
    }
    types
}

fn of_module(session: &Session, id: ModuleId, has_hung: &AtomicBool) -> Outcome<Answer> {
    let module = session.library.module(id).compiled_name();
    let names: Vec<&str> = constants(session.library, id).map(|(_, symbol)| symbol.name).collect();
    let mut answer = Answer::new();
    for batch in names.chunks(BATCH) {
        if has_hung.load(Ordering::Relaxed) {
            return Outcome { answer, failure: Some(Failure::default()) };
        }
        let (limit, start) = (session.settings.batch_limit, std::time::Instant::now());
        let check = |prefix: &str| {
            let commands = batch.iter().map(|name| format!("Check @{prefix}.{name}.")).collect();
            Queries { module: id, is_imported: true, commands, limit }.put(session)
        };
        let mut printed = check(module);
        // `HB.structures` makes a keyword of its own name, and then answers to `structures`.
        let is_keyword = printed.answer.first().is_some_and(|text| text.contains("Syntax error"));
        if let Some((_, shorter)) = module.split_once('.').filter(|_| is_keyword) {
            printed = check(shorter);
        }
        answer.extend(
            batch.iter().zip(&printed.answer).map(|(name, text)| (name.to_string(), type_in(text))),
        );
        if printed.failure.is_some() {
            has_hung.fetch_or(start.elapsed() >= limit, Ordering::Relaxed);
            return Outcome { answer, failure: printed.failure };
        }
    }
    Outcome { answer, failure: None }
}

/// `Check` prints the term, then the type on lines of its own after `     : `.
fn type_in(answer: &str) -> Option<String> {
    let (_, lines) = answer.split_once("\n     : ")?;
    let lines: Vec<_> =
        lines.lines().map(|line| line.strip_prefix("       ").unwrap_or(line)).collect();
    Some(lines.join("\n").trim_end().to_owned())
}
