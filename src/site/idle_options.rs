//! Names the options that others leave without effect, so that none is ignored in silence.

use super::Site;
use crate::diagnostic::Diagnostic;

pub fn note(site: &Site) -> Option<Diagnostic> {
    let options = site.options;
    let (has_site, has_front) = (site.is_whole(), site.is_whole() && !options.no_index);
    let idle = [
        ("--front-page", options.front_page.is_some() && !has_front),
        ("--index", options.index.is_some() && !has_front),
        ("--structure-graph", options.structure_graph.is_some() && !has_front),
        ("--file-graph", options.file_graph.is_some() && !has_front),
        ("--file-graph-from-depend", options.file_graph_from_depend.is_some() && !has_front),
        ("-d", options.directory.is_some() && options.stdout),
        ("--toc", options.wants_toc() && !has_site),
        ("--redirect", options.redirect && !has_site),
        ("--index-blacklist", options.index_blacklist.is_some() && !has_site),
        ("--show-type-information-…", options.wants_types() && !has_site),
        ("--extra-css", !options.extra_css.is_empty() && options.body_only),
        ("--type-timeout", options.type_timeout.is_some() && !options.wants_types()),
        (
            "--macros",
            options.macros.is_some() && options.plain_comments && options.front_page.is_none(),
        ),
        ("--markup", options.markup.is_some() && options.plain_comments),
        ("--lib-name", options.lib_name.is_some() && (options.no_lib_name || options.short)),
    ];
    let idle: Vec<&str> =
        idle.into_iter().filter_map(|(option, is_idle)| is_idle.then_some(option)).collect();
    let message = format!("no effect beside the other options: {}", idle.join(", "));
    (!idle.is_empty()).then(|| Diagnostic::note("idle-option", message))
}
