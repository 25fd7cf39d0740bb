//! What to do with each sentence of a source, so that replaying it changes no file.

use std::borrow::Cow;
use std::path::{Path, absolute};

use crate::prover::keys::loaded_file;
use crate::syntax::lexer::{Lexer, Token, TokenKind};

#[derive(Debug, PartialEq)]
pub enum Action<'t> {
    Skip,
    Run(Cow<'t, str>),
    /// What it prints is shown under it.
    Ask,
    /// The same, but it says nothing while the toplevel is silent.
    AskAloud,
}

/// `source` is the file that the sentence stands in.
pub fn action<'t>(sentence: &'t str, source: &Path) -> Action<'t> {
    let is_code = |token: &Token| !matches!(token.kind, TokenKind::Blank | TokenKind::Comment);
    let is_prefix =
        |token: &Token| matches!(token.text, "Time" | "Timeout") || token.kind == TokenKind::Number;
    let tokens: Vec<Token> =
        Lexer::new(sentence).filter(is_code).skip_while(is_prefix).take(5).collect();
    let word = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let names_file = tokens.iter().any(|token| token.kind == TokenKind::String);
    match (word(0), word(1)) {
        ("Cd" | "HB.graph", _)
        | ("Separate" | "Recursive", "Extraction")
        | ("Extraction", "Library" | "TestCompile") => Action::Skip,
        ("Extraction", _)
        | ("Print", "Universes" | "Sorted" | "DependGraph" | "FileDependGraph")
            if names_file =>
        {
            Action::Skip
        }
        ("Redirect", _) if tokens.len() > 2 => {
            match action(&sentence[tokens[2].span.range().start..], source) {
                Action::Ask | Action::AskAloud => Action::Skip,
                inner => inner,
            }
        }
        // The toplevel runs in another folder.
        ("Load", _) => match loaded_file(sentence, source).and_then(|file| absolute(file).ok()) {
            Some(file) => Action::Run(
                format!("Load \"{}\".", file.to_string_lossy().replace('"', "\"\"")).into(),
            ),
            None => Action::Run(sentence.into()),
        },
        (
            "Check" | "Compute" | "Eval" | "Print" | "About" | "Locate" | "Search"
            | "SearchPattern" | "SearchRewrite",
            _,
        ) => Action::Ask,
        ("Fail", _) => Action::AskAloud,
        _ => Action::Run(sentence.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_writes_a_file_is_run() {
        let action = |sentence| action(sentence, Path::new("A.v"));
        for writes in [
            "Extraction \"../a.ml\" a.",
            "Time Separate Extraction a.",
            "Redirect \"/out\" Print a.",
            "Cd \"..\".",
        ] {
            assert_eq!(action(writes), Action::Skip, "{writes}");
        }
        assert_eq!(action("Redirect \"out\" Axiom a : nat."), Action::Run("Axiom a : nat.".into()));
        assert_eq!(
            action("Extraction Language OCaml."),
            Action::Run("Extraction Language OCaml.".into())
        );
        assert_eq!(action("Timeout 5 Compute 1."), Action::Ask);
    }
}
