//! Awkward folders, names and pipes.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::Stdio;

use crate::common::{GEN, Scratch, files, run};

#[test]
fn names_with_spaces_and_signs() {
    let scratch = Scratch::with(&[
        ("my dir/a #1 50%.v", "Definition a := 0."),
        ("żółw/é?.v", "Definition b := 0."),
        ("żółw/é*.v", "Definition c := 0."),
    ]);
    run(scratch.command(GEN, "-base L . -redirect --toc -d").arg("out #%")).exits(0);
    scratch.assert_sound("out #%");
    assert!(scratch.page("out #%/L.my dir.a #1 50%.html").ids.contains("a"));
}

#[test]
fn nothing_is_written_outside_the_output_folder() {
    let scratch = Scratch::with(&[
        ("A.v", ""),
        ("A.glob", "F../../escaped\n"),
        ("B.glob", "F../B\n"),
        ("victim", "kept"),
    ]);
    std::fs::create_dir_all(scratch.path("deep/out")).unwrap();
    symlink("../../victim", scratch.path("deep/out/index.html")).unwrap();
    scratch.document("-d deep/out A.v B.glob").exits(0);
    scratch.document("-d deep/out A.v -base /../x -redirect").exits(0);
    assert!(scratch.path("deep/out/A.html").exists());
    let outside: Vec<_> = files(&scratch.path(""))
        .into_keys()
        .filter(|name| !name.starts_with("deep/out/"))
        .collect();
    assert_eq!(outside, ["A.glob", "A.v", "B.glob", "victim"]);
    assert_eq!(scratch.read("victim"), "kept");
}

#[test]
fn no_input_is_overwritten() {
    let scratch = Scratch::with(&[("A.v", "Check 0."), ("index.html", "mine")]);
    scratch.document("A.v -o ./A.v").exits(1).says("would be overwritten");
    scratch.document("A.v --with-header index.html").exits(1).says("would be overwritten");
    assert_eq!([scratch.read("A.v"), scratch.read("index.html")], ["Check 0.", "mine"]);
}

#[test]
fn a_loop_of_links_is_walked_once() {
    let scratch = Scratch::with(&[("src/real/A.v", ""), ("elsewhere/B.v", "")]);
    for (target, link) in [
        ("..", "src/real/up"),
        ("real", "src/alias"),
        ("self", "src/self"),
        ("../elsewhere", "src/linked"),
    ] {
        symlink(target, scratch.path(link)).unwrap();
    }
    scratch.document("-d out -base L src").exits(0).says("2 modules");
    assert!(
        scratch.path("out/L.real.A.html").exists() && scratch.path("out/L.linked.B.html").exists()
    );
}

#[test]
fn a_read_only_output_folder() {
    let scratch = Scratch::with(&[("A.v", ""), ("out/kept", "")]);
    let set_mode = |name, mode| {
        std::fs::set_permissions(scratch.path(name), PermissionsExt::from_mode(mode)).unwrap()
    };
    set_mode("", 0o755);
    set_mode("out", 0o555);
    // No folder is read-only to root, so root runs a copy as nobody.
    let is_root = std::fs::write(scratch.path("out/kept-too"), "").is_ok();
    run(&mut scratch.command("cp", &format!("{GEN} gen"))).exits(0);
    let mut command = scratch.command("./gen", "-d out A.v");
    run(if is_root { command.uid(65534) } else { &mut command })
        .exits(1)
        .says("cannot write it: Permission denied");
    set_mode("out", 0o755);
}

#[test]
fn a_full_disk_leaves_no_part_of_a_file() {
    let scratch = Scratch::with_example(".");
    scratch.document("-d whole").exits(0);
    // A limit on the size of files makes writes fail half-way, as a full disk does.
    run(scratch.command("sh", "-c").args(["trap '' XFSZ; ulimit -f 8; exec \"$0\" -d cut", GEN]))
        .exits(1)
        .says("cannot write it");
    let (whole, cut) = (files(&scratch.path("whole")), files(&scratch.path("cut")));
    assert!(
        cut.len() < whole.len() && cut.iter().all(|(name, bytes)| whole.get(name) == Some(bytes))
    );
}

#[test]
fn a_good_run_mends_what_a_killed_one_left() {
    let scratch = Scratch::with_example(".");
    scratch.document("-d whole").exits(0);
    // Here the limit's signal kills the run in the middle of a write.
    let killed = run(scratch
        .command("sh", "-c")
        .args(["ulimit -c 0; ulimit -f 8; exec \"$0\" -d out", GEN]));
    assert_eq!(killed.status, None);
    assert!(files(&scratch.path("out")).keys().any(|name| name.contains("scratch")));
    scratch.document("-d out").exits(0);
    assert!(files(&scratch.path("out")) == files(&scratch.path("whole")));
}

#[test]
fn closed_pipes() {
    let scratch = Scratch::with(&[("A.v", "(** [ *)")]);
    for arguments in ["A.v --stdout", "--help", "--man", "--completions zsh", "A.v -d out"] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let status =
            scratch.command(GEN, arguments).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(status.code(), Some(0), "{arguments}");
    }
}

#[test]
fn a_toplevel_that_fails_or_hangs() {
    for (script, reason, remedy) in [
        (
            "echo 'Error: broken' >&2",
            "types for 6 modules, since `coqtop` failed: broken",
            "check that the source compiles",
        ),
        ("echo 'Error: Cannot find A' >&2", "failed: Cannot find A", "give its load path"),
        ("exec /bin/sleep 600", "no answer within 1 s", "raise `--type-timeout`"),
    ] {
        let scratch = Scratch::with_example(".");
        scratch.write("script", format!("#!/bin/sh\n{script}\n"));
        run(&mut scratch.command("install", "-m 755 script coqtop")).exits(0);
        let mut command = scratch.command(GEN, "--ask-prover types --type-timeout 1");
        run(command.env("PATH", scratch.path("")))
            .exits(0)
            .says("with 1 warning")
            .says(reason)
            .says(remedy);
        scratch.assert_sound("html");
    }
}

#[test]
fn a_toplevel_that_never_answers_costs_one_warning_for_all_questions() {
    // The second says where it lives, and only then hangs.
    for script in ["exec /bin/sleep 600", "[ \"$1\" = -where ] || exec /bin/sleep 600"] {
        let scratch = Scratch::with_example(".");
        scratch.write("script", format!("#!/bin/sh\necho started >> \"$LOG\"\n{script}\n"));
        run(&mut scratch.command("install", "-m 755 script coqtop")).exits(0);
        let options =
            "--ask-prover types,assumptions,goals --type-timeout 1 --prover-timeout 1 -j 2";
        let mut command = scratch.command(GEN, options);
        run(command.env("PATH", scratch.path("")).env("LOG", scratch.path("log")))
            .exits(0)
            .says("no answer within 1 s of its start")
            .says("with 1 warning");
        assert!(scratch.read("log").lines().count() <= 3);
    }
}

#[test]
fn one_page_replaces_only_a_page() {
    let files = [
        ("A.v", "Definition a := 0."),
        ("B.v", "Definition b := 0."),
        ("A.glob", ""),
        ("Makefile", "all:"),
    ];
    let scratch = Scratch::with(&files);
    for (name, text) in files.into_iter().filter(|(name, _)| *name != "B.v") {
        scratch.document(&format!("-o {name} B.v")).exits(1).says("`-o A.html A.v`");
        assert_eq!(scratch.read(name), text);
    }
    for source in ["A.v", "B.v"] {
        scratch.document(&format!("-o page.txt {source}")).exits(0);
    }
    assert!(scratch.page("page.txt").shows("Definition b"));
}

#[test]
fn a_cache_among_the_files_of_a_project_takes_none_of_them() {
    let own = ["scratch-2024-01/notes.txt", "goals-A-7fc56270-old.json"];
    let scratch =
        Scratch::with(&[("A.v", "Goal True. auto. Qed."), (own[0], "mine"), (own[1], "mine")]);
    scratch.write("script", "#!/bin/sh\n");
    run(&mut scratch.command("install", "-D -m 755 script bin/coqtop")).exits(0);
    run(&mut scratch.command("touch", "-t 202401010000 scratch-2024-01")).exits(0);
    run(scratch
        .command(GEN, "-d html --ask-prover goals --cache . A.v")
        .env("PATH", scratch.path("bin")))
    .exits(0);
    assert_eq!(own.map(|name| scratch.read(name)), ["mine"; 2]);
    assert!(!scratch.path(".gitignore").exists());
}

#[test]
fn installed_libraries_are_found_in_the_usual_places_or_missed_aloud() {
    let glob = "DIGEST NO\nFA\nR15:23 Wool.Yarn <> <> lib\n";
    let scratch =
        Scratch::with(&[("A.v", "Require Import Wool.Yarn."), ("A.glob", glob), ("script", "")]);
    run(&mut scratch.command("install", "-D -m 755 script prefix/bin/rocq")).exits(0);
    let document = || {
        let mut command = scratch.command(GEN, "-d out --deps include A.v");
        run(command.env_clear().env("PATH", scratch.path("prefix/bin"))).exits(0)
    };
    document().says("warning: `--deps` finds no installed library");
    let home = "prefix/lib/aarch64-linux-gnu/ocaml/5.3.0/coq";
    scratch.write(&format!("{home}/theories/Init/Prelude.vo"), "");
    // This is how Rocq 9.3 installs a library: as a findlib package beside its own.
    scratch.write(&format!("{home}/../rocq-wool/META"), "rocqpath = \"Wool\"");
    scratch.write(&format!("{home}/../rocq-wool/rocq.d/Yarn.v"), "Definition yarn := 0.");
    assert!(!document().stderr.contains("warning"));
    assert!(scratch.page("out/Wool.Yarn.html").shows("Definition yarn"));
}
