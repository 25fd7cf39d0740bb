//! Whole pages, from the templates.

pub mod assets;
pub mod assumptions;
pub mod contents;
pub mod deprecated;
mod frame;
pub mod front;
pub mod guide;
mod index;
mod index_entries;
mod module;
mod module_links;
mod old_indexes;
pub mod placeholder;
pub mod redirects;
pub mod structures;
pub mod surround;

pub use frame::{Frame, GuideLinks};
pub use index::Indexes;
pub use module::ModulePage;
pub use module_links::ModuleLinks;

/// A file of the site.
pub struct File {
    pub name: String,
    pub content: String,
}

impl File {
    fn new(name: impl Into<String>, content: impl Into<String>) -> File {
        File { name: name.into(), content: content.into() }
    }
}
