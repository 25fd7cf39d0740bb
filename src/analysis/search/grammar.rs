//! The notations that a module declares or takes from other libraries, with how tightly they bind.

use serde::{Deserialize, Serialize};

use crate::glob::Sort;
use crate::module::ModuleId;
use crate::syntax::Command;
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::syntax::notation::{self, Notation};
use crate::xref::Library;

/// A pattern such as `_ ++ _`, its level if that is known, and whether it associates to the right.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Rule(pub String, pub Option<u16>, pub bool);

pub fn rules_of(library: &Library, id: ModuleId) -> Vec<Rule> {
    let module = library.module(id);
    let sentences = module.source.sentences.iter().filter_map(|sentence| {
        let text = sentence.span.of(&module.text);
        let declares = matches!(sentence.command, Command::Notation | Command::Infix)
            || (!sentence.in_proof && text.starts_with("Reserved "));
        (declares && text.contains("level")).then_some(text)
    });
    let mut rules: Vec<Rule> = sentences.filter_map(declared_by).collect();

    let glob = &module.glob;
    let is_foreign: Vec<bool> =
        glob.libraries.iter().map(|name| library.finder.named(name).is_none()).collect();
    let foreign = glob
        .referents
        .iter()
        .filter(|used| used.sort == Sort::Notation && is_foreign[used.library]);
    let patterns = foreign.filter_map(|used| Notation::parse(glob.referent_name(used)));
    rules.extend(patterns.map(|pattern| Rule(pattern.readable(), None, false)));
    rules.sort();
    rules.dedup();
    rules
}

/// Reads `Notation "x ++ y" := (app x y) (at level 60, right associativity).`
fn declared_by(sentence: &str) -> Option<Rule> {
    let tokens: Vec<Token> =
        Lexer::new(sentence).filter(|token| token.kind != TokenKind::Blank).collect();
    let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    let quoted = tokens.iter().position(|token| token.kind == TokenKind::String)?;
    let written = &words[quoted][1..words[quoted].len() - 1];
    let pattern = match words[..quoted].contains(&"Infix") {
        true => format!("x '{}' y", written.trim_matches('\'')),
        false => written.to_owned(),
    };
    // In `x at level 9`, the level is an argument's.
    let level = words.windows(4).find_map(|run| match run {
        ["(" | ",", "at", "level", level] => level.parse().ok(),
        _ => None,
    });
    let has = |pair: [&str; 2]| words.windows(2).any(|run| run == pair);
    let readable = notation::readable(&notation::name_of(&pattern, "", "")).into_owned();
    (level.is_some() && !has(["in", "custom"]))
        .then(|| Rule(readable, level, has(["right", "associativity"])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_level_is_the_notations_own() {
        let rule =
            |pattern: &str, level, is_right| Some(Rule(pattern.to_owned(), Some(level), is_right));
        assert_eq!(
            declared_by("Infix \"+>\" := onto (at level 60, right associativity)."),
            rule("_ +> _", 60, true)
        );
        assert_eq!(
            declared_by("Reserved Notation \"''I_' n\" (n at level 2, at level 8)."),
            rule("'I_ _", 8, false)
        );
        assert_eq!(declared_by("Notation \"x ; y\" := (s x y) (in custom com at level 9)."), None);
    }
}
