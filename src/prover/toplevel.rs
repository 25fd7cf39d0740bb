//! Finds the toplevel, and runs it with the project's load path.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::base::name::folder_of;
use crate::base::process::{self, Finished};
use crate::module::Module;
use crate::settings::{LoadPath, Mapping};

/// The project's flags that change how its files load. Others could run code or write files.
const KEPT_FLAGS: [&str; 5] =
    ["-noinit", "-indices-matter", "-impredicative-set", "-type-in-type", "-allow-sprop"];

pub struct Toplevel {
    program: PathBuf,
    arguments: Vec<OsString>,
}

impl Toplevel {
    /// `rocq top`, else `coqtop`.
    pub fn find(load_path: &LoadPath, modules: &[Module]) -> Option<Toplevel> {
        let (program, mut arguments) = match which::which("rocq") {
            Ok(rocq) => (rocq, vec![OsString::from("top")]),
            Err(_) => (which::which("coqtop").ok()?, Vec::new()),
        };
        arguments.push("-q".into());
        let kept = load_path.flags.iter().filter(|flag| KEPT_FLAGS.contains(&flag.as_str()));
        arguments.extend(kept.map(OsString::from));
        for folder in &load_path.plugin_folders {
            arguments.extend(["-I".into(), folder.into()]);
        }
        for Mapping { folder, name, recursive } in &load_path.mappings {
            if folder.is_dir() {
                let flag = if *recursive { "-R" } else { "-Q" };
                arguments.extend([flag.into(), folder.into(), name.into()]);
            }
        }
        for (folder, name) in modules.iter().filter_map(compiled_root).collect::<BTreeSet<_>>() {
            arguments.extend(["-Q".into(), folder.into(), name.into()]);
        }
        Some(Toplevel { program, arguments })
    }

    pub fn name(&self) -> impl std::fmt::Display {
        self.program.file_name().unwrap_or_default().display()
    }

    pub fn run(&self, script: String, limit: Duration) -> io::Result<Finished> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        process::run(command, script, limit)
    }
}

/// The folder that a module's compiled file lies under, and that folder's namespace:
/// `src` and `Lib` for `Lib.Data.Tree` in `src/Data/Tree.vo`.
fn compiled_root(module: &Module) -> Option<(PathBuf, String)> {
    let compiled = [module.glob_path.as_ref()?, &module.path].map(|path| path.with_extension("vo"));
    let mut folder = compiled.iter().find(|path| path.is_file())?.parent()?;
    let mut namespace = folder_of(module.glob.module.as_deref()?);
    while let Some((outer, last)) = namespace.rsplit_once('.')
        && folder.file_name().is_some_and(|name| name == last)
    {
        namespace = outer;
        folder = folder.parent()?;
    }
    Some((Path::new(".").join(folder), namespace.to_owned()))
}
