//! What every layer uses: spans, names, diagnostics and threads.

pub mod access;
pub mod assumption;
pub mod block;
pub mod byte_set;
pub mod diagnostic;
pub mod dialect;
pub mod digest;
pub mod digest_map;
pub mod file_role;
pub mod id;
pub mod interrupt;
pub mod kind;
pub mod name;
pub mod nearest;
pub mod parallel;
pub mod path;
pub mod patterns;
pub mod process;
pub mod progress;
pub mod quoting;
pub mod sieve;
pub mod span;
pub mod stamp;
pub mod text_file;
