//! The titles of a page, with their ids, and the line that sums it up.

use rustc_hash::FxHashMap;

use super::url;
use crate::comment::{Document, Node, Tag, plain_text, walk};
use crate::module::Module;
use crate::name::short_name;

const LONGEST_SUMMARY: usize = 160;

pub struct Title {
    /// From 1.
    pub level: u8,
    pub text: String,
    pub id: String,
}

#[derive(Default)]
pub struct Titles {
    /// In the order of the page.
    pub all: Vec<Title>,
    /// With `--lib-subtitles`, what the first title says. That title is then not shown.
    pub subtitle: Option<String>,
    pub summary: String,
}

impl Titles {
    pub fn of_documents(documents: &[Document]) -> Titles {
        let mut all = Vec::new();
        let mut seen: FxHashMap<String, usize> = FxHashMap::default();
        for document in documents {
            walk(&document.nodes, &mut |node| {
                if let Node::Element(Tag::Title(level), content) = node {
                    let text = plain_text(content);
                    let slug = url::slug(&text);
                    let repeat = seen.entry(slug.clone()).or_default();
                    all.push(Title { level: *level, text, id: url::title_id(&slug, *repeat) });
                    *repeat += 1;
                }
            });
        }
        Titles { all, ..Titles::default() }
    }

    pub fn of_module(module: &Module, wants_subtitle: bool) -> Titles {
        let mut titles = Self::of_documents(&module.documents);
        let name = short_name(&module.name);
        let after_name = |text: &str| {
            Some(text.strip_prefix(name)?.trim_start().strip_prefix(':')?.trim().to_owned())
        };
        titles.subtitle =
            titles.all.first().filter(|_| wants_subtitle).and_then(|first| after_name(&first.text));
        if titles.subtitle.is_some() {
            titles.all.remove(0);
        }
        let blocks = || module.documents.iter().flat_map(|document| &document.nodes).take(6);
        // Authors and dates often stand before the title; a title after the first declaration is a part's.
        let code_start =
            module.source.declarations.first().map_or(u32::MAX, |first| first.span.start);
        let opening =
            module.source.comments.partition_point(|comment| comment.span.start < code_start);
        let opening = module.documents[..opening].iter().flat_map(|document| &document.nodes);
        let is_short =
            |block: &&Node| summary_of(block).is_none_or(|text| text.split(' ').count() < 7);
        let after_credits = opening.take(6).find(|block| is_title(block) || !is_short(block));
        let says_something = |text: &String| text != name && !text.starts_with("Contents");
        let summary = after_credits
            .filter(|block| is_title(block))
            .into_iter()
            .chain(blocks())
            .find_map(|block| summary_of(block).filter(says_something));
        titles.summary = summary.map(|text| after_name(&text).unwrap_or(text)).unwrap_or_default();
        titles
    }
}

fn is_title(block: &Node) -> bool {
    matches!(block, Node::Element(Tag::Title(1), _))
}

fn summary_of(block: &Node) -> Option<String> {
    let text = match block {
        Node::Element(Tag::Title(_), content) => return Some(shortened(&plain_text(content))),
        Node::Element(Tag::Paragraph, content) => plain_text(content),
        Node::Block(crate::comment::BlockKind::Glossary, text) => {
            let opening = text
                .lines()
                .take(8)
                .take_while(|line| !line.trim().is_empty() && !line.contains(" == "));
            opening.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
        }
        _ => return None,
    };
    // A dot after an initial or within `e.g.` ends no sentence.
    let ends = |&(dot, _): &(usize, &str)| {
        let word = text[..dot].rsplit([' ', '.']).next().unwrap_or("");
        word.chars().count() > 1 && !text[dot + 2..].starts_with(char::is_lowercase)
    };
    let end = text.match_indices(". ").take(20).find(ends).map_or(text.len(), |(dot, _)| dot + 1);
    text.contains(char::is_alphabetic).then(|| shortened(&text[..end]))
}

fn shortened(text: &str) -> String {
    if text.len() <= LONGEST_SUMMARY {
        return text.to_owned();
    }
    let start = &text[..text.floor_char_boundary(LONGEST_SUMMARY)];
    format!("{}…", start.rsplit_once(' ').map_or(start, |(words, _)| words))
}
