//! Turns the model of a library into named files: pages, indexes, data and graphs.
//!
//! Only this file and `module_files` see all of the inputs. The parts take what they read.

mod active_content;
mod audit;
mod changes;
mod code;
mod data;
mod deprecation;
mod existing;
mod graph;
mod guides;
mod hierarchy;
mod html;
mod module_files;
mod module_list;
mod notes;
mod page_id;
mod pages;
mod prose;
mod site_pages;
mod stale;

use std::sync::{Mutex, OnceLock, PoisonError};

pub use active_content::can_run_script;
pub use data::{SUMMARIES, summaries_in};
pub use existing::ExistingFiles;
pub use guides::GuideSummary;
pub use html::raw_html::is_safe_url;
pub use html::url::{can_name_front_page, preview_file};
pub use module_list::{ListedModule, ModuleList};
pub use page_id::PageId;
pub use pages::assets::RELEASED_DATA_START;
pub use stale::StaleFiles;

use crate::analysis::order;
use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::base::file_role::FileRole;
use crate::base::id::Id;
use crate::base::parallel::heaviest_first;
use crate::base::progress::Progress;
use crate::model::Model;
use crate::model::audit::Auditor;
use crate::model::changes::Changes;
use crate::module::{GlobState, Module, ModuleId, ModuleRole};
use crate::project::{Coverage, Extras, Project};
use crate::settings::{Destination, Settings};
use crate::xref::{SymbolId, Target};
use audit::Audits;
use guides::{GuideInputs, Guides};
use hierarchy::HierarchyView;
use html::url;
use html::urls::Urls;
use module_files::ModuleFiles;
use notes::Notes;
use pages::Frame;
use pages::surround::{self, Surround};
use prose::{Math, ProseInputs};
use site_pages::SitePages;

/// Takes a file's name, its role and its content, from any thread.
pub type Emit<'e> = &'e (dyn Fn(&str, FileRole, &[u8]) -> Result<()> + Sync);

/// A site whose inputs have proved good, ready to be rendered.
pub struct Site<'a> {
    settings: &'a Settings,
    project: &'a Project,
    model: Model<'a>,
    urls: Urls<'a>,
    math: Math,
    list: ModuleList<'a>,
    guides: Guides<'a>,
    audits: Audits<'a>,
    changes: Option<&'a Changes<'a>>,
    given_graphs: graph::Given,
    surround: Surround,
}

impl<'a> Site<'a> {
    /// Checks all that can be wrong with the inputs, so that rendering fails only if writing does.
    pub fn new(
        settings: &'a Settings,
        project: &'a Project,
        model: Model<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let Model { library, analysis, .. } = model;
        let pages = library.modules.iter().filter(|module| module.is_documented()).count();
        if settings.pages.is_single && pages != 1 {
            let sources = counted(pages, "source");
            let message =
                format!("`-o` and `--stdout` write one module, but the inputs hold {sources}");
            return Err(Diagnostic::usage(message).hint("use `-d DIR` for a site").into());
        }
        let math = Math::new(project.extras.macros.as_ref())?;
        let urls = Urls::new(library, &settings.links, &settings.pages);
        let modules = heaviest_first(library.sizes(), |(), index| {
            analysis.is_in_site[index].then(|| listed(model, &urls, ModuleId::new(index)))
        });
        let modules = modules.into_iter().flatten().collect();
        let list =
            ModuleList::new(modules, &order::as_given(library.modules), settings.pages.order);
        let mut given_graphs = graph::Given::default();
        if settings.pages.is_site() && settings.pages.front.is_some() {
            let nodes = graph::Nodes { library, urls: &urls, prefix: list.prefix() };
            given_graphs =
                graph::given(&project.extras, nodes, settings.content.safe, diagnostics)?;
        }
        let Extras { header, footer, .. } = &project.extras;
        let surround = Surround::new(
            header.as_ref(),
            footer.as_ref(),
            settings.pages.is_body_only,
            diagnostics,
        );
        let (guides, audits, changes) = Default::default();
        Ok(Site {
            settings,
            project,
            model,
            urls,
            math,
            list,
            guides,
            audits,
            changes,
            given_graphs,
            surround,
        })
    }

    /// Adds a page for each of some results.
    pub fn add_audits(&mut self, auditor: &'a Auditor<'a>, results: &[SymbolId]) {
        self.audits = Audits::new(auditor, results, self.settings, &self.urls);
    }

    /// Adds the changes since an earlier version.
    pub fn add_changes(&mut self, changes: &'a Changes<'a>) {
        self.changes = Some(changes);
    }

    /// Takes in the modules that earlier runs wrote into the folder, and that are still part of the site.
    pub fn add_earlier(&mut self, earlier: Vec<ListedModule<'a>>) {
        if earlier.is_empty() {
            return;
        }
        let library = self.model.library;
        let is_new = |module: &&ListedModule| {
            module.summary.role.is_own() && self.list.position(module.name()).is_none()
        };
        for module in earlier.iter().filter(is_new) {
            let anchors =
                module.summary.names.iter().map(|listed| url::anchor_of(&listed.name).into_owned());
            self.urls.add_earlier(module.name(), &module.file, anchors.collect());
        }
        let lacks_source = |name: &str| {
            library
                .finder
                .named(name)
                .is_some_and(|id| library.module(id).glob_state == GlobState::Alone)
        };
        let list = std::mem::take(&mut self.list);
        self.list = list.with_earlier(earlier, lacks_source, self.settings.pages.order);
    }

    /// Takes in the guides of earlier runs, and makes the links of this run's and of the front page.
    /// The site must have all its modules by now. `has_file` tells what the output folder holds.
    pub fn add_guides(&mut self, earlier: Vec<GuideSummary>, has_file: &dyn Fn(&str) -> bool) {
        let Site { settings, project, model, ref urls, ref math, ref list, .. } = *self;
        let site_title = self.title();
        let inputs =
            GuideInputs { settings, project, model, urls, math, list, site_title, has_file };
        self.guides = Guides::new(project, inputs, earlier);
    }

    /// The site's guides, each with whether this run writes its page.
    pub fn guides(&self) -> impl Iterator<Item = (&GuideSummary, bool)> {
        self.guides.all.iter().map(|guide| (&guide.summary, guide.text.is_some()))
    }

    /// The files whose presence in the output folder matters. See [`ExistingFiles`].
    pub fn files_of_interest(&self) -> Vec<String> {
        let (library, mut names) = (self.model.library, self.linked_files());
        if !self.settings.appearance.has_style {
            names.extend(url::STYLE_SHEETS.map(str::to_owned));
        }
        if self.settings.pages.redirects {
            names.extend(pages::redirects::names(&self.list));
        }
        for id in library.module_ids().filter(|&id| library.module(id).role == ModuleRole::Linked) {
            let page = self.urls.file_name(id);
            names.extend([url::preview_file(page), page.to_owned()]);
        }
        names.extend([url::NO_JEKYLL, url::STRUCTURES_PAGE, "indexpage.html"].map(str::to_owned));
        names
    }

    /// The files beside the pages that comments link to.
    pub fn linked_files(&self) -> Vec<String> {
        let documents = self.model.library.modules.iter().flat_map(|module| &module.documents);
        let markdown = self.project.guides.iter().chain(&self.project.extras.front_page);
        prose::linked_files(documents.chain(markdown.map(|file| &file.document)))
    }

    /// Gives every file to `emit`, and gives the warnings about the modules' content.
    pub fn render(
        &self,
        existing: &ExistingFiles,
        emit: Emit,
        progress: &Progress,
    ) -> Result<Vec<Diagnostic>> {
        let Site { settings, project, model, .. } = *self;
        let (library, list, given_graphs) = (model.library, &self.list, &self.given_graphs);
        let hierarchy = &HierarchyView::new(list);
        // The pages of earlier runs may link to a page of structures that no longer has any.
        let is_linked_to =
            existing.has(url::STRUCTURES_PAGE) && list.all().iter().any(|it| it.is_earlier);
        let pages = &PageId::about_site(&settings.pages, hierarchy.has_own() || is_linked_to);
        let frame =
            Frame::new(self.title(), settings, &project.extras, &self.surround, existing, pages);
        let shared = SitePages {
            settings,
            project,
            list,
            guides: &self.guides,
            audits: &self.audits,
            changes: self.changes,
            hierarchy,
            pages,
            given_graphs,
            existing,
            names: OnceLock::new(),
        };
        let has_file = |name: &str| shared.will_have(name);
        let ids: Vec<_> = library.module_ids().map(|_| OnceLock::new()).collect();
        // Those anchors change with each new title, so only a site with a page of contents has them:
        // that is where readers found them.
        let titles_before = (settings.pages.contents_depth)
            .map(|_| prose::titles_before(library, &model.analysis.titles));
        let prose = ProseInputs {
            titles_before: titles_before.as_deref(),
            ids: &ids,
            library,
            titles: &model.analysis.titles,
            glossaries: &model.analysis.glossaries,
            urls: &self.urls,
            math: &self.math,
            has_file: &has_file,
            safe: settings.content.safe,
        };
        let mut notes = Notes::default();
        self.guides.add_notes(&mut notes);
        self.changes.iter().for_each(|it| changes::add_notes(&mut notes, it, library, &self.urls));
        let tally = Mutex::default();
        let awaits_pages = matches!(project.coverage, Coverage::OneSource);
        let modules = ModuleFiles {
            settings,
            model,
            prose,
            frame: &frame,
            list,
            hierarchy,
            notes: &notes,
            last_guide: self.guides.summaries().next_back().map(GuideSummary::link),
            awaits_pages,
            existing,
            tally: &tally,
        };

        // What has just been edited is what somebody is waiting for.
        let urgency =
            |module: &Module| module.text.len() + (usize::from(!module.is_unchanged) << 28);
        // What the pages share is one more job, and among the largest.
        let sizes = library.modules.iter().map(urgency).chain([usize::MAX]);
        let count = library.modules.len();
        progress.begin("writing", count);
        let results = heaviest_first(sizes, |buffers, index| match index < count {
            true => modules.write(ModuleId::new(index), buffers, emit).inspect(|_| progress.step()),
            false => shared.write(&frame, prose, emit),
        });
        let mut warnings: Vec<Vec<Diagnostic>> = results.into_iter().collect::<Result<_>>()?;
        let around = project.extras.header.iter().chain(&project.extras.footer);
        warnings.extend(around.map(|part| surround::dead_links(part, has_file)));
        let tally: code::Tally = tally.into_inner().unwrap_or_else(PoisonError::into_inner);
        warnings.extend(settings.counts_references.then(|| vec![tally.note(library.dropped)]));
        Ok(warnings.concat())
    }

    /// The site's title: the one that is given, else the modules' shared folder, else the project's.
    pub fn title(&self) -> &str {
        let prefix = Some(self.list.prefix()).filter(|prefix| !prefix.is_empty());
        self.settings.appearance.title.as_deref().or(prefix).unwrap_or(&self.project.folder_name)
    }

    /// The address of a documented module or of one of its names, from the output folder.
    pub fn url_of(&self, target: Target) -> String {
        let url = self.urls.anywhere(target).unwrap_or_default();
        let fragment = url.find('#').map_or("", |at| &url[at..]);
        match &self.settings.destination {
            Destination::Folder(_) => url,
            Destination::File(path) => {
                url::to_file(&path.file_name().unwrap_or_default().to_string_lossy()) + fragment
            }
            Destination::Stdout => fragment.to_owned(),
        }
    }

    /// The rule for the files of earlier runs that this one has not written.
    pub fn stale_files(&self) -> StaleFiles {
        StaleFiles::new(&self.list, &self.guides, self.settings.pages.front.is_some())
    }

    /// The site's modules, with those of earlier runs.
    pub fn modules(&self) -> &ModuleList<'a> {
        &self.list
    }
}

fn listed<'a>(model: Model<'a>, urls: &Urls, id: ModuleId) -> ListedModule<'a> {
    let module = model.library.module(id);
    ListedModule {
        source: Some(module.path.with_extension("v")).filter(|_| module.is_own()),
        summary: model.summary(id),
        file: urls.file_name(id).to_owned(),
        elsewhere: urls.anywhere(Target::Page(id)).filter(|_| urls.is_elsewhere(id)),
        is_earlier: false,
    }
}
