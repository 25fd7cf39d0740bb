//! Links the uses of tactics, which no `.glob` records.

use rustc_hash::FxHashMap;

use super::symbols::Symbol;
use super::{Library, SymbolId};
use crate::name::{is_suffix, short_name};
use crate::source::Kind;
use crate::span::Span;

/// Every tactic that other files can see, by its short name.
pub fn exported<'a>(library: &Library<'a>) -> FxHashMap<&'a str, Vec<SymbolId>> {
    let mut tactics: FxHashMap<&str, Vec<SymbolId>> = FxHashMap::default();
    for (id, symbol) in library.symbols().filter(|(_, symbol)| symbol.kind == Kind::Tactic) {
        // A local one is entered too, so that one look-up rules out most words.
        let namesakes = tactics.entry(short_name(symbol.name)).or_default();
        namesakes.extend(symbol.until.is_none().then_some(id));
    }
    tactics
}

pub fn uses(library: &Library, file: u32) -> Vec<(Span, SymbolId)> {
    let (module, table) = (library.module(file), library.table(file));
    let mut reachable = None;
    let mut imported: FxHashMap<&str, Option<SymbolId>> = FxHashMap::default();
    let link = |&span: &Span| {
        let written = span.of(&module.text);
        let short = short_name(written);
        let exported = library.tactics.get(short)?;
        let is_named = |symbol: &Symbol, module: &str| {
            is_suffix(written, symbol.name)
                || is_suffix(written, &format!("{module}.{}", symbol.name))
        };
        // A tactic can call those that its own sentence defines.
        let sentence = module.source.sentences[module.source.sentence_near(span.start)?].span;
        let is_own = |symbol: &Symbol| {
            symbol.kind == Kind::Tactic
                && is_named(symbol, &module.name)
                && symbol.until.is_none_or(|end| span.start < end)
        };
        let is_open = |symbol: &Symbol| {
            let home = &module.source.scopes[module.source.scope_at(symbol.span.start) as usize];
            home.span.contains(span.start)
        };
        let namesakes = table.with_short_name(short);
        let own = table
            .latest(namesakes, sentence.end, |symbol| is_own(symbol) && is_open(symbol))
            .or_else(|| {
                // In a module that has ended: right if it is the only one.
                let last = table.latest(namesakes, sentence.end, is_own)?;
                let earlier = table.symbols[last as usize].span.start.saturating_sub(1);
                table.latest(namesakes, earlier, is_own).is_none().then_some(last)
            });
        let found = own.map(|symbol| SymbolId { module: file, symbol }).or_else(|| {
            *imported.entry(written).or_insert_with(|| {
                let reachable = reachable.get_or_insert_with(|| library.reachable(file));
                let mut fitting = exported.iter().copied().filter(|&id| {
                    reachable[id.module as usize]
                        && is_named(library.symbol(id), &library.module(id.module).name)
                });
                fitting.next().filter(|_| fitting.next().is_none())
            })
        });
        Some((span, found?))
    };
    module.source.tactic_words.iter().filter_map(link).collect()
}
