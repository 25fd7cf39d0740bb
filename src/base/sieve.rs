//! A quick way to rule out nearly every word that is not among some few, before a look-up.

/// A set of words that also holds some others. It has a bit for each mix of a word's first byte, its
/// last and its length.
pub struct Sieve([u64; 128]);

impl Default for Sieve {
    fn default() -> Self {
        Sieve::EMPTY
    }
}

/// The row and the bit of a word, which is not empty.
#[inline(always)]
const fn place_of(word: &str) -> (usize, u64) {
    let bytes = word.as_bytes();
    let mix = bytes[bytes.len() - 1] as usize + 11 * bytes.len();
    (bytes[0] as usize % 128, 1 << (mix % 64))
}

impl Sieve {
    /// The set of no words.
    pub const EMPTY: Sieve = Sieve([0; 128]);

    /// Adds a word.
    pub const fn add(&mut self, word: &str) {
        let (row, bit) = place_of(word);
        self.0[row] |= bit;
    }

    /// The same set with some more words.
    pub const fn with_all(mut self, mut words: &[&str]) -> Sieve {
        while let [word, others @ ..] = words {
            self.add(word);
            words = others;
        }
        self
    }

    /// Whether a word that starts like this one may have been added.
    #[inline(always)]
    pub fn may_start_like(&self, word: &str) -> bool {
        self.0[place_of(word).0] != 0
    }

    /// Whether a word may have been added. If not, it surely has not.
    #[inline(always)]
    pub fn may_have(&self, word: &str) -> bool {
        let (row, bit) = place_of(word);
        self.0[row] & bit != 0
    }
}
