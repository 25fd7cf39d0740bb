//! What goals cost, beside compiling the same files.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{GEN, files, measure, median, words};

/// A replay waits for each answer, so with one job its time is a bound on its processor time.
pub fn run(name: &str, folder: &Path) {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let has_ending = |file: &PathBuf| file.extension().is_some_and(|ending| ending == "v");
    let (mut compiling, mut source_bytes) = (0.0, 0);
    for source in files(folder).filter(has_ending) {
        source_bytes += source.metadata().expect("a source").len();
        let compiled =
            scratch.path().join(source.file_name().expect("a name")).with_extension("vo");
        let mut coqc = Command::new("time");
        coqc.args(["-f", "%U %S", "coqc", "-w", "none", "-no-glob", "-R"]).arg(folder).arg(name);
        coqc.arg("-o").args([compiled, source]);
        let report = coqc.output().expect("coqc");
        assert!(report.status.success(), "{}", String::from_utf8_lossy(&report.stderr));
        let seconds = String::from_utf8_lossy(&report.stderr).into_owned();
        compiling += seconds.split_whitespace().flat_map(str::parse::<f64>).sum::<f64>();
    }
    let cache = scratch.path().join("cache");
    let asking = format!(". --deny-warnings --ask-prover goals --cache {}", cache.display());
    let first = measure(GEN, &words(&format!("{asking} -j 1")), folder);
    let runs: Vec<_> =
        (0..9).map(|_| [".", &asking].map(|line| measure(GEN, &words(line), folder))).collect();
    let [plain, again] = [0, 1].map(|index| median(runs.iter().map(|run| run[index]).collect()));
    println!(
        "{name:9} replay {:.0} s, coqc {compiling:.0} s; cached {:.3} s, without goals {:.3} s; \
         the site grows by {:.1} MB, for {:.1} MB of source",
        first.seconds,
        again.seconds,
        plain.seconds,
        again.megabytes - plain.megabytes,
        source_bytes as f64 / 1e6
    );
}

/// A first run on one module, with one core and with all.
pub fn on_all_cores(source: &Path) {
    let (folder, name) = (source.parent().expect("a folder"), source.file_name().expect("a name"));
    let [one, all] = [" -j 1", ""].map(|jobs| {
        let cache = tempfile::tempdir().expect("a scratch folder");
        let asking = format!("--ask-prover goals --cache {}{jobs}", cache.path().display());
        measure(GEN, &words(&format!("{} --deny-warnings {asking}", name.display())), folder)
            .seconds
    });
    println!("cores     {}: {one:.1} s on one, {all:.1} s on all", name.display());
}
