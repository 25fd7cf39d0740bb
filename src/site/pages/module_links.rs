//! The links around a module's content: its folders, its neighbours and its source.

use crate::base::name::{folders_around, last_part, within};
use crate::module::ModuleId;
use crate::site::ModuleList;
use crate::site::html::urls::Urls;
use crate::site::html::{Link, url};
use crate::xref::{Library, Target};

/// What a module's page has around its content, beyond what the others have.
pub struct ModuleLinks {
    /// The scripts know the module by this.
    pub name: String,
    pub last_part: String,
    pub breadcrumb: Vec<Link>,
    pub previous: Option<Link>,
    pub next: Option<Link>,
    pub source: Option<String>,
    pub has_proofs: bool,
    pub has_goals: bool,
    pub neighbours: [Neighbours; 2],
}

/// The modules that one imports, or those that import it.
pub struct Neighbours {
    pub title: &'static str,
    pub links: Vec<Link>,
}

impl ModuleLinks {
    /// The links around one module. `front` is the URL of the front page, if there is one.
    pub fn new(
        front: Option<&str>,
        library: &Library,
        urls: &Urls,
        importers: &[ModuleId],
        list: &ModuleList,
        id: ModuleId,
    ) -> ModuleLinks {
        let (module, source) = (library.module(id), &library.module(id).source);
        let prefix = list.prefix();
        let link = |id: ModuleId| Link {
            text: within(prefix, &library.module(id).name).to_owned(),
            url: urls.anywhere(Target::Page(id)),
        };
        let after = |steps| Some(list.after(&module.name, steps)?.link_within(prefix));
        let crumb = |folder: &str| Link {
            text: last_part(folder).to_owned(),
            url: front
                .filter(|_| module.is_own())
                .map(|front| format!("{front}#{}", url::folder_id(folder))),
        };
        let neighbours = |title, modules: &[ModuleId]| Neighbours {
            title,
            links: modules.iter().copied().map(link).collect(),
        };
        let mut folds = source.proofs.iter().filter(|proof| proof.folds);
        ModuleLinks {
            name: module.name.clone(),
            last_part: last_part(&module.name).to_owned(),
            breadcrumb: folders_around(&module.name).map(crumb).collect(),
            previous: after(-1),
            next: after(1),
            source: urls.source(id),
            has_goals: false,
            has_proofs: folds.any(|proof| !source.is_omitted(proof.span.start)),
            neighbours: [
                neighbours("Imports", &library.imports[id]),
                neighbours("Imported by", importers),
            ],
        }
    }
}
