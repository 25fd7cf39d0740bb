//! The files that options name, besides sources and `.glob`s.

use std::path::PathBuf;

use super::graphviz::{self, Drawing};
use super::read::read_text;
use crate::base::diagnostic::Result;
use crate::base::text_file::TextFile;
use crate::markup::Document;
use crate::settings::ExtraPaths;

#[derive(Default)]
pub struct Extras {
    pub front_page: Option<FrontPage>,
    pub header: Option<TextFile>,
    pub footer: Option<TextFile>,
    pub style_sheets: Vec<TextFile>,
    pub macros: Option<TextFile>,
    pub blacklist: Option<TextFile>,
    pub structure_graph: Option<DotFile>,
    pub module_graph: Option<DotFile>,
    pub dependencies: Option<TextFile>,
}

pub struct FrontPage {
    pub file: TextFile,
    pub document: Document,
}

pub struct DotFile {
    pub file: TextFile,
    /// What Graphviz made of it; `None` if that was not run.
    pub drawing: Option<Drawing>,
}

impl Extras {
    /// Adds their paths to `files_read`.
    pub fn read(
        paths: &ExtraPaths,
        draws_graphs: bool,
        safe: bool,
        files_read: &mut Vec<PathBuf>,
    ) -> Result<Extras> {
        let mut read = |path: &PathBuf| -> Result<TextFile> {
            files_read.push(path.clone());
            Ok(TextFile { path: path.clone(), text: read_text(path)? })
        };
        let style_sheets = paths.style_sheets.iter().map(&mut read).collect::<Result<_>>()?;
        let mut optional = |path: &Option<PathBuf>| path.as_ref().map(&mut read).transpose();
        let parsed =
            |file: TextFile| FrontPage { document: Document::from_markdown(&file.text), file };
        let drawn = |file: TextFile| DotFile {
            drawing: draws_graphs.then(|| graphviz::draw(&file.text, safe)).flatten(),
            file,
        };
        Ok(Extras {
            front_page: optional(&paths.front_page)?.map(parsed),
            header: optional(&paths.header)?,
            footer: optional(&paths.footer)?,
            style_sheets,
            macros: optional(&paths.macros)?,
            blacklist: optional(&paths.blacklist)?,
            structure_graph: optional(&paths.structure_graph)?.map(drawn),
            module_graph: optional(&paths.module_graph)?.map(drawn),
            dependencies: optional(&paths.dependencies)?,
        })
    }
}
