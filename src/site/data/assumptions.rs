//! The line of a preview that names what a result rests on.

use crate::analysis::{Assumed, Assumption, AssumptionId, Lists};
use crate::base::assumption::Nature;
use crate::model::Model;
use crate::site::html::urls::Urls;
use crate::site::html::{Link, url};

/// Reads `Rests on classic, collatz (admitted).`, with links to the page of assumptions.
pub fn html(Model { library, analysis, .. }: Model, urls: &Urls, all: &[AssumptionId]) -> String {
    let named = |assumption: &Assumption| {
        let text = match &assumption.what {
            Assumed::Symbol(id) => library.symbol(*id).name.to_owned(),
            Assumed::Foreign { printed, .. } => printed.clone(),
            Assumed::Unnamed(_) => return None,
        };
        let url =
            urls.assumption_id(assumption).map(|id| format!("{}#{id}", url::ASSUMPTIONS_PAGE));
        let nature = match assumption.nature {
            Nature::Admitted => " (admitted)",
            Nature::Unchecked => " (unchecked)",
            Nature::Axiom => "",
        };
        Some(format!("{}{nature}", Link { text, url }))
    };
    let first = all.iter().take(Lists::NAMED).map(|&id| &analysis.assumptions.all()[id]);
    let more = if all.len() > Lists::NAMED { ", and more" } else { "" };
    format!("Rests on {}{more}.", Vec::from_iter(first.filter_map(named)).join(", "))
}
