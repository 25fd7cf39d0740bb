//! All that an answer about a module rests on, and a digest of it that holds no comment and no path.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::environment::{Environment, Environments, compiled_file};
use super::failure::Failure;
use super::freshness::{compiled_digest, is_compiled_from};
use super::script::Script;
use super::toplevel::Toplevel;
use crate::base::digest::md5_hex;
use crate::module::Module;
use crate::project::encoding::decode;
use crate::project::{Compiled, PRELUDE};
use crate::settings::Mapping;
use crate::syntax::lexer::on_one_line;
use crate::syntax::{Extent, Source};

/// One file that the toplevel reads or loads, without what that requires.
#[derive(Default)]
pub struct Unit {
    /// What stands for it within one run.
    pub number: usize,
    pub name: String,
    /// The source, or the compiled file if that is all there is.
    path: PathBuf,
    /// The compiled file, and its digest before anything was asked.
    compiled: Option<(PathBuf, String)>,
    /// A digest of its code. Comments are left out, though they change the compiled file.
    pub code: String,
    /// A digest of the source's bytes.
    bytes: String,
    /// Whether the compiled file is of another version of the source.
    is_outdated: bool,
    /// Whether it reads a file that was not found here, so that no digest covers it.
    has_unknown_input: bool,
    requires: Vec<Requirement>,
    /// A compiled file without a source has none.
    pub environment: Option<Arc<Environment>>,
    pub script: Script,
}

#[derive(Clone)]
struct Requirement {
    /// Its path is the real one.
    file: Compiled,
    is_installed: bool,
}

/// The modules that are asked about, and all that they require.
pub struct Units {
    /// The modules come first, in their order.
    all: Vec<Unit>,
    by_compiled_file: FxHashMap<PathBuf, usize>,
    /// Every version compiles its prelude differently, so a digest of that stands for the version.
    prover: String,
}

/// What the toplevel reads and loads to answer one question about one module.
pub struct Basis<'u> {
    pub module: &'u Unit,
    /// The units whose compiled files it loads.
    loaded: Vec<&'u Unit>,
    pub key: String,
    /// The same without the code of the project's sources, for an answer that can outlive an edit.
    pub lasting_key: String,
}

/// Digests of the very bytes that an answer came from. If the same sources give other compiled
/// files, the build has changed in a way that the key does not see.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Origin {
    sources: String,
    compiled: String,
}

impl Units {
    /// Reads the modules, and all that they require.
    pub fn new(modules: &[&Module], environments: &Environments, toplevel: &Toplevel) -> Units {
        let of_module = |module: &&Module| Unit::of_module(module, environments, toplevel);
        let mut all: Vec<Unit> = modules.par_iter().map(of_module).collect();
        let (mut by_compiled_file, mut listed) = (FxHashMap::default(), 0);
        while listed < all.len() {
            let latest = &all[listed..];
            for (unit, index) in latest.iter().zip(listed..) {
                by_compiled_file
                    .extend(unit.compiled.as_ref().map(|(path, _)| (path.clone(), index)));
            }
            let mut wanted = BTreeMap::new();
            for unit in latest {
                let is_new = |it: &&Requirement| !by_compiled_file.contains_key(&it.file.path);
                for requirement in unit.requires.iter().filter(is_new) {
                    wanted.entry(&requirement.file.path).or_insert((requirement, unit));
                }
            }
            let read = |(_, (requirement, user))| Unit::required(requirement, user, environments);
            let further: Vec<Unit> = wanted.into_par_iter().map(read).collect();
            listed = all.len();
            all.extend(further);
        }
        all.iter_mut().enumerate().for_each(|(number, unit)| unit.number = number);
        let prelude = toplevel.home.as_ref().map(|home| compiled_digest(&home.join(PRELUDE)));
        Units { all, by_compiled_file, prover: prelude.unwrap_or_default() }
    }

    /// The basis of a question about the module at `index`. `loads_module` tells whether the
    /// toplevel loads its compiled file, or is given its source.
    pub fn basis(&self, index: usize, loads_module: bool) -> Basis<'_> {
        let module = &self.all[index];
        let (mut reached, mut pending) = (BTreeSet::new(), vec![module]);
        while let Some(unit) = pending.pop() {
            let required = unit.requires.iter().map(|it| self.by_compiled_file[&it.file.path]);
            pending.extend(
                required.filter(|&it| it != index && reached.insert(it)).map(|it| &self.all[it]),
            );
        }
        let mut loaded: Vec<&Unit> = reached.into_iter().map(|index| &self.all[index]).collect();
        loaded.sort_by_key(|unit| (&unit.name, &unit.code));
        let key_with = |code_of: fn(&Unit) -> &str| {
            let mut lines = format!("{}\n{}\n", self.prover, module.flags().unwrap_or(""));
            for unit in [module].iter().chain(&loaded) {
                let flags = unit.flags().filter(|&flags| Some(flags) != module.flags());
                lines.extend([&unit.name, " ", code_of(unit), " ", flags.unwrap_or(""), "\n"]);
            }
            md5_hex(lines)
        };
        let key = key_with(|unit| &unit.code);
        let lasting_key = key_with(|unit| if unit.has_source() { "" } else { &unit.code });
        loaded.splice(..0, loads_module.then_some(module));
        Basis { module, loaded, key, lasting_key }
    }
}

impl Basis<'_> {
    /// The sources of the project whose compiled files the toplevel loads, in the order of the keys.
    pub fn loaded_sources(&self) -> impl Iterator<Item = &Unit> {
        self.loaded.iter().copied().filter(|unit| unit.has_source())
    }

    /// The digest of the code of each of those.
    pub fn loaded_codes(&self) -> Vec<String> {
        self.loaded_sources().map(|unit| unit.code.clone()).collect()
    }

    /// Why the toplevel would not answer for the sources as they are, if it would not.
    pub fn obstacle(&self) -> Option<Failure> {
        let doubt = self.module.environment.as_ref().and_then(|it| it.compilation.doubt.clone());
        let outdated = self.loaded.iter().find(|unit| unit.is_outdated);
        doubt
            .map(Failure::UnknownFlags)
            .or(outdated.map(|unit| Failure::Outdated(unit.path.clone())))
    }

    /// The source of a file that has been compiled again since the key was made.
    pub fn recompiled(&self) -> Option<&Path> {
        let has_changed = |unit: &&&Unit| {
            unit.compiled.as_ref().is_some_and(|(path, digest)| compiled_digest(path) != *digest)
        };
        self.loaded.iter().find(has_changed).map(|unit| unit.path.as_path())
    }

    /// Whether the key covers every file that is read.
    pub fn is_complete(&self) -> bool {
        !self.loaded.iter().chain([&self.module]).any(|unit| unit.has_unknown_input)
    }

    /// The mappings that the loaded files made for themselves, without which they cannot be loaded.
    pub fn added_mappings(&self) -> impl Iterator<Item = &Mapping> {
        self.loaded.iter().flat_map(|unit| &unit.script.mappings)
    }

    /// The digests of the files that the toplevel loads, as they are now.
    pub fn origin(&self) -> Origin {
        let compiled = self.loaded.iter().flat_map(|unit| &unit.compiled);
        let sources = self.loaded.iter().map(|unit| unit.bytes.as_str());
        Origin {
            // What is yet to be compiled tells nothing of how it will be.
            sources: if self.is_compiled() {
                md5_hex(String::from_iter(sources))
            } else {
                String::new()
            },
            compiled: md5_hex(String::from_iter(compiled.map(|(_, digest)| digest.as_str()))),
        }
    }

    /// Whether an answer with the right key is still wrong, since the build has changed.
    pub fn contradicts(&self, then: &Origin) -> bool {
        let now = self.origin();
        self.is_compiled() && now.sources == then.sources && now.compiled != then.compiled
    }

    fn is_compiled(&self) -> bool {
        self.loaded.iter().all(|unit| unit.compiled.is_some() && !unit.is_outdated)
    }
}

impl Unit {
    /// Whether a compiled file is this unit's own, or a copy of that.
    pub fn is_compiled_as(&self, file: &Path) -> bool {
        self.compiled.as_ref().is_some_and(|(_, digest)| compiled_digest(file) == *digest)
    }

    fn has_source(&self) -> bool {
        self.environment.is_some()
    }

    fn flags(&self) -> Option<&str> {
        Some(&self.environment.as_ref()?.digest)
    }

    fn of_module(module: &Module, environments: &Environments, toplevel: &Toplevel) -> Unit {
        let (environment, name) = (environments.of(&module.path), module.compiled_name());
        let elsewhere = || {
            let (load_path, listings) = (&environment.load_path, &environments.listings);
            let mut found = load_path.in_project(listings, "", name);
            found.extend(load_path.installed(listings, "", name));
            found.into_iter().find(|file| file.name == name).map(|file| file.path)
        };
        let compiled =
            compiled_file(module).or_else(elsewhere).and_then(|it| it.canonicalize().ok());
        let mut unit = Unit::without_source(name, &module.path, compiled);
        let bytes = fs::read(&module.path).unwrap_or_default();
        unit.read(&bytes, &module.text, &module.source, environment.clone(), environments);
        // The file may have been edited, and even compiled, since the run read it.
        let is_as_read = decode(bytes, toplevel.encoding).0 == module.text;
        unit.is_outdated |= unit.compiled.is_some() && !is_as_read;
        unit
    }

    /// One that is not among the modules. Unless the build says otherwise, it is compiled as its `user` is.
    fn required(requirement: &Requirement, user: &Unit, environments: &Environments) -> Unit {
        let Compiled { name, path } = &requirement.file;
        let mut unit = Unit::without_source(name, path, Some(path.clone()));
        let source_path = path.with_extension("v");
        let environment = environments.own(path).or_else(|| user.environment.clone());
        if !requirement.is_installed
            && let Some(environment) = environment
            && let Ok(bytes) = fs::read(&source_path)
        {
            let text = decode(bytes.clone(), None).0;
            let here = Path::new(".").canonicalize().unwrap_or_default();
            unit.path = source_path.strip_prefix(here).unwrap_or(&source_path).to_owned();
            unit.read(
                &bytes,
                &text,
                &Source::parse(&text, Extent::Everything),
                environment,
                environments,
            );
        }
        unit
    }

    fn without_source(name: &str, path: &Path, compiled: Option<PathBuf>) -> Unit {
        let compiled = compiled.map(|path| (path.clone(), compiled_digest(&path)));
        let code = compiled.as_ref().map(|(_, digest)| digest.clone()).unwrap_or_default();
        Unit { name: name.to_owned(), path: path.to_owned(), compiled, code, ..Unit::default() }
    }

    /// Fills in what the source tells.
    fn read(
        &mut self,
        bytes: &[u8],
        text: &str,
        source: &Source,
        environment: Arc<Environment>,
        environments: &Environments,
    ) {
        let script = Script::new(&self.path, text, source, &environment);
        let mut load_path = environment.load_path.clone();
        load_path.extend(&script.mappings);
        self.has_unknown_input = script.loads_unknown_file;
        for (root, written) in &script.required {
            // Which of several the prover takes differs between its versions, so all count.
            let own = load_path.in_project(&environments.listings, root, written);
            let installed = load_path.installed(&environments.listings, root, written);
            self.has_unknown_input |= own.is_empty() && installed.is_empty();
            for (files, is_installed) in [(own, false), (installed, true)] {
                let real = |file: Compiled| {
                    Some(Compiled { path: file.path.canonicalize().ok()?, ..file })
                };
                let found = files.into_iter().filter_map(real);
                self.requires.extend(found.map(|file| Requirement { file, is_installed }));
            }
        }
        let loaded_texts = || script.loaded.iter().map(|(_, text)| text.as_str());
        let named = script.named_files.iter().flat_map(|file| fs::read(&file.path)).map(md5_hex);
        let codes = [text].into_iter().chain(loaded_texts()).map(on_one_line);
        self.code = md5_hex(Vec::from_iter(codes.chain(named)).join("\n"));
        self.bytes = md5_hex(bytes) + &md5_hex(String::from_iter(loaded_texts()));
        let loaded: Vec<&Path> = script.loaded.iter().map(|(path, _)| path.as_path()).collect();
        self.is_outdated =
            self.compiled.as_ref().is_some_and(|(it, _)| !is_compiled_from(it, bytes, &loaded));
        (self.script, self.environment) = (script, Some(environment));
    }
}
