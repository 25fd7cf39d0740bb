//! reStructuredText within a paragraph: emphasis, literals, roles and links.

use super::targets::Targets;
use crate::base::span::Offset;
use crate::markup::tree::{Node, Tag, push_text};
use crate::markup::urls::{link_to, url_at};

/// How far a closing mark is looked for, which keeps many open ones cheap.
const REACH: usize = 1000;

/// Reads the markup within a paragraph.
pub fn parse(text: &str, at: Offset, targets: &Targets) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut index = 0;
    while let Some(c) = text[index..].chars().next() {
        let may_open = !text[..index].ends_with(char::is_alphanumeric);
        let found = if may_open { markup_at(text, index, at, targets) } else { None };
        index += match (found, &text[index + c.len_utf8()..]) {
            (Some((node, length)), _) => {
                nodes.push(node);
                length
            }
            // Alectryon writes `(\ *` to keep a comment from opening.
            (None, rest) if c == '\\' && rest.starts_with(' ') => 2,
            (None, rest) if c == '\\' && rest.starts_with(['*', '`', '_', '\\']) => {
                push_text(&mut nodes, &rest[..1]);
                2
            }
            (None, _) => {
                push_text(&mut nodes, c.encode_utf8(&mut [0; 4]));
                c.len_utf8()
            }
        };
    }
    nodes
}

/// What starts at `index`, and its length.
fn markup_at(text: &str, index: usize, at: Offset, targets: &Targets) -> Option<(Node, usize)> {
    let rest = &text[index..text.floor_char_boundary(index + REACH)];
    let styled = |mark: &str, tag: Tag| {
        let words = enclosed(rest, mark)?;
        Some((Node::Element(tag, vec![Node::Text(words.to_owned())]), words.len() + 2 * mark.len()))
    };
    match rest.as_bytes() {
        [b'*', b'*', ..] => styled("**", Tag::Strong),
        [b'*', ..] => styled("*", Tag::Emphasis),
        [b'`', b'`', ..] => {
            enclosed(rest, "``").map(|code| (Node::Code(code.to_owned()), code.len() + 4))
        }
        [b'`', ..] => interpreted(rest, at, targets),
        [b':', ..] => with_role(rest, at),
        [b'h' | b'f', ..] if let Some(url) = url_at(text, index) => {
            Some((link_to(url, url, at), url.len()))
        }
        _ => named_link(rest, at, targets),
    }
}

/// Reads `Wool_`, and gives its length too.
fn named_link(text: &str, at: Offset, targets: &Targets) -> Option<(Node, usize)> {
    let end =
        text.find(|c: char| !c.is_alphanumeric() && !"-_.+".contains(c)).unwrap_or(text.len());
    let name = text[..end].trim_end_matches('.').strip_suffix('_')?;
    Some((link_to(targets.url_of(name)?, name, at), name.len() + 1))
}

/// The text between the `mark` that starts `text` and the next. No blank stands inside either.
fn enclosed<'t>(text: &'t str, mark: &str) -> Option<&'t str> {
    let inside = text.strip_prefix(mark)?;
    let closes = |&end: &usize| end > 0 && !inside[..end].ends_with(char::is_whitespace);
    let end = inside.match_indices(mark).map(|(end, _)| end).find(closes)?;
    (!inside.starts_with(char::is_whitespace)).then(|| &inside[..end])
}

/// Reads `` `words <URL>`_ ``, `` `a title`_ `` or `` `code` ``, and gives its length too.
fn interpreted(text: &str, at: Offset, targets: &Targets) -> Option<(Node, usize)> {
    let inside = enclosed(text, "`")?;
    let length = inside.len() + 2;
    let underscores = text[length..].bytes().take(2).take_while(|&byte| byte == b'_').count();
    let link_or_text = |words: &str, name: &str| match targets.url_of(name) {
        Some(url) => link_to(url, words, at),
        None => Node::Text(inside.to_owned()),
    };
    let node = match inside.strip_suffix('>').and_then(|link| link.rsplit_once('<')) {
        _ if underscores == 0 => Node::Code(inside.to_owned()),
        Some((words, url)) if !url.ends_with('_') => {
            link_to(url, if words.is_empty() { url } else { words.trim_end() }, at)
        }
        Some((words, name)) => link_or_text(words.trim_end(), &name[..name.len() - 1]),
        None => link_or_text(inside, inside),
    };
    Some((node, length + underscores))
}

/// Reads `` :math:`x^2` `` and its like, and gives its length too.
fn with_role(text: &str, at: Offset) -> Option<(Node, usize)> {
    let role_length = text[1..].find(|c: char| !c.is_ascii_alphanumeric() && c != '-')?;
    let (role, rest) = text[1..].split_at(role_length);
    let inside = enclosed(rest.strip_prefix(':').filter(|_| !role.is_empty())?, "`")?;
    let words = || vec![Node::Text(inside.to_owned())];
    let node = match role {
        "math" => Node::Math { tex: inside.to_owned(), display: false, at },
        "emphasis" | "title" => Node::Element(Tag::Emphasis, words()),
        "strong" => Node::Element(Tag::Strong, words()),
        "ref" | "doc" | "sub" | "sup" => Node::Text(inside.to_owned()),
        _ => Node::Code(inside.to_owned()),
    };
    Some((node, role.len() + inside.len() + 4))
}
