//! Symbols that end in a dot, such as the `+.` of floats. Their dot ends no sentence.

use super::command::{Command, Head};
use super::lexer::{Token, TokenKind};

/// Bounds that keep the test of each dot cheap.
const MOST_SYMBOLS: usize = 64;
const MOST_TOKENS: usize = 200;

/// Those that the file's own notations have declared so far.
#[derive(Default)]
pub struct DottedSymbols(Vec<String>);

impl DottedSymbols {
    /// Reads a sentence that declares or reserves a notation.
    pub fn learn(&mut self, tokens: &[Token]) {
        let Some(pattern) = tokens.iter().find(|token| token.kind == TokenKind::String) else {
            return;
        };
        for word in pattern.text.trim_matches('"').split_ascii_whitespace() {
            let symbol = word.trim_matches('\'');
            let is_dotted = symbol.strip_suffix('.').is_some_and(is_operator);
            if is_dotted && self.0.len() < MOST_SYMBOLS {
                self.0.push(symbol.to_owned());
            }
        }
    }

    /// Whether `dot`, which follows the tokens of `sentence`, is the end of such a symbol.
    #[inline]
    pub fn end_at(&self, text: &str, sentence: &[Token], dot: Token) -> bool {
        let touches_symbol = sentence
            .last()
            .is_some_and(|last| last.kind == TokenKind::Symbol && last.span.end == dot.span.start);
        let (before, after) = text.split_at(dot.span.end as usize);
        touches_symbol
            && (self.0.iter().any(|symbol| before.ends_with(symbol))
                || seems_imported(before, after, sentence))
    }
}

fn is_operator(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| !c.is_alphanumeric() && !".()[]{}".contains(c))
}

/// Another file's notation shows by its place: `a +. b` stands between blanks, where no sentence
/// can end. Tactics do end so, as in `simpl in *. auto.`, but not within parentheses.
fn seems_imported(before: &str, after: &str, sentence: &[Token]) -> bool {
    let symbol = before[..before.len() - 1].trim_end_matches(['+', '-', '*', '/', '=', '<', '>']);
    if symbol.len() + 1 == before.len() || !symbol.ends_with([' ', '\n', '\t']) {
        return false;
    }
    let recent = &sentence[sentence.len().saturating_sub(MOST_TOKENS)..];
    let count = |bracket: &str| recent.iter().filter(|token| token.text == bracket).count();
    let states_a_term = || {
        let command = Head::read(&sentence[..sentence.len().min(MOST_TOKENS)]).command;
        use Command::*;
        matches!(command, Theorem | Definition | Fixpoint | Let | Axiom | Variable | Goal)
    };
    let goes_on = after.trim_start_matches(' ').starts_with(|c: char| c != '\n');
    goes_on && (count("(") > count(")") || states_a_term())
}
