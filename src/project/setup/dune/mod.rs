//! Finds the theories of a dune project, by dune's own rules on folders and modules.

pub mod sexp;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{DocFlags, Input, Place, Setup};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::name::qualify;
use crate::base::path::{from_folder, has_extension, joined, tidy};
use crate::base::text_file::TextFile;
use crate::project::read::{Reader, unreadable};
use crate::settings::Mapping;
use sexp::{Sexp, field, set_has};

/// Where dune copies the sources to, and compiles them.
pub const BUILD_FOLDER: &str = "_build/default";
const THEORY: [&str; 2] = ["coq.theory", "rocq.theory"];
/// The stanzas that keep sub-folders out of the project's own theories.
const LEFT_OUT: [&str; 3] = ["data_only_dirs", "ignored_subdirs", "vendored_dirs"];

/// A stanza, and the file that it stands in.
#[derive(Clone)]
struct Stanza {
    sexp: Sexp,
    file: Arc<TextFile>,
}

/// A theory, as seen from one of its folders.
#[derive(Clone)]
struct Theory {
    /// `A.B` in its sub-folder `A/B`.
    path: String,
    /// Its `modules` field.
    modules: Option<Vec<Sexp>>,
}

/// What a folder takes over from those around it.
#[derive(Clone, Default)]
struct Inherited {
    /// Those that take in sub-folders.
    theories: Vec<Theory>,
    /// What `subdir` stanzas hold for this folder or a deeper one, by the path from here.
    stanzas: Vec<(PathBuf, Stanza)>,
    /// What an `env` stanza has for coqdoc.
    doc_flags: Option<Vec<String>>,
}

struct Walker<'w> {
    reader: &'w Reader<'w>,
    setup: Setup,
    /// The real paths of the folders and the included files, against loops.
    seen: FxHashSet<PathBuf>,
}

/// `None` if the project in `root` has no theory.
pub fn discover(root: &Path, reader: &Reader) -> Result<Option<Setup>> {
    let setup = Setup { folder: root.to_owned(), ..Setup::default() };
    let mut walker = Walker { reader, setup, seen: FxHashSet::default() };
    let mut pending = vec![(PathBuf::new(), Inherited::default())];
    while let Some((folder, inherited)) = pending.pop() {
        pending.extend(walker.folder(&folder, inherited)?.into_iter().rev());
    }
    Ok(Some(walker.setup).filter(|setup| !setup.load_path.mappings.is_empty()))
}

impl Walker<'_> {
    /// A folder's path counts from the project's root, here and below.
    fn in_sources(&self, path: &Path) -> PathBuf {
        from_folder(&self.setup.folder, path)
    }

    fn in_build(&self, path: &Path) -> PathBuf {
        from_folder(&self.setup.folder.join(BUILD_FOLDER), path)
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
        from.doc_flags = flags_of_env(&sexps, &from.doc_flags).or(from.doc_flags);
        let mode = field(&sexps, &["include_subdirs"]).and_then(|mode| mode.first()?.atom());
        let own: Vec<Theory> =
            stanzas.iter().filter_map(|stanza| self.theory(stanza, folder, &from)).collect();
        let is_included = !from.theories.is_empty() && own.is_empty() && mode != Some("no");
        if !is_included {
            from.theories = own;
        }
        let names = names_in(&self.in_sources(folder))?;
        self.add_modules(folder, &names, &from.theories);
        if !is_included && mode.is_none_or(|mode| mode == "no") {
            from.theories.clear();
        }
        let is_entered = |name: &&String| {
            self.in_sources(&folder.join(name)).is_dir() && is_part_of_project(name, &sexps)
        };
        let entered = names.iter().filter(is_entered);
        Ok(entered.map(|name| (folder.join(name), from.for_subfolder(name))).collect())
    }

    /// Those of the folder's `dune` file, of the files that it includes, and of `subdir`s above.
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
    fn theory(&mut self, stanza: &Stanza, folder: &Path, from: &Inherited) -> Option<Theory> {
        let Sexp::List { at, .. } = stanza.sexp else { return None };
        let fields = field(std::slice::from_ref(&stanza.sexp), &THEORY)?;
        let place = Place { file: stanza.file.clone(), at };
        let Some(name) = field(fields, &["name"]).and_then(|name| name.first()?.atom()) else {
            self.warn(place, "this theory has no name, so it is left out", "add `(name MyLib)`");
            return None;
        };
        for folder in [self.in_sources(folder), self.in_build(folder)] {
            let mapping = Mapping { folder, name: name.to_owned(), recursive: true };
            self.setup.load_path.mappings.push(mapping);
        }
        let flags = sexp::flags(field(fields, &["flags"]).unwrap_or_default(), &[]);
        self.setup.load_path.flags.extend(flags);
        if let Some(words) = doc_flags(fields, &from.doc_flags).or(from.doc_flags.clone()) {
            self.add_doc_flags(DocFlags { words, folder: self.in_sources(folder), place });
        }
        Some(Theory {
            path: String::new(),
            modules: field(fields, &["modules"]).map(<[_]>::to_vec),
        })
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
    fn add_modules(&mut self, folder: &Path, names: &[String], theories: &[Theory]) {
        if theories.is_empty() {
            return;
        }
        let built = self.in_build(folder);
        let may_look = self.reader.access.may_read(&built);
        let mut generated =
            if may_look { names_in(&built).unwrap_or_default() } else { Vec::new() };
        generated.retain(|name| names.binary_search(name).is_err());
        let written = names.iter().map(|name| self.in_sources(&folder.join(name)));
        let mut sources: Vec<PathBuf> =
            written.chain(generated.iter().map(|name| built.join(name))).collect();
        sources.retain(|source| {
            let stem = source.file_stem().unwrap_or_default().to_string_lossy();
            has_extension(source, "v")
                && !stem.starts_with('.')
                && source.is_file()
                && theories.iter().any(|theory| theory.has(&stem))
                && self.reader.admits(source, &mut self.setup.diagnostics)
        });
        self.setup.inputs.extend(sources.into_iter().map(Input::at));
    }
}

impl Theory {
    fn has(&self, module: &str) -> bool {
        self.modules.as_ref().is_none_or(|set| set_has(set, &qualify(&self.path, module), true))
    }
}

impl Inherited {
    fn for_subfolder(&self, name: &str) -> Inherited {
        let deeper =
            |theory: &Theory| Theory { path: qualify(&theory.path, name), ..theory.clone() };
        let below = |(path, stanza): &(PathBuf, Stanza)| {
            Some((path.strip_prefix(name).ok()?.to_owned(), stanza.clone()))
        };
        Inherited {
            theories: self.theories.iter().map(deeper).collect(),
            stanzas: self.stanzas.iter().filter_map(below).collect(),
            doc_flags: self.doc_flags.clone(),
        }
    }
}

/// Sorted.
fn names_in(folder: &Path) -> Result<Vec<String>> {
    let entries = folder.read_dir().map_err(|error| unreadable(folder, &error))?;
    let mut names: Vec<String> =
        entries.flatten().map(|entry| joined(entry.file_name().as_ref(), "")).collect();
    names.sort();
    Ok(names)
}

/// Whether dune looks for the project's own code in this sub-folder.
fn is_part_of_project(name: &str, stanzas: &[Sexp]) -> bool {
    let is_standard = !name.starts_with(['.', '_']);
    let is_seen =
        field(stanzas, &["dirs"]).map_or(is_standard, |set| set_has(set, name, is_standard));
    let mut sets = stanzas.iter().filter_map(Sexp::head_and_rest);
    let is_left_out = sets.any(|(head, set)| LEFT_OUT.contains(&head) && set_has(set, name, false));
    // A folder such as `run.t` is a test's data.
    is_seen && !is_left_out && name != "_build" && !name.ends_with(".t")
}

/// Reads `(env (dev (coq (coqdoc_flags …))))`.
fn flags_of_env(stanzas: &[Sexp], inherited: &Option<Vec<String>>) -> Option<Vec<String>> {
    let profile = field(field(stanzas, &["env"])?, &["dev", "_"])?;
    doc_flags(field(profile, &["coq", "rocq"])?, inherited)
}

/// `None` if the fields say nothing of documentation.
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
