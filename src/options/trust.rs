//! With `--safe`, turns what the user's own options name into the rights of the run.

use std::path::PathBuf;

use super::flags::DependenciesName;
use super::values::{cache, pairs, questions};
use super::{Options, config};
use crate::base::access::{Access, Named, Program};
use crate::base::diagnostic::Diagnostic;
use crate::base::path::is_markdown;
use crate::site;

/// The rights that these options give a run.
pub fn granted_by(options: &Options) -> Access {
    let (guides, sources): (Vec<_>, Vec<_>) = options.inputs.iter().partition(|it| is_markdown(it));
    let inputs = sources.into_iter().chain(&options.vernac_file).chain(&options.project);
    let graphs = [&options.structure_graph, &options.file_graph];
    let single_files = [
        &options.config,
        &options.front_page,
        &options.with_header,
        &options.with_footer,
        &options.macros,
        &options.since,
        &options.changelog,
        &options.index_blacklist,
        &options.file_graph_from_depend,
    ];
    let lists = [&options.files_from, &options.glob_from, &options.extra_css];
    let mut other_reads: Vec<PathBuf> =
        single_files.into_iter().chain(graphs).flatten().cloned().collect();
    other_reads.extend(lists.into_iter().flatten().cloned());
    other_reads.extend(guides.into_iter().cloned());
    other_reads.push(config::DEFAULT_NAME.into());
    let mut inputs: Vec<PathBuf> = inputs.cloned().collect();
    // With no input, the namespaces are the input. Else they only give names, or hold other libraries.
    if inputs.is_empty() || asks_installed(options) {
        other_reads
            .extend(pairs(&options.q).chain(pairs(&options.r)).map(|[folder, _]| folder.into()));
    }
    if !inputs.is_empty() && !options.files_from.is_empty() {
        inputs.push(".".into());
    }
    let folder = options.directory.clone().unwrap_or_default();
    let file = options.output.as_ref().map(|file| folder.join(file));
    let mut outputs =
        vec![file.or(options.directory.clone()).unwrap_or(".".into()), cache(options)];
    outputs.extend(options.json.iter().chain(&options.changes).cloned());
    let programs = [
        asks_prover(options).then_some(Program::Prover),
        graphs.iter().any(|graph| graph.is_some()).then_some(Program::Graphviz),
    ];
    Access::confined(Named {
        inputs,
        other_reads,
        outputs,
        reads_installed: asks_installed(options),
        programs: programs.into_iter().flatten().collect(),
    })
}

fn asks_installed(options: &Options) -> bool {
    options.deps.is_some_and(|deps| deps != DependenciesName::Link)
}

fn asks_prover(options: &Options) -> bool {
    !questions(options).is_empty()
}

/// A base such as `javascript:` would put a script behind every link.
pub fn admits_url(options: &Options, url: &str) -> bool {
    !options.safe || site::is_safe_url(url)
}

/// What the checkout asked for, and does not get.
pub fn refusals(options: &Options) -> Vec<Diagnostic> {
    let mut refusals = Vec::new();
    if asks_prover(options) && !options.access.may_start(Program::Prover) {
        let message = "with `--safe`, the checkout's own options cannot start the prover";
        let hint = "ask for it on the command line, if you trust what the prover would load";
        refusals.push(Diagnostic::warning("untrusted", message).hint(hint));
    }
    if asks_installed(options) && !options.access.may_read_installed() {
        let message =
            "with `--safe`, the checkout's own options cannot have installed libraries read";
        refusals.push(
            Diagnostic::warning("untrusted", message).hint("give `--deps` on the command line"),
        );
    }
    let bases = [&options.coqlib_url, &options.corelib_url, &options.doc_source_url];
    let urls = bases.into_iter().flatten().chain(pairs(&options.external).map(|[url, _]| url));
    for url in urls.filter(|url| !admits_url(options, url)) {
        let message = format!("with `--safe`, nothing links to `{url}`");
        refusals.push(Diagnostic::warning("untrusted", message).hint("give an http or https URL"));
    }
    refusals
}
