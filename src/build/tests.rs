use std::fs;

use super::*;
use crate::options::{self, Options};
use crate::output::{Folder, Memory};

#[test]
fn one_builder_follows_the_files_into_any_sink() {
    let scratch = tempfile::tempdir().unwrap();
    let (source, site) = (scratch.path().join("A.v"), scratch.path().join("site"));
    let settings = options::settings(&Options::from_args([&source]).unwrap()).unwrap();
    let mut builder = Builder::new(settings).unwrap();
    let mut build = |text: &str, sink: &mut dyn Sink| {
        fs::write(&source, text).unwrap();
        builder.build(sink, &Progress::new(false), Teardown::Free).unwrap();
    };

    let mut memory = Memory::default();
    build("Definition first := 0.", &mut memory);
    assert!(memory.text("A.html").contains("id=\"first\""));
    build("Definition second := 0.", &mut memory);
    assert!(!memory.text("A.html").contains("first"));

    build("Definition second := 0.", &mut Folder::new(&site));
    for file in fs::read_dir(&site).unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        let is_current = fs::read(file.path()).ok() == memory.read(&name);
        assert!(is_current, "{name}");
    }
}
