//! Makes every file name, URL and id of the site.
//!
//! No Rocq name holds a `-`, so ours do. A URL that is made here is safe within an attribute.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use rayon::prelude::*;

use super::escape::{attribute, push_all};
use crate::cli::Options;
use crate::diagnostic::{Diagnostic, Result};
use crate::name::is_under;
use crate::project::encoding::md5_hex;
use crate::xref::{Library, Symbol, SymbolId, Target};

pub const STYLE_SHEETS: [&str; 3] = ["rocqfold.css", "rocqnavi.css", "coq2html.css"];
pub const SCRIPT: &str = "rocqfold.js";
pub const TOC_PAGE: &str = "toc.html";
pub const ASSUMPTIONS_PAGE: &str = "site-assumptions.html";

const IN_FILE_NAME: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-').remove(b'\'');
const IN_PATH: &AsciiSet = &IN_FILE_NAME.remove(b'/');
const IN_FRAGMENT: &AsciiSet = &CONTROLS.add(b'<').add(b'>').add(b'"').add(b'&');
const IN_URL: &AsciiSet = &CONTROLS.add(b'<').add(b'>').add(b'"').add(b' ').add(b'`');

/// coqdoc's anchor for a full name, so that links work between its sites and ours.
pub fn anchor(name: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| {
        byte.is_ascii_alphanumeric()
            || matches!(byte, b'.' | b'_' | b'-' | b':' | b'<' | b'>' | b'&' | b'\'' | b'"')
    };
    if name.bytes().all(is_plain) { name.into() } else { md5_hex(name).into() }
}

fn symbol_anchor<'a>(symbol: &Symbol<'a>) -> Cow<'a, str> {
    match symbol.repeat {
        0 => anchor(symbol.name),
        repeat => format!("{}--{}", anchor(symbol.name), repeat + 1).into(),
    }
}

/// coq2html's anchor for an identifier with letters beyond ASCII.
pub fn plain_anchor<'a>(symbol: &Symbol<'a>) -> Option<&'a str> {
    let name = symbol.name;
    (symbol.repeat == 0 && !name.is_ascii() && crate::source::lexer::is_name(name)).then_some(name)
}

fn push_fragment(out: &mut String, anchor: &str) {
    out.push('#');
    out.extend(utf8_percent_encode(anchor, IN_FRAGMENT));
}

/// The URL of a file of the site.
pub fn to_file(name: &str) -> String {
    utf8_percent_encode(name, IN_FILE_NAME).to_string()
}

/// A URL that a user wrote.
pub fn foreign(url: &str) -> String {
    attribute(&utf8_percent_encode(url, IN_URL).to_string())
}

/// Keeps a name within the output folder, and valid on every system.
fn file_stem(name: &str) -> String {
    let mut stem = String::with_capacity(name.len());
    for c in name.chars() {
        match c.is_control() || "/\\:*?\"<>|".contains(c) {
            true => stem.push_str(&format!("-{:02X}", c as u32)),
            false => stem.push(c),
        }
    }
    stem
}

pub fn page_named(name: &str) -> String {
    file_stem(name) + ".html"
}

pub fn index_page(parts: &[&str]) -> String {
    format!("index-{}.html", parts.join("-"))
}

pub fn graph_page(folder: &str) -> String {
    format!("graph-{}.html", file_stem(folder))
}

pub fn extra_style_sheet(index: usize, name: &str) -> String {
    format!("extra-{}-{}", index + 1, file_stem(name))
}

/// The script with the previews of a page. `assets/data.js` has the same rule.
pub fn preview_file(page: &str) -> String {
    format!("data-{}.js", page.strip_suffix(".html").unwrap_or(page))
}

/// Lower-case words joined by `-`.
pub fn slug(text: &str) -> String {
    let words =
        text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let slug: String =
        words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(80).collect();
    slug.trim_end_matches('-').to_owned()
}

/// `repeat` counts the earlier titles of the page with this slug.
pub fn title_id(slug: &str, repeat: usize) -> String {
    if repeat == 0 { format!("sec-{slug}") } else { format!("sec-{slug}--{}", repeat + 1) }
}

pub fn footnote_id(comment: usize, number: usize) -> String {
    format!("note-{comment}-{number}")
}

pub fn folder_id(folder: &str) -> String {
    format!("folder-{}", to_file(folder).replace('%', "-"))
}

pub fn assumption_id(index: usize) -> String {
    format!("assumption-{}", index + 1)
}

/// One module's anchors in a row. Every link reads them, so they must fit the processor's cache.
struct Anchors {
    text: String,
    starts: Vec<u32>,
    /// Whether each is safe in a URL as it is.
    is_plain: Vec<bool>,
}

impl Anchors {
    fn new(symbols: &[Symbol]) -> Anchors {
        let mut anchors = Anchors { text: String::new(), starts: vec![0], is_plain: Vec::new() };
        for symbol in symbols {
            let anchor = if symbol.hidden { "".into() } else { symbol_anchor(symbol) };
            anchors.text.push_str(&anchor);
            anchors
                .is_plain
                .push(!anchor.bytes().any(|byte| matches!(byte, b'<' | b'>' | b'"' | b'&')));
            anchors.starts.push(anchors.text.len() as u32);
        }
        anchors
    }
}

pub struct Urls<'a> {
    library: &'a Library<'a>,
    /// The front page's file name, if there is one.
    pub front: Option<String>,
    /// Each module's file name, and its URL.
    pages: Vec<(String, String)>,
    /// By module.
    anchors: Vec<Anchors>,
    /// Namespaces with their sites, the longest first.
    bases: Vec<(String, String)>,
    source_base: Option<String>,
    is_single_page: bool,
}

fn as_base(url: &str) -> String {
    if url.is_empty() { String::new() } else { foreign(url.trim_end_matches('/')) + "/" }
}

fn bases(options: &Options) -> Vec<(String, String)> {
    let given = options
        .external
        .chunks_exact(2)
        .rev()
        .map(|pair| (pair[1].trim_end_matches('.'), pair[0].as_str()));
    // coqdoc's `--coqlib DIR` names its installation, which is no site.
    let is_url = |url: &&str| url.contains("://") || url.starts_with("//");
    let standard = options.coqlib_url.as_deref().or(options.coqlib.as_deref().filter(is_url));
    let defaults = [
        ("Coq", standard.unwrap_or("https://coq.inria.fr/library/")),
        ("Stdlib", standard.unwrap_or("https://rocq-prover.org/stdlib/")),
        ("Corelib", options.corelib_url.as_deref().unwrap_or("https://rocq-prover.org/corelib/")),
    ];
    let all = given.chain(defaults.into_iter().filter(|_| !options.no_externals));
    let mut bases: Vec<_> = all.map(|(name, url)| (name.to_owned(), as_base(url))).collect();
    bases.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
    bases
}

impl<'a> Urls<'a> {
    pub fn new(options: &Options, library: &'a Library<'a>) -> Result<Self> {
        let front = options
            .index
            .as_deref()
            .map_or("index", |name| name.strip_suffix(".html").unwrap_or(name));
        if front.is_empty() || front != file_stem(front) || Self::is_generated(front) {
            let hint = "give a plain name, other than `toc`, such as `--index contents`";
            return Err(Diagnostic::usage(format!("`{front}` cannot name the front page"))
                .hint(hint)
                .into());
        }
        let page = |name: &str| {
            let is_taken = Self::is_generated(name)
                || name.starts_with("module-")
                || (!options.no_index && name.to_lowercase() == front.to_lowercase());
            let file =
                page_named(&if is_taken { format!("module-{name}") } else { name.to_owned() });
            let url = to_file(&file);
            (file, url)
        };
        let anchors = |file| Anchors::new(&library.table(file).symbols);
        Ok(Self {
            library,
            front: (!options.no_index).then(|| page_named(front)),
            pages: library.modules.iter().map(|module| page(&module.name)).collect(),
            anchors: library.files().into_par_iter().map(anchors).collect(),
            bases: bases(options),
            source_base: options.doc_source_url.as_deref().map(as_base),
            is_single_page: options.is_single_page(),
        })
    }

    /// Whether a page of ours, other than the front page, could have this name where case is ignored.
    pub fn is_generated(stem: &str) -> bool {
        let stem = stem.to_lowercase();
        stem == "toc" || ["index-", "graph-", "site-"].iter().any(|prefix| stem.starts_with(prefix))
    }

    pub fn file_name(&self, file: u32) -> &str {
        &self.pages[file as usize].0
    }

    pub fn page(&self, file: u32) -> &str {
        &self.pages[file as usize].1
    }

    /// Empty for a hidden symbol.
    #[inline]
    pub fn anchor(&self, id: SymbolId) -> &str {
        let (anchors, symbol) = (&self.anchors[id.module as usize], id.symbol as usize);
        &anchors.text[anchors.starts[symbol] as usize..anchors.starts[symbol + 1] as usize]
    }

    /// Appends the URL of a symbol that is not hidden, as seen from the page of `from`.
    #[inline]
    pub fn push_symbol(&self, out: &mut String, from: Option<u32>, id: SymbolId) {
        if from != Some(id.module) {
            out.push_str(self.page(id.module));
        }
        if self.anchors[id.module as usize].is_plain[id.symbol as usize] {
            out.push('#');
            out.push_str(self.anchor(id));
        } else {
            push_fragment(out, self.anchor(id));
        }
    }

    /// `None` for a hidden symbol, and for a library without a known site.
    pub fn of(&self, from: Option<u32>, target: Target) -> Option<String> {
        let mut url = String::new();
        match target {
            // The user names a page that stands alone.
            Target::Page(file) if self.is_single_page && from == Some(file) => return None,
            Target::Page(file) => url.push_str(self.page(file)),
            Target::Symbol(id) if self.library.symbol(id).hidden => return None,
            Target::Symbol(id) => self.push_symbol(&mut url, from, id),
            Target::External(referent) => {
                let glob = &self.library.module(from?).glob;
                let (module, name) = glob.referent_name(&glob.referents[referent as usize]);
                push_all(&mut url, [self.base(module)?, &to_file(module), ".html"]);
                if !name.is_empty() {
                    push_fragment(&mut url, &anchor(name));
                }
            }
        }
        Some(url)
    }

    pub fn base(&self, module: &str) -> Option<&str> {
        self.bases
            .iter()
            .find(|(namespace, _)| is_under(module, namespace))
            .map(|(_, url)| url.as_str())
    }

    /// A module's source, with `-doc-source-url`.
    pub fn source(&self, file: u32) -> Option<String> {
        let path = utf8_percent_encode(&self.library.module(file).project_path, IN_PATH);
        Some(format!("{}{path}", self.source_base.as_ref()?))
    }
}
