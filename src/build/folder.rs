//! Adds a run to what its output folder holds, and takes away what that makes useless.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::guides::EarlierGuides;
use super::origins::Origins;
use super::released;
use crate::base::diagnostic::{Diagnostic, Result, some_of};
use crate::base::progress::Progress;
use crate::model::ModuleSummary;
use crate::module::ModuleRole;
use crate::output::{Sink, SiteFolder, StoredModule};
use crate::project::Project;
use crate::settings::Settings;
use crate::site::{self, ExistingFiles, ListedModule, ModuleList, SUMMARIES, Site};

/// One run on a site, with its output folder.
pub struct FolderRun<'r> {
    pub settings: &'r Settings,
    pub project: &'r Project,
    pub sink: &'r dyn Sink,
    /// The files that the build before wrote, under `--watch`. Those that go are removed, pages too.
    pub last_written: &'r BTreeSet<String>,
}

/// What a run on a site leaves.
#[derive(Default)]
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    /// The names of the files that it wrote.
    pub written: BTreeSet<String>,
    /// The names of the site's modules, those of earlier runs too.
    pub modules: FxHashSet<String>,
}

impl FolderRun<'_> {
    /// Takes in the modules of earlier runs, writes the site, and stores what later runs need.
    pub fn write(&self, site: &mut Site, progress: &Progress) -> Result<Outcome> {
        let folder = SiteFolder::open(self.sink, |names| released::manifest(self.sink, names));
        let output = self.sink.location().unwrap_or_default();
        let origins = Origins::new(self.settings, self.project, &output, &folder.before.modules);
        site.add_earlier(self.earlier_modules(&folder, &origins));
        let (inputs, project) = (&self.settings.inputs, self.project);
        let guides = EarlierGuides::read(self.sink, &folder, inputs, project, origins.here);
        site.add_guides(guides.summaries(), &|name| folder.has(name));
        let there = site.files_of_interest().into_iter().filter(|name| folder.has(name));
        let existing: ExistingFiles =
            there.map(|name| (name.clone(), folder.role_of(&name))).collect();
        let mut diagnostics =
            site.render(&existing, &|name, role, bytes| folder.write(name, role, bytes), progress)?;
        guides.store(site, &folder)?;

        let stale = site.stale_files();
        let is_stale = |name: &str, role| {
            let has_gone = self.last_written.contains(name)
                && !name.starts_with('.')
                && !stale.is_of_a_module(name);
            has_gone || stale.has(name, role)
        };
        let modules = stored_modules(site.modules(), &folder, &origins);
        let names = modules.iter().map(|module| module.name.clone()).collect();
        diagnostics.extend(folder.finish(modules, is_stale)?);
        let written = folder.written();
        diagnostics.extend(self.strange_scripts(&written));
        Ok(Outcome { diagnostics, written, modules: names })
    }

    /// The modules of earlier runs that are still part of the site, in the order that they were given.
    fn earlier_modules(
        &self,
        folder: &SiteFolder,
        origins: &Origins,
    ) -> Vec<ListedModule<'static>> {
        let is_kept = |module: &&StoredModule| match module.role {
            ModuleRole::Documented | ModuleRole::Linked => {
                folder.has(&module.page) && origins.keeps(module)
            }
            ModuleRole::Included => {
                folder.has(&module.page) && folder.has(&site::preview_file(&module.page))
            }
            ModuleRole::Elsewhere => folder.has(&site::preview_file(&module.page)),
        };
        let kept: Vec<&StoredModule> =
            folder.before.modules.iter().filter(|it| is_harmless(it)).filter(is_kept).collect();
        let documented = self.project.modules.iter().filter(|module| module.is_documented());
        let documented: FxHashSet<&str> = documented.map(|module| module.name.as_str()).collect();
        // Mostly, a run writes all the pages again.
        if kept
            .iter()
            .all(|module| !module.role.is_own() || documented.contains(module.name.as_str()))
        {
            return Vec::new();
        }
        let stored =
            self.sink.read(SUMMARIES).filter(|_| folder.before.files.contains_key(SUMMARIES));
        let summaries: Vec<ModuleSummary> = match stored {
            Some(file) => site::summaries_in(&file),
            None => released::summaries(self.sink),
        };
        let mut summaries: FxHashMap<String, ModuleSummary> =
            summaries.into_iter().map(|summary| (summary.name.to_string(), summary)).collect();
        let listed = |StoredModule { name, role, page, elsewhere, source }: &StoredModule| {
            let summary = ModuleSummary { role: *role, ..summaries.remove(name)? };
            Some(ListedModule {
                summary,
                file: page.clone(),
                elsewhere: elsewhere.clone(),
                source: source.as_ref().and_then(|source| Some(source.path.as_ref()?.into())),
                is_earlier: true,
            })
        };
        kept.into_iter().filter_map(listed).collect()
    }

    /// The warning, under `--safe`, about scripts that the checkout has put into the output folder.
    /// Its manifest may be the checkout's too, so each file is judged by its content.
    fn strange_scripts(&self, written: &BTreeSet<String>) -> Option<Diagnostic> {
        let output = self.sink.location().filter(|output| !self.settings.access.trusts(output))?;
        let mut paths = self.sink.all_paths();
        paths.retain(|path| {
            !written.contains(path) && site::can_run_script(path, || self.sink.read(path))
        });
        let message = format!(
            "with `--safe`, these files that were here could run a script in the site: {}",
            some_of(&paths)
        );
        let warning = Diagnostic::warning("untrusted", message).in_file(output);
        (!paths.is_empty())
            .then(|| warning.hint("write into an empty folder, or one outside the checkout"))
    }
}

/// Whether a stored module is safe to use. The folder may be a stranger's, so what it stores must
/// not become a script or a path.
fn is_harmless(module: &StoredModule) -> bool {
    let is_safe = |url: &String| site::is_safe_url(url) && !url.contains(['"', '<']);
    module.name.len() < 1000
        && !module.page.contains(std::path::is_separator)
        && module.elsewhere.iter().all(is_safe)
}

/// The manifest's row for each of the site's modules.
fn stored_modules(list: &ModuleList, folder: &SiteFolder, origins: &Origins) -> Vec<StoredModule> {
    let before: FxHashMap<&str, &StoredModule> =
        folder.before.modules.iter().map(|it| (it.name.as_str(), it)).collect();
    let row = |module: &ListedModule| StoredModule {
        name: module.name().to_owned(),
        role: module.stored_role(),
        page: module.file.clone(),
        elsewhere: module.elsewhere.clone(),
        source: origins.source(module.name()).or_else(|| before.get(module.name())?.source.clone()),
    };
    list.as_stored().map(row).collect()
}
