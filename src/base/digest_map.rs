//! A map from texts that keeps only their digests.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::digest::short_digest;

/// A map for the look-ups that a run makes by the hundred thousand. To compare a key would mostly
/// miss the processor's cache, so a digest of 64 bits stands for it. That two names of a module have
/// the same one is less likely than a fault of the machine.
pub struct DigestMap<V>(FxHashMap<u64, V>);

impl<V> Default for DigestMap<V> {
    fn default() -> Self {
        DigestMap(FxHashMap::default())
    }
}

impl<V> DigestMap<V> {
    /// Makes room for so many more keys.
    pub fn reserve(&mut self, count: usize) {
        self.0.reserve(count);
    }

    /// Whether it has no key.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value of a key, if it has one.
    #[inline]
    pub fn get(&self, key: impl AsRef<[u8]>) -> Option<&V> {
        self.0.get(&short_digest(key))
    }

    /// The same, to be changed.
    #[inline]
    pub fn get_mut(&mut self, key: impl AsRef<[u8]>) -> Option<&mut V> {
        self.0.get_mut(&short_digest(key))
    }

    /// The place of a key, which may have no value yet.
    #[inline]
    pub fn entry(&mut self, key: impl AsRef<[u8]>) -> Entry<'_, u64, V> {
        self.0.entry(short_digest(key))
    }
}
