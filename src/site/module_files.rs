//! The files of one module: its page, and the data of its previews.

use std::sync::{Mutex, PoisonError};

use super::code::{self, Inserts, Margin, Replayed, Tally};
use super::data::{PreviewWriter, SymbolNumbers, goals};
use super::hierarchy::HierarchyView;
use super::html::{Link, url};
use super::notes::Notes;
use super::pages::{Frame, ModuleLinks, ModulePage, placeholder};
use super::prose::{Page, Prose, ProseInputs};
use super::{Emit, ExistingFiles, ModuleList, PageId};
use crate::base::diagnostic::{Diagnostic, Result, locate};
use crate::base::file_role::FileRole;
use crate::base::id::with_ids;
use crate::model::Model;
use crate::module::{GlobState, ModuleId, ModuleRole};
use crate::settings::Settings;
use crate::syntax::Role;

/// More than the bytes of a page for each byte of its source, in a library with many links.
const PAGE_BYTES_PER_BYTE: usize = 10;

/// The room that a thread reuses from module to module.
#[derive(Default)]
pub struct Buffers {
    /// Each of a module's files is made here in turn.
    file: Vec<u8>,
    numbers: Option<SymbolNumbers>,
}

/// Writes the files of any one module.
pub struct ModuleFiles<'a> {
    pub settings: &'a Settings,
    pub model: Model<'a>,
    pub prose: ProseInputs<'a>,
    pub frame: &'a Frame<'a>,
    pub list: &'a ModuleList<'a>,
    pub hierarchy: &'a HierarchyView<'a>,
    pub notes: &'a Notes,
    /// The last guide, which the first module's page leads back to.
    pub last_guide: Option<Link>,
    /// Whether other runs are expected to write the pages that this one only links to.
    pub awaits_pages: bool,
    pub existing: &'a ExistingFiles,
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
        let (Model { library, analysis, .. }, settings) = (self.model, self.settings);
        let (module, urls) = (library.module(id), self.prose.urls);
        if !analysis.is_in_site[id] {
            return Ok(Vec::new());
        }
        let (documents, warnings) = self.documents(id);
        if module.role.is_written() {
            let replayed = self.goals(id, buffers, emit)?;
            self.page(id, &documents, &replayed, buffers);
            let role =
                if module.is_own() { PageId::Module(id).role() } else { FileRole::InstalledPage };
            emit(urls.file_name(id), role, &buffers.file)?;
        }

        let preview_file = url::preview_file(urls.file_name(id));
        // The run that had the source knew more.
        let is_better_known =
            module.glob_state == GlobState::Alone && self.existing.has(&preview_file);
        if settings.pages.is_site() && !is_better_known {
            let ModuleFiles { model, hierarchy, notes, .. } = *self;
            PreviewWriter { model, urls, hierarchy, notes }.render(
                &mut buffers.file,
                buffers.numbers.get_or_insert_with(|| SymbolNumbers::new(library)),
                id,
                &documents,
            );
            emit(&preview_file, FileRole::ModuleData, &buffers.file)?;
        }
        match module.role {
            ModuleRole::Documented => Ok(warnings),
            ModuleRole::Linked => self.stand_in(id, emit),
            // The user cannot mend another library.
            ModuleRole::Included | ModuleRole::Elsewhere => Ok(Vec::new()),
        }
    }

    /// Writes the data of the goals, and gives what the page shows of the replay.
    fn goals(&self, id: ModuleId, buffers: &mut Buffers, emit: Emit) -> Result<Replayed<'_>> {
        let (Model { library, answers, .. }, settings) = (self.model, self.settings);
        let Some(replay) = answers.goals.get(&id) else { return Ok(Replayed::default()) };
        let (module, urls) = (library.module(id), self.prose.urls);
        // A page that stands alone loads no data.
        let steps =
            if settings.pages.is_site() { goals::steps(module, replay) } else { Vec::new() };
        if !steps.is_empty() {
            goals::render(&mut buffers.file, library, urls, id, replay, &steps);
            emit(&url::goal_file(urls.file_name(id)), FileRole::ModuleData, &buffers.file)?;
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

    /// Writes a placeholder for a module whose page this run does not write. A run on one source
    /// writes none, since `make` would take it for the real page, and not start the run that writes
    /// that.
    fn stand_in(&self, id: ModuleId, emit: Emit) -> Result<Vec<Diagnostic>> {
        let (Model { library, .. }, settings) = (self.model, self.settings);
        let (module, file) = (library.module(id), self.prose.urls.file_name(id));
        let has_real_page = self.existing.has_other_than(file, FileRole::Placeholder);
        if self.awaits_pages || has_real_page || !settings.pages.is_site() {
            return Ok(Vec::new());
        }
        emit(
            file,
            FileRole::Placeholder,
            placeholder::page(self.frame, library, self.prose.urls, id).as_bytes(),
        )?;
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
        let module = self.model.library.module(id);
        let mut prose = Prose::new(self.prose, Page::of_module(self.prose, id));
        let documents = with_ids(&module.source.comments).map(|(number, comment)| {
            let is_inline = comment.role == Role::Beside;
            prose.render(&module.documents[number], number, comment.span.start, is_inline)
        });
        let documents = documents.collect();
        prose.faults.extend(module.faults().cloned());
        (documents, locate(prose.faults, &module.path, &module.text))
    }

    fn page(&self, id: ModuleId, documents: &[String], replayed: &Replayed, buffers: &mut Buffers) {
        let (Model { library, analysis, .. }, settings) = (self.model, self.settings);
        let urls = self.prose.urls;
        // A mark leads to the page of assumptions, which only a site has.
        let assumptions = settings.pages.is_site().then_some(&analysis.assumptions);
        let margin = Margin::new(library, urls, assumptions, self.notes, id);
        // Without a head of ours, nothing else keeps the code's lines.
        let block_style = if settings.pages.is_body_only { "white-space:pre;" } else { "" };
        let listing = |out: &mut String| {
            let tally = code::write(
                out,
                self.model,
                urls,
                id,
                margin,
                Inserts { documents, replayed, folds: library.lending.folds(id), block_style },
                settings.content,
            );
            self.tally.lock().unwrap_or_else(PoisonError::into_inner).add(tally);
        };

        let links = ModuleLinks::new(
            self.frame.home().url.as_deref(),
            library,
            urls,
            &analysis.importers[id],
            self.list,
            id,
        );
        let is_first = self.list.in_reading_order().take(1).any(|it| it.name() == links.name);
        let previous = if is_first { self.last_guide.clone() } else { links.previous };
        let page = ModulePage {
            module: library.module(id),
            appearance: &settings.appearance,
            subtitle: analysis.titles[id].subtitle.as_deref(),
            links: ModuleLinks {
                has_goals: !replayed.steps.is_empty(),
                // Pages without a site do not lead on to each other.
                previous: previous.filter(|_| settings.pages.is_site()),
                next: links.next.filter(|_| settings.pages.is_site()),
                ..links
            },
        };
        buffers.file.clear();
        // Room that is not used costs nothing, and growing would copy the page several times.
        buffers.file.reserve((PAGE_BYTES_PER_BYTE * library.module(id).text.len()).min(1 << 26));
        let mut html = String::from_utf8(std::mem::take(&mut buffers.file)).unwrap_or_default();
        page.render(
            self.frame,
            |name| {
                !library.table(id).named(name).is_empty()
                    || library.lending.named(id, name).is_some()
            },
            &mut html,
            listing,
        );
        buffers.file = html.into_bytes();
    }
}
