//! What the user is told about the links of the whole site.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, Severity, some_of};
use crate::base::name::{folders_around, is_under};
use crate::project::Coverage;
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
    let mut remarks: Vec<_> = links.sites.iter().rev().filter(is_unused).map(unused).collect();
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

fn unused(site: &ExternalSite) -> Diagnostic {
    let message = format!("`-external {} {}` matches no reference", site.url, site.namespace);
    let hint = "the URL comes first, then a module's name or its start, such as `mathcomp.algebra`";
    // Only a name that no module can have is surely a mistake.
    match site.namespace.contains(['/', ':']) {
        true => Diagnostic::warning("unused-external", message).hint(hint),
        false => Diagnostic::note("unused-external", message).hint(hint),
    }
}

fn unlinked(library: &Library, links: &Links, referred: &FxHashSet<&str>) -> Option<Diagnostic> {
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
    let names = Vec::from_iter(libraries);
    let message =
        format!("no links to these libraries, whose sites are not known: {}", some_of(&names));
    let note = Diagnostic::note("unlinked-library", message);
    (!names.is_empty()).then(|| note.hint("give each one's site with `-external URL NAME`"))
}
