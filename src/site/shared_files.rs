//! The files about the whole site: the front page, the indexes, the scripts and the shared data.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::data::{self, Earlier, Records};
use super::graph::{self, Figure};
use super::html::url;
use super::pages::{self, File, Frame, Indexes, redirects};
use super::prose::{self, Stage};
use super::{Emit, Held};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::project::Project;
use crate::settings::Settings;

pub struct SharedFiles<'a> {
    settings: &'a Settings,
    project: &'a Project,
    records: &'a Records,
    given_graphs: &'a graph::Given,
    held: &'a Held,
    /// The names of all that this run writes. Made only if an author links to a file.
    names: OnceLock<FxHashSet<String>>,
}

impl<'a> SharedFiles<'a> {
    pub fn new(
        settings: &'a Settings,
        project: &'a Project,
        records: &'a Records,
        given_graphs: &'a graph::Given,
        held: &'a Held,
    ) -> Self {
        SharedFiles { settings, project, records, given_graphs, held, names: OnceLock::new() }
    }

    /// Whether the output folder has this file once the run is over.
    pub fn will_have(&self, name: &str) -> bool {
        // Around pages without a site, there may be anything.
        if !self.settings.pages.is_site() {
            return true;
        }
        // A page of ours from an earlier run is out of date, unless this run writes it again.
        let is_users = self.held.has(name) && !url::is_generated_page(name);
        is_users || self.names.get_or_init(|| self.names()).contains(name)
    }

    fn names(&self) -> FxHashSet<String> {
        let pages = &self.settings.pages;
        let mut names: FxHashSet<String> = self.project.images.files.keys().cloned().collect();
        names.extend(self.assets().into_iter().map(|file| file.name));
        names.extend(self.redirects().into_iter().map(|file| file.name));
        names.extend(self.records.all().iter().map(|record| record.overview.file.clone()));
        names.insert(url::ASSUMPTIONS_PAGE.to_owned());
        names.extend(pages.contents_depth.map(|_| url::CONTENTS_PAGE.to_owned()));
        if let Some(front) = &pages.front {
            names.insert(url::page_named(front));
            names.extend(Indexes::new(self.records).file_names());
            if self.given_graphs.modules.is_none() {
                names.extend(graph::folder_page_names(self.records));
            }
        }
        names
    }

    fn assets(&self) -> Vec<File> {
        pages::assets::files(self.settings.appearance.has_style, &self.project.extras.style_sheets)
    }

    fn redirects(&self) -> Vec<File> {
        let pages = &self.settings.pages;
        match pages.redirects {
            true => redirects::files(self.records, pages.front.as_deref(), self.held),
            false => Vec::new(),
        }
    }

    /// Gives the warnings about the front page.
    pub fn write(&self, frame: &Frame, stage: Stage, emit: Emit) -> Result<Vec<Diagnostic>> {
        let emit_file = |file: File| emit(&file.name, file.content.as_bytes());
        let pages = &self.settings.pages;
        for (name, bytes) in &self.project.images.files {
            emit(name, bytes)?;
        }
        if !pages.is_site() {
            return Ok(Vec::new());
        }
        self.assets().into_iter().chain(self.redirects()).try_for_each(emit_file)?;
        emit(url::MODULES_DATA, &data::modules_script(self.records))?;
        data::search_scripts(self.records).try_for_each(|(name, script)| emit(name, &script))?;
        let front = pages.front.as_deref().map(url::page_named);
        emit(url::OVERVIEW_DATA, &Earlier::store(self.records, front))?;
        if !self.held.has(url::NO_JEKYLL) {
            emit(url::NO_JEKYLL, b"")?;
        }
        emit_file(pages::assumptions::page(frame, self.records))?;
        if let Some(depth) = pages.contents_depth {
            emit_file(pages::contents::page(frame, self.records, depth))?;
        }
        match &pages.front {
            Some(name) => self.write_front(name, frame, stage, &emit_file),
            None => Ok(Vec::new()),
        }
    }

    /// Writes the indexes and the folders' graphs too, which only the front page leads to.
    fn write_front(
        &self,
        name: &str,
        frame: &Frame,
        stage: Stage,
        emit_file: &dyn Fn(File) -> Result<()>,
    ) -> Result<Vec<Diagnostic>> {
        let indexes = Indexes::new(self.records);
        indexes.pages(frame).try_for_each(emit_file)?;

        let graph::Given { modules, structures } = self.given_graphs;
        let computed = modules.is_none().then(|| graph::of_imports(self.records, frame.home()));
        let (computed, folder_graphs) = computed.flatten().unzip();
        for graph in folder_graphs.into_iter().flatten() {
            emit_file(pages::front::folder_graph(frame, graph))?;
        }
        let figures: Vec<&Figure> =
            [&computed, modules, structures].into_iter().flatten().collect();

        let (introduction, warnings) = match &self.project.extras.front_page {
            Some(front_page) => prose::introduction(stage, front_page, frame.title()),
            None => Default::default(),
        };
        let front = pages::front::Front { introduction, figures, ways: indexes.ways_with_counts() };
        emit_file(front.page(frame, name, self.records))?;
        Ok(warnings)
    }
}
