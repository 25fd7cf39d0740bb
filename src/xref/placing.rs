//! Makes a module's symbols from its source and its `.glob` together, and finds the place of each.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::hierarchy_builder::Generated;
use super::spans::{spells, text_under};
use super::symbol::Symbol;
use super::words::SentenceWords;
use crate::base::id::{Id, ids, with_ids};
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::base::span::{Offset, Span};
use crate::glob::Definition;
use crate::module::{GlobState, Module};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, DeclarationId, Sentence, SentenceId};

/// All but the binders, in the order of the text.
pub fn declared_symbols(module: &Module) -> Vec<Symbol<'_>> {
    let declarations = ids(module.source.declarations.len());
    let mut symbols: Vec<_> = declarations.map(|id| Symbol::of_declaration(module, id)).collect();
    if module.glob_state != GlobState::Stale {
        add_recorded(module, &mut symbols);
    }
    symbols.sort_by_key(|symbol| symbol.span.start);
    symbols
}

/// Adds what the `.glob` defines. `symbols` starts with one for each declaration. The `.glob`
/// confirms those, and adds others.
fn add_recorded<'a>(module: &'a Module, symbols: &mut Vec<Symbol<'a>>) {
    let mut placer = Placer { module, words: SentenceWords::default(), by_name: None };
    let mut seen = FxHashSet::with_capacity_and_hasher(symbols.len(), FxBuildHasher);
    let mut generated = Generated::new(module);
    for definition in module.glob.definitions.iter().filter(|found| found.kind != Kind::Binder) {
        let name = module.glob.defined_name(definition);
        if generated.add(symbols, definition, name) {
            continue;
        }
        let Some(placed) = placer.place(definition, name) else { continue };
        if !seen.insert((name, placed.span.start)) {
            continue;
        }
        let recorded = Symbol { name, recorded: true, ..placed };
        if name != placed.name && is_axiom_taken_for_variable(definition, &placed) {
            // Its uses have the true name. The recorded one only keeps an anchor.
            symbols.push(Symbol { implied: true, until: Some(placed.span.start), ..recorded });
            continue;
        }
        let is_same = |declared: &Symbol| {
            !declared.recorded && declared.span == placed.span && declared.implied == placed.implied
        };
        match placed.declaration {
            Some(declaration) if is_same(&symbols[declaration]) => symbols[declaration] = recorded,
            _ => symbols.push(recorded),
        }
    }
}

/// Whether a recorded variable is an axiom. In a section `S`, Rocq 9 records `Axiom a` as the
/// variable `S.a`.
fn is_axiom_taken_for_variable(definition: &Definition, placed: &Symbol) -> bool {
    definition.kind == Kind::Variable && matches!(placed.kind, Kind::Axiom | Kind::Parameter)
}

/// Where the anchor of a binder that is recorded at `span` goes.
pub fn binder_place(module: &Module, span: Span, name: &str) -> Option<Span> {
    let written = text_under(&module.text, span)?;
    let place = if written == short_name(name) {
        span
    } else if module.glob_state == GlobState::Fresh && !written.starts_with(char::is_whitespace) {
        // Rocq named it: in `` `{Monoid A} `` the binder `H` spans `Monoid A`.
        span.first_char(&module.text)?
    } else {
        return None;
    };
    module.source.comment_at(span.start).is_none().then_some(place)
}

/// Finds the place of each definition that a `.glob` records.
struct Placer<'a> {
    module: &'a Module,
    words: SentenceWords<'a>,
    /// The first declaration of each name. Few modules need it.
    by_name: Option<FxHashMap<&'a str, DeclarationId>>,
}

impl<'a> Placer<'a> {
    fn place(&mut self, definition: &Definition, name: &'a str) -> Option<Symbol<'a>> {
        let (module, short) = (self.module, short_name(name));
        let at = |span| Symbol::new(module, name, definition.kind, span);
        if module.glob_state == GlobState::Alone {
            return Some(at(definition.span));
        }
        // Nearly always, the span is the name in a declaration that we have read.
        if let Some(declaration) = self.declaration_at(definition.span.start, short) {
            return Some(Symbol::of_declaration(module, declaration));
        }

        let sentence = module.source.sentence_id_near(definition.span.start)?;
        let Sentence { owner, command, .. } = module.source.sentences[sentence];
        // Rocq records a name before it knows that `Fail` or `Succeed` will take it back.
        if command == Command::Undone {
            return None;
        }
        if let Some(word) = self.written_in(sentence, definition.span, short) {
            if let Some(declaration) = self.declaration_at(word.start, short) {
                return Some(Symbol::of_declaration(module, declaration));
            }
            let scope_end = module.source.scope_of(sentence).span.end;
            let until = (definition.kind == Kind::Variable).then_some(scope_end);
            return Some(Symbol { declaration: owner, until, ..at(word) });
        }
        if let Some(declaration) = self.declaration_named(name) {
            return Some(Symbol::of_declaration(module, declaration));
        }
        // It is written nowhere, as with what a plugin's command makes.
        let maker = owner.map(|owner| module.source.declarations[owner].span);
        let span = maker.unwrap_or_else(|| self.first_word(sentence));
        // A `Goal` is recorded as `Unnamed_thm`.
        let implied = owner.is_some() || command == Command::Goal;
        Some(Symbol { declaration: owner, implied, ..at(span) })
    }

    /// Where `short` stands: at its recorded span, else anywhere in the sentence.
    fn written_in(&mut self, sentence: SentenceId, recorded: Span, short: &str) -> Option<Span> {
        let module = self.module;
        let is_spelled = text_under(&module.text, recorded).is_some_and(|text| spells(text, short));
        if is_spelled && module.source.comment_at(recorded.start).is_none() {
            return Some(recorded);
        }
        self.words.of(module, sentence).get(short).first().copied()
    }

    fn first_word(&self, sentence: SentenceId) -> Span {
        const LONGEST: Offset = 40;
        let (text, span) = (&self.module.text, self.module.source.sentences[sentence].span);
        let end = text.floor_char_boundary(span.end.min(span.start + LONGEST) as usize);
        let mut tokens = Lexer::within(text, Span { end: end as Offset, ..span });
        tokens.next().map_or(span, |token| token.span)
    }

    /// The declaration of a name at a place. A notation's recorded name is taken on trust: Rocq
    /// knows its scope better than we do.
    fn declaration_at(&self, at: Offset, short: &str) -> Option<DeclarationId> {
        let declarations = &self.module.source.declarations;
        let first = declarations.partition_point(|declaration| declaration.span.end <= at);
        let mut here = declarations[first..].iter().take_while(|found| found.span.contains(at));
        let steps = here.position(|declaration| match declaration.kind {
            Kind::Notation => short.starts_with(':'),
            _ => short_name(&declaration.name) == short,
        })?;
        Some(DeclarationId::new(first + steps))
    }

    fn declaration_named(&mut self, name: &str) -> Option<DeclarationId> {
        let last_first = with_ids(&self.module.source.declarations).rev();
        let index = || last_first.map(|(id, declared)| (declared.name.as_str(), id)).collect();
        self.by_name.get_or_insert_with(index).get(name).copied()
    }
}
