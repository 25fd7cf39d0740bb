//! The page of admitted proofs, axioms and unchecked definitions.

use askama::Template;
use rustc_hash::FxHashSet;

use super::{File, Frame};
use crate::base::diagnostic::counted;
use crate::base::name::within;
use crate::site::data::{AssumptionRecord, NamedAnchor, Record, Records};
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::{Link, url};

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
    id: Option<&'r str>,
    name: Link,
    module: Option<Link>,
    count: String,
    dependents: Vec<ResultsInModule<'r>>,
}

struct ResultsInModule<'r> {
    module: &'r str,
    /// As HTML, since a large library has a hundred thousand.
    links: String,
}

pub fn page(frame: &Frame, records: &Records) -> File {
    // Runs that add up can each name one foreign axiom.
    let mut ids = FxHashSet::default();
    let mut part = |title, none, is_wanted: fn(&AssumptionRecord, bool) -> bool| {
        let mut rows = Vec::new();
        for record in records.with_installed() {
            let is_foreign =
                |own: &AssumptionRecord| own.is_foreign || record.overview.installed.is_some();
            let own =
                record.overview.assumptions.iter().filter(|own| is_wanted(own, is_foreign(own)));
            rows.extend(own.map(|assumption| row(records, record, assumption)));
        }
        rows.iter_mut().for_each(|row| row.id = row.id.filter(|&id| ids.insert(id)));
        Part { title, none, rows }
    };
    let mut parts = vec![
        part(
            "Admitted proofs",
            "No proof in these modules ends in Admitted.",
            |own, is_foreign| own.admitted && !is_foreign,
        ),
        part("Axioms", "These modules declare no axiom of their own.", |own, is_foreign| {
            !own.admitted && !own.is_unchecked && !is_foreign
        }),
    ];
    let unchecked = part("Made with a check of the kernel switched off", "", |own, is_foreign| {
        own.is_unchecked && !is_foreign
    });
    parts.extend(Some(unchecked).filter(|part| !part.rows.is_empty()));
    let exact = records.all().iter().filter(|record| record.overview.is_exact).count();
    if exact > 0 || !records.installed().is_empty() {
        parts.push(part(
            "Declared elsewhere",
            "No result is known to rest on an assumption of another library.",
            |_, is_foreign| is_foreign,
        ));
    }
    let page = AssumptionsPage { parts, exact, inexact: records.all().len() - exact };
    frame.page(url::ASSUMPTIONS_PAGE, "Assumptions", "assumptions", &page)
}

fn link(page: Option<&str>, to: &NamedAnchor) -> Link {
    let url = page.filter(|_| !to.anchor.is_empty()).map(|page| url::to_anchor(page, &to.anchor));
    Link { text: to.name.clone(), url }
}

fn row<'r>(records: &Records, record: &Record, assumption: &'r AssumptionRecord) -> Row<'r> {
    let (mut dependents, mut count) = (Vec::new(), 0);
    for group in &assumption.dependents {
        let Some(position) = records.position(&group.module) else { continue };
        let page = records.all()[position].url();
        let mut links = String::new();
        for result in group.results.iter() {
            push_all(&mut links, ["<a href=\"", &page]);
            url::push_fragment(&mut links, result.anchor);
            links.push_str("\">");
            push_text(&mut links, result.name);
            links.push_str("</a> ");
            count += 1;
        }
        let module = within(records.prefix(), &group.module);
        dependents.push(ResultsInModule { module, links });
    }
    let count = match (count, assumption.has_more) {
        (count, true) => format!("{} of those that may rest on it", counted(count, "result")),
        (1, false) => "1 result rests on it".to_owned(),
        (count, false) => format!("{} rest on it", counted(count, "result")),
    };
    let page = record
        .overview
        .installed
        .as_ref()
        .map_or(Some(record.url()), |installed| installed.url.clone());
    Row {
        id: assumption.id.as_deref(),
        name: link(page.as_deref(), &assumption.own),
        module: (!assumption.is_foreign)
            .then(|| Link { url: page, ..record.link_within(records.prefix()) }),
        count,
        dependents,
    }
}
