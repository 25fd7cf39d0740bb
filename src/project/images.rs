//! Finds the local images that documentation shows, and names their copies in the site.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::MarkdownFile;
use super::read::InputReader;
use crate::base::diagnostic::Fault;
use crate::base::digest::md5_hex;
use crate::base::span::Offset;
use crate::markup::html::attributes;
use crate::markup::{Document, Node, Tag};
use crate::module::Module;

/// The formats of images that cannot hold a script.
const SAFE_FORMATS: [&str; 6] = ["png", "jpg", "jpeg", "gif", "webp", "avif"];

/// The images that documentation shows, as the site is to have them.
#[derive(Default)]
pub struct Images {
    /// The content of each copy, by its name.
    pub files: BTreeMap<String, Vec<u8>>,
    /// The folders that images may come from, under `--safe`.
    allowed: Option<Vec<PathBuf>>,
    /// The name of each copy, by the original's real path.
    copies: BTreeMap<PathBuf, String>,
    /// How many images have been met, and the sources that had any. Their documents are changed.
    met: usize,
    pub sources: BTreeSet<PathBuf>,
}

/// Where a document was written.
#[derive(Clone, Copy)]
struct Origin<'o> {
    reader: &'o InputReader<'o>,
    folder: &'o Path,
    at: Offset,
}

fn fault(at: Offset, message: String) -> Fault {
    Fault::new(at, "image", message, "an image's path counts from the file that shows it")
}

impl Images {
    /// An empty collection. `folders` are those among the inputs.
    pub fn new(safe: bool, folders: &[PathBuf]) -> Images {
        let folders = folders.iter().map(PathBuf::as_path).chain([Path::new(".")]);
        let roots = folders.filter_map(|folder| folder.canonicalize().ok());
        let allowed = safe.then(|| roots.filter(|root| root.parent().is_some()).collect());
        Images { allowed, ..Images::default() }
    }

    /// Points every image to its copy.
    pub fn collect_all<'f>(
        &mut self,
        modules: &mut [Module],
        markdown: impl Iterator<Item = &'f mut MarkdownFile>,
        reader: &InputReader,
    ) {
        let mut collect = |document: &mut Document, file: &Path, at| {
            let origin = Origin { reader, folder: file.parent().unwrap_or(Path::new("")), at };
            let met_before = self.met;
            self.visit(&mut document.nodes, origin, &mut document.faults);
            self.sources.extend((self.met > met_before).then(|| file.to_owned()));
        };
        for module in modules {
            for (document, comment) in module.documents.iter_mut().zip(&module.source.comments) {
                collect(document, &module.path, comment.span.start);
            }
        }
        for MarkdownFile { file, document, .. } in markdown {
            collect(document, &file.path, 0);
        }
    }

    fn visit(&mut self, nodes: &mut [Node], origin: Origin, faults: &mut Vec<Fault>) {
        for node in nodes {
            match node {
                Node::Element(Tag::Located(at), children) => {
                    self.visit(children, Origin { at: *at, ..origin }, faults)
                }
                Node::Element(_, children) => self.visit(children, origin, faults),
                Node::Image { url, alt, at } => match self.copy(url, origin) {
                    Ok(copy) => *url = copy,
                    Err(message) => {
                        faults.push(fault(*at, message));
                        *node = Node::Text(if alt.is_empty() { url.clone() } else { alt.clone() });
                    }
                },
                Node::Html(html) => *html = self.within_html(html, origin, faults),
                _ => {}
            }
        }
    }

    /// An image that is missing loses its `src`, and so shows its `alt`.
    fn within_html(&mut self, html: &str, origin: Origin, faults: &mut Vec<Fault>) -> String {
        let mut kept = String::with_capacity(html.len());
        let mut done = 0;
        for source in attributes(html, "img", "src") {
            kept.push_str(&html[done..source.whole.start]);
            done = source.whole.end;
            match self.copy(source.value, origin) {
                Ok(copy) => kept.extend([" src=\"", &copy.replace('"', "%22"), "\""]),
                Err(message) => faults.push(fault(origin.at, message)),
            }
        }
        kept + &html[done..]
    }

    /// The URL to use in place of `url`.
    fn copy(&mut self, url: &str, origin: Origin) -> Result<String, String> {
        if url.starts_with("//") || url.split('/').next().is_some_and(|first| first.contains(':')) {
            return Ok(url.to_owned());
        }
        self.met += 1;
        let refusal =
            || format!("`--safe` copies only bitmaps within the project, and not `{url}`");
        let written =
            percent_decode_str(url.split(['?', '#']).next().unwrap_or(url)).decode_utf8_lossy();
        let path = origin.folder.join(&*written);
        if !origin.reader.access.may_read(&path) {
            return Err(refusal());
        }
        let path = path.canonicalize().ok().filter(|path| path.is_file());
        let path = path.ok_or_else(|| format!("there is no image `{url}`"))?;
        let format = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if let Some(allowed) = &self.allowed
            && !(allowed.iter().any(|root| path.starts_with(root))
                && SAFE_FORMATS.contains(&format.as_str()))
        {
            return Err(refusal());
        }
        if !self.copies.contains_key(&path) {
            let bytes = origin
                .reader
                .bytes(&path)
                .map_err(|fault| format!("the image `{url}`: {}", fault.message))?;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_");
            // The end of a long name has its format.
            let name = &name[name.len().saturating_sub(200)..];
            let name = format!("image-{}-{name}", &md5_hex(&bytes)[..8]);
            self.files.insert(name.clone(), bytes);
            self.copies.insert(path.clone(), name);
        }
        Ok(self.copies[&path].clone())
    }
}
