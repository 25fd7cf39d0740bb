//! Reads the classic markup that stands within a paragraph.

use super::layout::Unframed;
use super::tree::{Node, Tag, push_text};
use super::{Markup, escapes};
use crate::base::diagnostic::Fault;
use crate::base::name::continues_identifier;
use crate::base::span::Offset;

pub struct InlineReader<'a> {
    input: &'a Unframed,
    markup: Markup,
    /// Each `[` that closes within its paragraph, with its `]`.
    brackets: Vec<(usize, usize)>,
    /// No `>>` stands between the last `<<` and here.
    no_verbatim_before: usize,
    nodes: Vec<Node>,
    /// Among `nodes`, the `_` that may open emphasis.
    emphasis: Option<usize>,
    pub faults: Vec<Fault>,
}

impl<'a> InlineReader<'a> {
    pub fn new(input: &'a Unframed, markup: Markup) -> Self {
        let brackets = matching_brackets(&input.text);
        Self {
            input,
            markup,
            brackets,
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

    /// Reads to the end of a line, or to a `[[` that ends it. Markup can carry on to later lines.
    pub fn line(&mut self, mut at: usize) -> usize {
        let text = self.input.text.as_str();
        loop {
            let is_special = |byte| {
                matches!(
                    byte,
                    b'\n' | b'[' | b'\\' | b'<' | b'_' | b'#' | b'%' | b'$' | b'h' | b'f'
                )
            };
            let plain = text.as_bytes()[at..].iter().take_while(|&&byte| !is_special(byte)).count();
            push_text(&mut self.nodes, &text[at..at + plain]);
            at += plain;
            let end = match text.as_bytes().get(at) {
                None | Some(b'\n') => return at,
                Some(b'[') if opens_code_block(&text[at..]) => return at,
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

    fn code(&mut self, at: usize) -> Option<usize> {
        let Ok(pair) = self.brackets.binary_search_by_key(&at, |pair| pair.0) else {
            self.faults.push(Fault::new(
                self.input.origin(at),
                "unclosed-markup",
                "this `[` does not close within its paragraph, so it is shown as typed",
                "close it with `]`, or write `\\[` for a plain bracket",
            ));
            return None;
        };
        let end = self.brackets[pair].1;
        let code = self.input.text[at + 1..end].replace("\\[", "[").replace("\\]", "]");
        // An empty pair is the empty list, not empty code.
        self.nodes.push(Node::Code(if code.trim().is_empty() {
            format!("[{code}]")
        } else {
            code
        }));
        Some(end + 1)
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
        // `a << b and c >> d` compares.
        let is_clear = content.trim() == content || self.markup == Markup::Coqdoc;
        (is_clear && !content.is_empty()).then(|| {
            self.nodes.push(Node::Verbatim(content.to_owned()));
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
        self.nodes.push(link_to(url, self.input.origin(at)));
        Some(at + url.len())
    }

    fn escape(&mut self, at: usize) -> Option<usize> {
        let (node, end) = escapes::read(&self.input.text, at, self.markup, self.input.origin(at))?;
        self.nodes.extend(node);
        Some(end)
    }
}

pub fn opens_code_block(text: &str) -> bool {
    let rest = text.strip_prefix("[[").map(|rest| rest.trim_start_matches([' ', '\t']));
    rest.is_some_and(|rest| rest.starts_with('\n'))
}

/// Pairs brackets in one pass, so that a run of unclosed ones costs nothing more.
fn matching_brackets(text: &str) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    let mut open = Vec::new();
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        if matches!(line.trim_ascii(), "" | "<<" | ">>") {
            open.clear();
        }
        let bytes = line.as_bytes();
        let mut index = 0;
        while let Some(&byte) = bytes.get(index) {
            match byte {
                b'\\' if matches!(bytes.get(index + 1), Some(b'[' | b']')) => index += 1,
                b'"' if !open.is_empty() => {
                    // A string, unless the code would then never close: `["] and "so"`.
                    let string = memchr::memchr(b'"', &bytes[index + 1..]).map(|length| length + 1);
                    let closes = |length: &usize| {
                        bytes[index + length..].iter().take(200).any(|&b| b == b']')
                    };
                    index += string.filter(closes).unwrap_or(0);
                }
                b'[' if opens_code_block(&line[index..]) => {
                    open.clear();
                    break;
                }
                b'[' => open.push(line_start + index),
                b']' => pairs.extend(open.pop().map(|start| (start, line_start + index))),
                _ => {}
            }
            index += 1;
        }
        line_start += line.len();
    }
    pairs.sort_unstable();
    pairs
}

/// The URL that starts at `at`, without the punctuation after it.
fn url_at(text: &str, at: usize) -> Option<&str> {
    let rest = &text[at..];
    let scheme =
        ["https://", "http://", "ftp://"].into_iter().find(|scheme| rest.starts_with(scheme))?;
    if text[..at].ends_with(char::is_alphanumeric)
        || !rest[scheme.len()..].starts_with(char::is_alphanumeric)
    {
        return None;
    }
    let mut depth = 0;
    let ends = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0 || c.is_whitespace() || "<>\"`[]{}|\\“”".contains(c)
    };
    Some(
        rest[..rest.find(ends).unwrap_or(rest.len())]
            .trim_end_matches(['.', ',', ';', ':', '!', '?', '\'']),
    )
}

fn link_to(url: &str, at: Offset) -> Node {
    let tag = Tag::Link { url: url.to_owned(), title: String::new(), at };
    Node::Element(tag, vec![Node::Text(url.to_owned())])
}

/// Plain text, with each URL in it made a link.
pub fn with_urls_linked(text: &str, origin: Offset) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut done = 0;
    for at in memchr::memchr2_iter(b'h', b'f', text.as_bytes()) {
        if at >= done
            && let Some(url) = url_at(text, at)
        {
            push_text(&mut nodes, &text[done..at]);
            nodes.push(link_to(url, origin));
            done = at + url.len();
        }
    }
    push_text(&mut nodes, &text[done..]);
    nodes
}
