//! A module's page.

use std::fmt::Write;

use askama::Template;

use super::frame::{Frame, Page};
use super::output::Output;
use super::prose::Prose;
use super::prose_links::Documented;
use super::{Site, listing, previews, url};
use crate::diagnostic::{Diagnostic, Result, locate};
use crate::module::GlobState;
use crate::name::short_name;
use crate::source::Role;

/// From this size of source on, the browser is told to lay out only what is in sight.
const LONG_PAGE: usize = 40_000;

/// Room that a thread reuses from page to page.
#[derive(Default)]
pub struct Buffers {
    listing: String,
    page: String,
}

#[derive(Template)]
#[template(path = "module.html")]
struct Content<'a> {
    heading: Option<String>,
    subtitle: Option<&'a str>,
    listing: &'a str,
}

/// Gives the warnings about the module, if this run writes its page.
pub fn write(
    frame: &Frame,
    output: &Output,
    file: u32,
    buffers: &mut Buffers,
) -> Result<Vec<Diagnostic>> {
    let site = frame.site;
    let (documents, warnings) = documents(site, file);
    let name = site.urls.file_name(file);
    let preview_file = url::preview_file(name);
    // The run that has the source knows more.
    let is_better_known =
        site.library.module(file).glob_state == GlobState::Alone && output.has(&preview_file);
    if site.is_whole() && !is_better_known {
        previews::render(&mut buffers.page, site, file, &documents);
        output.write(preview_file, &buffers.page)?;
    }
    if !site.library.module(file).has_page {
        return Ok(Vec::new());
    }
    render(frame, file, &documents, buffers);
    output.write(name, &buffers.page)?;
    Ok(warnings)
}

/// One module as a page that needs no other file.
pub fn standalone(site: &Site, file: u32) -> (String, Vec<Diagnostic>) {
    let (documents, warnings) = documents(site, file);
    let mut buffers = Buffers::default();
    render(&Frame::new(site, |_| false), file, &documents, &mut buffers);
    (buffers.page, warnings)
}

/// The HTML of each comment, and the warnings about the whole module.
fn documents(site: &Site, file: u32) -> (Vec<String>, Vec<Diagnostic>) {
    let module = site.library.module(file);
    let mut prose = Prose::new(site, Documented::module(site, file));
    let comments = module.documents.iter().zip(&module.source.comments).enumerate();
    let documents = comments.map(|(index, (document, comment))| {
        prose.render(document, index, comment.span.start, comment.role == Role::Beside)
    });
    let documents = documents.collect();
    prose.faults.extend(module.faults().cloned());
    (documents, locate(prose.faults, &module.path, &module.text))
}

fn render(frame: &Frame, file: u32, documents: &[String], buffers: &mut Buffers) {
    let (site, Buffers { listing, page }) = (frame.site, buffers);
    let (options, module) = (site.options, site.library.module(file));
    listing.clear();
    page.clear();
    listing::write(listing, site, file, documents);

    let name = if options.short_names { short_name(&module.name) } else { &module.name };
    let label =
        if options.no_lib_name { "" } else { options.lib_name.as_deref().unwrap_or("Module") };
    let content = Content {
        heading: (!options.short).then(|| format!("{label} {name}").trim_start().to_owned()),
        subtitle: site.titles[file as usize].subtitle.as_deref(),
        listing,
    };
    let title = if site.is_whole() || options.title.is_some() {
        format!("{} · {}", module.name, site.title)
    } else {
        module.name.clone()
    };
    let class = if module.text.len() > LONG_PAGE { "module long" } else { "module" };
    // Writing to a string cannot fail.
    let _ = if options.body_only {
        write!(page, "{}{content}{}", frame.header, frame.footer)
    } else {
        let whole = Page {
            frame,
            title: &title,
            class,
            module: Some(frame.module_links(file)),
            content: &content,
        };
        write!(page, "{whole}")
    };
}
