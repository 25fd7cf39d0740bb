//! Code within prose: highlighted, and linked where a name is beyond doubt.

use crate::markup::{Node, Tag, with_urls_linked};
use crate::module::ModuleId;
use crate::site::code::class;
use crate::site::html::escape::{push_all, push_text};
use crate::site::html::url;
use crate::site::html::urls::Urls;
use crate::syntax::lexer::{Lexer, TokenKind};
use crate::syntax::{Extent, Source, Style, highlight_term};
use crate::xref::{Library, Names, Target};

pub struct Quoter<'a> {
    urls: &'a Urls<'a>,
    module: Option<ModuleId>,
    names: Names<'a, 'a>,
}

impl<'a> Quoter<'a> {
    pub fn new(library: &'a Library<'a>, urls: &'a Urls<'a>, module: Option<ModuleId>) -> Self {
        Self { urls, module, names: Names::new(library, module) }
    }

    fn push_name(&self, out: &mut String, name: &str, target: Option<Target>) {
        match target.and_then(|target| self.urls.of(self.module, target)) {
            Some(url) => push_link(out, name, &url),
            None => push_text(out, name),
        }
    }

    /// A term, or whole sentences. No link is made within another.
    pub fn push_code(&self, out: &mut String, code: &str, may_link: bool) {
        let is_sentences = code.trim_end().ends_with('.') && code.contains(' ');
        let highlights = match is_sentences {
            true => Source::parse(code, Extent::Everything).highlights,
            false => highlight_term(code),
        };
        for token in Lexer::new(code) {
            let next = highlights.partition_point(|next| next.span.end <= token.span.start);
            let covering = highlights.get(next).filter(|next| next.span.covers(token.span));
            let as_comment = (token.kind == TokenKind::Comment).then_some(Style::Comment);
            match covering.map(|highlight| highlight.style).or(as_comment) {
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
            let (defined, meaning) = line.split_at(defined_length(line));
            self.push_defined(out, defined);
            for node in with_urls_linked(meaning, 0) {
                match node {
                    Node::Element(Tag::Link { url, .. }, _) => {
                        push_link(out, &url, &url::foreign(&url))
                    }
                    Node::Text(words) => push_text(out, &words),
                    _ => {}
                }
            }
        }
    }

    /// The left side of a line, which can be several phrases: `rot n s, rotr n s`.
    fn push_defined(&self, out: &mut String, defined: &str) {
        let mut heads_phrase = true;
        for token in Lexer::new(defined) {
            // Further on in a phrase, a short name is an argument.
            let is_candidate = token.is_name() && (heads_phrase || token.text.len() > 2);
            let target = is_candidate.then(|| self.names.defined_here(token.text)).flatten();
            self.push_name(out, token.text, target);
            heads_phrase = token.text == "," || (heads_phrase && token.kind == TokenKind::Blank);
            heads_phrase &= defined.trim().len() > 1;
        }
    }
}

fn push_link(out: &mut String, text: &str, url: &str) {
    push_all(out, ["<a href=\"", url, "\">"]);
    push_text(out, text);
    out.push_str("</a>");
}

/// How much of a line is what it defines; 0 if it defines nothing.
fn defined_length(line: &str) -> usize {
    // The first mark counts, since what is defined may be an equation itself: `x == y <=> …`.
    const MARKS: [&str; 7] = [" <=> ", " <-> ", " == ", " := ", " ==\n", " <=>\n", " <->\n"];
    let first = MARKS.into_iter().filter_map(|mark| line.find(mark)).min();
    first.filter(|&end| !reads_as_prose(&line[..end])).unwrap_or(0)
}

/// A sentence that happens to hold an equation.
fn reads_as_prose(text: &str) -> bool {
    let is_small_word = |word: &str| {
        matches!(word, "the" | "that" | "is" | "are" | "when" | "we" | "which" | "i.e.," | "e.g.,")
    };
    !text.trim_start().starts_with('[') && text.split_whitespace().any(is_small_word)
}
