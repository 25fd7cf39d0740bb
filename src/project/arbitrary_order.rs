//! Tells an order of sources that nobody chose: that of `find . -name '*.v'`.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::path::{folder_of, has_extension};

/// An author puts this many files in their folder's order once in 5,000 times.
const TELLING_COUNT: usize = 7;

/// Whether the sources among `inputs` come just as the file system lists them, for no other reason.
pub fn is_in_arbitrary_order<'p>(inputs: impl Iterator<Item = &'p Path>) -> bool {
    let mut by_folder: FxHashMap<&Path, Vec<&Path>> = FxHashMap::default();
    for source in inputs.filter(|path| has_extension(path, "v")) {
        by_folder.entry(folder_of(source)).or_default().push(source);
    }
    by_folder.retain(|_, sources| sources.len() >= TELLING_COUNT && !has_a_reason(sources));
    !by_folder.is_empty() && by_folder.iter().all(|(folder, sources)| is_as_listed(folder, sources))
}

/// Some file systems list by name or by age, and so might an author.
fn has_a_reason(sources: &[&Path]) -> bool {
    let name = |source: &&Path| source.as_os_str().to_ascii_uppercase();
    let written = |source: &&Path| source.metadata().and_then(|found| found.modified()).ok();
    // The files of an archive can all have one age.
    let is_by_age = || {
        sources.is_sorted_by_key(written)
            && sources.first().map(written) < sources.last().map(written)
    };
    sources.is_sorted() || sources.is_sorted_by_key(name) || is_by_age()
}

fn is_as_listed(folder: &Path, sources: &[&Path]) -> bool {
    let given = || sources.iter().filter_map(|source| source.file_name());
    let is_given: FxHashSet<_> = given().collect();
    let listed = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
    listed.filter(|name| is_given.contains(name.as_os_str())).eq(given())
}
