//! The names that Rocq gives notations: `:entry:scope:key`.
//!
//! In the key `x` is a hole, `'tok'` a terminal with its inner quotes doubled, and `_` separates.

use std::borrow::Cow;

use super::lexer::is_name;
use crate::base::name::split_name;

/// A notation's recorded name, taken apart.
pub struct Notation<'a> {
    pub scope: &'a str,
    key: &'a str,
}

/// The name of the notation that `pattern` declares, as written between its quotes.
pub fn name_of(pattern: &str, entry: &str, scope: &str) -> String {
    let mut name = String::with_capacity(entry.len() + scope.len() + 2 * pattern.len() + 8);
    name.extend([":", entry, ":", scope, ":"]);
    for (index, word) in pattern.split_ascii_whitespace().enumerate() {
        name.push_str(if index == 0 { "" } else { "_" });
        match terminal_of(word) {
            None => name.push('x'),
            Some(terminal) => terminal.split('\'').for_each(|piece| name.extend(["'", piece, "'"])),
        }
    }
    name
}

/// The terminals of a pattern as it is written between its quotes, in order.
pub fn terminals_of_pattern(pattern: &str) -> Vec<String> {
    pattern.split_ascii_whitespace().filter_map(terminal_of).map(str::to_owned).collect()
}

/// The terminal that a word of a pattern stands for, or `None` for a hole.
fn terminal_of(word: &str) -> Option<&str> {
    let quoted = word.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let is_hole = is_name(word) && !word.contains('.');
    quoted.filter(|inner| !inner.is_empty()).or((!is_hole).then_some(word))
}

/// Any full name as people read it: `M.f`, or `_ ++ _`.
pub fn readable(name: &str) -> Cow<'_, str> {
    Notation::parse(name).map_or(name.into(), |notation| notation.readable().into())
}

/// The length of a terminal, up to the first quote that is not doubled.
fn terminal_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        match bytes[length..] {
            [b'\'', b'\'', ..] => length += 2,
            [] | [b'\'', ..] => return length,
            _ => length += 1,
        }
    }
}

/// A terminal of a key as the source spells it: `'I_` for `''I_`.
fn unquoted(terminal: &str) -> Cow<'_, str> {
    match terminal.bytes().any(|byte| byte == b'\'') {
        true => terminal.replace("''", "'").into(),
        false => terminal.into(),
    }
}

impl<'a> Notation<'a> {
    /// Reads a full name, if it is a notation's.
    pub fn parse(full: &'a str) -> Option<Self> {
        let rest = split_name(full).1.strip_prefix(':')?;
        // Before Coq 8.9 there was no entry: `:scope:key`.
        let before_terminal = rest.bytes().take_while(|&byte| byte != b'\'').enumerate();
        let mut colons = before_terminal.filter(|&(_, byte)| byte == b':').map(|(at, _)| at);
        let first_field = 0..colons.next()?;
        let scope = colons.fold(first_field, |field, colon| field.end + 1..colon);
        Some(Self { key: &rest[scope.end + 1..], scope: &rest[scope] })
    }

    /// The terminals in order, with `None` for each hole.
    pub fn parts(&self) -> impl Iterator<Item = Option<Cow<'a, str>>> + use<'a> {
        self.written_parts().map(|part| part.map(unquoted))
    }

    /// The terminal that ends it, unless that can stand earlier too: within another terminal, or
    /// as the parenthesis of an argument.
    pub fn closer(&self) -> Option<&'a str> {
        let last = self.written_parts().last()??;
        let lookalikes = self.written_parts().flatten().filter(|other| other.contains(last));
        (last != ")" && lookalikes.count() == 1).then_some(last)
    }

    /// The words and signs that a use of it must have.
    pub fn terminals(&self) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        self.parts().flatten()
    }

    /// The same as `parts`, with the inner quotes still doubled.
    fn written_parts(&self) -> impl Iterator<Item = Option<&'a str>> + use<'a> {
        let mut rest = self.key;
        std::iter::from_fn(move || {
            let mut chars = rest.trim_start_matches('_').chars();
            let is_terminal = chars.next()? == '\'';
            rest = chars.as_str();
            if !is_terminal {
                return Some(None);
            }
            let terminal = &rest[..terminal_length(rest.as_bytes())];
            rest = rest.get(terminal.len() + 1..).unwrap_or("");
            Some(Some(terminal))
        })
    }

    /// Its pattern as people read it: `_ ++ _`.
    pub fn readable(&self) -> String {
        let mut text = String::with_capacity(self.key.len() + 1);
        for part in self.parts() {
            text.extend([part.as_deref().unwrap_or("_"), " "]);
        }
        text.pop();
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_match_rocqs() {
        assert_eq!(name_of("a = b", "", "type_scope"), "::type_scope:x_'='_x");
        assert_eq!(name_of("''I_' n", "", ""), ":::'''I_'_x");
        assert_eq!(name_of("[ a ; .. ; b ]", "e", "s"), ":e:s:'['_x_';'_'..'_';'_x_']'");
    }

    #[test]
    fn only_a_last_terminal_like_no_other_closes() {
        let closer = |name| Notation::parse(name).unwrap().closer();
        assert_eq!(closer(":::'<['_x_':='_x_']>'"), Some("]>"));
        assert_eq!(closer(":::x_'+'_x"), None);
        assert_eq!(closer(":::'('_x_','_x_')'"), None);
        assert_eq!(closer(":::'|'_x_'|->'_x_'|'"), None);
    }

    #[test]
    fn keys_read_back() {
        let read = |name| Notation::parse(name).map(|n| (n.scope, n.readable()));
        assert_eq!(read("M.::seq_scope:x_'::'_x"), Some(("seq_scope", "_ :: _".into())));
        assert_eq!(read(":::'''I_'_x_'.+1'"), Some(("", "'I_ _ .+1".into())));
        assert_eq!(read(":nat_scope:x_'+'_x"), Some(("nat_scope", "_ + _".into())));
        assert_eq!(read("n:3"), None);
    }
}
