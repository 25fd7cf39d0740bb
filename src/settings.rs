//! What a run is asked to do, with every default, alias and rivalry between options settled.
//!
//! There is a small struct for each reader, so that a function takes only what it reads.

use std::path::{Path, PathBuf};
use std::time::Duration;

use encoding_rs::Encoding;

use crate::base::access::Access;
use crate::base::interrupt::Interrupt;
use crate::base::path::{joined, tidy};
use crate::markup::Markup;
use crate::syntax::Extent;

/// All that a run is asked to do.
#[derive(Clone, Debug)]
pub struct Settings {
    pub access: Access,
    pub inputs: Inputs,
    pub extras: ExtraPaths,
    pub content: Content,
    pub appearance: Appearance,
    pub links: Links,
    pub pages: Pages,
    pub destination: Destination,
    /// The file to write the library's index to, if one is wanted.
    pub json: Option<PathBuf>,
    /// The file to write the list of changes to, if one is wanted.
    pub changes: Option<PathBuf>,
    pub audit: Audit,
    /// What to ask the prover. With `None` it must not be started.
    pub prover: Option<Prover>,
    /// How many threads to use. With `None` there is one for each processor.
    pub threads: Option<usize>,
    /// Whether to report what became of the references.
    pub counts_references: bool,
}

/// Which sources to read, and what their modules are called.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Sources, `.glob` files and folders.
    pub paths: Vec<PathBuf>,
    /// Markdown files, each of which gets a page.
    pub guides: Vec<PathBuf>,
    /// Whether the command line names an input, so that the run need not be about the whole site.
    pub is_on_command_line: bool,
    /// Files that list more sources or guides.
    pub lists: Vec<PathBuf>,
    /// Sources whose names need not end in `.v`.
    pub other_sources: Vec<PathBuf>,
    /// Files with the `.glob`s of several modules.
    pub joined_globs: Vec<PathBuf>,
    /// Patterns of the sources to leave out.
    pub excluded: Vec<String>,
    /// Whether to keep the inputs' order even where it looks like that of `find`, which no author
    /// chose.
    pub keeps_any_order: bool,
    pub reads_globs: bool,
    pub project_file: Option<PathBuf>,
    /// The file that the settings came from.
    pub config_file: Option<PathBuf>,
    /// What stands before every module's name. It may be empty.
    pub base: String,
    pub mappings: Vec<Mapping>,
    /// The sources' encoding. With `None` it is told from each file.
    pub encoding: Option<&'static Encoding>,
}

impl Inputs {
    /// Whether no source is named, so that the project in the current folder is meant.
    pub fn is_implicit(&self) -> bool {
        self.paths.is_empty() && self.lists.is_empty() && self.other_sources.is_empty()
    }
}

/// A folder that is a namespace.
#[derive(Clone, Debug, PartialEq)]
pub struct Mapping {
    pub folder: PathBuf,
    pub name: String,
    /// Whether it is `-R` rather than `-Q`, which matters only to the prover.
    pub recursive: bool,
}

/// The files to read besides sources and `.glob`s.
#[derive(Clone, Debug, Default)]
pub struct ExtraPaths {
    pub front_page: Option<PathBuf>,
    pub header: Option<PathBuf>,
    pub footer: Option<PathBuf>,
    pub style_sheets: Vec<PathBuf>,
    pub macros: Option<PathBuf>,
    pub blacklist: Option<PathBuf>,
    pub structure_graph: Option<PathBuf>,
    pub module_graph: Option<PathBuf>,
    /// The index of the version to compare with.
    pub earlier_index: Option<PathBuf>,
    pub changelog: Option<PathBuf>,
    /// The output of `coqdep`.
    pub dependencies: Option<PathBuf>,
}

/// What a page shows of its source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Content {
    pub extent: Extent,
    /// The markup of documentation. With `None` that is shown as typed.
    pub markup: Option<Markup>,
    /// Whether ordinary comments are shown outside proofs too.
    pub shows_ordinary_comments: bool,
    /// Whether proofs are unfolded until the reader chooses.
    pub opens_proofs: bool,
    /// Whether authors' HTML and links are sanitised.
    pub safe: bool,
}

/// How the pages are titled and styled.
#[derive(Clone, Debug)]
pub struct Appearance {
    /// The site's title. With `None` it is taken from the modules' names.
    pub title: Option<String>,
    /// The heading of a module's page, if it has one.
    pub heading: Option<Heading>,
    /// Whether an opening title `F : text` becomes a page's subtitle.
    pub subtitles: bool,
    /// Whether the site has our style sheet.
    pub has_style: bool,
}

/// The heading of a module's page, such as `Module A.B.F`.
#[derive(Clone, Debug)]
pub struct Heading {
    /// The word before the name, which may be empty.
    pub label: String,
    /// Whether it has `F` in place of `A.B.F`.
    pub is_short: bool,
}

/// Where the links lead that leave the site.
#[derive(Clone, Debug, Default)]
pub struct Links {
    /// The sites of other libraries. Of two for one namespace, the first holds.
    pub sites: Vec<ExternalSite>,
    /// Where the sources can be read.
    pub source_url: Option<String>,
    pub dependencies: Dependencies,
}

impl Links {
    /// Where the sources can be read, with one `/` at its end.
    pub fn source_base(&self) -> Option<String> {
        self.source_url.as_ref().map(|url| format!("{}/", url.trim_end_matches('/')))
    }
}

/// What the names of installed libraries get.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dependencies {
    /// A link, if their site is known. They are not read.
    #[default]
    Link,
    /// A link, a preview and an entry in the search.
    Preview,
    /// All of those, and a page if their site is not known.
    Include,
}

/// Where another library is documented.
#[derive(Clone, Debug)]
pub struct ExternalSite {
    pub namespace: String,
    pub url: String,
    /// Whether the user named this library, and so expects links to it.
    pub is_given: bool,
    /// A namespace that the library must use for this site to hold.
    pub only_beside: Option<&'static str>,
}

/// Which pages are written.
#[derive(Clone, Debug, Default)]
pub struct Pages {
    /// One module's page, and no other file.
    pub is_single: bool,
    /// Whether only each module's content is written, with no page around it.
    pub is_body_only: bool,
    /// The front page's name without `.html`. With `None` there are no indexes either.
    pub front: Option<String>,
    /// The deepest level of title in `toc.html`. With `None` there is no such page.
    pub contents_depth: Option<u8>,
    pub redirects: bool,
    pub order: Order,
}

/// The order in which modules are offered to a reader.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Order {
    /// The order of the command line or of the project file.
    #[default]
    Given,
    Name,
    /// Each after those that it requires.
    Imports,
}

impl Pages {
    /// Whether they form a site, with a sidebar, search and indexes.
    pub fn is_site(&self) -> bool {
        !self.is_single && !self.is_body_only
    }
}

/// Where the output goes.
#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    Folder(PathBuf),
    File(PathBuf),
    Stdout,
}

impl Destination {
    /// The name that a file has within the output folder, if it lies there.
    pub fn name_of(&self, path: &Path) -> Option<String> {
        let Destination::Folder(folder) = self else { return None };
        Some(joined(tidy(path).strip_prefix(tidy(folder)).ok()?, "/"))
    }
}

/// The library's main results, and what they may assume.
#[derive(Clone, Debug, Default)]
pub struct Audit {
    /// The results that get a page, each by any end of its full name.
    pub results: Vec<String>,
    /// Whether a name may fit nothing: it is a config file's, and this run may have only some sources.
    pub may_be_absent: bool,
    pub gate: Option<Gate>,
}

/// The rule by which an assumption fails the run.
#[derive(Clone, Debug)]
pub struct Gate {
    /// Patterns of the full names that a result may rest on.
    pub allowed: Vec<String>,
    /// Whether it holds for every result, and not only for the audited ones.
    pub guards_every_result: bool,
}

/// What the prover is asked, and how long it may take.
#[derive(Clone, Debug)]
pub struct Prover {
    /// The questions, each once.
    pub questions: Vec<Question>,
    pub cache: PathBuf,
    /// How long the toplevel may take over one batch of types, and over any other question about
    /// one module.
    pub batch_limit: Duration,
    pub module_limit: Duration,
    pub effort: Effort,
    /// Ends the asking early. What is not answered by then is put off.
    pub interrupt: Interrupt,
}

/// How much the toplevel is asked in one build. The rest is put off, so that somebody who waits
/// gets the pages first, and then the goals of what they have edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Only the cache answers.
    Nothing,
    /// What an edit has touched is replayed.
    Edits,
    Everything,
}

impl Prover {
    /// How long one toplevel may work on a question.
    pub fn limit(&self, question: Question) -> Duration {
        if question == Question::Types { self.batch_limit } else { self.module_limit }
    }
}

/// Something that only the prover knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Question {
    Types,
    Assumptions,
    Goals,
    /// What an audited statement is made of. It is asked whenever the assumptions are.
    Audit,
}

impl Question {
    /// Its name in `--ask-prover`, which is also the code of the warnings about it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Types => "types",
            Self::Assumptions => "assumptions",
            Self::Goals => "goals",
            Self::Audit => "audit",
        }
    }
}
