use std::fs;
use std::path::Path;

use super::*;
use crate::options::{self, Options};
use crate::output::{Folder, Memory};

#[test]
fn one_builder_follows_the_files_into_any_sink() {
    let scratch = tempfile::tempdir().unwrap();
    let (source, site) = (scratch.path().join("A.v"), scratch.path().join("site"));
    let settings = options::settings(&Options::from_args([&source]).unwrap()).unwrap();
    let builder = Builder::new(settings).unwrap();
    let build = |text: &str, sink: &mut dyn Sink| {
        fs::write(&source, text).unwrap();
        builder.build(sink, &Progress::new(false), Afterwards::GoOn).unwrap();
    };

    let mut memory = Memory::default();
    build("Definition first := 0.", &mut memory);
    assert!(memory.text("A.html").contains("id=\"first\""));
    build("Definition second := 0.", &mut memory);
    assert!(!memory.text("A.html").contains("first"));

    build("Definition second := 0.", &mut Folder::new(&site));
    for file in fs::read_dir(&site).unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        let is_current = fs::read_to_string(file.path()).unwrap() == memory.text(&name);
        assert!(is_current, "{name}");
    }
}

fn run(folder: &Path, site: &str) -> Report {
    let title = fs::read_to_string(folder.join("title")).unwrap();
    let mut arguments = vec!["-t".into(), title.into(), "--with-header".into()];
    arguments.extend([folder.join("head.html"), folder.join("src")]);
    let settings = options::settings(&Options::from_args(arguments).unwrap()).unwrap();
    let (mut sink, progress) = (Folder::new(&folder.join(site)), Progress::new(false));
    Builder::new(settings).unwrap().build(&mut sink, &progress, Afterwards::Exit).unwrap()
}

fn files_in(site: &Path) -> Vec<(String, Vec<u8>)> {
    let sink = Folder::new(site);
    let mut files: Vec<_> = sink
        .names()
        .into_iter()
        .filter_map(|name| Some((name.clone(), sink.read(&name)?)))
        .collect();
    files.sort();
    files
}

/// Keeps the file's time of modification, as `cp -p` and `rsync` do. Without text, removes it.
fn change(path: &Path, text: Option<&str>) {
    let Some(text) = text else { return fs::remove_file(path).unwrap() };
    let modified = path.metadata().and_then(|found| found.modified());
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
    if let Ok(time) = modified {
        fs::File::open(path).unwrap().set_modified(time).unwrap();
    }
}

#[cfg(unix)]
#[test]
fn a_run_is_spared_only_if_nothing_has_changed() {
    const PLAIN: &str = "(** A sheep. *)";
    // The comment of `A.v`, the file that changes, and its new text.
    let changes = [
        (PLAIN, "src/B.v", Some("Definition c := 0.")),
        (PLAIN, "src/B.v", None),
        (PLAIN, "src/C.v", Some("Definition c := 0.")),
        (PLAIN, "src/B.glob", Some("FOther.B\n")),
        (PLAIN, "head.html", Some("<p>Two</p>")),
        (PLAIN, "title", Some("Two")),
        (PLAIN, "site/index.html", None),
        (PLAIN, "site/index.html", Some("damaged")),
        ("(**md ![ewe](ewe.png) *)", "src/ewe.png", Some("a picture")),
    ];
    let scratch = tempfile::tempdir().unwrap();
    let folder_of = |case: usize| scratch.path().join(case.to_string());
    for (case, (comment, ..)) in changes.iter().enumerate() {
        let source = format!("{comment} Lemma unclosed : True. Proof.");
        let files = [
            ("src/A.v", &*source),
            ("src/B.v", "Definition b := 0."),
            ("head.html", "<p>One</p>"),
            ("title", "One"),
        ];
        files.iter().for_each(|(name, text)| change(&folder_of(case).join(name), Some(text)));
    }
    let settle = || std::thread::sleep(crate::base::stamp::TICK.mul_f32(1.1));
    settle();
    let has_receipts = xattr::set(scratch.path(), "user.test", b"").is_ok();
    for (case, &(comment, path, text)) in changes.iter().enumerate() {
        let [first, second] = ["site"; 2].map(|site| run(&folder_of(case), site));
        assert_eq!(second.files_used.is_empty(), has_receipts && comment == PLAIN, "{path}");
        assert!(first.diagnostics.iter().any(|found| found.code == "unclosed-proof"));
        assert_eq!((first.pages, first.diagnostics), (second.pages, second.diagnostics));
        change(&folder_of(case).join(path), text);
    }
    settle();
    for (case, (_, path, _)) in changes.iter().enumerate() {
        let folder = folder_of(case);
        let [again, fresh] = ["site", "fresh"].map(|site| run(&folder, site));
        assert_eq!(again.diagnostics, fresh.diagnostics, "{path}");
        let kept = files_in(&folder.join("site"));
        assert!(files_in(&folder.join("fresh")).iter().all(|file| kept.contains(file)), "{path}");
    }
}
