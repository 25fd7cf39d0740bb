//! How tightly a notation binds.

use serde::{Deserialize, Serialize};

use super::lexer::{Token, TokenKind};
use super::notation;

/// A notation of terms, with its place in the grammar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct NotationLevel {
    /// Its pattern, as people read it: `_ ++ _`.
    pub pattern: String,
    /// Its level, if that is known.
    pub level: Option<u16>,
    #[serde(rename = "right")]
    pub is_right_associative: bool,
}

impl NotationLevel {
    /// Reads `Notation "x ++ y" := (app x y) (at level 60, right associativity).` Gives `None` if
    /// the sentence names no level, or one of a custom entry.
    pub(super) fn of(tokens: &[Token]) -> Option<NotationLevel> {
        // In `x at level 9`, the level is an argument's.
        let level =
            tokens.windows(4).find_map(|run| match [run[0].text, run[1].text, run[2].text] {
                ["(" | ",", "at", "level"] => run[3].text.parse().ok(),
                _ => None,
            })?;
        let quoted = tokens.iter().position(|token| token.kind == TokenKind::String)?;
        let written = tokens[quoted].unquoted();
        let pattern = match tokens[..quoted].iter().any(|token| token.text == "Infix") {
            true => format!("x '{}' y", written.trim_matches('\'')),
            false => written,
        };
        let has = |pair: [&str; 2]| tokens.windows(2).any(|run| [run[0].text, run[1].text] == pair);
        (!has(["in", "custom"])).then(|| NotationLevel {
            pattern: notation::readable(&notation::name_of(&pattern, "", "")).into_owned(),
            level: Some(level),
            is_right_associative: has(["right", "associativity"]),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::{Extent, Source};

    #[test]
    fn the_level_is_the_notations_own() {
        let text = "Infix \"+>\" := onto (at level 60, right associativity).
            #[local] Reserved Notation \"''I_' n\" (n at level 2, at level 8).
            Notation \"x ; y\" := (s x y) (in custom com at level 9).";
        let levels = Source::parse(text, Extent::Everything).levels;
        let levels = levels.iter().map(|it| (&*it.pattern, it.level, it.is_right_associative));
        assert_eq!(Vec::from_iter(levels), [("_ +> _", Some(60), true), ("'I_ _", Some(8), false)]);
    }
}
