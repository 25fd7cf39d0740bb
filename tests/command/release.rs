//! What was written against the first release keeps working. The files in `tests/fixtures/release`
//! come from that release, and must stay as they are.

use std::path::PathBuf;
use std::process::ExitCode;

use rocqfold::{Diagnostic, Options, Report, Severity};

use crate::common::{Scratch, in_repository};

fn stored(name: &str) -> String {
    std::fs::read_to_string(in_repository("tests/fixtures/release").join(name)).unwrap()
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with('#'))
}

#[test]
fn its_config_file_gives_every_page_and_anchor_that_it_gave() {
    let scratch = Scratch::with_example("Lib");
    scratch.write("rocqfold.toml", stored("rocqfold.toml"));
    scratch.document("").exits(0);
    for line in lines(&stored("promised.txt")) {
        let mut words = line.split(' ');
        let file = words.next().unwrap();
        let page = scratch.page(&format!("site/{file}"));
        words.for_each(|anchor| assert!(page.ids.contains(anchor), "{file}#{anchor}"));
    }
    assert!(scratch.page("site/Lib.Sums.html").shows("Chapter Sums"));
}

#[test]
fn each_key_of_its_config_file_is_read() {
    let scratch = Scratch::with(&[]);
    let read = |config: &str| {
        scratch.write("one.toml", config);
        let options = Options::from_args(["--config".into(), scratch.path("one.toml")]);
        format!("{:?}", options.expect(config))
    };
    for line in lines(&stored("every-key.toml")) {
        assert_ne!(read(line), read(""), "{line}");
    }
}

#[test]
fn each_of_its_options_is_still_offered() {
    let help = Scratch::with(&[]).document("--help").exits(0).stdout;
    let offered: Vec<&str> = help.split([' ', '\n', ',', ']']).collect();
    for option in lines(&stored("options.txt")) {
        assert!(offered.contains(&option), "{option}");
    }
}

#[test]
fn a_program_can_generate_a_site() {
    let scratch = Scratch::with(&[("A.v", "Definition a := 0.\n(** An open [ *)")]);
    let (source, site) = (scratch.path("A.v"), scratch.path("site"));
    let options: Options = Options::from_args([&source, &"-d".into(), &site]).unwrap();
    let Report { pages, output, diagnostics, .. } = rocqfold::generate(&options).unwrap();
    assert_eq!((pages, output), (1_usize, Some(site)));
    assert!(scratch.page("site/A.html").ids.contains("a"));

    let warning =
        diagnostics.into_iter().find(|found| found.severity == Severity::Warning).unwrap();
    let Diagnostic { code, file, line, column, message, hint, .. } = warning;
    assert_eq!((code, file, line, column), ("unclosed-markup", Some(source), Some(2), Some(13)));
    assert!(message.contains("does not close") && hint.is_some());
}

#[test]
fn a_program_gets_errors_as_values() {
    let missing = Options::from_args(["no/such/file.v"]).unwrap();
    let error: Box<Diagnostic> = rocqfold::generate(&missing).unwrap_err();
    assert_eq!(
        (error.severity, &error.file),
        (Severity::Error, &Some(PathBuf::from("no/such/file.v")))
    );
    let error: Box<dyn std::error::Error> = Options::from_args(["--no-such-option"]).unwrap_err();
    assert!(error.to_string().contains("--no-such-option"));
    // A program can also be the command itself.
    let _: fn() -> ExitCode = rocqfold::main;
}
