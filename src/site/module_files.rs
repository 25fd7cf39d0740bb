//! The files of one module: its page, and the data of its previews.

use std::sync::{Mutex, PoisonError};

use super::code::{self, Inserts, Margin, Replayed, Tally};
use super::data::{Previewer, Records, SymbolNumbers, goals};
use super::html::url;
use super::pages::{Frame, ModuleLinks, ModulePage, placeholder};
use super::prose::{Page, Prose, Stage};
use super::{Emit, Held, Material};
use crate::base::diagnostic::{Diagnostic, Result, locate};
use crate::base::id::with_ids;
use crate::module::{GlobState, ModuleId};
use crate::syntax::Role;

/// Room that a thread reuses from module to module.
#[derive(Default)]
pub struct Buffers {
    page: String,
    previews: Vec<u8>,
    numbers: Option<SymbolNumbers>,
}

pub struct ModuleFiles<'a> {
    pub material: Material<'a>,
    pub stage: Stage<'a>,
    pub frame: &'a Frame<'a>,
    pub records: &'a Records,
    /// Whether other runs are expected to write the pages that this one only links to.
    pub awaits_pages: bool,
    pub held: &'a Held,
    pub tally: &'a Mutex<Tally>,
}

impl ModuleFiles<'_> {
    /// Gives the warnings about the module, if this run writes its page.
    pub fn write(
        &self,
        id: ModuleId,
        buffers: &mut Buffers,
        emit: Emit,
    ) -> Result<Vec<Diagnostic>> {
        let Material { settings, library, analysis, answers, .. } = self.material;
        let (module, urls) = (library.module(id), self.stage.urls);
        if !analysis.is_in_site[id] {
            return Ok(Vec::new());
        }
        let (documents, warnings) = self.documents(id);
        if module.has_page
            || module.installed.as_ref().is_some_and(|installed| installed.is_included)
        {
            let replayed = self.goals(id, buffers, emit)?;
            self.page(id, &documents, &replayed, buffers);
            emit(urls.file_name(id), buffers.page.as_bytes())?;
        }

        let preview_file = url::preview_file(urls.file_name(id));
        // The run that had the source knew more.
        let is_better_known = module.glob_state == GlobState::Alone && self.held.has(&preview_file);
        if settings.pages.is_site() && !is_better_known {
            Previewer { library, analysis, urls, types: &answers.types }.render(
                &mut buffers.previews,
                buffers.numbers.get_or_insert_with(|| SymbolNumbers::new(library)),
                id,
                &documents,
            );
            emit(&preview_file, &buffers.previews)?;
        }
        match module.has_page {
            true => Ok(warnings),
            false if module.is_own() => self.stand_in(id, emit),
            // The user cannot mend another library.
            false => Ok(Vec::new()),
        }
    }

    /// Writes the data of the goals, and gives what the page shows of the replay.
    fn goals(&self, id: ModuleId, buffers: &mut Buffers, emit: Emit) -> Result<Replayed<'_>> {
        let Material { settings, library, answers, .. } = self.material;
        let Some(replay) = answers.goals.get(&id) else { return Ok(Replayed::default()) };
        let (module, urls) = (library.module(id), self.stage.urls);
        // A page that stands alone loads no data.
        let steps =
            if settings.pages.is_site() { goals::steps(module, replay) } else { Vec::new() };
        if !steps.is_empty() {
            goals::render(&mut buffers.previews, library, urls, id, replay, &steps);
            emit(&url::goal_file(urls.file_name(id)), &buffers.previews)?;
        }
        let answers = replay
            .answers
            .iter()
            .map(|(sentence, text)| (module.source.sentences[*sentence].span, text.as_str()));
        Ok(Replayed {
            steps: steps.iter().map(|step| step.sentence.span).collect(),
            answers: answers.collect(),
        })
    }

    /// For a module whose page this run does not write. A run on one source writes none, since
    /// `make` would take it for the real page, and not start the run that writes that.
    fn stand_in(&self, id: ModuleId, emit: Emit) -> Result<Vec<Diagnostic>> {
        let Material { settings, library, .. } = self.material;
        let (module, file) = (library.module(id), self.stage.urls.file_name(id));
        let mark = format!("content=\"{}\"", placeholder::GENERATOR);
        let has_real_page = self.held.start_of(file).is_some_and(|start| !start.contains(&mark));
        if self.awaits_pages || has_real_page || !settings.pages.is_site() {
            return Ok(Vec::new());
        }
        emit(file, placeholder::page(self.frame, library, self.stage.urls, id).as_bytes())?;
        let message = format!(
            "`{}` is given without its source, so its page only lists its names",
            module.name
        );
        let note = Diagnostic::note("no-source", message)
            .hint("give the source too, in this run or another, or drop the .glob");
        Ok(vec![note.in_file(module.glob_path.as_ref().unwrap_or(&module.path))])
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

    fn page(&self, id: ModuleId, documents: &[String], replayed: &Replayed, buffers: &mut Buffers) {
        let Material { settings, library, analysis, .. } = self.material;
        let urls = self.stage.urls;
        // A mark leads to the page of assumptions, which only a site has.
        let assumptions = settings.pages.is_site().then_some(&analysis.assumptions);
        let margin = Margin::new(library, urls, assumptions, id);
        let listing = |out: &mut String| {
            let tally = code::write(
                out,
                library,
                urls,
                id,
                margin,
                Inserts { documents, replayed },
                settings.content,
            );
            self.tally.lock().unwrap_or_else(PoisonError::into_inner).add(tally);
        };

        let links =
            ModuleLinks::new(self.frame, library, urls, &analysis.importers[id], self.records, id);
        let page = ModulePage {
            module: library.module(id),
            appearance: &settings.appearance,
            subtitle: analysis.titles[id].subtitle.as_deref(),
            links: ModuleLinks { has_goals: !replayed.steps.is_empty(), ..links },
        };
        buffers.page.clear();
        page.render(
            self.frame,
            |name| !library.table(id).named(name).is_empty(),
            &mut buffers.page,
            listing,
        );
    }
}
