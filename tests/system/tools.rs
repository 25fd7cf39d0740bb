//! The prover and dune, in whichever versions are on the path.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{GEN, Run, Scratch, run};

/// Runs a script in the scratch folder, with our programs first on the path.
pub fn shell(scratch: &Scratch, script: &str) -> Run {
    let path = with_first(Path::new(GEN).parent().unwrap());
    run(scratch.command("sh", "-ec").arg(script).env("PATH", path))
}

fn with_first(folder: &Path) -> String {
    format!("{}:{}", folder.display(), std::env::var("PATH").unwrap())
}

/// Compiles a source as a module of `T`, and gives what it printed.
pub fn compile(scratch: &Scratch, source: &str) -> String {
    run(&mut scratch.command("coqc", &format!("-w none -Q . T {source}"))).exits(0).stdout
}

/// The first two numbers that a program gives as its version.
fn version_of(program: &str, option: &str) -> (u32, u32) {
    let said = run(Command::new(program).arg(option)).exits(0).stdout;
    let mut numbers = said.split(|c: char| !c.is_ascii_digit()).map(|it| it.parse().unwrap());
    (numbers.next().unwrap(), numbers.next().unwrap())
}

pub fn prover_version() -> (u32, u32) {
    version_of("coqc", "-print-version")
}

pub fn dune_version() -> (u32, u32) {
    version_of("dune", "--version")
}

/// The namespace of the standard library.
pub fn standard_library() -> &'static str {
    if prover_version().0 < 9 { "Coq" } else { "Stdlib" }
}

/// Writes a `dune-project`, and gives the word that the prover's stanzas start with.
pub fn dune_project(scratch: &Scratch) -> &'static str {
    let (word, text) = match dune_version() {
        version if version >= (3, 24) => ("rocq", "(lang dune 3.24)\n(using rocq 0.14)\n"),
        version if version >= (3, 21) && prover_version().0 >= 9 => {
            ("rocq", "(lang dune 3.21)\n(using rocq 0.11)\n")
        }
        version if version >= (3, 16) => ("coq", "(lang dune 3.16)\n(using coq 0.9)\n"),
        _ => ("coq", "(lang dune 2.9)\n(using coq 0.3)\n"),
    };
    scratch.write("dune-project", text);
    word
}

/// A compiled library that has `.glob` files: stdpp if the prover has it, and else our example.
pub fn real_library(scratch: &Scratch) -> (&'static str, PathBuf) {
    let home = run(&mut scratch.command("coqc", "-where")).exits(0).stdout;
    let stdpp = Path::new(home.trim()).join("user-contrib/stdpp");
    if stdpp.join("option.glob").exists() {
        return ("stdpp", stdpp);
    }
    scratch.add_example("Lib");
    shell(scratch, "cd Lib; coq_makefile -f _CoqProject -o Makefile; make").exits(0);
    ("Lib", scratch.path("Lib"))
}

/// Puts a toplevel first on the path that runs `script` before the real one, which is `$real`
/// there. It skips the script if it is only asked where it lives.
pub fn with_toplevel(scratch: &Scratch, script: &str, arguments: &str) -> Command {
    let name = if which::which("rocq").is_ok() { "rocq" } else { "coqtop" };
    let real = which::which(name).unwrap();
    let spy = format!("case \"$*\" in *-where) ;; *) {script} ;; esac\nexec \"$real\" \"$@\"");
    scratch.write("spy", format!("#!/bin/sh\nreal={}\n{spy}\n", real.display()));
    run(&mut scratch.command("install", &format!("-D -m 755 spy bin/{name}"))).exits(0);
    let mut command = scratch.command(GEN, arguments);
    command.env("PATH", with_first(&scratch.path("bin")));
    command
}

/// A script for `with_toplevel` that pipes the toplevel's input through a filter. It ends with the
/// toplevel, though the filter still waits.
pub fn filtered_by(filter: &str) -> String {
    format!("(exec 2> /dev/null; {filter}) | {{ \"$real\" \"$@\"; kill $$; }}; exit")
}

/// The same for a filter that runs these branches of a `case` on each line, before it passes that on.
pub fn line_by_line(branches: &str) -> String {
    let each = format!("case $line in {branches} esac; printf '%s\\n' \"$line\"");
    filtered_by(&format!("while IFS= read -r line; do {each}; done"))
}
