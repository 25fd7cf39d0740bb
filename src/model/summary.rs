//! What the pages about the whole site, and the search, know of a module.
//!
//! It holds no id of a run. An output folder stores it for the runs that add to the site, so its
//! JSON is a stored format: a field that is added needs a default.

use std::borrow::Cow;
use std::cell::LazyCell;

use serde::{Deserialize, Serialize};

use super::{DeclarationEntry, DeprecationSummary, InstanceSummary, Model, StructureSummary};
use crate::analysis::{Assumed, Assumption};
use crate::base::assumption::Nature;
use crate::base::block::length_before;
use crate::base::kind::Kind;
use crate::base::span::{Lines, Offset};
use crate::glob::Sort;
use crate::module::{ModuleId, ModuleRole};
use crate::syntax::NotationLevel;
use crate::syntax::notation::Notation;
use crate::xref::{Lender, SymbolId};

/// How many bytes of a claim and of a body are searched. What a lemma says is worth more room.
const LONGEST_CLAIM: Offset = 1500;
const LONGEST_BODY: Offset = 240;
const LONGEST_PASSAGE: usize = 600;

/// One module, in short.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ModuleSummary<'a> {
    pub name: Cow<'a, str>,
    pub role: ModuleRole,
    /// The line that sums it up, or nothing.
    pub description: Cow<'a, str>,
    pub subtitle: Option<Cow<'a, str>>,
    /// The modules of the project that it requires.
    pub imports: Vec<Cow<'a, str>>,
    pub titles: Vec<TitleSummary<'a>>,
    /// The names that the indexes and the search offer, in the order of the text.
    pub names: Vec<ListedName<'a>>,
    pub passages: Vec<Passage>,
    /// The notations that it declares or takes from other libraries, to parse statements by.
    pub levels: Vec<NotationLevel>,
    pub assumptions: Vec<AssumptionSummary<'a>>,
    /// Whether the prover has said what its results rest on.
    pub is_exact: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub structures: Vec<StructureSummary<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub instances: Vec<InstanceSummary<'a>>,
    /// In the order of the names.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub deprecations: Vec<DeprecationSummary<'a>>,
}

/// A name within its module, and how many declarations there have that name before it.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LocalName<'a>(pub Cow<'a, str>, pub u32);

/// A name that the indexes and the search offer.
#[derive(Clone, Deserialize)]
pub struct ListedName<'a> {
    pub name: LocalName<'a>,
    pub kind: Kind,
    /// How many declarations use it.
    pub users: u32,
    /// Whether it comes last among equal results of a search.
    pub is_minor: bool,
    /// Whether a site that another tool made of its module has an anchor for it.
    pub is_anchored_everywhere: bool,
    /// The start of what follows its name, without comments.
    pub statement: Cow<'a, str>,
    /// What it is called, where its name would tell a reader nothing.
    #[serde(default)]
    pub label: Option<Box<str>>,
}

/// One title of a module's page.
#[derive(Clone, Serialize, Deserialize)]
pub struct TitleSummary<'a> {
    pub level: u8,
    pub text: Cow<'a, str>,
    /// Its slug, and how many earlier titles have that.
    pub slug: LocalName<'a>,
    /// How many of the listed names stand before it.
    pub names_before: usize,
    /// Whether it is a subtitle within the module's header, and so is above no name.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_inner: bool,
}

/// Some documentation as plain text, and the places of the listed names that it is about.
#[derive(Clone, Serialize, Deserialize)]
pub struct Passage(pub String, pub Vec<usize>);

/// Something that is taken without proof, and what rests on it.
#[derive(Clone, Serialize, Deserialize)]
pub struct AssumptionSummary<'a> {
    pub subject: Subject<'a>,
    pub nature: Nature,
    /// The results that rest on it, by module.
    pub dependents: Vec<Dependents<'a>>,
    /// Whether more results rest on it than are listed.
    pub has_more: bool,
}

/// What an assumption is.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Subject<'a> {
    /// A declaration that its module's page shows.
    Shown(LocalName<'a>),
    /// A declaration in a hidden part.
    Hidden(LocalName<'a>),
    /// An admitted `Goal`, on this line.
    Unnamed(usize),
    /// A name from outside the site, which this module is the first to use.
    Foreign(Cow<'a, str>),
}

/// The results of one module that rest on an assumption.
#[derive(Clone, Serialize, Deserialize)]
pub struct Dependents<'a> {
    pub module: Cow<'a, str>,
    pub results: Vec<LocalName<'a>>,
}

impl Serialize for ListedName<'_> {
    /// Writes a list of the fields, since keys would double the size of a stored summary.
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let ListedName {
            name,
            kind,
            users,
            is_minor,
            is_anchored_everywhere: anchored,
            statement,
            label,
        } = self;
        match label {
            Some(label) => (name, kind, users, is_minor, anchored, statement, label).serialize(to),
            None => (name, kind, users, is_minor, anchored, statement).serialize(to),
        }
    }
}

impl ListedName<'_> {
    /// Appends its statement on one line, without the final dot: `s : size (rev s) = size s`.
    pub fn push_statement(&self, out: &mut String) {
        let statement = self.statement.trim_ascii();
        let mut rest = statement.strip_suffix('.').unwrap_or(statement).trim_ascii_end();
        // Going by lines is much quicker than going by words.
        while !rest.is_empty() {
            let (line, after) = rest.split_at(length_before(rest.as_bytes(), |it| it.is(b'\n')));
            out.push_str(line.trim_ascii_end());
            rest = after.trim_ascii_start();
            out.extend((!rest.is_empty()).then_some(' '));
        }
    }
}

impl ModuleSummary<'_> {
    /// What one of its names is called. Only a plugin's names can have a label.
    pub fn label_of<'s>(&'s self, name: &'s LocalName) -> &'s str {
        let is_generated = name.0.contains("HB_instance_") || name.0.contains("Builders_");
        let listed = is_generated.then(|| self.names.iter().find(|listed| listed.name == *name));
        listed.flatten().and_then(|listed| listed.label.as_deref()).unwrap_or(&name.0)
    }

    /// Keeps at most so many results for each assumption.
    pub fn abridge(&mut self, most: usize) {
        for assumption in &mut self.assumptions {
            let mut room = most;
            for Dependents { results, .. } in &mut assumption.dependents {
                assumption.has_more |= results.len() > room;
                results.truncate(room);
                room -= results.len();
            }
            assumption.dependents.retain(|group| !group.results.is_empty());
        }
    }
}

impl<'a> Model<'a> {
    /// Sums one module up.
    pub fn summary(self, id: ModuleId) -> ModuleSummary<'a> {
        let (Model { library, analysis, .. }, module) = (self, self.library.module(id));
        let mut listed = Vec::from_iter(analysis.catalog.of_module(id));
        if !library.lending.folds(id).is_empty() {
            listed.sort_by_key(|&id| library.symbol(id).span.start);
        }
        let (mut names, mut places) =
            (Vec::with_capacity(listed.len()), Vec::with_capacity(listed.len()));
        let (mut passages, mut structures, mut deprecations) = (Vec::new(), Vec::new(), Vec::new());
        for entry in listed.into_iter().map(|id| self.declaration(id)) {
            deprecations.extend(self.deprecation_summary(&entry, names.len()));
            if entry.text == entry.id && !entry.documentation.is_empty() {
                add_passage(&mut passages, &entry, names.len());
            }
            names.push(self.listed_name(&entry));
            if let Some(structure) = analysis.hierarchy.structure(entry.id) {
                structures.push(self.structure_summary(&entry, structure));
                // Its short name has no sentence of its own, and is the one that is searched for.
                let short = structure.short_name.filter(|&short| !analysis.catalog.offers(short));
                names.extend(short.map(|short| ListedName {
                    name: self.local_name(short),
                    is_anchored_everywhere: false,
                    ..self.listed_name(&entry)
                }));
            }
            places.resize(names.len(), entry.place.start);
        }
        names.shrink_to_fit();
        let imports = library.imports[id].iter().map(|&import| library.module(import));
        let lines = LazyCell::new(|| Lines::new(&module.text));
        let assumptions = analysis.assumptions.of_module(id);
        ModuleSummary {
            name: module.name.as_str().into(),
            role: module.role,
            description: analysis.summaries[id].as_str().into(),
            subtitle: analysis.titles[id].subtitle.as_deref().map(Cow::from),
            imports: imports.filter(|it| it.is_own()).map(|it| it.name.as_str().into()).collect(),
            titles: self.titles(id, &places),
            names,
            passages,
            levels: self.levels(id),
            assumptions: assumptions.map(|it| self.assumption(it, |at| lines.number(at))).collect(),
            is_exact: analysis.assumptions.is_exact[id],
            structures,
            instances: self.instance_summaries(id),
            deprecations,
        }
    }

    fn listed_name(self, entry: &DeclarationEntry<'a>) -> ListedName<'a> {
        ListedName {
            name: LocalName(entry.name.into(), entry.repeat),
            kind: entry.kind,
            users: entry.users.len() as u32,
            is_minor: self.is_minor(entry),
            is_anchored_everywhere: entry.is_anchored_everywhere,
            statement: self.searched_statement(entry),
            label: self.label(entry.id).map(Into::into),
        }
    }

    /// What shapes are matched on. A functor's copy has its type if that is known, and an alias has
    /// nothing, since it would only repeat a result.
    fn searched_statement(self, entry: &DeclarationEntry<'a>) -> Cow<'a, str> {
        let is_stated = entry.kind.is_term() || entry.kind == Kind::Abbreviation;
        match self.library.lending.of(entry.id).map(|lent| lent.lender) {
            Some(Lender::Alias(_)) => Cow::default(),
            Some(_) if let Some(typed) = self.inferred_type(entry.id) => {
                format!(": {typed}").into()
            }
            _ if is_stated && self.library.declaration(entry.text).is_some() => {
                entry.after_name().at_most(entry.room(LONGEST_CLAIM, LONGEST_BODY)).text()
            }
            _ => Cow::default(),
        }
    }

    /// A module's titles. `places` has where each listed name stands.
    fn titles(self, id: ModuleId, places: &[Offset]) -> Vec<TitleSummary<'a>> {
        let comments = &self.library.module(id).source.comments;
        let titles = self.analysis.titles[id].all.iter().map(|title| TitleSummary {
            level: title.level,
            text: title.text.as_str().into(),
            slug: LocalName(title.slug.as_str().into(), title.repeat as u32),
            names_before: places.partition_point(|&at| at < comments[title.comment].span.start),
            is_inner: title.is_inner,
        });
        titles.collect()
    }

    fn levels(self, id: ModuleId) -> Vec<NotationLevel> {
        let module = self.library.module(id);
        let (glob, mut levels) = (&module.glob, module.source.levels.clone());
        let is_foreign: Vec<bool> =
            glob.libraries.iter().map(|name| self.library.finder.named(name).is_none()).collect();
        let foreign =
            glob.referents.iter().filter(|it| it.sort == Sort::Notation && is_foreign[it.library]);
        for notation in foreign.filter_map(|used| Notation::parse(glob.referent_name(used))) {
            levels.push(NotationLevel {
                pattern: notation.readable(),
                level: None,
                is_right_associative: false,
            });
        }
        levels.sort();
        levels.dedup();
        levels
    }

    fn assumption(
        self,
        assumption: &'a Assumption,
        line_of: impl Fn(Offset) -> usize,
    ) -> AssumptionSummary<'a> {
        let subject = match &assumption.what {
            Assumed::Symbol(id) if self.library.symbol(*id).hidden => {
                Subject::Hidden(self.local_name(*id))
            }
            Assumed::Symbol(id) => Subject::Shown(self.local_name(*id)),
            Assumed::Unnamed(at) => Subject::Unnamed(line_of(*at)),
            Assumed::Foreign { printed, .. } => Subject::Foreign(printed.into()),
        };
        let mut results = assumption.dependents.clone();
        results.sort_unstable();
        let Assumption { nature, has_more, .. } = *assumption;
        AssumptionSummary { subject, nature, dependents: self.by_module(&results), has_more }
    }

    /// Groups sorted symbols by their modules.
    pub(super) fn by_module(self, symbols: &[SymbolId]) -> Vec<Dependents<'a>> {
        let group = |ids: &[SymbolId]| Dependents {
            module: self.library.module(ids[0].module).name.as_str().into(),
            results: ids.iter().map(|&id| self.local_name(id)).collect(),
        };
        symbols.chunk_by(|a, b| a.module == b.module).map(group).collect()
    }

    pub(super) fn local_name(self, id: SymbolId) -> LocalName<'a> {
        let symbol = self.library.symbol(id);
        LocalName(symbol.name.into(), symbol.repeat)
    }
}

/// Adds the documentation of the name at `place`. The names of one sentence share theirs.
fn add_passage(passages: &mut Vec<Passage>, entry: &DeclarationEntry, place: usize) {
    let mut text = Vec::from_iter(entry.documentation.paragraphs()).join(" ");
    text.truncate(text.floor_char_boundary(LONGEST_PASSAGE));
    match passages.last_mut() {
        _ if text.is_empty() => {}
        Some(Passage(last, places)) if *last == text => places.push(place),
        _ => passages.push(Passage(text, vec![place])),
    }
}
