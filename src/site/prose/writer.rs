//! Writes the document tree as HTML. This is the one renderer for every dialect.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::links::LinkChecker;
use super::math::Math;
use super::quoted::Quoter;
use super::{Page, ProseInputs, header};
use crate::analysis::{Glossary, Title};
use crate::base::diagnostic::Fault;
use crate::base::span::Offset;
use crate::markup::{BlockKind, Document, Node, Tag, walk};
use crate::site::html::escape::{attribute, push_all, push_attribute, push_text};
use crate::site::html::{SCROLLS, raw_html, url};
use crate::syntax::CommentId;

/// Writes the documents of one page, in order.
pub struct Prose<'a> {
    math: &'a Math,
    safe: bool,
    quoter: Quoter<'a>,
    /// That of the page's module, if it is a module's page.
    glossary: Option<&'a Glossary>,
    links: LinkChecker<'a>,
    titles: TitlesToCome<'a>,
    /// How many titles coqdoc counts before this page's, if they are to have its anchors too.
    titles_before: Option<usize>,
    pub faults: Vec<Fault>,
}

#[derive(Clone)]
struct TitlesToCome<'a> {
    /// The page's heading shows the first one.
    skips_next: bool,
    rest: std::slice::Iter<'a, Title>,
}

/// What holds within one document.
#[derive(Default)]
struct Pass {
    out: String,
    comment: CommentId,
    /// Where the comment stands in its file. In a whole file, where the last located node does.
    at: Offset,
    /// The footnotes, by their labels in lower case.
    footnotes: FxHashMap<String, Footnote>,
    in_link: bool,
    has_html: bool,
    /// Show the author's HTML as typed, since it cannot be kept within the comment.
    html_as_text: bool,
}

struct Footnote {
    number: usize,
    is_written: bool,
}

impl<'a> Prose<'a> {
    /// A writer for the documents of a page.
    pub fn new(inputs: ProseInputs<'a>, page: Page<'a>) -> Self {
        let skips_next = page.titles.subtitle.is_some();
        Self {
            math: inputs.math,
            safe: inputs.safe,
            quoter: Quoter::new(inputs.library, inputs.urls, page.id),
            glossary: page.id.module().map(|module| &inputs.glossaries[module]),
            links: LinkChecker::new(inputs, page),
            titles: TitlesToCome { skips_next, rest: page.titles.all.iter() },
            titles_before: page.id.module().and_then(|id| inputs.titles_before?[id]),
            faults: Vec::new(),
        }
    }

    /// The document of a comment that stands at `at` in its file.
    pub fn render(
        &mut self,
        document: &Document,
        comment: CommentId,
        at: Offset,
        is_inline: bool,
    ) -> String {
        let nodes = match &document.nodes[..] {
            [Node::Element(Tag::Paragraph, content)] if is_inline => content,
            nodes => nodes,
        };
        let titles_to_come = self.titles.clone();
        let first = self.pass(Pass { comment, at, ..Pass::default() }, nodes);
        if !first.has_html {
            return first.out;
        }
        raw_html::balanced(&first.out).unwrap_or_else(|| {
            let message = "this comment's HTML is left open or nested deeper than 100, \
                           so it is shown as typed";
            let hint = "close each element within the comment";
            self.faults.push(Fault::new(at, "unclosed-markup", message, hint));
            self.titles = titles_to_come;
            self.pass(Pass { comment, html_as_text: true, ..Pass::default() }, nodes).out
        })
    }

    fn pass(&mut self, mut pass: Pass, nodes: &[Node]) -> Pass {
        // A reference can come before its footnote.
        walk(nodes, &mut |node| {
            if let Node::Element(Tag::Footnote(label), _) = node {
                let footnote = Footnote { number: pass.footnotes.len() + 1, is_written: false };
                pass.footnotes.entry(label.to_lowercase()).or_insert(footnote);
            }
        });
        self.nodes(&mut pass, nodes);
        pass
    }

    fn nodes(&mut self, pass: &mut Pass, nodes: &[Node]) {
        nodes.iter().for_each(|node| self.node(pass, node));
    }

    fn node(&mut self, pass: &mut Pass, node: &Node) {
        let (out, safe) = (&mut pass.out, self.safe);
        match node {
            Node::Text(text) => push_text(out, text),
            Node::Code(code) => {
                out.push_str("<code class=\"bracket\">");
                self.quoter.push_code(out, code, !pass.in_link);
                out.push_str("</code>");
            }
            Node::Verbatim(text) => {
                push_enclosed(out, "<code class=\"verbatim\">", text, "</code>")
            }
            Node::Block(kind, text) => self.block(out, *kind, text),
            Node::Math { tex, display, at } => self.formula(out, tex, *display, *at),
            Node::Rendered(html) => out.push_str(html),
            Node::Html(html) if pass.html_as_text => push_text(out, html),
            Node::Html(html) => {
                let admitted = raw_html::admit(html, safe);
                self.links.check_html(&admitted, pass.at, &mut self.faults);
                pass.has_html |= admitted.contains('<');
                out.push_str(&admitted);
            }
            Node::Image { url, alt, .. } if safe && !raw_html::is_safe_url(url) => {
                push_text(out, alt)
            }
            Node::Image { url, alt, .. } => {
                push_all(out, ["<img src=\"", &url::foreign(url), "\" alt=\""]);
                push_attribute(out, alt);
                out.push_str("\">");
            }
            Node::FootnoteReference(label) => match pass.footnotes.get(&label.to_lowercase()) {
                Some(Footnote { number, .. }) if !pass.in_link => {
                    let id = url::footnote_id(pass.comment, *number);
                    let _ = write!(out, "<sup><a href=\"#{id}\">{number}</a></sup>");
                }
                _ => push_enclosed(out, "<sup>", label, "</sup>"),
            },
            Node::Checkbox(true) => {
                out.push_str("<input type=\"checkbox\" aria-label=\"Done\" disabled checked> ")
            }
            Node::Checkbox(false) => {
                out.push_str("<input type=\"checkbox\" aria-label=\"To do\" disabled> ")
            }
            Node::LineBreak => out.push_str("<br>"),
            Node::Rule => out.push_str("<hr>\n"),
            Node::Element(tag, children) => self.element(pass, tag, children),
        }
    }

    fn formula(&mut self, out: &mut String, tex: &str, display: bool, at: Offset) {
        match self.math.render(tex, display) {
            Ok(mathml) => out.push_str(&mathml),
            Err(reason) => {
                let message = format!("this formula is shown as typed: {reason}");
                let hint = "correct it, or define its macros in a `--macros` file";
                self.faults.push(Fault::new(at, "formula", message, hint));
                let mark = if display { "$$" } else { "$" };
                let as_typed = [mark, tex, mark].concat();
                push_enclosed(out, "<code class=\"verbatim\">", &as_typed, "</code>");
            }
        }
    }

    fn block(&self, out: &mut String, kind: BlockKind, text: &str) {
        let class = match kind {
            BlockKind::Rocq => "rocq",
            BlockKind::Glossary | BlockKind::Header => return self.entries(out, kind, text),
            BlockKind::Verbatim | BlockKind::Quote => "verbatim",
        };
        push_all(out, ["<pre class=\"", class, "\"", SCROLLS, ">"]);
        match kind {
            BlockKind::Rocq => self.quoter.push_code(out, text, true),
            _ => push_text(out, text),
        }
        out.push_str("</pre>\n");
    }

    /// Appends a block that may have entries. The analysis has read those of a module's own page.
    fn entries(&self, out: &mut String, kind: BlockKind, text: &str) {
        let header = match self.glossary.and_then(|glossary| glossary.header(text)) {
            Some(known) => known,
            None => &self.quoter.read_header(text),
        };
        match kind == BlockKind::Header || header::is_glossary(header) {
            true => header::push(out, &self.quoter, header),
            false => header::push_laid_out(out, &self.quoter, text),
        }
    }

    fn element(&mut self, pass: &mut Pass, tag: &Tag, children: &[Node]) {
        let mut attributes = String::new();
        let name = match tag {
            Tag::Title(level) => return self.title(pass, *level, children),
            Tag::Link { url, title, at } => return self.link(pass, url, title, *at, children),
            Tag::Resolved(attributes) => return self.within_link(pass, attributes, children),
            Tag::Located(at) => {
                pass.at = *at;
                return self.nodes(pass, children);
            }
            Tag::Paragraph => "p",
            Tag::List(None) => "ul",
            Tag::List(Some(1)) => "ol",
            Tag::List(Some(first)) => {
                attributes = format!(" start=\"{first}\"");
                "ol"
            }
            Tag::Item => "li",
            Tag::Quote => "blockquote",
            Tag::Emphasis => "em",
            Tag::Strong => "strong",
            Tag::Strike => "del",
            Tag::Table => {
                attributes.push_str(SCROLLS);
                "table"
            }
            Tag::Row => "tr",
            Tag::Cell { heading, align } => {
                attributes = align.map(|align| format!(" class=\"{align}\"")).unwrap_or_default();
                if *heading { "th" } else { "td" }
            }
            Tag::Definitions => "dl",
            Tag::Term => "dt",
            Tag::Meaning => "dd",
            Tag::Footnote(label) => {
                attributes = pass.footnote_attributes(label);
                "div"
            }
        };
        let is_inline = matches!(tag, Tag::Emphasis | Tag::Strong | Tag::Strike);
        let (before, after) = if *tag == Tag::Table { ("<tbody>", "</tbody>") } else { ("", "") };
        push_all(&mut pass.out, ["<", name, &attributes, ">", before]);
        match children {
            // An item of one paragraph needs no element for it.
            [Node::Element(Tag::Paragraph, words), rest @ ..]
                if *tag == Tag::Item && rest.iter().all(is_list) =>
            {
                self.nodes(pass, words);
                pass.out.push_str(if rest.is_empty() { "" } else { "\n" });
                self.nodes(pass, rest);
            }
            _ => self.nodes(pass, children),
        }
        push_all(&mut pass.out, [after, "</", name, if is_inline { ">" } else { ">\n" }]);
    }

    fn title(&mut self, pass: &mut Pass, level: u8, content: &[Node]) {
        if std::mem::take(&mut self.titles.skips_next) {
            return;
        }
        let name = format!("h{}", (level + 1).min(6));
        let title = self.titles.rest.next();
        let id = &title.map(|title| url::title_id(&title.slug, title.repeat)).unwrap_or_default();
        let class = if title.is_some_and(|title| title.is_inner) { " class=\"inner\"" } else { "" };
        push_all(&mut pass.out, ["<", &name, " id=\"", id, "\"", class, ">"]);
        // As a name it yields to a definition that has it for its id.
        if let Some((before, own)) = self.titles_before.zip(title.and_then(|it| it.classic_number))
        {
            let _ = write!(pass.out, "<a name=\"lab{}\"></a>", before + own);
        }
        self.nodes(pass, content);
        let permalink =
            ["<a class=\"permalink\" href=\"#", id, "\" aria-label=\"Link to this title\"></a>"];
        push_all(&mut pass.out, permalink);
        push_all(&mut pass.out, ["</", &name, ">\n"]);
    }

    fn link(&mut self, pass: &mut Pass, url: &str, title: &str, at: Offset, content: &[Node]) {
        let checked = self.links.check(url, at, &mut self.faults);
        let Some(url) = checked.filter(|_| !pass.in_link) else { return self.nodes(pass, content) };
        let mut attributes = format!(" href=\"{url}\"");
        if !title.is_empty() {
            push_all(&mut attributes, [" title=\"", &attribute(title), "\""]);
        }
        self.within_link(pass, &attributes, content);
    }

    fn within_link(&mut self, pass: &mut Pass, attributes: &str, content: &[Node]) {
        push_all(&mut pass.out, ["<a", attributes, ">"]);
        pass.in_link = true;
        self.nodes(pass, content);
        pass.in_link = false;
        pass.out.push_str("</a>");
    }
}

impl Pass {
    /// The attributes of a footnote's element. Of two footnotes with one label, the first has the
    /// id.
    fn footnote_attributes(&mut self, label: &str) -> String {
        let Some(footnote) = self.footnotes.get_mut(&label.to_lowercase()) else {
            return String::new();
        };
        let attributes = format!(" class=\"footnote\" data-number=\"{}\"", footnote.number);
        if std::mem::replace(&mut footnote.is_written, true) {
            return attributes;
        }
        format!("{attributes} id=\"{}\"", url::footnote_id(self.comment, footnote.number))
    }
}

fn is_list(node: &Node) -> bool {
    matches!(node, Node::Element(Tag::List(_), _))
}

fn push_enclosed(out: &mut String, opener: &str, text: &str, closer: &str) {
    out.push_str(opener);
    push_text(out, text);
    out.push_str(closer);
}
