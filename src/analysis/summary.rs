//! The line that sums a module up.

use super::titles::after_module_name;
use crate::base::name::short_name;
use crate::base::span::Offset;
use crate::markup::{BlockKind, Node, Tag, plain_text};
use crate::module::Module;

const LONGEST: usize = 160;
/// How many of a module's first paragraphs and titles are looked at.
const REACH: usize = 6;

pub fn of_module(module: &Module) -> String {
    let blocks = module.documents.iter().flat_map(|document| &document.nodes).take(REACH);
    let says_something =
        |text: &String| text != short_name(&module.name) && !text.starts_with("Contents");
    let mut candidates = opening_title(module).into_iter().chain(blocks);
    let summary = candidates.find_map(|block| summary_of(block).filter(says_something));
    let summary = summary.unwrap_or_default();
    after_module_name(&summary, module).unwrap_or(&summary).to_owned()
}

/// Authors and dates often stand before the title; a title after the first declaration is a part's.
fn opening_title(module: &Module) -> Option<&Node> {
    let source = &module.source;
    let code_start = source.declarations.first().map_or(Offset::MAX, |first| first.span.start);
    let opening = source.comments.partition_point(|comment| comment.span.start < code_start);
    let blocks = module.documents[..opening].iter().flat_map(|document| &document.nodes);
    let is_title = |block: &&Node| matches!(block, Node::Element(Tag::Title(1), _));
    let is_credit =
        |block: &&Node| summary_of(block).is_none_or(|text| text.split(' ').count() < 7);
    blocks.take(REACH).find(|block| is_title(block) || !is_credit(block)).filter(is_title)
}

fn summary_of(block: &Node) -> Option<String> {
    let text = match block {
        Node::Element(Tag::Title(_), content) => return Some(shortened(&plain_text(content))),
        Node::Element(Tag::Paragraph, content) => plain_text(content),
        Node::Block(BlockKind::Glossary, text) => {
            let is_prose = |line: &&str| !line.trim().is_empty() && !line.contains(" == ");
            let opening = text.lines().take(8).take_while(is_prose);
            opening.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
        }
        _ => return None,
    };
    text.contains(char::is_alphabetic).then(|| shortened(first_sentence(&text)))
}

fn first_sentence(text: &str) -> &str {
    // A dot after an initial or within `e.g.` ends no sentence.
    let ends_sentence = |&dot: &usize| {
        let word = text[..dot].rsplit([' ', '.']).next().unwrap_or("");
        word.chars().count() > 1 && !text[dot + 2..].starts_with(char::is_lowercase)
    };
    let mut dots = text.match_indices(". ").take(20).map(|(dot, _)| dot);
    dots.find(ends_sentence).map_or(text, |dot| &text[..=dot])
}

fn shortened(text: &str) -> String {
    if text.len() <= LONGEST {
        return text.to_owned();
    }
    let start = &text[..text.floor_char_boundary(LONGEST)];
    format!("{}…", start.rsplit_once(' ').map_or(start, |(words, _)| words))
}
