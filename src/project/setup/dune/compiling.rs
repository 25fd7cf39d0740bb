//! Works out how dune calls the compiler for each module of a workspace.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::sexp::{self, Sexp, field};
use super::workspace::{Workspace, word_of};
use crate::project::{Compilation, Compilations};
use crate::settings::Mapping;

/// A theory's stanza, with what the walk over the folders has found for it.
pub struct Theory {
    pub name: String,
    /// Its folder, counted from the workspace's root.
    pub folder: PathBuf,
    /// The folder of the `dune-project` that it belongs to, counted likewise.
    pub project: PathBuf,
    /// The fields of its stanza, with each `(:include file)` filled in.
    pub fields: Vec<Sexp>,
    /// The flags of the `env` stanzas around it.
    pub standard_flags: Vec<String>,
    /// Its sources, counted from the workspace's root.
    pub sources: Vec<PathBuf>,
}

/// All that a workspace compiles.
pub struct Targets<'w> {
    pub workspace: &'w Workspace,
    pub theories: Vec<Theory>,
    /// The folders of the OCaml libraries, by their names and their public names.
    pub libraries: FxHashMap<String, PathBuf>,
}

impl Theory {
    fn words(&self, names: &[&str]) -> impl Iterator<Item = &str> {
        field(&self.fields, names).unwrap_or_default().iter().filter_map(Sexp::atom)
    }

    /// Whether it is the prover's own library, which every other theory rests on.
    fn is_boot(&self) -> bool {
        field(&self.fields, &["boot"]).is_some()
    }

    fn uses_prelude(&self) -> bool {
        word_of(&self.fields, "stdlib") != Some("no")
            && field(&self.fields, &["no_corelib"]).is_none()
    }

    fn flags(&self) -> Vec<String> {
        let written = field(&self.fields, &["flags"]);
        written.map_or(self.standard_flags.clone(), |list| sexp::flags(list, &self.standard_flags))
    }

    /// The flags of a source that does not have the theory's.
    fn flags_of(&self, source: &Path) -> Option<Vec<String>> {
        let name = source.file_stem()?.to_str()?;
        let listed = field(&self.fields, &["modules_flags"]).and_then(|all| field(all, &[name]));
        let own = listed.map(|list| sexp::flags(list, &self.flags()));
        if self.is_boot() && source.starts_with(self.folder.join("Init")) {
            return Some(
                [own.unwrap_or_else(|| self.flags()), vec!["-noinit".to_owned()]].concat(),
            );
        }
        own
    }
}

impl Targets<'_> {
    /// The compilation of each source of each theory.
    pub fn compilations(&self) -> Compilations {
        let mappings = self.theories.iter().map(|theory| self.mapping(theory, true)).collect();
        let mut all = Compilations::all_like(Compilation { mappings, ..Compilation::default() });
        for theory in &self.theories {
            let shared = Arc::new(self.compilation(theory, &theory.flags()));
            for source in &theory.sources {
                let own = theory.flags_of(source).map(|flags| self.compilation(theory, &flags));
                let compilation = own.map_or_else(|| shared.clone(), Arc::new);
                all.insert(&self.workspace.in_sources(source), compilation.clone());
                all.insert(&self.workspace.in_build(source), compilation);
            }
        }
        all
    }

    fn compilation(&self, theory: &Theory, flags: &[String]) -> Compilation {
        let mut compilation = Compilation::in_folder(&self.compiled(Path::new("")));
        compilation.add_options(flags);
        let closure = self.with_dependencies(theory);
        for &other in closure.iter().rev() {
            let is_implicit = std::ptr::eq(other, theory) || other.is_boot();
            compilation.mappings.push(self.mapping(other, is_implicit));
            let plugins =
                other.words(&["plugins", "libraries"]).filter_map(|name| self.libraries.get(name));
            compilation.plugin_folders.extend(plugins.map(|folder| self.compiled(folder)));
        }
        compilation.findlib_folders.push(self.workspace.findlib_folder());
        compilation.flags.extend(closure.iter().any(|it| it.is_boot()).then(|| "-boot".to_owned()));
        compilation.flags.extend((!theory.uses_prelude()).then(|| "-noinit".to_owned()));
        compilation
    }

    /// The theory, and then those of the workspace that it rests on. The prover finds installed
    /// ones by itself.
    fn with_dependencies<'t>(&'t self, theory: &'t Theory) -> Vec<&'t Theory> {
        let boot = self.theories.iter().find(|other| other.is_boot() && theory.uses_prelude());
        let mut closure = vec![theory];
        let mut next = 0;
        while let Some(&user) = closure.get(next) {
            next += 1;
            let named = user.words(&["theories"]).filter_map(|name| self.named(name, user));
            for found in named.chain(boot) {
                if !closure.iter().any(|&known| std::ptr::eq(known, found)) {
                    closure.push(found);
                }
            }
        }
        closure
    }

    /// The theory that `user` means by a name. One of its own project comes first.
    fn named(&self, name: &str, user: &Theory) -> Option<&Theory> {
        let namesakes = self.theories.iter().filter(|other| other.name == name);
        namesakes.min_by_key(|other| other.project != user.project)
    }

    fn mapping(&self, theory: &Theory, recursive: bool) -> Mapping {
        Mapping { folder: self.compiled(&theory.folder), name: theory.name.clone(), recursive }
    }

    /// Where a folder's compiled files are. If dune has not built it, they can only be in place.
    fn compiled(&self, folder: &Path) -> PathBuf {
        let built = Some(self.workspace.in_build(folder)).filter(|built| built.is_dir());
        built.unwrap_or_else(|| self.workspace.in_sources(folder))
    }
}
