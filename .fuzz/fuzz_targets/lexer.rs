//! Any bytes as a source.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    rocqfold::invariants::lexer_is_lossless(source);
    rocqfold::invariants::page_is_sound(source, b"");
});
