//! What a run has to say: errors, warnings and notes, as values.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::span::Offset;

/// How deep markup, folds and modules nest before they are shown flat.
pub(crate) const NESTING_LIMIT: usize = 100;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The run failed.
    Error,
    /// An input has a fault, and the site was written all the same.
    Warning,
    /// Nothing is wrong, but the site could be better.
    Note,
}

/// One message for the user.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// The kind of fault, such as `unclosed-proof`.
    pub code: &'static str,
    /// The file that it is about.
    #[serde(serialize_with = "lossy_path")]
    pub file: Option<PathBuf>,
    /// The line in that file, from 1.
    pub line: Option<usize>,
    /// The character in that line, from 1.
    pub column: Option<usize>,
    /// What is the matter.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
}

fn lossy_path<S: serde::Serializer>(path: &Option<PathBuf>, to: S) -> Result<S::Ok, S::Error> {
    path.as_deref().map(Path::to_string_lossy).serialize(to)
}

/// The result of a step that can fail. The error is boxed to keep the usual, successful result
/// small.
pub(crate) type Result<T, E = Box<Diagnostic>> = std::result::Result<T, E>;

impl Diagnostic {
    /// The code of errors that exit with status 2.
    pub(crate) const USAGE: &'static str = "usage";

    fn new(severity: Severity, code: &'static str, message: String) -> Self {
        Self { severity, code, file: None, line: None, column: None, message, hint: None }
    }

    pub(crate) fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message.into())
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::error(Self::USAGE, message)
    }

    pub(crate) fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message.into())
    }

    pub(crate) fn note(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Note, code, message.into())
    }

    pub(crate) fn in_file(self, file: impl Into<PathBuf>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    pub(crate) fn at(self, line: usize, column: usize) -> Self {
        Self { line: Some(line), column: Some(column), ..self }
    }

    pub(crate) fn at_byte(self, text: &str, at: usize) -> Self {
        let mut cursor = Cursor::default();
        cursor.advance(text, at);
        self.at(cursor.line + 1, cursor.column + 1)
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The start of its message, `file:line:column: `, as far as that is known.
    pub(crate) fn location(&self) -> String {
        match (&self.file, self.line.zip(self.column)) {
            (Some(file), Some((line, column))) => format!("{}:{line}:{column}: ", file.display()),
            (Some(file), None) => format!("{}: ", file.display()),
            (None, _) => String::new(),
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}: {}", self.location(), self.severity, self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, "\n  hint: {hint}"))
    }
}

impl std::error::Error for Diagnostic {}

/// A warning at a byte of a text, from a parser that does not know the file.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub at: Offset,
    pub code: &'static str,
    pub message: std::borrow::Cow<'static, str>,
    pub hint: &'static str,
}

impl Fault {
    /// A fault at a place, with the code, the message and the hint of its warning.
    pub fn new(
        at: Offset,
        code: &'static str,
        message: impl Into<std::borrow::Cow<'static, str>>,
        hint: &'static str,
    ) -> Self {
        Self { at, code, message: message.into(), hint }
    }

    /// The fault of something that nests past the limit.
    pub fn too_deep(at: Offset, what: &str) -> Self {
        let message = format!("{what} nested deeper than {NESTING_LIMIT}, and shown flat");
        Self::new(at, "too-deep", message, "nest less deeply")
    }
}

/// Gives faults their file, line and column, in one pass over the text.
pub(crate) fn locate(mut faults: Vec<Fault>, file: &Path, text: &str) -> Vec<Diagnostic> {
    faults.sort_by_key(|fault| (fault.at, fault.code));
    faults.dedup_by_key(|fault| (fault.at, fault.code));
    let mut cursor = Cursor::default();
    let located = |fault: Fault| {
        cursor.advance(text, fault.at as usize);
        Diagnostic::warning(fault.code, fault.message)
            .in_file(file)
            .at(cursor.line + 1, cursor.column + 1)
            .hint(fault.hint)
    };
    faults.into_iter().map(located).collect()
}

/// A position in a text that only moves forwards. Lines and columns count from 0.
#[derive(Default)]
struct Cursor {
    byte: usize,
    line: usize,
    column: usize,
}

impl Cursor {
    fn advance(&mut self, text: &str, to: usize) {
        let to = text.floor_char_boundary(to);
        for c in text[self.byte..to].chars() {
            if c == '\n' {
                self.line += 1;
                self.column = 0;
            } else {
                self.column += 1;
            }
        }
        self.byte = to;
    }
}

/// A count with its noun: `1 module`, `2 modules`, `1,024 modules`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number with commas between its thousands.
pub(crate) fn grouped(count: usize) -> String {
    indicatif::HumanCount(count as u64).to_string()
}

/// The first few of many names, for a message.
pub(crate) fn some_of(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 8;
    let shown: Vec<&str> = names.iter().take(SHOWN).map(AsRef::as_ref).collect();
    match names.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
