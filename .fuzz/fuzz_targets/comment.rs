//! Any text as a documentation comment.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    rocqfold::invariants::comment_is_contained("(**", text);
    rocqfold::invariants::comment_is_contained("(**md", text);
});
