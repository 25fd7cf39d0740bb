//! The names that `Include`, `Module N := M` and functors lend to a module.
//!
//! Each becomes a symbol of the module that gets it, and remembers how it came there.

mod budget;
mod expansion;
mod mentions;
mod outline;
mod route;
mod substitution;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Library;
use super::paths::{Place, Search};
use super::symbol::{LocalId, Provenance, Symbol, SymbolId};
use crate::base::id::{Id, with_ids};
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::base::span::Span;
use crate::module::ModuleId;
use crate::syntax::Inclusion;
use budget::{Allowance, Budget};
use expansion::{Expander, Expansion, Field};
use mentions::Mentions;
pub use route::{Lender, Lent, Passage, StepId};
use route::{Loans, Routes};
pub use substitution::Need;

/// How far a chain of lenders is followed.
const MOST_LENDERS: usize = 16;

/// The names that one command gives to its module.
pub struct Fold {
    pub sentence: Span,
    pub names: Vec<LocalId>,
    /// Whether the command also gives names that we do not know, since they are another library's.
    pub has_unknown: bool,
    /// About how many names it gives, if the budget has no room for them.
    pub left_out: Option<usize>,
}

/// All that the modules of a library are lent.
#[derive(Default)]
pub struct Lending<'a> {
    loans: Vec<Loans<'a>>,
    routes: Routes<'a>,
    folds: Vec<Vec<Fold>>,
    /// For each module, the names that one can write, by the declarations whose text they have.
    by_text: Vec<FxHashMap<SymbolId, SmallVec<[LocalId; 2]>>>,
}

impl<'a> Lending<'a> {
    /// Expands every command that the budget has room for. Gives the new symbols of each module
    /// too, which are to follow its others. `names` keeps their names.
    pub(super) fn new(library: &Library<'a>, names: &'a Bump) -> (Self, Vec<Vec<Symbol<'a>>>) {
        let mentions = Mentions::new(library);
        let mut expander = Expander::new(library, &mentions, names);
        let places = in_order_of_definition(library);
        let budget = Budget::new(&mut expander.outline, &places, &mentions);
        let mut folds: Vec<Vec<Fold>> = library.module_ids().map(|_| Vec::new()).collect();
        for place in places {
            folds[place.module].extend(lend_to(&mut expander, place, &budget, &mentions));
        }
        folds.iter_mut().for_each(|folds| folds.sort_by_key(|fold| fold.sentence));
        let Expander { mut loans, routes, .. } = expander;
        let by_text = loans.iter().map(Loans::by_text).collect();
        let symbols = loans.iter_mut().map(|loans| std::mem::take(&mut loans.symbols)).collect();
        (Lending { loans, routes, folds, by_text }, symbols)
    }

    /// Whether no module is lent anything.
    pub fn is_empty(&self) -> bool {
        self.routes.is_empty()
    }

    /// How a symbol came to its module, if it is lent.
    pub fn of(&self, id: SymbolId) -> Option<&Lent<'a>> {
        self.loans[id.module].get(id.local)
    }

    /// The names that a module is lent, in the order of their ids.
    pub fn in_module(&self, module: ModuleId) -> impl Iterator<Item = (SymbolId, &Lent<'a>)> {
        self.loans[module].all().map(move |(local, lent)| (SymbolId { module, local }, lent))
    }

    /// The lent symbol with this full name.
    pub fn named(&self, module: ModuleId, name: &str) -> Option<SymbolId> {
        Some(SymbolId { module, local: self.loans[module].named(name)? })
    }

    /// The lent names of a module that have the text of a declaration, and that one can write.
    pub fn with_text(&self, module: ModuleId, text: SymbolId) -> &[LocalId] {
        self.by_text[module].get(&text).map_or(&[], SmallVec::as_slice)
    }

    /// What each command of a module gives, in the order of the text.
    pub fn folds(&self, module: ModuleId) -> &[Fold] {
        &self.folds[module]
    }
}

impl Library<'_> {
    /// The declaration whose text a name has: itself, unless it is lent from a module of this run.
    pub fn text_of(&self, id: SymbolId) -> SymbolId {
        self.lending.of(id).and_then(|lent| lent.text).unwrap_or(id)
    }

    /// The file of another library that a lent name comes from, and the path there. Both are empty
    /// if it can be one of several.
    pub fn foreign_lender(&self, id: SymbolId) -> Option<(&str, &str)> {
        let mut lent = self.lending.of(id).filter(|lent| lent.text.is_none())?;
        for _ in 0..MOST_LENDERS {
            match lent.lender {
                Lender::Foreign { file, path } => return Some((file, path)),
                Lender::Alias(lender) | Lender::Template(lender) => {
                    lent = self.lending.of(lender)?
                }
            }
        }
        Some(("", ""))
    }

    /// Whether a name stands in a functor or a module type, where nobody outside can write it.
    pub fn is_in_template(&self, id: SymbolId) -> bool {
        let source = &self.module(id.module).source;
        match self.lending.of(id) {
            Some(lent) => lent.is_abstract,
            None => source.is_abstract(source.scope_id_at(self.symbol(id).span.start)),
        }
    }

    /// The `M` of the `Declare Module M : T.` that gives a lent name, if such a command does.
    pub fn declaring_module(&self, id: SymbolId) -> Option<SymbolId> {
        let symbol = Some(self.symbol(id)).filter(|symbol| symbol.kind == Kind::Parameter)?;
        let owner = self.module(id.module).source.sentence_near(symbol.span.start)?.owner?;
        Some(self.symbol_of(id.module, owner)).filter(|&module| self.is_assumed_module(module))
    }
}

/// The scopes that are lent names, each after all that it can name.
fn in_order_of_definition(library: &Library) -> Vec<Place> {
    let mut places = Vec::new();
    for module in library.imports_first() {
        let (scopes, start) = (&library.module(module).source.scopes, places.len());
        let borrowers = with_ids(scopes).filter(|(_, scope)| !scope.inclusions.is_empty());
        places.extend(borrowers.map(|(scope, _)| Place { module, scope }));
        places[start..].sort_by_key(|place| scopes[place.scope].span.end);
    }
    places
}

/// One command of a scope, with what it has been found to give.
struct Command<'a> {
    /// Its place among the scope's inclusions.
    index: usize,
    fold: Fold,
    expansion: Expansion<'a>,
}

/// Expands the commands of one scope.
fn lend_to<'a>(
    expander: &mut Expander<'_, 'a>,
    place: Place,
    budget: &Budget,
    mentions: &Mentions<'a>,
) -> Vec<Fold> {
    let mut commands = Vec::new();
    for (index, inclusion) in expander.library.scope(place).inclusions.iter().enumerate() {
        let (size, expansion) = match budget.allowance(place, index) {
            Allowance::Nothing => continue,
            Allowance::Listed(size) => (size, expander.expand(place, inclusion)),
            Allowance::LeftOut(size) => (size, None),
        };
        let left_out = expansion.is_none().then_some(size);
        let expansion = expansion.unwrap_or_default();
        let names = expansion
            .fields
            .iter()
            .filter_map(|field| add(expander, place, inclusion, field))
            .collect();
        let fold = Fold {
            sentence: inclusion.sentence,
            names,
            has_unknown: !expansion.unknown.is_empty(),
            left_out,
        };
        commands.push(Command { index, fold, expansion });
    }
    if commands.iter().all(|command| command.fold.left_out.is_none()) {
        mentions
            .in_scope(place)
            .iter()
            .for_each(|(name, kind)| _ = add_foreign(expander, place, &mut commands, name, *kind));
        commands.iter().for_each(|it| expander.remember(place, it.index, &it.fold, &it.expansion));
    }
    let folds = commands.into_iter().map(|command| command.fold);
    folds.filter(|fold| !fold.names.is_empty() || fold.left_out.is_some()).collect()
}

/// Adds a name that the library uses and that no source gives, which must be another library's.
fn add_foreign<'a>(
    expander: &mut Expander<'_, 'a>,
    place: Place,
    commands: &mut [Command<'a>],
    name: &str,
    kind: Kind,
) -> Option<()> {
    let library = expander.library;
    if expander.loans[place.module].named(name).is_some() {
        return None;
    }
    let mut latest_first = commands.iter_mut().rev();
    let (field, command) = latest_first
        .find_map(|it| Some((expander.unknown_field(&it.expansion, name, kind)?, it)))?;
    // A `Local` name has a source too. A signature that the module is checked against has none.
    let declared = Search::new(library).member(Place::file(place.module), name);
    if declared.is_some_and(|id| library.symbol(id).kind != Kind::Parameter) {
        return None;
    }
    command.fold.names.push(add(
        expander,
        place,
        &library.scope(place).inclusions[command.index],
        &field,
    )?);
    Some(())
}

/// Makes a field a symbol of the scope that gets it, unless that has one of its name.
fn add<'a>(
    expander: &mut Expander<'_, 'a>,
    place: Place,
    inclusion: &Inclusion,
    field: &Field<'a>,
) -> Option<LocalId> {
    let (library, Field { name, kind, lent, .. }) = (expander.library, *field);
    let (module, table) = (library.module(place.module), library.table(place.module));
    let namesakes = table.named(name);
    let is_alike = |&other: &LocalId| {
        let other = table.symbols[other].kind;
        other.is_global() && other.is_recorded() == kind.is_recorded()
    };
    if namesakes.iter().any(is_alike) || expander.loans[place.module].named(name).is_some() {
        return None;
    }
    let is_abstract = module.source.is_abstract(place.scope);
    // What a signature asks for is taken without proof by a module that includes it.
    let is_axiom = kind == Kind::Parameter && !is_abstract && !field.is_given;
    // Rocq's own `Search` keeps quiet about these.
    let is_private =
        name.split('.').any(|part| part.starts_with("Private_")) && name != short_name(name);
    let symbol = Symbol {
        repeat: namesakes.len() as u32,
        implied: field.is_implied || is_abstract || is_private,
        provenance: Provenance::Lent,
        ..Symbol::new(
            module,
            name,
            if is_axiom { Kind::Axiom } else { kind },
            inclusion.terms[0].head,
        )
    };
    let loans = &mut expander.loans[place.module];
    Some(LocalId::new(loans.push(symbol, Lent { is_axiom, is_abstract, ..lent })))
}
