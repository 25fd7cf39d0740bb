//! With `--safe`, nothing in a checkout reads, writes or starts anything beyond it.

use std::os::unix::fs::symlink;

use crate::common::{GEN, Run, Scratch, files, run};

const SECRET: &str = "private_text";

/// A checkout in `pr`, beside things that are none of its business.
fn checkout(with: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::with(&[("pr/A.v", "Definition a := 0.")]);
    for name in ["outside/S.v", "outside/s.png", "outside/s.md", "pr/.git/config"] {
        scratch.write(name, format!("Definition {SECRET} := 0."));
    }
    with.iter().for_each(|(name, text)| scratch.write(&format!("pr/{name}"), text));
    scratch
}

/// Runs within the checkout, and asserts that no secret and no script of the checkout got out.
fn document(scratch: &Scratch, arguments: &str) -> Run {
    let before = files(&scratch.path("outside"));
    let mut command = scratch.command(GEN, &format!("--safe {arguments}"));
    let finished = run(command.current_dir(scratch.path("pr")).env("PATH", scratch.path("bin")));
    for site in ["pr/out", "pr/html"].map(|site| scratch.path(site)) {
        for (name, bytes) in
            if site.is_symlink() || !site.exists() { [].into() } else { files(&site) }
        {
            let text = String::from_utf8_lossy(&bytes);
            assert!(!text.contains(SECRET) && !text.contains("alert(1)"), "{arguments}: {name}");
        }
    }
    assert!(files(&scratch.path("outside")) == before && !finished.stderr.contains(SECRET));
    finished
}

#[test]
fn its_config_file_reads_and_writes_nothing_outside() {
    for line in [
        "directory = '../outside'",
        "output = '../outside/S.v'",
        "directory = '.git/hooks'",
        "front-page = '../outside/s.md'",
        "extra-css = ['.git/config']",
        "vernac-file = ['../outside/s.md']",
    ] {
        let scratch = checkout(&[("rocqfold.toml", &format!("inputs = ['A.v']\n{line}"))]);
        document(&scratch, "").exits(1).says("leads out of the checkout");
    }
}

#[test]
fn its_options_put_no_script_in_a_page() {
    let header = "<head><script>alert(1)</script></head><body onload=alert(1)><p>Mill<a href=@@TITLE@@>.</a>";
    let config = "with-header = 'h.html'\ntitle = 'javascript:go()'\ndoc-source-url = 'javascript:alert(1)//'";
    let scratch = checkout(&[
        ("h.html", header),
        ("rocqfold.toml", config),
        ("_CoqProject", "-Q . T COQDOCFLAGS = \"--with-footer h.html\""),
    ]);
    document(&scratch, "").exits(0).says("nothing links to `javascript:");
    let front = scratch.read("pr/html/index.html");
    assert!(front.contains("Mill") && !front.contains("href=\"javascript"));
}

#[test]
fn it_starts_no_program() {
    let config = "show-type-information-using-coqtop-process = true\nfile-graph = 'g.dot'";
    let scratch = checkout(&[("rocqfold.toml", config), ("g.dot", "digraph { a }")]);
    scratch.write("spy", format!("#!/bin/sh\n: > {}\n", scratch.path("ran").display()));
    for program in ["coqtop", "dot"] {
        run(&mut scratch.command("install", &format!("-D -m 755 spy bin/{program}"))).exits(0);
    }
    document(&scratch, "-d out A.v").exits(0).says("cannot start the prover");
    assert!(!scratch.path("ran").exists());
    document(&scratch, "-d out A.v -file-graph g.dot").exits(0);
    assert!(scratch.path("ran").exists());
}

#[test]
fn no_link_project_file_or_image_leads_out() {
    let images = "(**md ![a](../outside/s.png) ![b](i.png) <IMG SRC=../outside/s.png> *)";
    let scratch = checkout(&[("I.v", images), ("_CoqProject", "-Q . T\nA.v\n../outside/S.v")]);
    for (target, link) in [("S.v", "B.v"), ("", "more"), ("s.png", "i.png"), ("S.v", "A.glob")] {
        symlink(format!("../outside/{target}"), scratch.path(&format!("pr/{link}"))).unwrap();
    }
    document(&scratch, "-d out .")
        .exits(0)
        .says("2 modules")
        .says("B.v leads out")
        .says("only bitmaps within");
    document(&scratch, "").exits(0).says("_CoqProject:3:1: warning: ../outside/S.v leads out");
    for named in ["B.v", "more", "A.v --front-page i.png"] {
        document(&scratch, &format!("-d out {named}")).exits(1).says("leads out of the checkout");
    }
    document(&scratch, "-d more A.v").exits(1).says("writes nothing there");
    scratch.document("--safe -d pr/out pr").exits(0);
    assert!(files(&scratch.path("pr/out")).keys().all(|name| !name.starts_with("image")));
}

#[test]
fn what_the_user_names_outside_it_is_trusted() {
    let scratch = checkout(&[]);
    scratch.write("mine/h.html", "<script>mine()</script>");
    scratch.write("mine/rocqfold.toml", "with-header = 'h.html'\ndirectory = 'site'");
    document(&scratch, "--config ../mine/rocqfold.toml A.v").exits(0);
    assert!(scratch.read("mine/site/A.html").contains("<script>mine()"));
}

#[test]
fn no_file_that_was_read_is_overwritten() {
    let scratch =
        Scratch::with(&[("A.v", ""), ("rocqfold.toml", "title = 'Mine'"), ("_CoqProject", "A.v")]);
    for output in ["A.v -o rocqfold.toml", "-o _CoqProject"] {
        scratch.document(output).exits(1).says("would be overwritten");
    }
}

#[test]
fn the_order_of_a_folder_outside_has_no_effect() {
    let scratch = checkout(&[("B.v", "")]);
    ('A'..='L').for_each(|name| scratch.write(&format!("outside/many/{name}.v"), ""));
    let entries = scratch.path("outside/many").read_dir().unwrap();
    let outside: String = entries
        .map(|entry| format!("../outside/many/{}\n", entry.unwrap().file_name().display()))
        .collect();
    scratch.write("pr/_CoqProject", format!("-Q . P\nB.v\nA.v\n{outside}"));
    document(&scratch, "").exits(0);
    assert!(scratch.read("pr/html/P.B.html").contains("rel=\"next\" href=\"P.A.html\""));
}

#[test]
fn a_checkout_cannot_write_a_command_into_the_log() {
    let config = "directory = \"o\\n::error::forged ##[error]forged\"";
    let scratch =
        Scratch::with(&[("A.v", ""), ("_CoqProject", "-Q . L"), ("rocqfold.toml", config)]);
    let said = scratch.document("--safe --message-format github").stderr;
    assert!(
        said.contains("forged") && !said.contains("\n::error::forged") && !said.contains("##["),
        "{said}"
    );
}

#[test]
fn the_error_says_that_safe_left_no_input() {
    let scratch = Scratch::with(&[("outside/S.v", ""), ("checkout/_CoqProject", "../outside/S.v")]);
    let mut command = scratch.command(crate::common::GEN, "--safe");
    crate::common::run(command.current_dir(scratch.path("checkout")))
        .exits(1)
        .says("`--safe` leaves it out");
}

#[test]
fn scripts_that_a_checkout_leaves_in_the_site_are_named() {
    let scratch = Scratch::with(&[
        ("A.v", "(** Of [a]. *) Axiom a : nat."),
        ("B.v", ""),
        ("html/plain.html", "<p>Words</p>"),
    ]);
    // The pages and the data of an earlier run are no such thing.
    for source in ["A.v", "B.v"] {
        scratch
            .document(&format!("--safe -d html -base L --redirect --deny-warnings {source}"))
            .exits(0);
    }
    let forged_data = scratch.read("html/data-L.A.js").replace("<p>", "<p onclick=a>");
    for (name, content) in [
        ("L.Old.html", "<script>a()</script>"),
        ("deep/er.htm", "<a href=' javascript:a()'>"),
        ("logo.svg", "<svg/>"),
        ("data-L.A.js", &forged_data),
    ] {
        scratch.write(&format!("html/{name}"), content);
        scratch
            .document("--safe -d html -base L B.v")
            .exits(0)
            .says("could run a script")
            .says(name);
        std::fs::remove_file(scratch.path(&format!("html/{name}"))).unwrap();
    }
}
