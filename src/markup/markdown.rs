//! Reads Markdown into the document tree.

use std::ops::Range;

use pulldown_cmark::{self as cmark, Alignment, CodeBlockKind, Event, Options, TagEnd};
use rustc_hash::FxHashMap;

use super::html::with_real_tags_only;
use super::layout::Unframed;
use super::lenient::mended;
use super::tree::{BlockKind, Builder, Node, Tag};
use super::urls::with_urls_linked;
use crate::base::span::Offset;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_DEFINITION_LIST)
    .union(Options::ENABLE_MATH);

/// Reads a comment in Markdown. `plain_blocks` is what a block of code without a language is taken
/// for.
pub fn parse(input: &Unframed, plain_blocks: BlockKind) -> Builder {
    read(input, plain_blocks, false)
}

/// Reads a whole file, and notes the places of all that may name a declaration or a source.
pub fn parse_file(text: &str) -> Builder {
    read(&Unframed::whole(text), BlockKind::Verbatim, true)
}

fn read(input: &Unframed, plain_blocks: BlockKind, is_file: bool) -> Builder {
    // The settings at the top of a file, which a code host shows apart from its text.
    let has_front_matter = is_file && starts_with_settings(&input.text);
    let extensions = match has_front_matter {
        true => EXTENSIONS | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS,
        false => EXTENSIONS,
    };
    let text = mended(&input.text);
    let parser = cmark::Parser::new_ext(&text, extensions);
    let definitions = parser.reference_definitions().iter();
    let unused =
        definitions.map(|(label, found)| (label.to_lowercase(), found.span.clone())).collect();
    let mut events = cmark::TextMergeWithOffset::new(parser.into_offset_iter());
    let mut reader = MarkdownParser {
        input,
        plain_blocks,
        is_file,
        tree: Builder::default(),
        table: Table::default(),
        links: 0,
        unused,
    };
    while let Some((event, range)) = events.next() {
        reader.keep_surplus_cells(&event, &range);
        reader.event(
            event,
            input.origin(range.start),
            &mut events.by_ref().map(|(event, _)| event),
        );
    }
    // `[1]: Euclid` with no link to it is a line of a bibliography.
    let mut unused: Vec<Range<usize>> = reader.unused.into_values().collect();
    unused.sort_by_key(|range| range.start);
    for range in unused {
        reader.tree.element(
            Tag::Paragraph,
            with_urls_linked(&input.text[range.clone()], input.origin(range.start)),
        );
    }
    reader.tree
}

/// Whether a text starts with `---` and a line such as `title: …`.
fn starts_with_settings(text: &str) -> bool {
    let key = text.strip_prefix("---\n").and_then(|rest| rest.split_once(':'));
    key.is_some_and(|(key, _)| key.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)))
}

#[derive(Default)]
struct Table {
    alignments: Vec<Alignment>,
    column: usize,
    in_head: bool,
    /// Where the row's last cell ends.
    read: usize,
}

struct MarkdownParser<'i> {
    input: &'i Unframed,
    plain_blocks: BlockKind,
    is_file: bool,
    tree: Builder,
    table: Table,
    /// How many links are open.
    links: usize,
    /// The link definitions that no link has used, by their labels.
    unused: FxHashMap<String, Range<usize>>,
}

impl MarkdownParser<'_> {
    /// The parser drops the cells that a row has beyond its table's header.
    fn keep_surplus_cells(&mut self, event: &Event, range: &Range<usize>) {
        match event {
            Event::End(TagEnd::TableCell) => self.table.read = range.end,
            Event::End(TagEnd::TableRow) => {
                let rest = self.input.text.get(self.table.read..range.end).unwrap_or("");
                let rest = rest.trim_matches(|c: char| c == '|' || c.is_whitespace());
                if !rest.is_empty() {
                    self.tree.element(
                        Tag::Cell { heading: false, align: None },
                        vec![Node::Text(rest.to_owned())],
                    );
                }
            }
            _ => {}
        }
    }

    fn event<'a>(
        &mut self,
        event: Event<'a>,
        at: Offset,
        rest: &mut impl Iterator<Item = Event<'a>>,
    ) {
        let node = match event {
            Event::Start(cmark::Tag::CodeBlock(CodeBlockKind::Fenced(info)))
                if &*info == "math" =>
            {
                let formula = Node::Math { tex: text_to_end(rest), display: true, at };
                return self.tree.element(Tag::Paragraph, vec![formula]);
            }
            Event::Start(cmark::Tag::CodeBlock(kind)) => {
                let text = text_to_end(rest).trim_end_matches('\n').to_owned();
                return self.push_located(Node::Block(self.block_kind(&kind), text), at);
            }
            Event::Start(cmark::Tag::MetadataBlock(_)) => {
                Node::Block(BlockKind::Verbatim, text_to_end(rest).trim_end().to_owned())
            }
            Event::Start(cmark::Tag::TableCell) if self.is_file => {
                let cell = self.tag(cmark::Tag::TableCell, at);
                self.tree.open(cell);
                return self.tree.open(Tag::Located(at));
            }
            Event::End(TagEnd::TableCell) if self.is_file => {
                self.tree.close();
                return self.tree.close();
            }
            Event::Start(cmark::Tag::HtmlBlock) => {
                return self.push_located(Node::Html(with_real_tags_only(&text_to_end(rest))), at);
            }
            Event::Start(cmark::Tag::Image { dest_url, id, .. }) => {
                self.unused.remove(&id.to_lowercase());
                Node::Image { url: dest_url.into_string(), alt: text_to_end(rest), at }
            }
            Event::Start(tag) => {
                let tag = self.tag(tag, at);
                return self.tree.open(tag);
            }
            Event::End(end) => {
                self.links -= usize::from(end == TagEnd::Link);
                return self.tree.close();
            }
            Event::Text(text) if self.links == 0 => {
                return with_urls_linked(&text, at)
                    .into_iter()
                    .for_each(|node| self.tree.push(node));
            }
            Event::Text(text) => return self.tree.text(&text),
            Event::SoftBreak => return self.tree.text("\n"),
            Event::Html(html) | Event::InlineHtml(html) => {
                if !super::html::holds_tag_or_entity(&html) {
                    return self.tree.text(&html);
                }
                return self.push_located(Node::Html(with_real_tags_only(&html)), at);
            }
            Event::Code(code) => return self.push_located(Node::Code(code.into_string()), at),
            Event::InlineMath(tex) => {
                // GitHub lets a formula stand in backticks too.
                let bare = tex.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
                Node::Math { tex: bare.unwrap_or(&tex).to_owned(), display: false, at }
            }
            Event::DisplayMath(tex) => Node::Math { tex: tex.into_string(), display: true, at },
            Event::FootnoteReference(label) => Node::FootnoteReference(label.into_string()),
            Event::TaskListMarker(done) => Node::Checkbox(done),
            Event::HardBreak => Node::LineBreak,
            Event::Rule => Node::Rule,
        };
        self.tree.push(node);
    }

    fn push_located(&mut self, node: Node, at: Offset) {
        match self.is_file {
            true => self.tree.element(Tag::Located(at), vec![node]),
            false => self.tree.push(node),
        }
    }

    fn block_kind(&self, kind: &CodeBlockKind) -> BlockKind {
        let language = match kind {
            CodeBlockKind::Fenced(info) => info.split([' ', ',']).next().unwrap_or(""),
            CodeBlockKind::Indented => "",
        };
        match language.to_ascii_lowercase().as_str() {
            "coq" | "rocq" => BlockKind::Rocq,
            "rocq-quote" => BlockKind::Quote,
            "" => self.plain_blocks,
            _ => BlockKind::Verbatim,
        }
    }

    fn tag(&mut self, tag: cmark::Tag, at: Offset) -> Tag {
        match tag {
            cmark::Tag::Heading { level, .. } => Tag::Title(level as u8),
            cmark::Tag::BlockQuote(_) => Tag::Quote,
            cmark::Tag::List(first) => Tag::List(first),
            cmark::Tag::Item => Tag::Item,
            cmark::Tag::FootnoteDefinition(label) => Tag::Footnote(label.into_string()),
            cmark::Tag::DefinitionList => Tag::Definitions,
            cmark::Tag::DefinitionListTitle => Tag::Term,
            cmark::Tag::DefinitionListDefinition => Tag::Meaning,
            cmark::Tag::Emphasis => Tag::Emphasis,
            cmark::Tag::Strong => Tag::Strong,
            cmark::Tag::Strikethrough => Tag::Strike,
            cmark::Tag::Link { link_type, dest_url, title, id } => {
                self.unused.remove(&id.to_lowercase());
                self.links += 1;
                let scheme = if link_type == cmark::LinkType::Email { "mailto:" } else { "" };
                Tag::Link { url: format!("{scheme}{dest_url}"), title: title.into_string(), at }
            }
            cmark::Tag::Table(alignments) => {
                self.table.alignments = alignments;
                Tag::Table
            }
            cmark::Tag::TableHead | cmark::Tag::TableRow => {
                (self.table.column, self.table.in_head) = (0, tag == cmark::Tag::TableHead);
                Tag::Row
            }
            cmark::Tag::TableCell => {
                let align = match self.table.alignments.get(self.table.column) {
                    Some(Alignment::Center) => Some("center"),
                    Some(Alignment::Right) => Some("right"),
                    _ => None,
                };
                self.table.column += 1;
                Tag::Cell { heading: self.table.in_head, align }
            }
            _ => Tag::Paragraph,
        }
    }
}

/// The text up to the end of the element that has just started.
fn text_to_end<'a>(events: &mut impl Iterator<Item = Event<'a>>) -> String {
    let mut text = String::new();
    let mut depth = 0_usize;
    for event in events {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => break,
            Event::End(_) => depth -= 1,
            Event::Text(part) | Event::Code(part) | Event::Html(part) => text.push_str(&part),
            Event::InlineHtml(part) | Event::InlineMath(part) | Event::DisplayMath(part) => {
                text.push_str(&part);
            }
            _ => text.push(' '),
        }
    }
    text
}
