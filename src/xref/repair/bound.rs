//! Names that a sentence or a section binds.

use super::{Found, Query, Repairer, is_referenced};
use crate::glob::Sort;
use crate::module::Module;
use crate::name::{short_name, split_name};
use crate::source::lexer::Lexer;
use crate::source::{Command, Kind, ScopeKind};
use crate::span::Span;
use crate::xref::words::Words;
use crate::xref::{Symbol, SymbolId};

impl<'a> Repairer<'_, 'a> {
    /// `x:N` without a binder line: the sentence itself introduces the name.
    pub(super) fn binding(&mut self, query: Query<'a>) -> Option<Found<'a>> {
        let (module, short) = (self.module, short_name(query.name));
        let index = module.source.sentence_near(query.span.start)?;
        let sentence = module.source.sentences[index].span;
        let table = self.library.table(self.file);
        let declared = table.latest(table.with_short_name(short), sentence.end, |symbol| {
            sentence.contains(symbol.span.start)
                && (query.sort == Sort::Recursive || !symbol.kind.is_global())
        });
        if let Some(symbol) = declared {
            return Some(Found::Symbol(SymbolId { module: self.file, symbol }));
        }
        // It is bound where it is written without being a use: before, or after as in `[set f i | i]`.
        let places = self.words.of(module, index).get(short);
        let (before, after) = places.split_at(places.partition_point(|place| *place < query.span));
        let is_binding = |place: &&Span| !is_referenced(module, **place);
        let binding = before
            .iter()
            .rev()
            .take(64)
            .find(is_binding)
            .or(after.iter().take(64).find(is_binding))
            .copied();
        // `match x return P x` binds the section variable again.
        let variable = binding.is_none().then(|| self.declared_variable(query)).flatten();
        let place = binding.unwrap_or(query.span);
        Some(variable.map_or(Self::anchor(query, Kind::Binder, place, None), Found::Symbol))
    }

    /// The section variable in scope, whether or not the reference kept its section.
    fn declared_variable(&self, query: Query) -> Option<SymbolId> {
        let table = self.library.table(self.file);
        let in_scope = |symbol: &Symbol| {
            symbol.kind == Kind::Variable && symbol.until.is_some_and(|end| query.span.start < end)
        };
        (self.latest(query, table.named(query.name), in_scope))
            .or_else(|| self.latest(query, table.with_short_name(short_name(query.name)), in_scope))
    }

    pub(super) fn variable(&mut self, query: Query<'a>) -> Option<Found<'a>> {
        (self.declared_variable(query).map(Found::Symbol))
            .or_else(|| self.generalized(query))
            .or_else(|| self.declared(query).map(Found::Symbol))
    }

    /// A variable that `Context` brings in without declaring it: `A` or `H` in `` `{Monoid A} ``.
    fn generalized(&mut self, query: Query<'a>) -> Option<Found<'a>> {
        let source = &self.module.source;
        let words = self.context_words.get_or_insert_with(|| context_words(self.module));
        let scope_of = |place: &Span| &source.scopes[source.scope_at(place.start) as usize];
        let section = split_name(query.name).0;
        let first_in_scope = |word: &str| {
            let places = words.get(word);
            let before = places.partition_point(|place| place.start <= query.span.start);
            let nearest = places[..before].iter().rev().take(64);
            let in_scope = nearest.filter(|place| scope_of(place).span.contains(query.span.start));
            let is_use = |place: &Span| word != "`" && is_referenced(self.module, *place);
            in_scope
                .filter(|place| !is_use(place))
                .min_by_key(|place| (scope_of(place).full_path != section, place.start))
        };
        // In `` `{Monoid} `` it is not written at all, and the backquote makes it.
        let place = first_in_scope(short_name(query.name)).or_else(|| first_in_scope("`"))?;
        Some(Self::anchor(query, Kind::Variable, *place, None))
    }
}

fn context_words(module: &Module) -> Words<'_> {
    let (source, glob) = (&module.source, &module.glob);
    let mut words = Words::default();
    for sentence in &source.sentences {
        let in_section = source.scopes[sentence.scope as usize].kind == ScopeKind::Section;
        if sentence.command == Command::Builders
            || (in_section && matches!(sentence.command, Command::Context | Command::Variable))
        {
            let first = glob.definitions.partition_point(|d| d.span.start < sentence.span.start);
            let binders =
                glob.definitions[first..].iter().take_while(|d| d.span.start < sentence.span.end);
            for binder in binders {
                let name = short_name(glob.defined_name(binder));
                let start =
                    module.text.get(binder.span.range()).and_then(|written| written.chars().next());
                if let Some(start) =
                    start.filter(|_| source.comment_at(binder.span.start).is_none())
                {
                    words.add(
                        name,
                        Span { end: binder.span.start + start.len_utf8() as u32, ..binder.span },
                    );
                }
            }
            words.add_all(&module.text, sentence.span);
            let backquote =
                Lexer::within(&module.text, sentence.span).find(|token| token.text == "`");
            backquote.into_iter().for_each(|token| words.add(token.text, token.span));
        }
    }
    words
}
