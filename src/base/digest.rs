//! MD5, which Rocq uses for a source's digest, and coqdoc for anchors.

use std::hash::{Hash, Hasher};

use md5::{Digest, Md5};

pub fn md5_hex(bytes: impl AsRef<[u8]>) -> String {
    format!("{:032x}", u128::from_be_bytes(Md5::digest(bytes).into()))
}

/// A digest of any value. Only the same program gives the same again.
pub fn fingerprint(value: &impl Hash) -> String {
    let mut bytes = Bytes(Vec::new());
    value.hash(&mut bytes);
    md5_hex(bytes.0)
}

struct Bytes(Vec<u8>);

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}
