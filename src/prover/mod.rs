//! What only Rocq knows. It is asked through its plain toplevel, and only on request.
//!
//! An answer is right or absent. Each module is asked about as its build compiles it, and only
//! while the compiled files that the toplevel loads are those of today's sources.

mod assumptions;
mod audit;
mod cache;
mod dialogue;
mod environment;
mod failure;
mod freshness;
mod goals;
mod keys;
mod notations;
mod queries;
mod script;
mod session;
mod stand_in;
mod toplevel;
mod types;
mod watched;

pub use assumptions::Printed;
pub use audit::Examined;
pub use goals::{Goals, Others, Replay, State};
pub use toplevel::Toplevel;
pub use types::Types;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::Diagnostic;
use crate::base::progress::Progress;
use crate::project::Compilations;
use crate::settings::Question;
use crate::xref::{Library, SymbolId};
use session::Session;

/// What the prover said. What was not asked, or not answered, is absent.
#[derive(Default)]
pub struct Answers {
    pub types: Types,
    pub assumptions: Printed,
    pub goals: Goals,
    /// What the kernel makes of each audited result.
    pub audited: FxHashMap<SymbolId, Examined>,
    /// Whether some question has been put off.
    pub is_provisional: bool,
}

/// Puts the run's questions. A failure is a warning, and costs only its own answers.
pub fn ask(
    toplevel: &Toplevel,
    compilations: &Compilations,
    library: &Library,
    audited: &[SymbolId],
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Answers {
    let mut answers = Answers::default();
    let session = Session::new(toplevel, compilations, library, progress);
    for question in &toplevel.settings.questions {
        match question {
            Question::Goals => answers.goals = goals::ask(&session, diagnostics),
            Question::Types => answers.types = types::ask(&session, diagnostics),
            Question::Assumptions => answers.assumptions = assumptions::ask(&session, diagnostics),
            Question::Audit => {}
        }
    }
    answers.audited = audit::ask(&session, audited, &answers.assumptions, diagnostics);
    answers.is_provisional = session.has_put_off();
    diagnostics.extend(session.warning_of_silence());
    answers
}
