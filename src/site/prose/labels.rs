//! The anchors that coqdoc gives to titles: `lab1`, `lab2` and so on, through all the files of a run.

use crate::analysis::Titles;
use crate::module::ModuleId;
use crate::xref::Library;

/// For each module, how many titles coqdoc would have counted before its first. Another library's
/// module has no such anchors.
pub fn titles_before(library: &Library, titles: &[Titles]) -> Vec<Option<usize>> {
    let mut documented: Vec<ModuleId> =
        library.module_ids().filter(|&id| library.module(id).is_documented()).collect();
    documented.sort_by_key(|&id| library.module(id).position);
    let (mut before, mut count) = (vec![None; titles.len()], 0);
    for id in documented {
        before[id] = Some(count);
        count += titles[id].classic_count;
    }
    before
}
