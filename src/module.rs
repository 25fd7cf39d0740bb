//! A module once it is read: what cross-references and pages are made from.

use std::borrow::Cow;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::Fault;
use crate::base::dialect::Dialect;
use crate::base::id::id_type;
use crate::base::span::Offset;
use crate::glob::{Glob, Reference, Referent, Sort};
use crate::markup::{Document, LiterateFile, Markup};
use crate::syntax::notation::Notation;
use crate::syntax::{Comment, Extent, Role, Source};

id_type!(
    /// A module's place among those of the run, which are in the order of their names.
    ModuleId
);

/// How far a module's `.glob` can be believed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GlobState {
    #[default]
    Absent,
    Fresh,
    /// Compiled from another version of the source.
    Stale,
    /// There is no source to hold it against.
    Alone,
}

/// A source with all that was read of it: its sentences, its comments and its `.glob`.
#[derive(Debug, Default)]
pub struct Module {
    pub name: String,
    /// The source, as the user named it; else the `.glob`.
    pub path: PathBuf,
    /// The source's path within the project, with `/` between its parts.
    pub project_path: String,
    pub role: ModuleRole,
    /// Its input's place on the command line or in the project file. A folder's files share one.
    pub position: usize,
    /// UTF-8, with `\n` ending its lines.
    pub text: String,
    pub source: Source,
    /// The document of each of the source's comments.
    pub documents: Vec<Document>,
    /// Its spans are spans of `text`.
    pub glob: Glob,
    pub glob_path: Option<PathBuf>,
    pub glob_state: GlobState,
    /// Whether it is the same as in the build before, so that nobody is waiting for its page.
    pub is_unchanged: bool,
}

/// What a run does with a module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ModuleRole {
    /// It is the project's, and this run writes its page.
    #[default]
    Documented,
    /// It is the project's, and another run writes its page.
    Linked,
    /// It is an installed library's, and this run writes a page for it.
    Included,
    /// It is an installed library's. Its page, if it has one, is on that library's own site.
    Elsewhere,
}

impl ModuleRole {
    /// Whether the module is the project's, and not an installed library's.
    pub fn is_own(self) -> bool {
        matches!(self, ModuleRole::Documented | ModuleRole::Linked)
    }

    /// Whether this run writes a page for the module.
    pub fn is_written(self) -> bool {
        matches!(self, ModuleRole::Documented | ModuleRole::Included)
    }
}

impl Module {
    /// Reads a source's text. With no `markup`, documentation is kept as typed.
    pub fn parse(text: String, extent: Extent, markup: Option<Markup>) -> Module {
        Module::with_source(Source::parse(&text, extent), text, markup)
    }

    /// Reads the text again if the `.glob` shows that a dot which ended a sentence is a notation's.
    /// Only so is another file's notation known for certain.
    pub fn heed_recorded_dots(&mut self, extent: Extent, markup: Option<Markup>) {
        let dots = self.recorded_dots();
        let ends_sentence =
            |&dot: &Offset| self.source.sentence_near(dot).is_some_and(|it| it.span.end == dot + 1);
        if dots.iter().any(ends_sentence) {
            let source = Source::parse_with_dots(&self.text, extent, &dots);
            let again = Module::with_source(source, std::mem::take(&mut self.text), markup);
            (self.text, self.source, self.documents) = (again.text, again.source, again.documents);
        }
    }

    /// The places of the dots that end a terminal in a recorded use of a notation, in order.
    fn recorded_dots(&self) -> Vec<Offset> {
        let glob = &self.glob;
        let ends_in_dot = |terminal: Cow<str>| terminal.ends_with('.') && terminal != "..";
        let has_dot = |referent: &Referent| {
            let name = (referent.sort == Sort::Notation).then(|| glob.referent_name(referent));
            let notation = name.filter(|name| name.contains(".'")).and_then(Notation::parse);
            notation.is_some_and(|notation| notation.terminals().any(ends_in_dot))
        };
        let has_dot: Vec<bool> = glob.referents.iter().map(has_dot).collect();
        if self.glob_state != GlobState::Fresh || !has_dot.contains(&true) {
            return Vec::new();
        }
        let dot_of = |reference: &Reference| {
            let referent = &glob.referents[reference.referent];
            let written = Some(self.text.get(reference.span.range())?.trim_end())
                .filter(|it| it.ends_with('.'))?;
            let is_there =
                |terminal: Cow<str>| written.ends_with(&*terminal) && ends_in_dot(terminal);
            let mut terminals = Notation::parse(glob.referent_name(referent))?.terminals();
            terminals.any(is_there).then(|| reference.span.start + written.len() as Offset - 1)
        };
        let with_dots = glob.references.iter().filter(|reference| has_dot[reference.referent]);
        let mut dots: Vec<Offset> = with_dots.filter_map(dot_of).collect();
        dots.sort_unstable();
        dots
    }

    fn with_source(source: Source, text: String, markup: Option<Markup>) -> Module {
        let literate = source.comments.iter().filter(|it| it.role == Role::Doc(Dialect::Literate));
        let mut file = LiterateFile::new(literate.map(|comment| comment.body.of(&text)));
        let document = |comment: &Comment| match source.is_omitted(comment.span.start) {
            true => Document::default(),
            false => document_of(&text, comment, markup, &mut file),
        };
        let documents = source.comments.iter().map(document).collect();
        Module { text, source, documents, ..Module::default() }
    }

    /// Whether it is the project's, and not an installed library's.
    pub fn is_own(&self) -> bool {
        self.role.is_own()
    }

    /// Whether it is the project's, and this run writes its page.
    pub fn is_documented(&self) -> bool {
        self.role == ModuleRole::Documented
    }

    /// Whether it is another library's, and the site has no page for it.
    pub fn is_elsewhere(&self) -> bool {
        self.role == ModuleRole::Elsewhere
    }

    /// The name that other modules' `.glob`s know it by.
    pub fn compiled_name(&self) -> &str {
        self.glob.module.as_deref().unwrap_or(&self.name)
    }

    /// What is wrong with its code and with its comments.
    pub fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.source.faults.iter().chain(self.documents.iter().flat_map(|document| &document.faults))
    }
}

fn document_of(
    text: &str,
    comment: &Comment,
    markup: Option<Markup>,
    file: &mut LiterateFile,
) -> Document {
    let body = comment.body;
    match (comment.role, markup) {
        (Role::Doc(dialect), Some(markup)) => Document::parse(text, body, dialect, markup, file),
        (Role::Doc(dialect), None) => Document::block_as_typed(text, body, dialect),
        (Role::Beside, Some(markup)) => Document::parse(text, body, Dialect::Classic, markup, file),
        (Role::Beside, None) => Document::line_as_typed(text, body),
        _ => Document::default(),
    }
}
