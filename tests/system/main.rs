//! Tests with the real tools: Rocq, dune, Graphviz, make and cargo. `tests/run` installs them.

mod audit;
mod builds;
mod changes;
#[path = "../common/mod.rs"]
mod common;
mod context;
mod dependencies;
mod edits;
mod freshness;
mod goals;
mod install;
mod names;
mod packaging;
mod prover;
mod replay;
mod serve;
mod sharing;
mod stdpp;
mod tools;
mod tutorial;
