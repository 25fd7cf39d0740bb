//! The workspace that dune builds a project in: its root, its build folder and its profile.

use std::path::{Path, PathBuf};

use super::sexp::{self, Sexp, field};
use crate::base::path::{from_folder, tidy};
use crate::project::read::InputReader;

const WORKSPACE_FILE: &str = "dune-workspace";

/// A dune workspace, as seen from one of its projects.
pub struct Workspace {
    root: PathBuf,
    /// The project's folder, as our paths write it.
    project: PathBuf,
    /// The same folder, counted from the root.
    project_within: PathBuf,
    /// The folder that holds the contexts: `_build`.
    contexts: PathBuf,
    context: String,
    pub profile: String,
    /// The fields of the workspace file and of the context. Each may hold an `env`.
    pub levels: [Vec<Sexp>; 2],
}

impl Workspace {
    /// The workspace that the project in this folder is built in.
    pub fn around(project: &Path, reader: &InputReader) -> Workspace {
        let build = std::env::var_os("DUNE_BUILD_DIR").map_or("_build".into(), PathBuf::from);
        let project_within = path_from_root(project, &build, reader).unwrap_or_default();
        let root = tidy(&project.join(PathBuf::from_iter(project_within.iter().map(|_| ".."))));
        let contexts = root.join(build);
        let file = Some(root.join(WORKSPACE_FILE)).filter(|file| file.is_file());
        let text = file.and_then(|file| reader.text(&file).ok()).map(|file| file.text);
        let stanzas = sexp::parse(&text.unwrap_or_default()).stanzas;
        let declared: Vec<(String, &[Sexp])> = stanzas.iter().filter_map(context_of).collect();
        let built = declared.iter().find(|(name, _)| contexts.join(name).is_dir());
        let (context, fields) =
            built.or(declared.first()).cloned().unwrap_or(("default".into(), &[]));
        let written = word_of(fields, "profile").or(word_of(&stanzas, "profile")).unwrap_or("dev");
        Workspace {
            profile: std::env::var("DUNE_PROFILE").unwrap_or_else(|_| written.to_owned()),
            levels: [stanzas.clone(), fields.to_vec()],
            root,
            project: project.to_owned(),
            project_within,
            contexts,
            context,
        }
    }

    /// Whether a path from the root leads into the project.
    pub fn is_in_project(&self, path: &Path) -> bool {
        path.starts_with(&self.project_within)
    }

    /// Where a path from the root leads among the sources.
    pub fn in_sources(&self, path: &Path) -> PathBuf {
        match path.strip_prefix(&self.project_within) {
            Ok(rest) => from_folder(&self.project, rest),
            Err(_) => from_folder(&self.root, path),
        }
    }

    /// Where a path from the root leads among dune's copies.
    pub fn in_build(&self, path: &Path) -> PathBuf {
        from_folder(&self.contexts.join(&self.context), path)
    }

    /// The folder that dune copies the project to.
    pub fn project_in_build(&self) -> PathBuf {
        self.in_build(&self.project_within)
    }

    /// The folder in which findlib finds the workspace's own plugins.
    pub fn findlib_folder(&self) -> PathBuf {
        self.contexts.join("install").join(&self.context).join("lib")
    }
}

/// The project's path within a larger workspace, if it was built as a part of one. That one's root
/// is the outermost folder with a workspace file, or else with a project file.
fn path_from_root(project: &Path, build: &Path, reader: &InputReader) -> Option<PathBuf> {
    if project.join(build).is_dir() {
        return None;
    }
    let real = Path::new(".").join(project).canonicalize().ok()?;
    let around = || real.ancestors().take_while(|folder| reader.access.may_read(folder));
    let outermost = |file: &str| around().filter(|folder| folder.join(file).is_file()).last();
    let root = outermost(WORKSPACE_FILE).or_else(|| outermost("dune-project"))?;
    Some(real.strip_prefix(root).ok().filter(|_| root.join(build).is_dir())?.to_owned())
}

/// The name and the fields of `(context default)` or `(context (opam (switch s) …))`.
fn context_of(stanza: &Sexp) -> Option<(String, &[Sexp])> {
    let ("context", [context]) = stanza.head_and_rest()? else { return None };
    let fields = context.head_and_rest().map_or(&[][..], |(_, fields)| fields);
    let name = word_of(fields, "name").or(word_of(fields, "switch")).unwrap_or("default");
    Some((name.to_owned(), fields))
}

/// The first value of a field: `A` for `(name A)`.
pub fn word_of<'s>(fields: &'s [Sexp], name: &str) -> Option<&'s str> {
    field(fields, &[name])?.first()?.atom()
}
