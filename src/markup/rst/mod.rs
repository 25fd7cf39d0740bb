//! Reads the common part of reStructuredText, which Alectryon's `(*| … |*)` holds.

mod inline;
mod targets;

use super::layout::{Unframed, dedented, indentation};
use super::tree::{BlockKind, Builder, Node, Tag};
use crate::base::diagnostic::NESTING_LIMIT;
use crate::base::span::Offset;
use targets::Targets;

/// What the literate comments of one file share.
#[derive(Default)]
pub struct LiterateFile {
    /// The ways that it adorns its titles. The first that it uses is the first level.
    styles: Vec<Adornment>,
    targets: Targets,
}

#[derive(Clone, Copy, PartialEq)]
struct Adornment {
    sign: u8,
    has_overline: bool,
}

impl LiterateFile {
    /// Starts on a file whose literate comments have these texts.
    pub fn new<'t>(comments: impl Iterator<Item = &'t str> + Clone) -> Self {
        LiterateFile { styles: Vec::new(), targets: Targets::in_comments(comments) }
    }

    fn level(&mut self, adornment: Adornment) -> u8 {
        let known = self.styles.iter().position(|&style| style == adornment);
        let index = known.unwrap_or_else(|| {
            self.styles.push(adornment);
            self.styles.len() - 1
        });
        index.min(4) as u8 + 1
    }
}

/// A line without its indentation.
#[derive(Clone, Copy)]
struct Line<'t> {
    indent: usize,
    text: &'t str,
    at: Offset,
}

impl<'t> Line<'t> {
    fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// What follows a mark, as a line of its own.
    fn after(self, mark: usize) -> Line<'t> {
        let skipped = mark + indentation(&self.text[mark..]);
        let at = self.at + skipped as Offset;
        Line { indent: self.indent + skipped, text: &self.text[skipped..], at }
    }

    /// The sign of a line such as `=====`.
    fn adornment(&self) -> Option<u8> {
        let sign = self.text.bytes().next().filter(u8::is_ascii_punctuation)?;
        (self.text.len() > 2 && self.text.bytes().all(|byte| byte == sign)).then_some(sign)
    }

    /// The length of an item's mark, and the item's number if it has one.
    fn item(&self) -> Option<(usize, Option<u64>)> {
        let (mark, _) = self.text.split_once(' ')?;
        let number = match mark.strip_suffix(['.', ')']) {
            _ if matches!(mark, "-" | "*" | "+" | "•") => None,
            Some("#") => Some(1),
            digits => Some(digits?.parse::<u16>().ok()?.into()),
        };
        Some((mark.len(), number))
    }
}

/// Whether a literate comment is Markdown, which Alectryon takes too. That shows by `# Title`,
/// fences and `[words](url)`.
pub fn reads_as_markdown(text: &str) -> bool {
    let lines = || text.lines().map(str::trim_ascii_start);
    let is_markdown = |line: &str| {
        line.starts_with("```")
            || line.contains("](")
            || (line.starts_with('#') && line.trim_start_matches('#').starts_with(' '))
    };
    lines().any(is_markdown) && !lines().any(|line| line.starts_with(".. "))
}

/// Reads a comment in reStructuredText.
pub fn parse(input: &Unframed, file: &mut LiterateFile) -> Builder {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in input.text.split_inclusive('\n') {
        let indent = indentation(line);
        let text = line[indent..].trim_ascii_end();
        lines.push(Line { indent, text, at: input.origin(start + indent) });
        start += line.len();
    }
    let mut reader = RstParser { tree: Builder::default(), file, depth: 0 };
    reader.blocks(&lines);
    reader.tree
}

/// A parser of reStructuredText. Each of its methods reads the start of some lines, and gives those
/// that are left.
struct RstParser<'s> {
    tree: Builder,
    file: &'s mut LiterateFile,
    depth: usize,
}

/// Splits off the lines that are indented past `indent`, with the empty ones among them.
fn indented<'l, 't>(lines: &'l [Line<'t>], indent: usize) -> (&'l [Line<'t>], &'l [Line<'t>]) {
    lines.split_at(lines.iter().take_while(|line| line.is_blank() || line.indent > indent).count())
}

/// The text of some lines, with their layout.
fn joined(lines: &[Line]) -> String {
    let laid_out = lines.iter().map(|line| format!("{}{}\n", " ".repeat(line.indent), line.text));
    dedented(&laid_out.collect::<String>())
}

impl RstParser<'_> {
    fn blocks(&mut self, mut lines: &[Line]) {
        if self.depth >= NESTING_LIMIT {
            self.tree.too_deep = true;
            return self.tree.push(Node::Block(BlockKind::Verbatim, joined(lines)));
        }
        self.depth += 1;
        let filled = lines.iter().filter(|line| !line.is_blank());
        let margin = filled.map(|line| line.indent).min().unwrap_or(0);
        while let [first, rest @ ..] = lines {
            lines = if first.is_blank() { rest } else { self.block(lines, margin) };
        }
        self.depth -= 1;
    }

    fn block<'l, 't>(&mut self, lines: &'l [Line<'t>], margin: usize) -> &'l [Line<'t>] {
        let first = lines[0];
        if let Some(rest) = self.title(lines) {
            rest
        } else if first.adornment().is_some() && first.text.len() > 3 {
            self.tree.push(Node::Rule);
            &lines[1..]
        } else if first.item().is_some() {
            self.list(lines)
        } else if first.text == ".." || first.text.starts_with(".. ") {
            let (body, rest) = indented(&lines[1..], first.indent);
            self.directive(first.after(2), body);
            rest
        } else if first.indent > margin {
            let (quoted, rest) = indented(lines, margin);
            self.within(Tag::Quote, quoted);
            rest
        } else if first.text.starts_with("+--") || first.text.starts_with("=== ") {
            let (table, rest) = lines.split_at(lines.iter().take_while(|l| !l.is_blank()).count());
            self.tree.push(Node::Block(BlockKind::Verbatim, joined(table)));
            rest
        } else {
            self.paragraph(lines)
        }
    }

    fn within(&mut self, tag: Tag, lines: &[Line]) {
        self.tree.open(tag);
        self.blocks(lines);
        self.tree.close();
    }

    fn title<'l, 't>(&mut self, lines: &'l [Line<'t>]) -> Option<&'l [Line<'t>]> {
        let has_overline = lines[0].adornment().is_some();
        let [words, underline, rest @ ..] = &lines[usize::from(has_overline)..] else {
            return None;
        };
        let sign = underline.adornment().filter(|_| !words.is_blank())?;
        let level = self.file.level(Adornment { sign, has_overline });
        self.tree
            .element(Tag::Title(level), inline::parse(words.text, words.at, &self.file.targets));
        Some(rest)
    }

    fn list<'l, 't>(&mut self, mut lines: &'l [Line<'t>]) -> &'l [Line<'t>] {
        let (indent, first_number) = (lines[0].indent, lines[0].item().and_then(|item| item.1));
        self.tree.open(Tag::List(first_number));
        while let [line, after @ ..] = lines
            && let Some((mark, number)) = line.item()
            && (line.indent, number.is_some()) == (indent, first_number.is_some())
        {
            let (own, rest) = indented(after, indent);
            self.within(Tag::Item, &[&[line.after(mark)], own].concat());
            lines = rest;
        }
        self.tree.close();
        lines
    }

    /// One that ends in `::` announces a block that keeps its lines.
    fn paragraph<'l, 't>(&mut self, lines: &'l [Line<'t>]) -> &'l [Line<'t>] {
        let (own, rest) = lines.split_at(lines.iter().take_while(|line| !line.is_blank()).count());
        let text = own.iter().map(|line| line.text).collect::<Vec<_>>().join("\n");
        let words = match text.strip_suffix("::") {
            Some(words) if words.is_empty() || words.ends_with([' ', '\n']) => words.trim_end(),
            Some(_) => &text[..text.len() - 1],
            None => &text,
        };
        if !words.is_empty() {
            self.tree.element(Tag::Paragraph, inline::parse(words, own[0].at, &self.file.targets));
        }
        if words.len() == text.len() {
            return rest;
        }
        let (literal, rest) = indented(rest, own[0].indent);
        self.kept(BlockKind::Verbatim, literal);
        rest
    }

    fn kept(&mut self, kind: BlockKind, lines: &[Line]) {
        let text = joined(lines);
        if !text.is_empty() {
            self.tree.push(Node::Block(kind, text));
        }
    }

    /// Reads a directive. `head` is what follows the two dots: `note:: Mind the gap.`
    fn directive(&mut self, head: Line, body: &[Line]) {
        let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
        let Some((name, _)) = head.text.split_once("::").filter(|(name, _)| is_name(name)) else {
            // A footnote has text, and so has a target that no link uses. `.. _label:` only marks a
            // place, and anything else is a comment.
            let is_unused_target = head.text.starts_with('_')
                && !head.text.ends_with(':')
                && !self.file.targets.is_defined_by(head.text);
            if head.text.starts_with(['[', '|']) || head.text.contains("::") || is_unused_target {
                self.blocks(&with_first(head, body));
            }
            return;
        };
        let argument = head.after(name.len() + 2);
        let is_option = |line: &&Line| line.text.starts_with(':') && !line.text.contains(":`");
        let content = &body[body.iter().take_while(is_option).count()..];
        match (name, argument.text) {
            // The argument of `.. coq:: unfold` tells Alectryon how to show the code after it.
            ("coq" | "rocq", _) | ("code" | "code-block" | "sourcecode", "coq" | "rocq") => {
                self.kept(BlockKind::Rocq, content);
            }
            ("code" | "code-block" | "sourcecode", _) => self.kept(BlockKind::Verbatim, content),
            ("math", _) => {
                let tex = joined(&with_first(argument, content));
                self.tree.push(Node::Math { tex, display: true, at: head.at });
            }
            ("raw", "html") => {
                self.tree.push(Node::Html(super::html::with_real_tags_only(&joined(content))));
            }
            ("image" | "figure", url) => {
                let image = Node::Image { url: url.to_owned(), alt: String::new(), at: head.at };
                self.tree.element(Tag::Paragraph, vec![image]);
                self.blocks(content);
            }
            // These are for other formats, or tell how to read the rest.
            ("raw" | "role" | "default-role" | "highlight" | "contents" | "sectnum", _) => {}
            ("note" | "warning" | "tip" | "hint" | "important" | "caution" | "topic", _) => {
                self.within(Tag::Quote, &with_first(argument, content));
            }
            _ => self.blocks(&with_first(argument, content)),
        }
    }
}

/// The rest of a directive's own line, set level with its body.
fn with_first<'t>(first: Line<'t>, body: &[Line<'t>]) -> Vec<Line<'t>> {
    let indent = body.iter().find(|line| !line.is_blank()).map_or(0, |line| line.indent);
    [&[Line { indent, ..first }], body].concat()
}
