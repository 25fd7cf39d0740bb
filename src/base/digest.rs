//! MD5, which Rocq uses for a source's digest, and coqdoc for anchors.

use md5::{Digest, Md5};

pub fn md5_hex(bytes: impl AsRef<[u8]>) -> String {
    format!("{:032x}", u128::from_be_bytes(Md5::digest(bytes).into()))
}
