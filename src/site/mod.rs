//! Turns a joined library into pages, indexes, search data and graphs.

mod assets;
mod assumptions;
mod catalog;
mod code;
mod data;
mod escape;
mod events;
mod externals;
mod folders;
mod frame;
mod front;
mod graph;
mod idle_options;
mod index;
mod listing;
mod margin;
mod math;
mod output;
mod page;
mod previews;
mod printing;
mod prose;
mod prose_links;
mod quoted;
mod raw_html;
mod redirects;
mod titles;
mod url;

use std::path::PathBuf;

use rayon::prelude::*;

#[cfg(any(test, fuzzing))]
pub use page::standalone;

use crate::cli::Options;
use crate::diagnostic::{Diagnostic, Result, counted};
use crate::parallel::heaviest_first;
use crate::progress::Progress;
use crate::project::{Project, Types};
use crate::xref::{Assumption, Assumptions, Library, SymbolId, Uses};
use catalog::Catalog;
use folders::Folders;
use output::Output;
use titles::Titles;
use url::Urls;

/// All that the pages are made from.
pub struct Site<'a> {
    options: &'a Options,
    project: &'a Project,
    library: &'a Library<'a>,
    types: &'a Types,
    title: String,
    urls: Urls<'a>,
    /// By module.
    titles: Vec<Titles>,
    importers: Vec<Vec<u32>>,
    folders: Folders<'a>,
    catalog: Catalog,
    uses: Uses,
    assumptions: Assumptions,
    math: math::Math,
}

impl<'a> Site<'a> {
    pub fn new(
        options: &'a Options,
        project: &'a Project,
        library: &'a Library<'a>,
        types: &'a Types,
    ) -> Result<Self> {
        let dependencies = || {
            let uses = Uses::new(library);
            (Assumptions::new(library, &uses), uses)
        };
        let names = || {
            let titles = library
                .modules
                .par_iter()
                .map(|module| Titles::of_module(module, options.lib_subtitles));
            (
                Urls::new(options, library),
                Catalog::new(library, project.blacklist.as_ref()),
                titles.collect(),
            )
        };
        let ((assumptions, uses), (urls, catalog, titles)) = rayon::join(dependencies, names);
        let mut importers = vec![Vec::new(); library.modules.len()];
        for (imports, file) in library.imports.iter().zip(0..) {
            imports.iter().for_each(|&import| importers[import as usize].push(file));
        }
        let folders = Folders::new(library.modules);
        let title =
            options.title.as_deref().or(Some(folders.prefix).filter(|prefix| !prefix.is_empty()));
        Ok(Site {
            options,
            project,
            library,
            types,
            title: title.unwrap_or(&project.folder_name).to_owned(),
            urls: urls?,
            titles,
            importers,
            folders,
            catalog: catalog?,
            uses,
            assumptions,
            math: math::Math::new(project.macros.as_ref())?,
        })
    }

    /// Whether the output is a site, as opposed to pages without anything around them.
    fn is_whole(&self) -> bool {
        !self.options.is_single_page() && !self.options.body_only
    }

    /// The assumption to mark a result with, and its place on the page of assumptions.
    fn assumption_beneath(&self, id: SymbolId) -> Option<(usize, &Assumption)> {
        self.assumptions.beneath(self.library, &self.uses, id).filter(|_| self.is_whole())
    }

    fn pages(&self) -> impl Iterator<Item = u32> {
        self.library.files().filter(|&file| self.library.module(file).has_page)
    }
}

/// Gives the folder or the file that was written.
pub fn write(
    site: &Site,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<PathBuf>> {
    let written = match site.options.is_single_page() {
        true => write_single_page(site, diagnostics)?,
        false => Some(write_folder(site, progress, diagnostics)?),
    };
    externals::report(site, diagnostics);
    diagnostics.extend(idle_options::note(site));
    Ok(written)
}

fn write_single_page(site: &Site, diagnostics: &mut Vec<Diagnostic>) -> Result<Option<PathBuf>> {
    let [file] = site.pages().collect::<Vec<_>>()[..] else {
        let message = format!(
            "`-o` and `--stdout` write one module, but the inputs hold {}",
            counted(site.pages().count(), "source")
        );
        return Err(Diagnostic::usage(message).hint("use `-d DIR` for a site").into());
    };
    let (html, warnings) = page::standalone(site, file);
    diagnostics.extend(warnings);
    let Some(path) = &site.options.output else { return output::to_stdout(&html).map(|()| None) };
    let path =
        site.options.directory.as_ref().map_or(path.clone(), |directory| directory.join(path));
    Output::write_alone(&path, &html, &site.project.read)?;
    Ok(Some(path))
}

fn write_folder(
    site: &Site,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<PathBuf> {
    // A bad graph file is an error, and must come before anything is written.
    let given_graphs = graph::given(site, diagnostics)?;
    let output = Output::new(&site.project.directory, &site.project.read)?;
    let frame = frame::Frame::new(site, |name| output.has(name));
    progress.begin("writing", site.library.modules.len());
    // What the pages share is one more job, and among the largest.
    let count = site.library.modules.len();
    let sizes = site.library.modules.iter().map(|module| module.text.len()).chain([usize::MAX]);
    let written = heaviest_first(sizes, |buffers, index| match index < count {
        true => page::write(&frame, &output, index as u32, buffers).inspect(|_| progress.step()),
        false => write_shared(&frame, &output, &given_graphs),
    });
    for warnings in written {
        diagnostics.extend(warnings?);
    }
    Ok(site.project.directory.clone())
}

fn write_shared(
    frame: &frame::Frame,
    output: &Output,
    graphs: &graph::Given,
) -> Result<Vec<Diagnostic>> {
    let site = frame.site;
    site.project.images.files.iter().try_for_each(|(name, bytes)| output.write(name, bytes))?;
    if !site.is_whole() {
        return Ok(Vec::new());
    }
    assets::write(site, output)?;
    data::write(site, output)?;
    assumptions::write(frame, output)?;
    redirects::write(site, output)?;
    front::write(frame, output, graphs)
}
