//! What each statement of a module mentions, for the search.

use serde::{Deserialize, Serialize};

use super::symbol_list::{self, Numbering, SymbolList};

use crate::analysis::{Analysis, Role};
use crate::base::name::short_name;
use crate::module::ModuleId;
use crate::site::html::urls::Urls;
use crate::syntax::notation::Notation;
use crate::xref::{Library, SymbolId, Target};

/// The terms are numbered within this record: first those of the site, then the foreign ones.
#[derive(Serialize, Deserialize)]
pub struct Mentions {
    terms: Vec<SymbolList>,
    /// The names and notations of other libraries.
    foreign: Vec<String>,
    /// For each listed name, the terms of its statement.
    of: Vec<Vec<u32>>,
}

impl Mentions {
    pub fn new(library: &Library, analysis: &Analysis, urls: &Urls, id: ModuleId) -> Mentions {
        let mentioned_by = |user: SymbolId| {
            let stated = analysis.uses.made_by(user).iter().filter(|used| used.role != Role::Proof);
            stated.map(|used| used.target).filter(|&target| match target {
                Target::Symbol(symbol) => analysis.catalog.offers(symbol),
                Target::Page(_) => false,
                Target::External(_) => true,
            })
        };
        let statements: Vec<_> = analysis.catalog.of_module(id).map(mentioned_by).collect();
        // In the order of targets, symbols come module by module, and before what is external.
        let numbering = Numbering::new(statements.iter().cloned().flatten());

        let glob = &library.module(id).glob;
        let (mut symbols, mut foreign) = (Vec::new(), Vec::new());
        for &term in &numbering.sorted {
            match term {
                Target::Symbol(symbol) => symbols.push(symbol),
                Target::External(referent) => {
                    foreign.push(short_form(glob.referent_name(&glob.referents[referent])));
                }
                Target::Page(_) => {}
            }
        }
        let numbered =
            statements.into_iter().map(|terms| terms.filter_map(|term| numbering.of(term)));
        Mentions {
            terms: symbol_list::by_module(library, urls, &symbols),
            foreign,
            of: numbered.map(Iterator::collect).collect(),
        }
    }
}

fn short_form(name: &str) -> String {
    Notation::parse(name)
        .map_or_else(|| short_name(name).to_owned(), |notation| notation.readable())
}
