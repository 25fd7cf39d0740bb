//! Asks the toplevel what each result rests on.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::queries::{Queries, constants};
use super::session::{Outcome, Session};
use crate::base::diagnostic::Diagnostic;
use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::settings::Question;
use crate::xref::{Library, Symbol, SymbolId};

/// For each module that was answered, the names that `Print Assumptions` gives for its results.
pub type Printed = FxHashMap<ModuleId, Vec<(SymbolId, Vec<String>)>>;

/// By full name within the module; `None` for a name that the toplevel does not know.
type Answer = BTreeMap<String, Option<Vec<String>>>;

/// How many results are first asked about as one.
const GROUP: usize = 100;

pub fn ask(session: &Session, diagnostics: &mut Vec<Diagnostic>) -> Printed {
    let library = session.library;
    let serves =
        |id, kept: &Answer| results(library, id).all(|(_, symbol)| kept.contains_key(symbol.name));
    let outcomes = session.ask_each(Question::Assumptions, serves, |id| of_module(session, id));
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
fn of_module(session: &Session, id: ModuleId) -> Outcome<Answer> {
    let module = session.library.module(id).compiled_name();
    let names: Vec<&str> = results(session.library, id).map(|(_, symbol)| symbol.name).collect();
    let put = |commands: Vec<String>| match commands.is_empty() {
        true => Outcome::default(),
        false => Queries {
            module: id,
            is_imported: false,
            commands,
            limit: session.settings.module_limit,
        }
        .put(session),
    };
    let of_group = |(number, group): (usize, &[&str])| {
        let holds: String =
            group.iter().map(|name| format!("let _ := @{module}.{name} in ")).collect();
        format!("Definition group{number} := {holds}Prop. Print Assumptions group{number}.")
    };
    let groups = put(names.chunks(GROUP).enumerate().map(of_group).collect());
    let (mut answer, mut doubtful) = (Answer::new(), Vec::new());
    for (group, printed) in names.chunks(GROUP).zip(&groups.answer) {
        match names_in(printed).is_some_and(|found| found.is_empty()) {
            true => answer.extend(group.iter().map(|name| (name.to_string(), Some(Vec::new())))),
            false => doubtful.extend_from_slice(group),
        }
    }
    if groups.failure.is_some() {
        return Outcome { answer, failure: groups.failure };
    }
    let each =
        put(doubtful.iter().map(|name| format!("Print Assumptions {module}.{name}.")).collect());
    answer.extend(
        doubtful
            .iter()
            .zip(&each.answer)
            .map(|(name, printed)| (name.to_string(), names_in(printed))),
    );
    Outcome { answer, failure: each.failure }
}

/// `None` for an error. Under `Axioms:`, each line that is not indented starts with a name, as do
/// `f is assumed to be guarded.` and its like.
fn names_in(printed: &str) -> Option<Vec<String>> {
    let mut lines = printed.lines();
    let first = lines
        .find(|line| matches!(*line, "Axioms:" | "Theory:") || line.starts_with("Closed under"))?;
    let listed = lines.take_while(|&line| first == "Axioms:" && line != "Theory:");
    let starts =
        listed.filter(|line| !line.starts_with([' ', ':']) && !line.starts_with("used in "));
    Some(starts.filter_map(|line| line.split([' ', '@']).next()).map(str::to_owned).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_names_of_an_answer() {
        let printed =
            "Axioms:\nA.long\n  : forall n, n\nA.short@{u} : 0 = 1\nA.f is assumed to be guarded.";
        assert_eq!(names_in(printed).unwrap(), ["A.long", "A.short", "A.f"]);
        assert_eq!(names_in("g is defined\nClosed under the global context"), Some(Vec::new()));
        assert_eq!(names_in("Error: The reference x was not found"), None);
    }
}
