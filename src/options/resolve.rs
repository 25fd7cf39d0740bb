//! Settles the options: from what users and other tools write, to what a run does.

use std::num::NonZeroU16;
use std::time::Duration;

use encoding_rs::Encoding;

use super::flags::{DependenciesName, MarkupName, Options, OrderName, ProofState};
use super::trust;
use super::values::{cache, pairs, questions};
use crate::base::access::Program;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::interrupt::Interrupt;
use crate::base::path::is_markdown;
use crate::markup::Markup;
use crate::settings::{
    Appearance, Audit, Content, Dependencies, Destination, Effort, ExternalSite, ExtraPaths, Gate,
    Heading, Inputs, Links, Mapping, Order, Pages, Prover, Question, Settings,
};
use crate::site;
use crate::syntax::Extent;

const DEFAULT_TYPE_SECONDS: u16 = 20;
const DEFAULT_MODULE_SECONDS: u16 = 900;

/// Settles the options into what the run is to do.
pub fn settings(options: &Options) -> Result<Settings> {
    let inputs = inputs(options)?;
    Ok(Settings {
        access: options.access.clone(),
        destination: destination(options, &inputs),
        inputs,
        extras: extras(options),
        content: content(options),
        appearance: appearance(options),
        links: links(options),
        pages: pages(options)?,
        json: options.json.clone(),
        changes: options.changes.clone().filter(|_| options.since.is_some()),
        audit: audit(options)?,
        prover: prover(options),
        threads: options.jobs.map(|jobs| jobs.get().into()),
        counts_references: options.verbose,
    })
}

pub(super) fn inputs(options: &Options) -> Result<Inputs> {
    let mappings = |values, recursive| {
        let mapping = move |[folder, name]: &[String; 2]| Mapping {
            folder: folder.into(),
            name: name.clone(),
            recursive,
        };
        pairs(values).map(mapping)
    };
    let (guides, paths) = options.inputs.iter().cloned().partition(|path| is_markdown(path));
    Ok(Inputs {
        paths,
        guides,
        is_on_command_line: options.has_own_inputs,
        lists: options.files_from.clone(),
        other_sources: options.vernac_file.clone(),
        joined_globs: options.glob_from.clone(),
        excluded: options.exclude.clone(),
        keeps_any_order: matches!(options.order, Some(OrderName::Given)),
        reads_globs: !options.no_glob,
        project_file: options.project.clone(),
        config_file: options.config.clone(),
        base: options.base.as_deref().unwrap_or("").trim_matches('.').to_owned(),
        mappings: mappings(&options.q, false).chain(mappings(&options.r, true)).collect(),
        encoding: encoding(options)?,
    })
}

fn encoding(options: &Options) -> Result<Option<&'static Encoding>> {
    let Some(label) = options.charset.as_deref().or(options.latin1.then_some("latin1")) else {
        return Ok(None);
    };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(encoding) => Ok(Some(encoding)),
        None => Err(Diagnostic::usage(format!("unknown encoding `{label}`"))
            .hint("use a name such as utf-8, iso-8859-15 or shift_jis")
            .into()),
    }
}

fn extras(options: &Options) -> ExtraPaths {
    ExtraPaths {
        front_page: options.front_page.clone(),
        header: options.with_header.clone(),
        footer: options.with_footer.clone(),
        style_sheets: options.extra_css.clone(),
        macros: options.macros.clone(),
        blacklist: options.index_blacklist.clone(),
        structure_graph: options.structure_graph.clone(),
        module_graph: options.file_graph.clone(),
        earlier_index: options.since.clone(),
        changelog: options.changelog.clone().filter(|_| options.since.is_some()),
        dependencies: options.file_graph_from_depend.clone(),
    }
}

fn content(options: &Options) -> Content {
    let extent = match (options.light, options.gallina) {
        (true, _) => Extent::Light,
        (false, true) => Extent::Gallina,
        (false, false) => Extent::Everything,
    };
    let markup = match options.markup {
        None | Some(MarkupName::Auto) => Markup::Auto,
        Some(MarkupName::Coq2html) => Markup::Coq2html,
        Some(MarkupName::Coqdoc) => Markup::Coqdoc,
    };
    Content {
        extent,
        markup: (!options.plain_comments).then_some(markup),
        shows_ordinary_comments: options.parse_comments,
        opens_proofs: options.proofs == Some(ProofState::Open),
        safe: options.safe,
    }
}

fn appearance(options: &Options) -> Appearance {
    let label =
        if options.no_lib_name { "" } else { options.lib_name.as_deref().unwrap_or("Module") };
    let heading = Heading { label: label.to_owned(), is_short: options.short_names };
    Appearance {
        title: options.title.clone(),
        heading: (!options.short).then_some(heading),
        subtitles: options.lib_subtitles,
        has_style: !options.no_css,
    }
}

fn links(options: &Options) -> Links {
    let site = |namespace: &str, url: &str, is_given| ExternalSite {
        namespace: namespace.trim_end_matches('.').to_owned(),
        url: url.to_owned(),
        is_given,
        only_beside: None,
    };
    // Of two `-external`s for one name, the later wins.
    let mut sites: Vec<_> =
        pairs(&options.external).rev().map(|[url, name]| site(name, url, true)).collect();
    if !options.no_externals {
        let Standard { coq, stdlib, corelib } = Standard::of(options);
        sites.extend([
            site("Coq", coq, false),
            site("Stdlib", stdlib, false),
            site("Corelib", corelib, false),
            // Ltac2 came with the standard library until Rocq 9, and since then with the core.
            ExternalSite { only_beside: Some("Coq"), ..site("Ltac2", coq, false) },
            site("Ltac2", corelib, false),
        ]);
    }
    sites.retain(|site| trust::admits_url(options, &site.url));
    let source_url = options.doc_source_url.clone().filter(|url| trust::admits_url(options, url));
    let dependencies = match options.deps.filter(|_| options.access.may_read_installed()) {
        None | Some(DependenciesName::Link) => Dependencies::Link,
        Some(DependenciesName::Preview) => Dependencies::Preview,
        Some(DependenciesName::Include) => Dependencies::Include,
    };
    Links { sites, source_url, dependencies }
}

/// The sites of the libraries that come with the prover.
struct Standard<'o> {
    coq: &'o str,
    stdlib: &'o str,
    corelib: &'o str,
}

impl<'o> Standard<'o> {
    fn of(options: &'o Options) -> Self {
        // coqdoc's `--coqlib DIR` names its installation, which is no site.
        let is_url = |url: &&str| url.contains("://") || url.starts_with("//");
        let given = options.coqlib_url.as_deref().or(options.coqlib.as_deref().filter(is_url));
        // To Rocq 9, `--coqlib_url` is the old name of `--corelib_url`.
        let core = options.corelib_url.as_deref().or(options.coqlib_url.as_deref());
        Standard {
            coq: given.unwrap_or("https://rocq-prover.org/doc/V8.20.1/stdlib/"),
            stdlib: given.unwrap_or("https://rocq-prover.org/stdlib/"),
            corelib: core.unwrap_or("https://rocq-prover.org/corelib/"),
        }
    }
}

fn pages(options: &Options) -> Result<Pages> {
    let front = options.index.as_deref().unwrap_or("index");
    let front = front.strip_suffix(".html").unwrap_or(front);
    if !site::can_name_front_page(front) {
        let fault = Diagnostic::usage(format!("`{front}` cannot name the front page"));
        return Err(fault
            .hint("give a plain name, other than `toc`, such as `--index contents`")
            .into());
    }
    Ok(Pages {
        is_single: options.output.is_some() || options.stdout,
        is_body_only: options.body_only,
        front: (!options.no_index).then(|| front.to_owned()),
        contents_depth: options.toc_depth.or(options.toc.then_some(u8::MAX)),
        redirects: options.redirect,
        order: match options.order {
            None | Some(OrderName::Given) => Order::Given,
            Some(OrderName::Name) => Order::Name,
            Some(OrderName::Imports) => Order::Imports,
        },
    })
}

fn destination(options: &Options, inputs: &Inputs) -> Destination {
    match (&options.output, &options.directory) {
        (Some(file), Some(folder)) => Destination::File(folder.join(file)),
        (Some(file), None) => Destination::File(file.clone()),
        (None, _) if options.stdout => Destination::Stdout,
        (None, Some(folder)) => Destination::Folder(folder.clone()),
        (None, None) => Destination::Folder(if inputs.is_implicit() { "html" } else { "." }.into()),
    }
}

fn audit(options: &Options) -> Result<Audit> {
    let has_gate = !options.allow_axiom.is_empty();
    if has_gate && !questions(options).contains(&Question::Assumptions) {
        let message =
            "`--allow-axiom` needs the prover's word, since an estimate can miss an axiom";
        return Err(Diagnostic::usage(message).hint("add `--ask-prover assumptions`").into());
    }
    let gate = Gate {
        allowed: options.allow_axiom.iter().filter(|it| *it != "none").cloned().collect(),
        guards_every_result: options.audit.is_empty() || options.distrusts_audit,
    };
    let may_be_absent = options.may_lack_audited && !has_gate;
    Ok(Audit { results: options.audit.clone(), may_be_absent, gate: has_gate.then_some(gate) })
}

fn prover(options: &Options) -> Option<Prover> {
    let limit = |given: Option<NonZeroU16>, default| {
        Duration::from_secs(given.map_or(default, NonZeroU16::get).into())
    };
    let prover = Prover {
        questions: questions(options),
        cache: cache(options),
        batch_limit: limit(options.type_timeout, DEFAULT_TYPE_SECONDS),
        module_limit: limit(options.prover_timeout, DEFAULT_MODULE_SECONDS),
        effort: Effort::Everything,
        interrupt: Interrupt::default(),
    };
    (!prover.questions.is_empty() && options.access.may_start(Program::Prover)).then_some(prover)
}
