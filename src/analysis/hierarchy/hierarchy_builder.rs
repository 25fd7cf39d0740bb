//! The hierarchy as Hierarchy Builder spells it out, in the names of its machinery.
//!
//! A structure records `A__to__B` for each ancestor and `M_mixin` for each mixin, and an instance
//! records `T__canonical__S`. Each part is a label: the last two parts of a full name, joined by `_`.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::reading::{Reading, signature_of};
use super::{Declared, Instance, Named, Structure};
use crate::base::id::with_ids;
use crate::base::kind::Kind;
use crate::base::name::{last_part, qualify, short_name, split_name};
use crate::base::span::Span;
use crate::glob::Sort;
use crate::module::Module;
use crate::syntax::{Generator, Provider, SentenceId};
use crate::xref::{Library, Provenance, Symbol, SymbolId, Target};

/// The structures and mixins of a library, by their labels.
pub struct Labels(FxHashMap<String, SmallVec<[SymbolId; 1]>>);

/// Whether a name within a file has this label.
fn has_label(file: &str, name: &str, label: &str) -> bool {
    let short = short_name(name);
    let module = || last_part(if name == short { file } else { split_name(name).0 });
    label
        .strip_suffix(short)
        .and_then(|rest| rest.strip_suffix('_'))
        .is_some_and(|rest| rest == module())
}

impl Labels {
    /// Labels every structure and mixin.
    pub fn new(library: &Library) -> Labels {
        let mut labels: FxHashMap<String, SmallVec<_>> = FxHashMap::default();
        for module in library.module_ids() {
            let Module { source, .. } = library.module(module);
            let declared = with_ids(&source.declarations)
                .filter(|(_, it)| matches!(it.kind, Kind::Structure | Kind::Mixin));
            for id in declared.map(|(declaration, _)| library.symbol_of(module, declaration)) {
                let (path, short) = split_name(library.symbol(id).name);
                let outer =
                    if path.is_empty() { library.module(module).compiled_name() } else { path };
                labels.entry(format!("{}_{short}", last_part(outer))).or_default().push(id);
            }
        }
        Labels(labels)
    }
}

/// Reads the commands of one module.
struct Commands<'r, 'a> {
    reading: &'r Reading<'r, 'a>,
    labels: &'r Labels,
    reachable: OnceCell<Vec<bool>>,
    /// The other libraries' types that have been looked for, by their labels.
    foreign: RefCell<FxHashMap<String, Named>>,
}

/// Reads a module's structures, instances and builders.
pub fn read(reading: &Reading, labels: &Labels, declared: &mut Declared) {
    let Reading { library, module, .. } = *reading;
    let source = &reading.file().source;
    let mut machinery: FxHashMap<SentenceId, Vec<&str>> = FxHashMap::default();
    for (_, symbol) in
        library.symbols_of(module).filter(|(_, it)| it.provenance == Provenance::Machinery)
    {
        let sentence = source.sentence_id_near(symbol.span.start).unwrap_or_default();
        machinery.entry(sentence).or_default().push(short_name(symbol.name));
    }
    let commands =
        Commands { reading, labels, reachable: OnceCell::new(), foreign: RefCell::default() };
    for (id, sentence) in
        with_ids(&source.sentences).filter(|(_, it)| it.provider == Provider::HierarchyBuilder)
    {
        let names = machinery.get(&id).map_or(&[][..], Vec::as_slice);
        let owner = sentence
            .owner
            .map(|it| (library.symbol_of(module, it), source.declarations[it].generator));
        match (source.builder_around(sentence.span.start), owner) {
            // What the builder itself records is what its factory asks for.
            (Some(builder), _) if builder.span == sentence.span => {}
            (Some(builder), _) => declared.builds.extend(commands.built(builder.span, names)),
            (None, Some((id, Some(Generator::Structure)))) => {
                declared.structures.push(commands.structure(id, sentence.span, names));
                declared.instances.extend(commands.instances(id, names));
            }
            (None, Some((id, Some(Generator::Instance)))) => {
                declared.instances.extend(commands.instances(id, names))
            }
            _ => {}
        }
    }
}

/// The labels of the type and of the structure in `T__canonical__S`. A name that is taken gets a number.
fn canonical(name: &str) -> Option<(&str, &str)> {
    let (carrier, structure) = name.split_once("__canonical__")?;
    let unnumbered =
        structure.rsplit_once("__").filter(|(_, number)| number.parse::<u32>().is_ok());
    Some((carrier, unnumbered.map_or(structure, |(label, _)| label)))
}

impl Commands<'_, '_> {
    fn structure(&self, id: SymbolId, sentence: Span, machinery: &[&str]) -> Structure {
        let library = self.reading.library;
        let is_short_name = |&other: &SymbolId| {
            library.symbol(other).kind == Kind::Abbreviation
                && library.declaration(other).is_some_and(|it| it.names_its_type)
        };
        let mut structure = Structure {
            short_name: library.declared_with(id).find(is_short_name),
            ..Structure::new(id)
        };
        // What its command names is all that is known where the plugin records nothing.
        let links = library.links_in(self.reading.module, sentence).iter();
        let body_start =
            signature_of(library, id).body.map_or(sentence.end, |body| body.span.start);
        let written: Vec<_> = links
            .filter(|link| link.span.start > body_start)
            .filter_map(|link| self.reading.named_at(link.span))
            .collect();
        if machinery.is_empty() {
            let named =
                written.iter().filter_map(|(named, _)| Some(library.maker(named.symbol()?)));
            let of_kind = |kind| named.clone().filter(move |&id| library.symbol(id).kind == kind);
            structure.parents = of_kind(Kind::Structure).map(Named::Symbol).collect();
            structure.members = of_kind(Kind::Mixin).collect();
        }
        for name in machinery {
            match (name.strip_suffix("_mixin"), name.split_once("__to__")) {
                (Some(mixin), _) => structure.members.extend(self.labelled(mixin)),
                (_, Some((own, _))) if own.ends_with("_class") => {}
                (_, Some((_, ancestor))) => {
                    // Of another library's ancestors, only one that is written is known to be a parent.
                    let is_it = |named: &&Named| matches!(named, Named::Foreign(name) if has_label("", name, ancestor));
                    let foreign = || written.iter().map(|(named, _)| named).find(is_it).cloned();
                    structure
                        .parents
                        .extend(self.labelled(ancestor).map(Named::Symbol).or_else(foreign));
                }
                _ => {}
            }
        }
        structure
    }

    /// The instances that a command records, one for each type.
    fn instances(&self, id: SymbolId, machinery: &[&str]) -> Vec<Instance> {
        let mut made: Vec<(&str, &str)> =
            machinery.iter().filter_map(|name| canonical(name)).collect();
        made.sort_by_key(|&(carrier, _)| carrier);
        let library = self.reading.library;
        let is_structure = library.symbol(id).kind == Kind::Structure;
        let signature = if is_structure { Default::default() } else { signature_of(library, id) };
        let of_one_type = |made: &[(&str, &str)]| {
            let carrier = self.carrier(id, made[0].0);
            let is_variable = carrier
                .as_ref()
                .and_then(Named::symbol)
                .is_some_and(|it| library.symbol(it).kind == Kind::Variable);
            let common = self.reading.instance(id, &signature);
            let of = made.iter().map(|&(_, label)| {
                self.labelled(label).map_or_else(|| foreign_structure(label), Named::Symbol)
            });
            Instance {
                carrier,
                of: of.collect(),
                is_local: common.is_local || is_variable,
                ..common
            }
        };
        let mut instances: Vec<Instance> =
            made.chunk_by(|a, b| a.0 == b.0).map(of_one_type).collect();
        instances.extend(
            (made.is_empty() && !is_structure).then(|| self.reading.instance(id, &signature)),
        );
        instances
    }

    /// The factory of the `HB.builders` at `builder`, with each structure that a command makes from it.
    fn built(&self, builder: Span, machinery: &[&str]) -> Vec<(SymbolId, SymbolId)> {
        let library = self.reading.library;
        let mut named = library.links_in(self.reading.module, builder).iter().filter_map(|link| {
            match link.target() {
                Target::Symbol(id) => Some(library.maker(id)),
                _ => None,
            }
        });
        let Some(factory) = named.rfind(|&id| library.symbol(id).kind == Kind::Factory) else {
            return Vec::new();
        };
        machinery
            .iter()
            .filter_map(|name| Some((factory, self.labelled(canonical(name)?.1)?)))
            .collect()
    }

    /// The structure or the mixin with a label. Of several, it is the last that is in sight.
    fn labelled(&self, label: &str) -> Option<SymbolId> {
        let Reading { library, module, .. } = *self.reading;
        let namesakes = self.labels.0.get(label)?;
        let reachable = self.reachable.get_or_init(|| library.reachable(module));
        let own = namesakes.iter().rfind(|id| id.module == module);
        own.or_else(|| namesakes.iter().rfind(|id| reachable[id.module])).copied()
    }

    /// The type, or the function, that has a label where an instance is declared.
    fn carrier(&self, instance: SymbolId, label: &str) -> Option<Named> {
        let (library, file) = (self.reading.library, self.reading.file());
        match label {
            "prod" => return Some(Named::Foreign("forall".to_owned())),
            "sort" => return Some(Named::Foreign("Type".to_owned())),
            "default" => return None,
            _ => {}
        }
        let at = library.symbol(instance).span.start;
        let shorts = || label.match_indices('_').map(|(cut, _)| &label[cut + 1..]);
        let table = library.table(self.reading.module);
        // A section's variable has the label of the module around that section.
        let variable = shorts().find_map(|short| {
            let is_it = |it: &Symbol| it.kind == Kind::Variable && it.until > Some(at);
            let local = table.latest(table.with_short_name(short), at, is_it)?;
            let name = qualify(&file.source.scope_at(at).module_path, short);
            has_label(file.compiled_name(), &name, label).then_some(SymbolId { local, ..instance })
        });
        let reachable = self.reachable.get_or_init(|| library.reachable(instance.module));
        let is_it = |&id: &SymbolId| {
            let symbol = library.symbol(id);
            let is_in_sight = if id.module == instance.module {
                symbol.span.start < at
            } else {
                reachable[id.module]
            };
            symbol.kind.is_term()
                && is_in_sight
                && has_label(library.module(id.module).compiled_name(), symbol.name, label)
        };
        let candidates =
            shorts().flat_map(|short| library.with_short_name(short)).copied().filter(is_it);
        let global = || candidates.max_by_key(|id| (id.module == instance.module, *id));
        let foreign = || {
            self.foreign
                .borrow_mut()
                .entry(label.to_owned())
                .or_insert_with(|| foreign_carrier(file, label))
                .clone()
        };
        Some(variable.or_else(global).map_or_else(foreign, Named::Symbol))
    }
}

/// Another library's structure: `GRing.Ring` for `GRing_Ring`.
fn foreign_structure(label: &str) -> Named {
    Named::Foreign(
        label.rsplit_once('_').map_or(label.to_owned(), |(module, name)| qualify(module, name)),
    )
}

/// Another library's type, under the best name that the module's references give.
fn foreign_carrier(module: &Module, label: &str) -> Named {
    let glob = &module.glob;
    let terms = glob.referents.iter().filter(|it| it.sort == Sort::Term);
    let used = terms
        .map(|it| (glob.referent_module(it), glob.referent_name(it)))
        .find(|(file, name)| has_label(file, name, label));
    let in_file = || {
        glob.libraries.iter().find_map(|file| {
            Some((file.as_str(), label.strip_prefix(last_part(file))?.strip_prefix('_')?))
        })
    };
    let (file, name) = used.or_else(in_file).or(label.split_once('_')).unwrap_or(("", label));
    Named::Foreign(qualify(file, name))
}
