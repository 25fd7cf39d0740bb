//! Runs rocqfold and a peer in turn on real libraries, and prints time, memory and site size.
//!
//! `cargo bench` runs it all; `cargo bench -- stdpp again goals serve deps scale growth` runs parts.
//! docs/performance.md says what it needs.

mod earlier;
mod edits;
mod goals;
mod growth;
mod review;
mod serve;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use flate2::Compression;
use flate2::read::GzEncoder;

const GEN: &str = env!("CARGO_BIN_EXE_gen");
const ROUNDS: usize = 3;
/// Our runs are short, so noise weighs more on them, and each round has several.
const OUR_RUNS: usize = 3;
const COPIES: usize = 10;

#[derive(Clone, Copy)]
struct Measure {
    seconds: f64,
    mebibytes: f64,
    megabytes: f64,
    /// The same with each file compressed, if that was asked for.
    compressed: Option<f64>,
}

impl std::fmt::Display for Measure {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:7.3} s {:6.0} MiB {:6.1} MB", self.seconds, self.mebibytes, self.megabytes)?;
        self.compressed.iter().try_for_each(|size| write!(f, " ({size:.1} MB compressed)"))
    }
}

fn files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    entries.map(|entry| entry.expect("a readable folder").into_path()).filter(|path| path.is_file())
}

/// The megabytes that a host sends for a site, with gzip on each file.
fn compressed_size(site: &Path) -> f64 {
    let size = |file: PathBuf| {
        let mut packed =
            GzEncoder::new(fs::File::open(file).expect("a file"), Compression::default());
        std::io::copy(&mut packed, &mut std::io::sink()).expect("its content")
    };
    files(site).map(size).sum::<u64>() as f64 / 1e6
}

/// One run into an empty folder.
fn measure(program: &str, arguments: &[String], folder: &Path) -> Measure {
    measure_with(program, arguments, folder, |_| None)
}

/// The same, with what `compressed` makes of the site. GNU time gives the peak memory.
fn measure_with(
    program: &str,
    arguments: &[String],
    folder: &Path,
    compressed: fn(&Path) -> Option<f64>,
) -> Measure {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let (site, report) = (scratch.path().join("site"), scratch.path().join("memory"));
    fs::create_dir(&site).expect("an output folder");
    // So that no run pays for writing out what the one before it left in memory.
    Command::new("sync").status().expect("sync");
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o"]).arg(&report).arg(program).arg("-d").arg(&site).args(arguments);
    let start = Instant::now();
    let status = command.current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null()).status();
    let seconds = start.elapsed().as_secs_f64();
    assert!(status.expect("GNU time").success(), "{program} failed in {}", folder.display());
    let kibibytes: f64 =
        fs::read_to_string(report).expect("time's report").trim().parse().expect("a number");
    let bytes: u64 = files(&site).map(|file| file.metadata().expect("a file").len()).sum();
    Measure {
        seconds,
        mebibytes: kibibytes / 1024.0,
        megabytes: bytes as f64 / 1e6,
        compressed: compressed(&site),
    }
}

fn median(mut measures: Vec<Measure>) -> Measure {
    measures.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    measures[measures.len() / 2]
}

fn words(line: &str) -> Vec<String> {
    line.split(' ').map(str::to_owned).collect()
}

/// The files of a folder with an ending, by their paths from there.
fn named_within(folder: &Path, ending: &str) -> Vec<String> {
    let found = files(folder).filter(|file| file.extension().is_some_and(|it| it == ending));
    let within =
        |file: PathBuf| Path::new(".").join(file.strip_prefix(folder).expect("a file within"));
    found.map(|file| within(file).display().to_string()).collect()
}

/// Runs a peer and us in turn, with the same arguments.
fn against(peer: &str, name: &str, arguments: &[String], folder: &Path) {
    let first = [GEN, peer]
        .map(|it| measure_with(it, arguments, folder, |site| Some(compressed_size(site))));
    let [mut ours, mut theirs] = first.map(|first| vec![first]);
    for round in 0..ROUNDS {
        ours.extend((0..OUR_RUNS).map(|_| measure(GEN, arguments, folder)));
        theirs.extend((round > 0).then(|| measure(peer, arguments, folder)));
    }
    let [ours, theirs] =
        [ours, theirs].map(|all| Measure { compressed: all[0].compressed, ..median(all) });
    let ratio = theirs.seconds / ours.seconds;
    println!("{name:9} rocqfold {ours}\n{:9} {peer:8} {theirs}   {ratio:.0} times as long", "");
}

fn against_coqdoc(name: &str, folder: &Path) {
    let options = words(&format!("--html --toc --utf8 -R . {name}"));
    against("coqdoc", name, &[options, named_within(folder, "v")].concat(), folder);
}

fn against_rocqnavi(name: &str, folder: &Path) {
    let options = words(&format!("-title {name} -Q . {name}"));
    let inputs = ["glob", "v"].map(|ending| named_within(folder, ending)).concat();
    against("rocqnavi", name, &[options, inputs].concat(), folder);
}

/// Copies of a library under names of the same length, so that the offsets in `.glob`s hold.
fn scale(library: &Path) {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let names: Vec<String> = (0..COPIES).map(|copy| format!("UniMat{copy}")).collect();
    for file in files(library).filter(|file| file.extension().is_some_and(|ending| ending == "v")) {
        let Ok(glob) = fs::read_to_string(file.with_extension("glob")) else { continue };
        let source = fs::read(&file).expect("a source");
        for name in &names {
            let copy =
                scratch.path().join(name).join(file.strip_prefix(library).expect("a file within"));
            fs::create_dir_all(copy.parent().expect("a folder")).expect("a new folder");
            fs::write(copy.with_extension("glob"), glob.replace("UniMath.", &format!("{name}.")))
                .expect("a copy");
            fs::write(copy, &source).expect("a copy");
        }
    }
    let runs: Vec<_> = (0..ROUNDS)
        .map(|_| [&names[..1], &names].map(|names| measure(GEN, names, scratch.path())))
        .collect();
    let [one, all] = [0, 1].map(|index| median(runs.iter().map(|run| run[index]).collect()));
    let ratios =
        [all.seconds / one.seconds, all.mebibytes / one.mebibytes, all.megabytes / one.megabytes];
    println!("scale     1 copy   {one}\n{:9} {COPIES} copies{all}   {ratios:.1?} times", "");
}

/// Runs into a folder that holds the site already.
fn again(library: &Path) {
    let site = tempfile::tempdir().expect("a scratch folder");
    let seconds = || {
        let mut command = Command::new(GEN);
        command.args(["-q", "-d"]).arg(site.path()).arg(library);
        let start = Instant::now();
        assert!(command.status().expect("gen").success());
        start.elapsed().as_secs_f64()
    };
    seconds();
    let mut runs: Vec<f64> = (0..9).map(|_| seconds()).collect();
    runs.sort_by(f64::total_cmp);
    println!("again     {:7.3} s", runs[runs.len() / 2]);
}

fn dependencies(library: &Path) {
    let lines = ["analysis --deps include", "."];
    let runs: Vec<_> =
        (0..9).map(|_| lines.map(|line| measure(GEN, &words(line), library))).collect();
    let [part, all] = [0, 1].map(|index| median(runs.iter().map(|run| run[index]).collect()));
    println!("deps      analysis {part}\n{:9} mathcomp {all}", "");
}

/// Runs one part of this benchmark in another release of Debian, with some more of its packages.
fn with_prover(version: &str, packages: &str, part: &str) {
    println!("with the prover {version}:");
    let mut command = Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/with-prover"));
    command.arg(version).arg(std::env::current_exe().expect("this program")).arg(part);
    assert!(command.env("MORE_PACKAGES", packages).status().expect("with-prover").success());
}

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_wanted = |part: &str| wanted.is_empty() || wanted.iter().any(|wanted| wanted == part);
    let installed = |name: &str| {
        let root = Command::new("coqc").arg("-where").output().expect("coqc").stdout;
        Path::new(String::from_utf8_lossy(&root).trim()).join("user-contrib").join(name)
    };
    for name in ["stdpp", "mathcomp", "UniMath"]
        .into_iter()
        .filter(|name| is_wanted(name) && installed(name).is_dir())
    {
        against_coqdoc(name, &installed(name));
    }
    if is_wanted("mathcomp2") {
        with_prover("8.20", "libcoq-mathcomp,libcoq-mathcomp-analysis", "mathcomp");
    }
    if is_wanted("rocqnavi") && which::which("rocqnavi").is_ok() {
        ["stdpp", "Stdlib"].into_iter().for_each(|name| against_rocqnavi(name, &installed(name)));
    } else if is_wanted("rocqnavi") {
        with_prover("9", "", "rocqnavi");
    }
    if is_wanted("again") {
        again(&installed("mathcomp"));
    }
    if is_wanted("goals") {
        goals::run("stdpp", &installed("stdpp"));
        goals::run("mathcomp.ssreflect", &installed("mathcomp/ssreflect"));
    }
    if is_wanted("cores") {
        goals::on_all_cores(&installed("stdpp/list.v"));
    }
    if is_wanted("edits") {
        edits::run(&installed("stdpp"));
    }
    if is_wanted("serve") {
        serve::run(&installed("mathcomp"));
    }
    if is_wanted("deps") {
        dependencies(&installed("mathcomp"));
    }
    if is_wanted("audit") {
        review::audits(&installed("mathcomp"));
    }
    if is_wanted("since") {
        review::since(&installed("mathcomp"));
    }
    if is_wanted("scale") {
        scale(&installed("UniMath"));
    }
    if is_wanted("growth") {
        growth::run();
    }
    if let Some(program) = std::env::var("EARLIER_GEN").ok().filter(|_| is_wanted("earlier")) {
        let there = ["mathcomp", "Stdlib"].into_iter().filter(|name| installed(name).is_dir());
        there.for_each(|name| earlier::run(&program, name, &installed(name)));
    }
    if is_wanted("example") {
        let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/Lib");
        println!(
            "example   rocqfold {}",
            median((0..9).map(|_| measure(GEN, &[], &example)).collect())
        );
    }
}
