//! The index and data files that an earlier run wrote, and that nothing leads to any more.

use rustc_hash::FxHashSet;

use super::data::{Records, SCRIPT_START};
use super::html::url;
use super::pages::INCLUDED_GENERATOR;

pub struct Leftovers {
    /// The previews of every module of the site, whichever run wrote them.
    previews: FxHashSet<String>,
    /// The goals of the pages that this run does not write.
    goals: FxHashSet<String>,
    /// Whether pages of earlier runs are part of the site. Those may link to the contents or the
    /// front page, though this run writes none.
    pub adds_up: bool,
    writes_indexes: bool,
    earlier_front: Option<String>,
}

impl Leftovers {
    pub fn new(
        records: &Records,
        adds_up: bool,
        writes_indexes: bool,
        earlier_front: Option<String>,
    ) -> Self {
        let previews =
            records.with_installed().map(|record| url::preview_file(&record.overview.file));
        let others = records.all().iter().filter(|record| !record.has_page);
        let goals = others.map(|record| url::goal_file(&record.overview.file)).collect();
        Leftovers { previews: previews.collect(), goals, adds_up, writes_indexes, earlier_front }
    }

    /// For a file that this run did not write. `start` gives its first bytes, which tell whether it
    /// is ours. The page of one of the project's modules never is left over.
    pub fn has(&self, name: &str, start: impl Fn() -> Option<String>) -> bool {
        let is_data = name.starts_with("data-")
            || name.starts_with("goal-")
            || name == url::FORMER_MENTIONS_DATA;
        if is_data && name.ends_with(".js") {
            let is_ours = || start().is_some_and(|start| start.starts_with(SCRIPT_START));
            return !self.previews.contains(name) && !self.goals.contains(name) && is_ours();
        }
        if name.ends_with(".html")
            && !self.adds_up
            && start().is_some_and(|start| start.contains(INCLUDED_GENERATOR))
        {
            return true;
        }
        let is_front = self.earlier_front.as_deref() == Some(name);
        let is_unwanted = match is_front || name == url::CONTENTS_PAGE {
            true => !self.adds_up,
            false => url::is_generated_page(name) && (self.writes_indexes || !self.adds_up),
        };
        let is_site_page = |start: String| {
            start.contains("<meta name=\"generator\" content=\"rocqfold\">")
                && start.contains(url::SCRIPT)
                && !start.contains(" data-module=")
        };
        is_unwanted && start().is_some_and(is_site_page)
    }
}
