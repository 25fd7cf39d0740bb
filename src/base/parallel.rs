//! Threads, and the sharing out of jobs of very unequal size.

use std::cmp::Reverse;
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::diagnostic::{Diagnostic, Result};

/// KaTeX recurses over a formula, and its frames are large.
const STACK_SIZE: usize = 32 << 20;

/// Starts so many threads, or with `None` one for each processor.
pub fn thread_pool(threads: Option<usize>) -> Result<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    builder.stack_size(STACK_SIZE).start_handler(|_| widen_heap()).build().map_err(|error| {
        let fault = Diagnostic::error("threads", format!("cannot start threads: {error}"));
        fault.hint("try `-j 1`").into()
    })
}

/// Asks for much memory, and gives it back untouched. From that, glibc learns to keep such blocks in
/// the thread's heap. Else it would ask the kernel at each step that the heap grows by, and for each
/// large list, which takes a twentieth of a run.
fn widen_heap() {
    let block = |mebibytes: usize| {
        let mut block = Vec::<u8>::new();
        // Under a limit on memory, the run only does without the gain.
        let _ = block.try_reserve_exact(mebibytes << 20);
        black_box(block)
    };
    drop(block(31));
    drop([block(24), block(24)]);
}

/// Runs `job` on each index of `weights`, the heaviest first, so that no thread is left with a large
/// one at the end. Each thread keeps one `Scratch` throughout. The results are in the indexes' order.
pub fn heaviest_first<Scratch: Default, T: Send>(
    weights: impl Iterator<Item = usize>,
    job: impl Fn(&mut Scratch, usize) -> T + Sync,
) -> Vec<T> {
    heaviest_first_then(weights, job, || ())
}

/// The same, but each thread that finds no job left calls `idle`, while others may still be at theirs.
pub fn heaviest_first_then<Scratch: Default, T: Send>(
    weights: impl Iterator<Item = usize>,
    job: impl Fn(&mut Scratch, usize) -> T + Sync,
    idle: impl Fn() + Sync,
) -> Vec<T> {
    let weights: Vec<usize> = weights.collect();
    let mut queue: Vec<usize> = (0..weights.len()).collect();
    queue.sort_by_key(|&index| Reverse(weights[index]));

    let taken = AtomicUsize::new(0);
    let work_until_none_is_left = |_thread| {
        let mut scratch = Scratch::default();
        let mut done = Vec::new();
        while let Some(&index) = queue.get(taken.fetch_add(1, Ordering::Relaxed)) {
            done.push((index, job(&mut scratch, index)));
        }
        idle();
        done
    };
    let threads = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    let mut done: Vec<(usize, T)> = threads.flat_map_iter(work_until_none_is_left).collect();
    done.sort_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}
