//! Which declaration a use of a name belongs to.

use super::edge::Role;
use crate::base::id::Id;
use crate::base::span::Span;
use crate::syntax::{Command, DeclarationId, Source};

/// Tells which declaration each use belongs to. It takes them in the order of the text.
pub struct Owners<'a> {
    source: &'a Source,
    /// How many of each lie before the last use.
    sentences: usize,
    declarations: usize,
}

impl<'a> Owners<'a> {
    /// Starts at the beginning of a source.
    pub fn new(source: &'a Source) -> Self {
        Owners { source, sentences: 0, declarations: 0 }
    }

    /// The declaration that the name at `span` is used by, and where.
    pub fn of(&mut self, span: Span) -> Option<(DeclarationId, Role)> {
        let Source { sentences, declarations, .. } = self.source;
        while sentences.get(self.sentences)?.span.end <= span.start {
            self.sentences += 1;
        }
        while declarations.get(self.declarations).is_some_and(|next| next.span.start <= span.start)
        {
            self.declarations += 1;
        }
        let sentence = &sentences[self.sentences];
        if sentence.in_proof {
            return Some((sentence.owner?, Role::Proof));
        }
        // In `` Context `{Funext} (A : Type) ``, `A` does not use `Funext`.
        if sentence.command == Command::Context {
            let bindings = &self.source.bindings;
            let binding =
                bindings.get(bindings.partition_point(|binding| binding.span.end <= span.start));
            if binding.is_some_and(|binding| {
                binding.span.contains(span.start) && binding.names.is_empty()
            }) {
                return None;
            }
        }
        // In `Inductive t := A of x | B of y`, `y` is used by `B`: the nearest name before it.
        let nearest = DeclarationId::new(self.declarations.saturating_sub(1));
        let owner = nearest.max(sentence.owner?);
        let names_class = declarations[owner].class == Some(span);
        Some((owner, if names_class { Role::Instance } else { Role::Statement }))
    }
}
