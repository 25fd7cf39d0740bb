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

/// A comparison of MathComp with an index in which a tenth of the lines have other names.
pub fn since(library: &Path) {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let index = scratch.path().join("old.json");
    measure(GEN, &words(&format!("-base mathcomp . --json {}", index.display())), library);
    let json = std::fs::read_to_string(&index).expect("the index");
    let renamed = |(number, line): (usize, &str)| {
        let name = line.split('"').nth(3).and_then(|name| name.rsplit('.').next());
        match name.filter(|_| number % 10 == 0 && line.contains(r#""kind":"lemma""#)) {
            Some(name) => line
                .replacen(&format!(".{name}\""), &format!(".{name}_old\""), 1)
                .replacen(&format!(" {name} "), &format!(" {name}_old "), 1),
            None => line.to_owned(),
        }
    };
    let older = Vec::from_iter(json.lines().enumerate().map(renamed)).join("\n");
    std::fs::write(&index, older).expect("the older index");
    compare("since", &format!("--since {}", index.display()), library);
}
