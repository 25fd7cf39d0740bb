//! The order in which modules are offered to a reader.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::name::compare_modules;
use crate::module::Module;

/// The names of the project's modules, in the order of their inputs. The files of one folder go by
/// name.
pub fn as_given(modules: &[Module]) -> Vec<String> {
    let mut sorted: Vec<&Module> = modules.iter().filter(|module| module.is_own()).collect();
    sorted.sort_by_key(|module| module.position);
    sorted.into_iter().map(|module| module.name.clone()).collect()
}

/// Adds a run's modules to those of earlier runs. The result does not depend on which of several
/// runs on one new module each came first.
pub fn merged(mut earlier: Vec<String>, given: Vec<String>) -> Vec<String> {
    let is_given: FxHashSet<&String> = given.iter().collect();
    let places: Vec<usize> =
        (0..earlier.len()).filter(|&at| is_given.contains(&earlier[at])).collect();
    if places.len() == given.len() {
        places.into_iter().zip(given).for_each(|(at, name)| earlier[at] = name);
        return earlier;
    }
    let by_name = || earlier.iter().position(|name| compare_modules(name, &given[0]).is_gt());
    let at = places.first().copied().or_else(by_name).unwrap_or(earlier.len());
    earlier.retain(|name| !is_given.contains(name));
    earlier.splice(at..at, given);
    earlier
}

/// Each module after those that it imports, and otherwise as in `given`.
pub fn by_imports(given: &[usize], imports: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let rank: FxHashMap<usize, usize> = given.iter().copied().zip(0..).collect();
    enum Step {
        Visit(usize),
        Place(usize),
    }
    let mut pending: Vec<Step> = given.iter().rev().map(|&module| Step::Visit(module)).collect();
    let (mut visited, mut order) = (FxHashSet::default(), Vec::new());
    while let Some(step) = pending.pop() {
        match step {
            Step::Visit(module) if visited.insert(module) => {
                let mut needed = imports(module);
                needed.sort_by_key(|import| rank.get(import));
                pending.push(Step::Place(module));
                pending.extend(needed.into_iter().rev().map(Step::Visit));
            }
            Step::Visit(_) => {}
            Step::Place(module) => order.push(module),
        }
    }
    order
}

/// The same, where names that share none with the earlier ones come after them all.
pub fn appended(mut earlier: Vec<String>, given: Vec<String>) -> Vec<String> {
    let known: FxHashSet<&String> = earlier.iter().collect();
    if given.iter().any(|name| known.contains(name)) {
        return merged(earlier, given);
    }
    earlier.extend(given);
    earlier
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merge(earlier: &str, given: &str) -> String {
        let names = |text: &str| text.split_whitespace().map(str::to_owned).collect();
        merged(names(earlier), names(given)).join(" ")
    }

    #[test]
    fn a_run_keeps_the_places_that_its_modules_had() {
        assert_eq!(merge("P B A", "B"), "P B A");
        assert_eq!(merge("P B A", "A P"), "A B P");
        assert_eq!(merge("P B A", "B N"), "P B N A");
        assert_eq!(merge("A C", "B"), "A B C");
        assert_eq!(merge("", "B A"), "B A");
    }

    #[test]
    fn imports_come_first_even_in_a_circle() {
        let imports = [vec![2], vec![], vec![3], vec![0]];
        assert_eq!(by_imports(&[1, 0, 2, 3], |module| imports[module].clone()), [1, 3, 2, 0]);
    }
}
