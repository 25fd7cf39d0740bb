//! Reads a module's text: sentences, proofs, comments and declarations, all as spans.
//!
//! Reading cannot fail. What is wrong with the text comes back as faults.

mod alectryon;
mod checks;
mod command;
mod comments;
mod context;
mod declaration;
pub mod deprecation;
mod directive;
mod dotted;
mod frames;
mod highlight;
mod inclusion;
mod keywords;
mod levels;
pub mod lexer;
mod ltac2;
pub mod normal;
pub mod notation;
mod operands;
mod patterns;
mod plain;
mod proof;
mod purpose;
mod reader;
mod regions;
mod scope;
mod shape;
mod signature;
pub mod snippet;
mod tactic_calls;
#[cfg(test)]
mod tests;
mod untyped;

pub use command::{Command, Ending, Generator};
pub use comments::{Comment, Role};
pub use context::{Binding, BindingKind};
pub use declaration::{Declaration, Reach, TacticPart};
pub use directive::{Directive, Printing};
pub use highlight::{Highlight, Style, highlight_term};
pub use inclusion::{Giving, Inclusion, ModuleTerm};
pub use levels::NotationLevel;
pub use ltac2::Ltac2Word;
pub use patterns::PatternName;
pub use proof::Proof;
pub use purpose::{ProofUsing, Provider, Purpose};
pub use regions::{Extent, Region};
pub use scope::{Opening, Parameter, Requirement, Scope, ScopeKind};
pub use signature::{Application, Premise, Signature, premises_at, subject_in_brackets};
pub use untyped::stem_of;

use crate::base::diagnostic::Fault;
use crate::base::id::{Id, id_type};
use crate::base::span::{Offset, Span, covering};

id_type!(SentenceId);
id_type!(CommentId);
id_type!(DeclarationId);
id_type!(ScopeId);

impl ScopeId {
    /// The scope that is the whole file.
    pub const FILE: ScopeId = ScopeId::FIRST;
}

/// What Rocq reads in one go: up to a dot, or a bullet or a brace.
#[derive(Clone, Copy, Debug)]
pub struct Sentence {
    pub span: Span,
    pub command: Command,
    pub in_proof: bool,
    /// What it is for, if it stands outside proofs.
    pub purpose: Purpose,
    pub using: ProofUsing,
    pub provider: Provider,
    /// The first declaration that it makes, or the one that it helps to prove.
    pub owner: Option<DeclarationId>,
    pub scope: ScopeId,
}

/// All that is read from a module's text. Every list is in the order of the text.
#[derive(Debug, Default)]
pub struct Source {
    pub sentences: Vec<Sentence>,
    pub proofs: Vec<Proof>,
    pub comments: Vec<Comment>,
    pub declarations: Vec<Declaration>,
    pub scopes: Vec<Scope>,
    /// Where each run of sentences in one scope ends, with that scope.
    scope_runs: Vec<(Offset, ScopeId)>,
    pub requirements: Vec<Requirement>,
    /// The levels that the source gives to notations of terms.
    pub levels: Vec<NotationLevel>,
    /// The highlights of the code. Comments have none.
    pub highlights: Vec<Highlight>,
    /// The words that stand where a tactic can.
    pub tactic_words: Vec<Span>,
    pub ltac2_words: Vec<Ltac2Word>,
    /// The names that commands such as `Hint Resolve` act on.
    pub operands: Vec<Span>,
    /// The operands that follow `Hint Constructors`.
    pub hinted_inductives: Vec<Span>,
    /// The operands of `Existing Instance`, each with whether it is an instance only locally.
    pub existing_instances: Vec<(Span, bool)>,
    /// The two ends of each `Coercion f : A >-> B`.
    pub coercions: Vec<[Span; 2]>,
    /// The names in patterns, by sentence. Within one they have no order.
    pub pattern_names: Vec<PatternName>,
    pub bindings: Vec<Binding>,
    /// The words that spell the name of a variable of an open section.
    pub variable_words: Vec<Span>,
    /// The names in statements to which `Implicit Types` may give a type.
    pub untyped_words: Vec<Span>,
    /// What the page leaves out, apart from comments. These do not overlap.
    pub omitted: Vec<Span>,
    /// The regions from `(* begin details *)` to `(* end details *)`.
    pub details: Vec<Region>,
    pub faults: Vec<Fault>,
}

impl Source {
    /// Reads a text. `extent` says how much of it a page is to show.
    pub fn parse(text: &str, extent: Extent) -> Source {
        Source::parse_with_dots(text, extent, &[])
    }

    /// Reads a text in which the dots at `inner_dots`, which are in order, end no sentence.
    pub fn parse_with_dots(text: &str, extent: Extent, inner_dots: &[Offset]) -> Source {
        let mut source = reader::read(text, inner_dots);
        let code_start = source.sentences.first().map_or(Offset::MAX, |first| first.span.start);
        source.comments = frames::join(text, &source.comments, code_start);
        for declaration in &mut source.declarations {
            declaration.doc = comments::documenting(declaration.statement, &source.comments, text);
        }
        regions::find(&mut source, text, extent);
        source
    }

    /// The sentence that holds `at`, else the next one, else the last.
    pub fn sentence_id_near(&self, at: Offset) -> Option<SentenceId> {
        let next = self.sentences.partition_point(|sentence| sentence.span.end <= at);
        let last = self.sentences.len().checked_sub(1)?;
        Some(SentenceId::new(next.min(last)))
    }

    /// The sentence that holds a place, else the next one, else the last.
    pub fn sentence_near(&self, at: Offset) -> Option<&Sentence> {
        Some(&self.sentences[self.sentence_id_near(at)?])
    }

    /// The comment that holds a place, if one does.
    pub fn comment_at(&self, at: Offset) -> Option<&Comment> {
        let next = self.comments.partition_point(|comment| comment.span.end <= at);
        self.comments.get(next).filter(|comment| comment.span.contains(at))
    }

    /// The id of the innermost scope around a place.
    pub fn scope_id_at(&self, at: Offset) -> ScopeId {
        let next = self.scope_runs.partition_point(|&(end, _)| end <= at);
        let run = self.scope_runs.get(next).or(self.scope_runs.last());
        run.map_or(ScopeId::FILE, |&(_, scope)| scope)
    }

    /// The innermost scope around a place.
    pub fn scope_at(&self, at: Offset) -> &Scope {
        &self.scopes[self.scope_id_at(at)]
    }

    /// The scope that a sentence stands in.
    pub fn scope_of(&self, sentence: SentenceId) -> &Scope {
        &self.scopes[self.sentences[sentence].scope]
    }

    /// A scope and those around it, innermost first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = (ScopeId, &Scope)> {
        let ids = std::iter::successors(Some(scope), |&inner| self.scopes[inner].parent);
        ids.map(|id| (id, &self.scopes[id]))
    }

    /// Whether a scope lies in a functor or a module type, whose terms have no name to write.
    pub fn is_abstract(&self, scope: ScopeId) -> bool {
        self.enclosing(scope).any(|(_, scope)| scope.is_abstract())
    }

    /// The `HB.builders` that a place stands under, if there is one.
    pub fn builder_around(&self, at: Offset) -> Option<&Sentence> {
        let (_, builder) =
            self.enclosing(self.scope_id_at(at)).find(|(_, scope)| scope.is_builder)?;
        self.sentence_near(builder.span.start)
    }

    /// The declarations that one sentence makes: `even` and `odd`, or a type and its constructors.
    pub fn declared_by(&self, sentence: SentenceId) -> impl Iterator<Item = DeclarationId> + use<> {
        let first = self.declarations.partition_point(|other| other.sentence < sentence);
        let end = self.declarations.partition_point(|other| other.sentence <= sentence);
        (first..end).map(DeclarationId::new)
    }

    /// Whether a place lies in a part that the page leaves out.
    pub fn is_omitted(&self, at: Offset) -> bool {
        covering(&self.omitted, at).is_some()
    }
}
