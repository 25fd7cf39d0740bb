//! Dots that end no sentence: the last character of a symbol, as in the `+.` of floats, and a
//! terminal of a notation, as in `fn x . body`.

use super::ScopeId;
use super::command::{Command, Head};
use super::lexer::{Token, TokenKind};
use super::notation::terminals_of_pattern;
use crate::base::byte_set::ByteSet;
use crate::base::name::continues_identifier;
use crate::base::span::Offset;

/// The bounds that keep the test of each dot cheap.
const MOST_USES: usize = 64;
const MOST_TOKENS: usize = 200;

/// What is known of the dots of one file, at the sentence that is being read.
pub struct InnerDots<'r> {
    /// Where the compiler recorded a dot as part of a notation, in order.
    recorded: &'r [Offset],
    /// How the file's own notations use a dot, each with the scope that it ends with, if any.
    declared: Vec<(DotUse, Option<ScopeId>)>,
}

enum DotUse {
    /// The dot ends this symbol.
    EndOf(String),
    /// The dot is a terminal that follows these others, which may be none.
    After(Vec<String>),
}

impl<'r> InnerDots<'r> {
    /// Starts with the places of the dots that a `.glob` shows to be a notation's.
    pub fn new(recorded: &'r [Offset]) -> Self {
        InnerDots { recorded, declared: Vec::new() }
    }

    /// Reads a sentence that declares or reserves a notation, which ends with the scope `until`.
    pub fn learn(&mut self, tokens: &[Token], command: Command, until: Option<ScopeId>) {
        let head = tokens.iter().take_while(|token| token.text != ":=");
        let strings = head.filter(|token| token.kind == TokenKind::String);
        if !strings.clone().any(|token| token.text.contains('.')) {
            return;
        }
        let mut strings = strings.map(Token::unquoted);
        let terminals: Vec<String> = match command {
            Command::TacticNotation => strings.collect(),
            _ => strings.next().map(|pattern| terminals_of_pattern(&pattern)).unwrap_or_default(),
        };
        if !terminals.iter().any(|terminal| terminal.ends_with('.'))
            || tokens.windows(2).any(|words| words[0].text == "only" && words[1].text == "printing")
        {
            return;
        }
        for (index, terminal) in terminals.iter().enumerate() {
            let found = match terminal.as_str() {
                "." => DotUse::After(terminals[..index].to_vec()),
                ".." | "..." => continue,
                symbol if symbol.ends_with('.') => DotUse::EndOf(symbol.to_owned()),
                _ => continue,
            };
            self.declared.extend((self.declared.len() < MOST_USES).then_some((found, until)));
        }
    }

    /// Forgets the notations that end with this scope.
    pub fn leave(&mut self, scope: ScopeId) {
        self.declared.retain(|(_, until)| *until != Some(scope));
    }

    /// Whether `dot`, which follows the tokens of `sentence`, belongs to a notation.
    #[inline]
    pub fn has(&self, text: &str, sentence: &[Token], dot: Token) -> bool {
        let (before, after) = text.split_at(dot.span.end as usize);
        let recent = &sentence[sentence.len().saturating_sub(MOST_TOKENS)..];
        let fits = |(found, _): &(DotUse, _)| match found {
            DotUse::EndOf(symbol) => before.strip_suffix(symbol.as_str()).is_some_and(|rest| {
                recent.iter().any(|token| token.span.start as usize == rest.len())
            }),
            DotUse::After(terminals) if terminals.is_empty() => is_within_brackets(recent),
            DotUse::After(terminals) => awaits_dot(text, recent, terminals),
        };
        self.recorded.binary_search(&(dot.span.end - 1)).is_ok()
            || self.declared.iter().any(fits)
            || seems_imported(before, after, sentence)
    }
}

fn count_of(tokens: &[Token], texts: &[&str]) -> usize {
    tokens.iter().filter(|token| texts.contains(&token.text)).count()
}

fn is_within_brackets(tokens: &[Token]) -> bool {
    count_of(tokens, &["(", "[", "{"]) > count_of(tokens, &[")", "]", "}"])
}

/// Whether the tokens end within a use of a notation that has had these terminals, and not yet its dot.
fn awaits_dot(text: &str, tokens: &[Token], terminals: &[String]) -> bool {
    let mut wanted = terminals.iter().rev().peekable();
    let mut depth = 0;
    for token in tokens.iter().rev() {
        if wanted.next_if(|terminal| stands_at(text, token, terminal)).is_some() {
            if wanted.peek().is_none() {
                return true;
            }
            continue;
        }
        match token.text {
            ")" | "]" | "}" => depth += 1,
            "(" | "[" | "{" if depth > 0 => depth -= 1,
            // The use has had its dot, or it is one of another notation, such as `λ x, x`.
            "." | "," | "=>" | ":=" if depth == 0 => return false,
            _ => {}
        }
    }
    false
}

/// Whether the terminal starts at this token. One of several signs is several tokens to our lexer.
fn stands_at(text: &str, token: &Token, terminal: &str) -> bool {
    match token.is_name() && terminal.ends_with(continues_identifier) {
        true => token.text == terminal,
        false => text[token.span.start as usize..].starts_with(terminal),
    }
}

/// Whether a dot seems to be part of a symbol that another file declares. Another file's notation
/// shows by its place: `a +. b` stands between blanks, where no sentence can end. Tactics do end
/// so, as in `simpl in *. auto.`, but not within parentheses.
fn seems_imported(before: &str, after: &str, sentence: &[Token]) -> bool {
    static SIGNS: ByteSet = ByteSet::of(b"+-*/=<>^&.");
    let rest =
        &before[..before.len() - before.bytes().rev().take_while(|&it| SIGNS.has(it)).count()];
    let has_sign = before[rest.len()..].bytes().any(|byte| byte != b'.');
    if !has_sign || !rest.ends_with([' ', '\n', '\t']) {
        return false;
    }
    let recent = &sentence[sentence.len().saturating_sub(MOST_TOKENS)..];
    let states_a_term = || {
        let command = Head::read(&sentence[..sentence.len().min(MOST_TOKENS)]).command;
        use Command::*;
        matches!(command, Theorem | Definition | Fixpoint | Let | Axiom | Variable | Goal)
    };
    let next = after.trim_start_matches(' ');
    let goes_on = next.starts_with(|c: char| c != '\n') && !next.starts_with("Proof");
    goes_on && (count_of(recent, &["("]) > count_of(recent, &[")"]) || states_a_term())
}
