//! One use of a name by a declaration, as seen from either end.

use crate::xref::{LocalId, SymbolId, Target};

/// Where a declaration uses a name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The user is an instance of the class that it names.
    Instance,
    Statement,
    #[default]
    Proof,
    /// The user is another name for it, which an `Include` or a functor has made.
    Loan,
}

/// One use by a symbol of some module. Where it has several roles, the first counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub user: LocalId,
    pub target: Target,
    pub role: Role,
}

/// A use, as seen from what is used.
#[derive(Clone, Copy, Default)]
pub struct User {
    pub id: SymbolId,
    pub role: Role,
}
