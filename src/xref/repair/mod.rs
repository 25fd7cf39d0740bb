//! Finds in the sources what a reference means, where the `.glob` is wrong or silent.

mod bound;
mod declared;
mod generated;

use rustc_hash::FxHashMap;

use super::symbols::Symbol;
use super::words::{SentenceWords, Words};
use super::{Library, SymbolId};
use crate::glob::Sort;
use crate::module::Module;
use crate::source::Kind;
use crate::span::Span;

/// A reference, with the file that it points into.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub sort: Sort,
    pub span: Span,
    pub written: &'a str,
    pub file: u32,
    pub name: &'a str,
}

/// An anchor that no symbol has yet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NewAnchor<'a> {
    pub file: u32,
    pub name: &'a str,
    pub kind: Kind,
    pub span: Span,
    pub declaration: Option<u32>,
}

#[derive(Clone, Copy)]
pub enum Found<'a> {
    Symbol(SymbolId),
    New(NewAnchor<'a>),
}

pub struct Repairer<'l, 'a> {
    library: &'l Library<'a>,
    file: u32,
    module: &'a Module,
    words: SentenceWords<'a>,
    context_words: Option<Words<'a>>,
    /// By file, the words of the commands that we do not understand.
    strange_words: FxHashMap<u32, Words<'a>>,
}

impl<'l, 'a> Repairer<'l, 'a> {
    pub fn new(library: &'l Library<'a>, file: u32) -> Self {
        let module = library.module(file);
        Self {
            library,
            file,
            module,
            words: SentenceWords::default(),
            context_words: None,
            strange_words: FxHashMap::default(),
        }
    }

    pub fn find(&mut self, query: Query<'a>) -> Option<Found<'a>> {
        let is_here = query.file == self.file;
        match query.sort {
            Sort::Binder | Sort::Recursive if is_here => self.binding(query),
            Sort::Variable if is_here => self.variable(query),
            Sort::Binder | Sort::Recursive | Sort::Library => None,
            _ => (self.through_parameter(query))
                .or_else(|| self.declared_before(query).map(Found::Symbol))
                .or_else(|| self.generated(query))
                .or_else(|| self.lent(query)),
        }
    }

    fn latest(
        &self,
        query: Query,
        candidates: &[u32],
        wanted: impl Fn(&Symbol) -> bool,
    ) -> Option<SymbolId> {
        let at = if query.file == self.file { query.span.end } else { u32::MAX };
        let symbol = self.library.table(query.file).latest(candidates, at, wanted)?;
        Some(SymbolId { module: query.file, symbol })
    }

    fn anchor(query: Query<'a>, kind: Kind, span: Span, declaration: Option<u32>) -> Found<'a> {
        Found::New(NewAnchor { file: query.file, name: query.name, kind, span, declaration })
    }
}

/// Whether a reference of this sort can mean a symbol of this kind.
pub fn fits(sort: Sort, kind: Kind) -> bool {
    match sort {
        Sort::Module => matches!(kind, Kind::Module | Kind::ModuleType),
        Sort::Section => kind == Kind::Section,
        Sort::Variable => !kind.is_scope() && kind != Kind::Tactic,
        _ => kind.is_global() && !kind.is_scope() && kind != Kind::Tactic,
    }
}

fn is_referenced(module: &Module, span: Span) -> bool {
    module.glob.references.binary_search_by_key(&span, |reference| reference.span).is_ok()
}
