//! Names that a sentence or a section binds.

use super::{Query, REACH, Repair, Repairer, is_use};
use crate::base::kind::Kind;
use crate::base::name::{short_name, split_name};
use crate::base::span::Span;
use crate::glob::Sort;
use crate::module::Module;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, ScopeKind, Sentence, SentenceId};
use crate::xref::words::Words;
use crate::xref::{Symbol, SymbolId};

/// Makes Rocq bind the unknown names that follow: `` Context `{Monoid A} ``.
const BACKQUOTE: &str = "`";

impl<'a> Repairer<'_, 'a> {
    /// Finds an `x:N` that has no binder line, where the sentence itself introduces the name.
    pub(super) fn binding(&mut self, query: Query<'a>) -> Option<Repair<'a>> {
        let sentence = self.module.source.sentence_id_near(query.span.start)?;
        if let Some(declared) = self.declared_in(sentence, query) {
            return Some(Repair::Symbol(declared));
        }
        if let Some(place) = self.bound_in(sentence, query) {
            return Some(query.anchor(Kind::Binder, place, None));
        }
        // `match x return P x` binds the section variable `x` again.
        let variable = self.declared_variable(query).map(Repair::Symbol);
        Some(variable.unwrap_or(query.anchor(Kind::Binder, query.span, None)))
    }

    /// The second `f` of `Fixpoint f n := f (pred n)`, or of `Variables (f : T) (p : P f)`.
    fn declared_in(&self, sentence: SentenceId, query: Query) -> Option<SymbolId> {
        let (table, span) =
            (self.library.table(self.from), self.module.source.sentences[sentence].span);
        let local =
            table.latest(table.with_short_name(short_name(query.name)), span.end, |symbol| {
                span.contains(symbol.span.start)
                    && (query.sort == Sort::Recursive || !symbol.kind.is_global())
            })?;
        Some(SymbolId { module: self.from, local })
    }

    /// Where the name is written without being a use: before, or after as in `[set f i | i]`.
    fn bound_in(&mut self, sentence: SentenceId, query: Query) -> Option<Span> {
        let module = self.module;
        let places = self.sentence_words.of(module, sentence).get(short_name(query.name));
        let (before, after) = places.split_at(places.partition_point(|place| *place < query.span));
        let mut nearest_first = before.iter().rev().take(REACH).chain(after.iter().take(REACH));
        nearest_first.find(|&&place| !is_use(module, place)).copied()
    }

    pub(super) fn variable(&mut self, query: Query<'a>) -> Option<Repair<'a>> {
        (self.declared_variable(query).map(Repair::Symbol))
            .or_else(|| self.generalized(query))
            .or_else(|| self.declared(query).map(Repair::Symbol))
    }

    /// The section variable in scope, whether it is recorded as `S.n` or only as `n`.
    fn declared_variable(&self, query: Query) -> Option<SymbolId> {
        let table = self.library.table(self.from);
        let in_scope = |symbol: &Symbol| {
            symbol.kind == Kind::Variable && symbol.until.is_some_and(|end| query.span.start < end)
        };
        (self.latest(query, table.named(query.name), in_scope))
            .or_else(|| self.latest(query, table.with_short_name(short_name(query.name)), in_scope))
    }

    /// A variable that `Context` brings in without declaring it: `A` or `H` in `` `{Monoid A} ``.
    fn generalized(&mut self, query: Query<'a>) -> Option<Repair<'a>> {
        let (module, at) = (self.module, query.span.start);
        let words = self.context_words.get_or_insert_with(|| context_words(module));
        let scope_of = |place: &Span| module.source.scope_at(place.start);
        let recorded_section = split_name(query.name).0;
        let first_in_scope = |word: &str| {
            let places = words.get(word);
            let before = &places[..places.partition_point(|place| place.start <= at)];
            let may_bind = |place: &&Span| {
                scope_of(place).span.contains(at) && (word == BACKQUOTE || !is_use(module, **place))
            };
            let candidates = before.iter().rev().take(REACH).filter(may_bind);
            candidates
                .min_by_key(|place| (scope_of(place).full_path != recorded_section, place.start))
        };
        // In `` `{Monoid} `` it is not written at all, and the backquote makes it.
        let place = first_in_scope(short_name(query.name)).or_else(|| first_in_scope(BACKQUOTE))?;
        Some(query.anchor(Kind::Variable, *place, None))
    }
}

/// The words of the sentences that give a section its variables, and the names that Rocq adds.
fn context_words(module: &Module) -> Words<'_> {
    let gives_variables = |sentence: &&Sentence| match sentence.command {
        Command::Builders => true,
        Command::Context | Command::Variable => {
            module.source.scopes[sentence.scope].kind == ScopeKind::Section
        }
        _ => false,
    };
    let mut words = Words::default();
    for sentence in module.source.sentences.iter().filter(gives_variables) {
        add_recorded_binders(&mut words, module, sentence.span);
        words.add_all(&module.text, sentence.span);
        let mut tokens = Lexer::within(&module.text, sentence.span);
        if let Some(backquote) = tokens.find(|token| token.text == BACKQUOTE) {
            words.add(BACKQUOTE, backquote.span);
        }
    }
    words
}

fn add_recorded_binders<'a>(words: &mut Words<'a>, module: &'a Module, sentence: Span) {
    let definitions = &module.glob.definitions;
    let first = definitions.partition_point(|found| found.span.start < sentence.start);
    for binder in definitions[first..].iter().take_while(|found| found.span.start < sentence.end) {
        if let Some(place) = binder.span.first_char(&module.text)
            && module.source.comment_at(place.start).is_none()
        {
            words.add(short_name(module.glob.defined_name(binder)), place);
        }
    }
}
