//! The names that Hierarchy Builder records, each of which spans its whole command.
//!
//! A command declares one thing, and its fields. All else that it records is a synonym of one of
//! those, or machinery.

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbol::{Provenance, Symbol};
use crate::base::id::with_ids;
use crate::base::kind::Kind;
use crate::base::name::{short_name, split_name};
use crate::base::span::Span;
use crate::glob::Definition;
use crate::module::Module;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, DeclarationId, Generator, Provider, SentenceId};

/// Places the names that one module's commands record.
pub struct Generated<'a> {
    module: &'a Module,
    /// The sentences that are Hierarchy Builder's, in order.
    commands: Vec<(Span, SentenceId)>,
    seen: FxHashSet<(&'a str, SentenceId)>,
    /// The declarations of the command that was last asked about, by their short names.
    declared: (Option<SentenceId>, FxHashMap<&'a str, DeclarationId>),
    /// The fields of mixins that no structure has exported yet, by their short names.
    unexported: FxHashMap<&'a str, DeclarationId>,
}

/// Whether a recorded name is for the plugin's own use.
pub fn is_machinery(kind: Kind, short: &str) -> bool {
    const STARTS: [&str; 6] =
        ["HB_unnamed_", "join_", "phant_", "pack_", "Builders_", "identity_builder"];
    matches!(kind, Kind::Section | Kind::Variable)
        || short.contains("__")
        || short.ends_with("_mixin")
        || short.ends_with("ElpiOperations")
        || short.ends_with("_subterm")
        || STARTS.iter().any(|start| short.starts_with(start))
}

/// Whether a part of a path is the module that `HB.builders` opens.
pub fn is_builders_module(part: &str) -> bool {
    part.strip_prefix("Builders_").is_some_and(|number| number.parse::<u32>().is_ok())
}

impl<'a> Generated<'a> {
    /// Finds a module's commands.
    pub fn new(module: &'a Module) -> Self {
        let sentences = with_ids(&module.source.sentences);
        let commands = sentences.filter(|(_, it)| it.provider == Provider::HierarchyBuilder);
        Generated {
            module,
            commands: commands.map(|(id, sentence)| (sentence.span, id)).collect(),
            seen: FxHashSet::default(),
            declared: Default::default(),
            unexported: FxHashMap::default(),
        }
    }

    /// Adds a recorded name to `symbols`, which starts with one for each declaration. Gives whether
    /// the name is one of the plugin's.
    pub fn add(
        &mut self,
        symbols: &mut Vec<Symbol<'a>>,
        definition: &Definition,
        name: &'a str,
    ) -> bool {
        let Some(sentence) = self.command_spanned_by(definition.span) else { return false };
        let is_undone = self.module.source.sentences[sentence].command == Command::Undone;
        // A builder abbreviates its factory's fields, and a repair leads each use on to the field.
        let is_field_in_builder = definition.kind == Kind::Abbreviation
            && is_builders_module(short_name(split_name(name).0));
        if is_undone || is_field_in_builder || !self.seen.insert((name, sentence)) {
            return true;
        }
        if let Some(declared) = self.declared_as(sentence, definition.kind, name) {
            symbols[declared] = Symbol { name, recorded: true, ..symbols[declared] };
        } else if let Some(field) = self.exported_field(sentence, definition.kind, name) {
            // Users write the name that the structure gives it, not the mixin's projection.
            let projection = symbols[field];
            symbols.push(Symbol { implied: true, provenance: Provenance::Synonym, ..projection });
            symbols[field].name = name;
        } else {
            symbols.push(self.made_on_the_side(sentence, definition.kind, name));
        }
        true
    }

    /// The command whose last word a span takes in. What a user binds within one has its own span.
    fn command_spanned_by(&self, span: Span) -> Option<SentenceId> {
        let next = self.commands.partition_point(|(command, _)| command.end <= span.start);
        let &(command, id) = self.commands.get(next)?;
        (span.end + 1 >= command.end && span.start + 2 < command.end).then_some(id)
    }

    /// The declaration of a command that a recorded name is.
    fn declared_as(
        &mut self,
        sentence: SentenceId,
        kind: Kind,
        name: &'a str,
    ) -> Option<DeclarationId> {
        let declarations = &self.module.source.declarations;
        if self.declared.0.replace(sentence) != Some(sentence) {
            let all = self.module.source.declared_by(sentence);
            // Of a short name's two declarations, the first is what a newer plugin records.
            let mut named: Vec<_> =
                all.map(|id| (short_name(&declarations[id].name), id)).collect();
            named.reverse();
            self.declared.1 = named.into_iter().collect();
        }
        let id = *self.declared.1.get(short_name(name))?;
        let declared = &declarations[id];
        let is_it = match declared.kind {
            Kind::Field => kind == Kind::Field,
            Kind::Variable => kind == Kind::Variable,
            // Within a builder, the recorded name has the module that the plugin has opened.
            Kind::Instance => kind == Kind::Definition,
            _ => declared.name == name,
        };
        if is_it && declared.kind == Kind::Field && declared.generator == Some(Generator::Mixin) {
            self.unexported.insert(short_name(name), id);
        }
        is_it.then_some(id)
    }

    /// The field of a mixin that a structure's command makes an operation of.
    fn exported_field(
        &mut self,
        sentence: SentenceId,
        kind: Kind,
        name: &str,
    ) -> Option<DeclarationId> {
        let source = &self.module.source;
        let structure = &source.declarations[source.sentences[sentence].owner?];
        let (path, short) = split_name(name);
        let is_beside = structure.kind == Kind::Structure && split_name(&structure.name).0 == path;
        (is_beside && kind == Kind::Definition).then(|| self.unexported.remove(short))?
    }

    fn made_on_the_side(&self, sentence: SentenceId, kind: Kind, name: &'a str) -> Symbol<'a> {
        let (module, source) = (self.module, &self.module.source);
        let command = &source.sentences[sentence];
        let maker = command.owner.filter(|&owner| source.declarations[owner].generator.is_some());
        let first_word =
            || Lexer::within(&module.text, command.span).next().map_or(command.span, |it| it.span);
        let span = maker.map_or_else(first_word, |maker| source.declarations[maker].span);
        let is_synonym = maker.is_some() && !is_machinery(kind, short_name(name));
        Symbol {
            declaration: maker,
            implied: true,
            recorded: true,
            until: (kind == Kind::Variable).then_some(span.start),
            provenance: if is_synonym { Provenance::Synonym } else { Provenance::Machinery },
            ..Symbol::new(module, name, kind, span)
        }
    }
}
