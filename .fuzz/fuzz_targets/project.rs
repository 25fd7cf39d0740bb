//! Any bytes as a `_CoqProject`, a `dune` file and a config file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rocqfold::invariants::project_files_are_read(bytes));
