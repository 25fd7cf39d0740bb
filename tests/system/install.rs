//! Each way of installing gives binaries that work outside the checkout.

use std::path::Path;

use crate::common::{Scratch, in_repository, run};

#[test]
#[ignore = "it compiles the crate anew, so only .ci/run runs it"]
fn from_the_path_a_git_url_and_a_package() {
    let scratch = Scratch::with_example("project");
    // The dependencies that this test was built with serve again. Only the results go elsewhere.
    let own_target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let target = scratch.path("target");
    let cargo = |arguments: &str, last: &Path| {
        let mut command = scratch.command(env!("CARGO"), arguments);
        command.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", own_target);
        run(command.arg(last)).exits(0);
    };
    cargo(
        "package --offline --allow-dirty --no-verify --manifest-path",
        &in_repository("Cargo.toml"),
    );
    let package = concat!("rocqfold-", env!("CARGO_PKG_VERSION"));
    run(scratch.command("tar", "-xzf").arg(target.join(format!("package/{package}.crate"))))
        .exits(0);
    // The whole tree, since `--git` looks at every manifest in it.
    let commit = "mkdir repository; cd repository; git init -q
        git --work-tree=\"$0\" add --all
        git -c user.name=t -c user.email=t@t.example commit -qm t";
    run(scratch.command("sh", "-ec").arg(commit).arg(in_repository(""))).exits(0);

    let url = format!("file://{}", scratch.path("repository").display());
    for (root, way, source) in [
        ("a", "--path", in_repository("")),
        ("b", "--git", url.into()),
        ("c", "--path", scratch.path(package)),
    ] {
        // Each way compiles the crate anew, and to optimise it takes most of that time.
        let unoptimised = "--debug --config profile.dev.package.rocqfold.opt-level=0";
        cargo(&format!("install --locked {unoptimised} --root {root} {way}"), &source);
        for binary in ["gen", "rocqfold"] {
            let program = scratch.path(&format!("{root}/bin/{binary}"));
            run(&mut scratch
                .command(program.to_str().unwrap(), &format!("-d {root}/{binary} project")))
            .exits(0)
            .says("6 modules");
            scratch.assert_sound(&format!("{root}/{binary}"));
        }
    }
}
