//! What only Rocq knows. It is asked through its plain toplevel, and only on request.

mod assumptions;
mod cache;
mod goals;
mod keys;
mod queries;
mod session;
mod toplevel;
mod types;
mod watched;

pub use assumptions::Printed;
pub use goals::{Goals, Others, Replay, State};
pub use types::Types;

use crate::base::diagnostic::Diagnostic;
use crate::base::progress::Progress;
use crate::settings::{LoadPath, Prover, Question};
use crate::xref::Library;
use session::Session;

/// What was not asked, or not answered, is absent.
#[derive(Default)]
pub struct Answers {
    pub types: Types,
    pub assumptions: Printed,
    pub goals: Goals,
}

/// A failure is a warning, and costs only its own answers.
pub fn ask(
    settings: &Prover,
    load_path: &LoadPath,
    library: &Library,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Answers {
    let mut answers = Answers::default();
    let session = match Session::new(settings, load_path, library, progress) {
        Ok(session) => session,
        Err(warning) => {
            diagnostics.push(*warning);
            return answers;
        }
    };
    for question in &settings.questions {
        match question {
            Question::Goals => answers.goals = goals::ask(&session, diagnostics),
            Question::Types => answers.types = types::ask(&session, diagnostics),
            Question::Assumptions => answers.assumptions = assumptions::ask(&session, diagnostics),
        }
    }
    answers
}
