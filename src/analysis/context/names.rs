//! The names that the open sections bind at a place.

use rustc_hash::FxHashSet;

use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::base::span::Offset;
use crate::module::Module;
use crate::syntax::{BindingKind, ScopeKind};

/// How far back they are looked for.
const REACH: usize = 500;

/// The names that the sections which are open at a place bind.
pub fn section_names(module: &Module, at: Offset) -> FxHashSet<&str> {
    let (source, mut names) = (&module.source, FxHashSet::default());
    if source.scope_at(at).kind != ScopeKind::Section {
        return names;
    }
    let is_in_force = |sentence| source.scope_of(sentence).span.contains(at);
    let bindings =
        &source.bindings[..source.bindings.partition_point(|binding| binding.span.start < at)];
    let bindings = bindings
        .iter()
        .rev()
        .take(REACH)
        .filter(|binding| binding.kind != BindingKind::ImplicitTypes);
    for binding in bindings.filter(|binding| is_in_force(binding.sentence)) {
        names.extend(binding.names.iter().map(|name| name.of(&module.text)));
        // Rocq names the instance of `` `{Monoid A} `` itself, and records that.
        if binding.kind == BindingKind::Instances {
            let recorded = &module.glob.definitions;
            let from_first = &recorded
                [recorded.partition_point(|found| found.span.start < binding.span.start)..];
            let within = from_first.iter().take_while(|found| found.span.start < binding.span.end);
            let wide = within.filter(|found| {
                found.span.len() as usize > short_name(module.glob.defined_name(found)).len()
            });
            names.extend(wide.map(|found| short_name(module.glob.defined_name(found))));
        }
    }
    let declarations =
        &source.declarations[..source.declarations.partition_point(|found| found.span.start < at)];
    let variables = declarations
        .iter()
        .rev()
        .take(REACH)
        .filter(|found| found.kind == Kind::Variable && is_in_force(found.sentence));
    names.extend(variables.map(|found| short_name(&found.name)));
    names
}
