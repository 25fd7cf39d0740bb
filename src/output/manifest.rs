//! The manifest of an output folder: which files are ours, and which modules the site has.
//!
//! It is a stored format. The folder may be a stranger's, so nothing in it is trusted further than
//! the files beside it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::file_role::FileRole;
use crate::module::ModuleRole;

/// The manifest's name within the folder.
pub const MANIFEST: &str = "rocqfold-manifest.json";
const FORMAT: u32 = 1;

/// What the runs into a folder have left there.
#[derive(Default, Serialize, Deserialize)]
pub struct Manifest {
    format: u32,
    /// Each file that we wrote, with its role and the digest of what we wrote.
    pub files: BTreeMap<String, (FileRole, String)>,
    /// The site's modules, in the order that they were given.
    pub modules: Vec<StoredModule>,
}

/// What a later run needs to tell whether a module is still part of the site.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredModule {
    pub name: String,
    pub role: ModuleRole,
    /// The file name of its page.
    pub page: String,
    /// The address of its page on its library's own site, for a module that has one there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elsewhere: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<StoredSource>,
}

/// A module's source, described without telling where it lies on its machine.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredSource {
    /// Its path from the folder that its run was started in, unless it lay outside that folder and
    /// was given by an absolute path.
    pub path: Option<String>,
    /// A digest of its text, if that is known.
    pub digest: Option<String>,
    /// A number that the sources of runs from one folder share.
    pub origin: u32,
}

impl Manifest {
    /// A manifest in today's format.
    pub fn new(
        files: BTreeMap<String, (FileRole, String)>,
        modules: Vec<StoredModule>,
    ) -> Manifest {
        Manifest { format: FORMAT, files, modules }
    }

    /// Gives `None` for one that is damaged, or of a later format.
    pub(super) fn parse(json: &[u8]) -> Option<Manifest> {
        serde_json::from_slice(json).ok().filter(|manifest: &Manifest| manifest.format == FORMAT)
    }

    pub(super) fn to_json(&self) -> Vec<u8> {
        // Maps with strings for keys, lists and numbers always serialise.
        serde_json::to_vec(self).unwrap_or_default()
    }
}
