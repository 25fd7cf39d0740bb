//! Counts the links in code as they are written, for `--verbose`.

use crate::base::diagnostic::{Diagnostic, grouped};
use crate::xref::{Link, Origin, Target};

/// Counts what has become of the references, for `--verbose`.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    recorded: usize,
    repaired: usize,
    page_only: usize,
    external: usize,
    tactics: usize,
    scoped: usize,
    /// Their target is hidden, or in a library whose site is not known.
    unlinked: usize,
}

impl Tally {
    /// Counts one link, which may not have been written.
    #[inline]
    pub fn count(&mut self, link: Link, is_written: bool) {
        *match (link.origin(), link.target()) {
            _ if !is_written => &mut self.unlinked,
            (_, Target::External(_)) => &mut self.external,
            (Origin::Recorded, _) => &mut self.recorded,
            (Origin::Repaired, _) => &mut self.repaired,
            (Origin::PageOnly, _) => &mut self.page_only,
            (Origin::Tactic, _) => &mut self.tactics,
            (Origin::Scoped, _) => &mut self.scoped,
        } += 1;
    }

    /// Adds the counts of another module.
    pub fn add(&mut self, other: Tally) {
        self.recorded += other.recorded;
        self.repaired += other.repaired;
        self.page_only += other.page_only;
        self.external += other.external;
        self.tactics += other.tactics;
        self.scoped += other.scoped;
        self.unlinked += other.unlinked;
    }

    /// The note that gives the counts. `dropped` counts the references that were not believed.
    pub fn note(self, dropped: usize) -> Diagnostic {
        let message = format!(
            "references: {} linked as recorded, {} repaired, {} sent to a page only, {} dropped, \
            {} to other libraries; {} uses of tactics linked, and {} names that are not recorded; \
            {} left unlinked, since their targets are hidden or have no known site",
            grouped(self.recorded),
            grouped(self.repaired),
            grouped(self.page_only),
            grouped(dropped),
            grouped(self.external),
            grouped(self.tactics),
            grouped(self.scoped),
            grouped(self.unlinked),
        );
        Diagnostic::note("references", message)
    }
}
