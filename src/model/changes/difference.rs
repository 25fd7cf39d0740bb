//! What differs between a declaration and the one that it has become.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::pairing::Pairing;
use super::sides::is_same;
use super::version::{Indexed, Text, Version};
use crate::syntax::normal::Part;

/// The ways in which a declaration has changed.
#[derive(Default)]
pub struct Difference<'v> {
    pub statement: bool,
    /// Whether only what it takes from its sections differs.
    pub hypotheses: bool,
    pub body: bool,
    /// Whether its text is the same, and the prover gives it another type.
    pub inferred_type: bool,
    /// Whether it has become an axiom, an admitted or an unchecked result, or has ceased to be one.
    pub standing: bool,
    /// The assumptions that it newly rests on, and those that it no longer does.
    pub gained: Vec<&'v str>,
    pub lost: Vec<&'v str>,
}

impl Difference<'_> {
    /// Whether it says something else now.
    pub fn is_of_meaning(&self) -> bool {
        self.statement || self.hypotheses || self.body || self.inferred_type
    }

    /// What has changed, in words.
    pub fn parts(&self) -> Vec<&'static str> {
        let assumptions = self.standing || !self.gained.is_empty() || !self.lost.is_empty();
        let all = [
            (self.statement, "statement"),
            (self.hypotheses, "hypotheses"),
            (self.inferred_type, "type"),
            (self.body, "body"),
            (assumptions, "assumptions"),
        ];
        all.into_iter().filter_map(|(differs, word)| differs.then_some(word)).collect()
    }
}

/// Compares the declarations of one pairing.
pub struct Comparer<'p, 'v> {
    pairing: &'p Pairing<'v>,
    /// The new full name of each old one that differs, if both versions know their assumptions equally well.
    heirs: Option<FxHashMap<&'v str, &'v str>>,
}

impl<'p, 'v> Comparer<'p, 'v> {
    /// Finds out what both versions know.
    pub fn new(pairing: &'p Pairing<'v>) -> Self {
        let (old, new) = (pairing.old.version, pairing.new.version);
        let is_resolved = |it: &Version| it.modules.iter().all(|module| module.cross_references);
        let are_alike = old.exact_assumptions == new.exact_assumptions
            && (old.exact_assumptions || (is_resolved(old) && is_resolved(new)));
        let pairs = old.declarations.iter().zip(&pairing.heirs);
        let names =
            pairs.filter_map(|(old, heir)| Some((&*old.name, &*new.declarations[(*heir)?].name)));
        Comparer {
            pairing,
            heirs: are_alike.then(|| names.filter(|(old, new)| old != new).collect()),
        }
    }

    /// Whether the assumptions of the two versions can be compared.
    pub fn knows_assumptions(&self) -> bool {
        self.heirs.is_some()
    }

    /// What differs between the declarations at two places.
    pub fn between(&self, old: usize, new: usize) -> Difference<'v> {
        let (before, after) = (self.pairing.old.at(old), self.pairing.new.at(new));
        let mut found = Difference::default();
        // A tactic is a way to write proofs, and a module is told by its fields.
        if !matches!(after.namespace(), "term" | "notation") || after.short_for.is_some() {
            return found;
        }
        self.compare_texts(old, new, &mut found);
        let is_axiom = |it: &Indexed| &*it.kind == "axiom";
        found.standing = before.standing != after.standing || is_axiom(before) != is_axiom(after);
        if let Some(heirs) = &self.heirs {
            let renamed = |name: &'v Text| heirs.get(&**name).copied().unwrap_or(name);
            let then: BTreeSet<&str> = before.assumptions.iter().map(renamed).collect();
            let now: BTreeSet<&str> = after.assumptions.iter().map(|name| &**name).collect();
            let others = |names: &BTreeSet<&'v str>, known| {
                names.difference(known).copied().filter(|name| *name != &*after.name).collect()
            };
            (found.gained, found.lost) = (others(&now, &then), others(&then, &now));
        }
        found
    }

    fn compare_texts(&self, old: usize, new: usize, found: &mut Difference) {
        let Pairing { old: then, new: now, renames, .. } = self.pairing;
        let (before, after) = (then.at(old), now.at(new));
        let differ = |a: &'v Text, b: &'v Text| {
            a != b && !is_same(&then.normal_of_text(a).parts, &now.normal_of_text(b).parts, renames)
        };
        if before.statement != after.statement || before.context != after.context {
            let [alone_then, alone_now] =
                [(then, old), (now, new)].map(|(side, at)| side.normal_in(at, &[]));
            let is_same_alone = is_same(&alone_then.parts, &alone_now.parts, renames);
            // Without the compiler's word, what a statement takes from its sections is a guess.
            let knows_contexts = then.version.is_resolved(before) == now.version.is_resolved(after);
            let (whole_then, whole_now) = (then.normal(old), now.normal(new));
            if !is_same(&whole_then.parts, &whole_now.parts, renames) {
                let is_same_body = is_same(alone_then.body(), alone_now.body(), renames)
                    || is_same(whole_then.body(), whole_now.body(), renames);
                found.body = !is_same_body;
                found.statement =
                    !is_same_alone && !is_same(alone_then.head(), alone_now.head(), renames);
                // Nobody applies an instance without a name, so which arguments it infers is no matter.
                let explicit = |parts: &[Part<'v>]| {
                    Vec::from_iter(
                        parts
                            .iter()
                            .map(|&it| if it == Part::Text("{") { Part::Text("(") } else { it }),
                    )
                };
                let is_moot = after.is_anonymous()
                    && is_same(&explicit(&whole_then.parts), &explicit(&whole_now.parts), renames);
                found.hypotheses = !found.body && !found.statement && knows_contexts && !is_moot;
            }
        }
        found.body |= match (&before.body, &after.body) {
            (Some(a), Some(b)) => differ(a, b),
            (a, b) => a.is_some() != b.is_some() && before.kind == after.kind,
        };
        if let Some((a, b)) = before.inferred_type.as_ref().zip(after.inferred_type.as_ref()) {
            let differs = differ(a, b);
            (found.statement, found.hypotheses) =
                (found.statement && differs, found.hypotheses && differs);
            found.inferred_type = differs && !found.statement && !found.hypotheses;
        }
    }
}
