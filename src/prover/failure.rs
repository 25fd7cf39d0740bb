//! Why a module has no answer, and what the user can do about it.

use std::fmt;
use std::path::PathBuf;

use super::watched::End;
use crate::settings::Question;

/// Why a module has no answer.
#[derive(Clone)]
pub enum Failure {
    /// The toplevel refused a command, with this message.
    Refused(String),
    /// The toplevel stopped answering.
    Lost(End),
    /// The toplevel does not answer at all. The run has one warning for that.
    Silent,
    /// The question was not put, since it had timed out on another module, or is put off or interrupted.
    NotAsked,
    /// The toplevel would load this source as it was before its last change.
    Outdated(PathBuf),
    /// The toplevel took this file for the module, though it is not compiled from its source.
    OtherCopy(PathBuf),
    /// The flags of the module's build cannot be known, for this reason.
    UnknownFlags(String),
}

impl Failure {
    /// Whether it deserves a warning of its own.
    pub fn is_news(&self) -> bool {
        !matches!(self, Failure::Silent | Failure::NotAsked)
    }

    /// The hint for its warning.
    pub fn remedy(&self, question: Question) -> &'static str {
        const CANNOT_LOAD: [&str; 5] = [
            "Cannot find",
            "Cannot load",
            "Unable to locate",
            "inconsistent assumptions",
            "bad version",
        ];
        match self {
            Failure::Refused(message) if CANNOT_LOAD.iter().any(|sign| message.contains(sign)) => {
                "compile the project with this toplevel's version, and give its load path with `-Q`, `-R` or `-f`"
            }
            Failure::Outdated(_) | Failure::OtherCopy(_) => "compile the project, and run again",
            Failure::UnknownFlags(_) => {
                "write the flags out in a `_RocqProject`, and name that with `-f`"
            }
            Failure::Lost(End::TimedOut(_)) | Failure::Silent | Failure::NotAsked => match question
            {
                Question::Types => "raise `--type-timeout`",
                _ => "raise `--prover-timeout`",
            },
            Failure::Refused(_) | Failure::Lost(_) => {
                "check that the source compiles, and give the project's `-arg` flags with `-f`"
            }
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::Refused(message) => out.write_str(message),
            Failure::Lost(end) => end.fmt(out),
            Failure::Silent | Failure::NotAsked => out.write_str("it was not asked"),
            Failure::Outdated(source) => {
                write!(out, "{} has changed since it was compiled", source.display())
            }
            Failure::OtherCopy(file) => write!(out, "it loaded another copy, {}", file.display()),
            Failure::UnknownFlags(reason) => out.write_str(reason),
        }
    }
}
