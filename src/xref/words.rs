//! Finds where a word is written in a sentence.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::span::Span;
use crate::module::Module;
use crate::syntax::SentenceId;
use crate::syntax::lexer::Lexer;

/// Where each name is written, in order.
#[derive(Default)]
pub struct Words<'a>(FxHashMap<&'a str, SmallVec<[Span; 2]>>);

impl<'a> Words<'a> {
    /// Notes where a word stands.
    pub fn add(&mut self, word: &'a str, span: Span) {
        self.0.entry(word).or_default().push(span);
    }

    /// Notes every name within a span.
    pub fn add_all(&mut self, text: &'a str, within: Span) {
        for token in Lexer::within(text, within).filter(|token| token.is_name()) {
            self.add(token.text, token.span);
        }
    }

    /// Where a word stands.
    pub fn get(&self, word: &str) -> &[Span] {
        self.0.get(word).map_or(&[], SmallVec::as_slice)
    }
}

/// Keeps the words of the last sentence asked for, since questions come in the text's order.
#[derive(Default)]
pub struct SentenceWords<'a> {
    sentence: Option<SentenceId>,
    words: Words<'a>,
}

impl<'a> SentenceWords<'a> {
    /// The words of a sentence.
    pub fn of(&mut self, module: &'a Module, sentence: SentenceId) -> &Words<'a> {
        if self.sentence != Some(sentence) {
            self.sentence = Some(sentence);
            self.words = Words::default();
            self.words.add_all(&module.text, module.source.sentences[sentence].span);
        }
        &self.words
    }
}
