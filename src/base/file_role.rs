//! What a file of the site is for, which decides when a later run may remove it.

use serde::{Deserialize, Serialize};

/// The role of a file that we write. The manifest stores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FileRole {
    /// The page of one of the project's modules.
    ModulePage,
    /// A page that only lists a module's names, until a run is given its source.
    Placeholder,
    /// The page of an installed library's module.
    InstalledPage,
    /// The page of a guide.
    GuidePage,
    /// A page that leads on to a module's.
    Redirect,
    /// The front page or the contents, which every other page links to.
    Entrance,
    /// An index, a graph or the page of assumptions.
    Listing,
    /// The previews or the goals of one module.
    ModuleData,
    /// A script or data that every run on a site writes anew.
    Shared,
    /// A style sheet or an image, which the pages of earlier runs may still need.
    Resource,
}
