//! How time and memory grow with ten times an input, where that could well be more than linear.

use std::fs;
use std::path::Path;

use crate::{GEN, measure, median, words};

/// An input of any size.
struct Input {
    name: &'static str,
    small: usize,
    /// Writes it into a folder, and gives the options to read it.
    write: fn(&Path, usize) -> &'static str,
}

const INPUTS: &[Input] = &[
    Input { name: "includes", small: 600, write: chain_of_includes },
    Input { name: "guide", small: 1000, write: guide_of_links },
    Input { name: "renames", small: 3000, write: renamed_lemmas },
    Input { name: "patterns", small: 3000, write: blacklist },
    Input { name: "coqdep", small: 4000, write: dependencies },
];

/// Measures each input at two sizes.
pub fn run() {
    for Input { name, small, write } in INPUTS {
        let [small, large] = [*small, 10 * small].map(|size| {
            let scratch = tempfile::tempdir().expect("a scratch folder");
            let arguments = words(write(scratch.path(), size));
            median((0..9).map(|_| measure(GEN, &arguments, scratch.path())).collect())
        });
        let ratios = [large.seconds / small.seconds, large.mebibytes / small.mebibytes];
        println!("growth    {name:9}{small}\n{:19}{large}   {ratios:.1?} times", "");
    }
}

fn put(folder: &Path, name: &str, lines: impl Iterator<Item = String>) {
    fs::write(folder.join(name), String::from_iter(lines)).expect("a new file");
}

/// Modules that each include the one before, and add a name.
fn chain_of_includes(folder: &Path, length: usize) -> &'static str {
    let link = |n: usize| match n {
        0 => "Module M0. End M0.\n".to_owned(),
        _ => format!("Module M{n}. Include M{}. Definition x{n} := 0. End M{n}.\n", n - 1),
    };
    put(folder, "A.v", (0..=length).map(link));
    "A.v"
}

/// A guide whose links, a quarter of each kind, name as many lemmas of one module.
fn guide_of_links(folder: &Path, links: usize) -> &'static str {
    put(folder, "A.v", (0..links).map(|n| format!("Lemma fact_{n} : {n} = {n}. Admitted.\n")));
    let line = |n: usize| match 4 * n / links {
        0 => format!("| Lemma {n} | A.v | `fact_{n}` |\n"),
        1 => format!("\nSee [it](rocq:A.fact_{n}).\n"),
        2 => format!("\nSee [it](A.v#L{n}).\n"),
        _ => format!("\n```rocq-quote\nfact_{n}\n```\n"),
    };
    let head = "| Paper | File | Name |\n|-|-|-|\n".to_owned();
    put(folder, "guide.md", [head].into_iter().chain((0..links).map(line)));
    "A.v guide.md"
}

/// A module whose lemmas all have other names than in an earlier index.
fn renamed_lemmas(folder: &Path, count: usize) -> &'static str {
    let lemmas =
        |stem| (0..count).map(move |n| format!("Lemma {stem}_{n} x : f x = {n}. Admitted.\n"));
    put(folder, "A.v", lemmas("old"));
    measure(GEN, &words("A.v --json old.json"), folder);
    put(folder, "A.v", lemmas("new"));
    "A.v --since old.json"
}

/// As many lemmas as patterns, which all start alike.
fn blacklist(folder: &Path, count: usize) -> &'static str {
    put(
        folder,
        "A.v",
        (0..count).map(|n| format!("Lemma generated_fact_{n}_x : True. Admitted.\n")),
    );
    put(folder, "list", (0..count).map(|n| format!("generated_fact*_{}_*\n", 2 * n)));
    "A.v --index-blacklist list"
}

/// A graph in which each file needs three earlier ones.
fn dependencies(folder: &Path, count: usize) -> &'static str {
    put(folder, "A.v", std::iter::empty());
    let rule = |n: usize| format!("m{n}.vo: m{}.vo m{}.vo m{}.vo\n", n - 1, n / 2, n / 3);
    put(folder, "depend", (1..count).map(rule));
    "A.v --file-graph-from-depend depend"
}
