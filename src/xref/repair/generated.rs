//! Names that a command makes on the side.

use super::{Query, Repair, Repairer, is_use};
use crate::base::id::{only, with_ids};
use crate::base::kind::Kind;
use crate::base::name::{qualify, split_name};
use crate::module::Module;
use crate::syntax::{Command, Provider};
use crate::xref::words::Words;
use crate::xref::{Symbol, SymbolId};

/// What Rocq and its plugins append to a name to make another.
const SUFFIXES: &str = "ind rec rect sind obligation subproof subterm equation elim graph \
    unfold func tcc terminate beq eq unlock unlockable Proper Reflexive Symmetric Transitive all";

impl<'a> Repairer<'_, 'a> {
    /// Where the name is written, else the command that makes it.
    pub(super) fn generated(&mut self, query: Query<'a>) -> Option<Repair<'a>> {
        if let Some(short_name) = self.short_name_of_structure(query) {
            return Some(Repair::Symbol(short_name));
        }
        let maker = self.hierarchy_maker(query).or_else(|| self.all_predicate(query));
        if let Some(maker) = maker.or_else(|| self.stem(query)) {
            if maker.module != query.module {
                return Some(Repair::Symbol(maker));
            }
            let maker = self.library.symbol(maker);
            return Some(query.anchor(maker.kind, maker.span, maker.declaration));
        }
        // A plugin's command may write the name: `Derive NoConfusion for t as t_distinct.`
        let module = self.library.module(query.module);
        let words = self.strange_words.entry(query.module).or_insert_with(|| strange_words(module));
        let place = *words.get(split_name(query.name).1).first()?;
        (!is_use(module, place)).then(|| query.anchor(Kind::Definition, place, None))
    }

    /// The predicate that `Scheme All for t` makes, for its constructor `C_all`. It is taken to be
    /// the only one in the module, or else that of the type which declares `C`.
    fn all_predicate(&self, query: Query) -> Option<SymbolId> {
        let constructor = query.name.strip_suffix("_all")?;
        let (library, table) = (self.library, self.library.table(query.module));
        let of_own_type = || {
            let is_constructor = |found: &Symbol| found.kind == Kind::Constructor;
            let constructor = self.latest(query, table.named(constructor), is_constructor)?;
            let mut together = library.declared_with(constructor).map(|id| library.symbol(id));
            let name = format!("{}_all", together.find(|one| one.kind == Kind::Inductive)?.name);
            self.latest(query, table.named(&name), |found| found.implied)
        };
        let source = &library.module(query.module).source;
        let predicates = with_ids(&source.declarations)
            .filter(|(_, found)| found.implied && found.kind == Kind::Inductive);
        of_own_type().or_else(|| Some(library.symbol_of(query.module, only(predicates)?.0)))
    }

    /// The declaration that a generated name is made from: `f` for `f_obligation_1`, `point` for
    /// `Build_point`.
    fn stem(&self, query: Query) -> Option<SymbolId> {
        let table = self.library.table(query.module);
        let (path, short) = split_name(query.name);
        let path_as_written = qualify(path, split_name(query.written).0);
        let mut names =
            stems(short).flat_map(|stem| [qualify(&path_as_written, stem), qualify(path, stem)]);
        names.find_map(|name| self.latest(query, table.named(&name), |found| found.kind.is_term()))
    }
}

/// The names that `short` may have been made from, longest first.
fn stems(short: &str) -> impl Iterator<Item = &str> {
    let is_suffix = |rest: &str| {
        let word =
            rest.split('_').next().unwrap_or("").trim_end_matches(|c: char| c.is_ascii_digit());
        SUFFIXES.split(' ').any(|suffix| suffix == word)
    };
    let cuts =
        short.rmatch_indices('_').take(8).filter(move |(cut, _)| is_suffix(&short[cut + 1..]));
    let prefixed = ["Build_", "R_"].into_iter().filter_map(|prefix| short.strip_prefix(prefix));
    prefixed.chain(cuts.map(|(cut, _)| &short[..cut]))
}

/// The words of the commands that we do not understand.
fn strange_words(module: &Module) -> Words<'_> {
    let mut words = Words::default();
    for sentence in module.source.sentences.iter().filter(|sentence| !sentence.in_proof) {
        if matches!(sentence.provider, Provider::Elpi | Provider::HierarchyBuilder)
            || matches!(sentence.command, Command::Unknown | Command::Goal | Command::Scheme)
        {
            words.add_all(&module.text, sentence.span);
        }
    }
    words
}
