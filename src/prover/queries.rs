//! Loads a compiled module, and puts a list of commands about it to the toplevel.

use std::path::PathBuf;
use std::time::Duration;

use super::session::{Failure, Outcome, Session};
use super::toplevel::compiled_file;
use super::watched::End;
use crate::module::ModuleId;
use crate::syntax::ScopeKind;
use crate::syntax::lexer::is_name;
use crate::xref::{Library, Symbol, SymbolId};

/// `Locate` of this unknown name prints a line, which separates the answers.
const MARK: &str = "rocqfold_mark";

pub struct Queries {
    pub module: ModuleId,
    /// Whether its notations and short names are in force for the commands.
    pub is_imported: bool,
    pub commands: Vec<String>,
    pub limit: Duration,
}

/// The terms of a module that have a name once it is compiled, hidden or not.
pub fn constants<'l>(
    library: &'l Library,
    module: ModuleId,
) -> impl Iterator<Item = (SymbolId, &'l Symbol<'l>)> {
    let source = &library.module(module).source;
    library.symbols_of(module).filter(move |(_, symbol)| {
        let mut around = source.enclosing(source.scope_id_at(symbol.span.start));
        let is_abstract = around
            .any(|(_, scope)| scope.kind == ScopeKind::ModuleType || !scope.parameters.is_empty());
        symbol.kind.is_term()
            && !symbol.implied
            && !symbol.aborted
            && is_name(symbol.name)
            && !is_abstract
    })
}

impl Queries {
    /// What each command printed, errors included, for as many as were answered.
    pub fn put(&self, session: &Session) -> Outcome<Vec<String>> {
        let failed =
            |reason| Outcome { answer: Vec::new(), failure: Some(Failure { reason, at: 0 }) };
        let name = session.library.module(self.module).compiled_name();
        if !is_name(name) {
            return failed(format!("`{name}` is no module name"));
        }
        let mut script = format!("Require {name}.\nLocate {MARK}.\nLocate Library {name}.\n");
        // Only now, since the module may make a keyword of its own name.
        if self.is_imported {
            script += &format!("Import {name}.\n");
        }
        script += "Set Printing Width 72.\n";
        self.commands.iter().for_each(|command| script += &format!("Locate {MARK}.\n{command}\n"));
        script += &format!("Locate {MARK}.\n");
        let (output, end) = match session.start(&[], self.limit) {
            Ok(running) => running.finish(script),
            Err(reason) => return failed(reason),
        };
        // What follows the last mark is cut short, or nothing.
        let mut parts: Vec<&str> = output.split(MARK).skip(1).collect();
        parts.pop();
        if !parts.first().is_some_and(|located| located.contains("loaded")) {
            return failed(if end == End::Exited { first_error(&output) } else { end.to_string() });
        }
        // An installed version of the library would answer for other code.
        let loaded =
            parts[0].split_once("from file").and_then(|(_, rest)| rest.trim_start().lines().next());
        let real = |path: PathBuf| path.canonicalize().ok();
        let own = compiled_file(session.library.module(self.module)).and_then(real);
        if let Some(other) = loaded
            .map(PathBuf::from)
            .and_then(real)
            .filter(|loaded| own.as_ref().is_some_and(|own| own != loaded))
        {
            return failed(format!("it loaded {} for `{name}`", other.display()));
        }
        let answer: Vec<String> = parts[1..].iter().map(|part| without_prompts(part)).collect();
        let is_whole = answer.len() == self.commands.len();
        Outcome { answer, failure: (!is_whole).then(|| Failure { reason: end.to_string(), at: 0 }) }
    }
}

/// A part ends in the start of the next mark's line.
fn without_prompts(part: &str) -> String {
    let lines = part.rsplit_once('\n').map_or("", |(lines, _)| lines).lines();
    let bare = lines.map(|line| line.trim_start_matches("Coq < ").trim_start_matches("Rocq < "));
    bare.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

pub fn first_error(output: &str) -> String {
    let error = output.split_once("Error:").map_or(output, |(_, error)| error);
    let paragraph = error.trim_start().split("\n\n").next().unwrap_or("");
    let words: Vec<_> = paragraph.split_whitespace().take(40).collect();
    if words.is_empty() { "it gave no answer".to_owned() } else { words.join(" ") }
}
