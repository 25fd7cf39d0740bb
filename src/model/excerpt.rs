//! A declaration as it is shown whole, away from its page.

use super::{ContextLine, DeclarationEntry, Model};
use crate::analysis::ContextTable;
use crate::xref::SymbolId;

/// A declaration with all that its statement needs to be true.
pub struct Excerpt<'a> {
    pub entry: DeclarationEntry<'a>,
    /// The sentences that it takes from its sections.
    pub context: Vec<ContextLine<'a>>,
    /// The other hypotheses on its variables, which its proof's automation may have used unseen.
    pub doubtful: Vec<ContextLine<'a>>,
    /// Its type, as the prover prints it.
    pub inferred_type: Option<&'a str>,
}

impl<'a> Model<'a> {
    /// The excerpt of any declaration, also of a module that is not part of the site.
    pub fn excerpt(self, id: SymbolId) -> Excerpt<'a> {
        let Model { library, analysis, .. } = self;
        let entry = self.declaration(library.documented_as(id));
        let home = entry.text.module;
        let made_now = (!analysis.is_in_site[home]).then(|| ContextTable::new(library, home));
        let table = made_now.as_ref().unwrap_or(&analysis.contexts[home]);
        let lines = |places: &[u32]| {
            let line =
                |&at: &u32| ContextLine::new(library.module(home), &table.lines[at as usize]);
            places.iter().map(line).collect()
        };
        let written = library.symbol(entry.text).declaration;
        Excerpt {
            context: written.map_or(Vec::new(), |written| lines(table.taken_by(written))),
            doubtful: written.map_or(Vec::new(), |written| lines(table.doubtful_for(written))),
            inferred_type: self.inferred_type(entry.id),
            entry,
        }
    }
}
