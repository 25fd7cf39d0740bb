//! The names that a piece of code in prose binds or declares itself. They mean nothing of the library.

use rustc_hash::FxHashSet;

use super::lexer::{Lexer, Token, TokenKind};
use super::{Extent, Source};

/// The words after which names are bound.
const BINDERS: [&str; 10] =
    ["forall", "fun", "exists", "let", "∀", "∃", "λ", "intro", "intros", "as"];

/// Whether code is whole sentences, and not a term.
pub fn is_sentences(code: &str) -> bool {
    code.trim_end().ends_with('.') && code.contains(' ')
}

/// The names that the code binds or declares. It is a guess, which errs towards more of them.
pub fn own_names(code: &str) -> FxHashSet<&str> {
    let tokens: Vec<Token> = Lexer::new(code).filter(|it| it.kind != TokenKind::Blank).collect();
    let names_from =
        |start: usize| tokens[start..].iter().take_while(|token| token.is_name()).count();
    let mut names = FxHashSet::default();
    let mut binding_until = 0;
    let mut bind = |start: usize, count: usize| {
        names.extend(tokens[start..start + count].iter().map(|token| token.text));
        start + count
    };
    let declared = match is_sentences(code) {
        true => Source::parse(code, Extent::Everything).declarations,
        false => Vec::new(),
    };
    for (at, token) in tokens.iter().enumerate() {
        if at < binding_until {
            continue;
        } else if BINDERS.contains(&token.text) {
            binding_until = bind(at + 1, names_from(at + 1));
        } else if declared.binary_search_by_key(&token.span.start, |it| it.span.start).is_ok() {
            binding_until = bind(at, names_from(at));
        } else if matches!(token.text, "(" | "{") {
            let count = names_from(at + 1);
            if tokens.get(at + 1 + count).is_some_and(|next| next.text == ":") {
                bind(at + 1, count);
            }
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bound_and_declared_names_are_the_codes_own() {
        let code = "Lemma mine size (len rest : nat) : forall all, twice len = (half rest).";
        let mut names = Vec::from_iter(own_names(code));
        names.sort_unstable();
        assert_eq!(names, ["all", "len", "mine", "rest", "size"]);
    }
}
