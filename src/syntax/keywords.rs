//! The words and the brackets that give a term its structure.

use crate::base::byte_set::ByteSet;

#[rustfmt::skip]
const KEYWORDS: [&str; 29] = [
    "as", "at", "cofix", "else", "end", "exists", "exists2", "fix", "for", "forall", "fun", "if",
    "in", "is", "lazymatch", "let", "match", "multimatch", "of", "return", "struct", "then",
    "using", "where", "with", "Prop", "SProp", "Set", "Type",
];

/// For each first byte, a bit for each length of the keywords that start with it.
static LENGTHS: [u16; 256] = {
    let (mut lengths, mut rest) = ([0; 256], KEYWORDS.as_slice());
    while let [keyword, others @ ..] = rest {
        lengths[keyword.as_bytes()[0] as usize] |= 1 << keyword.len();
        rest = others;
    }
    lengths
};

/// Whether a name is a keyword. Its first byte and its length rule out nearly every other name.
#[inline]
pub fn is_keyword(name: &str) -> bool {
    let lengths = LENGTHS[usize::from(name.as_bytes()[0])];
    lengths >> name.len().min(15) & 1 == 1 && KEYWORDS.contains(&name)
}

/// What a keyword adds to the depth.
pub fn nesting_of_keyword(keyword: &str) -> i8 {
    match keyword {
        "match" | "lazymatch" | "multimatch" => 1,
        "end" => -1,
        _ => 0,
    }
}

/// What a symbol adds to the depth. No longer symbol starts with a bracket.
#[inline]
pub fn nesting_of_symbol(symbol: &str) -> i8 {
    static OPENING: ByteSet = ByteSet::of(b"([{");
    static CLOSING: ByteSet = ByteSet::of(b")]}");
    let first = symbol.as_bytes()[0];
    i8::from(OPENING.has(first)) - i8::from(CLOSING.has(first))
}
