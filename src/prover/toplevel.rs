//! Finds the toplevel, and runs it with the project's load path.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;
use std::time::Duration;

use super::cache::{Cache, Scratch};
use super::keys::compiled_digest;
use super::watched::{End, Watched};
use crate::base::name::{folder_of, is_under, qualify};
use crate::base::path::joined;
use crate::module::Module;
use crate::project::{PRELUDE, usual_home};
use crate::settings::{LoadPath, Mapping};

/// The project's flags that change what its files mean, with how many values each takes. Others
/// could run code or write files.
const KEPT_FLAGS: [(&str, usize); 14] = [
    ("-ri", 1),
    ("-require-import", 1),
    ("-rifrom", 2),
    ("-require-import-from", 2),
    ("-noinit", 0),
    ("-nois", 0),
    ("-indices-matter", 0),
    ("-impredicative-set", 0),
    ("-type-in-type", 0),
    ("-allow-sprop", 0),
    ("-allow-rewrite-rules", 0),
    ("-compat", 1),
    ("-set", 1),
    ("-unset", 1),
];

pub struct Toplevel {
    program: PathBuf,
    /// `top`, for `rocq`.
    subcommand: Option<&'static str>,
    flags: Vec<String>,
    plugin_folders: Vec<PathBuf>,
    /// With absolute folders, since it runs elsewhere.
    pub mappings: Vec<Mapping>,
}

/// Where the prover is installed, and what tells it from another version or other flags.
pub struct Installation {
    pub home: Option<PathBuf>,
    pub identity: String,
}

impl Toplevel {
    /// `rocq top`, else `coqtop`.
    pub fn find(load_path: &LoadPath, modules: &[Module]) -> Option<Toplevel> {
        let (program, subcommand) = match which::which("rocq") {
            Ok(rocq) => (rocq, Some("top")),
            Err(_) => (which::which("coqtop").ok()?, None),
        };
        let mut mappings = load_path.mappings.clone();
        mappings.retain(|mapping| mapping.folder.is_dir());
        // The options may name the pages otherwise than the compiler named the modules, or not at all.
        let unmapped = || {
            modules
                .iter()
                .filter(|module| module.is_own() && !is_mapped(module, &load_path.mappings))
        };
        let recursive = unmapped().any(requires_by_short_name);
        for (folder, name) in unmapped().filter_map(compiled_root).collect::<BTreeSet<_>>() {
            mappings.retain(|known| known.folder.canonicalize().ok() != folder.canonicalize().ok());
            // It takes in its sub-folders, but a later mapping of one of those wins.
            let inner = mappings.iter().position(|known| is_within(&known.folder, &folder));
            mappings.insert(inner.unwrap_or(mappings.len()), Mapping { folder, name, recursive });
        }
        mappings
            .iter_mut()
            .for_each(|mapping| mapping.folder = absolute(&mapping.folder).unwrap_or_default());
        Some(Toplevel {
            program: absolute(program).ok()?,
            subcommand,
            flags: kept_flags(&load_path.flags),
            plugin_folders: load_path.plugin_folders.iter().flat_map(absolute).collect(),
            mappings,
        })
    }

    pub fn name(&self) -> impl std::fmt::Display {
        self.program.file_name().unwrap_or_default().display()
    }

    /// Every version compiles its prelude differently, so that stands for the version.
    pub fn installation(&self, cache: &Cache, limit: Duration) -> Installation {
        let home = usual_home(&self.program).or_else(|| {
            let mut command = Command::new(&self.program);
            command.args(self.subcommand).arg("-where");
            let (said, _) = start(&command, cache, limit).ok()?.finish(String::new());
            said.lines().map(PathBuf::from).find(|home| home.is_dir())
        });
        let prelude = home.as_ref().map(|home| compiled_digest(&home.join(PRELUDE)));
        Installation {
            home,
            identity: format!("{} {}", prelude.unwrap_or_default(), self.flags.join(" ")),
        }
    }

    /// It runs in a scratch folder, where it can write what it likes.
    pub fn start(
        &self,
        options: &[OsString],
        cache: &Cache,
        limit: Duration,
    ) -> io::Result<Running> {
        let mut command = Command::new(&self.program);
        command.args(self.subcommand).arg("-q").args(&self.flags);
        for folder in &self.plugin_folders {
            command.arg("-I").arg(folder);
        }
        for Mapping { folder, name, recursive } in &self.mappings {
            command.arg(if *recursive { "-R" } else { "-Q" }).arg(folder).arg(name);
        }
        start(command.args(options), cache, limit)
    }
}

/// The process is stopped before its folder is removed.
pub struct Running {
    pub toplevel: Watched,
    _folder: Scratch,
}

impl Running {
    /// Gives it a whole script, and gives all that it printed until it ended or was stopped.
    pub fn finish(mut self, script: String) -> (String, End) {
        self.toplevel.send(script);
        self.toplevel.end_input();
        let end = self.toplevel.wait_for(|_| false).err().unwrap_or(End::Exited);
        (self.toplevel.take(), end)
    }
}

fn start(command: &Command, cache: &Cache, limit: Duration) -> io::Result<Running> {
    let folder = cache.scratch()?;
    Ok(Running { toplevel: Watched::start(command, &folder.path, limit)?, _folder: folder })
}

fn is_within(inner: &Path, outer: &Path) -> bool {
    inner
        .canonicalize()
        .is_ok_and(|inner| outer.canonicalize().is_ok_and(|outer| inner.starts_with(outer)))
}

fn kept_flags(flags: &[String]) -> Vec<String> {
    let mut kept = Vec::new();
    for (index, flag) in flags.iter().enumerate() {
        let values = KEPT_FLAGS.iter().find(|(known, _)| known == flag).map(|&(_, values)| values);
        kept.extend_from_slice(
            values.and_then(|values| flags.get(index..=index + values)).unwrap_or_default(),
        );
    }
    kept
}

pub fn compiled_file(module: &Module) -> Option<PathBuf> {
    let places = module.glob_path.iter().chain([&module.path]);
    places.map(|path| path.with_extension("vo")).find(|path| path.is_file())
}

/// Whether a mapping gives the module's compiled file the name that it was compiled as.
fn is_mapped(module: &Module, mappings: &[Mapping]) -> bool {
    let Some(file) = compiled_file(module).and_then(|file| file.canonicalize().ok()) else {
        return false;
    };
    mappings.iter().any(|Mapping { folder, name, .. }| {
        let within = folder
            .canonicalize()
            .ok()
            .and_then(|folder| Some(file.strip_prefix(folder).ok()?.with_extension("")));
        within.is_some_and(|within| qualify(name, &joined(&within, ".")) == module.compiled_name())
    })
}

/// `Require Tree.` for its own library's `Lib.Data.Tree` shows that it was compiled with `-R`.
fn requires_by_short_name(module: &Module) -> bool {
    let library = module.compiled_name().split('.').next().unwrap_or("");
    module.source.requirements.iter().filter(|requirement| requirement.from.is_none()).any(
        |requirement| {
            let required = module
                .glob
                .referent_at(requirement.library)
                .map(|found| module.glob.referent_module(found));
            required.is_some_and(|name| {
                is_under(name, library) && name != requirement.library.of(&module.text)
            })
        },
    )
}

/// The folder that a module's compiled file lies under, and that folder's namespace:
/// `src` and `Lib` for `Lib.Data.Tree` in `src/Data/Tree.vo`.
fn compiled_root(module: &Module) -> Option<(PathBuf, String)> {
    let compiled = compiled_file(module)?;
    let mut folder = compiled.parent()?;
    let mut namespace = folder_of(module.glob.module.as_deref()?);
    while let Some((outer, last)) = namespace.rsplit_once('.')
        && folder.file_name().is_some_and(|name| name == last)
    {
        namespace = outer;
        folder = folder.parent()?;
    }
    Some((Path::new(".").join(folder), namespace.to_owned()))
}
