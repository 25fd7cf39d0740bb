//! Tests of the command that need nothing but Rust.

#[path = "../common/mod.rs"]
mod common;
mod encodings;
#[cfg(unix)]
mod file_system;
mod fixtures;
mod graphs;
mod layers;
#[cfg(unix)]
mod limits;
mod messages;
mod options;
mod projects;
mod release;
mod site;
mod stability;
