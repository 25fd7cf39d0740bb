//! Finds the libraries that are installed as findlib packages, as Rocq 9.3 and later do it.
//!
//! A package's `META` file gives its namespace as `rocqpath`, and its files lie in `rocq.d`.

use std::fs;
use std::path::{Path, PathBuf};

use super::places::listed_in;
use crate::project::Compilation;
use crate::settings::Mapping;
use crate::syntax::lexer::is_name;

/// A mapping for each package that findlib can find. The prover lies in one of its folders.
pub fn packages(home: Option<&Path>, compilation: &Compilation) -> Vec<Mapping> {
    let mut roots = compilation.findlib_folders.clone();
    roots.extend(listed_in("OCAMLPATH", &compilation.folder));
    roots.extend(home.and_then(Path::parent).map(Path::to_owned));
    let of_root = |root: &PathBuf| {
        let mut folders: Vec<PathBuf> =
            root.read_dir().into_iter().flatten().flatten().map(|it| it.path()).collect();
        folders.sort();
        folders.into_iter().flat_map(|folder| in_package(&folder))
    };
    roots.iter().flat_map(of_root).collect()
}

/// The libraries of the package in `folder`, and of its sub-packages.
fn in_package(folder: &Path) -> Vec<Mapping> {
    let text = fs::read_to_string(folder.join("META")).unwrap_or_default();
    let libraries = if text.contains("rocqpath") { libraries_in(&text) } else { Vec::new() };
    let mapping = |(directory, name): (PathBuf, String)| Mapping {
        folder: folder.join(directory).join("rocq.d"),
        name,
        recursive: false,
    };
    libraries.into_iter().map(mapping).collect()
}

/// The directory and the namespace of each package of a `META` file that has a `rocqpath`.
fn libraries_in(meta: &str) -> Vec<(PathBuf, String)> {
    #[derive(Default)]
    struct Package {
        parent: Option<usize>,
        directory: String,
        namespace: String,
    }
    let lines = meta.lines().filter(|line| !line.trim_start().starts_with('#'));
    let text = lines.collect::<Vec<_>>().join("\n");
    let (mut packages, mut current) = (vec![Package::default()], 0);
    // Between the quotes, pieces of syntax and values take turns.
    let pieces: Vec<&str> = text.split('"').collect();
    for pair in pieces.chunks_exact(2) {
        let closed = pair[0].matches(')').count().saturating_sub(pair[0].matches('(').count());
        (0..closed).for_each(|_| current = packages[current].parent.unwrap_or(0));
        let mut words = pair[0].split(|c: char| !c.is_alphanumeric() && c != '_');
        match words.rfind(|word| !word.is_empty()) {
            Some("package") => {
                packages.push(Package { parent: Some(current), ..Package::default() });
                current = packages.len() - 1;
            }
            Some("directory") => packages[current].directory = pair[1].to_owned(),
            Some("rocqpath") => packages[current].namespace = pair[1].to_owned(),
            _ => {}
        }
    }
    let directory = |package: &Package| {
        let around = std::iter::successors(Some(package), |inner| Some(&packages[inner.parent?]));
        around.collect::<Vec<_>>().iter().rev().map(|outer| &outer.directory).collect()
    };
    let libraries = packages.iter().filter(|package| is_name(&package.namespace));
    libraries.map(|package| (directory(package), package.namespace.clone())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sub_package_has_its_own_namespace_and_folder() {
        let meta = "# rocqpath = \"No\"\npackage \"plugin\" (\n directory = \"src\" archive(native) = \"p.cmxa\"\n)\n\
            package \"extra\" ( rocqpath = \"Wool.Extra\" directory = \"extra\" )\nrocqpath = \"Wool\"";
        let found = libraries_in(meta);
        assert_eq!(
            found,
            [("".into(), "Wool".to_owned()), ("extra".into(), "Wool.Extra".to_owned())]
        );
    }
}
