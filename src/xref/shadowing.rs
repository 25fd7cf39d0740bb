//! The references that a pattern's variable makes wrong.
//!
//! In `match n with S n => n end` the last `n` is recorded as the first. And in `S len => …` the
//! `len` is recorded as any global of that name.

use rustc_hash::FxHashSet;

use super::Library;
use crate::base::kind::Kind;
use crate::base::span::Span;
use crate::glob::{Reference, Referent, Sort};
use crate::module::{Module, ModuleId};
use crate::syntax::PatternName;
use crate::syntax::lexer::Lexer;

/// How many references of one branch are looked at.
const REACH: usize = 2000;

/// The spans that have a reference, and are in truth a pattern's variable.
pub fn shadowed(library: &Library, from: ModuleId) -> FxHashSet<Span> {
    let module = library.module(from);
    let (glob, mut spans) = (&module.glob, FxHashSet::default());
    for &name in &module.source.pattern_names {
        let recorded = glob.referent_at(name.span);
        if recorded.is_some_and(|referent| is_constructor(library, from, referent, name)) {
            continue;
        }
        spans.extend(recorded.map(|_| name.span));
        let written = name.span.of(&module.text);
        let uses = within(module, name.scope)
            .filter(|found| module.text.get(found.span.range()) == Some(written));
        spans.extend(
            uses.filter(|found| !is_bound_anew(module, found, name.scope)).map(|found| found.span),
        );
    }
    spans
}

fn within(module: &Module, span: Span) -> impl Iterator<Item = &Reference> {
    let references = &module.glob.references;
    let first = references.partition_point(|reference| reference.span.start < span.start);
    references[first..]
        .iter()
        .take(REACH)
        .take_while(move |reference| reference.span.start < span.end)
}

/// Whether a `fun` or a `let` within the branch binds the name again, or it is a notation's word.
fn is_bound_anew(module: &Module, reference: &Reference, branch: Span) -> bool {
    let glob = &module.glob;
    let referent = &glob.referents[reference.referent];
    let first = glob.definitions.partition_point(|binder| binder.span.start < branch.start);
    let mut binders = glob.definitions[first..]
        .iter()
        .take(REACH)
        .take_while(|binder| binder.span.start < branch.end);
    referent.sort == Sort::Notation
        || binders.any(|binder| glob.defined_name(binder) == glob.referent_name(referent))
}

/// Whether a name means a constructor. An abbreviation can stand for a constructor, as `Notation
/// zero := O` does.
fn is_constructor(
    library: &Library,
    from: ModuleId,
    referent: &Referent,
    name: PatternName,
) -> bool {
    if referent.kind != Kind::Abbreviation {
        return referent.kind == Kind::Constructor || referent.sort == Sort::Notation;
    }
    let module = library.module(from);
    let Some(home) = library.finder.referred(from, module.glob.referent_module(referent)) else {
        // Its meaning is out of sight. But as a variable, it would be used without being recorded.
        let written = name.span.of(&module.text);
        let mut uses = Lexer::within(&module.text, name.scope)
            .take(REACH)
            .filter(|token| token.text == written);
        return uses.all(|token| module.glob.referent_at(token.span).is_some());
    };
    let (table, home) = (library.table(home), library.module(home));
    let declarations = table
        .named(module.glob.referent_name(referent))
        .iter()
        .filter_map(|&id| table.symbols[id].declaration);
    let mut meanings =
        declarations.flat_map(|id| within(home, home.source.declarations[id].statement).next());
    meanings.any(|meaning| {
        let meaning = &home.glob.referents[meaning.referent];
        meaning.kind == Kind::Constructor || meaning.sort == Sort::Notation
    })
}
