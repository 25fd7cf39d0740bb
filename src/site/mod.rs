//! Turns a joined and analysed library into named files: pages, indexes, data and graphs.
//!
//! Only this file and `module_files` see all of the material. The parts take what they read.

mod code;
mod data;
mod graph;
mod held;
mod html;
mod module_files;
mod pages;
mod prose;
mod shared_files;

use rayon::prelude::*;

pub use held::Held;
pub use html::url::can_name_front_page;

use crate::analysis::Analysis;
use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::base::id::Id;
use crate::base::parallel::heaviest_first;
use crate::base::progress::Progress;
use crate::module::{GlobState, ModuleId};
use crate::project::Project;
use crate::prover::Types;
use crate::settings::Settings;
use crate::xref::Library;
use data::{Record, Records};
use html::url;
use html::urls::Urls;
use module_files::ModuleFiles;
use pages::Frame;
use prose::{Math, Stage};
use shared_files::SharedFiles;

/// All that a site is made from.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    pub settings: &'a Settings,
    pub project: &'a Project,
    pub library: &'a Library<'a>,
    pub analysis: &'a Analysis,
    pub types: &'a Types,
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
        let records =
            Records::new((0..library.modules.len()).into_par_iter().map(record).collect());
        let mut given_graphs = graph::Given::default();
        if settings.pages.is_site() && settings.pages.front.is_some() {
            let nodes = graph::Nodes { library, urls: &urls, prefix: records.prefix() };
            given_graphs =
                graph::given(&project.extras, nodes, settings.content.safe, diagnostics)?;
        }
        Ok(Site { material, urls, math, records, given_graphs })
    }

    /// The files whose presence in the output folder matters. See [`Held`].
    pub fn files_of_interest(&self) -> Vec<String> {
        let Material { settings, project, library, .. } = self.material;
        let documents = library.modules.iter().flat_map(|module| &module.documents);
        let front_page = project.extras.front_page.iter().map(|front| &front.document);
        let mut names = prose::linked_files(documents.chain(front_page));
        if !settings.appearance.has_style {
            names.extend(url::STYLE_SHEETS.map(str::to_owned));
        }
        if settings.pages.redirects {
            names.extend(pages::redirects::names(&self.records));
        }
        let without_source =
            library.module_ids().filter(|&id| library.module(id).glob_state == GlobState::Alone);
        names.extend(without_source.map(|id| url::preview_file(self.urls.file_name(id))));
        names
    }

    /// Gives the warnings about the modules' content.
    pub fn render(&self, held: &Held, emit: Emit, progress: &Progress) -> Result<Vec<Diagnostic>> {
        let Material { settings, project, library, analysis, .. } = self.material;
        let frame = Frame::new(self.title(), settings, &project.extras, held);
        let shared = SharedFiles::new(settings, project, &self.records, &self.given_graphs, held);
        let has_file = |name: &str| shared.will_have(name);
        let stage = Stage {
            library,
            titles: &analysis.titles,
            urls: &self.urls,
            math: &self.math,
            has_file: &has_file,
            safe: settings.content.safe,
        };
        let prefix = self.records.prefix();
        let modules = ModuleFiles { material: self.material, stage, frame: &frame, prefix, held };

        // What the pages share is one more job, and among the largest.
        let count = library.modules.len();
        let sizes = library.modules.iter().map(|module| module.text.len()).chain([usize::MAX]);
        progress.begin("writing", count);
        let results = heaviest_first(sizes, |buffers, index| match index < count {
            true => modules.write(ModuleId::new(index), buffers, emit).inspect(|_| progress.step()),
            false => shared.write(&frame, stage, emit),
        });
        let warnings: Vec<Vec<Diagnostic>> = results.into_iter().collect::<Result<_>>()?;
        Ok(warnings.concat())
    }

    fn title(&self) -> &str {
        let prefix = Some(self.records.prefix()).filter(|prefix| !prefix.is_empty());
        let given = self.material.settings.appearance.title.as_deref();
        given.or(prefix).unwrap_or(&self.material.project.folder_name)
    }
}
