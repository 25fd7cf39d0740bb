//! Reads what a sentence does besides declaring and proving: to files, to the load path, and to
//! the way that terms are printed. Whoever runs a source elsewhere than its build must know that.

use super::command::{Command, Head, text_at};
use super::lexer::{Lexer, Token, TokenKind};

/// What a sentence does to files and to the load path.
#[derive(Debug, PartialEq)]
pub enum Directive<'t> {
    /// `Load`, with the file as it is written.
    Load(String),
    /// `Cd`, with the folder as it is written.
    ChangeFolder(String),
    /// `Add LoadPath` and `Add Rec LoadPath`.
    AddLoadPath { folder: String, name: String, recursive: bool },
    /// `Remove LoadPath` and `Add ML Path`: their words, and the folder that follows them.
    OnFolder { words: &'static str, folder: String },
    /// A command whose whole effect is to write files.
    Write,
    /// A command under `Redirect` or `Profile`, which write what it prints to a file.
    Redirected(&'t str),
    /// A command whose whole effect is its answer.
    Query,
    /// A command under `Fail`.
    Failure,
    /// Any other command, with its strings, since those may name files that a plugin reads.
    Other(Vec<String>),
}

/// How a sentence bears on the way that terms are printed after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Printing {
    /// `Require`, `Import` and `Export`.
    Import,
    /// It opens a scope or sets a flag, and mentions no term.
    Setting,
    /// It gives terms a notation, or hides their arguments, for this file only.
    LocalSyntax,
}

fn code_tokens(sentence: &str) -> Vec<Token<'_>> {
    let is_code = |token: &Token| !matches!(token.kind, TokenKind::Blank | TokenKind::Comment);
    Lexer::new(sentence).filter(is_code).collect()
}

impl Directive<'_> {
    /// Reads one sentence.
    pub fn of(sentence: &str) -> Directive<'_> {
        // Tactics are most of a source, and none of them is a command.
        match sentence.starts_with(char::is_lowercase) {
            true => Directive::Other(Vec::new()),
            false => read(sentence, &code_tokens(sentence)),
        }
    }
}

fn read<'t>(sentence: &'t str, tokens: &[Token]) -> Directive<'t> {
    let (tokens, controls) = without_controls(tokens);
    let directive = read_command(tokens);
    let is_undone = controls.iter().any(|control| matches!(*control, "Fail" | "Succeed"));
    let is_redirected = controls.iter().any(|control| matches!(*control, "Redirect" | "Profile"));
    match directive {
        Directive::Write => directive,
        Directive::Query if is_redirected => Directive::Write,
        _ if is_undone && is_redirected => Directive::Write,
        _ if controls.contains(&"Fail") => Directive::Failure,
        Directive::Query if !is_undone => directive,
        _ if is_undone => Directive::Other(Vec::new()),
        Directive::Other(_) if is_redirected => Directive::Redirected(
            tokens.first().map_or("", |first| &sentence[first.span.range().start..]),
        ),
        _ => directive,
    }
}

/// Takes the prefixes off that any command can have, and gives their words too.
fn without_controls<'s, 't>(mut tokens: &'s [Token<'t>]) -> (&'s [Token<'t>], Vec<&'t str>) {
    let mut controls = Vec::new();
    while let [control, next, ..] = tokens {
        let has_value = matches!(next.kind, TokenKind::String | TokenKind::Number);
        let length = match control.text {
            "Time" | "Instructions" | "Fail" | "Succeed" => 1,
            "Timeout" | "Redirect" | "Profile" => 1 + usize::from(has_value),
            _ => break,
        };
        controls.push(control.text);
        tokens = &tokens[length..];
    }
    (tokens, controls)
}

fn read_command(tokens: &[Token]) -> Directive<'static> {
    let strings = tokens.iter().filter(|token| token.kind == TokenKind::String);
    let strings: Vec<String> = strings.map(Token::unquoted).collect();
    let first_string = || strings.first().cloned().unwrap_or_default();
    let on_folder = |words| Directive::OnFolder { words, folder: first_string() };
    match [0, 1, 2].map(|at| text_at(tokens, at)) {
        ["Load", ..] if tokens.len() > 2 => Directive::Load(tokens[tokens.len() - 2].unquoted()),
        ["Cd", ..] => Directive::ChangeFolder(first_string()),
        ["Add", "LoadPath", _] | ["Add", "Rec", "LoadPath"] => {
            let name = tokens.iter().skip_while(|token| token.text != "as").nth(1);
            Directive::AddLoadPath {
                folder: first_string(),
                name: name.map_or("", |name| name.text).to_owned(),
                recursive: tokens[1].text == "Rec",
            }
        }
        ["Remove", "LoadPath", _] => on_folder("Remove LoadPath"),
        ["Add", "ML", "Path"] => on_folder("Add ML Path"),
        ["HB.graph", ..]
        | ["Separate" | "Recursive", "Extraction", _]
        | ["Extraction", "Library" | "TestCompile", _]
        | ["Print", "DependGraph" | "FileDependGraph", _] => Directive::Write,
        ["Extraction", ..] | ["Print", "Universes" | "Sorted", _] if !strings.is_empty() => {
            Directive::Write
        }
        ["Check" | "Compute" | "Eval" | "Print" | "About" | "Locate", ..]
        | ["Search" | "SearchPattern" | "SearchRewrite", ..]
        | ["Show" | "Test" | "Type" | "Inspect" | "Obligations" | "Preterm", ..]
        | ["HB.about" | "HB.locate" | "HB.howto", ..]
        | ["Ltac2", "Eval" | "Check" | "Globalize", _] => Directive::Query,
        _ => match Head::read(tokens).command {
            Command::Other | Command::Unknown | Command::Require => Directive::Other(strings),
            _ => Directive::Other(Vec::new()),
        },
    }
}

impl Printing {
    /// Gives `None` for a sentence that does nothing to printing, or nothing that importing its
    /// module would not do.
    pub fn of(sentence: &str) -> Option<Printing> {
        let tokens = code_tokens(sentence);
        let head = Head::read(&tokens);
        let has_body = tokens.iter().any(|token| token.text == ":=");
        match [0, 1, 2].map(|at| text_at(&tokens, head.word + at)) {
            _ if head.undone => None,
            _ if matches!(head.command, Command::Require | Command::Import) => {
                Some(Printing::Import)
            }
            ["Set" | "Unset", "Printing", "Width"] => None,
            ["Open" | "Close", "Scope", _]
            | ["Set" | "Unset" | "Add" | "Remove", "Printing", _]
            | ["Enable" | "Disable", "Notation", _] => Some(Printing::Setting),
            _ if !head.local => None,
            ["Declare" | "Delimit" | "Undelimit", "Scope" | "Custom", _] => Some(Printing::Setting),
            ["Notation" | "Abbreviation" | "Infix" | "Reserved" | "Arguments" | "Bind", ..]
            | ["Number" | "String", "Notation", _] => Some(Printing::LocalSyntax),
            ["Coercion", ..] if !has_body => Some(Printing::LocalSyntax),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_that_writes_is_known_under_any_prefix() {
        for writes in [
            "Extraction \"../a.ml\" a.",
            "Time Separate Extraction a.",
            "Redirect \"/out\" Print a.",
            "Succeed Timeout 3 Extraction \"a\" a.",
            "Fail Redirect \"/out\" Check b.",
            "Print Sorted Universes \"graph.dot\".",
        ] {
            assert_eq!(Directive::of(writes), Directive::Write, "{writes}");
        }
        assert_eq!(
            Directive::of("Profile \"out\" Axiom a : nat."),
            Directive::Redirected("Axiom a : nat.")
        );
        assert_eq!(Directive::of("Extraction Language OCaml."), Directive::Other(Vec::new()));
        assert_eq!(Directive::of("Timeout 5 Compute 1."), Directive::Query);
    }

    #[test]
    fn paths_are_read_as_written() {
        assert_eq!(
            Directive::of("Time Load Verbose (* it *) part."),
            Directive::Load("part".into())
        );
        assert_eq!(
            Directive::of("Add Rec LoadPath \"a \"\"b\" as A.B."),
            Directive::AddLoadPath { folder: "a \"b".into(), name: "A.B".into(), recursive: true }
        );
        assert_eq!(Directive::of("Fail Load missing."), Directive::Failure);
    }

    #[test]
    fn only_what_an_import_would_miss_bears_on_printing() {
        assert_eq!(Printing::of("From A Require Export B."), Some(Printing::Import));
        assert_eq!(Printing::of("#[local] Infix \"+\" := plus."), Some(Printing::LocalSyntax));
        assert_eq!(Printing::of("Export Set Printing Coercions."), Some(Printing::Setting));
        assert_eq!(Printing::of("Infix \"+\" := plus."), None);
        assert_eq!(Printing::of("Set Printing Width 9."), None);
    }
}
