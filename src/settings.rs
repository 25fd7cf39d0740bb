//! What a run is asked to do, with every default, alias and rivalry between options settled.
//!
//! There is a small struct for each reader, so that a function takes only what it reads.

use std::path::{Path, PathBuf};
use std::time::Duration;

use encoding_rs::Encoding;

use crate::base::access::Access;
use crate::base::path::{joined, tidy};
use crate::markup::Markup;
use crate::syntax::Extent;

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
    /// `None` if the prover must not be started.
    pub prover: Option<Prover>,
    /// `None` for one on each processor.
    pub threads: Option<usize>,
    /// Whether to report what became of the references.
    pub counts_references: bool,
}

/// Which sources to read, and what their modules are called.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Sources, `.glob` files and folders.
    pub paths: Vec<PathBuf>,
    /// Files that list more of those.
    pub lists: Vec<PathBuf>,
    /// Sources whose names need not end in `.v`.
    pub other_sources: Vec<PathBuf>,
    /// Files with the `.glob`s of several modules.
    pub joined_globs: Vec<PathBuf>,
    /// Patterns of the sources to leave out.
    pub excluded: Vec<String>,
    /// Even one that only the file system gave.
    pub keeps_any_order: bool,
    pub reads_globs: bool,
    pub project_file: Option<PathBuf>,
    /// The file that the settings came from.
    pub config_file: Option<PathBuf>,
    /// What stands before every module's name. It may be empty.
    pub base: String,
    pub mappings: Vec<Mapping>,
    /// `None` to tell it from each file.
    pub encoding: Option<&'static Encoding>,
}

impl Inputs {
    /// Whether no input is named, so that the project in the current folder is meant.
    pub fn is_implicit(&self) -> bool {
        self.paths.is_empty() && self.lists.is_empty() && self.other_sources.is_empty()
    }
}

/// A folder that is a namespace.
#[derive(Clone, Debug, PartialEq)]
pub struct Mapping {
    pub folder: PathBuf,
    pub name: String,
    /// `-R` rather than `-Q`, which matters only to the prover.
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
    /// The output of `coqdep`.
    pub dependencies: Option<PathBuf>,
}

/// What a page shows of its source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Content {
    pub extent: Extent,
    /// `None` to show documentation as typed.
    pub markup: Option<Markup>,
    /// Outside proofs too.
    pub shows_ordinary_comments: bool,
    /// Until the reader chooses.
    pub opens_proofs: bool,
    /// Whether authors' HTML and links are sanitised.
    pub safe: bool,
}

#[derive(Clone, Debug)]
pub struct Appearance {
    /// `None` to take it from the modules' names.
    pub title: Option<String>,
    /// `None` for pages without one.
    pub heading: Option<Heading>,
    /// Whether an opening title `F : text` becomes a page's subtitle.
    pub subtitles: bool,
    /// Whether the site has our style sheet.
    pub has_style: bool,
}

/// `Module A.B.F`
#[derive(Clone, Debug)]
pub struct Heading {
    /// It may be empty.
    pub label: String,
    /// `F` in place of `A.B.F`.
    pub is_short: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Links {
    /// Of two for one namespace, the first holds.
    pub sites: Vec<ExternalSite>,
    /// Where the sources can be read.
    pub source_url: Option<String>,
    pub dependencies: Dependencies,
}

/// What the names of installed libraries get.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dependencies {
    /// A link, if their site is known. They are not read.
    #[default]
    Link,
    /// Also a preview and an entry in the search.
    Preview,
    /// Also a page, if their site is not known.
    Include,
}

/// Where another library is documented.
#[derive(Clone, Debug)]
pub struct ExternalSite {
    pub namespace: String,
    pub url: String,
    /// Whether the user named this library, and so expects links to it.
    pub is_given: bool,
    /// It holds only for a library that uses this other namespace.
    pub only_beside: Option<&'static str>,
}

/// Which pages are written.
#[derive(Clone, Debug, Default)]
pub struct Pages {
    /// One module's page, and no other file.
    pub is_single: bool,
    /// Only each module's content, with no page around it.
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
    /// As on the command line or in the project file.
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

#[derive(Clone, Debug)]
pub struct Prover {
    /// Each once.
    pub questions: Vec<Question>,
    pub cache: PathBuf,
    /// How long the toplevel may take over one batch of types, and over any other question about
    /// one module.
    pub batch_limit: Duration,
    pub module_limit: Duration,
}

impl Prover {
    /// How long one toplevel may work on a question.
    pub fn limit(&self, question: Question) -> Duration {
        if question == Question::Types { self.batch_limit } else { self.module_limit }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Question {
    Types,
    Assumptions,
    Goals,
}

impl Question {
    /// Also the code of the warnings about it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Types => "types",
            Self::Assumptions => "assumptions",
            Self::Goals => "goals",
        }
    }
}
