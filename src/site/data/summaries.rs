//! The summaries that an output folder stores for the runs that add to it. No page loads them.

use std::borrow::Cow;
use std::io::{BufWriter, Read};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::Serializer;

use crate::model::ModuleSummary;
use crate::site::{ListedModule, ModuleList};

/// The name of their file. It is large, so only a run that adds to others reads it.
pub const SUMMARIES: &str = "rocqfold-summaries.json.gz";
/// The rest of a long list of results would make the file as large as the page of assumptions.
const MOST_DEPENDENTS: usize = 50;

/// The most that is unpacked. The folder may be a stranger's.
const MOST_BYTES: u64 = 1 << 28;

/// The summaries of the site's modules, as packed JSON.
pub fn summaries_file(list: &ModuleList) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    // Lists, strings and numbers always serialise, and memory always takes them.
    let pieces = BufWriter::with_capacity(1 << 16, &mut packer);
    let _ = serde_json::Serializer::new(pieces).collect_seq(list.as_stored().map(stored));
    packer.finish().unwrap_or_default()
}

/// The summaries in such a file. A damaged one has none.
pub fn summaries_in(file: &[u8]) -> Vec<ModuleSummary<'static>> {
    let mut json = Vec::new();
    let unpacked = GzDecoder::new(file).take(MOST_BYTES).read_to_end(&mut json).ok();
    unpacked.and_then(|_| serde_json::from_slice(&json).ok()).unwrap_or_default()
}

fn stored<'m, 'a>(module: &'m ListedModule<'a>) -> Cow<'m, ModuleSummary<'a>> {
    if module.stored_role() == module.summary.role && module.summary.assumptions.is_empty() {
        return Cow::Borrowed(&module.summary);
    }
    let mut summary = ModuleSummary { role: module.stored_role(), ..module.summary.clone() };
    summary.abridge(MOST_DEPENDENTS);
    Cow::Owned(summary)
}
