//! The files about the whole site: the front page, the indexes, the scripts and the shared data.

use std::cell::LazyCell;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::audit::Audits;
use super::graph::{self, Figure};
use super::guides::Guides;
use super::hierarchy::HierarchyView;
use super::html::{Link, url};
use super::pages::{self, File, Frame, GuideLinks, Indexes, redirects};
use super::prose::ProseInputs;
use super::{Emit, ExistingFiles, ModuleList, PageId, changes, data};
use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::base::file_role::FileRole;
use crate::model::changes::Changes;
use crate::project::Project;
use crate::settings::Settings;

/// Writes the files that belong to no one module.
pub struct SitePages<'a> {
    pub settings: &'a Settings,
    pub project: &'a Project,
    pub list: &'a ModuleList<'a>,
    pub guides: &'a Guides<'a>,
    pub audits: &'a Audits<'a>,
    pub changes: Option<&'a Changes<'a>>,
    pub hierarchy: &'a HierarchyView<'a>,
    /// The pages to write.
    pub pages: &'a [PageId],
    pub given_graphs: &'a graph::Given,
    pub existing: &'a ExistingFiles,
    /// The names of all that this run writes. They are listed only if an author links to a file.
    pub names: OnceLock<FxHashSet<String>>,
}

impl SitePages<'_> {
    /// Whether the output folder has this file once the run is over.
    pub fn will_have(&self, name: &str) -> bool {
        // Around pages without a site, there may be anything.
        if !self.settings.pages.is_site() {
            return true;
        }
        // A list of ours from an earlier run is out of date, unless this run writes it again.
        let stays = [FileRole::Entrance, FileRole::Listing, FileRole::GuidePage]
            .map(|role| self.existing.has_other_than(name, role));
        stays == [true; 3] || self.names.get_or_init(|| self.all_names()).contains(name)
    }

    fn all_names(&self) -> FxHashSet<String> {
        let Settings { json, destination, .. } = self.settings;
        let mut names: FxHashSet<String> = self.project.images.files.keys().cloned().collect();
        names.extend(self.assets().map(|(file, _)| file.name));
        names.extend(self.list.all().iter().map(|module| module.file.clone()));
        names.extend(self.pages.iter().flat_map(|&page| self.names_of(page)));
        names.extend(json.as_ref().and_then(|path| destination.name_of(path)));
        names
    }

    /// The names of the files that `write` makes for a page.
    fn names_of(&self, page: PageId) -> Vec<String> {
        match page {
            PageId::Front => vec![url::page_named(self.front_name())],
            PageId::Guides => self.guides.summaries().map(|guide| guide.page.clone()).collect(),
            PageId::Contents => vec![url::CONTENTS_PAGE.to_owned()],
            PageId::Indexes => Indexes::new(self.list).file_names().collect(),
            PageId::Structures => vec![url::STRUCTURES_PAGE.to_owned()],
            PageId::Assumptions => vec![url::ASSUMPTIONS_PAGE.to_owned()],
            PageId::Audits => self.audits.pages.iter().map(|page| page.file.clone()).collect(),
            PageId::Changes | PageId::Deprecated => {
                self.link_to_news(page).into_iter().filter_map(|link| link.url).collect()
            }
            PageId::FolderGraphs if self.given_graphs.modules.is_none() => {
                graph::folder_page_names(self.list)
            }
            PageId::Redirects => self.redirects().into_iter().map(|file| file.name).collect(),
            PageId::FolderGraphs | PageId::Module(_) => Vec::new(),
        }
    }

    /// The link to the page of changes or of deprecated names, if the site has that.
    fn link_to_news(&self, page: PageId) -> Option<Link> {
        let deprecated = pages::deprecated::count(self.list);
        match page {
            PageId::Changes => {
                self.changes.map(|it| Link::new(counted(it.all.len(), "change"), url::CHANGES_PAGE))
            }
            PageId::Deprecated if deprecated > 0 => {
                Some(Link::new(counted(deprecated, "deprecated name"), url::DEPRECATED_PAGE))
            }
            _ => None,
        }
    }

    /// Writes them all, and gives the warnings about the front page and the guides.
    pub fn write(&self, frame: &Frame, prose: ProseInputs, emit: Emit) -> Result<Vec<Diagnostic>> {
        self.write_resources(prose, emit)?;
        let (pages, list) = (&self.settings.pages, self.list);
        let mut indexes = None;
        let computed =
            || self.given_graphs.modules.is_none().then(|| graph::of_imports(list, frame.home()));
        let graphs = LazyCell::new(|| computed().flatten().unzip());
        let mut warnings = Vec::new();
        for &page in self.pages {
            let emit = |file: File| emit(&file.name, page.role(), file.content.as_bytes());
            match page {
                PageId::Front => {
                    let indexes = indexes.insert(Indexes::new(list));
                    emit(self.front(frame, prose, indexes, &graphs.0, &mut warnings))?
                }
                PageId::Guides => {
                    let places = 0..self.guides.all.len();
                    places
                        .filter_map(|at| self.guide(frame, prose, at, &mut warnings))
                        .try_for_each(emit)?
                }
                PageId::Contents => {
                    let depth = pages.contents_depth.unwrap_or(0);
                    emit(pages::contents::page(frame, list, self.guides, depth))?
                }
                PageId::Indexes => {
                    // They are large, so they make room for the pages after them.
                    let indexes = indexes.take().unwrap_or_else(|| Indexes::new(list));
                    indexes.pages(frame).try_for_each(emit)?
                }
                PageId::Structures => emit(pages::structures::page(frame, self.hierarchy))?,
                PageId::Assumptions => emit(pages::assumptions::page(frame, list))?,
                PageId::Audits => {
                    self.audits.render(frame, prose, self.changes).into_iter().try_for_each(emit)?
                }
                PageId::Changes => self
                    .changes
                    .map(|it| changes::page(frame, it, prose.urls))
                    .into_iter()
                    .try_for_each(emit)?,
                PageId::Deprecated => {
                    let has_any = pages::deprecated::count(list) > 0;
                    has_any
                        .then(|| pages::deprecated::page(frame, list))
                        .into_iter()
                        .try_for_each(emit)?
                }
                PageId::FolderGraphs => {
                    let folders = graphs.1.iter().flatten();
                    folders
                        .map(|graph| pages::front::folder_graph(frame, graph))
                        .try_for_each(emit)?;
                }
                PageId::Redirects => self.redirects().into_iter().try_for_each(emit)?,
                PageId::Module(_) => {}
            }
        }
        Ok(warnings)
    }

    /// Writes what the pages load: images, style sheets, scripts and their data.
    fn write_resources(&self, prose: ProseInputs, emit: Emit) -> Result<()> {
        for (name, bytes) in &self.project.images.files {
            emit(name, FileRole::Resource, bytes)?;
        }
        if !self.settings.pages.is_site() {
            return Ok(());
        }
        self.assets()
            .try_for_each(|(file, role)| emit(&file.name, role, file.content.as_bytes()))?;
        emit(data::SUMMARIES, FileRole::Shared, &data::summaries_file(self.list))?;
        emit(
            url::MODULES_DATA,
            FileRole::Shared,
            &data::modules_script(self.list, self.guides, self.audits),
        )?;
        let former = self.changes.map(|it| changes::former_names(it, prose.library, prose.urls));
        for (name, script) in
            data::search_scripts(self.list, self.guides, former.as_deref().unwrap_or(&[]))
        {
            emit(name, FileRole::Shared, &script)?;
        }
        if self.existing.has(url::NO_JEKYLL) {
            Ok(())
        } else {
            emit(url::NO_JEKYLL, FileRole::Resource, b"")
        }
    }

    fn assets(&self) -> impl Iterator<Item = (File, FileRole)> {
        let styles = pages::assets::style_sheets(
            self.settings.appearance.has_style,
            &self.project.extras.style_sheets,
        );
        let scripts = pages::assets::scripts().map(|file| (file, FileRole::Shared));
        scripts.chain(styles.into_iter().map(|file| (file, FileRole::Resource)))
    }

    fn front_name(&self) -> &str {
        self.settings.pages.front.as_deref().unwrap_or("")
    }

    fn redirects(&self) -> Vec<File> {
        let front = self.settings.pages.front.as_deref();
        let mut files = redirects::files(self.list, front, self.existing);
        files.extend(
            front
                .into_iter()
                .flat_map(|it| redirects::of_old_indexes(self.list, it, self.existing)),
        );
        files
    }

    /// Makes the front page. `imports` is the graph of the imports, if we draw one.
    fn front(
        &self,
        frame: &Frame,
        prose: ProseInputs,
        indexes: &Indexes,
        imports: &Option<Figure>,
        warnings: &mut Vec<Diagnostic>,
    ) -> File {
        let graph::Given { modules, structures } = self.given_graphs;
        let figures = [imports, modules, structures].into_iter().flatten().collect();
        let written = self.guides.front.as_ref().and_then(|front| front.text.as_ref());
        let (introduction, faults) =
            written.map(|text| text.render(prose, PageId::Front)).unwrap_or_default();
        warnings.extend(faults);
        let (guides, ways) = (self.guides.summaries().collect(), indexes.ways_with_counts());
        let news = self.pages.iter().filter_map(|&page| self.link_to_news(page)).collect();
        let front = pages::front::Front {
            introduction,
            news,
            guides,
            audits: &self.audits.pages,
            figures,
            ways,
        };
        front.page(frame, self.front_name(), self.list)
    }

    /// Makes the page of the guide at a place, unless an earlier run has.
    fn guide(
        &self,
        frame: &Frame,
        prose: ProseInputs,
        place: usize,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<File> {
        let guide = &self.guides.all[place];
        let (html, faults) = guide.text.as_ref()?.render(prose, PageId::Guides);
        warnings.extend(faults);
        let link_at = |place: usize| Some(self.guides.all.get(place)?.summary.link());
        let first_module = self.list.in_reading_order().next();
        let links = GuideLinks {
            page: guide.summary.page.clone(),
            previous: place.checked_sub(1).and_then(link_at),
            next: link_at(place + 1).or(first_module.map(|it| it.link_within(self.list.prefix()))),
        };
        Some(pages::guide::page(frame, &guide.summary, &links, &html))
    }
}
