//! The tutorial's commands, as they are written.

use std::path::Path;

use crate::common::{GEN, Scratch, in_repository, run};

#[test]
fn from_an_empty_folder_to_a_published_site() {
    let manual = std::fs::read_to_string(in_repository("docs/tutorial.md")).unwrap();
    let blocks = manual.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let scratch = Scratch::with(&[("steps.sh", &blocks.collect::<String>())]);
    run(&mut scratch.command("git", "init -q --bare host")).exits(0);
    let path = format!(
        "{}:{}",
        Path::new(GEN).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let author = ["AUTHOR_NAME", "AUTHOR_EMAIL", "COMMITTER_NAME", "COMMITTER_EMAIL"]
        .map(|part| (format!("GIT_{part}"), "test"));
    let mut shell = scratch.command("sh", "-e steps.sh");
    let said = run(shell.env("PATH", path).env("REPOSITORY", scratch.path("host")).envs(author))
        .exits(0)
        .stderr;
    assert!(!said.contains("warning"), "{said}");

    run(&mut scratch.command("git", "clone -q -b gh-pages host site")).exits(0);
    scratch.assert_sound("site");
    let page = scratch.read("site/Sheep.Count.html");
    assert!(
        ["<math", "<strong>induction", "= 12", "id=\"step-"].iter().all(|part| page.contains(part))
    );
    assert!(scratch.page("site/index.html").links("counting", "Sheep.Count.html"));
}
