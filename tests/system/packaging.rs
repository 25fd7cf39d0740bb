//! A release's archive runs on a bare system, through the action and through opam.

use std::path::Path;

use crate::common::{Scratch, in_repository, run};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Gives the archive's name, less its ending. The action always looks for musl's.
fn release(scratch: &Scratch) -> String {
    let musl = format!("{}-unknown-linux-musl", std::env::consts::ARCH);
    let libraries =
        run(&mut scratch.command("rustc", &format!("--print target-libdir --target {musl}")))
            .stdout;
    let target =
        if Path::new(libraries.trim()).exists() { musl } else { musl.replace("musl", "gnu") };
    let mut command = scratch.command(
        in_repository("packaging/release").to_str().unwrap(),
        &format!("{target} releases/v{VERSION}"),
    );
    let build_folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("release");
    command
        .env("PROFILE", "dev")
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "false");
    run(command
        .env("CARGO_TARGET_DIR", build_folder)
        .env("RUSTFLAGS", "-C target-feature=+crt-static"))
    .exits(0);
    format!("rocqfold-{VERSION}-{target}")
}

#[test]
#[ignore = "it compiles the crate anew, so only .ci/run runs it"]
fn the_archive() {
    let scratch = Scratch::with_example("root/project");
    let name = release(&scratch);
    let archive = format!("releases/v{VERSION}/{name}.tar.gz");
    run(&mut scratch.command("tar", &format!("-xzf {archive} -C root --strip-components 1")))
        .exits(0);
    assert!(
        scratch.read("root/rocqfold.1").contains(".TH")
            && scratch.read("root/completions/rocqfold.zsh").contains("--serve")
    );
    assert!(scratch.read("root/LICENSE").contains("MIT"));

    let program = std::fs::read(scratch.path("root/bin/rocqfold")).unwrap();
    assert!(
        memchr::memmem::find(&program[program.len() - 5000..], b".symtab").is_none(),
        "not stripped"
    );

    // The root holds nothing but the archive and the example. Where only an administrator may
    // change roots, an empty environment must do.
    let ways = ["chroot", "unshare --map-root-user chroot"];
    let is_allowed =
        |way: &&str| run(&mut scratch.command("env", &format!("{way} / true"))).status == Some(0);
    let start = ways
        .into_iter()
        .find(is_allowed)
        .map_or("-i -C root bin".to_owned(), |way| format!("{way} root /bin"));
    run(&mut scratch.command("env", &format!("{start}/rocqfold -d site project")))
        .exits(0)
        .says("6 modules");
    scratch.assert_sound("root/site");

    let opam = |arguments: &str| {
        run(scratch.command("opam", arguments).env("OPAMROOT", scratch.path("opam"))).exits(0)
    };
    scratch.write("packages/repo", "opam-version: \"2.0\"");
    opam("lint root/rocqfold.opam");
    opam("init --bare --no-setup --disable-sandboxing --bypass-checks local packages");
    opam("switch create empty --empty");
    opam(&format!("pin add --yes rocqfold file://{}", scratch.path(&archive).display()));
    assert!(opam("exec -- rocqfold --version").stdout.contains(VERSION));

    let wanted = archive.replace("linux-gnu", "linux-musl");
    if wanted != archive {
        let repack = "mv root \"$0\" && tar -czf \"$1\" \"$0\" && mv \"$0\" root && sha256sum \"$1\" > \"$1.sha256\"";
        run(scratch.command("sh", "-ec").args([repack, &name.replace("gnu", "musl"), &wanted]))
            .exits(0);
    }
    let action = || {
        let mut command = scratch.command(in_repository("packaging/action").to_str().unwrap(), "");
        command.env("RELEASES", format!("file://{}", scratch.path("releases").display()));
        command
            .env("RUNNER_TEMP", scratch.path(""))
            .env("GITHUB_PATH", scratch.path("path"))
            // An action that is pinned by a commit is told no version.
            .env("VERSION", "")
            .env("SINCE", "old.json")
            .env("GITHUB_STEP_SUMMARY", "summary")
            .env("AUDIT", "gauss  Collatz.collatz");
        run(command.env("ARGUMENTS", "-d acted\n-t 'Two $words' root/project"))
    };
    scratch.write("old.json", r#"{"format": 1, "modules": [], "declarations": []}"#);
    action().exits(0);
    assert!(scratch.read("summary").starts_with("### Added"));
    assert!(scratch.page("acted/index.html").shows("Two $words"));
    assert!(scratch.page("acted/site-audit.html").shows("2 results"));
    assert!(Path::new(scratch.read("path").trim()).join("rocqfold").exists());
    scratch.write(&wanted, "changed on its way");
    assert!(action().exits(1).stdout.contains("the checksum"));
}
