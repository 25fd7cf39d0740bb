//! Where other libraries are installed. The prover is not started to find out.

use std::path::{Path, PathBuf};

use crate::base::id::only;
use crate::base::name::{is_under, within};
use crate::settings::Mapping;

/// Every installation has this file.
pub const PRELUDE: &str = "theories/Init/Prelude.vo";

/// Where opam and Debian put the libraries of the prover at `program`, unless the environment says.
pub fn usual_home(program: &Path) -> Option<PathBuf> {
    if let Some(home) = ["ROCQLIB", "COQLIB"].into_iter().find_map(std::env::var_os) {
        return Some(home.into());
    }
    let program = program.canonicalize().ok()?;
    let prefix = program.parent()?.parent()?;
    let homes = ["lib/coq", "lib/ocaml/coq"].map(|home| prefix.join(home));
    only(homes.into_iter().filter(|home| home.join(PRELUDE).is_file()))
}

pub fn home() -> Option<PathBuf> {
    ["rocq", "coqc", "coqtop"]
        .into_iter()
        .flat_map(which::which)
        .find_map(|found| usual_home(&found))
}

/// The folders that hold a folder for each library, in the order that they are searched.
pub fn roots(home: Option<&Path>) -> Vec<PathBuf> {
    let variables = ["ROCQPATH", "COQPATH"].into_iter().filter_map(std::env::var_os);
    let listed = variables.flat_map(|list| Vec::from_iter(std::env::split_paths(&list)));
    let named = listed.filter(|root| !root.as_os_str().is_empty());
    named.chain(home.map(|home| home.join("user-contrib"))).collect()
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
