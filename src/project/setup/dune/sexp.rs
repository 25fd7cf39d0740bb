//! The syntax of dune files. It has `%{…}` and `\`, which Lisp readers refuse.

use wildmatch::WildMatch;

use crate::base::diagnostic::NESTING_LIMIT;
use crate::base::quoting::string_length;

/// A word or a list of a dune file.
#[derive(Clone, Debug)]
pub enum Sexp {
    Atom(String),
    List { at: usize, items: Vec<Sexp> },
}

/// What could be read, and where the brackets first went wrong.
pub struct Parsed {
    pub stanzas: Vec<Sexp>,
    pub unbalanced: Option<usize>,
}

impl Sexp {
    /// Its text, if it is a word.
    pub fn atom(&self) -> Option<&str> {
        match self {
            Sexp::Atom(text) => Some(text),
            Sexp::List { .. } => None,
        }
    }

    /// Splits a list that starts with a word: `name` and `[A]` for `(name A)`.
    pub fn head_and_rest(&self) -> Option<(&str, &[Sexp])> {
        let Sexp::List { items, .. } = self else { return None };
        let (head, rest) = items.split_first()?;
        Some((head.atom()?, rest))
    }
}

/// What follows the head of the first list that has one of these heads.
pub fn field<'s>(lists: &'s [Sexp], heads: &[&str]) -> Option<&'s [Sexp]> {
    let mut fields = lists.iter().filter_map(Sexp::head_and_rest);
    fields.find(|(head, _)| heads.contains(head)).map(|(_, rest)| rest)
}

/// Whether a set such as `:standard \ old test*` has `name`, which `:standard` has if `is_standard`.
pub fn set_has(set: &[Sexp], name: &str, is_standard: bool) -> bool {
    let has = |item: &Sexp| match item {
        Sexp::Atom(word) if word == ":standard" => is_standard,
        Sexp::Atom(pattern) => WildMatch::new(pattern).matches(name),
        Sexp::List { items, .. } => set_has(items, name, is_standard),
    };
    let mut parts = set.split(|item| item.atom() == Some("\\"));
    let kept = match parts.next().unwrap_or_default() {
        [Sexp::Atom(word), rest @ ..] if word == "not" => !rest.iter().any(has),
        [Sexp::Atom(word), rest @ ..] if word == "and" => rest.iter().all(has),
        items => items.iter().any(has),
    };
    kept && !parts.flatten().any(has)
}

/// The words of a list of flags, with `standard` for `:standard`, and less those after a `\`.
pub fn flags(list: &[Sexp], standard: &[String]) -> Vec<String> {
    let words_of = |items: &[Sexp]| -> Vec<String> {
        let of_item = |item: &Sexp| match item {
            Sexp::Atom(word) if word == ":standard" => standard.to_vec(),
            Sexp::Atom(word) => vec![word.clone()],
            Sexp::List { items, .. } => flags(items, standard),
        };
        items.iter().flat_map(of_item).collect()
    };
    let mut parts = list.split(|item| item.atom() == Some("\\")).map(words_of);
    let mut words = parts.next().unwrap_or_default();
    parts.for_each(|left_out| words.retain(|word| !left_out.contains(word)));
    words
}

/// Reads as much of a dune file as can be read.
pub fn parse(text: &str) -> Parsed {
    // Each open list's start, with the items that came before it.
    let mut open: Vec<(usize, Vec<Sexp>)> = Vec::new();
    let mut items = Vec::new();
    let mut unbalanced = None;
    let close = |items: &mut Vec<Sexp>, (at, before)| {
        let inner = std::mem::replace(items, before);
        items.push(Sexp::List { at, items: inner });
    };
    for (at, token) in tokens(text) {
        match token {
            "(" if open.len() < NESTING_LIMIT => open.push((at, std::mem::take(&mut items))),
            ")" if !open.is_empty() => {
                open.pop().into_iter().for_each(|list| close(&mut items, list))
            }
            "(" | ")" => unbalanced = unbalanced.or(Some(at)),
            _ => items.push(Sexp::Atom(unquoted(token))),
        }
    }
    unbalanced = unbalanced.or(open.first().map(|&(at, _)| at));
    open.into_iter().rev().for_each(|list| close(&mut items, list));
    Parsed { stanzas: items, unbalanced }
}

fn unquoted(token: &str) -> String {
    match token.strip_prefix('"') {
        Some(inner) => inner.strip_suffix('"').unwrap_or(inner).replace("\\\"", "\""),
        None => token.to_owned(),
    }
}

/// Brackets, atoms and strings, each with its position.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        while rest.starts_with(';') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        }
        let ends_atom = |c: char| c.is_whitespace() || "();\"".contains(c);
        let length = match rest.chars().next()? {
            '(' | ')' => 1,
            '"' if rest.starts_with("\"\\|") || rest.starts_with("\"\\>") => {
                rest.find('\n').unwrap_or(rest.len())
            }
            '"' => string_length(rest),
            _ => rest.find(ends_atom).unwrap_or(rest.len()),
        };
        let at = text.len() - rest.len();
        rest = &rest[length..];
        Some((at, &text[at..at + length]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stanzas_among_comments_and_strings() {
        let text =
            "; (name No)\n(rule (echo \"a \\\" )\" %{x}))\n(name A.B)(modules (:standard \\ Old*))";
        let Parsed { stanzas, unbalanced } = parse(text);
        assert_eq!(unbalanced, None);
        assert_eq!(field(&stanzas, &["name"]).unwrap()[0].atom(), Some("A.B"));
        let modules = field(&stanzas, &["modules"]).unwrap();
        assert!(set_has(modules, "New", true) && !set_has(modules, "Older", true));
    }
}
