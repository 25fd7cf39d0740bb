//! The page of admitted proofs and axioms.

use askama::Template;

use super::frame::{Anchor, Frame};
use super::output::Output;
use super::{Site, url};
use crate::diagnostic::{Result, counted};
use crate::span::Lines;
use crate::xref::{Assumption, SymbolId, Target};

#[derive(Template)]
#[template(path = "assumptions.html")]
struct AssumptionsPage {
    /// A title, what to say if there are none, and the rows.
    parts: [(&'static str, &'static str, Vec<Row>); 2],
}

struct Row {
    id: String,
    name: Anchor,
    module: Anchor,
    count: String,
    /// By module.
    dependents: Vec<(String, Vec<Anchor>)>,
}

pub fn write(frame: &Frame, output: &Output) -> Result<()> {
    let site = frame.site;
    let rows = |admitted| {
        let mut lines = None;
        let all = site.assumptions.all.iter().enumerate();
        all.filter(|(_, found)| found.admitted == admitted)
            .map(|(index, found)| row(site, index, found, &mut lines))
            .collect()
    };
    let parts = [
        ("Admitted proofs", "No proof in these modules ends in Admitted.", rows(true)),
        ("Axioms", "These modules declare no axiom of their own.", rows(false)),
    ];
    frame.write(
        output,
        url::ASSUMPTIONS_PAGE,
        "Assumptions",
        "assumptions",
        &AssumptionsPage { parts },
    )
}

/// `lines` keeps the lines of the last module that needed them.
fn row(site: &Site, index: usize, found: &Assumption, lines: &mut Option<(u32, Lines)>) -> Row {
    let link = |id: SymbolId| Anchor {
        text: site.library.symbol(id).name.to_owned(),
        url: site.urls.of(None, Target::Symbol(id)),
    };
    let unnamed = || {
        lines.take_if(|known| known.0 != found.module);
        let (_, lines) = lines.get_or_insert_with(|| {
            (found.module, Lines::new(&site.library.module(found.module).text))
        });
        Anchor { text: format!("an unnamed goal on line {}", lines.number(found.at)), url: None }
    };
    let mut dependents = found.dependents.clone();
    dependents.sort_unstable();
    let by_module = dependents.chunk_by(|a, b| a.module == b.module);
    let count = match (dependents.len(), found.has_more) {
        (count, true) => format!("The nearest {}; more may rest on it", counted(count, "result")),
        (1, false) => "1 result rests on it".to_owned(),
        (count, false) => format!("{} rest on it", counted(count, "result")),
    };
    Row {
        id: url::assumption_id(index),
        name: found.symbol.map_or_else(unnamed, link),
        module: Anchor::new(site.folders.short(found.module), site.urls.page(found.module)),
        count,
        dependents: by_module
            .map(|ids| {
                (
                    site.folders.short(ids[0].module).to_owned(),
                    ids.iter().copied().map(link).collect(),
                )
            })
            .collect(),
    }
}
