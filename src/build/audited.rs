//! Finds the results that `--audit` names.

use crate::base::diagnostic::{Diagnostic, Result, some_of};
use crate::settings::Audit;
use crate::xref::{Library, NameIndex, SymbolId};

/// The result that each name means, each once. A name that fits nothing, or several, is an error.
pub fn find(library: &Library, audit: &Audit) -> Result<Vec<SymbolId>> {
    if audit.results.is_empty() {
        return Ok(Vec::new());
    }
    let (index, mut results) = (NameIndex::new(library), Vec::new());
    let has_source = |id: &SymbolId| !library.module(id.module).text.is_empty();
    for name in &audit.results {
        if audit.may_be_absent && !index.find(name).iter().any(has_source) {
            continue;
        }
        let result = only_result(library, &index, name)?;
        results.extend((!results.contains(&result)).then_some(result));
    }
    Ok(results)
}

fn only_result(library: &Library, index: &NameIndex, name: &str) -> Result<SymbolId> {
    let mut found = index.find(name);
    found.retain(|&id| library.module(id.module).is_own());
    let error = |what: String, hint| {
        Diagnostic::error("audit", format!("`--audit {name}` {what}")).hint(hint)
    };
    let fault = match found[..] {
        [] => {
            let nearest = index.nearest(name).map(|id| index.full_name(id));
            let nearest =
                nearest.map_or(String::new(), |it| format!("; the nearest name is `{it}`"));
            error(
                format!("fits no name of this run{nearest}"),
                "give any end of a result's full name",
            )
        }
        [only] => {
            let symbol = library.symbol(only);
            let (what, hint) = match symbol.kind.is_term() {
                false => ("neither a lemma nor a definition", "name a result"),
                true if symbol.aborted => ("a proof that is given up", "finish the proof"),
                true if library.module(only.module).text.is_empty() => {
                    ("without its source in this run", "give its source too")
                }
                true => return Ok(library.whole_of(only)),
            };
            error(format!("names `{}`, which is {what}", index.full_name(only)), hint)
        }
        _ => {
            let names: Vec<String> = found.iter().map(|&id| index.full_name(id)).collect();
            error(format!("fits several names: {}", some_of(&names)), "write more of its full name")
        }
    };
    Err(fault.into())
}
