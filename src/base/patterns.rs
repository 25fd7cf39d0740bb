//! Sets of patterns in which `*` stands for any text, such as `*__canonical__*`.

use aho_corasick::AhoCorasick;
use wildmatch::WildMatchPattern;

/// One pattern, with `*` for any text. `?` is plain, since notations have it, so a NUL takes its
/// role.
type Pattern = WildMatchPattern<'*', '\0'>;

/// Some patterns, to be matched all at once.
pub struct Patterns {
    patterns: Vec<Pattern>,
    /// Finds each pattern's longest literal piece, so that a text is tried against few patterns.
    /// `None` if they are too many for that.
    pieces: Option<AhoCorasick>,
}

impl Patterns {
    /// Prepares patterns that have `*` for any text.
    pub fn new(patterns: &[impl AsRef<str>]) -> Self {
        let patterns = || patterns.iter().map(AsRef::as_ref);
        let longest_pieces =
            patterns().map(|pattern| pattern.split('*').max_by_key(|piece| piece.len()));
        Self {
            patterns: patterns().map(Pattern::new).collect(),
            pieces: AhoCorasick::new(longest_pieces.flatten()).ok(),
        }
    }

    /// Whether a pattern matches the whole text.
    pub fn matches(&self, text: &str) -> bool {
        let Some(pieces) = &self.pieces else {
            return self.patterns.iter().any(|pattern| pattern.matches(text));
        };
        let mut candidates = pieces.find_overlapping_iter(text).map(|found| found.pattern());
        candidates.any(|candidate| self.patterns[candidate].matches(text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_star_is_special() {
        let patterns = Patterns::new(&["*_ind", "a*b*c", "_ ? _", "[x]"]);
        let matched = ["t_ind", "a.b.c", "_ ? _", "[x]", "t_index", "_ + _", "x"];
        assert_eq!(
            matched.map(|text| patterns.matches(text)),
            [true, true, true, true, false, false, false]
        );
        assert!(Patterns::new(&["**"]).matches("anything"));
        assert!(!Patterns::new(&[""; 0]).matches(""));
    }
}
