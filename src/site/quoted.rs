//! Code within prose: highlighted, and linked where a name is beyond doubt.

use super::Site;
use super::code::class;
use super::escape::{push_all, push_text};
use crate::comment::{Node, Tag, with_urls_linked};
use crate::source::lexer::{Lexer, TokenKind};
use crate::source::{Extent, Highlight, Source, Style, highlight_term};
use crate::xref::{Names, Target};

pub struct Quoter<'s> {
    site: &'s Site<'s>,
    file: Option<u32>,
    names: Names<'s, 's>,
}

impl<'s> Quoter<'s> {
    pub fn new(site: &'s Site<'s>, file: Option<u32>) -> Self {
        Self { site, file, names: Names::new(site.library, file) }
    }

    fn push_name(&self, out: &mut String, name: &str, target: Option<Target>) {
        let url = target.and_then(|target| self.site.urls.of(self.file, target));
        url.iter().for_each(|url| push_all(out, ["<a href=\"", url, "\">"]));
        push_text(out, name);
        out.push_str(if url.is_some() { "</a>" } else { "" });
    }

    /// A term, or whole sentences. No link is made within another.
    pub fn push_code(&self, out: &mut String, code: &str, may_link: bool) {
        let is_sentences = code.trim_end().ends_with('.') && code.contains(' ');
        let highlights = if is_sentences {
            Source::parse(code, Extent::Everything).highlights
        } else {
            highlight_term(code)
        };
        let mut highlights = highlights.iter().peekable();
        for token in Lexer::new(code) {
            while highlights.next_if(|highlight| highlight.span.end <= token.span.start).is_some() {
            }
            let covering = highlights.peek().filter(|highlight| highlight.span.covers(token.span));
            let is_comment = token.kind == TokenKind::Comment;
            let style = covering
                .map(|&&Highlight { style, .. }| style)
                .or(is_comment.then_some(Style::Comment));
            match style {
                Some(style) => {
                    push_all(out, ["<span class=\"", class(style), "\">"]);
                    push_text(out, token.text);
                    out.push_str("</span>");
                }
                None if token.is_name() && may_link => {
                    self.push_name(out, token.text, self.names.find(token.text))
                }
                None => push_text(out, token.text),
            }
        }
    }

    /// Preformatted text. In a line `name args == meaning`, this module's names are linked.
    pub fn push_glossary(&self, out: &mut String, text: &str) {
        for line in text.split_inclusive('\n') {
            // What is defined may be an equation itself, as in `x == y <=> …`.
            let marks =
                [" <=> ", " <-> ", " == ", " := "].into_iter().filter_map(|mark| line.find(mark));
            let end = marks
                .chain([" ==\n", " <=>\n", " <->\n"].into_iter().filter_map(|mark| line.find(mark)))
                .min();
            let (defined, meaning) =
                line.split_at(end.filter(|&end| !reads_as_prose(&line[..end])).unwrap_or(0));
            let mut heads_phrase = true;
            for token in Lexer::new(defined) {
                // Further on in a phrase, a short name is an argument.
                let is_candidate = token.is_name() && (heads_phrase || token.text.len() > 2);
                self.push_name(
                    out,
                    token.text,
                    is_candidate.then(|| self.names.defined_here(token.text)).flatten(),
                );
                heads_phrase =
                    token.text == "," || (heads_phrase && token.kind == TokenKind::Blank);
                heads_phrase &= defined.trim().len() > 1;
            }
            for node in with_urls_linked(meaning, 0) {
                match node {
                    Node::Element(Tag::Link { url, .. }, _) => {
                        push_all(out, ["<a href=\"", &super::url::foreign(&url), "\">"]);
                        push_text(out, &url);
                        out.push_str("</a>");
                    }
                    Node::Text(words) => push_text(out, &words),
                    _ => {}
                }
            }
        }
    }
}

/// A sentence that happens to hold an equation.
fn reads_as_prose(text: &str) -> bool {
    let is_small_word = |word: &str| {
        matches!(word, "the" | "that" | "is" | "are" | "when" | "we" | "which" | "i.e.," | "e.g.,")
    };
    !text.trim_start().starts_with('[') && text.split_whitespace().any(is_small_word)
}
