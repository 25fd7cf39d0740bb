//! What goals cost after an edit to one proof: in a later run, and under `--serve`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::{GEN, files, words};

const GOALS: &str = "-q -d site --ask-prover goals";

/// Runs a program in a folder, and gives the seconds that it took.
fn timed(folder: &Path, program: &str, arguments: &str) -> f64 {
    let start = Instant::now();
    let status = Command::new(program).args(words(arguments)).current_dir(folder).output();
    assert!(status.expect("the program").status.success(), "{program} {arguments}");
    start.elapsed().as_secs_f64()
}

/// Adds a step to the first opaque proof after the middle of a source.
fn edit(source: &Path, step: &str) {
    let mut text = fs::read_to_string(source).expect("a source");
    let middle = text.floor_char_boundary(text.len() / 2);
    let end = middle + text[middle..].find("Qed.").expect("an opaque proof");
    let start = text[..end].rfind("Proof.").expect("its start") + "Proof.".len();
    text.insert_str(start, step);
    fs::write(source, text).expect("an edit");
}

/// Edits a compiled copy of stdpp.
pub fn run(library: &Path) {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let folder = scratch.path();
    let mut project = "-Q . stdpp\n-arg -w -arg none\n".to_owned();
    let is_source = |file: &std::path::PathBuf| file.extension().is_some_and(|it| it == "v");
    for source in files(library).filter(|file| is_source(file) && file.parent() == Some(library)) {
        let name = source.file_name().expect("a name");
        fs::copy(&source, folder.join(name)).expect("a copy");
        project += &format!("{}\n", name.display());
    }
    fs::write(folder.join("_CoqProject"), project).expect("a project file");
    timed(folder, "coq_makefile", "-f _CoqProject -o Makefile");
    timed(folder, "make", "-j4");
    let first = timed(folder, GEN, GOALS);
    println!("edits     a first run {first:.1} s");
    for name in ["decidable.v", "base.v"] {
        edit(&folder.join(name), " idtac.");
        timed(folder, "make", "-j4");
        let again = timed(folder, GEN, GOALS);
        println!(
            "{:9} after an edit to {name} {again:.2} s, which is {:.3} of it",
            "",
            again / first
        );
    }
    timed(folder, GEN, "-q -d fresh --ask-prover goals --cache unused");
    timed(folder, "diff", "-r site fresh");
    served(folder);
}

/// Steps to add under `--serve`, by what they do to the proof. Each defines that word in a goal.
const SERVED_EDITS: [(&str, &str); 3] = [
    ("harmless", "pose (harmless := 0). clear harmless."),
    ("universes", "pose (universes := Type). clear universes."),
    ("failing", "pose (failing := 0). fail."),
];

/// From saving a proof in the largest module until its page is there, and until its goals are.
fn served(folder: &Path) {
    let sources = files(folder).filter(|file| file.extension().is_some_and(|it| it == "v"));
    let largest =
        sources.max_by_key(|file| file.metadata().expect("a file").len()).expect("a source");
    let name = largest.file_stem().expect("a name").display().to_string();
    let compiling = timed(folder, "coqc", &format!("-w none -Q . stdpp {name}.v"));
    println!("{:9} coqc takes {compiling:.1} s for {name}.v", "");
    let mut command = Command::new(GEN);
    command.args(words(&format!("{GOALS} --serve 0"))).current_dir(folder).stderr(Stdio::null());
    let mut server = command.spawn().expect("a server");
    for (word, steps) in SERVED_EDITS {
        sleep(Duration::from_secs(3));
        let start = Instant::now();
        edit(&largest, &format!(" {steps}"));
        let is_in = |file: &str, text: &str| {
            fs::read_to_string(folder.join("site").join(file)).is_ok_and(|it| it.contains(text))
        };
        let wanted = [format!("stdpp.{name}.html"), format!("goal-stdpp.{name}.js")];
        let [page, goals] = wanted.map(|file| {
            while !is_in(&file, &format!("{word} :=")) {
                sleep(Duration::from_millis(10));
            }
            start.elapsed().as_secs_f64()
        });
        let share = goals / compiling;
        println!(
            "{:9} served, {word}: the page {page:.2} s, its goals {goals:.1} s, {share:.2} of coqc",
            ""
        );
    }
    server.kill().and_then(|()| server.wait()).expect("its end");
}
