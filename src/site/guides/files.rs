//! Finds the source, the guide or the other file that a path in a guide names.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::GuideSummary;
use crate::base::name::{folder_of, is_suffix, is_under, last_part};
use crate::base::nearest::Nearest;
use crate::base::path::{is_markdown, joined, tidy};
use crate::project::{MarkdownFile, NamedFile, Project};
use crate::site::{ListedModule, ModuleList};

/// What a path names.
pub enum Pointee<'a> {
    Module(&'a ListedModule<'a>),
    Guide(&'a GuideSummary),
    /// A folder, with the modules under it.
    Folder(&'a NamedFile, Vec<&'a ListedModule<'a>>),
    /// A file of the project that the site has no page for.
    Other(&'a NamedFile),
    /// The paths of the sources that it fits, if there is none or more than one.
    Unclear(Vec<&'a str>),
}

struct Source<'a> {
    module: &'a ListedModule<'a>,
    absolute: PathBuf,
    /// Its path from the current folder, if it lies there.
    path: String,
}

/// The sources and the guides of a site, by their paths.
pub struct SiteFiles<'a> {
    /// In the order of their absolute paths.
    sources: Vec<Source<'a>>,
    /// The places among those, by the files' names.
    by_name: FxHashMap<String, Vec<usize>>,
    guides: FxHashMap<&'a str, &'a GuideSummary>,
    nearest: OnceCell<Nearest<'a, usize>>,
}

impl<'a> SiteFiles<'a> {
    /// Indexes the paths. `guides` has the front page too.
    pub fn new(
        project: &Project,
        list: &'a ModuleList<'a>,
        guides: impl Iterator<Item = &'a GuideSummary>,
    ) -> Self {
        let here = &project.current_folder;
        let source = |module: &'a ListedModule<'a>| {
            let absolute = tidy(&here.join(module.source.as_ref()?));
            let path = joined(absolute.strip_prefix(here).unwrap_or(&absolute), "/");
            Some(Source { module, absolute, path })
        };
        let mut sources: Vec<Source> = list.all().iter().filter_map(source).collect();
        sources.sort_by(|a, b| a.absolute.cmp(&b.absolute));
        let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (place, source) in sources.iter().enumerate() {
            by_name.entry(file_name(&source.path).to_owned()).or_default().push(place);
        }
        let guides = guides.map(|guide| (guide.path.as_str(), guide)).collect();
        SiteFiles { sources, by_name, guides, nearest: OnceCell::new() }
    }

    /// What a path means that is written in `from`.
    pub fn find<'s>(&'s self, written: &str, from: &'s MarkdownFile) -> Pointee<'s> {
        let Some(file) = from.named_files.get(written) else {
            let beside = Path::new(&from.project_path).with_file_name(written);
            let earlier = self.guides.get(&*joined(&tidy(&beside), "/"));
            return earlier.map_or_else(|| self.by_end(written), |guide| Pointee::Guide(guide));
        };
        // dune compiles a copy of each source.
        let is_it = |source: &&Source| {
            source.absolute == file.absolute
                || (source.path.contains("_build/") && ends_with(&source.path, &file.project_path))
        };
        let guide = self.guides.get(&*file.project_path).filter(|_| is_markdown(&file.absolute));
        if file.is_folder {
            let first = self.sources.partition_point(|it| it.absolute < file.absolute);
            let under = self.sources[first..]
                .iter()
                .take_while(|it| it.absolute.starts_with(&file.absolute));
            Pointee::Folder(file, under.map(|source| source.module).collect())
        } else if let Some(source) = self.namesakes(written).find(is_it) {
            Pointee::Module(source.module)
        } else {
            guide.map_or(Pointee::Other(file), |guide| Pointee::Guide(guide))
        }
    }

    /// The source that a path is the end of, as `Data/Tree.v` is of `theories/Data/Tree.v`.
    fn by_end(&self, written: &str) -> Pointee<'_> {
        let end = written.trim_start_matches(['.', '/']);
        let as_module = end.trim_end_matches(".v").replace('/', ".");
        let fits = |source: &&Source| {
            ends_with(&joined(&source.absolute, "/"), end)
                || is_suffix(&as_module, source.module.name())
        };
        match Vec::from_iter(self.namesakes(written).filter(fits))[..] {
            [only] => Pointee::Module(only.module),
            ref all => Pointee::Unclear(all.iter().map(|source| source.path.as_str()).collect()),
        }
    }

    /// The module whose source an address on a code host seems to name: it ends in its path.
    pub fn behind_url(&self, url: &str) -> Option<&'a ListedModule<'a>> {
        let path = url.split(['#', '?']).next()?;
        let fitting = self.namesakes(path).filter(|source| ends_with(path, &source.path));
        Some(fitting.max_by_key(|source| source.path.len())?.module)
    }

    /// The path of the source that is most like one that is not there.
    pub fn nearest(&self, written: &str) -> Option<&str> {
        let likeness = |source: &&Source| strsim::levenshtein(&source.path, written);
        let by_module = || {
            let names = self.sources.iter().map(|it| last_part(it.module.name()));
            names.zip(0..).collect()
        };
        let stem = file_name(written).trim_end_matches(".v");
        let other = || Some(&self.sources[*self.nearest.get_or_init(by_module).to(stem)?]);
        Some(&self.namesakes(written).take(50).min_by_key(likeness).or_else(other)?.path)
    }

    fn namesakes(&self, path: &str) -> impl Iterator<Item = &Source<'a>> {
        self.by_name.get(file_name(path)).into_iter().flatten().map(|&place| &self.sources[place])
    }
}

/// The folder of modules that holds all of these.
pub fn shared_folder<'m>(modules: &[&'m ListedModule]) -> Option<&'m str> {
    let mut folder = folder_of(modules.first()?.name());
    for module in modules {
        while !is_under(module.name(), folder) {
            folder = folder_of(folder);
        }
    }
    Some(folder)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Whether a path's last parts are those of another.
fn ends_with(path: &str, end: &str) -> bool {
    path.strip_suffix(end).is_some_and(|start| start.is_empty() || start.ends_with('/'))
}
