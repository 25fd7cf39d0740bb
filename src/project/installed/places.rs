//! Where other libraries are installed, as far as that is known without starting the prover.

use std::ffi::OsString;
use std::path::{Path, PathBuf, absolute};

use crate::base::id::only;
use crate::base::name::{is_under, within};
use crate::base::path::tidy;
use crate::settings::Mapping;

/// Every installation has this file.
pub const PRELUDE: &str = "theories/Init/Prelude.vo";

/// Where opam, Debian, Fedora, Arch, Homebrew, Nix and the Rocq Platform put the prover's
/// libraries, under the prefix of its programs. A `*` stands for any name.
const USUAL_HOMES: [&str; 8] = [
    "lib/coq",
    "lib/rocq",
    "lib/ocaml/coq",
    "lib/*/ocaml/*/coq",
    "lib/ocaml/*/site-lib/coq",
    "lib64/coq",
    "lib64/ocaml/coq",
    "../Resources/lib/coq",
];

/// The variables of the environment in which the prover reads paths.
const PATH_VARIABLES: [&str; 8] = [
    "ROCQPATH",
    "COQPATH",
    "ROCQLIB",
    "COQLIB",
    "ROCQRUNTIMELIB",
    "COQCORELIB",
    "OCAMLPATH",
    "CAML_LD_LIBRARY_PATH",
];

/// The libraries of the prover at `program`: where the environment says, else in a usual place.
pub fn usual_home(program: &Path) -> Option<PathBuf> {
    if let Some(home) = ["ROCQLIB", "COQLIB"].into_iter().find_map(std::env::var_os) {
        return Some(home.into());
    }
    let program = program.canonicalize().ok()?;
    let prefix = program.parent()?.parent()?;
    let homes = USUAL_HOMES.iter().flat_map(|pattern| matching(prefix, pattern));
    let mut homes: Vec<PathBuf> = homes
        .filter(|home| home.join(PRELUDE).is_file())
        .filter_map(|home| home.canonicalize().ok())
        .collect();
    homes.sort();
    homes.dedup();
    only(homes.into_iter())
}

/// The paths under a folder that fit a pattern.
fn matching(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let step = |paths: Vec<PathBuf>, part: &str| match part {
        "*" => {
            let entries = paths.iter().flat_map(|path| path.read_dir()).flatten().flatten();
            entries.map(|entry| entry.path()).collect()
        }
        _ => paths.iter().map(|path| path.join(part)).collect(),
    };
    pattern.split('/').fold(vec![folder.to_owned()], step)
}

/// The libraries of the prover on the path.
pub fn home() -> Option<PathBuf> {
    let mut programs = ["rocq", "coqc", "coqtop"].into_iter().flat_map(which::which);
    programs.find_map(|found| usual_home(&found))
}

/// The folders that a variable lists, as absolute paths. A relative one counts from `build`, where
/// the compiler ran, unless there is no such folder.
pub fn listed_in(variable: &str, build: &Path) -> Vec<PathBuf> {
    let list = std::env::var_os(variable).unwrap_or_default();
    let named = std::env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty());
    let meant =
        |folder: PathBuf| Some(build.join(&folder)).filter(|it| it.is_dir()).unwrap_or(folder);
    named.map(meant).flat_map(absolute).map(|folder| tidy(&folder)).collect()
}

/// The prover's variables, with values that hold in any folder. `findlib_folders` join `OCAMLPATH`.
pub fn path_variables(build: &Path, findlib_folders: &[PathBuf]) -> Vec<(&'static str, OsString)> {
    let value = |variable: &'static str| {
        let added = findlib_folders.iter().filter(|it| variable == "OCAMLPATH" && it.is_dir());
        let folders: Vec<PathBuf> =
            added.flat_map(absolute).chain(listed_in(variable, build)).collect();
        Some((variable, std::env::join_paths(&folders).ok().filter(|_| !folders.is_empty())?))
    };
    PATH_VARIABLES.into_iter().filter_map(value).collect()
}

/// The folders that hold a folder for each library, in the order that they are searched.
pub fn roots(home: Option<&Path>, build: &Path) -> Vec<PathBuf> {
    let named = ["ROCQPATH", "COQPATH"].into_iter().flat_map(|variable| listed_in(variable, build));
    let of_user = std::env::home_dir().map(|home| home.join(".local/share"));
    let defaults = [Vec::from_iter(of_user), vec!["/usr/local/share".into(), "/usr/share".into()]];
    let data = ["XDG_DATA_HOME", "XDG_DATA_DIRS"].into_iter().zip(defaults).flat_map(
        |(variable, default)| {
            Some(listed_in(variable, build)).filter(|listed| !listed.is_empty()).unwrap_or(default)
        },
    );
    let roots = named.chain(data.map(|folder| folder.join("coq")));
    roots.chain(home.map(|home| home.join("user-contrib"))).collect()
}

/// What the prover's own folder `theories` is called: the standard library left it in Rocq 9.
pub fn core_name(home: &Path) -> &'static str {
    if home.join("theories/Lists/List.vo").exists() { "Coq" } else { "Corelib" }
}

/// The module's file under a mapping, without an ending.
pub fn stem_in(mapping: &Mapping, module: &str) -> Option<PathBuf> {
    let is_plain = |part: &str| !part.is_empty() && !part.contains(['/', '\\', ':']);
    let parts = within(&mapping.name, module).split('.');
    let fits = is_under(module, &mapping.name) && parts.clone().all(is_plain);
    fits.then(|| parts.fold(mapping.folder.clone(), |path, part| path.join(part)))
}
