//! Which files of earlier runs nothing leads to any more.

use rustc_hash::FxHashSet;

use super::ModuleList;
use super::guides::Guides;
use super::html::url;
use crate::base::file_role::FileRole;

/// Decides the fate of our files that a run has not written.
pub struct StaleFiles {
    /// The pages, previews and goals that belong to the site's modules and guides, whichever run wrote them.
    of_modules: FxHashSet<String>,
    /// Whether pages of earlier runs are part of the site. Those may link to the contents or the
    /// front page, though this run writes none.
    adds_up: bool,
    writes_indexes: bool,
}

impl StaleFiles {
    pub(super) fn new(list: &ModuleList, guides: &Guides, writes_indexes: bool) -> Self {
        let mut of_modules = FxHashSet::default();
        for module in list.with_installed() {
            of_modules.insert(url::preview_file(&module.file));
            // This run has written all the page and the goals that its own modules have.
            if module.is_earlier || (module.summary.role.is_own() && !module.is_documented_now()) {
                of_modules.extend([module.file.clone(), url::goal_file(&module.file)]);
            }
        }
        of_modules.extend(guides.summaries().map(|guide| guide.page.clone()));
        let adds_up = list.all().iter().any(|module| module.is_earlier)
            || guides.all.iter().any(|guide| guide.text.is_none());
        StaleFiles { of_modules, adds_up, writes_indexes }
    }

    /// Whether the file belongs to one of the site's modules.
    pub fn is_of_a_module(&self, name: &str) -> bool {
        self.of_modules.contains(name)
    }

    /// Whether the file is to be removed. The page of one of the project's modules never is.
    pub fn has(&self, name: &str, role: FileRole) -> bool {
        use FileRole::*;
        match role {
            ModulePage | Placeholder | Redirect | Resource => false,
            ModuleData => !self.is_of_a_module(name),
            InstalledPage | Entrance | GuidePage => !self.adds_up,
            Listing => self.writes_indexes || !self.adds_up,
            Shared => true,
        }
    }
}
