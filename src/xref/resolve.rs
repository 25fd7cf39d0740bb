//! Turns one module's references into links that do not overlap.

use rustc_hash::FxHashSet;

use super::applied::Gaps;
use super::link_index::LinkIndex;
use super::linker::{LinkId, Linker, Outcome};
use super::repair::{NewAnchor, Query, Repair, Repairer, fits};
use super::scoping::Scoping;
use super::shadowing::shadowed;
use super::spans::{spells, spells_notation, text_under};
use super::table::Table;
use super::{Library, LocalId, Origin, SymbolId, Target, tactics};
use crate::base::id::{push_with_id, with_ids};
use crate::base::name::short_name;
use crate::base::span::Span;
use crate::glob::{Reference, Referent, ReferentId, Sort};
use crate::module::{GlobState, Module, ModuleId};
use crate::syntax::notation::Notation;

/// The links of one module, and the anchors that they need in any.
#[derive(Default)]
pub struct Resolved<'a> {
    pub links: LinkIndex,
    /// The links that point to a page until their anchor is added.
    pub waiting: Vec<(LinkId, NewAnchor<'a>)>,
    /// The anchors that only a wrong reference asks for. That gets no link, but other sites may
    /// have one.
    pub unlinked_anchors: Vec<NewAnchor<'a>>,
    /// How many references were not believed.
    pub dropped: usize,
}

/// What is known of a referent, whichever reference names it.
struct Prepared<'a> {
    sort: Sort,
    name: &'a str,
    short: &'a str,
    /// What stands between its arguments, if it is a notation.
    gaps: Option<Box<Gaps<'a>>>,
    /// The module that it lies in, unless that is another library's.
    module: Option<ModuleId>,
    /// Its outcome, unless that depends on where it is used.
    settled: Option<Outcome>,
}

struct Resolver<'l, 'a> {
    library: &'l Library<'a>,
    from: ModuleId,
    module: &'a Module,
    repairer: Repairer<'l, 'a>,
    /// What is known of each of the `.glob`'s referents.
    referents: Vec<Prepared<'a>>,
    anchors: Vec<NewAnchor<'a>>,
    resolved: Resolved<'a>,
}

/// Finds the target of each reference of a module.
pub fn resolve<'a>(library: &Library<'a>, from: ModuleId) -> Resolved<'a> {
    let module = library.module(from);
    if module.glob_state == GlobState::Alone {
        return Resolved::default();
    }
    let mut resolver = Resolver {
        library,
        from,
        module,
        repairer: Repairer::new(library, from),
        referents: prepare_all(library, from),
        anchors: Vec::new(),
        resolved: Resolved::default(),
    };
    let as_written = recorded_as_written(library, from);
    let mut wrong = shadowed(library, from);
    wrong.extend(&as_written);
    let unrecorded = resolver.unrecorded_references(&as_written);
    let mut linker = Linker::new(module, module.glob.references.len() + unrecorded.len());
    let mut unrecorded = &unrecorded[..];
    for reference in &module.glob.references {
        while let [(span, outcome), rest @ ..] = unrecorded
            && span.start < reference.span.start
        {
            linker.add(*span, *outcome);
            unrecorded = rest;
        }
        if let Some((span, outcome)) = resolver.recorded(reference, &wrong) {
            linker.add(span, outcome);
        }
    }
    unrecorded.iter().for_each(|&(span, outcome)| linker.add(span, outcome));
    let (links, waiting) = linker.finish();
    let waiting = waiting.into_iter().map(|(link, id)| (link, resolver.anchors[id])).collect();
    Resolved { links, waiting, ..resolver.resolved }
}

/// The spans whose recorded module cannot be believed. After `Hint Constructors`, Rocq records any
/// name as this module's own, without looking it up.
fn recorded_as_written(library: &Library, from: ModuleId) -> FxHashSet<Span> {
    let Module { source, glob, .. } = library.module(from);
    let is_own = |referent: &Referent| {
        library.finder.referred(from, glob.referent_module(referent)) == Some(from)
    };
    let hinted = source.hinted_inductives.iter().copied();
    hinted.filter(|&span| glob.referent_at(span).is_some_and(is_own)).collect()
}

fn prepare_all<'a>(library: &Library<'a>, from: ModuleId) -> Vec<Prepared<'a>> {
    let glob = &library.module(from).glob;
    let modules: Vec<Option<ModuleId>> =
        glob.libraries.iter().map(|name| library.finder.referred(from, name)).collect();
    let prepare = |(id, referent): (ReferentId, &Referent)| {
        let (sort, name) = (referent.sort, glob.referent_name(referent));
        let module = modules[referent.library];
        let short = short_name(if name.is_empty() { glob.referent_module(referent) } else { name });
        let settled = match module {
            None => Some(Outcome::new(Target::External(id), Origin::Recorded)),
            Some(module) if sort == Sort::Library => {
                Some(Outcome::new(Target::Page(module), Origin::Recorded))
            }
            Some(module) => only_symbol(library.table(module), sort, name, short, module == from)
                .map(|local| named(library, SymbolId { module, local }, sort))
                .or_else(|| lent(library, module, sort, name).filter(|_| module != from)),
        };
        let notation = (sort == Sort::Notation).then(|| Notation::parse(name)).flatten();
        let gaps = notation.map(|notation| Box::new(Gaps::of(notation)));
        Prepared { sort, name, short, gaps, module, settled }
    };
    with_ids(&glob.referents).map(prepare).collect()
}

/// The outcome of a reference to a symbol by that symbol's own name. A binder is always recorded.
fn named(library: &Library, id: SymbolId, sort: Sort) -> Outcome {
    let is_right = sort.is_numbered() || library.symbol(id).recorded;
    Outcome::new(Target::Symbol(id), if is_right { Origin::Recorded } else { Origin::Repaired })
}

/// The outcome of a reference to `name` in `module` that leads to `found`.
fn leading_to(library: &Library, found: SymbolId, module: ModuleId, name: &str) -> Outcome {
    let is_right = found.module == module && library.symbol(found).is_recorded_as(name);
    Outcome::new(Target::Symbol(found), if is_right { Origin::Recorded } else { Origin::Repaired })
}

/// The outcome of a reference to a name that its module is lent.
fn lent(library: &Library, module: ModuleId, sort: Sort, name: &str) -> Option<Outcome> {
    let lent =
        library.lending.named(module, name).filter(|&id| fits(sort, library.symbol(id).kind))?;
    (!library.lending.of(lent)?.is_abstract)
        .then(|| Outcome::new(Target::Symbol(lent), Origin::Repaired))
}

/// The symbol that a name means wherever it is used. `is_here` is whether that is in its own module.
fn only_symbol(
    table: &Table,
    sort: Sort,
    name: &str,
    short: &str,
    is_here: bool,
) -> Option<LocalId> {
    if sort.is_numbered() {
        return table.binder(name);
    }
    let &[only] = table.named(name) else { return None };
    let symbol = &table.symbols[only];
    // Within its module `Base.one` is recorded as `one`, so with namesakes each use must be looked at.
    let may_have_lost_path = is_here
        && (sort == Sort::Term || (sort == Sort::Variable && symbol.until.is_none()))
        && table.with_short_name(short).len() > 1;
    (fits(sort, symbol.kind) && !may_have_lost_path).then_some(only)
}

impl<'a> Resolver<'_, 'a> {
    /// The span and the outcome of what the `.glob` records, unless that is at a span in `wrong`.
    #[inline(always)]
    fn recorded(
        &mut self,
        reference: &Reference,
        wrong: &FxHashSet<Span>,
    ) -> Option<(Span, Outcome)> {
        let outcome = match !wrong.is_empty() && wrong.contains(&reference.span) {
            true => {
                self.keep_anchor_of(reference);
                None
            }
            false => self.outcome(reference),
        };
        let Some(outcome) = outcome else {
            self.resolved.dropped += usize::from(self.module.is_documented());
            return None;
        };
        let span = match &self.referents[reference.referent].gaps {
            Some(gaps) => gaps.own_part(&self.module.text, reference.span),
            None => reference.span,
        };
        Some((span, outcome))
    }

    fn keep_anchor_of(&mut self, reference: &Reference) {
        let settled = self.referents[reference.referent].settled;
        if let Some(anchor) = self.outcome(reference).and_then(|outcome| outcome.anchor) {
            self.resolved.unlinked_anchors.push(self.anchors[anchor]);
        }
        // A wrong reference must not settle where the others lead.
        self.referents[reference.referent].settled = settled;
    }

    /// The tactics, the operands of commands, and without a fresh `.glob` the `Require`s, in order.
    fn unrecorded_references(&self, as_written: &FxHashSet<Span>) -> Vec<(Span, Outcome)> {
        let (library, from, module) = (self.library, self.from, self.module);
        let mut scoping = Scoping::new(library, from);
        let tactics = tactics::uses(library, from, &mut scoping).into_iter();
        let mut candidates: Vec<_> = tactics
            .map(|(span, tactic)| (span, Outcome::new(Target::Symbol(tactic), Origin::Tactic)))
            .collect();
        let scoped = |(span, target)| (span, Outcome::new(target, Origin::Scoped));
        let is_fresh = module.glob_state == GlobState::Fresh;
        // An abbreviation is recorded as what it stands for, which is not believed.
        let is_unrecorded = |span: &&Span| {
            let recorded = module
                .glob
                .referent_at(**span)
                .map(|found| short_name(module.glob.referent_name(found)));
            !is_fresh
                || !recorded.is_some_and(|short| spells(span.of(&module.text), short))
                || as_written.contains(span)
        };
        let operands = module.source.operands.iter().filter(is_unrecorded);
        candidates
            .extend(operands.filter_map(|&span| Some((span, scoping.term_at(span)?))).map(scoped));
        if !is_fresh {
            candidates.extend(library.links_of_requirements(from).map(scoped));
        }
        candidates.sort_by_key(|(span, _)| span.start);
        candidates
    }

    /// Where a reference leads, or `None` if it is not believed.
    #[inline(always)]
    fn outcome(&mut self, reference: &Reference) -> Option<Outcome> {
        let prepared = &self.referents[reference.referent];
        let Prepared { sort, name, short, module, .. } = *prepared;
        let written = text_under(&self.module.text, reference.span)?;
        let is_believed = match sort {
            Sort::Notation => {
                self.module.glob_state == GlobState::Fresh || spells_notation(written, name)
            }
            _ => spells(written, short),
        };
        if !is_believed {
            return None;
        }
        let is_here = module == Some(self.from);
        // The source has `Base.one`, and the `.glob` only `one`.
        let is_qualified = (sort == Sort::Term) & (written.len() > short.len());
        let has_lost_path = is_qualified && is_here && !name.ends_with(written);
        if prepared.settled.is_some() && !has_lost_path {
            return prepared.settled;
        }
        let written = if sort == Sort::Notation { short } else { written };
        let outcome =
            self.repair(Query { sort, span: reference.span, written, module: module?, name });
        if !is_here || sort.is_numbered() {
            self.referents[reference.referent].settled = Some(outcome);
        }
        Some(outcome)
    }

    #[inline(never)]
    fn repair(&mut self, query: Query<'a>) -> Outcome {
        match self.repairer.find(query) {
            Some(Repair::Symbol(id)) => leading_to(self.library, id, query.module, query.name),
            Some(Repair::New(anchor)) => {
                Outcome::anchored(anchor.module, push_with_id(&mut self.anchors, anchor))
            }
            None => Outcome::new(Target::Page(query.module), Origin::PageOnly),
        }
    }
}
