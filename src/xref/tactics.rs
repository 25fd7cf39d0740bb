//! Links the uses of tactics, which no `.glob` records.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{Library, Link, Symbol, SymbolId, Target};
use crate::base::id::only;
use crate::base::kind::Kind;
use crate::base::name::{is_suffix, qualify, short_name};
use crate::base::span::Span;
use crate::module::ModuleId;

/// The tactics that other modules can see. A local one has an empty entry, so that one look-up
/// rules out most words.
pub type ByShortName<'a> = FxHashMap<&'a str, Vec<SymbolId>>;

pub fn exported<'a>(library: &Library<'a>) -> ByShortName<'a> {
    let mut tactics = ByShortName::default();
    for (id, symbol) in library.symbols().filter(|(_, symbol)| symbol.kind == Kind::Tactic) {
        let namesakes = tactics.entry(short_name(symbol.name)).or_default();
        namesakes.extend(symbol.until.is_none().then_some(id));
    }
    tactics
}

/// This module's tactic of each name, else the only one among the modules that it requires.
pub fn uses(library: &Library, from: ModuleId) -> Vec<Link> {
    let module = library.module(from);
    let reachable = OnceCell::new();
    let mut imported: FxHashMap<&str, Option<SymbolId>> = FxHashMap::default();
    let link = |&span: &Span| {
        let written = span.of(&module.text);
        let namesakes = library.tactics.get(short_name(written))?;
        let find_imported = || {
            let reachable: &Vec<bool> = reachable.get_or_init(|| library.reachable(from));
            let fits = |&id: &SymbolId| reachable[id.module] && library.can_be_written(id, written);
            only(namesakes.iter().copied().filter(fits))
        };
        let tactic = own_tactic(library, from, span)
            .or_else(|| *imported.entry(written).or_insert_with(find_imported))?;
        Some(Link { span, target: Target::Symbol(tactic) })
    };
    module.source.tactic_words.iter().filter_map(link).collect()
}

/// The tactic of this module that the word at `span` calls.
fn own_tactic(library: &Library, from: ModuleId, span: Span) -> Option<SymbolId> {
    let (module, table) = (library.module(from), library.table(from));
    let written = span.of(&module.text);
    let namesakes = table.with_short_name(short_name(written));
    // A tactic can call those that its own sentence defines: `Ltac a := b with b := a.`
    let sentence_end = module.source.sentence_near(span.start)?.span.end;
    let fits = |symbol: &Symbol| {
        symbol.kind == Kind::Tactic
            && symbol.until.is_none_or(|end| span.start < end)
            && (is_suffix(written, symbol.name)
                || is_suffix(written, &qualify(&module.name, symbol.name)))
    };
    let is_in_open_scope =
        |symbol: &Symbol| module.source.scope_at(symbol.span.start).span.contains(span.start);
    // One in a module that has ended is right if there is no other.
    let only_one = || {
        let last = table.latest(namesakes, sentence_end, fits)?;
        let before_last = table.symbols[last].span.start.saturating_sub(1);
        table.latest(namesakes, before_last, fits).is_none().then_some(last)
    };
    let in_open_scope =
        table.latest(namesakes, sentence_end, |symbol| fits(symbol) && is_in_open_scope(symbol));
    Some(SymbolId { module: from, local: in_open_scope.or_else(only_one)? })
}
