//! The line that sums a module up: its opening title, else the first sentence that describes it.

use super::titles::after_module_name;
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::base::span::Offset;
use crate::markup::{Node, Tag, plain_text, walk};
use crate::module::Module;

const LONGEST: usize = 160;
/// How many of a module's first paragraphs and titles are looked at.
const REACH: usize = 8;

/// How a line about authors, dates or rights starts, in lower case.
const CREDIT_STARTS: [&str; 15] = [
    "author",
    "by ",
    "contributor",
    "created by",
    "date:",
    "(c)",
    "maintainer",
    "written by",
    "version",
    "last modified",
    "last updated",
    "started",
    "file:",
    "$id",
    "this file is part of",
];
/// What such a line holds.
const CREDIT_SIGNS: [&str; 8] = [
    "copyright",
    "©",
    "licence",
    "license",
    "all rights reserved",
    "distributed under",
    "free software",
    "warranty",
];
/// Titles of a part, which say nothing of the whole.
const PART_TITLES: [&str; 4] = ["Contents", "Table of contents", "Imports", "Preamble"];

/// The line that sums a module up. It is empty if nothing describes the module.
pub fn of_module(module: &Module) -> String {
    let says_something = |text: &String| {
        text != short_name(&module.name) && !PART_TITLES.iter().any(|title| text.starts_with(title))
    };
    let is_title = |block: &&Node| matches!(block, Node::Element(Tag::Title(1), _));
    // A few words before the title are a credit, whatever they say.
    let is_slight =
        |block: &&Node| summary_of(block).is_none_or(|text| text.split(' ').count() < 7);
    let title = opening(module).find(|block| is_title(block) || !is_slight(block)).filter(is_title);
    let mut candidates = title.into_iter().chain(opening(module));
    let summary = candidates.find_map(|block| summary_of(block).filter(says_something));
    let summary = summary.unwrap_or_default();
    after_module_name(&summary, module).unwrap_or(&summary).to_owned()
}

/// The first blocks of documentation. What follows the first definition is about a part.
fn opening(module: &Module) -> impl Iterator<Item = &Node> {
    let source = &module.source;
    let sets_the_scene = |kind: Kind| {
        kind.is_scope() || matches!(kind, Kind::Variable | Kind::Notation | Kind::Abbreviation)
    };
    let mut shown = source.declarations.iter().filter(|found| !source.is_omitted(found.span.start));
    let first = shown.find(|declaration| !sets_the_scene(declaration.kind));
    let code_start = first.map_or(Offset::MAX, |first| first.span.start);
    let count = source.comments.partition_point(|comment| comment.span.start < code_start);
    module.documents[..count].iter().flat_map(|document| &document.nodes).take(REACH)
}

fn summary_of(block: &Node) -> Option<String> {
    let text = match block {
        Node::Element(Tag::Title(_), content) if !has_formula_commands(content) => {
            let title = plain_text(content);
            return describes(&title).then(|| shortened(&title));
        }
        Node::Element(Tag::Paragraph, content) => plain_text(content),
        Node::Block(kind, text) if kind.has_entries() => {
            let is_prose = |line: &&str| !line.trim().is_empty() && !line.contains(" == ");
            let opening = text.lines().take(8).take_while(is_prose);
            opening.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
        }
        _ => return None,
    };
    let sentence = first_sentence(&text);
    let has_formula = || has_formula_commands(std::slice::from_ref(block));
    let is_latex = sentence.contains('\\') && has_formula();
    (describes(sentence) && !is_latex && !lists_people(sentence)).then(|| shortened(sentence))
}

/// Whether a formula among these nodes has a command. A summary is plain text, in which `\alpha`
/// would stand as typed.
fn has_formula_commands(nodes: &[Node]) -> bool {
    let mut found = false;
    walk(nodes, &mut |node| found |= matches!(node, Node::Math { tex, .. } if tex.contains('\\')));
    found
}

fn describes(text: &str) -> bool {
    let has_command = text.split('\\').skip(1).any(|command| {
        command.trim_start_matches(|c: char| c.is_ascii_alphabetic()).starts_with('{')
    });
    text.contains(char::is_alphabetic) && !has_command && !is_credit(text)
}

fn is_credit(text: &str) -> bool {
    let lower = text.to_lowercase();
    let starts_so = |start: &&str| {
        // `Authors:` but not `Authorization`.
        let rest = lower.strip_prefix(start).map(|rest| rest.trim_start_matches('s'));
        rest.is_some_and(|rest| start.ends_with(' ') || !rest.starts_with(char::is_alphabetic))
    };
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_year = |word: &str| word.parse().is_ok_and(|year: u16| (1980..2100).contains(&year));
    let is_address = |word: &str| {
        word.split_once('@').is_some_and(|(name, host)| {
            name.len() > 1 && host.contains('.') && host.starts_with(char::is_alphabetic)
        })
    };
    // `Ann Smith and Bob Jones, March 2019`
    let small_words = words().filter(|word| word.starts_with(char::is_lowercase)).count();
    CREDIT_STARTS.iter().any(starts_so) && (small_words < 6 || lower.starts_with("author"))
        || CREDIT_SIGNS.iter().any(|sign| lower.contains(sign))
        || text.split(' ').any(is_address)
        || (words().any(is_year) && small_words < 3)
}

/// Whether a text is a list of people, such as `Ann Smith, Bob van Dijk and Eve Jones`.
fn lists_people(text: &str) -> bool {
    let is_person = |name: &str| {
        let words: Vec<&str> = name.split_whitespace().collect();
        let fits = |word: &&str| {
            word.starts_with(char::is_uppercase) || ["van", "von", "der", "de"].contains(word)
        };
        (2..=4).contains(&words.len()) && words.iter().all(fits)
    };
    let names = text.split(',').flat_map(|part| part.split(" and "));
    let names: Vec<&str> = names.filter(|name| !name.trim().is_empty()).collect();
    names.len() > 1 && names.into_iter().all(is_person)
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
