//! What a result can rest on without proof.

use serde::{Deserialize, Serialize};

/// Why a name counts as an assumption. The gravest reason comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Nature {
    /// Its proof is given up.
    Admitted,
    /// It is defined while a check of the kernel is switched off.
    Unchecked,
    Axiom,
}

impl Nature {
    pub const ALL: [Nature; 3] = [Nature::Admitted, Nature::Unchecked, Nature::Axiom];

    /// What a reader is told that such an assumption is.
    pub fn noun(self) -> &'static str {
        match self {
            Nature::Admitted => "an admitted result",
            Nature::Unchecked => "an unchecked definition",
            Nature::Axiom => "an axiom",
        }
    }
}

/// One entry in the answer to `Print Assumptions`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PrintedAssumption {
    /// The name as it was printed, with as little of its path as tells it from others.
    pub name: String,
    /// The name with its whole path, if the prover gave that.
    pub full_name: Option<String>,
    /// Whether the prover says that it escaped a check, as in `f is assumed to be guarded`.
    pub is_unchecked: bool,
}
