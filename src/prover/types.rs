//! Asks the toplevel for the type of each declaration, printed as its module would write it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use super::dialogue::{Dialogue, error_in, plain};
use super::failure::Failure;
use super::notations::commands_in_force;
use super::queries::{self, constants};
use super::session::{Outcome, Session, Subject};
use super::watched::End;
use crate::base::diagnostic::Diagnostic;
use crate::module::ModuleId;
use crate::settings::Question;
use crate::xref::{Lender, Lent, Library, Symbol, SymbolId};

/// The type of each declaration, as the prover prints it.
pub type Types = FxHashMap<SymbolId, String>;

/// The type of each term, by its full name within the module. A name that is not known has `None`.
type Answer = BTreeMap<String, Option<String>>;

/// How many names one process is asked about.
const BATCH: usize = 250;

/// Asks for the types of every module.
pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Types {
    let library = session.library;
    // After one hang nothing more is asked, so that the run's time stays bounded.
    let has_hung = AtomicBool::new(false);
    let serves =
        |id, kept: &Answer| asked(library, id).all(|(_, symbol)| kept.contains_key(symbol.name));
    let outcomes = session.ask_each(Question::Types, serves, |subject| {
        Outcome::of(|answer| of_module(library, subject, answer, &has_hung))
    });
    diagnostics.extend(session.warning(Question::Types, "inferred types", &outcomes));
    let mut types = Types::default();
    for (module, Outcome { mut answer, .. }) in outcomes {
        // Of two terms with one name, Rocq knows the last.
        for (id, symbol) in asked(library, module).collect::<Vec<_>>().into_iter().rev() {
            types.extend(answer.remove(symbol.name).flatten().map(|found| (id, found)));
        }
    }
    types
}

/// The terms to ask about. An alias has the type of what it is an alias of.
fn asked<'l>(
    library: &'l Library,
    module: ModuleId,
) -> impl Iterator<Item = (SymbolId, &'l Symbol<'l>)> {
    let is_alias = |id| matches!(library.lending.of(id), Some(Lent { lender: Lender::Alias(of), .. }) if library.module(of.module).is_documented());
    constants(library, module).filter(move |&(id, _)| !is_alias(id))
}

fn of_module(
    library: &Library,
    subject: &Subject,
    answer: &mut Answer,
    has_hung: &AtomicBool,
) -> Result<(), Failure> {
    let mut symbols: Vec<&Symbol> = asked(library, subject.id).map(|(_, symbol)| symbol).collect();
    symbols.sort_by_key(|symbol| symbol.span.start);
    for batch in symbols.chunks(BATCH) {
        if has_hung.load(Ordering::Relaxed) {
            return Err(Failure::NotAsked);
        }
        of_batch(subject, batch, answer).inspect_err(|failure| {
            has_hung
                .fetch_or(matches!(failure, Failure::Lost(End::TimedOut(_))), Ordering::Relaxed);
        })?;
    }
    Ok(())
}

/// Adds the types of some symbols, which are in the order of the text.
pub fn of_batch(subject: &Subject, batch: &[&Symbol], answer: &mut Answer) -> Result<(), Failure> {
    let mut dialogue = queries::load(subject)?;
    dialogue.succeed("Set Printing Width 72.")?;
    let commands = commands_in_force(subject.module, &subject.basis.module.script);
    let mut commands = commands.iter().peekable();
    for symbol in batch {
        while let Some((_, command)) = commands.next_if(|(at, _)| *at <= symbol.span.start) {
            // One that fails here only leaves a type less pretty.
            dialogue.sentence(command)?;
        }
        let found = check(&mut dialogue, subject.module.compiled_name(), symbol.name)?;
        answer.insert(symbol.name.to_owned(), found);
    }
    Ok(())
}

/// The type of a name, if the toplevel knows that.
pub fn check(dialogue: &mut Dialogue, module: &str, name: &str) -> Result<Option<String>, Failure> {
    let printed = dialogue.sentence(&format!("Check @{module}.{name}."))?;
    match (error_in(&printed), module.split_once('.')) {
        (None, _) => Ok(type_in(&plain(&printed))),
        // `HB.structures` makes a keyword of its own name, and then answers to `structures`.
        (Some(error), Some((_, shorter))) if error.contains("Syntax error") => {
            check(dialogue, shorter, name)
        }
        (Some(_), _) => Ok(None),
    }
}

/// Takes the type from an answer. `Check` prints the term, then the type on lines of its own after
/// `     : `.
fn type_in(answer: &str) -> Option<String> {
    let (_, lines) = answer.split_once("\n     : ")?;
    let lines: Vec<_> =
        lines.lines().map(|line| line.strip_prefix("       ").unwrap_or(line)).collect();
    Some(lines.join("\n").trim_end().to_owned())
}
