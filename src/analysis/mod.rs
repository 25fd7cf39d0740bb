//! What is true of the library as a whole: who uses what, what is assumed, what each module is about.

mod aliases;
mod assumptions;
mod catalog;
mod context;
mod glossary;
mod hierarchy;
pub mod order;
mod summary;
mod titles;
mod uses;

use rayon::prelude::*;

pub use aliases::meaning_of;
pub use assumptions::{Assumed, Assumption, AssumptionId, Assumptions, Lists, Printed};
pub use catalog::Catalog;
pub use context::{ContextTable, Line, section_names};
pub use glossary::{Gloss, Glossary, Header, TermName};
pub use hierarchy::{Hierarchy, Instance, Named, Structure};
pub use titles::{Title, Titles};
pub use uses::{Role, Use, UseFinder, User, Uses};

use crate::base::id::Id;
use crate::base::parallel::heaviest_first;
use crate::module::ModuleId;
use crate::xref::Library;

/// What is true of the library as a whole. The lists have an item for each module.
pub struct Analysis {
    pub catalog: Catalog,
    pub contexts: Vec<ContextTable>,
    pub hierarchy: Hierarchy,
    pub uses: Uses,
    pub assumptions: Assumptions,
    pub titles: Vec<Titles>,
    /// The line that sums a module up, or nothing.
    pub summaries: Vec<String>,
    pub glossaries: Vec<Glossary>,
    /// Whether each module is part of the site. One of another library that no page links to is
    /// not.
    pub is_in_site: Vec<bool>,
    pub importers: Vec<Vec<ModuleId>>,
}

impl Analysis {
    /// Analyses a library. `blacklist` has a pattern on each line. With `wants_subtitles`, a
    /// module's opening title `F : text` becomes its subtitle.
    pub fn new(
        library: &Library,
        blacklist: &str,
        wants_subtitles: bool,
        printed: &Printed,
    ) -> Analysis {
        let is_in_site = library.in_site();
        let contexts = heaviest_first(library.sizes(), |(), index| match is_in_site[index] {
            true => ContextTable::new(library, ModuleId::new(index)),
            false => ContextTable::default(),
        });
        let hierarchy = Hierarchy::new(library, &contexts);
        let made = uses::Made::by_each_module(&UseFinder::new(library, &contexts, &hierarchy));
        // This keeps only one thread busy, so the others describe the modules meanwhile.
        let dependencies = || {
            let uses = Uses::new(library, made);
            (Assumptions::new(library, &uses, printed, Lists::Bounded), uses)
        };
        let descriptions = || {
            let describe =
                |module| (Titles::of_module(module, wants_subtitles), summary::of_module(module));
            let glossary = |index| Glossary::of_module(library, ModuleId::new(index));
            let glossaries = (0..library.modules.len()).into_par_iter().map(glossary).collect();
            (
                Catalog::new(library, blacklist),
                glossaries,
                library.modules.par_iter().map(describe).unzip(),
            )
        };
        let ((assumptions, uses), (catalog, glossaries, (titles, summaries))) =
            rayon::join(dependencies, descriptions);
        Analysis {
            catalog,
            contexts,
            hierarchy,
            uses,
            assumptions,
            titles,
            summaries,
            glossaries,
            is_in_site,
            importers: library.importers(),
        }
    }
}
