//! The gate on axioms: an error for each result that rests on what no pattern allows, and for each
//! that the prover has not vouched for.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Assumption, AssumptionId};
use crate::base::diagnostic::{Diagnostic, Fault, Severity, locate};
use crate::base::kind::Kind;
use crate::base::patterns::Patterns;
use crate::base::span::Offset;
use crate::model::audit::{Auditor, Step};
use crate::module::ModuleId;
use crate::settings::Gate;
use crate::xref::SymbolId;

/// How many assumptions one error names.
const MOST_NAMED: usize = 8;

struct Judge<'a> {
    auditor: &'a Auditor<'a>,
    allowed: Patterns,
    /// The full name of each assumption that has been met, and whether it is allowed.
    verdicts: FxHashMap<AssumptionId, (String, bool)>,
}

/// The errors of the gate, and a note for each pattern that allows nothing.
pub fn check(gate: &Gate, auditor: &Auditor, audited: &[SymbolId]) -> Vec<Diagnostic> {
    let library = auditor.model.library;
    let mut judge =
        Judge { auditor, allowed: Patterns::new(&gate.allowed), verdicts: FxHashMap::default() };
    let mut diagnostics = Vec::new();
    for id in library.module_ids() {
        let module = library.module(id);
        let faults = match gate.guards_every_result && module.is_documented() {
            true => judge.whole_module(id),
            false => judge.chosen(id, audited.iter().copied().filter(|it| it.module == id)),
        };
        let located = locate(faults, &module.path, &module.text).into_iter();
        diagnostics.extend(located.map(|it| Diagnostic { severity: Severity::Error, ..it }));
    }
    for pattern in &gate.allowed {
        let alone = Patterns::new(&[pattern]);
        if !judge.verdicts.values().any(|(name, _)| alone.matches(name)) {
            let message =
                format!("`--allow-axiom {pattern}` allows nothing that a result rests on");
            let hint = "drop it, or write the whole name, with `*` for any text";
            diagnostics.push(Diagnostic::note("axiom", message).hint(hint));
        }
    }
    diagnostics
}

fn unanswered(at: Offset, what: &str) -> Fault {
    let message = format!("the prover has not told what {what} on");
    Fault::new(
        at,
        "axiom",
        message,
        "see the warnings; a result in a functor has no answer until that is applied",
    )
}

impl Judge<'_> {
    /// The faults of some results of a module, each of which needs an answer.
    fn chosen(&mut self, module: ModuleId, results: impl Iterator<Item = SymbolId>) -> Vec<Fault> {
        let (library, printed) =
            (self.auditor.model.library, &self.auditor.model.answers.assumptions);
        let answers = printed.get(&module).into_iter().flatten();
        let answered: FxHashSet<SymbolId> = answers.map(|(id, _)| *id).collect();
        let fault = |id: SymbolId| match answered.contains(&id) {
            true => self.forbidden_beneath(id),
            false => {
                let what = format!("`{}` rests", library.compiled_name(id));
                Some(unanswered(library.symbol(id).span.start, &what))
            }
        };
        results.filter_map(fault).collect()
    }

    /// The faults of all the results of a module. Those that the prover has no name for, within a
    /// functor or behind a signature, are judged by what their sources use.
    fn whole_module(&mut self, module: ModuleId) -> Vec<Fault> {
        let library = self.auditor.model.library;
        let results = library.symbols_of(module).filter(|(_, symbol)| {
            let is_assumed = matches!(symbol.kind, Kind::Axiom | Kind::Parameter);
            symbol.kind.is_term() && !symbol.is_part() && !symbol.aborted && !is_assumed
        });
        if !self.auditor.model.answers.assumptions.contains_key(&module) {
            let first = results.map(|(_, symbol)| symbol.span.start).min();
            return vec![unanswered(first.unwrap_or(0), "this module's results rest")];
        }
        let mut faults: Vec<Fault> =
            results.filter_map(|(id, _)| self.forbidden_beneath(id)).collect();
        let unlisted = library.lending.folds(module).iter().filter(|fold| fold.left_out.is_some());
        faults.extend(
            unlisted.map(|it| unanswered(it.sentence.start, "this command's results rest")),
        );
        faults
    }

    fn forbidden_beneath(&mut self, result: SymbolId) -> Option<Fault> {
        let (auditor, library) = (self.auditor, self.auditor.model.library);
        let forbidden: Vec<_> =
            auditor.beneath(result).filter(|&(id, it)| !self.allows(id, it)).collect();
        let described = |&(id, assumption): &(AssumptionId, &Assumption)| {
            let step = |step| match step {
                Step::Uses(id) => library.symbol(id).name,
                Step::Unseen => "…",
            };
            let chain: String =
                auditor.chain(result, id).into_iter().flat_map(|it| [step(it), " → "]).collect();
            let (name, nature) = (&self.verdicts[&id].0, assumption.nature.noun());
            let last = name.rsplit('.').next().unwrap_or(name);
            match chain.is_empty() {
                true => format!("itself, as {nature}"),
                false => format!("`{name}`, {nature} ({chain}{last})"),
            }
        };
        let mut named: Vec<String> = forbidden.iter().take(MOST_NAMED).map(described).collect();
        named.extend(
            forbidden.len().checked_sub(MOST_NAMED + 1).map(|it| format!("{} more", it + 1)),
        );
        let message = format!("`{}` rests on {}", library.compiled_name(result), named.join("; "));
        let hint = "prove what it assumes, or allow that by its full name with `--allow-axiom`";
        (!named.is_empty())
            .then(|| Fault::new(library.symbol(result).span.start, "axiom", message, hint))
    }

    fn allows(&mut self, id: AssumptionId, assumption: &Assumption) -> bool {
        let verdict = || {
            let name = self.auditor.name_of(assumption);
            let is_allowed = self.allowed.matches(&name);
            (name, is_allowed)
        };
        self.verdicts.entry(id).or_insert_with(verdict).1
    }
}
