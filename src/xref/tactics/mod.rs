//! Links the uses of tactics, of their notations and of Ltac2's types, which no `.glob` records.

mod fit;

use std::cell::OnceCell;
use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::scoping::Scoping;
use super::{Library, Symbol, SymbolId};
use crate::base::id::only;
use crate::base::kind::Kind;
use crate::base::name::{is_suffix, qualify, short_name};
use crate::base::span::Span;
use crate::module::ModuleId;
use crate::syntax::Ltac2Word;
use fit::{Call, Fit};

/// How many of the notations with one first word are tried.
const MOST_NOTATIONS: usize = 200;

/// Libraries add forms to these, so a use that fits none of those is Rocq's own.
const BUILT_IN: &str = "abstract absurd admit apply assert assumption auto autorewrite by case cbn \
    cbv change clear cofix compute congruence constructor contradiction cut decide dependent destruct \
    discriminate do done eapply eassumption easy eauto econstructor edestruct eexists elim enough \
    epose erewrite evar exact exfalso exists f_equal field firstorder first fix fold generalize have \
    hnf idtac induction injection instantiate intro intros intuition inversion left lia move now \
    pattern pose red refine reflexivity remember rename repeat replace revert rewrite right ring set \
    setoid_rewrite simpl simple solve specialize split subst symmetry tauto transitivity trivial try \
    unfold unshelve";

/// The tactics by the word that a use starts with, so that one look-up rules out most words.
pub type ByFirstWord<'a> = FxHashMap<&'a str, Namesakes>;

/// The tactics and the notations that start with one word.
#[derive(Default)]
pub struct Namesakes {
    /// The tactics that other modules can see.
    tactics: Vec<SymbolId>,
    notations: Vec<SymbolId>,
}

/// Indexes every tactic of the library by its first word.
pub fn by_first_word<'a>(library: &Library<'a>) -> ByFirstWord<'a> {
    let mut all = ByFirstWord::default();
    for (id, symbol) in library.symbols().filter(|(_, symbol)| symbol.kind == Kind::Tactic) {
        let name = short_name(symbol.name);
        let namesakes = all.entry(name.split(' ').next().unwrap_or(name)).or_default();
        match symbol.is_tactic_notation {
            true => namesakes.notations.push(id),
            false => namesakes.tactics.extend(symbol.until.is_none().then_some(id)),
        }
    }
    all
}

struct Linker<'l, 'a> {
    library: &'l Library<'a>,
    from: ModuleId,
    reachable: OnceCell<Vec<bool>>,
}

/// Each word that calls a tactic of the site, with that tactic.
pub fn uses(library: &Library, from: ModuleId, scoping: &mut Scoping) -> Vec<(Span, SymbolId)> {
    let module = library.module(from);
    let linker = Linker { library, from, reachable: OnceCell::new() };
    let mut sole_imports: FxHashMap<&str, Option<SymbolId>> = FxHashMap::default();
    let link = |&span: &Span| {
        let written = span.of(&module.text);
        let Namesakes { tactics, notations } = library.tactics.get(short_name(written))?;
        let mut tactic = || {
            let is_tactic =
                |symbol: &Symbol| symbol.kind == Kind::Tactic && !symbol.is_tactic_notation;
            (linker.own(span, Kind::Tactic))
                .or_else(|| {
                    *sole_imports
                        .entry(written)
                        .or_insert_with(|| linker.sole_import(tactics, written))
                })
                .or_else(|| {
                    Some(
                        scoping
                            .latest(written, span.start, is_tactic)
                            .filter(|_| tactics.len() > 1)?
                            .1,
                    )
                })
        };
        let called = match linker.notation(notations, span) {
            Some((Fit::Whole(_), notation)) => notation,
            Some((Fit::Terminals(count), notation)) if count > 1 => notation,
            // Its arguments are more than we can read.
            Some((_, notation))
                if !is_built_in(written) && is_suffix(written, library.symbol(notation).name) =>
            {
                tactic().unwrap_or(notation)
            }
            _ => tactic()?,
        };
        Some((span, called))
    };
    let mut found: Vec<_> = module.source.tactic_words.iter().filter_map(link).collect();
    if !module.source.ltac2_words.is_empty() {
        let link = |word: &Ltac2Word| Some((word.span, linker.ltac2_name(*word)?));
        // These go first, since a type's name can be that of a value too.
        found.splice(..0, module.source.ltac2_words.iter().filter_map(link));
        found.sort_by_key(|(span, _)| *span);
        found.dedup_by_key(|(span, _)| *span);
    }
    found
}

fn is_built_in(word: &str) -> bool {
    BUILT_IN.split(' ').any(|known| known == word)
}

impl Linker<'_, '_> {
    fn can_reach(&self, module: ModuleId) -> bool {
        self.reachable.get_or_init(|| self.library.reachable(self.from))[module]
    }

    fn sole_import(&self, tactics: &[SymbolId], written: &str) -> Option<SymbolId> {
        let fits =
            |&id: &SymbolId| self.can_reach(id.module) && self.library.can_be_written(id, written);
        only(tactics.iter().copied().filter(fits))
    }

    /// The one that fits the use at `word` best. Of equals, this module's wins, and within a module
    /// the first. Between other modules there is no telling.
    fn notation(&self, notations: &[SymbolId], word: Span) -> Option<(Fit, SymbolId)> {
        let (library, module) = (self.library, self.library.module(self.from));
        if notations.is_empty() || word.of(&module.text).contains('.') {
            return None;
        }
        let sentence = module.source.sentence_near(word.start)?.span;
        let call = Call::read(&module.text, word.to(sentence));
        let is_in_sight = |id: &&SymbolId| match (library.symbol(**id), id.module == self.from) {
            (symbol, true) => {
                symbol.span.start < sentence.start
                    && symbol.until.is_none_or(|end| word.start < end)
            }
            (symbol, false) => symbol.until.is_none() && self.can_reach(id.module),
        };
        let fitted = |&id: &SymbolId| {
            let parts = library.declaration(id)?.tactic_parts.as_deref()?;
            let source = &library.module(id.module).text;
            call.starts_like(parts, source).then(|| (call.fit(parts, source), id))
        };
        let fits: Vec<(Fit, SymbolId)> =
            notations.iter().take(MOST_NOTATIONS).filter(is_in_sight).filter_map(fitted).collect();
        let &(fit, best) =
            fits.iter().max_by_key(|&&(fit, id)| (fit, id.module == self.from, Reverse(id)))?;
        let has_rival = fits.iter().any(|&(other, id)| other == fit && id.module != best.module);
        (best.module == self.from || !has_rival).then_some((fit, best))
    }

    /// The Ltac2 type or constructor that a word names, unless the word declares it or is a term's.
    fn ltac2_name(&self, Ltac2Word { span, kind }: Ltac2Word) -> Option<SymbolId> {
        let module = self.library.module(self.from);
        let written = span.of(&module.text);
        let imported = || {
            let namesakes = self.library.with_short_name(short_name(written)).iter().copied();
            let is_candidate =
                |id: &SymbolId| id.module != self.from && self.library.symbol(*id).kind == kind;
            self.sole_import(&Vec::from_iter(namesakes.filter(is_candidate)), written)
        };
        let found = self.own(span, kind).or_else(imported)?;
        let is_declared_here = found.module == self.from && self.library.symbol(found).span == span;
        (!is_declared_here && module.glob.referent_at(span).is_none()).then_some(found)
    }

    /// The name of this kind, in this module, that the word at `span` means.
    fn own(&self, span: Span, kind: Kind) -> Option<SymbolId> {
        let (module, table) = (self.library.module(self.from), self.library.table(self.from));
        let written = span.of(&module.text);
        let namesakes = table.with_short_name(short_name(written));
        if namesakes.is_empty() {
            return None;
        }
        // A tactic can call those that its own sentence defines: `Ltac a := b with b := a.`
        let sentence_end = module.source.sentence_near(span.start)?.span.end;
        let fits = |symbol: &Symbol| {
            symbol.kind == kind
                && !symbol.is_tactic_notation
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
        let in_open_scope = table
            .latest(namesakes, sentence_end, |symbol| fits(symbol) && is_in_open_scope(symbol));
        Some(SymbolId { module: self.from, local: in_open_scope.or_else(only_one)? })
    }
}
