//! Reads the blocks of the classic markup, that of coqdoc and coq2html, line by line.

use super::inline::{InlineReader, opens_code_block};
use super::layout::{Unframed, dedented, indent_width, indentation};
use super::tree::{BlockKind, Builder, Node, Tag};
use super::{Document, Markup, Printing, drawing};
use crate::base::diagnostic::Fault;
use crate::base::span::Offset;

/// The mark of a list's items. Deeper lists have more dashes, or else more indentation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bullet {
    dashes: usize,
    indent: usize,
}

pub struct Reader<'a> {
    input: &'a Unframed,
    markup: Markup,
    inline: InlineReader<'a>,
    tree: Builder,
    /// What the pending inline nodes will become.
    block: Tag,
    lists: Vec<Bullet>,
    after_blank: bool,
    /// The lines before here have been searched for drawings.
    searched: usize,
    printing: Vec<Printing>,
}

/// `column` is where the first line starts in the source.
pub fn parse(input: &Unframed, column: usize, markup: Markup) -> Document {
    let mut reader = Reader {
        input,
        markup,
        inline: InlineReader::new(input, markup),
        tree: Builder::default(),
        block: Tag::Paragraph,
        lists: Vec::new(),
        after_blank: true,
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

impl<'a> Reader<'a> {
    fn line_at(&self, at: usize) -> &'a str {
        self.input.text[at..].split('\n').next().unwrap_or("")
    }

    /// Reads what starts on the line at `at`, and gives where to go on.
    fn line(&mut self, at: usize, column: usize) -> usize {
        let whole = self.line_at(at);
        let (line, next) = (whole.trim_ascii(), at + whole.len() + 1);
        let (start, indent) = (at + indentation(whole), column + indent_width(whole));
        let run_of = |mark: char| line.len() - line.trim_start_matches(mark).len();
        let is_mark =
            |length: usize| (1..=4).contains(&length) && line[length..].starts_with([' ', '\t']);
        let (stars, dashes) = (run_of('*'), run_of('-'));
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
        } else if let Some(end) = self.drawing(at, column) {
            end
        } else if line == "<<" {
            self.end_block();
            self.block_until(BlockKind::Verbatim, start, next)
        } else if line.len() >= 5 && line.len() == dashes.max(stars) {
            self.close_lists(|_| true);
            self.tree.push(Node::Rule);
            next
        } else if is_mark(stars) && (self.markup != Markup::Coq2html || at == 0) {
            self.close_lists(|_| true);
            self.block = Tag::Title(stars as u8);
            self.prose(start + stars + indentation(&line[stars..]))
        } else if is_mark(dashes) && (dashes == 1 || !self.lists.is_empty()) {
            self.item(Bullet { dashes, indent });
            self.prose(start + dashes + indentation(&line[dashes..]))
        } else {
            let title_goes_on = self.markup == Markup::Auto && line.starts_with(char::is_lowercase);
            if in_title && !title_goes_on {
                self.end_block();
            } else if after_blank && !opens_code_block(&self.input.text[start..]) {
                self.close_lists(|list| indent <= list.indent);
            } else if self.leaves_list(at, line, indent) {
                self.close_lists(|_| true);
            }
            self.inline.new_line(is_enumerated(line));
            self.prose(start)
        }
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
            if !opens_code_block(&self.input.text[at..]) {
                return at + 1;
            }
            self.end_block();
            at = self.block_until(BlockKind::Rocq, at, at + self.line_at(at).len() + 1);
        }
    }

    /// Reads the lines from `start` to the mark that closes the one at `opener`.
    fn block_until(&mut self, kind: BlockKind, opener: usize, start: usize) -> usize {
        let rest = &self.input.text[start..];
        let mut offset = 0;
        let mut depth = 0;
        let closer = rest.split_inclusive('\n').find_map(|line| {
            let found = match kind {
                BlockKind::Rocq => code_closer(line, &mut depth),
                _ => verbatim_closer(line),
            };
            offset += found.unwrap_or(line.len());
            found
        });
        self.tree.push(Node::Block(kind, dedented(&rest[..offset])));
        if closer.is_none() {
            self.inline.faults.push(Fault::new(
                self.input.origin(opener),
                "unclosed-markup",
                "this block does not close, so it ends with its comment",
                "close `[[` with `]]`, and `<<` with `>>`, at the start of a line",
            ));
            return self.input.text.len();
        }
        start + offset + 2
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
            Some(list) if bullet <= (Bullet { indent: list.indent + 1, ..*list }) => {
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

fn verbatim_closer(line: &str) -> Option<usize> {
    let after = line.trim_ascii().strip_prefix(">>")?;
    let is_closer =
        after.is_empty() || (indentation(line) == 0 && after.starts_with([' ', '.', ',']));
    is_closer.then(|| indentation(line))
}

/// `]]` at the start of a line, or at its end if no bracket of the code is open.
fn code_closer(line: &str, depth: &mut isize) -> Option<usize> {
    if line.trim_ascii_start().starts_with("]]") {
        return Some(line.len() - line.trim_ascii_start().len());
    }
    *depth += line.matches('[').count() as isize - line.matches(']').count() as isize;
    line.trim_ascii_end().strip_suffix("]]").filter(|_| *depth <= -2).map(str::len)
}

/// Lines such as `2. Products` and `(ii) …` are a list in the author's mind, and keep their breaks.
fn is_enumerated(line: &str) -> bool {
    let label = line.split([' ', '\t']).next().unwrap_or("");
    let number = label.trim_start_matches('(').trim_end_matches(['.', ')']);
    let is_decimal = number
        .split('.')
        .all(|part| (1..=2).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_digit()));
    let is_roman = !number.is_empty() && number.bytes().all(|byte| b"ivx".contains(&byte));
    label.len() < line.len()
        && ((is_decimal && (label != number || number.contains('.')))
            || (is_roman && label.ends_with(')')))
}

/// Reads `printing TOKEN %…% #…#` and `remove printing TOKEN`, but no sentence that starts so.
fn printing_rule(line: &str, at: Offset) -> Option<Printing> {
    if let Some(token) = line.strip_prefix("remove printing ") {
        let token = token.trim_ascii();
        return (!token.contains(' ')).then(|| Printing {
            token: token.to_owned(),
            html: None,
            at,
        });
    }
    let (token, forms) = line.strip_prefix("printing ")?.trim_ascii().split_once([' ', '\t'])?;
    let forms = forms.trim_ascii();
    let html = forms.strip_suffix('#').and_then(|forms| {
        let start = if forms.starts_with('#') { 0 } else { forms.rfind(['%', '$'])? + 1 };
        Some(forms[start..].trim_ascii_start().strip_prefix('#')?.replace("##", "#"))
    });
    let is_rule = forms.starts_with(['%', '$', '#']) && forms.ends_with(['%', '$', '#']);
    is_rule.then(|| Printing { token: token.to_owned(), html, at })
}
