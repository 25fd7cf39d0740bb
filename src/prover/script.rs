//! A source as the toplevel is given it: so that it reads what the compiler read, though it runs
//! in another folder, and writes no file of the project.

use std::fs;
use std::path::{Path, PathBuf, absolute};

use super::environment::Environment;
use crate::base::path::{folder_of, from_folder};
use crate::project::LoadPath;
use crate::project::encoding::decode;
use crate::settings::Mapping;
use crate::syntax::{Directive, Extent, Source};

/// A source that loads more files than these is taken to load itself.
const MOST_LOADED: usize = 500;

/// What to do with one sentence.
#[derive(Debug, PartialEq)]
pub enum Action {
    Run,
    /// These sentences are run in its place. There may be none.
    Replace(Vec<String>),
    /// It is run, and what it prints is shown under it.
    Ask,
    /// The same, but it says nothing while the toplevel is silent.
    AskAloud,
}

/// A file that a command names by a relative path, and that a plugin may read.
#[derive(Clone)]
pub struct NamedFile {
    pub written: PathBuf,
    pub path: PathBuf,
}

/// A source, made ready for the toplevel.
#[derive(Default)]
pub struct Script {
    /// The sentences of the files that flags load before the source.
    pub opening: Vec<String>,
    /// One action for each sentence of the source.
    pub actions: Vec<Action>,
    /// The libraries that it requires, each after its root, which may be empty.
    pub required: Vec<(String, String)>,
    /// The mappings of its `Add LoadPath`s.
    pub mappings: Vec<Mapping>,
    /// The files that it loads, each with its text.
    pub loaded: Vec<(PathBuf, String)>,
    pub named_files: Vec<NamedFile>,
    /// Whether it loads a file that only the toplevel can find.
    pub loads_unknown_file: bool,
}

struct ScriptWriter<'w> {
    script: Script,
    load_path: LoadPath,
    /// The compiler's current folder, which `Cd` changes.
    folder: PathBuf,
    source_folder: &'w Path,
}

impl Script {
    /// Decides what to do with each sentence. `path` is the file that `text` and `source` are read
    /// from.
    pub fn new(path: &Path, text: &str, source: &Source, environment: &Environment) -> Script {
        let compilation = &environment.compilation;
        let mut writer = ScriptWriter {
            script: Script { required: compilation.required.clone(), ..Script::default() },
            load_path: environment.load_path.clone(),
            folder: compilation.folder.clone(),
            source_folder: folder_of(path),
        };
        let opening = compilation.loaded.iter().flat_map(|name| writer.load(name)).collect();
        let actions = writer.actions(text, source);
        Script { opening, actions, ..writer.script }
    }
}

impl ScriptWriter<'_> {
    fn actions(&mut self, text: &str, source: &Source) -> Vec<Action> {
        for requirement in &source.requirements {
            let root = requirement.from.map_or("", |root| root.of(text));
            self.script.required.push((root.to_owned(), requirement.library.of(text).to_owned()));
        }
        source.sentences.iter().map(|sentence| self.action(sentence.span.of(text))).collect()
    }

    fn action(&mut self, sentence: &str) -> Action {
        let replacement = match Directive::of(sentence) {
            Directive::Query => return Action::Ask,
            Directive::Failure => return Action::AskAloud,
            Directive::Other(strings) => {
                strings.iter().for_each(|written| self.note_file(Path::new(written)));
                return Action::Run;
            }
            Directive::Write => Vec::new(),
            Directive::Redirected(command) => vec![command.to_owned()],
            Directive::Load(name) => self.load(&name),
            Directive::ChangeFolder(written) => {
                self.folder = from_folder(&self.folder, written);
                Vec::new()
            }
            Directive::OnFolder { words, folder } => {
                vec![format!("{words} {}.", quoted(&from_folder(&self.folder, folder)))]
            }
            Directive::AddLoadPath { folder, name, recursive } => {
                let folder = from_folder(&self.folder, folder);
                vec![self.add_load_path(Mapping { folder, name, recursive })]
            }
        };
        Action::Replace(replacement)
    }

    fn add_load_path(&mut self, mapping: Mapping) -> String {
        let words = if mapping.recursive { "Add Rec LoadPath" } else { "Add LoadPath" };
        let naming = if mapping.name.is_empty() { "" } else { " as " };
        let sentence = format!("{words} {}{naming}{}.", quoted(&mapping.folder), mapping.name);
        self.load_path.extend(std::slice::from_ref(&mapping));
        self.script.mappings.push(mapping);
        sentence
    }

    /// The sentences that stand for `Load name`. They are filtered like the source's own.
    fn load(&mut self, name: &str) -> Vec<String> {
        let found = self.file_to_load(name).filter(|_| self.script.loaded.len() < MOST_LOADED);
        let Some((bytes, path)) = found.and_then(|path| Some((fs::read(&path).ok()?, path))) else {
            self.script.loads_unknown_file = true;
            return vec![format!("Load \"{}\".", name.replace('"', "\"\""))];
        };
        let text = decode(bytes, None).0;
        self.script.loaded.push((path, text.clone()));
        let source = Source::parse(&text, Extent::Everything);
        let mut sentences = Vec::new();
        for (sentence, action) in source.sentences.iter().zip(self.actions(&text, &source)) {
            match action {
                Action::Replace(others) => sentences.extend(others),
                Action::Run => sentences.push(sentence.span.of(&text).to_owned()),
                Action::Ask | Action::AskAloud => {}
            }
        }
        sentences
    }

    /// The file that a `Load` means. A bare name is searched for on the load path, which ends with
    /// the current folder. If the file is not there, the compiler must have run beside the source.
    fn file_to_load(&self, name: &str) -> Option<PathBuf> {
        let file =
            PathBuf::from(if name.ends_with(".v") { name.to_owned() } else { format!("{name}.v") });
        let is_bare = file.is_relative() && !file.starts_with(".") && !file.starts_with("..");
        let on_load_path = is_bare.then(|| self.load_path.source(&file)).flatten();
        let folders = [&self.folder, self.source_folder];
        on_load_path.or_else(|| folders.iter().map(|it| it.join(&file)).find(|path| path.is_file()))
    }

    fn note_file(&mut self, written: &Path) {
        let folders = [&self.folder, self.source_folder];
        let found = folders.iter().map(|folder| folder.join(written)).find(|path| path.is_file());
        if let Some(path) = found.filter(|_| written.is_relative()) {
            self.script.named_files.push(NamedFile { written: written.to_owned(), path });
        }
    }
}

/// A folder's absolute path, as a string of Rocq's.
fn quoted(folder: &Path) -> String {
    let whole = absolute(folder).unwrap_or_default();
    format!("\"{}\"", whole.to_string_lossy().replace('"', "\"\""))
}
