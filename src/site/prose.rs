//! Writes the document tree as HTML. This is the one renderer for every dialect.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::escape::{push_all, push_attribute, push_text};
use super::prose_links::{Documented, LinkChecker};
use super::quoted::Quoter;
use super::titles::Title;
use super::{Site, raw_html, url};
use crate::comment::{BlockKind, Document, Node, Tag, walk};
use crate::diagnostic::Fault;

/// For a block that scrolls sideways in a narrow window, so that the keyboard can reach it.
pub const SCROLLS: &str = " tabindex=\"0\"";

/// Writes the documents of one page, in order.
pub struct Prose<'s> {
    site: &'s Site<'s>,
    quoter: Quoter<'s>,
    links: LinkChecker<'s>,
    titles: std::slice::Iter<'s, Title>,
    skips_title: bool,
    pub faults: Vec<Fault>,
}

/// What holds within one document.
#[derive(Default)]
struct Pass<'d> {
    out: String,
    index: usize,
    /// Each footnote's number, and whether it has been written.
    footnotes: FxHashMap<String, (usize, bool)>,
    in_link: bool,
    has_html: bool,
    /// Show the author's HTML as typed, since it cannot be kept within the comment.
    html_as_text: bool,
    nodes: &'d [Node],
}

impl<'s> Prose<'s> {
    pub fn new(site: &'s Site<'s>, page: Documented<'s>) -> Self {
        Self {
            site,
            quoter: Quoter::new(site, page.file),
            links: LinkChecker::new(site, page),
            titles: page.titles.all.iter(),
            skips_title: page.titles.subtitle.is_some(),
            faults: Vec::new(),
        }
    }

    /// The document with this `index` on its page, which stands at `at` in its file.
    pub fn render(
        &mut self,
        document: &Document,
        index: usize,
        at: u32,
        is_inline: bool,
    ) -> String {
        let nodes = match &document.nodes[..] {
            [Node::Element(Tag::Paragraph, content)] if is_inline => content,
            nodes => nodes,
        };
        let before = (self.titles.clone(), self.skips_title);
        let first = self.pass(Pass { index, nodes, ..Pass::default() });
        if !first.has_html {
            return first.out;
        }
        raw_html::balanced(&first.out).unwrap_or_else(|| {
            let message = "this comment's HTML is left open or nested deeper than 100, \
                           so it is shown as typed";
            let hint = "close each element within the comment";
            self.faults.push(Fault::new(at, "unclosed-markup", message, hint));
            (self.titles, self.skips_title) = before;
            self.pass(Pass { index, nodes, html_as_text: true, ..Pass::default() }).out
        })
    }

    fn pass<'d>(&mut self, mut pass: Pass<'d>) -> Pass<'d> {
        walk(pass.nodes, &mut |node| {
            if let Node::Element(Tag::Footnote(label), _) = node {
                let number = pass.footnotes.len() + 1;
                pass.footnotes.entry(label.to_lowercase()).or_insert((number, false));
            }
        });
        let nodes = pass.nodes;
        self.nodes(&mut pass, nodes);
        pass
    }

    fn nodes(&mut self, pass: &mut Pass, nodes: &[Node]) {
        nodes.iter().for_each(|node| self.node(pass, node));
    }

    fn node(&mut self, pass: &mut Pass, node: &Node) {
        let (out, safe) = (&mut pass.out, self.site.options.safe);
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
            Node::Math { tex, display, at } => match self.site.math.render(tex, *display) {
                Ok(mathml) => out.push_str(&mathml),
                Err(reason) => {
                    let message = format!("this formula is shown as typed: {reason}");
                    self.faults.push(Fault::new(
                        *at,
                        "formula",
                        message,
                        "correct it, or define its macros in a `--macros` file",
                    ));
                    let mark = if *display { "$$" } else { "$" };
                    push_enclosed(
                        out,
                        "<code class=\"verbatim\">",
                        &[mark, tex, mark].concat(),
                        "</code>",
                    );
                }
            },
            Node::Html(html) if pass.html_as_text => push_text(out, html),
            Node::Html(html) => {
                let admitted = raw_html::admit(html, safe);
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
                Some(&(number, _)) if !pass.in_link => {
                    let id = url::footnote_id(pass.index, number);
                    push_all(
                        out,
                        ["<sup><a href=\"#", &id, "\">", &number.to_string(), "</a></sup>"],
                    );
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

    fn block(&self, out: &mut String, kind: BlockKind, text: &str) {
        let class = match kind {
            BlockKind::Rocq => "rocq",
            BlockKind::Glossary => "glossary",
            BlockKind::Verbatim => "verbatim",
        };
        push_all(out, ["<pre class=\"", class, "\"", SCROLLS, ">"]);
        match kind {
            BlockKind::Rocq => self.quoter.push_code(out, text, true),
            BlockKind::Glossary => self.quoter.push_glossary(out, text),
            BlockKind::Verbatim => push_text(out, text),
        }
        out.push_str("</pre>\n");
    }

    fn element(&mut self, pass: &mut Pass, tag: &Tag, children: &[Node]) {
        let mut attributes = String::new();
        let name = match tag {
            Tag::Title(level) => return self.title(pass, *level, children),
            Tag::Link { url, title, at } => return self.link(pass, url, title, *at, children),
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
                if let Some((number, written)) = pass.footnotes.get_mut(&label.to_lowercase()) {
                    attributes = format!(" class=\"footnote\" data-number=\"{number}\"");
                    if !std::mem::replace(written, true) {
                        let _ =
                            write!(attributes, " id=\"{}\"", url::footnote_id(pass.index, *number));
                    }
                }
                "div"
            }
        };
        let is_inline = matches!(tag, Tag::Emphasis | Tag::Strong | Tag::Strike);
        let (before, after) = if *tag == Tag::Table { ("<tbody>", "</tbody>") } else { ("", "") };
        push_all(&mut pass.out, ["<", name, &attributes, ">", before]);
        self.nodes(pass, children);
        push_all(&mut pass.out, [after, "</", name, if is_inline { ">" } else { ">\n" }]);
    }

    fn title(&mut self, pass: &mut Pass, level: u8, content: &[Node]) {
        if std::mem::take(&mut self.skips_title) {
            return;
        }
        let (name, id) =
            (format!("h{}", (level + 1).min(6)), self.titles.next().map_or("", |title| &title.id));
        push_all(&mut pass.out, ["<", &name, " id=\"", id, "\">"]);
        self.nodes(pass, content);
        let permalink =
            ["<a class=\"permalink\" href=\"#", id, "\" aria-label=\"Link to this title\"></a>"];
        push_all(&mut pass.out, permalink);
        push_all(&mut pass.out, ["</", &name, ">\n"]);
    }

    fn link(&mut self, pass: &mut Pass, url: &str, title: &str, at: u32, content: &[Node]) {
        let checked = self.links.check(url, at, &mut self.faults);
        let Some(url) = checked.filter(|_| !pass.in_link) else { return self.nodes(pass, content) };
        push_all(&mut pass.out, ["<a href=\"", &url]);
        if !title.is_empty() {
            pass.out.push_str("\" title=\"");
            push_attribute(&mut pass.out, title);
        }
        pass.out.push_str("\">");
        pass.in_link = true;
        self.nodes(pass, content);
        pass.in_link = false;
        pass.out.push_str("</a>");
    }
}

fn push_enclosed(out: &mut String, opener: &str, text: &str, closer: &str) {
    out.push_str(opener);
    push_text(out, text);
    out.push_str(closer);
}
