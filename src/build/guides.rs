//! The guides that an output folder stores for the runs that add to it.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::origins::is_there;
use crate::base::diagnostic::Result;
use crate::base::file_role::FileRole;
use crate::output::{Sink, SiteFolder};
use crate::project::{Coverage, Project};
use crate::settings::Inputs;
use crate::site::{GuideSummary, Site};

const GUIDES: &str = "rocqfold-guides.json";

/// One guide. This is a stored format.
#[derive(Serialize, Deserialize)]
struct StoredGuide {
    summary: GuideSummary,
    /// The number of the folder that its run was started in, as a module's source has one.
    origin: u32,
    /// Whether its file lay within that folder, so that its path can be looked for.
    is_within: bool,
}

/// The guides of earlier runs that are still part of the site.
pub struct EarlierGuides {
    kept: Vec<StoredGuide>,
    here: u32,
}

impl EarlierGuides {
    /// Reads them. `here` is the number of the folder that this run was started in.
    pub fn read(
        sink: &dyn Sink,
        folder: &SiteFolder,
        inputs: &Inputs,
        project: &Project,
        here: u32,
    ) -> Self {
        let is_all = matches!(project.coverage, Coverage::Project) && !inputs.is_on_command_line;
        let json =
            sink.read(GUIDES).filter(|_| !is_all && folder.before.files.contains_key(GUIDES));
        let mut kept: Vec<StoredGuide> =
            json.and_then(|json| serde_json::from_slice(&json).ok()).unwrap_or_default();
        kept.retain(|StoredGuide { summary, origin, is_within }| {
            let has_gone = *origin == here && *is_within && !is_there(&summary.path);
            // The folder may be a stranger's, so a page's name must be that of a guide of ours.
            let role = folder.before.files.get(&summary.page).map(|(role, _)| *role);
            role == Some(FileRole::GuidePage) && summary.page.starts_with("guide-") && !has_gone
        });
        EarlierGuides { kept, here }
    }

    /// Their summaries, in the order of reading.
    pub fn summaries(&self) -> Vec<GuideSummary> {
        self.kept.iter().map(|guide| guide.summary.clone()).collect()
    }

    /// Stores the guides that the site has now, if it has any.
    pub fn store(&self, site: &Site, folder: &SiteFolder) -> Result<()> {
        let before: FxHashMap<&str, &StoredGuide> =
            self.kept.iter().map(|it| (&*it.summary.page, it)).collect();
        let stored = |(summary, is_written): (&GuideSummary, bool)| {
            let (origin, is_within) = match before.get(&*summary.page).filter(|_| !is_written) {
                Some(earlier) => (earlier.origin, earlier.is_within),
                None => (self.here, is_there(&summary.path)),
            };
            StoredGuide { summary: summary.clone(), origin, is_within }
        };
        let all: Vec<StoredGuide> = site.guides().map(stored).collect();
        if all.is_empty() {
            return Ok(());
        }
        // Lists, strings and numbers always serialise.
        folder.write(GUIDES, FileRole::Shared, &serde_json::to_vec(&all).unwrap_or_default())
    }
}
