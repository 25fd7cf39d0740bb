//! A module's structures, classes and instances, as its summary has them, and how they are called.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{DeclarationEntry, LocalName, Model};
use crate::analysis::{Instance, Named, Structure};
use crate::base::diagnostic::counted;
use crate::base::kind::Kind;
use crate::base::name::{short_name, split_name};
use crate::base::span::{Offset, shortened};
use crate::module::ModuleId;
use crate::xref::{SymbolId, is_builders_module};

const LONGEST_MEMBER: Offset = 400;
const LONGEST_DESCRIPTION: usize = 400;

/// A declaration as it is called, and its module and its name there if a page can show it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Mention<'a>(pub Cow<'a, str>, pub Option<(Cow<'a, str>, LocalName<'a>)>);

/// A structure or a class.
#[derive(Clone, Serialize, Deserialize)]
pub struct StructureSummary<'a> {
    pub name: LocalName<'a>,
    /// What it is called: its short name, if it has one.
    pub title: Cow<'a, str>,
    pub is_class: bool,
    /// The start of its documentation, as plain text.
    pub description: String,
    pub parents: Vec<Mention<'a>>,
    /// The operations and axioms that it adds, each with what follows its name.
    pub members: Vec<(Mention<'a>, String)>,
    pub builders: Vec<Mention<'a>>,
    /// A number that is greater than that of each of its ancestors.
    pub strength: usize,
}

/// A declaration that gives a type some structures, or a class.
#[derive(Clone, Serialize, Deserialize)]
pub struct InstanceSummary<'a> {
    pub name: LocalName<'a>,
    pub carrier: Option<Mention<'a>>,
    /// What it is an instance of, the strongest first.
    pub of: Vec<Mention<'a>>,
    /// Its type if it is a class's, and else its body.
    pub says: Cow<'a, str>,
    /// What it asks of its arguments.
    pub given: String,
    pub is_of_class: bool,
    /// Whether it holds only within its file.
    pub is_local: bool,
}

/// The last two parts of a name, which is how it is mostly written: `GRing.Ring`.
fn last_two_parts(name: &str) -> &str {
    &name[split_name(name).0.rfind('.').map_or(0, |dot| dot + 1)..]
}

impl<'a> Model<'a> {
    /// What a declaration is called where its own name would tell a reader nothing.
    pub fn label(self, id: SymbolId) -> Option<String> {
        let symbol = self.library.symbol(id);
        if symbol.kind == Kind::Instance
            && self
                .library
                .declaration(id)
                .is_some_and(|it| it.is_anonymous && it.generator.is_some())
        {
            return Some(self.label_of(self.analysis.hierarchy.instances_by(id)));
        }
        // The plugin wraps a builder in a module that nobody wrote.
        let parts = || symbol.name.split('.');
        symbol
            .is_in_builder
            .then(|| Vec::from_iter(parts().filter(|part| !is_builders_module(part))).join("."))
    }

    /// The name of a structure's types, such as `ringType`, if it has one.
    pub fn short_name_of(self, id: SymbolId) -> Option<&'a str> {
        let short = self.analysis.hierarchy.structure(id)?.short_name?;
        Some(short_name(self.library.symbol(short).name))
    }

    /// Reads as `rat is a fieldType`.
    fn label_of(self, instances: &'a [Instance]) -> String {
        match instances {
            [Instance { carrier: Some(carrier), of, strongest, .. }] => {
                let with_article = |named| {
                    let title = self.title_of(named);
                    let starts_with_vowel = title.starts_with(|c| "aeioAEIO".contains(c));
                    format!("{} {title}", if starts_with_vowel { "an" } else { "a" })
                };
                let structures: Vec<String> =
                    of[..*strongest].iter().take(3).map(with_article).collect();
                format!("{} is {}", self.title_of(carrier), structures.join(", "))
            }
            [Instance { says, .. }] if !says.is_empty() => format!("instance {says}"),
            _ => format!(
                "instances on {}",
                counted(instances.iter().filter(|it| it.carrier.is_some()).count(), "type")
            ),
        }
    }

    /// What a structure or a type is called.
    fn title_of(self, named: &'a Named) -> &'a str {
        match named {
            Named::Symbol(id) => self.short_name_of(*id).unwrap_or_else(|| {
                let symbol = self.library.symbol(*id);
                if symbol.kind == Kind::Variable {
                    short_name(symbol.name)
                } else {
                    last_two_parts(symbol.name)
                }
            }),
            Named::Foreign(name) if matches!(short_name(name), "t" | "T" | "type" | "sort") => {
                last_two_parts(name)
            }
            Named::Foreign(name) => short_name(name),
        }
    }

    fn mention(self, named: &'a Named) -> Mention<'a> {
        Mention(self.title_of(named).into(), named.symbol().and_then(|id| self.place_of(id)))
    }

    fn mention_by_short_name(self, id: SymbolId) -> Mention<'a> {
        Mention(short_name(self.library.symbol(id).name).into(), self.place_of(id))
    }

    fn place_of(self, id: SymbolId) -> Option<(Cow<'a, str>, LocalName<'a>)> {
        let module = self.library.module(id.module).name.as_str();
        (!self.library.symbol(id).hidden).then(|| (module.into(), self.local_name(id)))
    }

    /// The summary of a declaration that is a structure or a class.
    pub(super) fn structure_summary(
        self,
        entry: &DeclarationEntry<'a>,
        structure: &'a Structure,
    ) -> StructureSummary<'a> {
        let description = entry.documentation.paragraphs().next().unwrap_or_default();
        let member = |&id: &SymbolId| {
            (
                self.mention_by_short_name(id),
                self.declaration(id).after_name().at_most(LONGEST_MEMBER).on_one_line(),
            )
        };
        StructureSummary {
            name: self.local_name(entry.id),
            title: self.short_name_of(entry.id).unwrap_or(last_two_parts(entry.name)).into(),
            is_class: entry.kind == Kind::Class,
            description: shortened(description, LONGEST_DESCRIPTION),
            parents: structure.parents.iter().map(|parent| self.mention(parent)).collect(),
            members: structure.members.iter().map(member).collect(),
            builders: structure.builders.iter().map(|&id| self.mention_by_short_name(id)).collect(),
            strength: structure.strength,
        }
    }

    /// The instances of a module that give some structure or class.
    pub(super) fn instance_summaries(self, module: ModuleId) -> Vec<InstanceSummary<'a>> {
        let instances = self.analysis.hierarchy.instances_in(module).iter();
        let shown = instances.filter(|it| !it.of.is_empty() && self.analysis.catalog.offers(it.id));
        // An instance on a section's variable says nothing of any type.
        let shown = shown.filter(|it| it.is_of_class || !it.is_local);
        let summary = |instance: &'a Instance| InstanceSummary {
            name: self.local_name(instance.id),
            carrier: instance.carrier.as_ref().map(|carrier| self.mention(carrier)),
            of: instance.of.iter().map(|structure| self.mention(structure)).collect(),
            says: instance.says.as_str().into(),
            given: instance.given.join(", "),
            is_of_class: instance.is_of_class,
            is_local: instance.is_local,
        };
        shown.map(summary).collect()
    }
}
