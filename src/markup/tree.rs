//! The one document type that every dialect is read into.

use crate::base::diagnostic::NESTING_LIMIT;
use crate::base::span::Offset;

/// A piece of a document.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Text(String),
    /// Rocq code within a line.
    Code(String),
    Verbatim(String),
    Block(BlockKind, String),
    /// A formula. `at` is its place in the source, for warnings, as it is in the other nodes.
    Math {
        tex: String,
        display: bool,
        at: Offset,
    },
    /// The author's own HTML, which need not be balanced.
    Html(String),
    /// HTML of our own, which stands in for a node whose names have been looked up.
    Rendered(String),
    Image {
        url: String,
        alt: String,
        at: Offset,
    },
    FootnoteReference(String),
    Checkbox(bool),
    LineBreak,
    Rule,
    Element(Tag, Vec<Node>),
}

/// What a block of preformatted text holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BlockKind {
    Rocq,
    Verbatim,
    /// A name on each line, whose statements a guide shows.
    Quote,
    /// Preformatted text whose lines may read `name args == meaning`.
    Glossary,
    /// All the text of a plain frame, which may have such lines too.
    Header,
}

impl BlockKind {
    /// Whether its lines can be entries that document names.
    pub fn has_entries(self) -> bool {
        matches!(self, Self::Glossary | Self::Header)
    }
}

/// The sort of a node that holds other nodes.
#[derive(Clone, Debug, PartialEq)]
pub enum Tag {
    Paragraph,
    /// A title, with its level from 1.
    Title(u8),
    /// A list, with its first number if it is numbered.
    List(Option<u64>),
    Item,
    Quote,
    Emphasis,
    Strong,
    Strike,
    Link {
        url: String,
        title: String,
        at: Offset,
    },
    /// A link that has been looked up, with the attributes of its element.
    Resolved(String),
    /// Only the place in a Markdown file of the code, the block or the cell's content within it.
    Located(Offset),
    Table,
    Row,
    Cell {
        heading: bool,
        align: Option<&'static str>,
    },
    Definitions,
    Term,
    Meaning,
    Footnote(String),
}

/// Visits every node, parents first.
pub fn walk<'a>(nodes: &'a [Node], visit: &mut impl FnMut(&'a Node)) {
    for node in nodes {
        visit(node);
        if let Node::Element(_, children) = node {
            walk(children, visit);
        }
    }
}

/// The words alone, on one line.
pub fn plain_text(nodes: &[Node]) -> String {
    let mut text = String::new();
    walk(nodes, &mut |node| match node {
        Node::Text(words) | Node::Code(words) | Node::Verbatim(words) => text.push_str(words),
        Node::Math { tex: words, .. } | Node::Image { alt: words, .. } => text.push_str(words),
        Node::Html(html) => text.push_str(&super::html::without_tags(html)),
        Node::LineBreak => text.push(' '),
        _ => {}
    });
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Builds a tree whose depth is bounded, so that what walks it cannot overflow the stack.
#[derive(Default)]
pub struct Builder {
    nodes: Vec<Node>,
    /// Each open element, with the nodes that came before it.
    open: Vec<(Tag, Vec<Node>)>,
    /// How many open elements are past the limit. Their content joins their parent's.
    flattened: usize,
    pub too_deep: bool,
}

impl Builder {
    /// Starts an element.
    pub fn open(&mut self, tag: Tag) {
        // A level of a list is two elements.
        if self.open.len() > 2 * NESTING_LIMIT {
            self.flattened += 1;
            self.too_deep = true;
            self.text(" ");
        } else {
            self.open.push((tag, std::mem::take(&mut self.nodes)));
        }
    }

    /// Ends the innermost element.
    pub fn close(&mut self) {
        if self.flattened > 0 {
            self.flattened -= 1;
        } else if let Some((tag, before)) = self.open.pop() {
            let mut children = std::mem::replace(&mut self.nodes, before);
            children.shrink_to_fit();
            self.nodes.push(Node::Element(tag, children));
        }
    }

    /// Adds a node to the innermost element.
    pub fn push(&mut self, node: Node) {
        self.nodes.push(node);
    }

    /// Adds a whole element.
    pub fn element(&mut self, tag: Tag, children: Vec<Node>) {
        self.open(tag);
        self.nodes.extend(children);
        self.close();
    }

    /// Adds some text.
    pub fn text(&mut self, text: &str) {
        push_text(&mut self.nodes, text);
    }

    /// Ends every element, and gives the tree.
    pub fn finish(mut self) -> Vec<Node> {
        while !self.open.is_empty() {
            self.close();
        }
        self.nodes.shrink_to_fit();
        self.nodes
    }
}

/// Appends text to some nodes, joining it to text that is there.
pub fn push_text(nodes: &mut Vec<Node>, text: &str) {
    match nodes.last_mut() {
        Some(Node::Text(last)) => last.push_str(text),
        _ if text.is_empty() => {}
        _ => nodes.push(Node::Text(text.to_owned())),
    }
}
