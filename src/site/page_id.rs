//! The pages of a site. This one list feeds the sidebar, the writing and the clean-up.

use super::html::{Link, url};
use crate::base::file_role::FileRole;
use crate::module::ModuleId;
use crate::settings::Pages;

/// A page of the site, or a family of pages that are made together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PageId {
    Module(ModuleId),
    Front,
    Guides,
    Contents,
    /// The indexes by letter and by kind.
    Indexes,
    Structures,
    Assumptions,
    /// The pages of `--audit`.
    Audits,
    Changes,
    Deprecated,
    /// The graphs of the folders that the front page's graph leads to.
    FolderGraphs,
    /// The pages of `--redirect`.
    Redirects,
}

impl PageId {
    /// The pages that the options ask for besides the modules', in the order of the sidebar.
    /// `has_structures` tells whether the library has any to show.
    pub fn about_site(pages: &Pages, has_structures: bool) -> Vec<PageId> {
        let has_front = pages.front.is_some();
        let all = [
            (PageId::Front, has_front),
            (PageId::Guides, true),
            (PageId::Contents, pages.contents_depth.is_some()),
            (PageId::Indexes, has_front),
            (PageId::Structures, has_structures),
            (PageId::Assumptions, true),
            (PageId::Audits, true),
            (PageId::Changes, true),
            (PageId::Deprecated, true),
            (PageId::FolderGraphs, has_front),
            (PageId::Redirects, pages.redirects),
        ];
        all.into_iter()
            .filter(|&(_, is_wanted)| is_wanted && pages.is_site())
            .map(|(page, _)| page)
            .collect()
    }

    /// The module whose page it is.
    pub fn module(self) -> Option<ModuleId> {
        if let PageId::Module(module) = self { Some(module) } else { None }
    }

    /// The role of its files.
    pub fn role(self) -> FileRole {
        match self {
            PageId::Module(_) => FileRole::ModulePage,
            PageId::Guides => FileRole::GuidePage,
            PageId::Front | PageId::Contents => FileRole::Entrance,
            PageId::Indexes
            | PageId::Structures
            | PageId::Assumptions
            | PageId::Changes
            | PageId::Deprecated
            | PageId::Audits
            | PageId::FolderGraphs => FileRole::Listing,
            PageId::Redirects => FileRole::Redirect,
        }
    }

    /// Its link at the top of the sidebar, if it has one. `front` is the front page's URL.
    pub fn sidebar_link(self, front: &str) -> Option<Link> {
        match self {
            PageId::Front => Some(Link::new("Modules", format!("{front}#ui-modules"))),
            PageId::Contents => Some(Link::new("Contents", url::CONTENTS_PAGE)),
            PageId::Indexes => Some(Link::new("Index", format!("{front}#ui-index"))),
            PageId::Structures => Some(Link::new("Structures", url::STRUCTURES_PAGE)),
            PageId::Assumptions => Some(Link::new("Assumptions", url::ASSUMPTIONS_PAGE)),
            PageId::Module(_)
            | PageId::Guides
            | PageId::Audits
            | PageId::FolderGraphs
            | PageId::Changes
            | PageId::Deprecated
            | PageId::Redirects => None,
        }
    }
}
