//! Finds the toplevel, and starts it as a build starts the compiler.

use std::io;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use encoding_rs::Encoding;

use super::cache::{Cache, Scratch};
use super::script::NamedFile;
use super::stand_in;
use super::watched::{End, Watched};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::project::{Compilation, path_variables, usual_home};
use crate::settings::{Mapping, Prover};

/// The program that is asked: `rocq top`, else `coqtop`.
pub struct Toplevel {
    pub(super) settings: Prover,
    /// The encoding that the sources are said to have.
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) cache: Cache,
    program: PathBuf,
    /// The word that makes the program a toplevel: `top`, for `rocq`.
    subcommand: Option<&'static str>,
    /// Where its libraries are installed.
    pub home: Option<PathBuf>,
    /// How long it was waited for, once it has failed to say a word. It is not started again.
    pub(super) silence: OnceLock<Duration>,
}

/// A toplevel at work. The process is stopped before its folder is removed.
pub struct Running {
    pub process: Watched,
    _folder: Scratch,
}

impl Toplevel {
    /// Finds the toplevel, and learns what it is. The error is a warning.
    pub fn find(settings: &Prover, encoding: Option<&'static Encoding>) -> Result<Toplevel> {
        let code = settings.questions.first().map_or("types", |question| question.word());
        let candidates = [("rocq", Some("top")), ("coqtop", None)];
        let on_path =
            |(name, subcommand)| Some((absolute(which::which(name).ok()?).ok()?, subcommand));
        let Some((program, subcommand)) = candidates.into_iter().find_map(on_path) else {
            let message =
                "neither `rocq` nor `coqtop` is on the path, so the site lacks what only they know";
            return Err(Diagnostic::warning(code, message)
                .hint("install Rocq, or drop the option")
                .into());
        };
        let cache = Cache::open(&settings.cache).map_err(|error| {
            let message = format!("cannot use it, so the prover is not asked: {error}");
            let warning = Diagnostic::warning("cache", message).in_file(&settings.cache);
            warning.hint("name a folder that can be written to with `--cache`")
        })?;
        let (settings, silence) = (settings.clone(), OnceLock::new());
        let toplevel =
            Toplevel { settings, encoding, cache, program, subcommand, home: None, silence };
        let home = toplevel.ask_where().or_else(|| usual_home(&toplevel.program));
        Ok(Toplevel { home, ..toplevel })
    }

    pub(super) fn name(&self) -> impl std::fmt::Display {
        self.program.file_name().unwrap_or_default().display()
    }

    /// Asks it where its libraries are.
    fn ask_where(&self) -> Option<PathBuf> {
        let limits = self.settings.questions.iter().map(|&question| self.settings.limit(question));
        let mut command = Command::new(&self.program);
        command.args(self.subcommand).arg("-where").envs(path_variables(Path::new(""), &[]));
        let folder = self.cache.scratch().ok()?;
        let mut process = Watched::start(&command, &folder.path, limits.min()?).ok()?;
        process.end_input();
        if let Err(End::TimedOut(limit)) = process.wait_for(|_| false) {
            self.silence.get_or_init(|| limit);
        }
        process.take().lines().map(PathBuf::from).find(|home| home.is_absolute() && home.is_dir())
    }

    /// Starts it in a stand-in for the build's folder, where it can write what it likes.
    /// `files` are those that it may read there, and `options` follow the build's.
    pub(super) fn start(
        &self,
        compilation: &Compilation,
        files: &[NamedFile],
        options: &[&str],
        limit: Duration,
    ) -> io::Result<Running> {
        let mut command = Command::new(&self.program);
        command.args(self.subcommand).arg("-q").args(&compilation.flags);
        if let Some(home) = &compilation.home {
            command.arg("-coqlib").arg(absolute(home)?);
        }
        for package in &compilation.packages {
            command.args(["-package", package]);
        }
        for folder in &compilation.plugin_folders {
            command.arg("-I").arg(absolute(folder)?);
        }
        for Mapping { folder, name, recursive } in &compilation.mappings {
            if folder.is_dir() {
                command.arg(if *recursive { "-R" } else { "-Q" }).arg(absolute(folder)?).arg(name);
            }
        }
        command
            .args(options)
            .envs(path_variables(&compilation.folder, &compilation.findlib_folders));
        let scratch = self.cache.scratch()?;
        let folder = stand_in::make(&scratch.path, compilation, files)?;
        Ok(Running { process: Watched::start(&command, &folder, limit)?, _folder: scratch })
    }
}
