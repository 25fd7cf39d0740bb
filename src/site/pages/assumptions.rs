//! The page of admitted proofs, axioms and unchecked definitions.

use askama::Template;
use rustc_hash::FxHashSet;

use super::{File, Frame};
use crate::base::assumption::Nature;
use crate::base::diagnostic::counted;
use crate::base::name::within;
use crate::model::{AssumptionSummary, Dependents, Subject};
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::{Link, url};
use crate::site::{ListedModule, ModuleList};

#[derive(Template)]
#[template(path = "assumptions.html")]
struct AssumptionsPage<'r> {
    parts: Vec<Part<'r>>,
    /// For how many modules the prover has answered, and for how many not.
    exact: usize,
    inexact: usize,
}

struct Part<'r> {
    title: &'static str,
    /// What to say if there are no rows.
    none: &'static str,
    rows: Vec<Row<'r>>,
}

struct Row<'r> {
    id: Option<String>,
    name: Link,
    module: Option<Link>,
    count: String,
    dependents: Vec<ResultsInModule<'r>>,
}

/// Some results of one module.
pub struct ResultsInModule<'r> {
    pub module: &'r str,
    /// The links to the results, as HTML, since a large library has a hundred thousand.
    pub links: String,
}

/// Makes the page.
pub fn page(frame: &Frame, list: &ModuleList) -> File {
    let exact = list.all().iter().filter(|module| module.summary.is_exact).count();
    let mut parts = vec![
        Part::new(
            list,
            Some(Nature::Admitted),
            "Admitted proofs",
            "No proof in these modules ends in Admitted.",
        ),
        Part::new(
            list,
            Some(Nature::Axiom),
            "Axioms",
            "These modules declare no axiom of their own.",
        ),
    ];
    let unchecked = Part::new(
        list,
        Some(Nature::Unchecked),
        "Made with a check of the kernel switched off",
        "",
    );
    parts.extend(Some(unchecked).filter(|part| !part.rows.is_empty()));
    if exact > 0 || !list.installed().is_empty() {
        let none = "No result is known to rest on an assumption of another library.";
        parts.push(Part::new(list, None, "Declared elsewhere", none));
    }
    // Runs that add up can each name one foreign axiom.
    let mut ids = FxHashSet::default();
    for row in parts.iter_mut().flat_map(|part| &mut part.rows) {
        row.id.take_if(|id| !ids.insert(id.clone()));
    }
    let page = AssumptionsPage { parts, exact, inexact: list.all().len() - exact };
    frame.page(url::ASSUMPTIONS_PAGE, "Assumptions", "ui-assumptions", &page)
}

impl<'r> Part<'r> {
    /// The project's own assumptions of one nature, or with `None` those of other libraries.
    fn new(
        list: &'r ModuleList,
        nature: Option<Nature>,
        title: &'static str,
        none: &'static str,
    ) -> Self {
        let mut rows = Vec::new();
        for module in list.with_installed() {
            for assumption in &module.summary.assumptions {
                let is_own = module.summary.role.is_own()
                    && !matches!(assumption.subject, Subject::Foreign(_));
                if is_own.then_some(assumption.nature) == nature {
                    rows.push(row(list, module, assumption));
                }
            }
        }
        Part { title, none, rows }
    }
}

fn row<'r>(list: &ModuleList, module: &ListedModule, assumption: &'r AssumptionSummary) -> Row<'r> {
    let groups =
        assumption.dependents.iter().filter(|group| list.position(&group.module).is_some());
    let count = match (groups.clone().map(|group| group.results.len()).sum(), assumption.has_more) {
        (count, true) => format!("{} of those that may rest on it", counted(count, "result")),
        (1, false) => "1 result rests on it".to_owned(),
        (count, false) => format!("{} rest on it", counted(count, "result")),
    };
    let page = module.url_anywhere();
    let (text, id, url) = match &assumption.subject {
        Subject::Shown(name) | Subject::Hidden(name) => {
            let anchor = url::anchor_of(name);
            let page = page.as_deref().filter(|_| matches!(assumption.subject, Subject::Shown(_)));
            let id = url::assumption_id(module.name(), &anchor);
            (name.0.to_string(), Some(id), page.map(|page| url::to_anchor(page, &anchor)))
        }
        Subject::Unnamed(line) => (format!("an unnamed goal on line {line}"), None, None),
        Subject::Foreign(name) => (name.to_string(), Some(url::assumption_id("", name)), None),
    };
    let is_foreign = matches!(assumption.subject, Subject::Foreign(_));
    Row {
        id,
        name: Link { text, url },
        module: (!is_foreign).then(|| Link { url: page, ..module.link_within(list.prefix()) }),
        count,
        dependents: groups.filter_map(|group| results_in_module(list, group)).collect(),
    }
}

/// The links to a group of results, if their module is part of the site.
pub fn results_in_module<'r>(
    list: &ModuleList,
    group: &'r Dependents,
) -> Option<ResultsInModule<'r>> {
    let module = &list.all()[list.position(&group.module)?];
    let page = module.url();
    let mut links = String::new();
    for result in &group.results {
        push_all(&mut links, ["<a href=\"", &page]);
        url::push_fragment(&mut links, &url::anchor_of(result));
        links.push_str("\">");
        push_text(&mut links, module.summary.label_of(result));
        links.push_str("</a> ");
    }
    Some(ResultsInModule { module: within(list.prefix(), &group.module), links })
}
