//! Fills in the page of one audit.

use std::collections::BTreeMap;

use askama::Template;

use super::passages::PassageWriter;
use crate::base::diagnostic::{counted, grouped};
use crate::base::name::{library_of, short_name};
use crate::model::audit::{Audit, Auditor, Foreign, Granted, Stated, Step};
use crate::model::changes::Changes;
use crate::site::changes;
use crate::site::data::type_html;
use crate::site::html::Link;
use crate::site::pages::{File, Frame};
use crate::site::prose::ProseInputs;
use crate::syntax::notation::readable;
use crate::xref::{SymbolId, Target};

#[derive(Template)]
#[template(path = "audit.html")]
struct Page<'p> {
    title: &'p str,
    size: String,
    /// The results for which the page is an estimate.
    estimated: Vec<&'p str>,
    wants_exact: bool,
    /// The modules that have no `.glob` of their present source.
    unresolved: Vec<&'p str>,
    /// What has changed since an earlier version, as HTML.
    verdict: Option<String>,
    results: Vec<Statement>,
    /// The assumptions, by the libraries that declare them.
    assumptions: BTreeMap<&'p str, Vec<Assumed>>,
    /// Each module with the HTML of its passages.
    definitions: Vec<(Link, String)>,
    /// Each module with the links to some of its names.
    lemmas: Vec<(&'p str, String)>,
    unwritten: Vec<&'p str>,
    foreign: Vec<(&'p str, String)>,
}

/// An audited result. The texts are HTML.
struct Statement {
    name: String,
    passage: String,
    applied: Option<String>,
    printed: Option<String>,
}

/// An assumption. The texts are HTML.
struct Assumed {
    name: String,
    nature: &'static str,
    statement: String,
    chain: Option<String>,
}

/// Writes the audits of one site.
pub struct PageWriter<'a> {
    pub auditor: &'a Auditor<'a>,
    pub prose: ProseInputs<'a>,
    pub changes: Option<&'a Changes<'a>>,
    pub wants_exact: bool,
    pub library_lines: usize,
}

impl PageWriter<'_> {
    /// Makes the page about some results.
    pub fn page(&self, frame: &Frame, file: &str, results: &[SymbolId]) -> File {
        let (model, library) = (self.auditor.model, self.prose.library);
        let audit = self.auditor.audit(results);
        let mut passages = PassageWriter::new(model, self.prose, &audit);
        let title = match results {
            [only] => format!("What to read to trust {}", library.symbol(*only).name),
            _ => format!("What to read to trust {}", counted(results.len(), "result")),
        };
        let statements = audit.results.iter().map(|it| self.statement(it, &mut passages)).collect();
        let mut assumptions: BTreeMap<&str, Vec<Assumed>> = BTreeMap::new();
        for granted in &audit.assumptions {
            let assumed = self.assumed(granted, &mut passages);
            assumptions.entry(library_of(&granted.full_name)).or_default().push(assumed);
        }
        let modules = audit.reading.passages.chunk_by(|a, b| a.module == b.module);
        let definitions = modules.map(|of_module| {
            let id = of_module[0].module;
            let url = self.prose.urls.anywhere(Target::Page(id));
            (Link { text: library.module(id).name.clone(), url }, passages.of_module(of_module))
        });
        let estimated = audit.results.iter().filter(|it| !it.is_exact);
        let page = Page {
            title: &title,
            size: self.size(&audit),
            estimated: estimated.map(|it| library.symbol(it.id).name).collect(),
            wants_exact: self.wants_exact,
            unresolved: audit.unresolved.iter().map(|&id| &*library.module(id).name).collect(),
            verdict: self.changes.map(|it| changes::verdict(it, &audit, library, self.prose.urls)),
            results: statements,
            assumptions,
            definitions: definitions.collect(),
            lemmas: self.lemmas(&audit, &passages),
            unwritten: audit.reading.unwritten.iter().map(String::as_str).collect(),
            foreign: self.foreign(&audit, &passages),
        };
        frame.page(file, &title, "ui-audit", &page)
    }

    /// The line that reads `41 lines, of 2,048 in the library · 2 assumptions · 9 definitions`.
    fn size(&self, audit: &Audit) -> String {
        let declaring = audit.reading.passages.iter().filter(|it| it.declared.is_some());
        format!(
            "{}, of {} in the library · {} · {}",
            counted(audit.lines(self.auditor.model), "line"),
            grouped(self.library_lines),
            counted(audit.assumptions.len(), "assumption"),
            counted(declaring.count(), "definition"),
        )
    }

    fn statement(&self, stated: &Stated, passages: &mut PassageWriter) -> Statement {
        // The prover's type leaves no doubt.
        let shows_doubts = stated.printed.is_none();
        Statement {
            name: passages.link(stated.id, &self.prose.library.compiled_name(stated.id)),
            passage: stated.passage.iter().map(|it| passages.alone(it, shows_doubts)).collect(),
            applied: stated.applied.as_ref().map(|it| passages.alone(it, shows_doubts)),
            printed: stated.printed.map(type_html),
        }
    }

    fn assumed(&self, granted: &Granted, passages: &mut PassageWriter) -> Assumed {
        let library = self.prose.library;
        let plain = |text: &str| Link { text: text.to_owned(), url: None }.to_string();
        let printed = || Some(format!("<pre class=\"rocq\">{}</pre>", type_html(granted.printed?)));
        let statement =
            granted.passage.as_ref().map(|it| passages.alone(it, true)).or_else(printed);
        let step = |step: &Step| match *step {
            Step::Uses(id) => passages.link(id, &readable(library.symbol(id).name)),
            Step::Unseen => "…".to_owned(),
        };
        let steps = granted.chain.iter().map(step).chain([plain(short_name(&granted.full_name))]);
        let linked = granted.assumption.symbol().map(|id| passages.link(id, &granted.full_name));
        Assumed {
            name: linked.unwrap_or_else(|| plain(&granted.full_name)),
            nature: granted.assumption.nature.noun(),
            statement: statement.unwrap_or_default(),
            chain: (!granted.chain.is_empty()).then(|| Vec::from_iter(steps).join(" → ")),
        }
    }

    fn lemmas(&self, audit: &Audit, passages: &PassageWriter) -> Vec<(&str, String)> {
        let library = self.prose.library;
        let all = Vec::from_iter(audit.reading.lemmas.iter().copied());
        let of_module = |ids: &[SymbolId]| {
            let links = ids.iter().map(|&id| passages.link(id, library.symbol(id).name));
            (&*library.module(ids[0].module).name, Vec::from_iter(links).join(", "))
        };
        all.chunk_by(|a, b| a.module == b.module).map(of_module).collect()
    }

    fn foreign<'r>(&self, audit: &'r Audit, passages: &PassageWriter) -> Vec<(&'r str, String)> {
        let of_module = |(file, names): (&'r String, &BTreeMap<String, Foreign>)| {
            let link = |(name, known): (&String, &Foreign)| {
                let text = readable(name).into_owned();
                match *known {
                    Foreign::Read(id) => passages.link(id, &text),
                    Foreign::Placed => {
                        Link { text, url: self.prose.urls.foreign(file, name) }.to_string()
                    }
                    Foreign::Unplaced => Link { text, url: None }.to_string(),
                }
            };
            (file.as_str(), Vec::from_iter(names.iter().map(link)).join(", "))
        };
        audit.reading.foreign.iter().map(of_module).collect()
    }
}
