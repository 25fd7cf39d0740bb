//! Asks the toplevel what each result rests on.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::dialogue::{Dialogue, error_in, plain};
use super::failure::Failure;
use super::queries::{self, constants};
use super::session::{Outcome, Session, Subject};
use crate::base::assumption::PrintedAssumption;
use crate::base::diagnostic::Diagnostic;
use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::settings::Question;
use crate::xref::{Library, Symbol, SymbolId};

/// For each module that was answered, what `Print Assumptions` lists for its results.
pub type Printed = FxHashMap<ModuleId, Vec<(SymbolId, Vec<PrintedAssumption>)>>;

/// The assumptions of each result, by its full name within the module. A name that is no constant
/// has `None`.
type Answer = BTreeMap<String, Option<Vec<PrintedAssumption>>>;

/// How many results are first asked about as one.
const GROUP: usize = 100;

/// The words of the errors about a name that is no constant.
const NO_CONSTANT: [&str; 3] = ["not found", "not a defined object", "does not denote a reference"];

/// Asks about every module, and gives the answers for those that were answered whole.
pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Printed {
    let library = session.library;
    let serves =
        |id, kept: &Answer| results(library, id).all(|(_, symbol)| kept.contains_key(symbol.name));
    let outcomes = session.ask_each(Question::Assumptions, serves, |subject| {
        Outcome::of(|answer| of_module(library, subject, answer))
    });
    diagnostics.extend(session.warning(Question::Assumptions, "exact assumptions", &outcomes));
    let answered = outcomes.into_iter().filter(|(_, outcome)| outcome.failure.is_none());
    let by_symbol = |(module, Outcome { answer, .. }): (ModuleId, Outcome<Answer>)| {
        let known = results(library, module)
            .filter_map(|(id, symbol)| Some((id, answer.get(symbol.name)?.clone()?)));
        (module, known.collect())
    };
    answered.map(by_symbol).collect()
}

fn results<'l>(
    library: &'l Library,
    module: ModuleId,
) -> impl Iterator<Item = (SymbolId, &'l Symbol<'l>)> {
    constants(library, module)
        .filter(|(_, symbol)| !matches!(symbol.kind, Kind::Constructor | Kind::Field))
}

/// Each `Print Assumptions` walks all the proofs below its name, and most find nothing. So a term
/// that holds many names is asked about first, and its names only if it rests on something.
fn of_module(library: &Library, subject: &Subject, answer: &mut Answer) -> Result<(), Failure> {
    let module = subject.module.compiled_name();
    let names: Vec<&str> = results(library, subject.id).map(|(_, symbol)| symbol.name).collect();
    if names.is_empty() {
        return Ok(());
    }
    let mut dialogue = queries::load(subject)?;
    for (number, group) in names.chunks(GROUP).enumerate() {
        let holds: String =
            group.iter().map(|name| format!("let _ := @{module}.{name} in ")).collect();
        dialogue.sentence(&format!("Definition rocqfold_group_{number} := {holds}Prop."))?;
        let together = assumptions_of(&mut dialogue, &format!("rocqfold_group_{number}"))?;
        for name in group {
            let own = match together.as_deref() {
                Some([]) => Some(Vec::new()),
                _ => assumptions_of(&mut dialogue, &format!("{module}.{name}"))?,
            };
            answer.insert(name.to_string(), own);
        }
    }
    add_full_names(&mut dialogue, answer)
}

/// Gives `None` for a name that is no constant: a signature hides it, or a plugin has made it an
/// abbreviation.
fn assumptions_of(
    dialogue: &mut Dialogue,
    name: &str,
) -> Result<Option<Vec<PrintedAssumption>>, Failure> {
    let printed = dialogue.sentence(&format!("Print Assumptions {name}."))?;
    match error_in(&printed) {
        Some(error) if NO_CONSTANT.iter().any(|sign| error.contains(sign)) => Ok(None),
        Some(error) => Err(Failure::Refused(error)),
        None => {
            let unread =
                || Failure::Refused(format!("its answer about `{name}` has an unknown form"));
            entries_in(&plain(&printed)).map(Some).ok_or_else(unread)
        }
    }
}

/// Asks for the full name of each assumption in an answer. The prover prints as little of a name's
/// path as it can, which may fit another name of the site.
fn add_full_names(dialogue: &mut Dialogue, answer: &mut Answer) -> Result<(), Failure> {
    let mut full_names: FxHashMap<String, Option<String>> = FxHashMap::default();
    for entry in answer.values_mut().flatten().flatten() {
        if !full_names.contains_key(&entry.name) {
            let located = plain(&dialogue.sentence(&format!("Locate Term {}.", entry.name))?);
            let mut words = located.split_whitespace();
            let is_found = matches!(words.next(), Some("Constant" | "Inductive" | "Constructor"));
            full_names
                .insert(entry.name.clone(), words.next().filter(|_| is_found).map(str::to_owned));
        }
        entry.full_name = full_names[&entry.name].clone();
    }
    Ok(())
}

/// Reads an answer, or fails if it has an unknown form. Under `Axioms:`, each line that is not
/// indented starts with a name, as do `f is assumed to be guarded.` and its like.
fn entries_in(printed: &str) -> Option<Vec<PrintedAssumption>> {
    let mut lines = printed.lines();
    let first = lines
        .find(|line| matches!(*line, "Axioms:" | "Theory:") || line.starts_with("Closed under"))?;
    let listed = lines.take_while(|&line| first == "Axioms:" && line != "Theory:");
    let starts =
        listed.filter(|line| !line.starts_with([' ', ':']) && !line.starts_with("used in "));
    let entry = |line: &str| {
        let (name, rest) = line.split_once(' ').unwrap_or((line, ""));
        PrintedAssumption {
            name: name.split('@').next().unwrap_or(name).to_owned(),
            full_name: None,
            is_unchecked: rest.starts_with("is assumed") || rest.starts_with("relies on"),
        }
    };
    Some(starts.filter(|line| !line.is_empty()).map(entry).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_entries_of_an_answer() {
        let printed =
            "Axioms:\nA.long\n  : forall n, n\nA.short@{u} : 0 = 1\nA.f is assumed to be guarded.";
        let entries = entries_in(printed).unwrap();
        let entries = Vec::from_iter(entries.iter().map(|it| (it.name.as_str(), it.is_unchecked)));
        assert_eq!(entries, [("A.long", false), ("A.short", false), ("A.f", true)]);
        assert_eq!(entries_in("Closed under the global context"), Some(Vec::new()));
        assert_eq!(entries_in("Something else"), None);
    }
}
