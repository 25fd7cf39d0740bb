//! Asks the toplevel which constants an audited statement is made of.
//!
//! No command tells that. So each of the project's constants is printed in full, with its type and,
//! unless it is opaque, its body, and the names in that are followed.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::assumptions::Printed;
use super::dialogue::{Dialogue, error_in, plain};
use super::failure::Failure;
use super::session::{Outcome, Session, Subject};
use super::{queries, types};
use crate::base::diagnostic::Diagnostic;
use crate::base::kind::Kind;
use crate::base::name::{qualify, split_name};
use crate::module::ModuleId;
use crate::settings::Question;
use crate::syntax::lexer::Lexer;
use crate::xref::{Library, SymbolId};

/// What the kernel makes of one result.
pub struct Examined {
    /// The full name of all that its statement and its assumptions are made of. Another library's
    /// names are not followed.
    pub names: BTreeSet<String>,
    /// Its type, with all that it takes from its sections.
    pub statement: Option<String>,
    /// The types of those of its assumptions that are another library's, by their full names.
    pub foreign_types: BTreeMap<String, String>,
}

/// All that is known from one module's toplevel.
#[derive(Default, Serialize, Deserialize)]
struct Answer {
    constants: BTreeMap<String, Constant>,
    /// The types of the results, by their names within the module.
    statements: BTreeMap<String, Option<String>>,
    foreign_types: BTreeMap<String, Option<String>>,
}

/// The full names that one constant or inductive type mentions.
#[derive(Serialize, Deserialize)]
struct Constant {
    in_type: BTreeSet<String>,
    in_body: BTreeSet<String>,
}

/// One result to examine.
struct Request<'l> {
    id: SymbolId,
    name: String,
    /// Whether only its type counts, since its body is a proof.
    is_lemma: bool,
    assumptions: Vec<&'l str>,
}

/// Examines each result whose assumptions the prover has listed.
pub fn ask(
    session: &Session,
    audited: &[SymbolId],
    printed: &Printed,
    diagnostics: &mut Vec<Diagnostic>,
) -> FxHashMap<SymbolId, Examined> {
    let library = session.library;
    let mut requests: FxHashMap<ModuleId, Vec<Request>> = FxHashMap::default();
    for request in audited.iter().filter_map(|&id| Request::new(library, printed, id)) {
        requests.entry(request.id.module).or_default().push(request);
    }
    let outcomes = session.ask_some(
        Question::Audit,
        |module| requests.contains_key(&module),
        |module, kept: &Answer| requests[&module].iter().all(|it| it.read(library, kept).is_some()),
        |subject| Outcome::of(|answer| examine(library, subject, &requests[&subject.id], answer)),
    );
    diagnostics.extend(session.warning(Question::Audit, "exact audit", &outcomes));
    let mut examined = FxHashMap::default();
    for (module, outcome) in outcomes.iter().filter(|(_, outcome)| outcome.failure.is_none()) {
        let read = |it: &Request| Some((it.id, it.read(library, &outcome.answer)?));
        examined.extend(requests[module].iter().filter_map(read));
    }
    examined
}

impl<'l> Request<'l> {
    fn new(library: &Library, printed: &'l Printed, id: SymbolId) -> Option<Self> {
        let (_, listed) = printed.get(&id.module)?.iter().find(|(result, _)| *result == id)?;
        Some(Request {
            id,
            name: library.compiled_name(id),
            is_lemma: library.symbol(id).kind == Kind::Lemma,
            assumptions: listed.iter().filter_map(|it| it.full_name.as_deref()).collect(),
        })
    }

    /// The names that it is made of as far as an answer tells, and those that are yet to be printed.
    fn follow(&self, library: &Library, answer: &Answer) -> (BTreeSet<String>, Vec<String>) {
        let Some(own) = answer.constants.get(&self.name) else {
            return (BTreeSet::new(), vec![self.name.clone()]);
        };
        let body = own.in_body.iter().filter(|_| !self.is_lemma);
        let mut pending: Vec<&str> = own.in_type.iter().chain(body).map(String::as_str).collect();
        pending.extend(self.assumptions.iter().filter(|name| **name != self.name));
        let (mut names, mut unprinted) = (BTreeSet::new(), Vec::new());
        while let Some(name) = pending.pop() {
            if !names.insert(name.to_owned()) || library.own_module_of(name).is_none() {
                continue;
            }
            match answer.constants.get(name) {
                Some(it) => pending.extend(it.in_type.union(&it.in_body).map(String::as_str)),
                None => unprinted.push(name.to_owned()),
            }
        }
        (names, unprinted)
    }

    fn foreign_assumptions(&self, library: &Library) -> impl Iterator<Item = &'l str> {
        self.assumptions.iter().copied().filter(|name| library.own_module_of(name).is_none())
    }

    /// Gives nothing if the answer lacks a part.
    fn read(&self, library: &Library, answer: &Answer) -> Option<Examined> {
        let (names, unprinted) = self.follow(library, answer);
        let statement = answer.statements.get(library.symbol(self.id).name)?.clone();
        let mut foreign_types = BTreeMap::new();
        for name in self.foreign_assumptions(library) {
            let printed = answer.foreign_types.get(name)?.clone();
            foreign_types.extend(printed.map(|printed| (name.to_owned(), printed)));
        }
        unprinted.is_empty().then_some(Examined { names, statement, foreign_types })
    }
}

fn examine(
    library: &Library,
    subject: &Subject,
    requests: &[Request],
    answer: &mut Answer,
) -> Result<(), Failure> {
    let mut symbols: Vec<_> = requests.iter().map(|it| library.symbol(it.id)).collect();
    symbols.sort_by_key(|symbol| symbol.span.start);
    types::of_batch(subject, &symbols, &mut answer.statements)?;

    let mut dialogue = queries::load(subject)?;
    dialogue.succeed("Set Printing Width 72.")?;
    for name in requests.iter().flat_map(|it| it.foreign_assumptions(library)) {
        let (path, short) = split_name(name);
        answer.foreign_types.insert(name.to_owned(), types::check(&mut dialogue, path, short)?);
    }
    dialogue
        .succeed("Set Printing Width 100000. Set Printing Depth 100000000. Set Printing All.")?;
    let mut printer = Printer { dialogue, library, full_names: FxHashMap::default() };
    for request in requests {
        let mut pending = request.follow(library, answer).1;
        while !pending.is_empty() {
            for name in pending {
                answer.constants.insert(name.clone(), printer.constant(&name)?);
            }
            pending = request.follow(library, answer).1;
        }
    }
    Ok(())
}

/// A toplevel that has imported nothing, and prints every implicit argument and coercion.
struct Printer<'l> {
    dialogue: Dialogue,
    library: &'l Library<'l>,
    /// What each printed word has turned out to name.
    full_names: FxHashMap<String, Option<String>>,
}

impl Printer<'_> {
    fn constant(&mut self, name: &str) -> Result<Constant, Failure> {
        let about = plain(&self.dialogue.succeed(&format!("About {name}."))?);
        if expansion_in(&about).is_none() {
            return Err(Failure::Refused(format!("it cannot print `{name}`")));
        }
        // `Opaque f.` only keeps tactics from unfolding `f`, and is told in other words.
        let is_opaque = about.lines().any(|line| line.ends_with(" is opaque"));
        let body = match is_opaque {
            true => String::new(),
            false => plain(&self.dialogue.succeed(&format!("Print Term {name}."))?),
        };
        let mut in_body = self.names_in(&body)?;
        // `HB.lock` seals a definition as `f.body`, and says in `f.unlock` what that is.
        if let (module, "body") = split_name(name) {
            in_body.extend(self.full_name(&qualify(module, "unlock"))?);
        }
        let in_type = self.names_in(about.split("\n\n").next().unwrap_or(""))?;
        Ok(Constant { in_type, in_body })
    }

    /// The full names of the constants in a printed term.
    fn names_in(&mut self, printed: &str) -> Result<BTreeSet<String>, Failure> {
        let term = printed.split("\nArguments ").next().unwrap_or(printed);
        let (words, bound) = words_and_binders(term);
        let (library, mut names) = (self.library, BTreeSet::new());
        for word in words {
            // A variable may be called as one of the prelude's names is.
            let counts =
                |full: &String| !bound.contains(word) || library.own_module_of(full).is_some();
            names.extend(self.full_name(word)?.filter(counts));
        }
        Ok(names)
    }

    fn full_name(&mut self, word: &str) -> Result<Option<String>, Failure> {
        if !self.full_names.contains_key(word) {
            self.full_names.insert(word.to_owned(), locate(&mut self.dialogue, word)?);
        }
        Ok(self.full_names[word].clone())
    }
}

/// The full name of the term that a word means, if it means one.
fn locate(dialogue: &mut Dialogue, word: &str) -> Result<Option<String>, Failure> {
    let printed = dialogue.sentence(&format!("About {word}."))?;
    Ok(match error_in(&printed) {
        // A plugin can make a keyword of a name, as `HB.structures` does. It is printed in full.
        Some(_) => word.contains('.').then(|| word.to_owned()),
        None => expansion_in(&plain(&printed)).map(str::to_owned),
    })
}

/// The name in `Expands to: Constant A.b`.
fn expansion_in(about: &str) -> Option<&str> {
    let (_, rest) = about.split_once("Expands to:")?;
    let mut words = rest.split_whitespace();
    words.next().filter(|sort| matches!(*sort, "Constant" | "Inductive" | "Constructor"))?;
    words.next()
}

/// The distinct names in a term, and those among them that it binds.
fn words_and_binders(term: &str) -> (BTreeSet<&str>, FxHashSet<&str>) {
    let (mut words, mut bound, mut run) = (BTreeSet::new(), FxHashSet::default(), Vec::new());
    for token in Lexer::new(term).filter(|token| !token.text.trim().is_empty()) {
        match token.text {
            ":" | ":=" => bound.extend(run.drain(..).filter(|word: &&str| !word.contains('.'))),
            "forall" | "fun" | "let" | "in" | "fix" | "with" | "match" | "return" => run.clear(),
            word if token.is_name() => {
                words.insert(word);
                run.push(word);
            }
            _ => run.clear(),
        }
    }
    (words, bound)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binders_are_told_from_constants() {
        let (words, bound) = words_and_binders("forall (id S : nat), @eq nat (A.f id) O");
        assert_eq!(Vec::from_iter(words), ["A.f", "O", "S", "eq", "id", "nat"]);
        assert_eq!(BTreeSet::from_iter(bound), BTreeSet::from(["S", "id"]));
    }
}
