//! The name that tells each declaration from all others of the library, whatever their order.
//!
//! It is the name that `Locate` gives. Where there is none, or two declarations share one, a `~`
//! and a distinction follow: no name of Rocq's holds that sign outside a notation.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Details, Model};
use crate::analysis::Named;
use crate::base::digest::md5_hex;
use crate::base::id::Id;
use crate::base::kind::Kind;
use crate::base::name::{qualify, split_name};
use crate::module::ModuleId;
use crate::xref::{LocalId, SymbolId};

/// The full names of a library's modules and declarations.
pub struct FullNames<'a> {
    model: Model<'a>,
    /// The name of each module.
    modules: Vec<&'a str>,
    /// For each module, the names within it that are not the recorded ones.
    unusual: Vec<FxHashMap<LocalId, String>>,
}

impl<'a> FullNames<'a> {
    /// Names every module and every listed declaration.
    pub fn new(model: Model<'a>) -> Self {
        let modules = model.library.modules;
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        modules.iter().for_each(|module| *counts.entry(module.compiled_name()).or_default() += 1);
        // Copies of one library differ only in the names of their pages.
        let names = modules
            .iter()
            .map(|it| if counts[it.compiled_name()] == 1 { it.compiled_name() } else { &it.name });
        let unusual = (0..modules.len())
            .into_par_iter()
            .map(|index| unusual_names(model, ModuleId::new(index)));
        FullNames { model, modules: names.collect(), unusual: unusual.collect() }
    }

    /// The name that Rocq knows a module by.
    pub fn of_module(&self, module: ModuleId) -> &'a str {
        self.modules[module]
    }

    /// The full name of a structure or a type, which may be another library's.
    pub fn of_named(&self, named: &Named) -> String {
        match named {
            Named::Symbol(id) => self.of(*id),
            Named::Foreign(name) => name.clone(),
        }
    }

    /// The full name of a declaration.
    pub fn of(&self, id: SymbolId) -> String {
        let unusual = self.unusual[id.module].get(&id.local);
        qualify(
            self.of_module(id.module),
            unusual.map_or(self.model.library.symbol(id).name, String::as_str),
        )
    }
}

fn unusual_names(model: Model, module: ModuleId) -> FxHashMap<LocalId, String> {
    let details = model.details(module).declarations;
    let mut by_name: FxHashMap<String, Vec<&Details>> = FxHashMap::default();
    for declared in details.iter().filter(|it| it.entry.is_listed) {
        by_name.entry(own_name(model, declared)).or_default().push(declared);
    }
    let mut names = FxHashMap::default();
    for (name, namesakes) in by_name {
        for (declared, distinction) in distinctions(model, &namesakes) {
            let name = [name.as_str(), &distinction].concat();
            names.extend((name != declared.entry.name).then_some((declared.entry.id.local, name)));
        }
    }
    names
}

/// A declaration's name within its module, if no other has it too.
fn own_name(model: Model, Details { entry, .. }: &Details) -> String {
    let source = &entry.statement.module.source;
    if entry.kind == Kind::Notation && !source.scopes.is_empty() {
        // The recorded name has the sections too.
        return qualify(&source.scope_at(entry.place.start).module_path, split_name(entry.name).1);
    }
    match model.library.declaration(entry.text).is_some_and(|written| written.is_anonymous) {
        // Rocq numbers these in their order.
        true => {
            let stem =
                entry.name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
            format!("{stem}~{}", short_digest(&entry.after_name().on_one_line()))
        }
        false => entry.name.to_owned(),
    }
}

/// What follows the name of each of some namesakes. A term keeps the bare name, since that is what
/// `Locate` finds. Others are told apart by their kind, or else by their text.
fn distinctions<'d>(model: Model, namesakes: &[&'d Details<'d>]) -> Vec<(&'d Details<'d>, String)> {
    let mut counts = [0; Kind::ALL.len()];
    namesakes.iter().for_each(|it| counts[it.entry.kind as usize] += 1);
    let first_kind = namesakes.iter().map(|it| it.entry.kind).min();
    let mut seen: FxHashMap<String, usize> = FxHashMap::default();
    let mut distinction = |declared: &Details| {
        let kind = declared.entry.kind;
        match counts[kind as usize] {
            1 if Some(kind) == first_kind => String::new(),
            1 => format!("~{}", kind.word().replace(' ', "-")),
            _ => {
                let context = model.context_of(declared);
                let digest = short_digest(&String::from_iter(
                    context.chain([declared.entry.statement.on_one_line()]),
                ));
                // Only the very same sentence can be left, and then the order does not matter.
                let count = seen.entry(digest.clone()).and_modify(|count| *count += 1).or_insert(1);
                if *count == 1 { format!("~{digest}") } else { format!("~{digest}-{count}") }
            }
        }
    };
    namesakes.iter().map(|&declared| (declared, distinction(declared))).collect()
}

fn short_digest(text: &str) -> String {
    md5_hex(text)[..8].to_owned()
}
