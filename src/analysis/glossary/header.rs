//! A header as it is read, with the names that its terms stand for.

use super::defined::{Defined, defined_in};
use crate::base::span::Span;
use crate::markup::header::{self, Entry, Part};
use crate::xref::{Names, Target};

/// The parts of a header, and what its entries are about.
pub struct Header {
    pub parts: Vec<Part>,
    /// The names in the terms, in order.
    named: Vec<TermName>,
}

/// A piece of a term that names something of the module.
pub struct TermName {
    /// The place of its entry among the parts, and of its term within that.
    place: (usize, usize),
    pub piece: Span,
    pub target: Target,
}

impl Header {
    /// Reads a header of the module that has these names.
    pub fn read(text: &str, names: &Names) -> Header {
        let mut header = Header { parts: header::read(text), named: Vec::new() };
        let mut named = Vec::new();
        for (part, entry) in header.entries() {
            for (number, term) in entry.terms.iter().enumerate() {
                let place = (part, number);
                named.extend(named_in(term, names).map(|(piece, target)| TermName {
                    place,
                    piece,
                    target,
                }));
            }
        }
        header.named = named;
        header
    }

    /// Its entries, with their places among the parts.
    pub fn entries(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.parts.iter().enumerate().filter_map(|(place, part)| match part {
            Part::Entry(entry) => Some((place, entry)),
            _ => None,
        })
    }

    /// Whether any term names something of the module.
    pub fn has_names(&self) -> bool {
        !self.named.is_empty()
    }

    /// The names in one term of the entry at a place.
    pub fn names_in(&self, part: usize, term: usize) -> impl Iterator<Item = &TermName> {
        let first = self.named.partition_point(|it| it.place < (part, term));
        self.named[first..].iter().take_while(move |it| it.place == (part, term))
    }
}

/// The pieces of an entry's term that name something of the module, in order.
fn named_in(term: &str, names: &Names) -> impl Iterator<Item = (Span, Target)> {
    let named = defined_in(term).into_iter().filter_map(move |defined| match defined {
        Defined::Name(name) => Some((name, names.defined_here(name.of(term))?)),
        Defined::NotationWord { word, phrase } => {
            Some((word, names.notation_here(word.of(term), phrase.of(term))?))
        }
        Defined::Symbols(phrase) => Some((phrase, names.notation_spelt(phrase.of(term))?)),
    });
    named.filter(move |(piece, _)| !header::is_in_family(term, piece.range().start))
}
