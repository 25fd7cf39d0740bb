//! A symbol: something with a name, that a link can lead to.

use std::cmp::Ordering;

use crate::base::id::{Id, id_type};
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};
use crate::module::{Module, ModuleId};
use crate::syntax::{DeclarationId, Reach, ScopeId};

id_type!(
    /// A symbol's place in its module's table.
    LocalId
);

/// What stands for a symbol within one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolId {
    pub module: ModuleId,
    pub local: LocalId,
}

impl Ord for SymbolId {
    /// Compares by module, and then by place. As one number that needs no branch, so sorting is quicker.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let number = |id: &Self| (id.module.index() as u64) << 32 | id.local.index() as u64;
        number(self).cmp(&number(other))
    }
}

impl PartialOrd for SymbolId {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// How a name comes to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// A sentence declares it, or Rocq makes it from one that is declared.
    Declared,
    /// It is a plugin's further name for a declaration, as `Ring.type` is for `Ring`.
    Synonym,
    /// A plugin makes it for its own use. It has an anchor, and is shown nowhere else.
    Machinery,
    /// An `Include` or a functor lends it from another module, where its text is.
    Lent,
}

/// Something with a name, that a link can lead to.
#[derive(Clone, Copy, Debug)]
pub struct Symbol<'a> {
    /// The full name within its module.
    pub name: &'a str,
    pub kind: Kind,
    /// Where its anchor stands.
    pub span: Span,
    /// How many other symbols of this name come before it. The first keeps coqdoc's anchor.
    pub repeat: u32,
    /// The declaration that it is, or that makes it.
    pub declaration: Option<DeclarationId>,
    /// The `Module` that its path names, or the file, if the source has that.
    pub(super) home: Option<ScopeId>,
    /// Whether it is made on the side, as `tree_ind` is, and so is in no index.
    pub implied: bool,
    /// Stated and given up, so in no index.
    pub aborted: bool,
    /// Whether it is in a part that the page leaves out, and so has no anchor.
    pub hidden: bool,
    /// Where it goes out of scope, if other modules cannot see it.
    pub until: Option<Offset>,
    /// Whether the `.glob` has a line that defines it.
    pub recorded: bool,
    pub is_tactic_notation: bool,
    /// A further form of a tactic of this name, which alone stands for it in indexes and in prose.
    pub is_variant: bool,
    pub provenance: Provenance,
    /// Whether it is declared between `HB.builders` and `HB.end`.
    pub is_in_builder: bool,
}

impl<'a> Symbol<'a> {
    pub(super) fn new(module: &Module, name: &'a str, kind: Kind, span: Span) -> Self {
        Symbol {
            name,
            kind,
            span,
            repeat: 0,
            declaration: None,
            home: None,
            implied: false,
            aborted: false,
            hidden: module.source.is_omitted(span.start),
            until: None,
            recorded: false,
            is_tactic_notation: false,
            is_variant: false,
            provenance: Provenance::Declared,
            is_in_builder: false,
        }
    }

    pub(super) fn of_declaration(module: &'a Module, id: DeclarationId) -> Self {
        let declaration = &module.source.declarations[id];
        let until = match declaration.reach {
            Reach::Everywhere => None,
            Reach::Local => Some(module.source.scope_of(declaration.sentence).span.end),
            Reach::Nowhere => Some(declaration.span.start),
        };
        Symbol {
            declaration: Some(id),
            implied: declaration.implied,
            aborted: declaration.aborted,
            is_tactic_notation: declaration.tactic_parts.is_some(),
            until,
            is_in_builder: declaration.is_in_builder,
            provenance: match declaration.implied && declaration.generator.is_some() {
                true => Provenance::Synonym,
                false => Provenance::Declared,
            },
            ..Symbol::new(module, &declaration.name, declaration.kind, declaration.span)
        }
    }

    /// Whether the `.glob` defines it under this very name.
    pub fn is_recorded_as(&self, name: &str) -> bool {
        self.recorded && self.name == name
    }

    /// Whether it comes with a type or a definition, as a constructor or an induction principle does.
    pub fn is_part(&self) -> bool {
        self.implied || matches!(self.kind, Kind::Constructor | Kind::Field)
    }

    /// Whether another module lends it.
    pub fn is_lent(&self) -> bool {
        self.provenance == Provenance::Lent
    }

    /// Whether indexes and search offer it.
    pub fn is_listed(&self) -> bool {
        self.kind.is_global() && !self.implied && !self.aborted && !self.hidden && !self.is_variant
    }
}
