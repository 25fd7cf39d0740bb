//! Finds in the sources what a reference means, where the `.glob` is wrong or silent.

mod bound;
mod declared;
mod generated;
mod hierarchy_builder;
mod lent;

use rustc_hash::FxHashMap;

use super::words::{SentenceWords, Words};
use super::{Library, LocalId, Symbol, SymbolId};
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};
use crate::glob::Sort;
use crate::module::{Module, ModuleId};
use crate::syntax::DeclarationId;

/// How many places of one word a repair looks at, which keeps it cheap on hostile input.
const REACH: usize = 64;

/// A reference that needs repair.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub sort: Sort,
    pub span: Span,
    /// The text under the span: `Base.one`.
    pub written: &'a str,
    /// The module and the name within it, as the `.glob` has them.
    pub module: ModuleId,
    pub name: &'a str,
}

impl<'a> Query<'a> {
    /// An anchor for the recorded name at `span`, so that links from coqdoc's sites work too.
    fn anchor(self, kind: Kind, span: Span, declaration: Option<DeclarationId>) -> Repair<'a> {
        Repair::New(NewAnchor { module: self.module, name: self.name, kind, span, declaration })
    }
}

/// An anchor that no symbol has yet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NewAnchor<'a> {
    pub module: ModuleId,
    pub name: &'a str,
    pub kind: Kind,
    pub span: Span,
    pub declaration: Option<DeclarationId>,
}

/// The target that a repair has found: a symbol that there is, or an anchor to add.
#[derive(Clone, Copy)]
pub enum Repair<'a> {
    Symbol(SymbolId),
    New(NewAnchor<'a>),
}

/// Repairs the references of one module.
pub struct Repairer<'l, 'a> {
    library: &'l Library<'a>,
    from: ModuleId,
    module: &'a Module,
    sentence_words: SentenceWords<'a>,
    /// The words of its `Context`s and `Variable`s.
    context_words: Option<Words<'a>>,
    /// The words of the commands that we do not understand, in each module that it refers to.
    strange_words: FxHashMap<ModuleId, Words<'a>>,
}

impl<'l, 'a> Repairer<'l, 'a> {
    /// A repairer for the references of one module.
    pub fn new(library: &'l Library<'a>, from: ModuleId) -> Self {
        Self {
            library,
            from,
            module: library.module(from),
            sentence_words: SentenceWords::default(),
            context_words: None,
            strange_words: FxHashMap::default(),
        }
    }

    /// Tries each repair in turn.
    pub fn find(&mut self, query: Query<'a>) -> Option<Repair<'a>> {
        match query.sort {
            Sort::Binder | Sort::Recursive if self.is_here(query) => self.binding(query),
            Sort::Variable if self.is_here(query) => self.variable(query),
            Sort::Binder | Sort::Recursive | Sort::Library => None,
            _ => self.through_parameter(query).or_else(|| self.global(query)),
        }
    }

    /// Finds a name that no binder and no parameter gives.
    fn global(&mut self, query: Query<'a>) -> Option<Repair<'a>> {
        let declared = self.declared_before(query);
        (self.lent_name(query, declared).or(declared).map(Repair::Symbol))
            .or_else(|| self.generated(query))
            .or_else(|| self.borrowing_module(query))
    }

    /// Whether the reference points into its own module.
    fn is_here(&self, query: Query) -> bool {
        query.module == self.from
    }

    /// The last `wanted` candidate in the query's module that the reference can see.
    fn latest(
        &self,
        query: Query,
        candidates: &[LocalId],
        wanted: impl Fn(&Symbol) -> bool,
    ) -> Option<SymbolId> {
        let at = if self.is_here(query) { query.span.end } else { Offset::MAX };
        let local = self.library.table(query.module).latest(candidates, at, wanted)?;
        Some(SymbolId { module: query.module, local })
    }
}

/// Whether a reference of this sort can mean a symbol of this kind.
pub fn fits(sort: Sort, kind: Kind) -> bool {
    match sort {
        Sort::Module => matches!(kind, Kind::Module | Kind::ModuleType),
        Sort::Section => kind == Kind::Section,
        Sort::Variable => !kind.is_scope() && kind.is_recorded(),
        _ => kind.is_global() && !kind.is_scope() && kind.is_recorded(),
    }
}

/// Whether the word at `span` is a use of some name, and so binds none.
fn is_use(module: &Module, span: Span) -> bool {
    module.glob.referent_at(span).is_some()
}
