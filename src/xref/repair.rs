//! Finds in the sources what a reference means, where the `.glob` is wrong or silent.

use rustc_hash::FxHashMap;

use super::paths::{Place, Search, split_first};
use super::spans::{is_suffix, short_name};
use super::symbols::Symbol;
use super::words::{SentenceWords, Words};
use super::{Library, SymbolId};
use crate::glob::Sort;
use crate::module::Module;
use crate::source::lexer::Lexer;
use crate::source::notation::split_name;
use crate::source::{Command, Kind, ScopeKind, qualify};
use crate::span::Span;

/// What Rocq and its plugins append to a name to make another.
const SUFFIXES: [&str; 22] = [
    "ind",
    "rec",
    "rect",
    "sind",
    "obligation",
    "subproof",
    "subterm",
    "equation",
    "elim",
    "graph",
    "unfold",
    "func",
    "tcc",
    "terminate",
    "beq",
    "eq",
    "unlock",
    "unlockable",
    "Proper",
    "Reflexive",
    "Symmetric",
    "Transitive",
];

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

    /// `x:N` without a binder line: the sentence itself introduces the name.
    fn binding(&mut self, query: Query<'a>) -> Option<Found<'a>> {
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

    fn variable(&mut self, query: Query<'a>) -> Option<Found<'a>> {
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

    /// `K.t` inside a functor over `K`: the signature's field, else the parameter.
    fn through_parameter(&self, query: Query<'a>) -> Option<Found<'a>> {
        let search = Search::new(self.library);
        let (first, rest) = split_first(query.name).unwrap_or((query.name, ""));
        let can_be = query.file == self.file && (!rest.is_empty() || query.sort == Sort::Module);
        let (name, signature) =
            search.parameter(self.file, query.span.start, first).filter(|_| can_be)?;
        let field =
            search.module_at(self.file, signature).and_then(|place| search.member(place, rest));
        Some(field.map_or(Self::anchor(query, Kind::Module, name, None), Found::Symbol))
    }

    /// In `Notation f := (f 0)` the second `f` is an earlier one, if there is any.
    fn declared_before(&self, query: Query<'a>) -> Option<SymbolId> {
        let found = self.declared(query)?;
        let source = &self.module.source;
        let sentence = source.sentences[source.sentence_near(query.span.start)?].span;
        let is_own =
            found.module == self.file && sentence.contains(self.library.symbol(found).span.start);
        let at_start = Query { span: Span { end: sentence.start, ..sentence }, ..query };
        (is_own && query.sort == Sort::Term)
            .then(|| self.declared(at_start))
            .flatten()
            .or(Some(found))
    }

    /// A name that some sentence declares, though maybe not under the recorded path.
    fn declared(&self, query: Query<'a>) -> Option<SymbolId> {
        let (table, (path, short)) = (self.library.table(query.file), split_name(query.name));
        let source = &self.module.source;
        let current = &source.scopes[source.scope_at(query.span.start) as usize].module_path;
        let fits = |symbol: &Symbol| fits(query.sort, symbol.kind);
        let in_scope = |symbol: &Symbol| {
            fits(symbol)
                && symbol.until.is_none_or(|end| query.file == self.file && query.span.start < end)
        };
        // Rocq cuts a path short where it runs on from the module that is being compiled.
        let is_cut = query.sort == Sort::Term && query.file == self.file && path == current;
        let compiled_as = self.module.glob.module.as_deref().unwrap_or("");
        let is_lost = !path.is_empty() && path == qualify(compiled_as, current);
        let by_suffix = |written: &str| {
            self.latest(query, table.with_short_name(short), |symbol| {
                in_scope(symbol)
                    && is_suffix(written, symbol.name)
                    && (is_lost || symbol.name.starts_with(path))
            })
        };
        let as_written = is_cut.then(|| {
            let visible =
                Search::new(self.library).visible(self.file, query.span.start, query.written);
            visible.filter(|&found| fits(self.library.symbol(found)))
        });
        (as_written.flatten())
            .or_else(|| by_suffix(query.written).filter(|_| is_cut && query.written != short))
            .or_else(|| self.latest(query, table.named(query.name), in_scope))
            .or_else(|| self.latest(query, table.named(query.name), fits))
            .or_else(|| Search::new(self.library).member(Place::file(query.file), query.name))
            .or_else(|| by_suffix(query.written).filter(|_| is_cut || is_lost))
            .or_else(|| by_suffix(short).filter(|_| is_lost))
    }

    /// A name that a command makes on the side: where it is written, else that command.
    fn generated(&mut self, query: Query<'a>) -> Option<Found<'a>> {
        let (module, table) = (self.library.module(query.file), self.library.table(query.file));
        let (path, short) = split_name(query.name);
        let generates = |symbol: &Symbol| {
            symbol
                .declaration
                .is_some_and(|index| module.source.declarations[index as usize].generates)
        };
        // Hierarchy Builder wraps each declaration in a module of its name.
        let qualifiers = split_name(query.written).0.rsplit('.').chain(path.rsplit('.'));
        let wrapper = qualifiers
            .take(16)
            .find_map(|part| self.latest(query, table.with_short_name(part), generates));
        let sentence = |symbol: &Symbol| module.source.sentence_near(symbol.span.start);
        let written = self.latest(query, table.with_short_name(short), |symbol| {
            generates(symbol)
                && wrapper.is_none_or(|wrapper| {
                    sentence(self.library.symbol(wrapper)) == sentence(symbol)
                })
        });
        let stems = stems(short).flat_map(|stem| {
            let as_written = qualify(&qualify(path, split_name(query.written).0), stem);
            [as_written, qualify(path, stem)]
        });
        let stem = || {
            stems
                .into_iter()
                .find_map(|name| self.latest(query, table.named(&name), |s| s.kind.is_term()))
        };
        if let Some(maker) = written.or(wrapper).or_else(stem) {
            let maker = self.library.symbol(maker);
            return Some(Self::anchor(query, maker.kind, maker.span, maker.declaration));
        }
        let words = self.strange_words.entry(query.file).or_insert_with(|| strange_words(module));
        let place = words.get(short).first().filter(|&&place| !is_referenced(module, place))?;
        Some(Self::anchor(query, Kind::Definition, *place, None))
    }

    /// A field that comes from outside the site: the module that has it.
    fn lent(&self, query: Query<'a>) -> Option<Found<'a>> {
        let (module, table) = (self.library.module(query.file), self.library.table(query.file));
        let search = Search::new(self.library);
        let as_written =
            search.innermost(query.file, &qualify(split_name(query.name).0, query.written));
        let place = if query.file == self.file {
            as_written
        } else {
            search.innermost(query.file, query.name)
        };
        let scope = &module.source.scopes[place.scope as usize];
        if place.scope > 0 {
            return self
                .latest(query, table.named(&scope.module_path), |s| s.kind.is_scope())
                .map(Found::Symbol);
        }
        let mut foreign = scope
            .bases
            .iter()
            .take(64)
            .filter(|&&base| search.module_at(query.file, base).is_none());
        let only = foreign.next().filter(|_| foreign.next().is_none())?;
        Some(Self::anchor(query, Kind::Definition, *only, None))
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

/// The names that `short` may have been made from, longest first.
fn stems(short: &str) -> impl Iterator<Item = &str> {
    let is_suffix = |rest: &str| {
        let word =
            rest.split('_').next().unwrap_or("").trim_end_matches(|c: char| c.is_ascii_digit());
        SUFFIXES.contains(&word)
    };
    let cuts =
        short.rmatch_indices('_').take(8).filter(move |(cut, _)| is_suffix(&short[cut + 1..]));
    let prefixed = ["Build_", "R_"].into_iter().filter_map(|prefix| short.strip_prefix(prefix));
    prefixed.chain(cuts.map(|(cut, _)| &short[..cut]))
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

fn strange_words(module: &Module) -> Words<'_> {
    let mut words = Words::default();
    for sentence in module.source.sentences.iter().filter(|sentence| !sentence.in_proof) {
        let is_plugin =
            ["Elpi", "HB."].iter().any(|word| sentence.span.of(&module.text).starts_with(word));
        if is_plugin
            || matches!(sentence.command, Command::Unknown | Command::Goal | Command::Scheme)
        {
            words.add_all(&module.text, sentence.span);
        }
    }
    words
}
