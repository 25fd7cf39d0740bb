//! HTML documentation for Rocq (Coq) libraries: options in, a report out.
//!
//! ```no_run
//! let options = rocqfold::Options::from_args(["-d", "html", "-base", "Lib", "theories"])?;
//! let report = rocqfold::generate(&options)?;
//! println!("{} pages", report.pages);
//! # Ok::<(), Box<rocqfold::Diagnostic>>(())
//! ```

mod cli;
mod comment;
mod diagnostic;
mod glob;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod invariants;
mod module;
mod name;
mod parallel;
mod process;
mod progress;
mod project;
mod quoting;
mod run;
mod site;
mod source;
mod span;
mod xref;

pub use cli::{Options, main};
pub use diagnostic::{Diagnostic, Severity};
pub use run::{Report, generate};
