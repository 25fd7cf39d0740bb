//! Fits the titles of a Markdown file to a page of its own.

use super::{Document, Node, Tag, walk};

impl Document {
    /// Makes its opening title the page's heading, at level 0, and lets the others start at level 1.
    /// A file that opens with no title gets the heading `name`.
    pub fn make_page(&mut self, name: &str) {
        let mut levels = Vec::new();
        walk(&self.nodes, &mut |node| levels.extend(level_of(node)));
        let first = self.nodes.iter().position(|node| level_of(node).is_some());
        let has_heading = first.is_some_and(|first| {
            let (own, others) = (levels[0], &levels[1..]);
            // Badges and a logo may come before it.
            let opens = !self.nodes[..first].iter().any(has_words);
            level_of(&self.nodes[first]) == Some(own)
                && others.iter().all(|&other| other > own || (opens && other == own))
        });
        let top = levels.iter().skip(usize::from(has_heading)).min().copied().unwrap_or(1);
        lift(&mut self.nodes, top - 1);
        match first.filter(|_| has_heading).map(|first| &mut self.nodes[first]) {
            Some(Node::Element(tag, _)) => *tag = Tag::Title(0),
            _ => self.nodes.insert(0, Node::Element(Tag::Title(0), vec![Node::Text(name.into())])),
        }
    }
}

fn level_of(node: &Node) -> Option<u8> {
    if let Node::Element(Tag::Title(level), _) = node { Some(*level) } else { None }
}

fn has_words(node: &Node) -> bool {
    match node {
        Node::Text(text) => !text.trim().is_empty(),
        Node::Element(_, children) => children.iter().any(has_words),
        _ => false,
    }
}

fn lift(nodes: &mut [Node], by: u8) {
    for node in nodes {
        match node {
            Node::Element(Tag::Title(level), _) => *level = level.saturating_sub(by),
            Node::Element(_, children) => lift(children, by),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::plain_text;

    fn outline(markdown: &str) -> String {
        let mut document = Document::from_markdown(markdown);
        document.make_page("file");
        let titles = document.nodes.iter().filter_map(|node| {
            Some(format!("{}{}", level_of(node)?, plain_text(std::slice::from_ref(node))))
        });
        titles.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_page_has_one_heading_and_skips_no_level() {
        assert_eq!(outline("# a\n## b\n### c"), "0a 1b 2c");
        assert_eq!(outline("![badge](x.png)\n\n## a\n## b"), "0a 1b");
        assert_eq!(outline("words\n# a\n### b"), "0a 1b");
        assert_eq!(outline("words\n## a\n## b"), "0file 1a 1b");
        assert_eq!(outline("## a\n# b"), "0file 2a 1b");
        assert_eq!(outline("words"), "0file");
        assert_eq!(outline("---\ntitle: x\n---\n# a"), "0a");
    }
}
