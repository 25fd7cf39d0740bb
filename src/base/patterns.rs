//! Sets of patterns in which `*` stands for any text, such as `*__canonical__*`.

use std::cmp::Reverse;

use aho_corasick::AhoCorasick;
use rustc_hash::FxHashMap;
use wildmatch::WildMatchPattern;

/// One pattern, with `*` for any text. `?` is plain, since notations have it, so a NUL takes its
/// role.
type Pattern = WildMatchPattern<'*', '\0'>;

/// Some patterns, to be matched all at once.
pub struct Patterns {
    patterns: Vec<Pattern>,
    /// Finds each pattern's rarest literal piece, so that a text is tried against few patterns.
    /// `None` if they are too many for that.
    pieces: Option<AhoCorasick>,
}

impl Patterns {
    /// Prepares patterns that have `*` for any text.
    pub fn new(patterns: &[impl AsRef<str>]) -> Self {
        let patterns = || patterns.iter().map(AsRef::as_ref);
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        patterns()
            .flat_map(|it| it.split('*'))
            .for_each(|piece| *counts.entry(piece).or_default() += 1);
        let rarity = |piece: &&str| (piece.is_empty(), counts[piece], Reverse(piece.len()));
        let rarest_pieces = patterns().map(|pattern| pattern.split('*').min_by_key(rarity));
        Self {
            patterns: patterns().map(Pattern::new).collect(),
            pieces: AhoCorasick::new(rarest_pieces.flatten()).ok(),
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
