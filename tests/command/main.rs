//! Tests of the command that need nothing but Rust.

mod adding_up;
mod audit;
mod books;
mod builds_of_others;
mod changes;
#[path = "../common/mod.rs"]
mod common;
mod encodings;
#[cfg(unix)]
mod file_system;
mod fixtures;
mod graphs;
mod guides;
mod index;
mod layers;
#[cfg(unix)]
mod limits;
mod messages;
mod names;
mod options;
mod previews;
mod projects;
mod release;
mod site;
mod stability;
#[cfg(unix)]
mod switching;
mod trust;
mod warning_codes;
