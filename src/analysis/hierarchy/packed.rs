//! Packed classes, as MathComp 1 writes its structures: a module with a record `type` and a `class`.
//!
//! `Coercion` commands give the ancestors of each, and `Canonical` definitions its instances.

use super::reading::{RECORDS, Reading, is_packed, member, signature_of};
use super::{Declared, Instance, Named, Structure};
use crate::analysis::meaning_of;
use crate::base::kind::Kind;
use crate::base::name::{short_name, split_name};
use crate::base::span::Span;
use crate::syntax::{Application, Command, subject_in_brackets};
use crate::xref::{Library, Provenance, SymbolId};

/// Reads a module's packed classes, and its instances of any.
pub fn read(reading: &Reading, declared: &mut Declared) {
    let Reading { library, module, .. } = *reading;
    let (source, first) = (&reading.file().source, declared.structures.len());
    for (id, symbol) in
        library.symbols_of(module).filter(|(_, it)| it.provenance == Provenance::Declared)
    {
        let Some(written) = library.declaration(id).filter(|_| !symbol.implied) else { continue };
        match source.sentences[written.sentence].command {
            Command::Record if is_packed(library, id) => {
                let mixin = member(library, module, split_name(symbol.name).0, "mixin_of");
                declared
                    .structures
                    .push(Structure { members: Vec::from_iter(mixin), ..Structure::new(id) });
            }
            Command::Notation
                if symbol.kind == Kind::Abbreviation && symbol.name.ends_with("Type") =>
            {
                if let Some(last) = declared.structures[first..]
                    .last_mut()
                    .filter(|it| meaning_of(library, id) == Some(it.id))
                {
                    last.short_name.get_or_insert(id);
                }
            }
            Command::Registration if written.is_canonical => {
                declared.instances.extend(instance(reading, id))
            }
            _ => {}
        }
    }
    let structures = &mut declared.structures[first..];
    for &[from, to] in
        source.coercions.iter().filter(|_| !structures.is_empty()).collect::<Vec<_>>()
    {
        let [Some(Named::Symbol(child)), Some(parent)] =
            [from, to].map(|end| reading.structure_at(end))
        else {
            continue;
        };
        if let Ok(place) = structures.binary_search_by_key(&child, |it| it.id) {
            let parents = &mut structures[place].parents;
            parents.extend(
                Some(parent).filter(|it| it.symbol() != Some(child) && !parents.contains(it)),
            );
        }
    }
}

/// Reads `Canonical x := RingType T mixin.` and `Canonical x := [ringType of T].`
fn instance(reading: &Reading, id: SymbolId) -> Option<Instance> {
    let library = reading.library;
    let signature = signature_of(library, id);
    let body = signature.body.as_ref()?;
    let maker = reading.named_at(body.head.unwrap_or(body.span))?.0.symbol()?;
    let path = split_name(library.symbol(maker).name).0.strip_suffix(".Exports")?;
    let mut records = RECORDS.iter().filter_map(|name| member(library, maker.module, path, name));
    let structure = records.find(|&record| is_packed(library, record))?;
    // An `Exports` can also hold ways to make other structures.
    let made_by = meaning_of(library, maker).map(|it| library.symbol(it).name)?;
    let is_own = split_name(made_by).0 == path
        && ["pack", "Pack", "clone"].iter().any(|it| short_name(made_by).starts_with(it));
    let subject = match body.head {
        Some(_) => packed_argument(library, maker, body),
        None => subject_in_brackets(&reading.file().text, body.span),
    };
    let carrier = subject.and_then(|subject| reading.named_at(subject)).map(|(named, _)| named);
    is_own.then(|| Instance {
        carrier,
        of: vec![Named::Symbol(structure)],
        ..reading.instance(id, &signature)
    })
}

/// The argument of `LmodType R T mixin` that is the type, which by custom is called `T`.
fn packed_argument(library: &Library, maker: SymbolId, body: &Application) -> Option<Span> {
    let text = &library.module(maker.module).text;
    let place =
        signature_of(library, maker).parameters.iter().position(|name| name.of(text) == "T")?;
    *body.arguments.get(place)?
}
