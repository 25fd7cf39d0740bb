//! Reads the attribute `deprecated`, and finds the name that its note recommends.

use super::command::skip_attributes;
use super::lexer::{Lexer, Token, TokenKind, is_name};
use crate::base::span::{Offset, Span};

/// The words of a note that come before the name to use, and those that may stand between.
const CUES: [&str; 9] = ["use", "renamed", "to", "by", "see", "prefer", "into", "now", "try"];
const FILLERS: [&str; 9] =
    ["the", "a", "an", "it", "instead", "be", "lemma", "notation", "definition"];

/// What `#[deprecated(since="2.0", note="…", use=name)]` says.
#[derive(Default)]
pub struct Deprecation<'t> {
    pub since: Option<String>,
    pub note: Option<String>,
    /// The name after `use=`, which Rocq 9 has.
    pub successor: Option<&'t str>,
    /// Where the sentence goes on, if this is its only attribute.
    pub rest: Option<Offset>,
}

impl<'t> Deprecation<'t> {
    /// Reads the attributes of a sentence that is deprecated.
    pub fn of(text: &'t str, sentence: Span) -> Self {
        let is_code = |token: &Token| !matches!(token.kind, TokenKind::Blank | TokenKind::Comment);
        let tokens: Vec<Token> = Lexer::within(text, sentence).filter(is_code).take(200).collect();
        let attributes = &tokens[..skip_attributes(&tokens, 0)];
        let start = attributes.iter().position(|it| it.text == "deprecated").unwrap_or(0);
        let length = attributes[start..].iter().position(|it| it.text == ")").unwrap_or(0);
        let mut found = Deprecation::default();
        for entry in attributes[start..start + length].windows(3).filter(|it| it[1].text == "=") {
            let words = || Vec::from_iter(entry[2].unquoted().split_whitespace()).join(" ");
            match entry[0].text {
                "since" => found.since = Some(words()),
                "note" => found.note = Some(words()),
                "use" => found.successor = Some(entry[2].text),
                _ => {}
            }
        }
        let is_alone = start == 2 && start + length + 2 == attributes.len();
        found.rest = tokens.get(attributes.len()).filter(|_| is_alone).map(|it| it.span.start);
        found
    }
}

/// The name that a note such as "Use `addrC` instead." recommends.
pub fn recommended(note: &str) -> Option<&str> {
    let bare = |word: &str| word.to_lowercase();
    let words = note.split(|c: char| c.is_whitespace() || "[](),;:\"".contains(c));
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    let mut follows_cue = false;
    while let Some(word) = words.next() {
        let name = word.trim_end_matches(['.', '!']).trim_matches('`');
        // In "instead of f", `f` is what is not to be used.
        let is_rejected = bare(name) == "instead" && words.next_if_eq(&"of").is_some();
        let is_quoted = word.starts_with('`');
        if !is_quoted && (CUES.contains(&&*bare(name)) || bare(name) == "renamed_to") {
            follows_cue = true;
        } else if is_rejected {
            follows_cue = false;
        } else if is_quoted || !FILLERS.contains(&&*bare(name)) {
            let is_plain_word = !is_quoted && matches!(&*bare(name), "removed" | "deleted");
            if follows_cue && is_name(name) && !is_plain_word {
                return Some(name);
            }
            follows_cue = false;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notes_recommend_a_name() {
        for (note, name) in [
            ("Use mulrzDl instead.", Some("mulrzDl")),
            ("renamed to `Nat.add'`. Warning: use `other`", Some("Nat.add'")),
            ("To be removed. Use the lemma [max_l].", Some("max_l")),
            ("instead of f, use g", Some("g")),
            ("This is unsound.", None),
        ] {
            assert_eq!(recommended(note), name, "{note}");
        }
    }

    #[test]
    fn the_attribute_is_read_wherever_it_stands() {
        let read = |text| Deprecation::of(text, Span::new(0, str::len(text)));
        let alone = read("#[deprecated(use=g, since=\"2\")] Notation f := g.");
        assert_eq!(
            (alone.successor, alone.since, alone.rest),
            (Some("g"), Some("2".into()), Some(32))
        );
        let among = read("#[local, deprecated(note=\"a \"\"b\"\"\n  (c)\")] Notation f := g.");
        assert_eq!((among.note, among.rest), (Some("a \"b\" (c)".into()), None));
    }
}
