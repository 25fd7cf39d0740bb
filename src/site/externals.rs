//! Tells the user which other libraries could be linked, and which `-external` does nothing.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Site;
use crate::diagnostic::{Diagnostic, some_of};
use crate::name::is_under;

const STANDARD: [&str; 3] = ["Coq", "Corelib", "Stdlib"];

pub fn report(site: &Site, diagnostics: &mut Vec<Diagnostic>) {
    let library = site.library;
    let referred = library.modules.iter().flat_map(|module| &module.glob.libraries);
    let referred: FxHashSet<&str> = referred.map(String::as_str).collect();
    for pair in site.options.external.chunks_exact(2) {
        if !referred.iter().any(|module| is_under(module, pair[1].trim_end_matches('.'))) {
            let warning = Diagnostic::warning(
                "unused-external",
                format!("`-external {} {}` matches no reference", pair[0], pair[1]),
            );
            let hint = "the URL comes first, then a module's name or its start, \
                        such as `mathcomp.algebra`";
            diagnostics.push(warning.hint(hint));
        }
    }
    // A page on its own is not expected to link to the rest of its library.
    if site.options.is_single_page() {
        return;
    }
    let unlinked = referred.iter().filter(|module| {
        library.module_named(module).is_none() && site.urls.base(module).is_none()
    });
    let unlinked: BTreeSet<&str> = unlinked
        .map(|module| library_of(module, site))
        .filter(|name| !STANDARD.contains(name) && !name.is_empty())
        .collect();
    if !unlinked.is_empty() {
        let message = format!(
            "no links to these libraries, whose sites are not known: {}",
            some_of(&Vec::from_iter(unlinked))
        );
        diagnostics.push(
            Diagnostic::note("unlinked-library", message)
                .hint("give each one's site with `-external URL NAME`"),
        );
    }
}

/// The shortest start of a module's name that this site does not share.
fn library_of<'m>(module: &'m str, site: &Site) -> &'m str {
    let mut starts = module.match_indices('.').map(|(dot, _)| &module[..dot]);
    starts.find(|start| !site.folders.has(start)).unwrap_or(module)
}
