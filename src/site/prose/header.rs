//! A framed header as HTML: its entries as a list of definitions, and text that flows.

use super::quoted::Quoter;
use crate::analysis::Header;
use crate::markup::header::{Entry, Part};
use crate::site::html::SCROLLS;
use crate::site::html::escape::{push_all, push_text};

/// Parts of one kind that follow each other share this element.
fn list_of(part: &Part) -> Option<(&'static str, &'static str)> {
    match part {
        Part::Entry(_) => Some(("<dl class=\"glossary\">\n", "</dl>\n")),
        Part::Item(_) => Some(("<ul>\n", "</ul>\n")),
        _ => None,
    }
}

/// Whether a block of code is a glossary. It is if it has several entries, or one about a name of
/// this module.
pub fn is_glossary(header: &Header) -> bool {
    header.entries().count() > 1 || header.has_names()
}

/// Appends a plain header, with its entries as a list and its words flowing.
pub fn push(out: &mut String, quoter: &Quoter, header: &Header) {
    let mut places = 0..;
    for run in header.parts.chunk_by(|a, b| list_of(a) == list_of(b)) {
        let (opener, closer) = list_of(&run[0]).unwrap_or_default();
        out.push_str(opener);
        for (part, place) in run.iter().zip(&mut places) {
            match part {
                Part::Heading(words) => {
                    push_flowing(out, quoter, "<h2 class=\"caption\">", words, "</h2>\n")
                }
                Part::Paragraph(words) => push_flowing(out, quoter, "<p>", words, "</p>\n"),
                Part::Item(words) => push_flowing(out, quoter, "<li>", words, "</li>\n"),
                Part::Entry(entry) => push_entry(out, quoter, entry, header, place),
                Part::LaidOut(lines) => push_laid_out(out, quoter, lines),
            }
        }
        out.push_str(closer);
    }
}

fn push_flowing(out: &mut String, quoter: &Quoter, opener: &str, text: &str, closer: &str) {
    out.push_str(opener);
    for (index, line) in text.lines().enumerate() {
        out.push_str(if index == 0 { "" } else { "<br>\n" });
        quoter.push_words(out, line);
    }
    out.push_str(closer);
}

/// Appends a block of entries, with the layout that its author gave it.
pub fn push_laid_out(out: &mut String, quoter: &Quoter, text: &str) {
    push_all(out, ["<pre class=\"glossary\"", SCROLLS, ">"]);
    quoter.push_words(out, text);
    out.push_str("</pre>\n");
}

/// Appends the entry at a place in a header.
fn push_entry(out: &mut String, quoter: &Quoter, entry: &Entry, header: &Header, place: usize) {
    out.push_str("<div><dt>");
    for (index, term) in entry.terms.iter().enumerate() {
        out.push_str(if index == 0 { "" } else { "<br>\n" });
        quoter.push_term(out, term, header.names_in(place, index));
    }
    out.push_str("</dt>\n");
    for meaning in &entry.meanings {
        out.push_str("<dd><i>");
        push_text(out, meaning.mark);
        out.push_str("</i> ");
        match meaning.is_laid_out {
            true => push_laid_out(out, quoter, &meaning.text),
            false => push_flowing(out, quoter, "", &meaning.text, ""),
        }
        out.push_str("</dd>");
    }
    out.push_str("</div>\n");
}
