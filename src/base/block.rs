//! Tests on sixteen bytes at once, for the loops that see every byte.
//!
//! `memchr` does the same for a few signs, but behind a call that costs more than a short search.

use std::ops::{BitOr, Not};

use wide::u8x16;

/// Sixteen bytes of a text.
#[derive(Clone, Copy)]
pub struct Block(u8x16);

/// The bytes of a block that have passed a test.
#[derive(Clone, Copy)]
pub struct Marks(u8x16);

impl Block {
    /// Marks the bytes that are this one.
    #[inline(always)]
    pub fn is(self, byte: u8) -> Marks {
        Marks(self.0.simd_eq(u8x16::splat(byte)))
    }

    /// Marks the bytes from `first` to `last`.
    #[inline(always)]
    pub fn is_within(self, first: u8, last: u8) -> Marks {
        let above_first = self.0 - u8x16::splat(first);
        Marks(above_first.min(u8x16::splat(last - first)).simd_eq(above_first))
    }

    /// Marks the letters and the digits of ASCII.
    #[inline(always)]
    pub fn is_alphanumeric(self) -> Marks {
        Block(self.0 | u8x16::splat(0x20)).is_within(b'a', b'z') | self.is_within(b'0', b'9')
    }
}

impl BitOr for Marks {
    type Output = Marks;

    #[inline(always)]
    fn bitor(self, other: Marks) -> Marks {
        Marks(self.0 | other.0)
    }
}

impl Not for Marks {
    type Output = Marks;

    #[inline(always)]
    fn not(self) -> Marks {
        Marks(!self.0)
    }
}

/// How many bytes come before the first that `test` marks. That is all of them if it marks none.
#[inline(always)]
pub fn length_before(bytes: &[u8], test: impl Fn(Block) -> Marks) -> usize {
    let marks_in = |block: [u8; 16]| test(Block(block.into())).0.to_bitmask();
    let mut rest = bytes;
    while let Some((&block, after)) = rest.split_first_chunk() {
        match marks_in(block) {
            0 => rest = after,
            marks => return bytes.len() - rest.len() + marks.trailing_zeros() as usize,
        }
    }
    // The last block overlaps those before it, if there are any.
    let marks = match bytes.last_chunk() {
        Some(&last) => marks_in(last) >> (16 - rest.len()),
        None => marks_in(padded(rest)),
    };
    let marks = marks | 1 << rest.len();
    bytes.len() - rest.len() + marks.trailing_zeros() as usize
}

/// The same where the mark is mostly some blocks away. Four are tested in one go, since the processor
/// cannot foresee which has it.
#[inline(always)]
pub fn length_before_far(bytes: &[u8], test: impl Fn(Block) -> Marks) -> usize {
    if let Some(blocks) = bytes.as_chunks::<16>().0.first_chunk::<4>() {
        let marks_in = |block: &[u8; 16]| u64::from(test(Block((*block).into())).0.to_bitmask());
        let marks = blocks.iter().rev().fold(0, |marks, block| marks << 16 | marks_in(block));
        if marks != 0 {
            return marks.trailing_zeros() as usize;
        }
    }
    length_before(bytes, test)
}

/// Fewer bytes than a block has, with zeros after them.
#[inline(never)]
fn padded(rest: &[u8]) -> [u8; 16] {
    let mut block = [0; 16];
    block[..rest.len()].copy_from_slice(rest);
    block
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_search_by_blocks_agrees_with_one_by_bytes(start in "[a-zA-Z0-9_]{0,90}", end: Vec<u8>) {
            let bytes = [start.as_bytes(), &end].concat();
            let before = |wanted: fn(&u8) -> bool| bytes.iter().position(wanted).unwrap_or(bytes.len());
            prop_assert_eq!(
                length_before(&bytes, |it| !(it.is_alphanumeric() | it.is(b'_'))),
                before(|&it| !it.is_ascii_alphanumeric() && it != b'_')
            );
            prop_assert_eq!(length_before_far(&bytes, |it| it.is_within(0, 31)), before(|&it| it < 32));
        }
    }
}
