//! Every option, declared once for the command line, the config file, `--help` and the man page.

use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::{ArgAction, Parser, ValueEnum};
use serde::{Deserialize, Deserializer};

use crate::base::access::Access;
use crate::base::diagnostic::Diagnostic;

const INPUT: &str = "Input";
const OUTPUT: &str = "Output";
const CONTENT: &str = "Content";
const APPEARANCE: &str = "Appearance";
const LINKS: &str = "Links";
const EXTRAS: &str = "Indexes, graphs and previews";
const REVIEW: &str = "For reviewers and maintainers";
const PROVER: &str = "Asking the prover";
const RUN: &str = "Messages and the run";
const COQDOC: &str = "Accepted for coqdoc's sake, since the default already serves";

const IDLE: &str = "Accepted for coqdoc's sake, with no effect on HTML";
const EXAMPLES: &str = "\
Examples:
  rocqfold                                  document the project in this folder into html/
  gen -d html/ -base Lib *.v *.glob         document these files as the library Lib
  make html COQDOC=rocqfold                 replace coqdoc in a coq_makefile build

Every long option takes one dash or two, and can stand in rocqfold.toml.";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MessageFormat {
    #[default]
    Human,
    Json,
    Github,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MarkupName {
    Auto,
    Coq2html,
    Coqdoc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum OrderName {
    Given,
    Name,
    Imports,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ProofState {
    Folded,
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum QuestionName {
    Types,
    Assumptions,
    Goals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DependenciesName {
    Link,
    Preview,
    Include,
}

/// HTML documentation for Rocq (Coq) libraries, with folded proofs and links on every name
#[derive(Debug, Default, Parser, Deserialize)]
#[command(name = "rocqfold", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(disable_version_flag = true, disable_help_flag = true, args_override_self = true)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Options {
    /// Sources, their .glob files, folders of them, and guides [default: the project in this folder]
    #[arg(value_name = "FILE.v|FILE.glob|DIR|FILE.md")]
    pub(crate) inputs: Vec<PathBuf>,

    /// What the command line allows the run.
    #[arg(skip)]
    #[serde(skip)]
    pub(crate) access: Access,
    /// Whether the command line names inputs itself.
    #[arg(skip)]
    #[serde(skip)]
    pub(crate) has_own_inputs: bool,
    /// Whether the command line chooses the sources, and a file the results to audit.
    #[arg(skip)]
    #[serde(skip)]
    pub(crate) may_lack_audited: bool,
    /// Whether an untrusted file chose the audited results, and the user the allowed axioms.
    #[arg(skip)]
    #[serde(skip)]
    pub(crate) distrusts_audit: bool,
    /// What there was to say while the options were read.
    #[arg(skip)]
    #[serde(skip)]
    pub(crate) remarks: Vec<Diagnostic>,

    /// Put NAME before every module's name
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    pub(crate) base: Option<String>,
    /// The folder DIR is the namespace NAME
    #[arg(short = 'Q', num_args = 2, value_names = ["DIR", "NAME"], help_heading = INPUT)]
    #[serde(rename = "Q", deserialize_with = "pairs")]
    pub(crate) q: Vec<String>,
    /// The same as -Q
    #[arg(short = 'R', num_args = 2, value_names = ["DIR", "NAME"], help_heading = INPUT)]
    #[serde(rename = "R", deserialize_with = "pairs")]
    pub(crate) r: Vec<String>,
    /// Take the files and namespaces from this _CoqProject
    #[arg(short = 'f', long, value_name = "FILE", help_heading = INPUT)]
    pub(crate) project: Option<PathBuf>,
    /// Take options from this file [default: rocqfold.toml, if there is one]
    #[arg(long, value_name = "FILE", help_heading = INPUT)]
    #[serde(skip)]
    pub(crate) config: Option<PathBuf>,
    /// Leave out the sources whose path or module name matches, with * for any text
    #[arg(long, value_name = "PATTERN", help_heading = INPUT)]
    pub(crate) exclude: Vec<String>,
    /// Also read the inputs that this file lists
    #[arg(long, alias = "files", value_name = "FILE", help_heading = INPUT)]
    pub(crate) files_from: Vec<PathBuf>,
    /// Read this file as a source, whatever its name ends in
    #[arg(long, alias = "vernac", value_name = "FILE", help_heading = INPUT)]
    pub(crate) vernac_file: Vec<PathBuf>,
    /// Read the cross-references of several modules from this file
    #[arg(long, value_name = "FILE", help_heading = INPUT)]
    pub(crate) glob_from: Vec<PathBuf>,
    /// Read no .glob files
    #[arg(long, alias = "noglob", help_heading = INPUT)]
    pub(crate) no_glob: bool,
    /// The sources' encoding [default: UTF-8 or UTF-16, else Windows-1252]
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    pub(crate) charset: Option<String>,
    /// The same as --charset latin1
    #[arg(long, help_heading = INPUT)]
    pub(crate) latin1: bool,

    /// Write into DIR [default: this folder, or html/ for a whole project]
    #[arg(short, long, value_name = "DIR", help_heading = OUTPUT)]
    pub(crate) directory: Option<PathBuf>,
    /// Write one module as one page that stands alone
    #[arg(short, long, value_name = "FILE", help_heading = OUTPUT)]
    pub(crate) output: Option<PathBuf>,
    /// Write that page to the standard output
    #[arg(long, conflicts_with = "output", help_heading = OUTPUT)]
    pub(crate) stdout: bool,
    /// Write only a module's content, to place in a page of your own
    #[arg(long, aliases = ["bodyonly", "no-preamble", "nopreamble"], help_heading = OUTPUT)]
    pub(crate) body_only: bool,
    /// Also write F.html, which leads to A.B.F.html
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) redirect: bool,
    /// Also write what is known of the library to FILE, as JSON
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(crate) json: Option<PathBuf>,

    /// The modules' order in the contents, the sidebar and the links to the next page [default: given]
    #[arg(long, value_name = "ORDER", help_heading = CONTENT)]
    pub(crate) order: Option<OrderName>,
    /// How proofs start, until the reader chooses [default: folded]
    #[arg(long, value_name = "STATE", help_heading = CONTENT)]
    pub(crate) proofs: Option<ProofState>,
    /// Leave out proofs
    #[arg(short, long, help_heading = CONTENT)]
    pub(crate) gallina: bool,
    /// Leave out proofs, and commands such as Require, Section and Hint
    #[arg(short, long, help_heading = CONTENT)]
    pub(crate) light: bool,
    /// Whose reading of #, %, $ and _ in comments to follow [default: auto]
    #[arg(long, value_name = "DIALECT", help_heading = CONTENT)]
    pub(crate) markup: Option<MarkupName>,
    /// Show ordinary comments too
    #[arg(long, help_heading = CONTENT)]
    pub(crate) parse_comments: bool,
    /// Show documentation comments as typed
    #[arg(long, help_heading = CONTENT)]
    pub(crate) plain_comments: bool,
    /// Read LaTeX \newcommand definitions for the formulas
    #[arg(long, value_name = "FILE", help_heading = CONTENT)]
    pub(crate) macros: Option<PathBuf>,
    /// Do not trust the checkout: sanitise its HTML, and let it read, write and start nothing else
    #[arg(long, help_heading = CONTENT)]
    pub(crate) safe: bool,

    /// The site's title [default: the modules' common prefix]
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, help_heading = APPEARANCE)]
    pub(crate) title: Option<String>,
    /// Show this Markdown on the front page
    #[arg(long, value_name = "FILE.md", help_heading = APPEARANCE)]
    pub(crate) front_page: Option<PathBuf>,
    /// Head a page "Module F", not "Module A.B.F"
    #[arg(long, help_heading = APPEARANCE)]
    pub(crate) short_names: bool,
    /// Give a module's page no heading
    #[arg(short, long, help_heading = APPEARANCE)]
    pub(crate) short: bool,
    /// Write TEXT in place of "Module"
    #[arg(long, value_name = "TEXT", help_heading = APPEARANCE)]
    pub(crate) lib_name: Option<String>,
    /// Write nothing in place of "Module"
    #[arg(long, help_heading = APPEARANCE)]
    pub(crate) no_lib_name: bool,
    /// Show an opening (** * F : text *) as the page's subtitle
    #[arg(long, help_heading = APPEARANCE)]
    pub(crate) lib_subtitles: bool,
    /// Add this style sheet after ours
    #[arg(long, alias = "custom-css", value_name = "FILE", help_heading = APPEARANCE)]
    pub(crate) extra_css: Vec<PathBuf>,
    /// Write no style sheet, and link to the one in the output folder
    #[arg(long, help_heading = APPEARANCE)]
    pub(crate) no_css: bool,
    /// Put this HTML before each page's content
    #[arg(long, value_name = "FILE", help_heading = APPEARANCE)]
    pub(crate) with_header: Option<PathBuf>,
    /// Put this HTML after each page's content
    #[arg(long, value_name = "FILE", help_heading = APPEARANCE)]
    pub(crate) with_footer: Option<PathBuf>,

    /// Link NAME and the modules under it to the site at URL
    #[arg(long, num_args = 2, value_names = ["URL", "NAME"], help_heading = LINKS)]
    #[serde(deserialize_with = "pairs")]
    pub(crate) external: Vec<String>,
    /// What the names of installed libraries get: a link, a preview too, or a page too [default: link]
    #[arg(long, value_name = "HOW", help_heading = LINKS)]
    pub(crate) deps: Option<DependenciesName>,
    /// The site of the standard library, Coq.* and Stdlib.*
    #[arg(long, value_name = "URL", help_heading = LINKS)]
    pub(crate) coqlib: Option<String>,
    /// The same as --coqlib, and also the site of Corelib.*
    #[arg(long = "coqlib_url", alias = "coqlib-url", value_name = "URL", help_heading = LINKS)]
    #[serde(rename = "coqlib_url")]
    pub(crate) coqlib_url: Option<String>,
    /// The site of Corelib.*
    #[arg(long = "corelib_url", alias = "corelib-url", value_name = "URL", help_heading = LINKS)]
    #[serde(rename = "corelib_url")]
    pub(crate) corelib_url: Option<String>,
    /// Do not link to the standard library
    #[arg(long, alias = "noexternals", help_heading = LINKS)]
    pub(crate) no_externals: bool,
    /// Link each module and declaration to its line under URL
    #[arg(long, value_name = "URL", help_heading = LINKS)]
    pub(crate) doc_source_url: Option<String>,

    /// Keep the names that match these patterns out of indexes and search
    #[arg(long, value_name = "FILE", help_heading = EXTRAS)]
    pub(crate) index_blacklist: Option<PathBuf>,
    /// Write no front page and no indexes
    #[arg(long, alias = "noindex", help_heading = EXTRAS)]
    pub(crate) no_index: bool,
    /// Call the front page NAME.html
    #[arg(long, value_name = "NAME", help_heading = EXTRAS)]
    pub(crate) index: Option<String>,
    /// Also write toc.html: every module with its titles
    #[arg(long, alias = "table-of-contents", help_heading = EXTRAS)]
    pub(crate) toc: bool,
    /// Write toc.html with titles down to level N
    #[arg(long, value_name = "N", help_heading = EXTRAS)]
    pub(crate) toc_depth: Option<u8>,
    /// Draw this DOT file of structures on the front page
    #[arg(long, visible_alias = "hierarchy-graph", value_name = "FILE", help_heading = EXTRAS)]
    #[serde(alias = "hierarchy-graph")]
    pub(crate) structure_graph: Option<PathBuf>,
    /// Draw this DOT file of modules in place of the computed graph
    #[arg(long, visible_alias = "dependency-graph", value_name = "FILE", help_heading = EXTRAS)]
    #[serde(alias = "dependency-graph")]
    pub(crate) file_graph: Option<PathBuf>,
    /// Draw the module graph from this output of coqdep
    #[arg(long, value_name = "FILE", conflicts_with = "file_graph", help_heading = EXTRAS)]
    pub(crate) file_graph_from_depend: Option<PathBuf>,

    /// Write a page with all that one must read to trust the result NAME
    #[arg(long, value_name = "NAME", help_heading = REVIEW)]
    pub(crate) audit: Vec<String>,
    /// Fail if a result rests on an assumption that no PATTERN fits; `none` allows none
    #[arg(long, value_name = "PATTERN", help_heading = REVIEW)]
    pub(crate) allow_axiom: Vec<String>,
    /// Write a page of what has changed since the version that has this index, from --json
    #[arg(long, value_name = "OLD.json", help_heading = REVIEW)]
    pub(crate) since: Option<PathBuf>,
    /// Also write those changes as Markdown
    #[arg(long, value_name = "FILE.md", help_heading = REVIEW)]
    pub(crate) changes: Option<PathBuf>,
    /// Warn of each of those changes that the newest part of this changelog does not name
    #[arg(long, value_name = "FILE", help_heading = REVIEW)]
    pub(crate) changelog: Option<PathBuf>,

    /// Add what only `rocq top` or coqtop knows: any of these, with commas between
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = PROVER)]
    #[serde(deserialize_with = "questions")]
    pub(crate) ask_prover: Vec<QuestionName>,
    /// Keep the prover's answers in DIR [default: .rocqfold-cache]
    #[arg(long, value_name = "DIR", help_heading = PROVER)]
    pub(crate) cache: Option<PathBuf>,
    /// How long the toplevel may take over one module, but for its types [default: 900]
    #[arg(long, value_name = "SECONDS", help_heading = PROVER)]
    pub(crate) prover_timeout: Option<NonZeroU16>,
    /// How long the toplevel may take over the types of 250 names [default: 20]
    #[arg(long, value_name = "SECONDS", help_heading = PROVER)]
    pub(crate) type_timeout: Option<NonZeroU16>,
    /// The same as --ask-prover types
    #[arg(long, help_heading = PROVER)]
    pub(crate) show_type_information_using_coqtop_process: bool,
    /// The same, also through the toplevel
    #[arg(long, help_heading = PROVER)]
    pub(crate) show_type_information_using_rocq_lsp: bool,

    /// Build again on each change
    #[arg(long, help_heading = RUN)]
    #[serde(skip)]
    pub(crate) watch: bool,
    /// Also serve the site on 127.0.0.1, and reload its open pages [default port: 8000]
    #[arg(long, value_name = "PORT", num_args = 0..=1, require_equals = true, default_missing_value = "8000", help_heading = RUN)]
    #[serde(skip)]
    pub(crate) serve: Option<u16>,
    /// Print errors only
    #[arg(short, long, help_heading = RUN)]
    pub(crate) quiet: bool,
    /// Print every warning, and what became of the references
    #[arg(long, visible_alias = "debug", help_heading = RUN)]
    #[serde(alias = "debug")]
    pub(crate) verbose: bool,
    /// Exit with status 1 if there is a warning
    #[arg(long, help_heading = RUN)]
    pub(crate) deny_warnings: bool,
    /// How to print messages [default: human]
    #[arg(long, value_name = "FORMAT", help_heading = RUN)]
    pub(crate) message_format: Option<MessageFormat>,
    /// Use N threads [default: one for each processor]
    #[arg(short, long, value_name = "N", help_heading = RUN)]
    pub(crate) jobs: Option<NonZeroU16>,
    /// Print completions for a shell
    #[arg(long, value_name = "SHELL", help_heading = RUN)]
    #[serde(skip)]
    pub(crate) completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long, help_heading = RUN)]
    #[serde(skip)]
    pub(crate) man: bool,
    /// Print the version
    #[arg(short, long, short_alias = 'V', action = ArgAction::Version, help_heading = RUN)]
    #[serde(skip)]
    version: Option<bool>,
    /// Print this help
    #[arg(short, long, short_alias = '?', action = ArgAction::Help, help_heading = RUN)]
    #[serde(skip)]
    help: Option<bool>,

    /// The output is always HTML
    #[arg(long, help_heading = COQDOC)]
    html: bool,
    /// The output is always UTF-8, and code is never rewritten
    #[arg(long, help_heading = COQDOC)]
    utf8: bool,
    /// Names in comments are always linked
    #[arg(long, help_heading = COQDOC)]
    interpolate: bool,
    /// The indexes always have pages by letter and by kind
    #[arg(long, help_heading = COQDOC)]
    multi_index: bool,
    /// The style sheet sets the type of code in comments
    #[arg(long, help_heading = COQDOC)]
    inline_notmono: bool,

    /// Binders are never in the indexes
    #[arg(long, help_heading = IDLE)]
    pub(super) binder_index: bool,
    /// For coqdoc's raw text
    #[arg(long, help_heading = IDLE)]
    pub(super) raw_comments: bool,
    /// For LaTeX
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, help_heading = IDLE)]
    pub(super) preamble: Vec<String>,
    /// For LaTeX; see --charset
    #[arg(long, value_name = "NAME", help_heading = IDLE)]
    pub(super) inputenc: Option<String>,
    /// Rocq's installation is not read
    #[arg(long = "coqlib_path", alias = "coqlib-path", value_name = "DIR", help_heading = IDLE)]
    #[serde(rename = "coqlib_path")]
    pub(super) coqlib_path: Option<String>,
    /// Likewise
    #[arg(long, help_heading = IDLE)]
    pub(super) boot: bool,
    /// Likewise; link to a package with --external
    #[arg(long, value_name = "NAME", help_heading = IDLE)]
    pub(super) package: Vec<String>,
}

/// Reads `["types", "goals"]`, or `"types,goals"` as on the command line.
fn questions<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<QuestionName>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a list of strings")]
    enum List {
        Joined(String),
        Apart(Vec<String>),
    }
    let joined = match List::deserialize(from)? {
        List::Joined(joined) => joined,
        List::Apart(words) => words.join(","),
    };
    let question =
        |word: &str| QuestionName::from_str(word, false).map_err(serde::de::Error::custom);
    joined.split_terminator(',').map(question).collect()
}

/// Reads `[["a", "b"], …]` into the flat list that the command line gives.
fn pairs<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<[String; 2]>::deserialize(from)?.into_iter().flatten().collect())
}
