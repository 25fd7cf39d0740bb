//! The kinds of thing that have a name.

use serde::{Deserialize, Serialize};

/// What sort of thing a name names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Definition,
    Lemma,
    Inductive,
    Constructor,
    Record,
    Class,
    Field,
    Instance,
    Axiom,
    /// What a module type asks for.
    Parameter,
    Abbreviation,
    Notation,
    Module,
    ModuleType,
    Tactic,
    Section,
    Variable,
    Binder,
    Ltac2Type,
    Ltac2Constructor,
    RewriteRule,
    /// What `HB.structure` declares.
    Structure,
    /// What `HB.mixin` declares: the operations and axioms that a structure adds.
    Mixin,
    /// What `HB.factory` declares: another way to give a type some structures.
    Factory,
}

impl Kind {
    /// Every kind, in the order of their numbers. Output folders store those, so a new one comes last.
    pub const ALL: [Kind; 24] = [
        Self::Definition,
        Self::Lemma,
        Self::Inductive,
        Self::Constructor,
        Self::Record,
        Self::Class,
        Self::Field,
        Self::Instance,
        Self::Axiom,
        Self::Parameter,
        Self::Abbreviation,
        Self::Notation,
        Self::Module,
        Self::ModuleType,
        Self::Tactic,
        Self::Section,
        Self::Variable,
        Self::Binder,
        Self::Ltac2Type,
        Self::Ltac2Constructor,
        Self::RewriteRule,
        Self::Structure,
        Self::Mixin,
        Self::Factory,
    ];

    /// The word that a reader is shown for it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Definition => "definition",
            Self::Lemma => "lemma",
            Self::Inductive => "inductive",
            Self::Constructor => "constructor",
            Self::Record => "record",
            Self::Class => "class",
            Self::Field => "field",
            Self::Instance => "instance",
            Self::Axiom => "axiom",
            Self::Parameter => "parameter",
            Self::Abbreviation => "abbreviation",
            Self::Notation => "notation",
            Self::Module => "module",
            Self::ModuleType => "module type",
            Self::Tactic => "tactic",
            Self::Section => "section",
            Self::Variable => "variable",
            Self::Binder => "binder",
            Self::Ltac2Type => "Ltac2 type",
            Self::Ltac2Constructor => "Ltac2 constructor",
            Self::RewriteRule => "rewrite rule",
            Self::Structure => "structure",
            Self::Mixin => "mixin",
            Self::Factory => "factory",
        }
    }

    /// Whether other files can name it.
    pub fn is_global(self) -> bool {
        !matches!(self, Self::Section | Self::Variable | Self::Binder)
    }

    /// Whether other names are declared within it.
    pub fn is_scope(self) -> bool {
        matches!(self, Self::Module | Self::ModuleType | Self::Section)
    }

    /// Whether the compiler records such names. It leaves out those that no term can mention.
    pub fn is_recorded(self) -> bool {
        !matches!(self, Self::Tactic | Self::Ltac2Type | Self::Ltac2Constructor | Self::RewriteRule)
    }

    /// Whether its sentence says what holds, or what a name's type is, and gives it no body to read.
    pub fn is_claim(self) -> bool {
        use Kind::*;
        matches!(self, Lemma | Axiom | Instance | Parameter | Field | Constructor)
    }

    /// Whether it has a type.
    pub fn is_term(self) -> bool {
        self <= Self::Parameter || matches!(self, Self::Structure | Self::Mixin | Self::Factory)
    }

    /// Whether it is a list of fields, all of which a reader wants to see.
    pub fn has_fields(self) -> bool {
        matches!(self, Self::Record | Self::Class | Self::Mixin | Self::Factory)
    }
}
