//! The paths of files that a Markdown file names: in links, in code and in the cells of tables.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::html::attributes;
use super::{Document, Node, Tag, walk};

/// A path as an author writes it for a code host: `../theories/A.v#L12`.
pub struct WrittenPath<'t> {
    pub path: Cow<'t, str>,
    pub fragment: Cow<'t, str>,
}

impl<'t> WrittenPath<'t> {
    /// The path in a link's address, unless that leads to another host or within the page.
    pub fn of_link(url: &'t str) -> Option<Self> {
        let (path, fragment) = url.split_once('#').unwrap_or((url, ""));
        let path = path.split('?').next().unwrap_or(path);
        let decoded = |part| percent_decode_str(part).decode_utf8_lossy();
        let is_local = !path.is_empty() && !path.starts_with("//") && !path.contains(':');
        is_local.then(|| WrittenPath { path: decoded(path), fragment: decoded(fragment) })
    }

    /// The path of a source, if a word is one: `theories/A.v`, also with `#L12` or `:12`.
    pub fn of_source(word: &'t str) -> Option<Self> {
        let (path, fragment) = word.split_once(['#', ':']).unwrap_or((word, ""));
        let stem = path.strip_suffix(".v")?;
        let is_plain = stem.chars().all(|c| c.is_alphanumeric() || "_-./'".contains(c));
        let is_whole = stem.ends_with(|c: char| !"./".contains(c)) && !stem.contains("...");
        let written = WrittenPath { path: path.into(), fragment: fragment.into() };
        (is_plain && is_whole && (fragment.is_empty() || written.line().is_some()))
            .then_some(written)
    }

    /// Whether it names a source of Rocq's.
    pub fn is_source(&self) -> bool {
        self.path.ends_with(".v")
    }

    /// The first and the last line that it names, as in `#L12` and `#L12-L20`.
    pub fn line(&self) -> Option<(usize, usize)> {
        let number = |text: &str| text.trim_start_matches('L').split('C').next()?.parse().ok();
        let (first, last) = self.fragment.split_once('-').unwrap_or((&self.fragment, ""));
        number(first).map(|first| (first, number(last).unwrap_or(first)))
    }
}

/// The words of a cell's text, without the punctuation around them, each with its place.
pub fn words_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words = text.split(|c: char| c.is_whitespace() || ",;()[]".contains(c));
    let words = words.map(|word| word.trim_end_matches(['.', ':'])).filter(|word| !word.is_empty());
    words.map(move |word| (word.as_ptr().addr() - text.as_ptr().addr(), word))
}

/// Every path that a document may mean. `base` is the address under which the project's files are
/// online, with its last `/`.
pub fn all_in(document: &Document, base: Option<&str>) -> Vec<String> {
    let mut paths = Vec::new();
    let of_link = |url: &str| Some(WrittenPath::of_link(from_root(url, base))?.path.into_owned());
    let of_word = |word: &str| Some(WrittenPath::of_source(word)?.path.into_owned());
    walk(&document.nodes, &mut |node| match node {
        Node::Element(Tag::Link { url, .. }, _) => paths.extend(of_link(url)),
        Node::Html(html) => {
            paths.extend(attributes(html, "a", "href").iter().filter_map(|it| of_link(it.value)))
        }
        Node::Code(code) => paths.extend(of_word(code)),
        Node::Text(text) => paths.extend(words_in(text).filter_map(|(_, word)| of_word(word))),
        _ => {}
    });
    paths
}

/// An address under `base` as a path from the project's root, which starts with `/`. Any other
/// address is itself.
pub fn from_root<'u>(url: &'u str, base: Option<&str>) -> &'u str {
    let base = base.filter(|base| base.len() > 1 && url.starts_with(base));
    base.map_or(url, |base| &url[base.len() - 1..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_path_is_a_source() {
        for word in ["A.v", "../theories/x-y/A'.v", "A.v#L3-L9", "A.v:12"] {
            assert!(WrittenPath::of_source(word).is_some(), "{word}");
        }
        for word in [".v", "*.v", "<file>.v", "coqc A.v", "a/.../b.v", "A.vo", "{A,B}.v", "A.v:x"] {
            assert!(WrittenPath::of_source(word).is_none(), "{word}");
        }
    }

    #[test]
    fn lines_are_read_as_code_hosts_write_them() {
        let line = |url| WrittenPath::of_link(url).unwrap().line();
        assert_eq!(line("A.v#L12"), Some((12, 12)));
        assert_eq!(line("A.v?plain=1#L12C3-L20C9"), Some((12, 20)));
        assert_eq!(line("A.v#L12-20"), Some((12, 20)));
        assert_eq!(line("A.v#Lagrange"), None);
    }
}
