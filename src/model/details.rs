//! What takes work to find out about a declaration: its context, its meaning and what it uses.

use std::ops::Range;

use super::{ContextLine, DeclarationEntry, Model};
use crate::analysis::{Assumption, User, meaning_of};
use crate::base::kind::Kind;
use crate::module::ModuleId;
use crate::syntax::lexer::on_one_line;
use crate::syntax::{Command, Declaration, Ending};
use crate::xref::{Lender, SymbolId, Target};

/// A declaration's entry, with the rest of what is known of it.
pub struct Details<'a> {
    pub entry: DeclarationEntry<'a>,
    /// The sentences that it takes from its sections, by their places among the context lines of
    /// the module that has its text.
    pub context: &'a [u32],
    /// The other hypotheses on its variables, which its proof's automation may have used unseen.
    pub doubtful: &'a [u32],
    /// Its type, as the prover prints it.
    pub inferred_type: Option<&'a str>,
    /// What it stands for, if it is an alias or a notation.
    pub meaning: Option<SymbolId>,
    /// Where the results and definitions that it uses stand among those of the module.
    results_used: Range<usize>,
    /// The gravest and nearest assumption that it rests on.
    pub assumption: Option<&'a Assumption>,
}

/// All that is known of a module's declarations.
pub struct ModuleDetails<'a> {
    /// In the order of their ids.
    pub declarations: Vec<Details<'a>>,
    results_used: Vec<User>,
}

impl ModuleDetails<'_> {
    /// The results and definitions that one of the declarations uses, in order.
    pub fn results_used_by(&self, details: &Details) -> &[User] {
        &self.results_used[details.results_used.clone()]
    }
}

impl<'a> Model<'a> {
    /// The details of each name that a module's page shows.
    pub fn details(self, id: ModuleId) -> ModuleDetails<'a> {
        let symbols = self.library.table(id).symbols.iter();
        let mut all = Vec::with_capacity(symbols.filter(|it| it.kind != Kind::Binder).count());
        let mut results_used = Vec::new();
        all.extend(self.declarations(id).map(|entry| self.with_details(entry, &mut results_used)));
        ModuleDetails { declarations: all, results_used }
    }

    /// Each line that a module's statements take from their sections.
    pub fn context_lines(self, id: ModuleId) -> impl Iterator<Item = ContextLine<'a>> {
        let module = self.library.module(id);
        self.analysis.contexts[id].lines.iter().map(move |line| ContextLine::new(module, line))
    }

    /// The sentences that a declaration takes from its sections, each on one line.
    pub fn context_of(self, details: &Details) -> impl Iterator<Item = String> {
        let home = details.entry.text.module;
        let (module, lines) = (self.library.module(home), &self.analysis.contexts[home].lines);
        details
            .context
            .iter()
            .map(move |&line| ContextLine::new(module, &lines[line as usize]).on_one_line())
    }

    /// The transparent proof that is a definition's body, on one line.
    pub fn built_body(self, entry: &DeclarationEntry) -> Option<String> {
        let module = entry.statement.module;
        let declared = self.library.symbol(entry.text).declaration;
        let proofs = &module.source.proofs;
        let after = proofs.partition_point(|proof| proof.span.start < entry.statement.span.end);
        // A definition's obligations follow it too.
        let own = proofs[after..]
            .iter()
            .take_while(|it| entry.kind == Kind::Definition && it.owner == declared);
        let transparent = own.filter(|proof| proof.ending == Ending::Defined);
        let texts: Vec<String> =
            transparent.map(|it| on_one_line(it.span.of(&module.text))).collect();
        (!texts.is_empty()).then(|| texts.join(" "))
    }

    /// Whether a name is not meant for other modules: it is `Local`, a `Let`, or part of a builder.
    pub fn is_local(self, entry: &DeclarationEntry) -> bool {
        let (symbol, source) = (self.library.symbol(entry.text), &entry.statement.module.source);
        let is_private =
            |it: &Declaration| it.is_local || source.sentences[it.sentence].command == Command::Let;
        let is_in_section = symbol.until > Some(symbol.span.start);
        symbol.is_in_builder
            || is_in_section
            || self.library.declaration(entry.text).is_some_and(is_private)
    }

    /// A name's type as the prover prints it. An alias has that of what it is an alias of.
    pub(super) fn inferred_type(self, id: SymbolId) -> Option<&'a str> {
        let alias_of = |&id: &SymbolId| match self.library.lending.of(id)?.lender {
            Lender::Alias(lender) => Some(lender),
            _ => None,
        };
        let types = Some(&self.answers.types).filter(|types| !types.is_empty())?;
        std::iter::successors(Some(id), alias_of)
            .take(8)
            .find_map(|id| types.get(&id))
            .map(String::as_str)
    }

    fn with_details(self, entry: DeclarationEntry<'a>, used: &mut Vec<User>) -> Details<'a> {
        let (Model { library, analysis, .. }, id) = (self, entry.id);
        let (written, contexts) =
            (library.symbol(entry.text).declaration, &analysis.contexts[entry.text.module]);
        Details {
            entry,
            context: written.map_or(&[], |written| contexts.taken_by(written)),
            doubtful: written.map_or(&[], |written| contexts.doubtful_for(written)),
            inferred_type: self.inferred_type(id),
            meaning: meaning_of(library, id).filter(|found| analysis.is_in_site[found.module]),
            results_used: self.add_results_used(id, used),
            assumption: analysis.assumptions.beneath(id),
        }
    }

    /// Appends what a declaration uses, and gives where that stands. Notations, constructors and
    /// the like are not what a theorem rests on, and are left out.
    fn add_results_used(self, id: SymbolId, all: &mut Vec<User>) -> Range<usize> {
        use Kind::*;
        let results = self.analysis.uses.made_by(id).filter_map(|used| {
            let Target::Symbol(id) = used.target else { return None };
            let kind = self.library.kind(id);
            let is_result =
                !matches!(kind, Constructor | Notation | Abbreviation | Module | ModuleType);
            (is_result && kind.is_recorded()).then_some(User { id, role: used.role })
        });
        let start = all.len();
        all.extend(results);
        all[start..].sort_unstable_by_key(|used| used.id);
        start..all.len()
    }
}
