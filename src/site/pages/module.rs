//! A module's page.

use askama::Template;

use super::frame::{Frame, GENERATOR, Page};
use crate::base::name::{folders_around, last_part, short_name, within};
use crate::module::{Module, ModuleId};
use crate::settings::{Appearance, Heading};
use crate::site::data::Records;
use crate::site::html::urls::Urls;
use crate::site::html::{Link, url};
use crate::xref::{Library, Target};

/// Tells the pages of other libraries, which are removed once nothing links to them.
pub const INCLUDED_GENERATOR: &str = "rocqfold, from an installed library";

/// From this size of source on, the browser is told to lay out only what is in sight.
const LONG_PAGE: usize = 40_000;

const MAIN_END: &str = "\n</main>";

pub struct ModulePage<'a> {
    pub module: &'a Module,
    pub appearance: &'a Appearance,
    pub subtitle: Option<&'a str>,
    pub links: ModuleLinks,
}

#[derive(Template)]
#[template(path = "module.html")]
struct Content<'a> {
    heading: Option<String>,
    subtitle: Option<&'a str>,
    /// For a page of another library.
    library: Option<&'a str>,
}

impl ModulePage<'_> {
    /// `is_anchor` tells the names that the module defines, and `listing` appends its source.
    pub fn render(
        &self,
        frame: &Frame,
        is_anchor: impl Fn(&str) -> bool,
        out: &mut String,
        listing: impl FnOnce(&mut String),
    ) {
        let name = &self.module.name;
        let heading = self.appearance.heading.as_ref().map(|Heading { label, is_short }| {
            let name = if *is_short { short_name(name) } else { name };
            format!("{label} {name}").trim_start().to_owned()
        });
        let content = Content {
            heading,
            subtitle: self.subtitle,
            library: self.module.installed.as_ref().map(|installed| &*installed.library),
        };
        let title = match frame.is_site || self.appearance.title.is_some() {
            true => format!("{name} · {}", frame.title()),
            false => name.clone(),
        };
        let class = if self.module.text.len() > LONG_PAGE { "module long" } else { "module" };
        let surround = frame.surround.filled(name, is_anchor);
        if frame.is_body_only {
            // There is no head here to keep the code's lines.
            let block = "<div class=\"code\" style=\"";
            let mut content = content.to_string();
            listing(&mut content);
            let content = content.replace(block, &format!("{block}white-space:pre;"));
            return out.extend([surround.before, content, surround.after]);
        }
        let (module, footer_ends) = (Some(&self.links), surround.after.matches(MAIN_END).count());
        let page = Page {
            frame,
            generator: if self.module.is_own() { GENERATOR } else { INCLUDED_GENERATOR },
            title: &title,
            surround,
            class,
            module,
            content: &content,
        };
        // The listing is most of the site, so it is written in place, and never copied.
        let page = page.to_string();
        let main_end = page.rmatch_indices(MAIN_END).nth(footer_ends).map_or(0, |(at, _)| at);
        out.push_str(&page[..main_end]);
        listing(out);
        out.push_str(&page[main_end..]);
    }
}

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

pub struct Neighbours {
    pub title: &'static str,
    pub links: Vec<Link>,
}

impl ModuleLinks {
    pub fn new(
        frame: &Frame,
        library: &Library,
        urls: &Urls,
        importers: &[ModuleId],
        records: &Records,
        id: ModuleId,
    ) -> ModuleLinks {
        let (module, source) = (library.module(id), &library.module(id).source);
        let prefix = records.prefix();
        let link = |id: ModuleId| Link {
            text: within(prefix, &library.module(id).name).to_owned(),
            url: urls.of(None, Target::Page(id)),
        };
        let after = |steps| {
            let record = records.after(&module.name, steps).filter(|_| frame.is_site)?;
            Some(record.link_within(prefix))
        };
        let crumb = |folder: &str| Link {
            text: last_part(folder).to_owned(),
            url: frame
                .home()
                .url
                .as_ref()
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
