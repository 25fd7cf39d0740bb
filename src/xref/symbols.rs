//! One module's table of names, from its `.glob` and its source together.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spans::{spells, text_under};
use super::words::SentenceWords;
use crate::glob::{Definition, Sort};
use crate::module::{GlobState, Module};
use crate::name::short_name;
use crate::source::lexer::Lexer;
use crate::source::{Declaration, Kind, Reach, ScopeKind};
use crate::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Symbol<'a> {
    /// The full name within its module.
    pub name: &'a str,
    pub kind: Kind,
    /// Where its anchor stands.
    pub span: Span,
    /// How many other symbols of this name come before it. The first keeps coqdoc's anchor.
    pub repeat: u32,
    /// The declaration that it is, or that makes it.
    pub declaration: Option<u32>,
    /// Made on the side, so in no index: `tree_ind`.
    pub implied: bool,
    /// Stated and given up, so in no index.
    pub aborted: bool,
    /// In a part that the page leaves out, so without an anchor.
    pub hidden: bool,
    /// Where it goes out of scope, if other files cannot see it.
    pub until: Option<u32>,
    recorded: bool,
}

impl Symbol<'_> {
    pub fn is_recorded_as(&self, name: &str) -> bool {
        self.recorded && self.name == name
    }

    /// Whether indexes and search offer it.
    pub fn is_listed(&self) -> bool {
        self.kind.is_global() && !self.implied && !self.aborted && !self.hidden
    }
}

#[derive(Default)]
pub struct Table<'a> {
    /// The declared names in the order of the text, then the binders, then what repairs added.
    pub symbols: Vec<Symbol<'a>>,
    /// The symbol of each of the source's declarations.
    pub declared: Vec<u32>,
    by_name: FxHashMap<&'a str, Vec<u32>>,
    by_short_name: FxHashMap<&'a str, Vec<u32>>,
    binders: FxHashMap<&'a str, u32>,
    /// The source's modules, by their paths.
    pub scopes: FxHashMap<&'a str, u32>,
}

impl<'a> Table<'a> {
    pub fn new(module: &'a Module) -> Self {
        let mut table = Table { symbols: declared_symbols(module), ..Table::default() };
        table.declared = vec![0; module.source.declarations.len()];
        table.by_name.reserve(table.symbols.len());
        table.by_short_name.reserve(table.symbols.len());
        for (index, symbol) in table.symbols.iter().enumerate().rev() {
            if let Some(declaration) = symbol.declaration {
                let own = &module.source.declarations[declaration as usize];
                if own.span == symbol.span && own.implied == symbol.implied {
                    table.declared[declaration as usize] = index as u32;
                }
            }
        }
        for (index, symbol) in table.symbols.iter().enumerate() {
            table.by_name.entry(symbol.name).or_default().push(index as u32);
            table.by_short_name.entry(short_name(symbol.name)).or_default().push(index as u32);
        }
        table.number_repeats();
        table.add_binders(module);
        let scopes = module.source.scopes.iter().zip(0..);
        let modules = scopes.filter(|(scope, _)| scope.kind != ScopeKind::Section);
        table.scopes = modules.map(|(scope, index)| (scope.module_path.as_str(), index)).collect();
        table
    }

    /// Other sites link to what the compiler recorded, so those symbols come first.
    fn number_repeats(&mut self) {
        for namesakes in self.by_name.values().filter(|namesakes| namesakes.len() > 1) {
            let has_unrecorded = namesakes
                .iter()
                .map(|&index| &self.symbols[index as usize])
                .any(|symbol| !symbol.recorded && symbol.kind == Kind::Constructor);
            let mut order = namesakes.clone();
            order.sort_by_key(|&index| {
                let symbol = &self.symbols[index as usize];
                // No other file names a section, so it yields to an unrecorded constructor.
                let yields = symbol.kind == Kind::Section && has_unrecorded;
                (symbol.hidden, yields || !symbol.recorded, yields, symbol.implied)
            });
            for (index, repeat) in order.into_iter().zip(0..) {
                self.symbols[index as usize].repeat = repeat;
            }
        }
    }

    /// Only binders that are used need an anchor.
    fn add_binders(&mut self, module: &'a Module) {
        let glob = &module.glob;
        let bound =
            glob.referents.iter().filter(|r| matches!(r.sort, Sort::Binder | Sort::Recursive));
        let mut used: FxHashSet<&str> =
            bound.map(|referent| glob.referent_name(referent).1).collect();
        self.binders.reserve(used.len());
        for definition in
            glob.definitions.iter().filter(|definition| definition.kind == Kind::Binder)
        {
            let name = glob.defined_name(definition);
            let Some(span) = binder_place(module, definition, name) else { continue };
            if used.remove(name) && !self.by_name.contains_key(name) {
                self.binders.insert(name, self.symbols.len() as u32);
                self.symbols
                    .push(Symbol { recorded: true, ..symbol(module, name, Kind::Binder, span) });
            }
        }
    }

    /// Adds an anchor that a repair needs.
    pub fn add(
        &mut self,
        module: &Module,
        name: &'a str,
        kind: Kind,
        span: Span,
        declaration: Option<u32>,
    ) -> u32 {
        let index = self.symbols.len() as u32;
        let namesakes = self.by_name.entry(name).or_default();
        let repeat = namesakes.len() as u32 + u32::from(self.binders.contains_key(name));
        namesakes.push(index);
        self.symbols.push(Symbol {
            repeat,
            declaration,
            implied: true,
            ..symbol(module, name, kind, span)
        });
        index
    }

    pub fn named(&self, name: &str) -> &[u32] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn with_short_name(&self, short: &str) -> &[u32] {
        self.by_short_name.get(short).map_or(&[], Vec::as_slice)
    }

    pub fn binder(&self, name: &str) -> Option<u32> {
        self.binders.get(name).copied()
    }

    /// The last of `candidates` that stands before `at` and is `wanted`.
    pub fn latest(
        &self,
        candidates: &[u32],
        at: u32,
        wanted: impl Fn(&Symbol) -> bool,
    ) -> Option<u32> {
        // A bound, so that thousands of namesakes do not make each look-up slow.
        const REACH: usize = 256;
        let before =
            candidates.partition_point(|&index| self.symbols[index as usize].span.start <= at);
        let mut nearest = candidates[..before].iter().rev().take(REACH).copied();
        nearest.find(|&index| wanted(&self.symbols[index as usize]))
    }
}

fn symbol<'a>(module: &Module, name: &'a str, kind: Kind, span: Span) -> Symbol<'a> {
    let hidden = module.source.is_omitted(span.start);
    Symbol {
        name,
        kind,
        span,
        repeat: 0,
        declaration: None,
        implied: false,
        aborted: false,
        hidden,
        until: None,
        recorded: false,
    }
}

fn from_declaration<'a>(module: &'a Module, index: usize) -> Symbol<'a> {
    let Declaration { name, kind, span, implied, aborted, reach, sentence, .. } =
        &module.source.declarations[index];
    let scope = &module.source.scopes[module.source.sentences[*sentence as usize].scope as usize];
    Symbol {
        declaration: Some(index as u32),
        implied: *implied,
        aborted: *aborted,
        until: match reach {
            Reach::Everywhere => None,
            Reach::Local => Some(scope.span.end),
            Reach::Nowhere => Some(span.start),
        },
        ..symbol(module, name, *kind, *span)
    }
}

fn binder_place(module: &Module, definition: &Definition, name: &str) -> Option<Span> {
    let span = definition.span;
    let written = text_under(&module.text, span)?;
    let place = match written == short_name(name) {
        true => span,
        // Rocq named it, as in `{Monoid A}`.
        false if module.glob_state == GlobState::Fresh => {
            let first = written.chars().next().filter(|first| !first.is_whitespace())?;
            Span { end: span.start + first.len_utf8() as u32, ..span }
        }
        false => return None,
    };
    module.source.comment_at(span.start).is_none().then_some(place)
}

fn declared_symbols(module: &Module) -> Vec<Symbol<'_>> {
    let count = module.source.declarations.len();
    let mut symbols: Vec<Symbol> =
        (0..count).map(|index| from_declaration(module, index)).collect();
    if module.glob_state != GlobState::Stale {
        let mut placer = Placer { module, words: SentenceWords::default(), by_name: None };
        let mut seen = FxHashSet::default();
        for definition in module.glob.definitions.iter().filter(|d| d.kind != Kind::Binder) {
            let name = module.glob.defined_name(definition);
            let Some(found) = placer.place(definition, name) else { continue };
            if !seen.insert((name, found.span.start)) {
                continue;
            }
            let found = Symbol { name, recorded: true, ..found };
            let twin = found.declaration.map(|index| &mut symbols[index as usize]);
            match twin.filter(|twin| {
                !twin.recorded && twin.span == found.span && twin.implied == found.implied
            }) {
                Some(twin) => *twin = found,
                None => symbols.push(found),
            }
        }
    }
    symbols.sort_by_key(|symbol| symbol.span.start);
    symbols
}

/// Finds the place of each definition that a `.glob` records.
struct Placer<'a> {
    module: &'a Module,
    words: SentenceWords<'a>,
    by_name: Option<FxHashMap<&'a str, usize>>,
}

impl<'a> Placer<'a> {
    fn place(&mut self, definition: &Definition, name: &'a str) -> Option<Symbol<'a>> {
        let Self { module, .. } = *self;
        let (source, span, short) = (&module.source, definition.span, short_name(name));
        if module.glob_state == GlobState::Alone {
            return Some(symbol(module, name, definition.kind, span));
        }
        if let Some(declaration) = self.declaration_at(span.start, short) {
            return Some(from_declaration(module, declaration));
        }
        let is_spelled = text_under(&module.text, span)
            .is_some_and(|written| spells(written, short))
            && source.comment_at(span.start).is_none();
        let sentence = source.sentence_near(span.start)?;
        let owner = source.sentences[sentence].owner;
        let place = if is_spelled {
            span
        } else if let Some(&word) = self.words.of(module, sentence).get(short).first() {
            if let Some(declaration) = self.declaration_at(word.start, short) {
                return Some(from_declaration(module, declaration));
            }
            word
        } else if let Some(declaration) = self.declaration_named(name) {
            return Some(from_declaration(module, declaration));
        } else {
            let maker = owner.map(|owner| source.declarations[owner as usize].span);
            let first_word = || self.first_word(sentence);
            let made = symbol(module, name, definition.kind, maker.unwrap_or_else(first_word));
            return Some(Symbol { declaration: owner, implied: owner.is_some(), ..made });
        };
        let scope = &source.scopes[source.sentences[sentence].scope as usize];
        let until = (definition.kind == Kind::Variable).then_some(scope.span.end);
        Some(Symbol { declaration: owner, until, ..symbol(module, name, definition.kind, place) })
    }

    fn first_word(&self, sentence: usize) -> Span {
        let span = self.module.source.sentences[sentence].span;
        let text = &self.module.text;
        let end = text.floor_char_boundary(span.end.min(span.start + 40) as usize);
        Lexer::within(text, Span { end: end as u32, ..span })
            .next()
            .map_or(span, |token| token.span)
    }

    /// A notation's recorded name is taken on trust: Rocq knows its scope better than we do.
    fn declaration_at(&self, at: u32, short: &str) -> Option<usize> {
        let declarations = &self.module.source.declarations;
        let first = declarations.partition_point(|declaration| declaration.span.end <= at);
        let mut here =
            declarations[first..].iter().take_while(|declaration| declaration.span.contains(at));
        let found = here.position(|declaration| match declaration.kind {
            Kind::Notation => short.starts_with(':'),
            _ => short_name(&declaration.name) == short,
        });
        found.map(|offset| first + offset)
    }

    fn declaration_named(&mut self, name: &str) -> Option<usize> {
        let declarations = &self.module.source.declarations;
        let by_name = self.by_name.get_or_insert_with(|| {
            declarations
                .iter()
                .enumerate()
                .rev()
                .map(|(index, d)| (d.name.as_str(), index))
                .collect()
        });
        by_name.get(name).copied()
    }
}
