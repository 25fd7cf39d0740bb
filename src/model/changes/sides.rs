//! The two versions, with the normal form of each declaration that is asked about.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::version::{Indexed, Version};
use crate::base::name::{short_name, split_name};
use crate::syntax::normal::{Declared, Normal, Part};

/// The new last part of each old name that has been renamed.
pub type Renames<'v> = FxHashMap<&'v str, &'v str>;

/// One version.
pub struct Side<'v> {
    pub version: &'v Version<'v>,
    constructors: FxHashSet<&'v str>,
    normals: Vec<OnceLock<Normal<'v>>>,
}

impl<'v> Side<'v> {
    /// Has normalised nothing yet.
    pub fn new(version: &'v Version<'v>) -> Self {
        let constructors = version.declarations.iter().filter(|it| &*it.kind == "constructor");
        let normals = version.declarations.iter().map(|_| OnceLock::new()).collect();
        Side { version, constructors: constructors.map(Indexed::short_name).collect(), normals }
    }

    /// The declaration at a place.
    pub fn at(&self, place: usize) -> &'v Indexed<'v> {
        &self.version.declarations[place]
    }

    /// The normal form of a declaration with its context.
    pub fn normal(&self, place: usize) -> &Normal<'v> {
        self.normals[place].get_or_init(|| {
            let context: Vec<&str> = self.at(place).context.iter().map(|line| &**line).collect();
            self.normal_in(place, &context)
        })
    }

    /// The normal form of a declaration in some context.
    pub fn normal_in(&self, place: usize, context: &[&'v str]) -> Normal<'v> {
        let declared = self.at(place);
        let is_bare = matches!(&*declared.kind, "constructor" | "field" | "Ltac2 constructor");
        // A lent name has the text of another.
        let name = declared.origin.as_ref().map_or(declared.short_name(), |it| short_name(it));
        let declared = Declared { name, context, statement: &declared.statement, is_bare };
        Normal::of(declared, &|word| self.constructors.contains(word))
    }

    /// The normal form of a type or of a proof.
    pub fn normal_of_text(&self, text: &'v str) -> Normal<'v> {
        Normal::of_term(text, &|word| self.constructors.contains(word))
    }
}

/// Whether two forms are the same, but for what has been renamed.
pub fn is_same(old: &[Part], new: &[Part], renames: &Renames) -> bool {
    let is_heir = |old: &str, new: &str| renames.get(split_name(old).1) == Some(&split_name(new).1);
    let agree = |pair| matches!(pair, (&Part::Free(old), &Part::Free(new)) if is_heir(old, new));
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| old == new || agree((old, new)))
}

/// A form to look namesakes up by. Old names become their heirs.
pub fn key<'v>(parts: &[Part<'v>], renames: &Renames<'v>) -> Vec<Part<'v>> {
    let renamed = |part: &Part<'v>| match *part {
        Part::Free(name) if let Some(heir) = renames.get(split_name(name).1) => Part::Free(heir),
        other => other,
    };
    parts.iter().map(renamed).collect()
}
