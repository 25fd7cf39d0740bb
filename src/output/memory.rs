//! A site that is kept in memory.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Sink;
use crate::base::diagnostic::Result;

/// A sink that keeps its files in memory, for tests.
#[derive(Default)]
pub struct Memory(Mutex<BTreeMap<String, Vec<u8>>>);

impl Memory {
    fn files(&self) -> MutexGuard<'_, BTreeMap<String, Vec<u8>>> {
        // An insertion cannot be left half done.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A file's content, or nothing if there is no such file.
    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(self.files().get(name).map_or(&[], Vec::as_slice)).into_owned()
    }
}

impl Sink for Memory {
    fn write(&self, name: &str, content: &[u8]) -> Result<()> {
        self.files().insert(name.to_owned(), content.to_owned());
        Ok(())
    }

    fn names(&self) -> Vec<String> {
        self.files().keys().cloned().collect()
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        self.files().get(name).cloned()
    }

    fn remove(&self, name: &str) -> Result<()> {
        self.files().remove(name);
        Ok(())
    }
}
