//! Type classes and their instances.

use super::reading::{Reading, signature_of};
use super::{Declared, Instance, Named, Structure};
use crate::base::kind::Kind;
use crate::syntax::{Application, Signature};
use crate::xref::{Provenance, SymbolId};

/// Reads a module's classes and their instances.
pub fn read(reading: &Reading, declared: &mut Declared) {
    let Reading { library, module, .. } = *reading;
    let own_symbol = |span| reading.named_at(span)?.0.symbol().filter(|id| id.module == module);
    let existing = reading.file().source.existing_instances.iter();
    let mut existing: Vec<_> =
        existing.filter_map(|&(span, is_local)| Some((own_symbol(span)?, is_local))).collect();
    existing.sort_unstable();
    let registered = |id| {
        existing.get(existing.partition_point(|&(other, _)| other < id)).filter(|it| it.0 == id)
    };
    for (id, symbol) in library.symbols_of(module) {
        let is_written =
            symbol.provenance == Provenance::Declared && !symbol.implied && !symbol.aborted;
        let Some(written) =
            library.declaration(id).filter(|it| is_written && it.generator.is_none())
        else {
            continue;
        };
        match (symbol.kind, registered(id)) {
            (Kind::Class, _) => {
                declared.structures.push(class(reading, id, |field| registered(field).is_some()))
            }
            (Kind::Field, _) => {}
            (_, Some(&(_, is_local))) => declared.instances.extend(instance(reading, id, is_local)),
            _ if written.class.is_some() => {
                declared.instances.extend(instance(reading, id, written.is_local))
            }
            _ => {}
        }
    }
}

/// A class, whose parents are those of its fields that are instances.
fn class(reading: &Reading, id: SymbolId, is_registered: impl Fn(SymbolId) -> bool) -> Structure {
    let library = reading.library;
    let mut class = Structure { members: vec![id], ..Structure::new(id) };
    for part in library.declared_with(id).filter(|&part| part != id && library.whole_of(part) == id)
    {
        if library.symbol(part).kind == Kind::Constructor {
            class.builders.push(part);
            continue;
        }
        let Signature { conclusion, is_substructure, .. } = signature_of(library, part);
        let head =
            conclusion.and_then(|it| it.head).filter(|_| is_substructure || is_registered(part));
        let parent = head.and_then(|head| reading.structure_at(head));
        class
            .parents
            .extend(parent.filter(|it| it.symbol() != Some(id) && !class.parents.contains(it)));
    }
    class
}

fn instance(reading: &Reading, id: SymbolId, is_local: bool) -> Option<Instance> {
    let signature = signature_of(reading.library, id);
    let conclusion = signature.conclusion.as_ref()?;
    let class = reading
        .structure_at(conclusion.head?)
        .or_else(|| Some(reading.named_at(conclusion.head?)?.0))?;
    let (carrier, is_type) = carrier_in(reading, conclusion).unzip();
    // Of another library's class, only what it says of this library's types has a place here.
    if class.symbol().is_none() && !(is_type == Some(true) && carrier.as_ref()?.symbol().is_some())
    {
        return None;
    }
    Some(Instance {
        id,
        carrier,
        of: vec![class],
        strongest: 1,
        says: reading.text(conclusion.span),
        given: reading.given(id, &signature),
        is_of_class: true,
        is_local,
    })
}

/// What an instance is about, and whether that is known to be a type. It is the last argument that
/// is a type, as `list` is in `Lookup nat A (list A)`, or else the last that is a global name.
fn carrier_in(reading: &Reading, conclusion: &Application) -> Option<(Named, bool)> {
    let heads = conclusion.arguments.iter().flatten().filter_map(|&head| reading.named_at(head));
    let candidates =
        heads.filter(|(_, kind)| !matches!(kind, Kind::Lemma | Kind::Instance | Kind::Class));
    let judged = candidates.map(|(named, kind)| {
        let is_type = matches!(kind, Kind::Inductive | Kind::Record)
            || named.symbol().is_some_and(|id| is_defined_type(reading, id));
        (named, is_type)
    });
    judged.max_by_key(|&(_, is_type)| is_type)
}

/// Whether a definition says that it is a type, or is an inductive type under another name.
fn is_defined_type(reading: &Reading, id: SymbolId) -> bool {
    let library = reading.library;
    let id = library.text_of(id);
    let Signature { conclusion, body, .. } = signature_of(library, id);
    let home = Reading { module: id.module, ..*reading };
    match conclusion {
        Some(sort) => matches!(sort.span.of(&home.file().text), "Type" | "Set"),
        None => body
            .and_then(|body| home.named_at(body.head?))
            .is_some_and(|(_, kind)| matches!(kind, Kind::Inductive | Kind::Record)),
    }
}
