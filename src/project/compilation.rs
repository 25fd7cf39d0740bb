//! How a project's build calls the compiler for each source. The prover is started in the same way.

use std::path::{Path, PathBuf, absolute};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::path::{from_folder, tidy};
use crate::settings::Mapping;

/// The compiler's options that change neither what a file means nor how its terms are printed,
/// each with its number of values. They write files, report on the run, or end it. Any other
/// option is passed on, so that one of a later version is not lost.
const DROPPED: [(&str, usize); 2] = [
    (
        "-q -quiet -silent -time -profile-ltac -bt -debug -xml-debug -emacs -m --memory -beautify \
         -vos -vok -vio -quick -no-glob -noglob -output-context -verbose -opt -byte -batch \
         -stm-debug -test-mode -where -config --config -v --version -print-version \
         --print-version -h -H -? -help --help -list-tags -print-emacs -async-proofs-full",
        0,
    ),
    (
        "-time-file -profile -profile-ltac-cutoff -d -D -diffs -color -init-file -top -topfile -o \
         -dump-glob -image -output-dir -output-directory -native-compiler -native-output-dir -nI \
         -worker-id -main-channel -control-channel",
        1,
    ),
];

/// The options that require a library. Those with two values name a root first.
const REQUIRING: [(&str, usize); 2] = [
    ("-require -load-vernac-object -ri -require-import -re -require-export", 1),
    ("-rfrom -require-from -rifrom -require-import-from -refrom -require-export-from", 2),
];

/// The options whose values are read here, or could be taken for options.
const WITH_VALUES: [(&str, usize); 2] = [
    (
        "-I -include -coqlib -package -l -lv -load-vernac-source -load-vernac-source-verbose -w -W",
        1,
    ),
    ("-Q -R", 2),
];

/// One way to call the compiler. Its paths count from the current folder.
#[derive(Clone, Debug, Default)]
pub struct Compilation {
    /// The folder that the compiler runs in. It is empty for the current one.
    pub folder: PathBuf,
    /// The `-Q` and `-R` options, in their order.
    pub mappings: Vec<Mapping>,
    pub plugin_folders: Vec<PathBuf>,
    /// The folders that the build adds to `OCAMLPATH`.
    pub findlib_folders: Vec<PathBuf>,
    /// The findlib packages of `-package`.
    pub packages: Vec<String>,
    /// The prover's own folder, if `-coqlib` names it.
    pub home: Option<PathBuf>,
    /// The files that `-l` loads before the source, as they are written.
    pub loaded: Vec<String>,
    /// The libraries that flags require, each after its root, which may be empty.
    pub required: Vec<(String, String)>,
    /// The other options that matter. None holds a path.
    pub flags: Vec<String>,
    /// Why the options cannot be known, if they cannot.
    pub doubt: Option<String>,
}

/// The compilation of each source of a project.
#[derive(Clone, Debug, Default)]
pub struct Compilations {
    /// The one for every source that has none of its own.
    pub common: Arc<Compilation>,
    /// The others, by the absolute path of the source without its ending.
    by_source: FxHashMap<PathBuf, Arc<Compilation>>,
}

impl Compilation {
    /// A compilation with no options, in this folder.
    pub fn in_folder(folder: &Path) -> Compilation {
        Compilation { folder: folder.to_owned(), ..Compilation::default() }
    }

    /// Takes the options of a command line, as the compiler reads them.
    pub fn add_options(&mut self, mut words: &[String]) {
        while let [option, rest @ ..] = words {
            let dropped =
                number_of_values(&DROPPED, option).or(option.starts_with("-async-").then_some(1));
            let required = number_of_values(&REQUIRING, option);
            let count = dropped.or(required).or(number_of_values(&WITH_VALUES, option));
            let Some((values, rest)) = rest.split_at_checked(count.unwrap_or(0)) else {
                self.doubt = Some(format!("its flag `{option}` lacks a value"));
                return;
            };
            if dropped.is_none() {
                self.add_option(option, values);
            }
            match values {
                [library] if required.is_some() => {
                    self.required.push((String::new(), library.clone()))
                }
                [root, library] if required.is_some() => {
                    self.required.push((root.clone(), library.clone()))
                }
                _ => {}
            }
            words = rest;
        }
    }

    fn add_option(&mut self, option: &str, values: &[String]) {
        let words = || [option].into_iter().chain(values.iter().map(String::as_str));
        if let Some(word) = words().find(|word| word.contains("%{") || word.contains("$(")) {
            self.doubt = Some(format!("only its build knows what the flag `{word}` stands for"));
        }
        let path = |written: &String| from_folder(&self.folder, written);
        match (option, values) {
            ("-Q" | "-R", [folder, name]) => self.mappings.push(Mapping {
                folder: path(folder),
                name: name.clone(),
                recursive: option == "-R",
            }),
            ("-I" | "-include", [folder]) => self.plugin_folders.push(path(folder)),
            ("-coqlib", [folder]) => self.home = Some(path(folder)),
            ("-package", [package]) => self.packages.push(package.clone()),
            ("-l" | "-lv" | "-load-vernac-source" | "-load-vernac-source-verbose", [file]) => {
                self.loaded.push(file.clone());
            }
            _ => self.flags.extend(words().map(str::to_owned)),
        }
    }

    /// Adds the mappings of our own command line. One for a folder that the build maps already
    /// only renames pages.
    fn add_mappings(&mut self, given: &[Mapping]) {
        let known: Vec<PathBuf> = self.mappings.iter().map(|known| whole(&known.folder)).collect();
        let is_new = |mapping: &&Mapping| !known.contains(&whole(&mapping.folder));
        self.mappings.extend(given.iter().filter(is_new).cloned());
    }
}

fn number_of_values(table: &[(&str, usize)], option: &str) -> Option<usize> {
    let has_option =
        |(options, _): &&(&str, usize)| options.split(' ').any(|known| known == option);
    table.iter().find(has_option).map(|&(_, count)| count)
}

fn whole(path: &Path) -> PathBuf {
    tidy(&absolute(Path::new(".").join(path)).unwrap_or_default())
}

impl Compilations {
    /// The compilations of a project that compiles every source alike.
    pub fn all_like(common: Compilation) -> Compilations {
        Compilations { common: Arc::new(common), by_source: FxHashMap::default() }
    }

    /// The compilation of a source. A file that the compiler writes beside it stands for it too.
    pub fn of(&self, file: &Path) -> &Arc<Compilation> {
        self.own(file).unwrap_or(&self.common)
    }

    /// The compilation that is given for this very source.
    pub fn own(&self, file: &Path) -> Option<&Arc<Compilation>> {
        self.by_source.get(&whole(file).with_extension(""))
    }

    /// Gives a source a compilation of its own.
    pub fn insert(&mut self, source: &Path, compilation: Arc<Compilation>) {
        self.by_source.insert(whole(source).with_extension(""), compilation);
    }

    /// Takes over the compilations that another project gives to single sources.
    pub fn extend(&mut self, other: Compilations) {
        self.by_source.extend(other.by_source);
    }

    /// Adds the mappings of our own command line to every compilation.
    pub fn add_mappings(&mut self, given: &[Mapping]) {
        // Sources that shared a compilation still do.
        let mut changed: Vec<(Arc<Compilation>, Arc<Compilation>)> = Vec::new();
        for compilation in self.by_source.values_mut().chain([&mut self.common]) {
            match changed.iter().find(|(before, _)| Arc::ptr_eq(before, compilation)) {
                Some((_, after)) => *compilation = after.clone(),
                None => {
                    let before = compilation.clone();
                    Arc::make_mut(compilation).add_mappings(given);
                    changed.push((before, compilation.clone()));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_options(line: &str) -> Compilation {
        let mut compilation = Compilation::in_folder(Path::new("p"));
        compilation.add_options(&Vec::from_iter(line.split(' ').map(str::to_owned)));
        compilation
    }

    #[test]
    fn only_options_that_are_known_not_to_matter_are_dropped() {
        let line = "-q -o out.vo -w -time -async-proofs-j 4 -mangle-names x -of-a-later-version";
        assert_eq!(
            with_options(line).flags,
            ["-w", "-time", "-mangle-names", "x", "-of-a-later-version"]
        );
    }

    #[test]
    fn paths_count_from_the_folder_of_the_build() {
        let compilation = with_options("-R ../lib Lib -I src -refrom Lib Base -l header");
        assert_eq!(compilation.mappings[0].folder, Path::new("lib"));
        assert_eq!(compilation.plugin_folders, [Path::new("p/src")]);
        assert_eq!(compilation.required, [("Lib".to_owned(), "Base".to_owned())]);
        assert_eq!(compilation.flags, ["-refrom", "Lib", "Base"]);
        assert_eq!(compilation.loaded, ["header"]);
    }

    #[test]
    fn what_only_the_build_knows_is_a_doubt() {
        assert!(with_options("-set %{read:flag}").doubt.is_some());
        assert!(with_options("-ri").doubt.is_some());
        assert!(with_options("-o %{target}").doubt.is_none());
    }
}
