//! Turns the names and the paths in a Markdown file into links, and notes what it cites.
//!
//! This file walks the document. `code`, `links`, `quote` and `table` each do one kind of node.

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::SiteFiles;
use super::names::{Named, SiteNames};
use super::row::Row;
use super::summary::{Citation, CitingPlace};
use crate::base::diagnostic::Fault;
use crate::base::span::{Lines, Offset};
use crate::markup::{BlockKind, Node, Tag, plain_text};
use crate::module::ModuleId;
use crate::project::MarkdownFile;
use crate::site::html::escape::push_all;
use crate::site::prose::Math;

/// How far from the start of its node a word is looked for.
const LONGEST_NODE: usize = 4000;

/// What every Markdown file of a site is resolved against.
pub struct Surroundings<'a> {
    pub names: SiteNames<'a>,
    pub files: SiteFiles<'a>,
    pub math: &'a Math,
    /// The address under which the project's files are online.
    pub source_base: Option<String>,
    /// The URL of the front page, if there is one.
    pub front: Option<String>,
    /// Whether the output folder has a file.
    pub has_file: &'a dyn Fn(&str) -> bool,
}

/// What a walk has found.
#[derive(Default)]
pub struct Findings {
    pub faults: Vec<Fault>,
    pub citations: Vec<Citation>,
    /// The project's files that links lead to, and that are neither on the site nor online.
    pub unshown: Vec<String>,
}

/// One walk over one file.
pub struct Resolver<'r, 'a> {
    pub(super) site: &'r Surroundings<'a>,
    pub(super) file: &'r MarkdownFile,
    pub(super) findings: Findings,
    /// Where the node stands that is being read, or the word that was last looked for in it.
    pub(super) at: Offset,
    pub(super) in_link: bool,
    pub(super) row: Option<Row<'r>>,
    title: String,
    /// The places that have cited each declaration, by its module and its anchor.
    cited: FxHashMap<(String, String), FxHashSet<CitingPlace>>,
    pub(super) lines: FxHashMap<ModuleId, Lines>,
    /// For each guide that a link has named, the id that each fragment means.
    pub(super) fragments: FxHashMap<&'r str, FxHashMap<String, String>>,
}

/// The nodes of a file with their links made, and what was found on the way.
pub fn resolve(site: &Surroundings, file: &MarkdownFile) -> (Vec<Node>, Findings) {
    let mut resolver = Resolver {
        site,
        file,
        findings: Findings::default(),
        at: 0,
        in_link: false,
        row: None,
        title: String::new(),
        cited: FxHashMap::default(),
        lines: FxHashMap::default(),
        fragments: FxHashMap::default(),
    };
    (resolver.nodes(&file.document.nodes), resolver.findings)
}

impl Resolver<'_, '_> {
    pub(super) fn nodes(&mut self, nodes: &[Node]) -> Vec<Node> {
        nodes.iter().map(|node| self.node(node)).collect()
    }

    fn node(&mut self, node: &Node) -> Node {
        match node {
            Node::Code(code) => self.code(code),
            Node::Block(BlockKind::Rocq, code) => self.fence(code),
            Node::Block(BlockKind::Quote, names) => self.quotes(names),
            Node::Html(html) => Node::Html(self.within_html(html)),
            Node::Text(text) if self.row.is_some() && !self.in_link => self.cell_text(text),
            Node::Element(Tag::Table, rows) => Node::Element(Tag::Table, self.table(rows)),
            Node::Element(Tag::Link { url, title, at }, text) => {
                self.at = *at;
                self.link(url, title, text)
            }
            Node::Element(tag, children) => {
                match tag {
                    Tag::Located(at) => self.at = *at,
                    Tag::Title(1..) => self.title = plain_text(children),
                    _ => {}
                }
                Node::Element(tag.clone(), self.nodes(children))
            }
            _ => node.clone(),
        }
    }

    /// Some nodes as one, with no element around them.
    pub(super) fn grouped(&self, nodes: Vec<Node>) -> Node {
        Node::Element(Tag::Located(self.at), nodes)
    }

    /// Warns at the next place that has `word`.
    pub(super) fn warn(&mut self, word: &str, message: String, hint: &'static str) {
        let rest = self.file.file.text.get(self.at as usize..).unwrap_or("");
        let near = &rest[..rest.floor_char_boundary(LONGEST_NODE)];
        let at = self.at + near.find(word).unwrap_or(0) as Offset;
        self.findings.faults.push(Fault::new(at, "stale-guide", message, hint));
    }

    /// The one thing that a name means. If there is none or more, that is a warning.
    pub(super) fn only_or_warn<'n>(
        &mut self,
        name: &str,
        found: &[Named<'n>],
    ) -> Option<Named<'n>> {
        let names = &self.site.names;
        match found {
            [only] => return Some(*only),
            [] => {
                let message = format!("nothing is named `{name}`{}", names.suggestion(name, None));
                self.warn(
                    name,
                    message,
                    "correct the name; one of an installed library needs `--deps`",
                );
            }
            _ => {
                let message = format!("`{name}` fits several names: {}", names.listing(found));
                self.warn(name, message, "write more of its full name");
            }
        }
        None
    }

    /// The attributes of a link that cites a declaration. A place that the declaration will lead back
    /// to has an id.
    pub(super) fn cite(&mut self, named: Named) -> Option<String> {
        let mut attributes = self.site.names.attributes(named)?;
        let label = self.row.as_ref().and_then(|row| row.label.clone());
        let place = label.map_or_else(|| CitingPlace::Title(self.title.clone()), CitingPlace::Row);
        if let Some((module, anchor)) = self.site.names.address(named) {
            let places = self.cited.entry((module.clone(), anchor.clone())).or_default();
            if places.insert(place.clone()) {
                let citation = Citation { module, anchor, repeat: places.len() - 1, place };
                push_all(&mut attributes, [" id=\"", &citation.id(), "\""]);
                self.findings.citations.push(citation);
            }
        }
        Some(attributes)
    }
}
