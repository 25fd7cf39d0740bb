//! Code within prose: highlighted, and linked where a name is beyond doubt.

use crate::analysis::{Header, TermName};
use crate::markup::header::is_in_family;
use crate::markup::{Node, Tag, with_urls_linked};
use crate::site::PageId;
use crate::site::code::class;
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::url;
use crate::site::html::urls::Urls;
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::syntax::snippet::is_sentences;
use crate::syntax::{Extent, Source, Style, highlight_term};
use crate::xref::{Library, Names, Target};

/// Writes the code that prose quotes.
pub struct Quoter<'a> {
    urls: &'a Urls<'a>,
    page: PageId,
    names: Names<'a, 'a>,
}

impl<'a> Quoter<'a> {
    /// A writer for the prose of a page.
    pub fn new(library: &'a Library<'a>, urls: &'a Urls<'a>, page: PageId) -> Self {
        Self { urls, page, names: Names::new(library, page.module()) }
    }

    fn push_name(&self, out: &mut String, name: &str, target: Option<Target>) {
        match target.and_then(|target| self.urls.of(self.page, target)) {
            Some(url) => push_link(out, name, &url),
            None => push_text(out, name),
        }
    }

    /// A term, or whole sentences. No link is made within another.
    pub fn push_code(&self, out: &mut String, code: &str, may_link: bool) {
        push_code_with(out, code, |out, name| match may_link {
            true => self.push_name(out, name.text, self.names.find(name.text)),
            false => push_text(out, name.text),
        });
    }

    /// Writes plain text, and links the URLs in it.
    pub fn push_words(&self, out: &mut String, text: &str) {
        if !text.contains("://") {
            return push_text(out, text);
        }
        for node in with_urls_linked(text, 0) {
            match node {
                Node::Element(Tag::Link { url, .. }, _) => {
                    push_link(out, &url, &url::foreign(&url))
                }
                Node::Text(words) => push_text(out, &words),
                _ => {}
            }
        }
    }

    /// Reads a header that is on the page.
    pub fn read_header(&self, text: &str) -> Header {
        Header::read(text, &self.names)
    }

    /// The left side of `name args == meaning`, with this module's names linked.
    pub fn push_term<'n>(
        &self,
        out: &mut String,
        term: &str,
        names: impl Iterator<Item = &'n TermName>,
    ) {
        let mut done = 0;
        for &TermName { piece, target, .. } in names {
            push_text(out, &term[done..piece.range().start]);
            self.push_name(out, piece.of(term), Some(target));
            done = piece.range().end;
        }
        push_text(out, &term[done..]);
    }
}

/// Highlights a term or whole sentences, and leaves each name to `push_name`.
pub fn push_code_with(out: &mut String, code: &str, mut push_name: impl FnMut(&mut String, Token)) {
    let highlights = match is_sentences(code) {
        true => Source::parse(code, Extent::Everything).highlights,
        false => highlight_term(code),
    };
    for token in Lexer::new(code) {
        let next = highlights.partition_point(|next| next.span().end <= token.span.start);
        let covering = highlights.get(next).filter(|next| next.span().covers(token.span));
        let as_comment = (token.kind == TokenKind::Comment).then_some(Style::Comment);
        match covering.map(|highlight| highlight.style()).or(as_comment) {
            Some(style) => {
                push_all(out, ["<span class=\"", class(style), "\">"]);
                push_text(out, token.text);
                out.push_str("</span>");
            }
            None if token.is_name() && !is_in_family(code, token.span.range().start) => {
                push_name(out, token)
            }
            None => push_text(out, token.text),
        }
    }
}

fn push_link(out: &mut String, text: &str, url: &str) {
    push_all(out, ["<a href=\"", url, "\">"]);
    push_text(out, text);
    out.push_str("</a>");
}
