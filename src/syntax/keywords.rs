//! The words and the brackets that give a term its structure.

use crate::base::byte_set::ByteSet;
use crate::base::sieve::Sieve;

#[rustfmt::skip]
const KEYWORDS: [&str; 29] = [
    "as", "at", "cofix", "else", "end", "exists", "exists2", "fix", "for", "forall", "fun", "if",
    "in", "is", "lazymatch", "let", "match", "multimatch", "of", "return", "struct", "then",
    "using", "where", "with", "Prop", "SProp", "Set", "Type",
];
const QUOTATIONS: [&str; 3] = ["ltac", "ltac1", "ltac2"];

static SPECIAL: Sieve = Sieve::EMPTY.with_all(&KEYWORDS).with_all(&QUOTATIONS);

/// What a name is to the grammar of terms, by its spelling alone.
#[derive(Default)]
pub struct Word {
    pub is_keyword: bool,
    pub starts_quotation: bool,
    /// What it adds to the depth.
    pub nesting: i8,
}

impl Word {
    /// Looks a name up.
    #[inline(always)]
    pub fn of(text: &str) -> Word {
        if SPECIAL.may_have(text) { Word::of_rare(text) } else { Word::default() }
    }

    fn of_rare(text: &str) -> Word {
        let nesting = match text {
            "match" | "lazymatch" | "multimatch" => 1,
            "end" => -1,
            _ => 0,
        };
        let (is_keyword, starts_quotation) = (KEYWORDS.contains(&text), QUOTATIONS.contains(&text));
        Word { is_keyword, starts_quotation, nesting }
    }
}

/// What a sign adds to the depth.
#[inline]
pub fn nesting_of_sign(sign: u8) -> i8 {
    static OPENING: ByteSet = ByteSet::of(b"([{");
    static CLOSING: ByteSet = ByteSet::of(b")]}");
    i8::from(OPENING.has(sign)) - i8::from(CLOSING.has(sign))
}
