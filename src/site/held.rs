//! What the output folder held before the run.

use rustc_hash::FxHashMap;

/// It is asked once, before anything is written, so that no page depends on which came first.
#[derive(Default)]
pub struct Held {
    starts: FxHashMap<String, String>,
}

impl Held {
    /// `start_of` gives the first bytes of a file that is there.
    pub fn ask(mut names: Vec<String>, start_of: impl Fn(&str) -> Option<String>) -> Held {
        names.sort_unstable();
        names.dedup();
        let found = names.into_iter().filter_map(|name| start_of(&name).map(|start| (name, start)));
        Held { starts: found.collect() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.starts.contains_key(name)
    }

    pub fn start_of(&self, name: &str) -> Option<&str> {
        self.starts.get(name).map(String::as_str)
    }
}
