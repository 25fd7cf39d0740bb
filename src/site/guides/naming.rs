//! Names the pages of guides.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::site::html::url;

/// The file name of the page of each path. Namesakes get as many of their folders as tell them
/// apart. `taken` has the names of the other pages, in lower case, since some systems ignore case.
pub fn pages_of(paths: &[&str], mut taken: FxHashSet<String>) -> Vec<String> {
    let parts_of = |path: &'_ str| -> Vec<String> {
        let stem = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
        stem.split('/').map(str::to_owned).collect()
    };
    let parts: Vec<Vec<String>> = paths.iter().map(|path| parts_of(path)).collect();
    let stem = |at: usize, depth: usize| parts[at][parts[at].len() - depth..].join("-");
    let key = |at, depth| url::guide_page(&stem(at, depth)).to_lowercase();
    let mut depths = vec![1; paths.len()];
    loop {
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        (0..paths.len()).for_each(|at| *counts.entry(key(at, depths[at])).or_default() += 1);
        let clashes = |key: String| counts[&key] > 1 || taken.contains(&key);
        let can_grow = |&at: &usize| depths[at] < parts[at].len() && clashes(key(at, depths[at]));
        let growing: Vec<usize> = (0..paths.len()).filter(can_grow).collect();
        if growing.is_empty() {
            break;
        }
        growing.into_iter().for_each(|at| depths[at] += 1);
    }
    let page = |at: usize| {
        let stem = stem(at, depths[at]);
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let mut pages = [stem.clone()].into_iter().chain(numbered).map(|it| url::guide_page(&it));
        pages.find(|page| taken.insert(page.to_lowercase())).unwrap_or_default()
    };
    (0..paths.len()).map(page).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folders_tell_namesakes_apart() {
        let paths = [
            "doc/tour.md",
            "README.md",
            "a/x/readme.md",
            "b/x/README.md",
            "doc/old.md",
            "README.markdown",
        ];
        let pages = pages_of(&paths, ["guide-old.html".to_owned()].into_iter().collect());
        let stems = ["tour", "README", "a-x-readme", "b-x-README", "doc-old", "README-2"];
        assert_eq!(pages, stems.map(|stem| format!("guide-{stem}.html")));
    }
}
