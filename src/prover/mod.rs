//! What only Rocq knows. It is asked through its plain toplevel, and only on request.

mod toplevel;
mod types;

pub use types::{Types, types};
