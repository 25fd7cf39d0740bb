//! The one place that decides what a run may read, write and start.
//!
//! With `--safe` on the command line, only that line is believed. Every right comes from it, and
//! every path is judged by where it really leads, past `..` and symbolic links.

use std::path::{Path, PathBuf};

use super::path::{folder_of, tidy};

/// A folder with one of these is the top of a checkout.
const MARKS: [&str; 5] = [".git", "_CoqProject", "_RocqProject", "dune-project", "rocqfold.toml"];

/// A program that a run may start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    Prover,
    Graphviz,
}

/// What the command line names.
#[derive(Default)]
pub struct Named {
    /// Sources, folders and project files. With none, the checkout is the current folder.
    pub inputs: Vec<PathBuf>,
    pub other_reads: Vec<PathBuf>,
    pub outputs: Vec<PathBuf>,
    pub programs: Vec<Program>,
    pub reads_installed: bool,
}

/// The rights of a run. By default everything is allowed.
#[derive(Clone, Debug, Default)]
pub struct Access(Option<Confinement>);

/// Its paths are absolute.
#[derive(Clone, Debug)]
struct Confinement {
    current: PathBuf,
    checkouts: Vec<PathBuf>,
    readable: Vec<PathBuf>,
    writable: Vec<PathBuf>,
    programs: Vec<Program>,
    reads_installed: bool,
}

impl Access {
    /// The rights of a run under `--safe`, which come from what its command line names.
    pub fn confined(named: Named) -> Access {
        let current = real(Path::new("."));
        let mut checkouts: Vec<PathBuf> =
            named.inputs.iter().map(|input| checkout_of(input, &current)).collect();
        checkouts.extend(named.inputs.is_empty().then(|| current.clone()));
        checkouts.sort();
        checkouts.dedup();
        let mut confinement = Confinement {
            current,
            checkouts,
            readable: Vec::new(),
            writable: Vec::new(),
            programs: named.programs,
            reads_installed: named.reads_installed,
        };
        confinement.readable = confinement.granted(&named.other_reads);
        confinement.writable = confinement.granted(&named.outputs);
        Access(Some(confinement))
    }

    /// Whether the run may read a file.
    pub fn may_read(&self, path: &Path) -> bool {
        self.0.as_ref().is_none_or(|confinement| confinement.allows(path, &confinement.readable))
    }

    /// Whether the run may write a file, or into a folder.
    pub fn may_write(&self, path: &Path) -> bool {
        self.0.as_ref().is_none_or(|confinement| confinement.allows(path, &confinement.writable))
    }

    /// Whether the libraries that the machine has may be read.
    pub fn may_read_installed(&self) -> bool {
        self.0.as_ref().is_none_or(|confinement| confinement.reads_installed)
    }

    /// Whether the run may start a program.
    pub fn may_start(&self, program: Program) -> bool {
        self.0.as_ref().is_none_or(|confinement| confinement.programs.contains(&program))
    }

    /// Whether a file is the user's own, so that its HTML and its options can be taken as they are.
    pub fn trusts(&self, path: &Path) -> bool {
        self.0.as_ref().is_none_or(|confinement| {
            let spellings = [tidy(&confinement.current.join(path)), real(path)];
            !spellings.iter().any(|path| confinement.is_doubted(path))
        })
    }
}

impl Confinement {
    fn allows(&self, path: &Path, named: &[PathBuf]) -> bool {
        let real = real(path);
        let mut below = self.checkouts.iter().chain(named).flat_map(|root| real.strip_prefix(root));
        // Git's folder holds the CI's credentials, and programs that Git would start.
        below.any(|rest| rest.iter().all(|part| part != ".git"))
    }

    /// Whether a stranger may have made it.
    fn is_doubted(&self, path: &Path) -> bool {
        // Every path lies under `/`, so that says nothing.
        let current = Some(&self.current).filter(|current| current.parent().is_some());
        self.checkouts.iter().chain(current).any(|folder| path.starts_with(folder))
    }

    /// The places to which naming these paths gives a right. A stranger's `out` can be a link to
    /// anywhere, so naming it grants only the place itself.
    fn granted(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let place = |path: &PathBuf| {
            let written = tidy(&self.current.join(path));
            // The links that lead into a checkout are the user's own.
            let mut from_the_top: Vec<&Path> = written.ancestors().collect();
            from_the_top.reverse();
            let entrance = from_the_top.into_iter().find(|folder| self.is_doubted(&real(folder)));
            entrance.map_or_else(|| real(&written), |entrance| anchored(&written, entrance))
        };
        paths.iter().map(place).collect()
    }
}

/// The nearest marked folder around an input, else the input's own folder.
fn checkout_of(input: &Path, current: &Path) -> PathBuf {
    let path = tidy(&current.join(input));
    let folder = if path.is_dir() { &path } else { folder_of(&path) };
    let is_here = folder.starts_with(current);
    let around = folder.ancestors().take_while(|around| !is_here || around.starts_with(current));
    let is_marked = |around: &&Path| MARKS.iter().any(|mark| around.join(mark).exists());
    let marked: Vec<&Path> = around.filter(is_marked).collect();
    let checkout = marked.first().copied().unwrap_or(folder);
    anchored(checkout, if is_here { current } else { marked.last().unwrap_or(&folder) })
}

/// Gives `path` with the links followed as far as `base`, and no further.
fn anchored(path: &Path, base: &Path) -> PathBuf {
    real(base).join(path.strip_prefix(base).unwrap_or(Path::new("")))
}

/// Where a path leads, also if its end does not exist yet.
fn real(path: &Path) -> PathBuf {
    let mut real = PathBuf::from(".").canonicalize().unwrap_or_default();
    if let Ok(whole) = path.canonicalize() {
        return whole;
    }
    for part in path.components() {
        real.push(part);
        real = real.canonicalize().unwrap_or_else(|_| tidy(&real));
    }
    real
}
