//! What the tests share: a scratch folder to run in, and a reader of the pages.

mod page;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use page::Page;

pub const GEN: &str = env!("CARGO_BIN_EXE_gen");

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(self.stderr.contains(text), "no {text:?} in: {}", self.stderr);
        self
    }
}

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap_or_else(|error| {
        panic!("{command:?}: {error}; `tests/run` installs what the tests need")
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// Every file under a folder, by its path there.
pub fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file());
    let name =
        |path: &Path| path.strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/");
    entries.map(|entry| (name(entry.path()), fs::read(entry.path()).unwrap())).collect()
}

#[allow(dead_code, reason = "each group of tests reads some of it")]
pub struct Preview {
    pub kind: String,
    pub inferred_type: String,
    pub is_marked: bool,
    pub context: String,
    pub meaning: String,
    pub doubtful: String,
    /// What other pages say of it, as HTML.
    pub notes: String,
}

/// The URL of a declaration that a preview's data gives by its number, or by that URL.
fn url_of(data: &serde_json::Value, given: &serde_json::Value) -> String {
    let Some(number) = given.as_u64() else { return given.as_str().unwrap().to_owned() };
    let mut urls = data["users"].as_array().unwrap().iter().flat_map(|list| {
        let steps = list["steps"].as_array().into_iter().flatten();
        let own = steps.scan(0, |place, step| {
            *place += step.as_u64().unwrap() as usize;
            data["names"]["anchor"][*place].as_str()
        });
        let anchors =
            list["anchors"].as_str().into_iter().flat_map(|all| all.split(' ')).chain(own);
        anchors.map(|anchor| format!("{}.html#{anchor}", list["module"].as_str().unwrap()))
    });
    urls.nth(number as usize).unwrap()
}

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn with_example(folder: &str) -> Scratch {
        let scratch = Scratch::with(&[]);
        scratch.add_example(folder);
        scratch
    }

    /// Copies the example library into `folder`, without what a build may have left in it.
    pub fn add_example(&self, folder: &str) {
        for (name, bytes) in files(&in_repository("examples/Lib")) {
            let is_built = name.starts_with(['.'])
                || ["html/", "Makefile", ".vo"].iter().any(|part| name.contains(part));
            if !is_built {
                self.write(&format!("{folder}/{name}"), bytes);
            }
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn page(&self, name: &str) -> Page {
        Page::parse(&self.read(name))
    }

    /// The value that a data script hands to the page.
    pub fn data(&self, name: &str) -> serde_json::Value {
        let script = self.read(name);
        serde_json::from_str(script.split_once(".value=").unwrap().1.trim_end_matches(";\n"))
            .unwrap()
    }

    /// What the preview of `anchor` says, from the data file `name`.
    pub fn preview(&self, name: &str, anchor: &str) -> Preview {
        let data = self.data(name);
        let names = &data["names"];
        let place = names["anchor"].as_array().unwrap().iter().position(|own| own == anchor);
        let field = |name: &str| &names[name][place.expect(anchor)];
        let text = |list: &str, piece: &serde_json::Value| {
            let html = data[list][piece.as_u64().unwrap_or(0) as usize].as_str().unwrap();
            Page::parse(&format!("<main>{html}</main>")).text(|_| true)
        };
        let lines = |name: &str| {
            let lists = &names[name].as_array().unwrap()[..=place.unwrap()];
            Vec::from_iter(
                lists
                    .iter()
                    .rev()
                    .find_map(|it| it.as_array())
                    .unwrap()
                    .iter()
                    .map(|line| text("lines", line)),
            )
            .join(" ")
        };
        let notes = names["notes"][place.unwrap().to_string()].as_array().into_iter().flatten();
        Preview {
            kind: text("html", field("kind")),
            inferred_type: text("html", field("type")),
            is_marked: field("restsOn").as_u64() > Some(0),
            context: lines("context"),
            meaning: url_of(&data, field("meaning")),
            doubtful: lines("doubtful"),
            notes: Vec::from_iter(
                notes.map(|it| data["html"][it.as_u64().unwrap() as usize].as_str().unwrap()),
            )
            .join("\n"),
        }
    }

    /// `arguments` are split at blanks.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn document(&self, arguments: &str) -> Run {
        run(&mut self.command(GEN, arguments))
    }

    /// Documents some inputs into `out`, and gives the index's declarations by their names.
    pub fn declarations(&self, options: &str) -> BTreeMap<String, serde_json::Value> {
        self.document(&format!("-d out --json index.json {options}")).exits(0);
        let index: serde_json::Value = serde_json::from_str(&self.read("index.json")).unwrap();
        let all = index["declarations"].as_array().unwrap();
        let by_name: BTreeMap<_, _> =
            all.iter().map(|it| (it["name"].as_str().unwrap().to_owned(), it.clone())).collect();
        assert_eq!(by_name.len(), all.len(), "a name is repeated");
        by_name
    }

    /// Asserts that no page repeats an id, and that every link and resource within the site exists.
    pub fn assert_sound(&self, folder: &str) {
        let files = files(&self.path(folder));
        let pages = files.iter().filter(|(name, _)| name.ends_with(".html"));
        let pages: BTreeMap<_, _> = pages
            .map(|(name, html)| (name.as_str(), Page::parse(str::from_utf8(html).unwrap())))
            .collect();
        assert!(!pages.is_empty());
        let decoded = |text| percent_encoding::percent_decode_str(text).decode_utf8().unwrap();
        for (name, page) in &pages {
            assert_eq!(page.repeated_ids, [""; 0], "{name}");
            for url in
                page.urls.iter().filter(|url| !url.contains("://") && !url.starts_with("data:"))
            {
                let (file, fragment) = url.split_once('#').unwrap_or((url, ""));
                let file = if file.is_empty() {
                    (*name).into()
                } else {
                    decoded(file.trim_start_matches("./"))
                };
                assert!(files.contains_key(&*file), "{name} links to {url}");
                assert!(
                    fragment.is_empty() || pages[&*file].ids.contains(&*decoded(fragment)),
                    "{name} links to {url}"
                );
            }
        }
    }
}
