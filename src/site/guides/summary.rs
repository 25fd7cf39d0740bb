//! What the other pages and the search know of a guide.
//!
//! An output folder stores it for the runs that add to the site, so its JSON is a stored format: a
//! field that is added needs a default.

use serde::{Deserialize, Serialize};

use crate::analysis::{Title, Titles};
use crate::base::span::shortened;
use crate::markup::html::without_tags;
use crate::markup::{Document, Node, Tag, plain_text};
use crate::site::html::{Link, url};
use crate::site::prose::{authors_ids, github_slug};

const LONGEST_DESCRIPTION: usize = 160;

/// One guide, in short.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct GuideSummary {
    /// The file name of its page.
    pub page: String,
    /// Its file's path within the project.
    pub path: String,
    pub title: String,
    /// The line that sums it up, or nothing.
    pub description: String,
    /// Its parts, each under a title. That of the first is the page's heading.
    pub sections: Vec<Section>,
    /// The ids in its author's own HTML.
    pub ids: Vec<String>,
    pub citations: Vec<Citation>,
}

/// A title with the text under it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Section {
    pub level: u8,
    pub title: String,
    /// How many earlier titles have the same slug.
    pub repeat: usize,
    pub text: String,
}

/// A place that names a declaration.
#[derive(Clone, Serialize, Deserialize)]
pub struct Citation {
    pub module: String,
    pub anchor: String,
    /// How many earlier places of the guide name that declaration.
    pub repeat: usize,
    pub place: CitingPlace,
}

/// What a reader knows a citation's place by.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CitingPlace {
    /// The label of a table's row, such as `Theorem 3.1`.
    Row(String),
    /// The title above it, or nothing if that is the page's heading.
    Title(String),
}

impl Section {
    /// The id of its title.
    pub fn id(&self) -> String {
        url::title_id(&Title::slug_of(&self.title), self.repeat)
    }
}

impl Citation {
    /// The id of its place.
    pub fn id(&self) -> String {
        url::citation_id(&self.module, &self.anchor, self.repeat)
    }
}

impl GuideSummary {
    /// Sums a document up. Its page, its path and its citations are left to fill in.
    pub fn of(document: &Document, titles: &Titles, keeps_ids: bool) -> GuideSummary {
        let mut texts = vec![String::new()];
        add_texts(&document.nodes, &mut texts);
        // What stands before the heading belongs to it.
        let opening = texts.remove(0);
        texts.iter_mut().take(1).for_each(|first| first.insert_str(0, &opening));
        let section = |(title, text): (&Title, String)| Section {
            level: title.level,
            title: title.text.clone(),
            repeat: title.repeat,
            text: Vec::from_iter(text.split_whitespace()).join(" "),
        };
        GuideSummary {
            title: titles.all.first().map(|it| it.text.clone()).unwrap_or_default(),
            description: description_of(document),
            sections: titles.all.iter().zip(texts).map(section).collect(),
            ids: if keeps_ids { authors_ids(document) } else { Vec::new() },
            ..GuideSummary::default()
        }
    }

    /// The URL of its page.
    pub fn url(&self) -> String {
        url::to_file(&self.page)
    }

    /// A link to its page.
    pub fn link(&self) -> Link {
        Link::new(&self.title, self.url())
    }

    /// Each fragment that a link can have, ours or a code host's, with the id that it means.
    pub fn fragments(&self) -> impl Iterator<Item = (String, String)> {
        let of_titles = self.sections.iter().flat_map(|it| {
            let spellings = [Title::slug_of(&it.title), github_slug(&it.title, it.repeat), it.id()];
            spellings.map(|spelling| (spelling, it.id()))
        });
        self.ids.iter().map(|id| (id.clone(), id.clone())).chain(of_titles)
    }
}

/// Appends the words to the last of `texts`, and starts a new one at each title.
fn add_texts(nodes: &[Node], texts: &mut Vec<String>) {
    for node in nodes {
        let words = match node {
            Node::Element(Tag::Title(_), _) => {
                texts.push(String::new());
                continue;
            }
            Node::Element(tag, children) => {
                add_texts(children, texts);
                let ends_words = matches!(
                    tag,
                    Tag::Paragraph | Tag::Item | Tag::Cell { .. } | Tag::Term | Tag::Meaning
                );
                if ends_words { " ".into() } else { String::new() }
            }
            Node::Text(words) | Node::Code(words) | Node::Math { tex: words, .. } => words.clone(),
            Node::Block(_, words) | Node::Image { alt: words, .. } => format!(" {words} "),
            Node::Html(html) => without_tags(html) + " ",
            _ => " ".into(),
        };
        texts.iter_mut().next_back().into_iter().for_each(|text| text.push_str(&words));
    }
}

/// The first sentence of the first paragraph that has words of its own.
fn description_of(document: &Document) -> String {
    let has_words = |node: &Node| matches!(node, Node::Text(text) if !text.trim().is_empty());
    let first = document.nodes.iter().find_map(|node| match node {
        Node::Element(Tag::Paragraph, words) if words.iter().any(has_words) => {
            Some(plain_text(words))
        }
        _ => None,
    });
    let mut text = first.unwrap_or_default();
    let starts_sentence = |at: &usize| text[at + 2..].starts_with(char::is_uppercase);
    let end = text.match_indices(". ").map(|(at, _)| at).find(starts_sentence);
    text.truncate(end.map_or(text.len(), |dot| dot + 1));
    shortened(text, LONGEST_DESCRIPTION)
}
