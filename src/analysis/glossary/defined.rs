//! Which words of a header's line `name args == meaning` are the names that it defines.
//!
//! The rest are metavariables and English, whatever happens to be declared under their names.

use smallvec::SmallVec;

use crate::base::span::Span;
use crate::syntax::lexer::{Lexer, Token, TokenKind};

/// A piece of an entry's term that may name something of the module.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Defined {
    /// The `rot` of `rot n s`, and the `monic` of `p \is monic`.
    Name(Span),
    /// The `seq` of `[seq x <- s | C]`, within its whole phrase.
    NotationWord { word: Span, phrase: Span },
    /// A phrase such as `A *m B`.
    Symbols(Span),
}

/// What the left side of a glossary's line defines. The left side of a line can be several phrases:
/// `rot n s, rotr n s`.
pub fn defined_in(side: &str) -> Vec<Defined> {
    let tokens: SmallVec<[Token; 16]> =
        Lexer::new(side).filter(|token| token.kind != TokenKind::Blank).take(200).collect();
    let mut depth = 0_usize;
    let separates = |token: &Token| {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && matches!(token.text, "," | "or")
    };
    tokens.split(separates).filter_map(defined_by).collect()
}

fn defined_by(phrase: &[Token]) -> Option<Defined> {
    // `+ name args` is an item, and `@name args` shows the implicit arguments.
    let phrase = &phrase
        [phrase.iter().take_while(|token| matches!(token.text, "+" | "-" | "*" | "@")).count()..];
    let text = |index: usize| phrase.get(index).map_or("", |token| token.text);
    let touches_previous =
        |index: usize| index > 0 && phrase[index - 1].span.end == phrase[index].span.start;
    // `f x`, but not `x \in A`, `p.-group` or `x = y`.
    let heads_application = |index: usize| {
        let is_argument = |next: &Token| {
            next.kind != TokenKind::Symbol
                || "([{'})".contains(next.text) && next.span.start > phrase[index].span.end
                || "})".contains(next.text)
        };
        phrase.get(index).is_some_and(|token| token.is_name() && token.text.chars().count() > 1)
            && phrase.get(index + 1).is_none_or(is_argument)
    };
    let after_membership = (2..phrase.len())
        .find(|&index| text(index - 2) == "\\" && matches!(text(index - 1), "in" | "is"));
    let predicate =
        after_membership.map(|index| index + usize::from(matches!(text(index), "a" | "an")));
    // `{in G, centralised H}`
    let localised = (1..phrase.len())
        .find(|&index| text(1) == "in" && text(0) == "{" && text(index - 1) == ",");
    let is_membership_of_metavariable = predicate.is_some() && after_membership == Some(3);
    let mut heads = [Some(0), predicate.filter(|_| is_membership_of_metavariable), localised]
        .into_iter()
        .flatten();
    if let Some(head) = heads.find(|&index| heads_application(index)) {
        return Some(Defined::Name(phrase[head].span));
    }
    let is_notation_word = |&index: &usize| {
        phrase[index].is_name()
            && touches_previous(index)
            && matches!(text(index - 1), "[" | "{" | "\\" | "'" | "-")
            && !matches!(text(index), "in" | "is")
    };
    let whole = phrase.first()?.span.to(phrase.last()?.span);
    Some(match (1..phrase.len()).find(is_notation_word) {
        Some(word) => Defined::NotationWord { word: phrase[word].span, phrase: whole },
        None => Defined::Symbols(whole),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_defined() {
        for (side, expected) in [
            ("rot n s, @rotr T n s", "rot rotr"),
            ("ZmodMixin addA addC", "ZmodMixin"),
            ("x \\is a Qint", "Qint"),
            ("{in G, centralised H}", "centralised"),
            ("[set: T] or setT", "(set) setT"),
            ("[seq x <- s | C]", "(seq)"),
            ("A \\proper B", "(proper)"),
            ("idx = op", "<idx = op>"),
        ] {
            let shown = defined_in(side).into_iter().map(|defined| match defined {
                Defined::Name(name) => name.of(side).to_owned(),
                Defined::NotationWord { word, .. } => format!("({})", word.of(side)),
                Defined::Symbols(phrase) => format!("<{}>", phrase.of(side)),
            });
            assert_eq!(shown.collect::<Vec<_>>().join(" "), expected, "{side}");
        }
    }
}
