//! The titles of a page.

use rustc_hash::FxHashMap;

use crate::base::dialect::Dialect;
use crate::base::id::with_ids;
use crate::base::name::short_name;
use crate::base::span::Offset;
use crate::markup::{Document, Node, Tag, plain_text, walk};
use crate::module::Module;
use crate::syntax::{Comment, CommentId, Role, Source};

/// One title of a page.
pub struct Title {
    /// How deep it lies, from 1.
    pub level: u8,
    pub text: String,
    /// Its words as an id. Together with `repeat`, this names it within its page.
    pub slug: String,
    /// How many earlier titles of the page have this slug.
    pub repeat: usize,
    /// The comment that it stands in.
    pub comment: CommentId,
    /// Whether it is a subtitle within the module's header, and so is not above any code.
    pub is_inner: bool,
    /// Its number from 1 among the page's titles that coqdoc reads too, if it is one of those.
    pub classic_number: Option<usize>,
}

impl Title {
    /// A title's words in lower case, joined by `-`.
    pub fn slug_of(text: &str) -> String {
        const LONGEST: usize = 80;
        let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
        let words: Vec<&str> = text.split(is_separator).filter(|word| !word.is_empty()).collect();
        let slug: String = words.join("-").to_lowercase().chars().take(LONGEST).collect();
        slug.trim_end_matches('-').to_owned()
    }
}

/// The titles of one page.
#[derive(Default)]
pub struct Titles {
    /// Every title, in the order of the page.
    pub all: Vec<Title>,
    /// What the first title says, where the page's heading shows that. It is then not among `all`.
    pub subtitle: Option<String>,
    /// How many titles are in the classic markup.
    pub classic_count: usize,
}

impl Titles {
    /// Finds the titles in some documents.
    pub fn of_documents(documents: &[Document]) -> Titles {
        let mut all = Vec::new();
        let mut seen: FxHashMap<String, usize> = FxHashMap::default();
        for (comment, document) in with_ids(documents) {
            walk(&document.nodes, &mut |node| {
                if let Node::Element(Tag::Title(level), content) = node {
                    let text = plain_text(content);
                    let slug = Title::slug_of(&text);
                    let repeat = seen.entry(slug.clone()).or_default();
                    all.push(Title {
                        level: *level,
                        text,
                        slug,
                        repeat: *repeat,
                        comment,
                        is_inner: false,
                        classic_number: None,
                    });
                    *repeat += 1;
                }
            });
        }
        Titles { all, ..Titles::default() }
    }

    /// Finds a module's titles. With `wants_subtitle`, a first one such as `F : text` becomes its
    /// subtitle.
    pub fn of_module(module: &Module, wants_subtitle: bool) -> Titles {
        let mut titles = Self::of_documents(&module.documents);
        titles.place_in(&module.source);
        if wants_subtitle
            && let Some(first) = titles.all.first()
            && let Some(subtitle) = after_module_name(&first.text, module)
        {
            titles.subtitle = Some(subtitle.to_owned());
            titles.all.remove(0);
        }
        titles
    }

    /// Notes for each title what follows from the comment that it stands in.
    fn place_in(&mut self, source: &Source) {
        let code_start = source.declarations.first().map_or(Offset::MAX, |first| first.span.start);
        let mut comment_before = None;
        for title in &mut self.all {
            let Comment { role, span, .. } = source.comments[title.comment];
            let is_header = role == Role::Doc(Dialect::MarkdownFrame) && span.start < code_start;
            title.is_inner =
                comment_before.replace(title.comment) == Some(title.comment) && is_header;
            if matches!(role, Role::Doc(Dialect::Classic) | Role::Beside) {
                self.classic_count += 1;
                title.classic_number = Some(self.classic_count);
            }
        }
    }
}

/// What follows the module's name in a title: `Lists and trees` for `Data : Lists and trees`.
pub fn after_module_name<'t>(title: &'t str, module: &Module) -> Option<&'t str> {
    Some(title.strip_prefix(short_name(&module.name))?.trim_start().strip_prefix(':')?.trim())
}
