//! A module's page.

use askama::Template;

use super::frame::{Frame, GENERATOR, Page};
use super::module_links::ModuleLinks;
use crate::base::name::{library_of, short_name};
use crate::module::Module;
use crate::settings::{Appearance, Heading};

/// The generator that the pages of other libraries name.
const INCLUDED_GENERATOR: &str = "rocqfold, from an installed library";

/// The size of source from which the browser is told to lay out only what is in sight.
const LONG_PAGE: usize = 40_000;

/// All of a module's page but its code and its comments.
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
    /// The library's name, on a page of another library.
    library: Option<&'a str>,
}

impl ModulePage<'_> {
    /// Appends the page. `is_anchor` tells the names that the module defines, and `listing` appends
    /// its source.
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
            library: (!self.module.is_own()).then(|| library_of(name)),
        };
        let names_site = frame.is_site || self.appearance.title.is_some();
        // The scripts of a header for coqdoc take the document's title for the module's name.
        let title = match names_site && !frame.surround.is_for_coqdoc {
            true => format!("{name} · {}", frame.title()),
            false => name.clone(),
        };
        let class =
            if self.module.text.len() > LONG_PAGE { "ui-module ui-long" } else { "ui-module" };
        let surround = frame.surround.filled(name, is_anchor);
        let write_content = |out: &mut String| {
            out.push_str(&content.to_string());
            listing(out);
        };
        if frame.is_body_only {
            out.push_str(&surround.before);
            write_content(out);
            return out.push_str(&surround.after);
        }
        let generator = if self.module.is_own() { GENERATOR } else { INCLUDED_GENERATOR };
        Page {
            frame,
            generator,
            title: &title,
            surround,
            class,
            module: Some(&self.links),
            guide: None,
        }
        .write(out, write_content);
    }
}
