//! The files of one module: its page, and the data of its previews.

use super::code::{self, Margin};
use super::data::Previewer;
use super::html::url;
use super::pages::{Frame, ModuleLinks, ModulePage};
use super::prose::{Page, Prose, Stage};
use super::{Emit, Held, Material};
use crate::base::diagnostic::{Diagnostic, Result, locate};
use crate::base::id::with_ids;
use crate::module::{GlobState, ModuleId};
use crate::syntax::Role;

/// Room that a thread reuses from module to module.
#[derive(Default)]
pub struct Buffers {
    listing: String,
    page: String,
    previews: Vec<u8>,
}

pub struct ModuleFiles<'a> {
    pub material: Material<'a>,
    pub stage: Stage<'a>,
    pub frame: &'a Frame<'a>,
    /// The folder that holds every module.
    pub prefix: &'a str,
    pub held: &'a Held,
}

impl ModuleFiles<'_> {
    /// Gives the warnings about the module, if this run writes its page.
    pub fn write(
        &self,
        id: ModuleId,
        buffers: &mut Buffers,
        emit: Emit,
    ) -> Result<Vec<Diagnostic>> {
        let Material { settings, library, analysis, types, .. } = self.material;
        let (module, urls) = (library.module(id), self.stage.urls);
        let (documents, warnings) = self.documents(id);

        let preview_file = url::preview_file(urls.file_name(id));
        // The run that had the source knew more.
        let is_better_known = module.glob_state == GlobState::Alone && self.held.has(&preview_file);
        if settings.pages.is_site() && !is_better_known {
            Previewer { library, analysis, urls, types }.render(
                &mut buffers.previews,
                id,
                &documents,
            );
            emit(&preview_file, &buffers.previews)?;
        }
        if !module.has_page {
            return Ok(Vec::new());
        }
        self.page(id, &documents, buffers);
        emit(urls.file_name(id), buffers.page.as_bytes())?;
        Ok(warnings)
    }

    /// The HTML of each comment, and the warnings about the whole module.
    fn documents(&self, id: ModuleId) -> (Vec<String>, Vec<Diagnostic>) {
        let module = self.material.library.module(id);
        let mut prose = Prose::new(self.stage, Page::of_module(self.stage, id));
        let documents = with_ids(&module.source.comments).map(|(number, comment)| {
            let is_inline = comment.role == Role::Beside;
            prose.render(&module.documents[number], number, comment.span.start, is_inline)
        });
        let documents = documents.collect();
        prose.faults.extend(module.faults().cloned());
        (documents, locate(prose.faults, &module.path, &module.text))
    }

    fn page(&self, id: ModuleId, documents: &[String], buffers: &mut Buffers) {
        let Material { settings, library, analysis, .. } = self.material;
        let urls = self.stage.urls;
        // A mark leads to the page of assumptions, which only a site has.
        let assumptions = settings.pages.is_site().then_some(&analysis.assumptions);
        let margin = Margin::new(library, urls, assumptions, id);
        buffers.listing.clear();
        code::write(&mut buffers.listing, library, urls, id, margin, documents, settings.content);

        let page = ModulePage {
            module: library.module(id),
            appearance: &settings.appearance,
            subtitle: analysis.titles[id].subtitle.as_deref(),
            listing: &buffers.listing,
            links: ModuleLinks::new(
                self.frame,
                library,
                urls,
                &analysis.importers[id],
                self.prefix,
                id,
            ),
        };
        buffers.page.clear();
        page.render(self.frame, &mut buffers.page);
    }
}
