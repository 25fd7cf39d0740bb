//! What the user is told about the links of the whole site.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, Severity, some_of};
use crate::base::name::{folders_around, is_under};
use crate::module::GlobState;
use crate::project::{Coverage, is_left_out};
use crate::settings::{ExternalSite, Links, Settings};
use crate::xref::Library;

const STANDARD: [&str; 4] = ["Coq", "Corelib", "Stdlib", "Ltac2"];

/// Which `-external` does nothing, and which other libraries could be linked.
pub fn on_other_libraries(
    library: &Library,
    settings: &Settings,
    coverage: &Coverage,
    is_ours: impl Fn(&str) -> bool,
) -> Vec<Diagnostic> {
    let Settings { links, pages, .. } = settings;
    let referred = library
        .modules
        .iter()
        .filter(|module| !module.is_elsewhere())
        .flat_map(|module| &module.glob.libraries);
    let mut referred: FxHashSet<&str> = referred.map(String::as_str).collect();
    let is_unused = |site: &&ExternalSite| {
        site.is_given && !referred.iter().any(|module| is_under(module, &site.namespace))
    };
    let has_references =
        library.modules.iter().any(|module| module.glob_state != GlobState::Absent);
    let unused_sites = links.sites.iter().rev().filter(is_unused);
    let mut remarks: Vec<_> =
        unused_sites.filter_map(|site| unused(site, has_references)).collect();
    // The same options serve every file, and one file uses few libraries.
    if matches!(coverage, Coverage::OneSource) {
        remarks.retain(|remark| remark.severity == Severity::Warning);
    }
    referred.retain(|module| !is_ours(module));
    // A page on its own is not expected to link to the rest of its library.
    if !pages.is_single {
        remarks.extend(unlinked(library, links, &referred));
    }
    remarks
}

/// The remark on a site that nothing refers to. Without a `.glob` nothing can, which another note says.
fn unused(site: &ExternalSite, has_references: bool) -> Option<Diagnostic> {
    let message = format!("`-external {} {}` matches no reference", site.url, site.namespace);
    // Only a name that no module can have is surely a mistake.
    if site.namespace.contains(['/', ':']) {
        let hint =
            "the URL comes first, then a module's name or its start, such as `mathcomp.algebra`";
        return Some(Diagnostic::warning("unused-external", message).hint(hint));
    }
    let hint = "its name must be a module's, or the start of one, such as `mathcomp.algebra`";
    has_references.then(|| Diagnostic::note("unused-external", message).hint(hint))
}

fn unlinked(library: &Library, links: &Links, referred: &FxHashSet<&str>) -> Vec<Diagnostic> {
    let own_folders: FxHashSet<&str> =
        library.modules.iter().flat_map(|module| folders_around(&module.name)).collect();
    let mut libraries = BTreeSet::new();
    for &module in referred {
        let has_site = links.sites.iter().any(|site| is_under(module, &site.namespace));
        if !has_site {
            // The shortest start of its name that this site does not share: `mathcomp.algebra`.
            let start = folders_around(module).find(|start| !own_folders.contains(start));
            libraries.insert(start.unwrap_or(module));
        }
    }
    libraries.retain(|name| !STANDARD.contains(name) && !name.is_empty());
    let (own, others): (Vec<&str>, Vec<&str>) =
        libraries.into_iter().partition(|name| is_left_out(library.modules, name));
    let mut notes = Vec::new();
    if !own.is_empty() {
        let message = format!(
            "no links to these parts of the project, which the run leaves out: {}",
            some_of(&own)
        );
        let hint = "give their sources too, or with `-external URL NAME` the site that has them";
        notes.push(Diagnostic::note("left-out", message).hint(hint));
    }
    if !others.is_empty() {
        let message =
            format!("no links to these libraries, whose sites are not known: {}", some_of(&others));
        let hint = "give each one's site with `-external URL NAME`";
        notes.push(Diagnostic::note("unlinked-library", message).hint(hint));
    }
    notes
}
