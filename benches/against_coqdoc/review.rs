//! What the options for reviewers add to a plain run.

use std::path::Path;

use crate::{GEN, measure, median, words};

const RESULTS: &str = "Sylow's_theorem pgroup.Cauchy Cayley_Hamilton SchurZassenhaus_split \
    JordanHolderUniqueness Burnside_p_a_q_b Hall_exists Wedderburn_sum Fundamental_Theorem_of_Algebraics \
    first_orthogonality_relation";

/// Runs with and without some options in turn.
fn compare(label: &str, options: &str, library: &Path) {
    let lines = ["-base mathcomp .".to_owned(), format!("-base mathcomp . {options}")];
    let runs: Vec<_> =
        (0..15).map(|_| lines.each_ref().map(|line| measure(GEN, &words(line), library))).collect();
    let [plain, with] = [0, 1].map(|index| median(runs.iter().map(|run| run[index]).collect()));
    let ratio = with.seconds / plain.seconds;
    println!("{label:9} without  {plain}\n{:9} with     {with}   {ratio:.2} times as long", "");
}

/// Ten audits of MathComp's results, with no prover.
pub fn audits(library: &Path) {
    compare("audit", &format!("--audit {}", RESULTS.replace(' ', " --audit ")), library);
}
