//! Finds the local images that documentation shows, and names their copies in the site.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::read::read_bytes;
use crate::base::diagnostic::Fault;
use crate::base::digest::md5_hex;
use crate::base::span::Offset;
use crate::markup::{Document, Node};

/// These cannot hold a script.
const SAFE_FORMATS: [&str; 6] = ["png", "jpg", "jpeg", "gif", "webp", "avif"];

#[derive(Default)]
pub struct Images {
    /// The content of each copy, by its name.
    pub files: BTreeMap<String, Vec<u8>>,
    /// With `--safe`, the folders that images may come from.
    allowed: Option<Vec<PathBuf>>,
    /// The name of each copy, by the original's real path.
    pub copies: BTreeMap<PathBuf, String>,
}

impl Images {
    pub fn new(safe: bool, inputs: &[PathBuf]) -> Images {
        let folders = inputs.iter().map(PathBuf::as_path).filter(|input| input.is_dir());
        let roots = folders.chain([Path::new(".")]).filter_map(|folder| folder.canonicalize().ok());
        let allowed = safe.then(|| roots.filter(|root| root.parent().is_some()).collect());
        Images { allowed, ..Images::default() }
    }
    /// Points a document's images to their copies. `file` is where it was written, and `at` where in that.
    pub fn collect(&mut self, document: &mut Document, file: &Path, at: Offset) {
        let folder = file.parent().unwrap_or(Path::new(""));
        self.visit(&mut document.nodes, folder, at, &mut document.faults);
    }

    fn visit(&mut self, nodes: &mut [Node], folder: &Path, start: Offset, faults: &mut Vec<Fault>) {
        let report = |faults: &mut Vec<Fault>, at, message: String| {
            faults.push(Fault::new(
                at,
                "image",
                message,
                "an image's path counts from the file that shows it",
            ));
        };
        for node in nodes {
            match node {
                Node::Element(_, children) => self.visit(children, folder, start, faults),
                Node::Image { url, alt, at } => match self.copy(url, folder) {
                    Ok(copy) => *url = copy,
                    Err(message) => {
                        report(faults, *at, message);
                        *node = Node::Text(if alt.is_empty() { url.clone() } else { alt.clone() });
                    }
                },
                Node::Html(html) if html.contains("<img") => {
                    let mut tags = html.split("<img");
                    let mut kept = tags.next().unwrap_or("").to_owned();
                    for rest in tags {
                        kept.push_str("<img");
                        let Some((before, url, after)) = source_of(rest) else {
                            kept.push_str(rest);
                            continue;
                        };
                        let source = self
                            .copy(url, folder)
                            .map_err(|message| report(faults, start, message));
                        let source =
                            source.map(|copy| format!(" src=\"{copy}\"")).unwrap_or_default();
                        kept.extend([before, &source, after]);
                    }
                    *html = kept;
                }
                _ => {}
            }
        }
    }

    /// The URL to use in place of `url`.
    fn copy(&mut self, url: &str, folder: &Path) -> Result<String, String> {
        if url.starts_with("//") || url.split('/').next().is_some_and(|first| first.contains(':')) {
            return Ok(url.to_owned());
        }
        let written =
            percent_decode_str(url.split(['?', '#']).next().unwrap_or(url)).decode_utf8_lossy();
        let path = folder.join(&*written).canonicalize().ok().filter(|path| path.is_file());
        let path = path.ok_or_else(|| format!("there is no image `{url}`"))?;
        let format = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if let Some(allowed) = &self.allowed
            && !(allowed.iter().any(|root| path.starts_with(root))
                && SAFE_FORMATS.contains(&format.as_str()))
        {
            return Err(format!(
                "`--safe` copies only bitmaps within the project, and not `{url}`"
            ));
        }
        if !self.copies.contains_key(&path) {
            let bytes = read_bytes(&path)
                .map_err(|fault| format!("the image `{url}`: {}", fault.message))?;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_");
            let name = format!("image-{}-{name}", &md5_hex(&bytes)[..8]);
            self.files.insert(name.clone(), bytes);
            self.copies.insert(path.clone(), name);
        }
        Ok(self.copies[&path].clone())
    }
}

/// Splits what follows `<img` around its `src` attribute, and gives that attribute's value.
fn source_of(rest: &str) -> Option<(&str, &str, &str)> {
    let at = rest[..rest.find('>')?]
        .find("src=")
        .filter(|&at| rest[..at].ends_with(char::is_whitespace))?;
    let value = &rest[at + "src=".len()..];
    let quote = value.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    let (url, after) = value[1..].split_once(quote)?;
    Some((rest[..at].trim_end(), url, after)).filter(|_| !url.contains('"'))
}
