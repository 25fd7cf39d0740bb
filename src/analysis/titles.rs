//! The titles of a page.

use rustc_hash::FxHashMap;

use crate::base::id::with_ids;
use crate::base::name::short_name;
use crate::markup::{Document, Node, Tag, plain_text, walk};
use crate::module::Module;
use crate::syntax::CommentId;

pub struct Title {
    /// From 1.
    pub level: u8,
    pub text: String,
    /// With `repeat`, this names it within its page.
    pub slug: String,
    /// How many earlier titles of the page have this slug.
    pub repeat: usize,
    /// The comment that it stands in.
    pub comment: CommentId,
}

impl Title {
    /// Lower-case words joined by `-`.
    pub fn slug_of(text: &str) -> String {
        const LONGEST: usize = 80;
        let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
        let words: Vec<&str> = text.split(is_separator).filter(|word| !word.is_empty()).collect();
        let slug: String = words.join("-").to_lowercase().chars().take(LONGEST).collect();
        slug.trim_end_matches('-').to_owned()
    }
}

#[derive(Default)]
pub struct Titles {
    /// In the order of the page.
    pub all: Vec<Title>,
    /// What the first title says, where the page's heading shows that. It is then not among `all`.
    pub subtitle: Option<String>,
}

impl Titles {
    pub fn of_documents(documents: &[Document]) -> Titles {
        let mut all = Vec::new();
        let mut seen: FxHashMap<String, usize> = FxHashMap::default();
        for (comment, document) in with_ids(documents) {
            walk(&document.nodes, &mut |node| {
                if let Node::Element(Tag::Title(level), content) = node {
                    let text = plain_text(content);
                    let slug = Title::slug_of(&text);
                    let repeat = seen.entry(slug.clone()).or_default();
                    all.push(Title { level: *level, text, slug, repeat: *repeat, comment });
                    *repeat += 1;
                }
            });
        }
        Titles { all, subtitle: None }
    }

    pub fn of_module(module: &Module, wants_subtitle: bool) -> Titles {
        let mut titles = Self::of_documents(&module.documents);
        if wants_subtitle
            && let Some(first) = titles.all.first()
            && let Some(subtitle) = after_module_name(&first.text, module)
        {
            titles.subtitle = Some(subtitle.to_owned());
            titles.all.remove(0);
        }
        titles
    }
}

/// `Lists and trees` for the title `Data : Lists and trees` in the module `Data`.
pub fn after_module_name<'t>(title: &'t str, module: &Module) -> Option<&'t str> {
    Some(title.strip_prefix(short_name(&module.name))?.trim_start().strip_prefix(':')?.trim())
}
