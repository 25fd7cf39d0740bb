//! Sets of bytes for the loops that see every byte: one look-up is quicker than many comparisons.

/// A set of bytes that is quick to ask.
pub struct ByteSet([bool; 256]);

impl ByteSet {
    /// The set of these bytes.
    pub const fn of(bytes: &[u8]) -> ByteSet {
        ByteSet([false; 256]).with(bytes)
    }

    /// The set of these bytes, and of the letters of ASCII.
    pub const fn letters_and(bytes: &[u8]) -> ByteSet {
        ByteSet::of(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ").with(bytes)
    }

    /// The set of these bytes, and of the letters and digits of ASCII.
    pub const fn alphanumeric_and(bytes: &[u8]) -> ByteSet {
        ByteSet::letters_and(b"0123456789").with(bytes)
    }

    const fn with(mut self, mut bytes: &[u8]) -> ByteSet {
        while let [byte, rest @ ..] = bytes {
            self.0[*byte as usize] = true;
            bytes = rest;
        }
        self
    }

    /// Whether a byte is in the set.
    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}
