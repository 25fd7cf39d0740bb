//! The pages of `--audit`: one for each result, and one for all of them together.

mod documentation;
mod page;
mod passages;

use rayon::prelude::*;

use super::html::urls::Urls;
use super::html::{Link, url};
use super::pages::{File, Frame};
use super::prose::ProseInputs;
use crate::base::name::qualify;
use crate::model::audit::Auditor;
use crate::model::changes::Changes;
use crate::settings::{Question, Settings};
use crate::xref::SymbolId;
use page::PageWriter;

/// The audits of a site.
#[derive(Default)]
pub struct Audits<'a> {
    auditor: Option<&'a Auditor<'a>>,
    pub pages: Vec<AuditPage>,
    /// Whether the prover was to be asked, so that an estimate is less than the user wanted.
    wants_exact: bool,
}

/// One page, as other pages know it.
pub struct AuditPage {
    pub file: String,
    pub title: String,
    pub description: String,
    /// The key of its result's preview, if it is about one result.
    pub preview: Option<String>,
    results: Vec<SymbolId>,
}

impl AuditPage {
    /// A link to it.
    pub fn link(&self) -> Link {
        Link::new(&*self.title, url::to_file(&self.file))
    }
}

impl<'a> Audits<'a> {
    /// Names the pages of some results.
    pub fn new(
        auditor: &'a Auditor<'a>,
        results: &[SymbolId],
        settings: &Settings,
        urls: &Urls,
    ) -> Self {
        let library = auditor.model.library;
        let page = |&id: &SymbolId| {
            let (module, name) = (&library.module(id.module).name, library.symbol(id).name);
            AuditPage {
                file: url::audit_page(&qualify(module, name)),
                title: name.to_owned(),
                description: format!("What one must read to trust this result of {module}"),
                preview: urls.preview_key(id),
                results: vec![id],
            }
        };
        let mut pages: Vec<AuditPage> = results.iter().map(page).collect();
        pages.extend((results.len() > 1).then(|| AuditPage {
            file: url::JOINT_AUDIT_PAGE.to_owned(),
            title: "All together".to_owned(),
            description: format!("What these {} results need, each thing once", results.len()),
            preview: None,
            results: results.to_vec(),
        }));
        let wants_exact =
            settings.prover.iter().any(|it| it.questions.contains(&Question::Assumptions));
        Audits { auditor: Some(auditor), pages, wants_exact }
    }

    /// Makes the pages.
    pub fn render(
        &self,
        frame: &Frame,
        prose: ProseInputs,
        changes: Option<&Changes>,
    ) -> Vec<File> {
        let Some(auditor) = self.auditor.filter(|_| !self.pages.is_empty()) else {
            return Vec::new();
        };
        let own = auditor.model.library.modules.iter().filter(|module| module.is_own());
        let library_lines = own.map(|module| module.text.lines().count()).sum();
        let writer =
            PageWriter { auditor, prose, changes, wants_exact: self.wants_exact, library_lines };
        self.pages.par_iter().map(|page| writer.page(frame, &page.file, &page.results)).collect()
    }
}
