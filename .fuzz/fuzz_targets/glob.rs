//! Any bytes as the `.glob` of a source with modules, sections and notations.

#![no_main]

const SOURCE: &[u8] = include_bytes!("../../tests/fixtures/repairs/scopes.v");

libfuzzer_sys::fuzz_target!(|glob: &[u8]| rocqfold::invariants::page_is_sound(SOURCE, glob));
