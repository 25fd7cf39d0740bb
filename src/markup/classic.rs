//! Reads the blocks of the classic markup, that of coqdoc and coq2html, line by line.

use super::inline::InlineReader;
use super::layout::{Unframed, dedented, indent_width, indentation};
use super::lines::{self, Opener, is_enumerated, printing_rule};
use super::tree::{BlockKind, Builder, Node, Tag};
use super::{Document, Markup, Printing, drawing, indented};
use crate::base::diagnostic::Fault;
use crate::base::span;

/// The mark of a list's items. Deeper lists have more dashes, or else more indentation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bullet {
    dashes: usize,
    indent: usize,
    is_star: bool,
}

/// Reads the blocks of one comment in classic markup.
pub struct ClassicParser<'a> {
    input: &'a Unframed,
    /// Where the first line starts in the source.
    first_column: usize,
    markup: Markup,
    inline: InlineReader<'a>,
    tree: Builder,
    /// What the pending inline nodes will become.
    block: Tag,
    lists: Vec<Bullet>,
    after_blank: bool,
    /// The column of the last paragraph's words, which code is indented past.
    prose_column: usize,
    /// The lines before here have been searched for indented code.
    searched_for_code: usize,
    /// The lines before here have been searched for drawings.
    searched: usize,
    printing: Vec<Printing>,
}

/// Reads a comment in classic markup. `column` is where its first line starts in the source.
pub fn parse(input: &Unframed, column: usize, markup: Markup) -> Document {
    let mut reader = ClassicParser {
        input,
        first_column: column,
        markup,
        inline: InlineReader::new(input, markup),
        tree: Builder::default(),
        block: Tag::Paragraph,
        lists: Vec::new(),
        after_blank: true,
        prose_column: column + 1,
        searched_for_code: 0,
        searched: 0,
        printing: Vec::new(),
    };
    let mut at = reader.line(0, column);
    while at < input.text.len() {
        at = reader.line(at, 0);
    }
    reader.end_block();
    let mut document = Document::built(reader.tree, input.origin(0));
    document.printing = reader.printing;
    document.faults.append(&mut reader.inline.faults);
    document
}

impl<'a> ClassicParser<'a> {
    fn line_at(&self, at: usize) -> &'a str {
        self.input.text[at..].split('\n').next().unwrap_or("")
    }

    /// The column that a place has in the source. A bound keeps many blocks on one line cheap.
    fn column_of(&self, at: usize) -> usize {
        let column = span::column(&self.input.text, at as span::Offset);
        let is_on_first_line = at == column;
        column + if is_on_first_line { self.first_column } else { 0 }
    }

    /// Reads what starts on the line at `at`, and gives where to go on.
    fn line(&mut self, at: usize, column: usize) -> usize {
        let whole = self.line_at(at);
        let (line, next) = (whole.trim_ascii(), at + whole.len() + 1);
        let (start, indent) = (at + indentation(whole), column + indent_width(whole));
        let stars = lines::mark_length(line, '*').unwrap_or(0);
        let in_title = matches!(self.block, Tag::Title(_));

        if in_title && self.markup == Markup::Coq2html {
            self.inline.new_line(false);
            return self.prose(start);
        }
        if line.is_empty() {
            self.end_block();
            self.after_blank = true;
            return next;
        }
        let after_blank = std::mem::take(&mut self.after_blank);
        if let Some(rule) = printing_rule(line, self.input.origin(start)) {
            self.printing.push(rule);
            next
        } else if let Some(end) = self.indented_code(at, indent, after_blank) {
            end
        } else if let Some(end) = self.drawing(at, column) {
            end
        } else if line == "<<" {
            self.block_until(Opener::Verbatim, start, indent)
        } else if lines::is_rule(line) {
            self.close_lists(|_| true);
            self.tree.push(Node::Rule);
            next
        } else if let Some(mark) = self.item_mark(at, line, indent) {
            self.item(Bullet { dashes: mark, indent, is_star: stars > 0 });
            let gap = indentation(&line[mark..]);
            self.prose_column = indent + mark + gap;
            self.prose(start + mark + gap)
        } else if stars > 0 && (self.markup != Markup::Coq2html || at == 0) {
            self.close_lists(|_| true);
            self.block = Tag::Title(stars as u8);
            self.prose(start + stars + indentation(&line[stars..]))
        } else {
            let title_goes_on = self.markup == Markup::Auto && line.starts_with(char::is_lowercase);
            if in_title && !title_goes_on {
                self.end_block();
            } else if after_blank && self.inline.opener_at(start).is_none() {
                self.close_lists(|list| indent <= list.indent);
            } else if self.leaves_list(at, line, indent) {
                self.close_lists(|_| true);
            }
            self.prose_column = if after_blank { indent } else { indent.max(self.prose_column) };
            self.inline.new_line(is_enumerated(line));
            self.prose(start)
        }
    }

    /// The length of the mark that makes the line at `at` an item.
    fn item_mark(&self, at: usize, line: &str, indent: usize) -> Option<usize> {
        if let Some(dashes) = lines::mark_length(line, '-') {
            return (dashes == 1 || !self.lists.is_empty()).then_some(dashes);
        }
        // `* wash` may be a title and `-x` a negative, so these need the company of a list.
        let is_star = lines::mark_length(line, '*') == Some(1);
        if self.markup != Markup::Auto || !(is_star || lines::starts_with_tight_dash(line)) {
            return None;
        }
        let (before, from_here) = self.input.text.split_at(at);
        let goes_on =
            self.lists.iter().any(|list| (list.indent, list.is_star) == (indent, is_star));
        let is_announced = before.trim_ascii_end().ends_with(':')
            && (!is_star || line[1..].trim_ascii_start().starts_with(char::is_lowercase));
        let has_next = lines::has_next_item(from_here, indent, if is_star { "* " } else { "-" });
        (goes_on || is_announced || has_next).then_some(1)
    }

    /// Keeps the layout of code that is set off by indentation alone, and gives its end.
    fn indented_code(&mut self, at: usize, indent: usize, after_blank: bool) -> Option<usize> {
        let (before, rest) = self.input.text.split_at(at);
        let is_set_off = at > 0 && (after_blank || before.trim_ascii_end().ends_with(':'));
        let least_indent = self.prose_column + 2;
        let may_be_code = is_set_off && indent >= least_indent && at >= self.searched_for_code;
        if self.markup != Markup::Auto || !may_be_code {
            return None;
        }
        let (length, kind) = indented::find(rest, least_indent);
        self.searched_for_code = at + length;
        let kind = kind?;
        self.end_block();
        self.tree.push(Node::Block(kind, dedented(&rest[..length])));
        Some(at + length)
    }

    /// Keeps the layout of a drawing that starts on the line at `at`, and gives its end.
    fn drawing(&mut self, at: usize, column: usize) -> Option<usize> {
        if self.markup != Markup::Auto || at < self.searched {
            return None;
        }
        let (length, kind) = drawing::find(&self.input.text[at..]);
        self.searched = at + length;
        let kind = kind?;
        self.end_block();
        // `#[#` is how coqdoc is made to show a bracket.
        let lines = self.input.text[at..at + length].replace("#[#", "[").replace("#]#", "]");
        self.tree.push(Node::Block(kind, dedented(&(" ".repeat(column) + &lines))));
        Some(at + length)
    }

    /// Whether a line is a new sentence that stands left of the list's text.
    fn leaves_list(&self, at: usize, line: &str, indent: usize) -> bool {
        self.lists.first().is_some_and(|list| indent <= list.indent)
            && line.starts_with(char::is_uppercase)
            && self.input.text[..at].trim_ascii_end().ends_with('.')
    }

    fn prose(&mut self, mut at: usize) -> usize {
        loop {
            at = self.inline.line(at);
            let Some(opener) = self.inline.opener_at(at) else { return at + 1 };
            at = self.block_until(opener, at, self.column_of(at));
        }
    }

    /// Reads the block that `opener` opens at `at`, in this `column`.
    fn block_until(&mut self, opener: Opener, at: usize, column: usize) -> usize {
        self.end_block();
        let start = at + opener.width();
        let rest = &self.input.text[start..];
        let length = opener.content_length(rest);
        // Text after the opener stands where it does in the source.
        let lines = " ".repeat(column + opener.width()) + &rest[..length.unwrap_or(rest.len())];
        let kind = if opener == Opener::Code { BlockKind::Rocq } else { BlockKind::Verbatim };
        self.tree.push(Node::Block(kind, dedented(&lines)));
        let Some(length) = length else {
            self.inline.faults.push(Fault::new(
                self.input.origin(at),
                "unclosed-markup",
                "this block does not close, so it ends with its comment",
                "close `[[` with `]]`, and `<<` with `>>`, at the start of a line",
            ));
            return self.input.text.len();
        };
        start + length + opener.width()
    }

    fn item(&mut self, bullet: Bullet) {
        self.end_block();
        // An item that fits no open list joins the nearest one.
        while let [.., outer, inner] = self.lists[..]
            && bullet < inner
            && bullet <= outer
        {
            self.close_list();
        }
        match self.lists.last_mut() {
            // One column is a slip, not a level.
            Some(list)
                if bullet <= (Bullet { indent: list.indent + 1, is_star: true, ..*list }) =>
            {
                *list = bullet;
                self.tree.close();
            }
            _ => {
                self.lists.push(bullet);
                self.tree.open(Tag::List(None));
            }
        }
        self.tree.open(Tag::Item);
    }

    fn close_list(&mut self) {
        self.lists.pop();
        self.tree.close();
        self.tree.close();
    }

    fn close_lists(&mut self, ends: impl Fn(&Bullet) -> bool) {
        self.end_block();
        while self.lists.last().is_some_and(&ends) {
            self.close_list();
        }
    }

    fn end_block(&mut self) {
        let tag = std::mem::replace(&mut self.block, Tag::Paragraph);
        let nodes = self.inline.take();
        if !nodes.is_empty() {
            self.tree.element(tag, nodes);
        }
    }
}
