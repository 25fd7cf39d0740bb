//! Reads the classic markup that stands within a paragraph.

use super::brackets::Brackets;
use super::layout::Unframed;
use super::lines::{Opener, verbatim_closer};
use super::tree::{Node, Tag, push_text};
use super::urls::{braced_link, link_to, url_at};
use super::{Markup, escapes};
use crate::base::diagnostic::Fault;
use crate::base::name::continues_identifier;

/// Reads the markup within the lines of a classic comment.
pub struct InlineReader<'a> {
    input: &'a Unframed,
    markup: Markup,
    brackets: Brackets,
    /// Where the last line that can end a verbatim block starts.
    last_verbatim_closer: usize,
    /// The place before which no `>>` follows the last `<<`, so that none is searched for twice.
    no_verbatim_before: usize,
    nodes: Vec<Node>,
    /// The place among `nodes` of the `_` that may open emphasis.
    emphasis: Option<usize>,
    pub faults: Vec<Fault>,
}

impl<'a> InlineReader<'a> {
    /// A reader for one comment's text.
    pub fn new(input: &'a Unframed, markup: Markup) -> Self {
        let mut start = 0;
        let mut last_verbatim_closer = 0;
        for line in input.text.split_inclusive('\n') {
            if verbatim_closer(line).is_some() {
                last_verbatim_closer = start;
            }
            start += line.len();
        }
        Self {
            input,
            markup,
            brackets: Brackets::of(&input.text),
            last_verbatim_closer,
            no_verbatim_before: 0,
            nodes: Vec::new(),
            emphasis: None,
            faults: Vec::new(),
        }
    }

    /// Gives the nodes read so far, and starts afresh.
    pub fn take(&mut self) -> Vec<Node> {
        self.emphasis = None;
        if let Some(Node::Text(last)) = self.nodes.last_mut() {
            last.truncate(last.trim_ascii_end().len());
        }
        self.nodes.retain(|node| !matches!(node, Node::Text(text) if text.is_empty()));
        std::mem::take(&mut self.nodes)
    }

    /// Separates the next line from those before it.
    pub fn new_line(&mut self, keep_break: bool) {
        match (self.nodes.is_empty(), keep_break) {
            (true, _) => {}
            (false, true) => self.nodes.extend([Node::Text("\n".into()), Node::LineBreak]),
            (false, false) => push_text(&mut self.nodes, "\n"),
        }
    }

    /// The block that opens at `at`, if one does.
    pub fn opener_at(&self, at: usize) -> Option<Opener> {
        let opener = Opener::at(&self.input.text, at)?;
        // A `<<` with words on its line may be an operator, unless a closer is to come.
        (opener != Opener::Verbatim || at < self.last_verbatim_closer).then_some(opener)
    }

    /// Reads to the end of a line, or to what opens a block. Markup can carry on to later lines.
    pub fn line(&mut self, mut at: usize) -> usize {
        let text = self.input.text.as_str();
        loop {
            let is_special = |byte| {
                matches!(
                    byte,
                    b'\n' | b'[' | b'{' | b'\\' | b'<' | b'_' | b'#' | b'%' | b'$' | b'h' | b'f'
                )
            };
            let plain = text.as_bytes()[at..].iter().take_while(|&&byte| !is_special(byte)).count();
            push_text(&mut self.nodes, &text[at..at + plain]);
            at += plain;
            let end = match text.as_bytes().get(at) {
                None | Some(b'\n') => return at,
                Some(b'[' | b'<') if self.opener_at(at).is_some() => return at,
                Some(b'{') => self.link_with_words(at),
                Some(b'[') => self.code(at),
                Some(b'\\') => self.escaped_bracket(at),
                Some(b'<') => self.verbatim(at),
                Some(b'_') => self.underscore(at),
                Some(b'h' | b'f') => self.url(at),
                Some(_) => self.escape(at),
            };
            at = end.unwrap_or_else(|| {
                push_text(&mut self.nodes, &text[at..=at]);
                at + 1
            });
        }
    }

    /// The end of `[ {[ x ]`, whose blanks set off code with a bracket that has no partner.
    fn spaced_closer(&self, at: usize) -> Option<usize> {
        const LONGEST: usize = 80;
        let rest = self.input.text[at..].strip_prefix("[ ")?.as_bytes();
        let mut pairs = rest.windows(2).take(LONGEST).take_while(|pair| pair[0] != b'\n');
        Some(at + "[ ".len() + pairs.position(|pair| pair == b" ]")? + 1)
    }

    fn code(&mut self, at: usize) -> Option<usize> {
        let Some(end) = self.brackets.closer_of(at).or_else(|| self.spaced_closer(at)) else {
            self.faults.push(Fault::new(
                self.input.origin(at),
                "unclosed-markup",
                "this `[` does not close within its paragraph, so it is shown as typed",
                "close it with `]`, or write `\\[` for a plain bracket",
            ));
            return None;
        };
        let text = self.input.text.as_str();
        let code = self.brackets.unescaped(text, at + 1..end);
        self.nodes.push(match code.trim() {
            "" if ends_exercise(&text[..at], &text[end + 1..]) => Node::Text("☐".into()),
            // An empty pair is the empty list, not empty code.
            "" => Node::Code(format!("[{code}]")),
            _ => Node::Code(code),
        });
        Some(end + 1)
    }

    fn link_with_words(&mut self, at: usize) -> Option<usize> {
        let link = braced_link(&self.input.text[at..])?;
        self.nodes.push(link_to(link.url, link.words, self.input.origin(at)));
        Some(at + link.length)
    }

    fn escaped_bracket(&mut self, at: usize) -> Option<usize> {
        let bracket =
            self.input.text.get(at + 1..at + 2).filter(|next| matches!(*next, "[" | "]"))?;
        push_text(&mut self.nodes, bracket);
        Some(at + 2)
    }

    fn verbatim(&mut self, at: usize) -> Option<usize> {
        let rest =
            self.input.text[at..].strip_prefix("<<").filter(|_| at >= self.no_verbatim_before)?;
        let stops = |pair: &[u8]| pair == b">>" || pair == b"<<" || pair[0] == b'\n';
        let length = rest.as_bytes().windows(2).position(stops).unwrap_or(rest.len());
        self.no_verbatim_before = at + 2 + length;
        let content = rest[length..].starts_with(">>").then(|| &rest[..length])?;
        let compares = || is_between_operands(&self.input.text[..at], &rest[length + 2..]);
        let is_clear = content.trim() == content || self.markup == Markup::Coqdoc || !compares();
        (is_clear && !content.trim().is_empty()).then(|| {
            self.nodes.push(Node::Verbatim(content.trim().to_owned()));
            at + length + 4
        })
    }

    fn underscore(&mut self, at: usize) -> Option<usize> {
        if self.markup == Markup::Coq2html {
            return None;
        }
        let before = self.input.text[..at].chars().next_back().unwrap_or(' ');
        let after = self.input.text[at + 1..].chars().next().unwrap_or(' ');
        let can_open = (before.is_whitespace() || "(\"“—".contains(before))
            && (after.is_alphanumeric() || "[$\"“".contains(after));
        let can_close = (before.is_alphanumeric() || "])$\"”.,!?:".contains(before))
            && (after.is_whitespace() || ".,;:!?)\"”—-".contains(after))
            && !continues_identifier(after);
        match self.emphasis {
            Some(opener) if can_close && self.is_identifier(opener) => {
                self.emphasis = None;
                return None;
            }
            Some(opener) if can_close => {
                let words = self.nodes.split_off(opener + 1);
                self.nodes[opener] = Node::Element(Tag::Emphasis, words);
                self.emphasis = None;
            }
            _ if can_open => {
                self.emphasis = Some(self.nodes.len());
                self.nodes.extend([Node::Text("_".into()), Node::Text(String::new())]);
            }
            _ => return None,
        }
        Some(at + 1)
    }

    /// Whether what follows an opening `_` is the rest of a name such as `_top_level_`.
    fn is_identifier(&self, opener: usize) -> bool {
        let [Node::Text(word)] = &self.nodes[opener + 1..] else { return false };
        word.contains('_') && !word.contains(char::is_whitespace)
    }

    fn url(&mut self, at: usize) -> Option<usize> {
        let url = url_at(&self.input.text, at)?;
        self.nodes.push(link_to(url, url, self.input.origin(at)));
        Some(at + url.len())
    }

    fn escape(&mut self, at: usize) -> Option<usize> {
        let (node, end) = escapes::read(&self.input.text, at, self.markup, self.input.origin(at))?;
        self.nodes.extend(node);
        Some(end)
    }
}

/// Whether a `[]` stands alone at a comment's end, after a line break or a full stop.
fn ends_exercise(before: &str, after: &str) -> bool {
    let before = before.trim_end_matches([' ', '\t']);
    after.trim_ascii_start().is_empty() && (before.is_empty() || before.ends_with(['\n', '.']))
}

/// Whether a sign stands between two operands. `a << b and c >> d` compares, and `type << make >>
/// now` does not.
fn is_between_operands(before: &str, after: &str) -> bool {
    let is_operand = |word: Option<&str>| {
        let word = word.unwrap_or("").trim_matches(|c: char| !c.is_alphanumeric());
        word.chars().count() == 1 || word.contains(|c: char| c.is_ascii_digit())
    };
    is_operand(before.split_ascii_whitespace().next_back())
        && is_operand(after.split_ascii_whitespace().next())
}
