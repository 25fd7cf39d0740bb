//! Reads the guides and the front page, and finds out which of the files that they name are there.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::naming::Namer;
use super::prose_file::read_text;
use super::read::InputReader;
use crate::base::access::Access;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::path::{folder_of, tidy};
use crate::base::text_file::TextFile;
use crate::markup::{Document, paths};
use crate::settings::Settings;

/// A guide, or the text of the front page.
pub struct MarkdownFile {
    pub file: TextFile,
    pub document: Document,
    /// Its path within the project, with `/` between its parts.
    pub project_path: String,
    /// What each path in it names, for those that name something.
    pub named_files: FxHashMap<String, NamedFile>,
}

/// A file or a folder that a Markdown file names, and that is there.
pub struct NamedFile {
    pub absolute: PathBuf,
    pub project_path: String,
    pub is_folder: bool,
}

impl MarkdownFile {
    /// Reads a file's text as Markdown.
    pub fn parse(file: TextFile) -> Self {
        let document = Document::from_markdown(&file.text);
        Self { document, file, project_path: String::new(), named_files: FxHashMap::default() }
    }

    /// Looks for each file that it names: from its own folder, and then from the project's.
    pub(super) fn find_files(&mut self, project: &Path, namer: &Namer, settings: &Settings) {
        self.project_path = namer.project_path(&self.file.path, None);
        let folders = [folder_of(&self.file.path), project, Path::new("")];
        for written in paths::all_in(&self.document, settings.links.source_base().as_deref()) {
            // On a code host, `/` is the root of the repository.
            let folders = &folders[usize::from(written.starts_with('/'))..];
            let relative = written.trim_start_matches('/');
            let mut places =
                folders.iter().map(|folder| tidy(&Path::new(".").join(folder).join(relative)));
            if let Some(path) = places.find(|path| is_there(path, &settings.access)) {
                let absolute = namer.absolute(&path);
                let (project_path, is_folder) =
                    (namer.project_path(&path, None), absolute.is_dir());
                self.named_files.insert(written, NamedFile { absolute, project_path, is_folder });
            }
        }
    }
}

fn is_there(path: &Path, access: &Access) -> bool {
    access.may_read(path) && Path::new(".").join(path).exists()
}

/// Reads each guide once, in the order given.
pub fn read_guides(
    paths: &[PathBuf],
    settings: &Settings,
    namer: &Namer,
    reader: &InputReader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<MarkdownFile>> {
    if let Some(path) = paths.first().filter(|_| !settings.pages.is_site()) {
        // A config file's guides are for the site, and need not stop a run that writes none.
        if !settings.inputs.is_on_command_line {
            return Ok(Vec::new());
        }
        let message = "a guide is a page of a site, and this run writes none";
        let hint = "write a site with `-d DIR`, and without `-o`, `--stdout` or `--body-only`";
        return Err(Diagnostic::usage(message).in_file(path).hint(hint).into());
    }
    let mut seen = FxHashSet::default();
    let read = |path: &PathBuf| {
        let file = read_text(&tidy(path), settings.inputs.encoding, reader, diagnostics)?;
        let mut guide = MarkdownFile::parse(file);
        guide.document.make_page(&path.file_stem().unwrap_or_default().to_string_lossy());
        Ok(guide)
    };
    paths.iter().filter(|path| seen.insert(namer.absolute(path))).map(read).collect()
}
