//! The symbols of one module by a name, which several can share.

use std::collections::hash_map::Entry;

use smallvec::{SmallVec, smallvec};

use super::symbol::LocalId;
use crate::base::digest_map::DigestMap;
use crate::base::id::{id_type, push_with_id};

id_type!(GroupId);

/// Finds the symbols that have a name.
#[derive(Default)]
pub struct NameIndex {
    found: DigestMap<Found>,
    /// The namesakes. Most names have one symbol, so the map has no room for a list.
    groups: Vec<SmallVec<[LocalId; 4]>>,
}

enum Found {
    One(LocalId),
    Several(GroupId),
}

impl NameIndex {
    /// Makes room for so many more names.
    pub fn reserve(&mut self, count: usize) {
        self.found.reserve(count);
    }

    /// Adds a symbol after its namesakes.
    pub fn add(&mut self, name: &str, id: LocalId) {
        match self.found.entry(name) {
            Entry::Vacant(entry) => _ = entry.insert(Found::One(id)),
            Entry::Occupied(mut entry) => match *entry.get() {
                Found::One(first) => {
                    let group = push_with_id(&mut self.groups, smallvec![first, id]);
                    entry.insert(Found::Several(group));
                }
                Found::Several(group) => self.groups[group].push(id),
            },
        }
    }

    /// The symbols with a name, in the order in which they were added.
    pub fn get(&self, name: &str) -> &[LocalId] {
        match self.found.get(name) {
            None => &[],
            Some(Found::One(id)) => std::slice::from_ref(id),
            Some(&Found::Several(group)) => &self.groups[group],
        }
    }

    /// Each group of several symbols that share a name.
    pub fn namesakes(&self) -> impl Iterator<Item = &[LocalId]> {
        self.groups.iter().map(SmallVec::as_slice)
    }
}
