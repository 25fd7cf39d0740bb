//! This build beside an earlier one of ours, which `EARLIER_GEN` names.

use std::path::Path;

use crate::{GEN, measure, median, words};

/// Runs both in turn on one library.
pub fn run(earlier: &str, name: &str, folder: &Path) {
    let arguments = words(&format!("-base {name} ."));
    let runs: Vec<_> = (0..21)
        .map(|_| [earlier, GEN].map(|program| measure(program, &arguments, folder)))
        .collect();
    let [then, now] = [0, 1].map(|index| median(runs.iter().map(|run| run[index]).collect()));
    println!(
        "{name:9} earlier  {then}\n{:9} now      {now}   {:.2} times as long",
        "",
        now.seconds / then.seconds
    );
}
