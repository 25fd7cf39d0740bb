//! Asks a Rocq toplevel for the type of each declaration.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Project;
use crate::cli::Options;
use crate::diagnostic::{Diagnostic, counted};
use crate::module::Module;
use crate::process;
use crate::progress::Progress;
use crate::source::lexer::is_name;
use crate::xref::{Library, SymbolId};

pub type Types = FxHashMap<SymbolId, String>;

/// How many names one process is asked about.
const BATCH: usize = 250;
const DEFAULT_SECONDS: u64 = 20;
/// `Locate` of this unknown name prints a line, which separates the answers.
const MARK: &str = "rocqfold_mark";
/// The project's flags that change how its files load. Others could run code or write files.
const KEPT_FLAGS: [&str; 5] =
    ["-noinit", "-indices-matter", "-impredicative-set", "-type-in-type", "-allow-sprop"];

struct Toplevel {
    program: PathBuf,
    arguments: Vec<OsString>,
    limit: Duration,
    /// After one hang nothing more is asked, so that the run's time stays bounded.
    has_hung: AtomicBool,
}

/// What the toplevel cannot tell is left out, with a warning.
pub fn inferred_types(
    options: &Options,
    project: &Project,
    library: &Library,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Types {
    if options.show_type_information_using_rocq_lsp {
        diagnostics
            .push(Diagnostic::note("types", "types come from the toplevel; rocq-lsp is not used"));
    }
    let Some(toplevel) = Toplevel::find(options, project) else {
        let warning = Diagnostic::warning(
            "types",
            "neither `rocq` nor `coqtop` is on the path, so previews show no inferred types",
        );
        diagnostics.push(warning.hint("install Rocq, or drop the option"));
        return Types::default();
    };
    let asked = library.symbols().filter(|(id, symbol)| {
        library.module(id.module).has_page
            && symbol.is_listed()
            && symbol.kind.is_term()
            && symbol.repeat == 0
            && is_name(symbol.name)
    });
    let asked: Vec<SymbolId> = asked.map(|(id, _)| id).collect();
    let batches: Vec<_> = asked
        .chunk_by(|a, b| a.module == b.module)
        .flat_map(|module| module.chunks(BATCH))
        .collect();
    progress.begin("asking", batches.len());
    let ask = |batch: &&[SymbolId]| {
        let answers = toplevel.ask(library, batch);
        progress.step();
        answers.map_err(|reason| (batch[0].module, reason))
    };
    let mut types = Types::default();
    let mut failures = Vec::new();
    for answers in batches.par_iter().map(ask).collect::<Vec<_>>() {
        match answers {
            Ok(answers) => types.extend(answers),
            Err(failure) => failures.push(failure),
        }
    }
    failures.dedup_by_key(|failure| failure.0);
    if let Some((module, reason)) = failures.iter().find(|failure| !failure.1.is_empty()) {
        let program = toplevel.program.file_name().unwrap_or_default().display();
        let message = format!(
            "no inferred types for {}, since `{program}` failed: {reason}",
            counted(failures.len(), "module")
        );
        let warning = Diagnostic::warning("types", message).in_file(&library.module(*module).path);
        diagnostics.push(
            warning.hint(
                "compile the project with this toplevel's version, or raise `--type-timeout`",
            ),
        );
    }
    types
}

impl Toplevel {
    fn find(options: &Options, project: &Project) -> Option<Toplevel> {
        let (program, first) = match which::which("rocq") {
            Ok(rocq) => (rocq, &["top", "-q"][..]),
            Err(_) => (which::which("coqtop").ok()?, &["-q"][..]),
        };
        let mut arguments: Vec<OsString> = first.iter().map(OsString::from).collect();
        let setup = &project.setup;
        arguments.extend(
            setup
                .flags
                .iter()
                .filter(|flag| KEPT_FLAGS.contains(&flag.as_str()))
                .map(OsString::from),
        );
        arguments
            .extend(setup.plugin_folders.iter().flat_map(|folder| ["-I".into(), folder.into()]));
        for mapping in setup.mappings.iter().filter(|mapping| mapping.folder.is_dir()) {
            let flag = if mapping.recursive { "-R" } else { "-Q" };
            arguments.extend([
                flag.into(),
                mapping.folder.clone().into(),
                mapping.name.clone().into(),
            ]);
        }
        let roots: BTreeSet<_> = project.modules.iter().filter_map(compiled_root).collect();
        arguments.extend(
            roots.into_iter().flat_map(|(folder, name)| ["-Q".into(), folder.into(), name.into()]),
        );
        let limit = Duration::from_secs(
            options.type_timeout.map_or(DEFAULT_SECONDS, |seconds| seconds.get().into()),
        );
        Some(Toplevel { program, arguments, limit, has_hung: AtomicBool::new(false) })
    }

    /// The reason for a failure is empty if the question was not put.
    fn ask(
        &self,
        library: &Library,
        batch: &[SymbolId],
    ) -> Result<Vec<(SymbolId, String)>, String> {
        let module = library.module(batch[0].module);
        let name = module.glob.module.as_deref().unwrap_or(&module.name);
        if self.has_hung.load(Ordering::Relaxed) {
            return Err(String::new());
        } else if !is_name(name) {
            return Err(format!("`{name}` is no module name"));
        }
        let mut script = format!(
            "Require Import {name}.\nSet Printing Width 72.\nLocate {MARK}.\nLocate Library {name}.\n"
        );
        for &id in batch {
            script += &format!("Locate {MARK}.\nCheck @{name}.{}.\n", library.symbol(id).name);
        }
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        let finished = process::run(command, script, self.limit).map_err(|error| {
            self.has_hung.store(true, Ordering::Relaxed);
            error.to_string()
        })?;
        let mut answers = finished
            .stdout
            .split(MARK)
            .skip(1)
            .map(|answer| answer.rsplit_once('\n').map_or("", |(lines, _)| lines));
        if !answers.next().is_some_and(|located| located.contains("loaded")) {
            let error = finished
                .stderr
                .split_once("Error:")
                .map_or(finished.stderr.as_str(), |(_, error)| error);
            let words: Vec<_> =
                error.split("\n\n").next().unwrap_or("").split_whitespace().take(30).collect();
            return Err(if words.is_empty() {
                "it gave no answer".to_owned()
            } else {
                words.join(" ")
            });
        }
        Ok(batch
            .iter()
            .zip(answers)
            .filter_map(|(&id, answer)| Some((id, type_in(answer)?)))
            .collect())
    }
}

/// The folder that a module's compiled file lies under, and that folder's namespace.
fn compiled_root(module: &Module) -> Option<(PathBuf, String)> {
    let compiled = [module.glob_path.as_ref()?, &module.path].map(|path| path.with_extension("vo"));
    let mut folder = compiled.iter().find(|path| path.is_file())?.parent()?;
    let mut namespace =
        module.glob.module.as_deref()?.rsplit_once('.').map_or("", |(namespace, _)| namespace);
    while let Some((outer, last)) = namespace.rsplit_once('.')
        && folder.file_name().is_some_and(|name| name == last)
    {
        (namespace, folder) = (outer, folder.parent()?);
    }
    Some((Path::new(".").join(folder), namespace.to_owned()))
}

/// `Check` prints the term, then the type on lines of its own after `     : `.
fn type_in(answer: &str) -> Option<String> {
    let (_, lines) = answer.split_once("\n     : ")?;
    let lines: Vec<_> =
        lines.lines().map(|line| line.strip_prefix("       ").unwrap_or(line)).collect();
    Some(lines.join("\n").trim_end().to_owned())
}
