//! The library for other programs: its index as JSON. `docs/index.schema.json` describes that.
//!
//! Users keep these files, so the types here are a promise. A field may be added, and none changed.

pub mod changes;

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::analysis::{Instance, Named, Structure};
use crate::base::name::qualify;
use crate::base::path::{joined, tidy};
use crate::base::span::Lines;
use crate::model::changes::FORMAT;
use crate::model::{DeclarationEntry, Deprecated, Details, FullNames, Model, Related, Relations};
use crate::module::{GlobState, ModuleId};
use crate::syntax::lexer::on_one_line;
use crate::xref::{SymbolId, Target};

/// What an index is made from.
pub struct IndexInputs<'a> {
    pub model: Model<'a>,
    pub title: &'a str,
    /// The folder that the paths of sources count from.
    pub project_folder: &'a Path,
    /// Gives the address of a module or a declaration within the site.
    pub url_of: &'a (dyn Fn(Target) -> String + Sync),
    /// Whether it is only to be compared. It then lacks what proofs use, the addresses and the
    /// documentation of declarations, which are most of an index.
    pub is_abridged: bool,
}

#[derive(Serialize)]
struct ModuleJson<'a> {
    name: &'a str,
    source: String,
    url: String,
    imports: BTreeSet<String>,
    summary: &'a str,
    cross_references: bool,
}

#[derive(Serialize)]
struct DeclarationJson<'a> {
    name: String,
    kind: &'static str,
    module: &'a str,
    line: usize,
    url: String,
    statement: String,
    context: Vec<String>,
    doc: String,
    uses: UsesJson,
    assumptions: BTreeSet<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    standing: Option<&'static str>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    inferred_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    body: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    local: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    deprecated: Option<DeprecatedJson>,
    #[serde(flatten)]
    structure: Option<StructureJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    instances: Vec<InstanceJson<'a>>,
}

#[derive(Serialize)]
struct DeprecatedJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    since: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(rename = "use", skip_serializing_if = "Option::is_none")]
    heir: Option<String>,
}

#[derive(Serialize)]
struct StructureJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    short_name: Option<&'a str>,
    parents: BTreeSet<String>,
    members: Vec<String>,
    carriers: BTreeSet<String>,
}

#[derive(Serialize)]
struct InstanceJson<'a> {
    of: Vec<String>,
    carrier: Option<String>,
    given: &'a [String],
    local: bool,
}

#[derive(Serialize)]
struct UsesJson {
    statement: BTreeSet<String>,
    proof: BTreeSet<String>,
}

struct IndexWriter<'a> {
    inputs: &'a IndexInputs<'a>,
    names: &'a FullNames<'a>,
    relations: Relations<'a>,
    carriers: FxHashMap<SymbolId, Vec<&'a Named>>,
}

/// An index, as it is written.
pub struct Index {
    pub json: String,
    /// The symbol of each of its declarations, in their order.
    pub symbols: Vec<SymbolId>,
}

/// The index of the modules that the run documents. Each entry has a line, so that it diffs well.
pub fn index(inputs: &IndexInputs) -> Index {
    let Model { library, analysis, .. } = inputs.model;
    let names = FullNames::new(inputs.model);
    let (relations, carriers) =
        (Relations::new(inputs.model, &names), analysis.hierarchy.carriers());
    let writer = IndexWriter { inputs, names: &names, relations, carriers };
    let ids: Vec<ModuleId> =
        library.module_ids().filter(|&id| library.module(id).is_documented()).collect();
    let modules: Vec<String> = ids.iter().map(|&id| json(&writer.module(id))).collect();
    let (symbols, declarations): (Vec<SymbolId>, Vec<String>) =
        ids.par_iter().flat_map_iter(|&id| writer.declarations(id)).unzip();
    let is_exact = ids.iter().all(|&id| analysis.assumptions.is_exact[id]);
    let (title, modules) = (json(&inputs.title), modules.join(",\n"));
    let head = format!(r#""format":{FORMAT},"title":{title},"exact_assumptions":{is_exact}"#);
    let mut json = format!("{{{head},\n\"modules\":[\n{modules}\n],\n\"declarations\":[\n");
    json.reserve(declarations.iter().map(|line| line.len() + 2).sum::<usize>() + 4);
    for (place, line) in declarations.iter().enumerate() {
        json.extend([if place == 0 { "" } else { ",\n" }, line]);
    }
    json.push_str("\n]}\n");
    Index { json, symbols }
}

fn json(value: &impl Serialize) -> String {
    // Lists, strings and numbers always serialise.
    serde_json::to_string(value).unwrap_or_default()
}

impl IndexWriter<'_> {
    fn module(&self, id: ModuleId) -> ModuleJson<'_> {
        let IndexInputs { model, project_folder, url_of, .. } = self.inputs;
        let module = model.library.module(id);
        let path = tidy(&module.path);
        let within = path
            .strip_prefix(project_folder)
            .ok()
            .filter(|_| !project_folder.as_os_str().is_empty());
        ModuleJson {
            name: self.names.of_module(id),
            source: within.map_or(module.project_path.clone(), |within| joined(within, "/")),
            url: url_of(Target::Page(id)),
            imports: self.relations.imports_of(id),
            summary: &model.analysis.summaries[id],
            cross_references: module.glob_state == GlobState::Fresh,
        }
    }

    /// The JSON of each listed declaration of a module.
    fn declarations(&self, id: ModuleId) -> Vec<(SymbolId, String)> {
        let model = self.inputs.model;
        let declarations = model.details(id).declarations;
        let (lines, mut uses) = (
            Lines::new(&model.library.module(id).text),
            self.relations.uses_in(id, !self.inputs.is_abridged),
        );
        let mut listed: Vec<&Details> =
            declarations.iter().filter(|it| it.entry.is_listed).collect();
        listed.sort_by_key(|declared| declared.entry.place.start);
        let with_uses =
            listed.into_iter().map(|it| (it, uses.remove(&it.entry.id.local).unwrap_or_default()));
        with_uses
            .map(|(it, uses)| (it.entry.id, json(&self.declaration(it, uses, &lines))))
            .collect()
    }

    fn declaration<'d>(
        &'d self,
        details @ Details { entry, inferred_type, .. }: &Details,
        Related { statement, proof }: Related,
        lines: &Lines,
    ) -> DeclarationJson<'d> {
        let model = self.inputs.model;
        let hierarchy = &model.analysis.hierarchy;
        let (url, doc) = match self.inputs.is_abridged {
            true => Default::default(),
            false => (
                (self.inputs.url_of)(Target::Symbol(entry.id)),
                Vec::from_iter(entry.documentation.paragraphs()).join("\n\n"),
            ),
        };
        DeclarationJson {
            name: self.names.of(entry.id),
            kind: entry.kind.word(),
            module: self.names.of_module(entry.id.module),
            line: lines.number(entry.place.start),
            url,
            statement: entry.statement.on_one_line(),
            context: model.context_of(details).collect(),
            doc,
            uses: UsesJson { statement, proof },
            assumptions: self.relations.assumptions_of(entry.id),
            standing: entry.standing.word(),
            inferred_type: inferred_type.map(on_one_line),
            origin: self.origin(entry),
            label: model.label(entry.id),
            body: model.built_body(entry),
            local: model.is_local(entry),
            deprecated: model.deprecated(entry).map(|Deprecated { since, note, heir, .. }| {
                DeprecatedJson { since, note, heir: heir.map(|id| self.names.of(id)) }
            }),
            structure: hierarchy.structure(entry.id).map(|structure| self.structure(structure)),
            instances: hierarchy
                .instances_by(entry.id)
                .iter()
                .filter(|it| !it.of.is_empty())
                .map(|it| self.instance(it))
                .collect(),
        }
    }

    /// The declaration whose text a lent name has. Of another library's, its module may be all that is known.
    fn origin(&self, entry: &DeclarationEntry) -> Option<String> {
        let library = self.inputs.model.library;
        match library.foreign_lender(entry.id) {
            Some((file, path)) => Some(qualify(file, path)).filter(|name| !name.is_empty()),
            None => (entry.text != entry.id).then(|| self.names.of(entry.text)),
        }
    }

    fn structure(&self, structure: &Structure) -> StructureJson<'_> {
        let carriers = self.carriers.get(&structure.id).into_iter().flatten();
        let is_shown = |named: &&Named| {
            named.symbol().is_none_or(|id| !self.inputs.model.library.symbol(id).hidden)
        };
        StructureJson {
            short_name: self.inputs.model.short_name_of(structure.id),
            parents: structure
                .parents
                .iter()
                .filter(is_shown)
                .map(|it| self.names.of_named(it))
                .collect(),
            members: structure.members.iter().map(|&member| self.names.of(member)).collect(),
            carriers: carriers
                .copied()
                .filter(is_shown)
                .map(|it| self.names.of_named(it))
                .collect(),
        }
    }

    fn instance<'i>(&self, instance: &'i Instance) -> InstanceJson<'i> {
        InstanceJson {
            of: instance.of.iter().map(|it| self.names.of_named(it)).collect(),
            carrier: instance.carrier.as_ref().map(|it| self.names.of_named(it)),
            given: &instance.given,
            local: instance.is_local,
        }
    }
}
