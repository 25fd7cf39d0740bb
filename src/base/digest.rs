//! Digests of bytes.

use md5::{Digest, Md5};

/// The MD5 of some bytes, which Rocq uses for a source's digest, and coqdoc for anchors.
pub fn md5_hex(bytes: impl AsRef<[u8]>) -> String {
    let digest = u128::from_be_bytes(Md5::digest(bytes).into());
    // A `u128` is slow to format, so its halves are written.
    format!("{:016x}{:016x}", (digest >> 64) as u64, digest as u64)
}

/// A digest as a number, for the many small things that a cache or a map tells apart.
#[inline]
pub fn short_digest(bytes: impl AsRef<[u8]>) -> u64 {
    xxhash_rust::xxh3::xxh3_64(bytes.as_ref())
}

/// A digest that tells whether a file has changed. It is many times as quick as MD5.
pub fn quick_digest(bytes: &[u8]) -> String {
    format!("{:016x}", short_digest(bytes))
}
