//! Shares out jobs of very unequal size.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// Runs `job` on each index of `weights`, the heaviest first, so that no thread is left with a large
/// one at the end. Each thread keeps one `Scratch` throughout. The results are in the indexes' order.
pub fn heaviest_first<Scratch: Default, T: Send>(
    weights: impl Iterator<Item = usize>,
    job: impl Fn(&mut Scratch, usize) -> T + Sync,
) -> Vec<T> {
    let mut queue: Vec<(usize, usize)> = weights.enumerate().collect();
    queue.sort_by_key(|&(_, weight)| Reverse(weight));
    let next = AtomicUsize::new(0);
    let work = |_| {
        let mut scratch = Scratch::default();
        let taken = std::iter::from_fn(|| queue.get(next.fetch_add(1, Ordering::Relaxed)));
        taken.map(|&(index, _)| (index, job(&mut scratch, index))).collect::<Vec<_>>()
    };
    let threads = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    let mut done: Vec<(usize, T)> = threads.flat_map_iter(work).collect();
    done.sort_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}
