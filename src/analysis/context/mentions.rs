//! What may refer to a section's items: links, and words that have none.

use crate::base::span::{Offset, Span, starting_within};
use crate::module::Module;
use crate::xref::Link;

/// The words of a module that may stand for an item, though no link says so.
pub struct UnlinkedWords {
    /// Those that spell a variable's name, and bind nothing.
    variables: Vec<Span>,
    /// Those that may take an implicit type. A name is bound where it first stands, so there it has
    /// no link.
    untyped: Vec<Span>,
}

/// What may refer to an item, in some stretch of the text.
#[derive(Clone, Copy)]
pub struct Mentions<'l> {
    pub links: &'l [Link],
    pub variables: &'l [Span],
    pub untyped: &'l [Span],
}

impl UnlinkedWords {
    /// Finds those of a module that has these links.
    pub fn new(Module { source, glob, .. }: &Module, links: &[Link]) -> Self {
        let link_starts = || links.iter().map(|link| link.span.start);
        let binder_starts = glob.definitions.iter().map(|found| found.span.start);
        let variables = not_at(&not_at(&source.variable_words, link_starts()), binder_starts);
        UnlinkedWords { variables, untyped: not_at(&source.untyped_words, link_starts()) }
    }

    /// All the mentions of a module that has these links.
    pub fn with<'l>(&'l self, links: &'l [Link]) -> Mentions<'l> {
        Mentions { links, variables: &self.variables, untyped: &self.untyped }
    }
}

/// The words that start at none of some places. Both are in order.
fn not_at(words: &[Span], places: impl Iterator<Item = Offset>) -> Vec<Span> {
    let mut places = places.peekable();
    let is_elsewhere = |word: &Span| {
        while places.next_if(|&place| place < word.start).is_some() {}
        places.peek() != Some(&word.start)
    };
    words.iter().copied().filter(is_elsewhere).collect()
}

impl<'l> Mentions<'l> {
    /// Splits off those that start in `span`, and drops those before it.
    pub fn take(&mut self, span: Span) -> Mentions<'l> {
        Mentions {
            links: starting_within(&mut self.links, span, |link| link.span),
            variables: starting_within(&mut self.variables, span, |word| *word),
            untyped: starting_within(&mut self.untyped, span, |word| *word),
        }
    }
}
