//! URLs within prose, bare or with words.

use super::tree::{Node, Tag, push_text};
use crate::base::span::Offset;

const SCHEMES: [&str; 3] = ["https://", "http://", "ftp://"];

/// The URL that starts at `at`, without the punctuation after it.
pub fn url_at(text: &str, at: usize) -> Option<&str> {
    let rest = &text[at..];
    let scheme = SCHEMES.into_iter().find(|scheme| rest.starts_with(scheme))?;
    if text[..at].ends_with(|c: char| c.is_ascii_alphanumeric())
        || !rest[scheme.len()..].starts_with(char::is_alphanumeric)
    {
        return None;
    }
    let mut depth = 0;
    let ends = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        let is_foreign_punctuation = !c.is_ascii() && !c.is_alphanumeric() && c != '–';
        depth < 0 || c.is_whitespace() || "<>\"`[]{}|\\".contains(c) || is_foreign_punctuation
    };
    let url = &rest[..rest.find(ends).unwrap_or(rest.len())];
    Some(url.trim_end_matches(['.', ',', ';', ':', '!', '?', '\'', '*']))
}

/// A link with words, as coqdoc writes it in double braces.
pub struct BracedLink<'t> {
    pub url: &'t str,
    pub words: &'t str,
    pub length: usize,
}

/// Reads `{{URL}}`, `{{URL} words}` or `{{URL words}}`. A Hoare triple's `{{P}}` is none of these.
pub fn braced_link(text: &str) -> Option<BracedLink<'_>> {
    const LONGEST: usize = 2000;
    let inside = text[..text.floor_char_boundary(LONGEST)].strip_prefix("{{")?.trim_ascii_start();
    let (url, rest) =
        inside.split_at(inside.find(|c: char| "{}".contains(c) || c.is_whitespace())?);
    let file = url.split('#').next().unwrap_or(url);
    let is_url = SCHEMES.iter().chain(&["mailto:"]).any(|scheme| url.starts_with(scheme))
        || [".html", ".pdf"].iter().any(|ending| file.ends_with(ending));
    if !is_url {
        return None;
    }
    let (words, after) = match rest.strip_prefix('}') {
        Some(rest) => rest.split_once('}')?,
        None => rest.split_once("}}")?,
    };
    let words = Some(words.trim()).filter(|words| !words.is_empty()).unwrap_or(url);
    let length = text.floor_char_boundary(LONGEST) - after.len();
    Some(BracedLink { url, words, length })
}

/// A link whose text is plain words.
pub fn link_to(url: &str, words: &str, at: Offset) -> Node {
    let tag = Tag::Link { url: url.to_owned(), title: String::new(), at };
    Node::Element(tag, vec![Node::Text(words.to_owned())])
}

/// The nodes of a plain text, with each URL in it made a link.
pub fn with_urls_linked(text: &str, origin: Offset) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut done = 0;
    for at in memchr::memchr2_iter(b'h', b'f', text.as_bytes()) {
        if at >= done
            && let Some(url) = url_at(text, at)
        {
            push_text(&mut nodes, &text[done..at]);
            nodes.push(link_to(url, url, origin));
            done = at + url.len();
        }
    }
    push_text(&mut nodes, &text[done..]);
    nodes
}
