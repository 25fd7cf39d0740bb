//! The values of options that both the settings and the rights of a run are made from.

use super::flags::{Options, QuestionName};
use crate::settings::Question;

/// The uses of an option with two values, which clap gives as one flat list.
pub(super) fn pairs(values: &[String]) -> impl DoubleEndedIterator<Item = &[String; 2]> {
    values.as_chunks().0.iter()
}

/// What the prover is to be asked, each once.
pub(super) fn questions(options: &Options) -> Vec<Question> {
    let named = options.ask_prover.iter().map(|name| match name {
        QuestionName::Types => Question::Types,
        QuestionName::Assumptions => Question::Assumptions,
        QuestionName::Goals => Question::Goals,
    });
    let wants_types = options.show_type_information_using_coqtop_process
        || options.show_type_information_using_rocq_lsp;
    let mut questions: Vec<Question> =
        named.chain(wants_types.then_some(Question::Types)).collect();
    questions.sort_unstable();
    questions.dedup();
    questions
}

/// The folder for the prover's answers.
pub(super) fn cache(options: &Options) -> std::path::PathBuf {
    options.cache.clone().unwrap_or(".rocqfold-cache".into())
}
