//! HTML documentation for Rocq (Coq) libraries: options in, a report out.
//!
//! ```no_run
//! let options = rocqfold::Options::from_args(["-d", "html", "-base", "Lib", "theories"])?;
//! let report = rocqfold::generate(&options)?;
//! println!("{} pages", report.pages);
//! # Ok::<(), Box<rocqfold::Diagnostic>>(())
//! ```

mod analysis;
mod base;
mod build;
mod cli;
mod export;
mod glob;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod invariants;
mod markup;
mod model;
mod module;
mod options;
mod output;
mod project;
mod prover;
mod serve;
mod settings;
mod site;
mod syntax;
mod xref;

pub use base::diagnostic::{Diagnostic, Severity};
pub use build::Report;
pub use cli::{generate, main};
pub use options::Options;
