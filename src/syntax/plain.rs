//! The lexer's short way for plain names and signs, which are most of the tokens.

use crate::base::block::length_before;
use crate::base::byte_set::ByteSet;

/// How many bytes of a name are looked at. A longer one takes the lexer's long way.
const LONGEST: usize = 16;

/// The bytes that tell whether a token is plain: its own, and two more.
pub type Ahead = [u8; LONGEST + 2];

/// A token that is quick to find, with its length.
pub enum Plain {
    /// A name in ASCII, without qualifiers.
    Name(usize),
    /// One sign, or two that belong together.
    Symbol(usize),
}

static STARTS_NAME: ByteSet = ByteSet::letters_and(b"_");
static SIGNS: ByteSet = ByteSet::of(b"!#$%&'()*+,-/:;<=>?@[\\]^`{|}~");
/// The bytes before which a name ends for certain.
static ENDS_NAME: ByteSet = ByteSet::of(b" \n!#$%&()*+,-/;<=>?@[\\]^`{|}~");

/// For each sign, the one with which it makes a token. The others have a byte that no text has.
static PARTNERS: [u8; 256] = {
    let mut partners = [0xff; 256];
    partners[b':' as usize] = b'=';
    partners[b'=' as usize] = b'>';
    partners[b'-' as usize] = b'>';
    partners[b'|' as usize] = b'|';
    partners
};

/// How many bytes at the start of a text are in ASCII, and can stand within an identifier.
#[inline(always)]
pub fn ascii_name_length(text: &[u8]) -> usize {
    length_before(text, |it| !(it.is_alphanumeric() | it.is(b'_') | it.is(b'\'')))
}

impl Plain {
    /// The token that some bytes start with, if it is plain beyond doubt.
    #[inline(always)]
    pub fn at_start_of(ahead: &Ahead) -> Option<Plain> {
        let [first, second, ..] = *ahead;
        if STARTS_NAME.has(first) {
            let length = ascii_name_length(&ahead[..LONGEST]);
            // A dot can also lead to a further part of the name, and a colon to the `{{` of `lp:{{`.
            let has_ended = ENDS_NAME.has(ahead[length])
                || matches!(ahead[length..], [b'.', b' ' | b'\n', ..] | [b':', ..b'{', ..]);
            return has_ended.then_some(Plain::Name(length));
        }
        let may_be_longer = matches!(&[first, second], b"(*" | b"::");
        let length = 1 + usize::from(PARTNERS[usize::from(first)] == second);
        (SIGNS.has(first) && !may_be_longer).then_some(Plain::Symbol(length))
    }
}
