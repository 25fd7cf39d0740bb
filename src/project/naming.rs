//! Gives a source its module name, from `-base`, `-Q` and `-R`.

use std::path::{Path, PathBuf};

use crate::base::name::{is_under, qualify};

use crate::base::path::{is_within, joined, tidy};
use crate::settings::Mapping;

/// What a path says of its module's name.
#[derive(Clone, Debug, PartialEq)]
pub enum Name {
    /// The options say so, whatever the `.glob` says.
    Given(String),
    /// The name to use if there is no `.glob` to ask.
    Fallback(String),
}

/// Gives sources their module names.
pub struct Namer {
    base: String,
    current: PathBuf,
    /// The namespaces by their absolute folders, the deepest first.
    mappings: Vec<(PathBuf, String)>,
}

impl Namer {
    /// A namer for `-base` and some mappings.
    pub fn new(base: &str, mappings: &[Mapping]) -> Self {
        let current = std::env::current_dir().unwrap_or_default();
        let mut folders = Vec::new();
        // Of two names for one folder, the later wins.
        for mapping in mappings.iter().rev() {
            let spellings =
                [Some(tidy(&current.join(&mapping.folder))), mapping.folder.canonicalize().ok()];
            folders.extend(
                spellings.into_iter().flatten().map(|folder| (folder, mapping.name.clone())),
            );
        }
        folders.sort_by_key(|(folder, _)| std::cmp::Reverse(folder.components().count()));
        Self { base: base.to_owned(), current, mappings: folders }
    }

    /// A path as it counts from the root, without a look at the file system.
    pub fn absolute(&self, path: &Path) -> PathBuf {
        tidy(&self.current.join(path))
    }

    fn mapped(&self, path: &Path) -> Option<(&str, PathBuf)> {
        let under = |path: PathBuf| {
            let mut mappings = self.mappings.iter();
            mappings.find_map(|(folder, name)| {
                Some((name.as_str(), path.strip_prefix(folder).ok()?.to_owned()))
            })
        };
        under(self.absolute(path))
            .or_else(|| under(path.canonicalize().ok().filter(|_| !self.mappings.is_empty())?))
    }

    /// The name that a source's path gives it. `folder` is the input that the path was found in, if
    /// any.
    pub fn name(&self, path: &Path, folder: Option<&Path>) -> Name {
        let dotted = |namespace: &str, path: &Path| {
            let parts = [self.base.as_str(), namespace, &joined(&path.with_extension(""), ".")];
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(".")
        };
        let in_folder = folder.and_then(|folder| path.strip_prefix(folder).ok()).map(tidy);
        let plain = is_within(path).then(|| tidy(path));
        if let Some((namespace, rest)) = self.mapped(path) {
            Name::Given(dotted(namespace, &rest))
        } else if let Some(rest) =
            in_folder.as_ref().or(plain.as_ref()).filter(|_| !self.base.is_empty())
        {
            Name::Given(dotted("", rest))
        } else {
            let file = PathBuf::from(path.file_name().unwrap_or_default());
            Name::Fallback(dotted("", &plain.or(in_folder).unwrap_or(file)))
        }
    }

    /// Whether a module name lies in a namespace that the options give.
    pub fn is_in_namespace(&self, name: &str) -> bool {
        match self.base.is_empty() {
            true => self.mappings.iter().any(|(_, namespace)| is_under(name, namespace)),
            false => is_under(name, &self.base),
        }
    }

    /// The source that the options would give this module name, if there is one.
    pub fn source_named(&self, name: &str) -> Option<PathBuf> {
        let below = |namespace: &str| {
            let namespace = qualify(&self.base, namespace);
            let rest = name.get(namespace.len()..).filter(|_| is_under(name, &namespace))?;
            Some(PathBuf::from_iter(rest.split('.')).with_added_extension("v"))
        };
        let mapped = self
            .mappings
            .iter()
            .filter_map(|(folder, namespace)| Some(folder.join(below(namespace)?)));
        let plain = below("").filter(|_| !self.base.is_empty());
        mapped.chain(plain).find(|path| path.is_file())
    }

    /// The path for links to the source. It never tells where the project lies on this machine.
    pub fn project_path(&self, path: &Path, folder: Option<&Path>) -> String {
        let here = self.absolute(path).strip_prefix(&self.current).map(Path::to_owned).ok();
        let within = (here.filter(|_| self.current.parent().is_some()))
            .or_else(|| Some(path.strip_prefix(folder?).ok()?.to_owned()))
            .or_else(|| Some(self.mapped(path)?.1));
        joined(&within.unwrap_or_else(|| path.file_name().unwrap_or_default().into()), "/")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(
        base: Option<&str>,
        mappings: &[(&str, &str)],
        path: &str,
        folder: Option<&str>,
    ) -> Name {
        let mapping = |&(folder, name): &(&str, &str)| Mapping {
            folder: folder.into(),
            name: name.into(),
            recursive: false,
        };
        let mappings: Vec<_> = mappings.iter().map(mapping).collect();
        Namer::new(base.unwrap_or(""), &mappings).name(Path::new(path), folder.map(Path::new))
    }

    #[test]
    fn names_follow_the_options() {
        let given = |name: &str| Name::Given(name.into());
        assert_eq!(name(None, &[], "D/E/F.v", None), Name::Fallback("D.E.F".into()));
        assert_eq!(name(Some("A.B"), &[], "./D/F.v", None), given("A.B.D.F"));
        assert_eq!(name(None, &[("s", "A"), ("./s/D/", "B")], "s/D/F.v", None), given("B.F"));
        assert_eq!(name(None, &[("s", "A")], "sub/F.v", None), Name::Fallback("sub.F".into()));
        assert_eq!(name(Some("m"), &[("theories", "a")], "theories/x.v", None), given("m.a.x"));
        assert_eq!(
            name(Some("m"), &[("theories", "a")], "classical/y.v", None),
            given("m.classical.y")
        );
        assert_eq!(name(Some("L"), &[], "some/dir/D/F.v", Some("some/dir")), given("L.D.F"));
        assert_eq!(name(None, &[], "../D/F.v", None), Name::Fallback("F".into()));
    }
}
