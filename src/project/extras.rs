//! The files that options name, besides sources and `.glob`s.

use std::path::{Path, PathBuf};

use super::graphviz::{self, Drawing};
use super::markdown::MarkdownFile;
use super::prose_file::read_text;
use super::read::{INDEX_LIMIT, InputReader};
use crate::base::access::Program;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::text_file::TextFile;
use crate::settings::Settings;

/// The files that options name, besides sources and `.glob`s.
#[derive(Default)]
pub struct Extras {
    pub front_page: Option<MarkdownFile>,
    pub header: Option<HtmlFile>,
    pub footer: Option<HtmlFile>,
    pub style_sheets: Vec<TextFile>,
    pub macros: Option<TextFile>,
    pub blacklist: Option<TextFile>,
    pub structure_graph: Option<DotFile>,
    pub module_graph: Option<DotFile>,
    pub dependencies: Option<TextFile>,
    pub earlier_index: Option<TextFile>,
    pub changelog: Option<TextFile>,
}

/// A header or a footer.
pub struct HtmlFile {
    pub file: TextFile,
    /// Whether it is the user's own. If not, it must be sanitised.
    pub is_trusted: bool,
}

/// A graph in the DOT language.
pub struct DotFile {
    pub file: TextFile,
    /// What Graphviz made of it; `None` if that was not run.
    pub drawing: Option<Drawing>,
}

impl Extras {
    /// Reads each file that the settings name.
    pub fn read(
        settings: &Settings,
        reader: &InputReader,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Extras> {
        let Settings { extras: paths, inputs, pages, access, content, .. } = settings;
        let mut read = |path: &PathBuf| read_text(path, inputs.encoding, reader, diagnostics);
        let style_sheets = paths.style_sheets.iter().map(&mut read).collect::<Result<_>>()?;
        let mut optional = |path: &Option<PathBuf>| path.as_ref().map(&mut read).transpose();
        let judged = |file: TextFile| HtmlFile { is_trusted: access.trusts(&file.path), file };
        let draws = pages.is_site() && pages.front.is_some() && access.may_start(Program::Graphviz);
        let drawn = |file: TextFile| DotFile {
            drawing: draws.then(|| graphviz::draw(&file.text, content.safe)).flatten(),
            file,
        };
        Ok(Extras {
            front_page: optional(&paths.front_page)?.map(MarkdownFile::parse),
            header: optional(&paths.header)?.map(judged),
            footer: optional(&paths.footer)?.map(judged),
            style_sheets,
            macros: optional(&paths.macros)?,
            blacklist: optional(&paths.blacklist)?,
            structure_graph: optional(&paths.structure_graph)?.map(drawn),
            module_graph: optional(&paths.module_graph)?.map(drawn),
            dependencies: optional(&paths.dependencies)?,
            changelog: optional(&paths.changelog)?,
            earlier_index: paths
                .earlier_index
                .as_ref()
                .map(|it| read_index(it, reader))
                .transpose()?,
        })
    }
}

fn read_index(path: &Path, reader: &InputReader) -> Result<TextFile> {
    let bytes = reader.bytes_within(path, INDEX_LIMIT)?;
    let text = String::from_utf8(bytes).map_err(|_| {
        let fault = Diagnostic::error("index", "this is no index, since it is not UTF-8");
        fault.in_file(path).hint("give a file that `--json` has written")
    })?;
    Ok(TextFile { path: path.to_owned(), text })
}
