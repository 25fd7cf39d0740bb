//! Turns a joined and analysed library into named files: pages, indexes, data and graphs.
//!
//! Only this file and `module_files` see all of the material. The parts take what they read.

mod code;
mod data;
mod graph;
mod held;
mod html;
mod leftovers;
mod module_files;
mod pages;
mod prose;
mod shared_files;

use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use held::Held;
pub use html::raw_html::is_safe_url;
pub use html::url::can_name_front_page;
pub use leftovers::Leftovers;

use crate::analysis::{Analysis, order};
use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::base::id::Id;
use crate::base::parallel::heaviest_first;
use crate::base::progress::Progress;
use crate::module::{GlobState, Module, ModuleId};
use crate::project::{Coverage, Extras, Project};
use crate::prover::Answers;
use crate::settings::Settings;
use crate::xref::Library;
use data::{Earlier, Overview, Record, Records};
use html::url;
use html::urls::Urls;
use module_files::ModuleFiles;
use pages::Frame;
use pages::surround::{self, Surround};
use prose::{Math, Stage};
use shared_files::SharedFiles;

/// All that a site is made from.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    pub settings: &'a Settings,
    pub project: &'a Project,
    pub library: &'a Library<'a>,
    pub analysis: &'a Analysis,
    pub answers: &'a Answers,
}

/// Takes a file's name and its content, from any thread.
pub type Emit<'e> = &'e (dyn Fn(&str, &[u8]) -> Result<()> + Sync);

/// A site whose inputs have proved good, ready to be rendered.
pub struct Site<'a> {
    material: Material<'a>,
    urls: Urls<'a>,
    math: Math,
    records: Records,
    given_graphs: graph::Given,
    surround: Surround,
}

impl<'a> Site<'a> {
    pub fn new(material: Material<'a>, diagnostics: &mut Vec<Diagnostic>) -> Result<Self> {
        let Material { settings, project, library, analysis, .. } = material;
        let pages = library.modules.iter().filter(|module| module.has_page).count();
        if settings.pages.is_single && pages != 1 {
            let sources = counted(pages, "source");
            let message =
                format!("`-o` and `--stdout` write one module, but the inputs hold {sources}");
            return Err(Diagnostic::usage(message).hint("use `-d DIR` for a site").into());
        }
        let math = Math::new(project.extras.macros.as_ref())?;
        let urls = Urls::new(library, &settings.links, &settings.pages);
        let record = |index| Record::new(library, analysis, &urls, ModuleId::new(index));
        let in_site =
            (0..library.modules.len()).into_par_iter().filter(|&index| analysis.is_in_site[index]);
        let records = in_site.map(record).collect();
        let records =
            Records::new(records, &order::as_given(library.modules), settings.pages.order);
        let mut given_graphs = graph::Given::default();
        if settings.pages.is_site() && settings.pages.front.is_some() {
            let nodes = graph::Nodes { library, urls: &urls, prefix: records.prefix() };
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
        Ok(Site { material, urls, math, records, given_graphs, surround })
    }

    /// Takes in the modules that earlier runs wrote into the folder, and that are still part of the
    /// site. `read` gives a file of the folder, and `has_file` whether it has one.
    pub fn add_earlier(
        &mut self,
        read: impl Fn(&str) -> Option<Vec<u8>>,
        has_file: impl Fn(&str) -> bool,
    ) -> Leftovers {
        let Material { settings, project, library, .. } = self.material;
        let names_by_source: FxHashMap<&str, &str> =
            library.modules.iter().map(|module| (&*module.project_path, &*module.name)).collect();
        let keeps = |earlier: &Overview| {
            if let Some(installed) = &earlier.installed {
                return has_file(&url::preview_file(&earlier.file))
                    && (!installed.is_included || has_file(&earlier.file));
            }
            // Runs from different folders can have sources with one path, so one source is no proof.
            let is_one_source = matches!(project.coverage, Coverage::OneSource);
            let name_now = names_by_source.get(&*earlier.source).filter(|_| !is_one_source);
            let is_renamed = name_now.is_some_and(|&name| name != earlier.name);
            !is_renamed && project.coverage.keeps(&earlier.source) && has_file(&earlier.file)
        };
        let is_written_now = |name: &str| {
            self.records.position(name).is_some_and(|now| self.records.all()[now].has_page)
        };
        let Earlier { records: earlier, front } = Earlier::read(read, keeps, is_written_now);
        let is_new = |record: &&Record| {
            record.overview.installed.is_none() && self.records.position(record.name()).is_none()
        };
        for record in earlier.iter().filter(is_new) {
            let anchors = record.names.names.iter().map(|name| name.anchor.to_owned());
            self.urls.add_earlier(record.name(), &record.overview.file, anchors.collect());
        }
        let adds_up = !earlier.is_empty();
        if adds_up {
            let lacks_source = |name: &str| {
                library
                    .finder
                    .named(name)
                    .is_some_and(|id| library.module(id).glob_state == GlobState::Alone)
            };
            let records = std::mem::take(&mut self.records);
            self.records = records.with_earlier(earlier, lacks_source, settings.pages.order);
        }
        Leftovers::new(&self.records, adds_up, settings.pages.front.is_some(), front)
    }

    /// Whether a module of this run or of an earlier one has this name.
    pub fn has_module(&self, name: &str) -> bool {
        self.material.library.finder.named(name).is_some() || self.records.position(name).is_some()
    }

    /// The files whose presence in the output folder matters. See [`Held`].
    pub fn files_of_interest(&self) -> Vec<String> {
        let Material { settings, library, .. } = self.material;
        let mut names = self.linked_files();
        if !settings.appearance.has_style {
            names.extend(url::STYLE_SHEETS.map(str::to_owned));
        }
        if settings.pages.redirects {
            names.extend(pages::redirects::names(&self.records));
        }
        let without_source =
            library.module_ids().filter(|&id| library.module(id).glob_state == GlobState::Alone);
        names.extend(without_source.map(|id| url::preview_file(self.urls.file_name(id))));
        let without_page = library
            .module_ids()
            .filter(|&id| !library.module(id).has_page && library.module(id).is_own());
        names.extend(without_page.map(|id| self.urls.file_name(id).to_owned()));
        names.extend([url::NO_JEKYLL, "indexpage.html"].map(str::to_owned));
        names
    }

    /// The files beside the pages that comments link to.
    pub fn linked_files(&self) -> Vec<String> {
        let Material { project, library, .. } = self.material;
        let documents = library.modules.iter().flat_map(|module| &module.documents);
        let front_page = project.extras.front_page.iter().map(|front| &front.document);
        prose::linked_files(documents.chain(front_page))
    }

    /// Gives the warnings about the modules' content.
    pub fn render(&self, held: &Held, emit: Emit, progress: &Progress) -> Result<Vec<Diagnostic>> {
        let Material { settings, project, library, analysis, .. } = self.material;
        let frame = Frame::new(self.title(), settings, &project.extras, &self.surround, held);
        let shared = SharedFiles::new(settings, project, &self.records, &self.given_graphs, held);
        let has_file = |name: &str| shared.will_have(name);
        let ids: Vec<_> = library.module_ids().map(|_| OnceLock::new()).collect();
        let stage = Stage {
            ids: &ids,
            library,
            titles: &analysis.titles,
            urls: &self.urls,
            math: &self.math,
            has_file: &has_file,
            safe: settings.content.safe,
        };
        let tally = Mutex::default();
        let modules = ModuleFiles {
            tally: &tally,
            material: self.material,
            stage,
            frame: &frame,
            records: &self.records,
            awaits_pages: matches!(project.coverage, Coverage::OneSource),
            held,
        };

        // What the pages share is one more job, and among the largest.
        let count = library.modules.len();
        // What has just been edited is what somebody is waiting for.
        let urgency = |module: &Module| module.text.len() + (usize::from(!module.was_kept) << 28);
        let sizes = library.modules.iter().map(urgency).chain([usize::MAX]);
        progress.begin("writing", count);
        let results = heaviest_first(sizes, |buffers, index| match index < count {
            true => modules.write(ModuleId::new(index), buffers, emit).inspect(|_| progress.step()),
            false => shared.write(&frame, stage, emit),
        });
        let mut warnings: Vec<Vec<Diagnostic>> = results.into_iter().collect::<Result<_>>()?;
        let around = project.extras.header.iter().chain(&project.extras.footer);
        warnings.extend(around.map(|part| surround::dead_links(part, has_file)));
        let tally: code::Tally = tally.into_inner().unwrap_or_else(PoisonError::into_inner);
        warnings.extend(settings.counts_references.then(|| vec![tally.note(library.dropped)]));
        Ok(warnings.concat())
    }

    fn title(&self) -> &str {
        let prefix = Some(self.records.prefix()).filter(|prefix| !prefix.is_empty());
        let given = self.material.settings.appearance.title.as_deref();
        given.or(prefix).unwrap_or(&self.material.project.folder_name)
    }
}
