//! Finds the theories of a dune project, by dune's own rules on folders and modules.

mod compiling;
pub mod sexp;
mod workspace;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DUNE_PROJECT, DocFlags, Input, Place, Setup};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::name::qualify;
use crate::base::path::{has_extension, joined, tidy};
use crate::base::text_file::TextFile;
use crate::project::read::{InputReader, unreadable};
use crate::settings::Mapping;
use compiling::{Targets, Theory};
use sexp::{Sexp, field, set_has};
use workspace::{Workspace, word_of};

/// Where dune copies the sources to and compiles them, unless its workspace says otherwise.
pub const BUILD_FOLDER: &str = "_build/default";
const THEORY: [&str; 2] = ["coq.theory", "rocq.theory"];
/// The stanzas that name sub-folders in which dune builds nothing.
const LEFT_OUT: [&str; 2] = ["data_only_dirs", "ignored_subdirs"];

/// A stanza, and the file that it stands in.
#[derive(Clone)]
struct Stanza {
    sexp: Sexp,
    file: Arc<TextFile>,
}

/// A theory, as seen from one of its folders.
#[derive(Clone)]
struct TheoryFolder {
    /// The theory's place among those found.
    index: usize,
    /// The folder's path within the theory: `A.B` for `A/B`.
    path: String,
}

/// What a folder takes over from those around it.
#[derive(Clone, Default)]
struct Inherited {
    /// The theories that take in sub-folders.
    theories: Vec<TheoryFolder>,
    /// What `subdir` stanzas hold for this folder or a deeper one, by the path from here.
    stanzas: Vec<(PathBuf, Stanza)>,
    /// What the `env` stanzas have for coqdoc.
    doc_flags: Option<Vec<String>>,
    /// What they have for the compiler.
    flags: Vec<String>,
    /// The folder of the nearest `dune-project`.
    project: PathBuf,
    /// Whether it holds a copy of another project, which is compiled and not documented.
    is_vendored: bool,
}

/// Walks over a workspace. A folder's path counts from the workspace's root.
struct Walker<'w> {
    reader: &'w InputReader<'w>,
    setup: Setup,
    targets: Targets<'w>,
    /// The real paths of the folders and the included files, against loops.
    seen: FxHashSet<PathBuf>,
}

/// Gives `None` if the project in `root` has no theory.
pub fn discover(root: &Path, reader: &InputReader) -> Result<Option<Setup>> {
    let workspace = Workspace::around(root, reader);
    let build_folder = Some(workspace.project_in_build());
    let mut walker = Walker {
        reader,
        setup: Setup { folder: root.to_owned(), build_folder, ..Setup::default() },
        targets: Targets {
            workspace: &workspace,
            theories: Vec::new(),
            libraries: FxHashMap::default(),
        },
        seen: FxHashSet::default(),
    };
    let mut pending = vec![(PathBuf::new(), Inherited::default())];
    while let Some((folder, inherited)) = pending.pop() {
        let is_own = walker.is_own(&folder, &inherited);
        let said = walker.setup.diagnostics.len();
        match walker.folder(&folder, inherited) {
            Ok(subfolders) => pending.extend(subfolders.into_iter().rev()),
            Err(fault) if is_own => return Err(fault),
            Err(_) => {}
        }
        // The faults of other projects are not the user's to mend.
        if !is_own {
            walker.setup.diagnostics.truncate(said);
        }
    }
    let setup = Setup { compilations: walker.targets.compilations(), ..walker.setup };
    Ok(Some(setup).filter(|setup| !setup.mappings.is_empty()))
}

impl Walker<'_> {
    fn in_sources(&self, path: &Path) -> PathBuf {
        self.targets.workspace.in_sources(path)
    }

    fn in_build(&self, path: &Path) -> PathBuf {
        self.targets.workspace.in_build(path)
    }

    /// Whether the folder's modules are to be documented.
    fn is_own(&self, folder: &Path, from: &Inherited) -> bool {
        self.targets.workspace.is_in_project(folder) && !from.is_vendored
    }

    fn is_new(&mut self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| self.seen.insert(real))
            && self.reader.admits(path, &mut self.setup.diagnostics)
    }

    /// Takes a folder's modules, and gives its sub-folders.
    fn folder(&mut self, folder: &Path, mut from: Inherited) -> Result<Vec<(PathBuf, Inherited)>> {
        if !self.is_new(&self.in_sources(folder)) {
            return Ok(Vec::new());
        }
        let stanzas = self.stanzas(folder, &mut from.stanzas)?;
        let sexps: Vec<Sexp> = stanzas.iter().map(|stanza| stanza.sexp.clone()).collect();
        self.enter_env(folder, &sexps, &mut from);
        self.note_libraries(folder, &sexps);
        let mode = field(&sexps, &["include_subdirs"]).and_then(|mode| mode.first()?.atom());
        let own: Vec<TheoryFolder> =
            stanzas.iter().filter_map(|stanza| self.theory(stanza, folder, &from)).collect();
        let is_included = !from.theories.is_empty() && own.is_empty() && mode != Some("no");
        if !is_included {
            from.theories = own;
        }
        let names = names_in(&self.in_sources(folder))?;
        self.add_modules(folder, &names, &from);
        if !is_included && mode.is_none_or(|mode| mode == "no") {
            from.theories.clear();
        }
        let is_entered = |name: &&String| {
            self.in_sources(&folder.join(name)).is_dir() && is_part_of_project(name, &sexps)
        };
        let entered = names.iter().filter(is_entered);
        Ok(entered.map(|name| (folder.join(name), from.for_subfolder(name, &sexps))).collect())
    }

    /// Applies a folder's `env` stanza. A project starts anew from the workspace's.
    fn enter_env(&self, folder: &Path, stanzas: &[Sexp], from: &mut Inherited) {
        let workspace = self.targets.workspace;
        let mut levels = vec![stanzas];
        if folder.as_os_str().is_empty() || self.in_sources(folder).join(DUNE_PROJECT).is_file() {
            (from.project, from.flags) = (folder.to_owned(), Vec::new());
            levels.splice(..0, workspace.levels.iter().map(Vec::as_slice));
        }
        for fields in levels.into_iter().filter_map(|level| env_fields(level, &workspace.profile)) {
            let fields = self.with_included(fields, folder);
            from.doc_flags = doc_flags(&fields, &from.doc_flags).or(from.doc_flags.take());
            if let Some(list) = field(&fields, &["flags"]) {
                from.flags = sexp::flags(list, &from.flags);
            }
        }
    }

    /// Puts the words of the file in place of each `(:include file)`. One that cannot be read is
    /// left as a variable, which only dune can fill in.
    fn with_included(&self, items: &[Sexp], folder: &Path) -> Vec<Sexp> {
        let filled_in = |item: &Sexp| match item {
            Sexp::Atom(_) => item.clone(),
            Sexp::List { at, items } => match &items[..] {
                [Sexp::Atom(head), Sexp::Atom(file)] if head == ":include" => {
                    let places =
                        [self.in_sources(&folder.join(file)), self.in_build(&folder.join(file))];
                    match places
                        .iter()
                        .find(|path| path.is_file())
                        .map(|path| self.reader.text(path))
                    {
                        Some(Ok(file)) => {
                            Sexp::List { at: *at, items: sexp::parse(&file.text).stanzas }
                        }
                        _ => Sexp::Atom(format!("%{{read:{file}}}")),
                    }
                }
                _ => Sexp::List { at: *at, items: self.with_included(items, folder) },
            },
        };
        items.iter().map(filled_in).collect()
    }

    /// Notes where the OCaml libraries are, since a theory can load one as a plugin.
    fn note_libraries(&mut self, folder: &Path, stanzas: &[Sexp]) {
        let libraries = stanzas.iter().filter_map(Sexp::head_and_rest);
        for (_, fields) in libraries.filter(|(head, _)| *head == "library") {
            let names =
                ["name", "public_name"].into_iter().filter_map(|name| word_of(fields, name));
            self.targets.libraries.extend(names.map(|name| (name.to_owned(), folder.to_owned())));
        }
    }

    /// The stanzas of the folder's `dune` file, of the files that it includes, and of `subdir`s
    /// above.
    fn stanzas(
        &mut self,
        folder: &Path,
        handed_down: &mut Vec<(PathBuf, Stanza)>,
    ) -> Result<Vec<Stanza>> {
        let is_for_here = |(path, _): &mut (PathBuf, Stanza)| path.as_os_str().is_empty();
        let mut pending: Vec<Stanza> =
            handed_down.extract_if(.., is_for_here).map(|(_, stanza)| stanza).collect();
        pending.extend(self.read(&self.in_sources(&folder.join("dune")))?);
        pending.reverse();
        let mut stanzas = Vec::new();
        while let Some(stanza) = pending.pop() {
            match stanza.sexp.head_and_rest() {
                Some(("include", [Sexp::Atom(file)])) => {
                    let included = self.read(&self.in_sources(&folder.join(file)))?;
                    pending.extend(included.into_iter().rev());
                }
                Some(("subdir", [Sexp::Atom(path), inner @ ..])) => {
                    let within = |sexp: &Sexp| Stanza { sexp: sexp.clone(), ..stanza.clone() };
                    handed_down
                        .extend(inner.iter().map(|sexp| (tidy(path.as_ref()), within(sexp))));
                }
                _ => stanzas.push(stanza),
            }
        }
        Ok(stanzas)
    }

    fn read(&mut self, path: &Path) -> Result<Vec<Stanza>> {
        if !path.is_file() || !self.is_new(path) {
            return Ok(Vec::new());
        }
        let file = Arc::new(self.reader.text(path)?);
        // Such a file is an OCaml program, which only dune can run.
        if file.text.starts_with("(* -*- tuareg") {
            return Ok(Vec::new());
        }
        let parsed = sexp::parse(&file.text);
        if let Some(at) = parsed.unbalanced {
            let message = "this bracket has no partner, so modules may be missing";
            self.warn(Place { file: file.clone(), at }, message, "add or remove a bracket");
        }
        Ok(parsed.stanzas.into_iter().map(|sexp| Stanza { sexp, file: file.clone() }).collect())
    }

    fn warn(&mut self, place: Place, message: &str, hint: &str) {
        let warning = Diagnostic::warning("project-file", message).hint(hint);
        self.setup.diagnostics.push(place.locate(warning));
    }

    /// Notes the namespace and the flags of a stanza that is a theory.
    fn theory(&mut self, stanza: &Stanza, folder: &Path, from: &Inherited) -> Option<TheoryFolder> {
        let Sexp::List { at, .. } = stanza.sexp else { return None };
        let fields = field(std::slice::from_ref(&stanza.sexp), &THEORY)?;
        let place = Place { file: stanza.file.clone(), at };
        let Some(name) = word_of(fields, "name") else {
            self.warn(place, "this theory has no name, so it is left out", "add `(name MyLib)`");
            return None;
        };
        if self.is_own(folder, from) {
            for folder in [self.in_sources(folder), self.in_build(folder)] {
                self.setup.mappings.push(Mapping {
                    folder,
                    name: name.to_owned(),
                    recursive: true,
                });
            }
            if let Some(words) = doc_flags(fields, &from.doc_flags).or(from.doc_flags.clone()) {
                self.add_doc_flags(DocFlags { words, folder: self.in_sources(folder), place });
            }
        }
        self.targets.theories.push(Theory {
            name: name.to_owned(),
            folder: folder.to_owned(),
            project: from.project.clone(),
            fields: self.with_included(fields, folder),
            standard_flags: from.flags.clone(),
            sources: Vec::new(),
        });
        Some(TheoryFolder { index: self.targets.theories.len() - 1, path: String::new() })
    }

    fn add_doc_flags(&mut self, flags: DocFlags) {
        let first = self.setup.doc_flags.get_or_insert_with(|| flags.clone());
        if first.words != flags.words {
            let message = "this theory has other flags for coqdoc than the first, whose flags hold";
            let note = Diagnostic::note("project-flag", message);
            let hint = "a site has one set of options; give each theory a run to keep both";
            self.setup.diagnostics.push(flags.place.locate(note.hint(hint)));
        }
    }

    /// A module that a rule makes lies only in the build folder.
    fn add_modules(&mut self, folder: &Path, names: &[String], from: &Inherited) {
        if from.theories.is_empty() {
            return;
        }
        let built = self.in_build(folder);
        let may_look = self.reader.access.may_read(&built);
        let mut generated =
            if may_look { names_in(&built).unwrap_or_default() } else { Vec::new() };
        generated.retain(|name| names.binary_search(name).is_err());
        let written = names.iter().map(|name| (name, self.in_sources(&folder.join(name))));
        let files: Vec<_> =
            written.chain(generated.iter().map(|name| (name, built.join(name)))).collect();
        for (name, source) in files {
            let stem = source.file_stem().unwrap_or_default().to_string_lossy();
            let is_module =
                has_extension(&source, "v") && !stem.starts_with('.') && source.is_file();
            let has_it = |theory: &&TheoryFolder| is_module && theory.has(&stem, &self.targets);
            let Some(theory) = from.theories.iter().find(has_it) else { continue };
            if self.reader.admits(&source, &mut self.setup.diagnostics) {
                self.targets.theories[theory.index].sources.push(folder.join(name));
                let is_own = self.is_own(folder, from);
                self.setup.inputs.extend(is_own.then(|| Input::at(source)));
            }
        }
    }
}

impl TheoryFolder {
    fn has(&self, module: &str, targets: &Targets) -> bool {
        let modules = field(&targets.theories[self.index].fields, &["modules"]);
        modules.is_none_or(|set| set_has(set, &qualify(&self.path, module), true))
    }
}

impl Inherited {
    /// What a sub-folder takes over. `stanzas` are those of the folder around it.
    fn for_subfolder(&self, name: &str, stanzas: &[Sexp]) -> Inherited {
        let deeper =
            |theory: &TheoryFolder| TheoryFolder { path: qualify(&theory.path, name), ..*theory };
        let below = |(path, stanza): &(PathBuf, Stanza)| {
            Some((path.strip_prefix(name).ok()?.to_owned(), stanza.clone()))
        };
        Inherited {
            theories: self.theories.iter().map(deeper).collect(),
            stanzas: self.stanzas.iter().filter_map(below).collect(),
            doc_flags: self.doc_flags.clone(),
            flags: self.flags.clone(),
            project: self.project.clone(),
            is_vendored: self.is_vendored || is_named_by(stanzas, &["vendored_dirs"], name),
        }
    }
}

/// The names in a folder, sorted.
fn names_in(folder: &Path) -> Result<Vec<String>> {
    let entries = folder.read_dir().map_err(|error| unreadable(folder, &error))?;
    let mut names: Vec<String> =
        entries.flatten().map(|entry| joined(entry.file_name().as_ref(), "")).collect();
    names.sort();
    Ok(names)
}

/// Whether dune looks for code in this sub-folder.
fn is_part_of_project(name: &str, stanzas: &[Sexp]) -> bool {
    let is_standard = !name.starts_with(['.', '_']);
    let is_seen =
        field(stanzas, &["dirs"]).map_or(is_standard, |set| set_has(set, name, is_standard));
    // A folder such as `run.t` is a test's data.
    is_seen && !is_named_by(stanzas, &LEFT_OUT, name) && name != "_build" && !name.ends_with(".t")
}

/// Whether a stanza with one of these heads names the sub-folder.
fn is_named_by(stanzas: &[Sexp], heads: &[&str], name: &str) -> bool {
    let mut sets = stanzas.iter().filter_map(Sexp::head_and_rest);
    sets.any(|(head, set)| heads.contains(&head) && set_has(set, name, false))
}

/// The fields in `(env (dev (coq …)))`. The first entry that fits the profile holds.
fn env_fields<'s>(stanzas: &'s [Sexp], profile: &str) -> Option<&'s [Sexp]> {
    field(field(field(stanzas, &["env"])?, &[profile, "_"])?, &["coq", "rocq"])
}

/// The flags for coqdoc that some fields give, or `None` if they say nothing of documentation.
fn doc_flags(fields: &[Sexp], inherited: &Option<Vec<String>>) -> Option<Vec<String>> {
    let named =
        |part: &str| field(fields, &[&format!("coqdoc_{part}"), &format!("rocqdoc_{part}")]);
    let standard = inherited.clone().unwrap_or_else(|| vec!["--toc".to_owned()]);
    let mut words = named("flags").map(|list| sexp::flags(list, &standard));
    for part in ["header", "footer"] {
        if let Some([Sexp::Atom(file)]) = named(part) {
            words.get_or_insert(standard.clone()).extend([format!("--with-{part}"), file.clone()]);
        }
    }
    words
}
