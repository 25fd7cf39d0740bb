//! What is true of the library as a whole: who uses what, what is assumed, what each module is about.

mod aliases;
mod assumptions;
mod catalog;
mod context;
pub mod order;
mod summary;
mod titles;
mod uses;

use rayon::prelude::*;

pub use aliases::meaning_of;
pub use assumptions::{Assumed, Assumption, Assumptions, Printed};
pub use catalog::Catalog;
pub use context::{Contexts, Line, section_names};
pub use titles::{Title, Titles};
pub use uses::{Role, Uses};

use crate::module::ModuleId;
use crate::xref::Library;

/// The lists have an item for each module.
pub struct Analysis {
    pub catalog: Catalog,
    pub uses: Uses,
    pub assumptions: Assumptions,
    pub titles: Vec<Titles>,
    /// The line that sums a module up, or nothing.
    pub summaries: Vec<String>,
    pub importers: Vec<Vec<ModuleId>>,
}

impl Analysis {
    /// `blacklist` has a pattern on each line. With `wants_subtitles`, a module's opening title
    /// `F : text` becomes its subtitle.
    pub fn new(
        library: &Library,
        blacklist: &str,
        wants_subtitles: bool,
        printed: &Printed,
    ) -> Analysis {
        let dependencies = || {
            let uses = Uses::new(library);
            (Assumptions::new(library, &uses, printed), uses)
        };
        let descriptions = || {
            let describe =
                |module| (Titles::of_module(module, wants_subtitles), summary::of_module(module));
            (Catalog::new(library, blacklist), library.modules.par_iter().map(describe).unzip())
        };
        let ((assumptions, uses), (catalog, (titles, summaries))) =
            rayon::join(dependencies, descriptions);
        Analysis { catalog, uses, assumptions, titles, summaries, importers: library.importers() }
    }
}
