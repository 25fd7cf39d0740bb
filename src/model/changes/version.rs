//! One version of a library, as its index tells it. An index may be a stranger's, so its addresses
//! are not even read.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::name::{qualify, short_name, split_name};
use crate::syntax::notation::readable;

/// The version of the index's format. Raise it when a field changes its meaning or goes.
pub const FORMAT: u32 = 1;

/// A text that is borrowed from the index, unless it has escapes there.
#[derive(Clone, Default, PartialEq, Eq, Hash, Deserialize)]
pub struct Text<'j>(#[serde(borrow)] pub Cow<'j, str>);

impl std::ops::Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// What a comparison reads of an index.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
pub struct Version<'j> {
    format: u32,
    #[serde(default)]
    pub exact_assumptions: bool,
    pub modules: Vec<IndexedModule<'j>>,
    pub declarations: Vec<Indexed<'j>>,
    /// The place of each module, by its name.
    #[serde(skip)]
    places: FxHashMap<String, usize>,
}

/// A module of an index.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
pub struct IndexedModule<'j> {
    pub name: Text<'j>,
    #[serde(default)]
    pub source: Text<'j>,
    #[serde(default)]
    pub cross_references: bool,
}

/// A declaration of an index.
#[derive(Clone, Default, Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
pub struct Indexed<'j> {
    pub name: Text<'j>,
    pub kind: Text<'j>,
    pub module: Text<'j>,
    pub statement: Text<'j>,
    #[serde(default)]
    pub context: Vec<Text<'j>>,
    #[serde(default)]
    pub uses: IndexedUses<'j>,
    #[serde(default)]
    pub assumptions: Vec<Text<'j>>,
    pub standing: Option<Text<'j>>,
    #[serde(rename = "type")]
    pub inferred_type: Option<Text<'j>>,
    pub body: Option<Text<'j>>,
    pub label: Option<Text<'j>>,
    pub origin: Option<Text<'j>>,
    short_name: Option<Text<'j>>,
    #[serde(default)]
    local: bool,
    pub deprecated: Option<IndexedDeprecation<'j>>,
    /// If it is a structure's short name, which has no entry of its own, the place of that structure.
    #[serde(skip)]
    pub short_for: Option<usize>,
    /// Where the last part of its stem starts and ends within its name.
    #[serde(skip)]
    last_part: Range<usize>,
}

/// What a declaration uses.
#[derive(Clone, Default, Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
pub struct IndexedUses<'j> {
    pub statement: Vec<Text<'j>>,
}

/// What the attribute `deprecated` says.
#[derive(Clone, Deserialize)]
#[serde(bound(deserialize = "'de: 'j"))]
pub struct IndexedDeprecation<'j> {
    pub since: Option<Text<'j>>,
    pub note: Option<Text<'j>>,
    #[serde(rename = "use")]
    pub heir: Option<Text<'j>>,
}

impl<'j> Version<'j> {
    /// Reads an index. The error has a line, but no file.
    pub fn read(json: &'j str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Format {
            format: u32,
        }
        let json = json.trim_start_matches('\u{feff}');
        let read = serde_json::from_str::<Version>(json);
        let format_alone = || serde_json::from_str::<Format>(json).ok().map(|it| it.format);
        let format = read.as_ref().ok().map(|it| it.format).or_else(format_alone);
        if let Some(format) = format.filter(|&format| format != FORMAT) {
            let message =
                format!("this index has format {format}, and this release reads format {FORMAT}");
            return Err(Diagnostic::error("index", message)
                .hint("use a later release of rocqfold")
                .into());
        }
        let mut version = read.map_err(|error| {
            let reason = error.to_string();
            let reason = reason.rsplit_once(" at line ").map_or(&*reason, |(reason, _)| reason);
            let fault = Diagnostic::error("index", format!("this is no whole index: {reason}"));
            fault
                .at(error.line().max(1), error.column().max(1))
                .hint("give a file that `--json` has written")
        })?;
        version.places = version.modules.iter().map(|it| it.name.to_string()).zip(0..).collect();
        version.add_short_names();
        version.declarations.par_iter_mut().for_each(Indexed::find_last_part);
        Ok(version)
    }

    /// Adds an abbreviation for each name such as `ringType`, since that is what users write.
    fn add_short_names(&mut self) {
        let short_name = |(place, structure): (usize, &Indexed<'j>)| {
            let (path, own) = split_name(&structure.name);
            let short = short_name(structure.short_name.as_ref()?);
            Some(Indexed {
                name: Text(qualify(path, short).into()),
                kind: Text("abbreviation".into()),
                module: structure.module.clone(),
                statement: Text(format!("Notation {short} := {own}.").into()),
                local: structure.local,
                short_for: Some(place),
                ..Indexed::default()
            })
        };
        let mut added: Vec<Indexed> =
            self.declarations.iter().enumerate().filter_map(short_name).collect();
        let abbreviations = self.declarations.iter().filter(|it| &*it.kind == "abbreviation");
        let written: rustc_hash::FxHashSet<&str> = abbreviations.map(|it| &*it.name).collect();
        added.retain(|it| !written.contains(&*it.name));
        self.declarations.append(&mut added);
    }

    /// The module with a name.
    pub fn module(&self, name: &str) -> Option<&IndexedModule<'j>> {
        Some(&self.modules[*self.places.get(name)?])
    }

    /// The path of a declaration's source, or else its module's name.
    pub fn source_of<'d>(&'d self, declared: &'d Indexed) -> &'d str {
        let source = self.module(&declared.module).map(|it| &*it.source);
        source.filter(|it| !it.is_empty()).unwrap_or(&declared.module)
    }

    /// Whether this version could not know of a name that the other one has: it is lent, and only the
    /// other has the cross-references that tell what an `Include` gives.
    pub fn is_blind_to(&self, declared: &Indexed, other: &Version) -> bool {
        let is_unresolved = self.module(&declared.module).is_some_and(|it| !it.cross_references);
        declared.origin.is_some() && is_unresolved && other.is_resolved(declared)
    }

    /// Whether the compiler has resolved the names in a declaration's module.
    pub fn is_resolved(&self, declared: &Indexed) -> bool {
        self.module(&declared.module).is_some_and(|module| module.cross_references)
    }
}

impl Indexed<'_> {
    fn find_last_part(&mut self) {
        let is_mark = |mark: &str| {
            mark.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') && mark.len() > 3
        };
        let mut stem = &*self.name;
        while let Some((start, _)) = stem.rsplit_once('~').filter(|(_, mark)| is_mark(mark)) {
            stem = start;
        }
        self.last_part = stem.len() - split_name(stem).1.len()..stem.len();
    }

    /// Its full name, without what tells it from its namesakes.
    pub fn stem(&self) -> &str {
        &self.name[..self.last_part.end]
    }

    /// Its name within its file.
    pub fn inner_name(&self) -> &str {
        let rest = self.stem().strip_prefix(&*self.module).and_then(|it| it.strip_prefix('.'));
        rest.unwrap_or(self.stem())
    }

    /// The last part of its name.
    pub fn short_name(&self) -> &str {
        &self.name[self.last_part.clone()]
    }

    /// Whether it is an instance to which nobody has given a name.
    pub fn is_anonymous(&self) -> bool {
        self.stem() != &*self.name && self.stem().ends_with("_instance")
    }

    /// Whether it has a name that a changelog can give.
    pub fn has_name(&self) -> bool {
        !self.is_anonymous() && &*self.kind != "notation"
    }

    /// What a reader knows it by.
    pub fn title(&self) -> Cow<'_, str> {
        match &self.label {
            Some(label) if self.is_anonymous() => label.trim_start_matches("instance ").into(),
            None if self.is_anonymous() => {
                let (head, body) = self.statement.split_once(":=").unwrap_or((&self.statement, ""));
                // An instance of a class is known by its type, and one of a structure by its body.
                let stated = head.split_once("Instance").map_or(body, |(_, stated)| stated);
                stated.trim_matches([' ', '.', ':']).into()
            }
            _ => readable(self.inner_name()),
        }
    }

    /// Whether a list of changes has it. MathComp hides a deprecated lemma behind such a prefix.
    pub fn is_public(&self) -> bool {
        !self.local && !self.short_name().starts_with("__deprecated__")
    }

    /// Whether what follows its name is only a claim, so that nothing can mean more through it.
    pub fn is_claim(&self) -> bool {
        matches!(&*self.kind, "lemma" | "axiom")
    }

    /// The kinds of name that it shares its name with. A tactic can be named like a term.
    pub fn namespace(&self) -> &str {
        match &*self.kind {
            "module" | "module type" => "module",
            kind @ ("tactic" | "notation" | "Ltac2 type" | "Ltac2 constructor") => kind,
            _ => "term",
        }
    }
}
