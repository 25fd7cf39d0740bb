//! Tests with the real tools: Rocq, dune, Graphviz, make and cargo. `tests/run` installs them.

mod builds;
#[path = "../common/mod.rs"]
mod common;
mod context;
mod dependencies;
mod goals;
mod install;
mod packaging;
mod prover;
mod serve;
mod stdpp;
mod tutorial;
