//! A module as a row of pieces: each opaque proof with its statement, and each other sentence.

use std::ops::Range;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::base::digest::short_digest;
use crate::base::id::Id;
use crate::base::span::{Offset, Span};
use crate::module::Module;
use crate::prover::script::{Action, Script};
use crate::syntax::lexer::{Lexer, on_one_line};
use crate::syntax::{Command, Ending, ProofUsing, ScopeKind, Sentence};

/// The commands within a proof that act on nothing but that proof.
const WITHIN_PROOF: [&str; 6] = ["Unshelve", "Focus", "Unfocus", "Check", "Compute", "Eval"];
/// The questions whose answers depend on nothing but the terms in them.
const PLAIN_QUESTIONS: [&str; 3] = ["Check", "Compute", "Eval"];

/// One sentence, with the opaque proof that follows it if it is a statement.
#[derive(Clone, Serialize, Deserialize)]
pub struct Piece {
    /// The number of its first sentence.
    #[serde(rename = "at")]
    pub first: usize,
    /// A digest of that sentence, and of the `Proof using` after it.
    #[serde(rename = "d")]
    pub digest: u64,
    #[serde(rename = "p", default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<Body>,
    /// Where the last of the `Let`s that it can use goes out of sight, if it can use any.
    #[serde(skip)]
    pub local_definitions_end: Option<Offset>,
    #[serde(skip)]
    pub variables: Variables,
    /// Whether its statement asks for polymorphic universes.
    #[serde(skip)]
    pub says_polymorphic: bool,
}

/// What decides which variables of its section a lemma takes.
#[derive(Clone, Copy, Default)]
pub enum Variables {
    /// It says `Proof using`, or stands in no section.
    Stated,
    /// It says `Proof`, to which `Default Proof Using` applies if that is set.
    ByDefault,
    #[default]
    ByProof,
}

/// A proof that ends in `Qed`, and has no command that outlasts it.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Body {
    #[serde(rename = "d")]
    pub digest: u64,
    /// How many sentences it has.
    #[serde(rename = "n")]
    length: u32,
}

impl Piece {
    /// The numbers of its sentences.
    pub fn sentences(&self) -> Range<usize> {
        self.first..self.first.saturating_add(1 + self.proof.map_or(0, |it| it.length as usize))
    }

    /// Where it stands in its module's text.
    pub fn span(&self, module: &Module) -> Span {
        let sentences = &module.source.sentences[self.sentences()];
        sentences[0].span.to(sentences[sentences.len() - 1].span)
    }

    /// Whether it has the code of another piece.
    pub fn is_same_as(&self, other: &Piece) -> bool {
        (self.digest, self.proof) == (other.digest, other.proof)
    }

    /// Its name, if it is a lemma that does nothing but give a name to a proof. One in a module type
    /// also asks something of other modules.
    pub fn plain_lemma<'m>(&self, module: &'m Module) -> Option<&'m str> {
        let sentence = &module.source.sentences[self.first];
        let declared = &module.source.declarations[sentence.owner?];
        let is_alone = module.source.declared_by(declared.sentence).count() == 1;
        let has_attributes = sentence.span.of(&module.text).starts_with('#');
        let is_plain = sentence.command == Command::Theorem && is_alone && !has_attributes;
        let mut around = module.source.enclosing(sentence.scope);
        let is_demand = around.any(|(_, scope)| scope.kind == ScopeKind::ModuleType);
        (is_plain && !is_demand && self.proof.is_some()).then(|| declared.span.of(&module.text))
    }
}

fn digest_of(text: &str, span: Span) -> u64 {
    short_digest(on_one_line(span.of(text)))
}

fn first_word<'m>(module: &'m Module, sentence: &Sentence) -> &'m str {
    Lexer::within(&module.text, sentence.span).next().map_or("", |token| token.text)
}

/// Whether one of some words stands before the name that a statement declares.
fn head_has(module: &Module, statement: &Sentence, words: &[&str]) -> bool {
    let name = statement.owner.map(|owner| module.source.declarations[owner].span);
    let end = name.filter(|&name| statement.span.covers(name)).unwrap_or(statement.span).end;
    let mut head = Lexer::within(&module.text, Span { end, ..statement.span });
    head.any(|token| words.contains(&token.text))
}

/// Cuts a module into pieces.
pub fn pieces(module: &Module, script: &Script) -> Vec<Piece> {
    let (source, text) = (&module.source, &*module.text);
    let (mut pieces, mut first, mut with_definitions) = (Vec::new(), 0, FxHashSet::default());
    while let Some(sentence) = source.sentences.get(first) {
        let is_defining =
            sentence.command == Command::Context && sentence.span.of(text).contains(":=");
        if sentence.command == Command::Let || is_defining {
            with_definitions.insert(sentence.scope);
        }
        let body = opaque_proof_after(module, script, first);
        let declares_uses = body.first().filter(|opener| opener.using != ProofUsing::Unsaid);
        let proof = body.first().zip(body.last()).map(|(start, end)| Body {
            digest: digest_of(text, start.span.to(end.span)),
            length: body.len() as u32,
        });
        let in_section = source.scopes[sentence.scope].kind == ScopeKind::Section;
        let variables = match body.first() {
            _ if !in_section || declares_uses.is_some() => Variables::Stated,
            Some(opener) if opener.command == Command::Proof => Variables::ByDefault,
            _ => Variables::ByProof,
        };
        let defining =
            source.enclosing(sentence.scope).filter(|(id, _)| with_definitions.contains(id));
        pieces.push(Piece {
            first,
            digest: digest_of(text, sentence.span.to(declares_uses.unwrap_or(sentence).span)),
            proof,
            local_definitions_end: defining.last().map(|(_, scope)| scope.span.end),
            variables,
            says_polymorphic: proof.is_some()
                && head_has(module, sentence, &["Polymorphic", "polymorphic"]),
        });
        first += 1 + body.len();
    }
    pieces
}

/// The sentences of the proof after a statement, if `Admitted` can stand for them. Else there are none.
fn opaque_proof_after<'m>(module: &'m Module, script: &Script, number: usize) -> &'m [Sentence] {
    let (source, text) = (&module.source, &*module.text);
    let (statement, rest) = (&source.sentences[number], &source.sentences[number + 1..]);
    let is_statement =
        matches!(statement.command, Command::Theorem | Command::Definition | Command::Instance)
            && statement
                .owner
                .is_some_and(|owner| source.declarations[owner].sentence.index() == number)
            && !statement.in_proof;
    // `Program` and `Equations` have ways of their own to end a proof.
    if !is_statement || head_has(module, statement, &["Program", "program", "Equations"]) {
        return &[];
    }
    let is_step = |(at, sentence): &(usize, &Sentence)| {
        let word = first_word(module, sentence);
        let is_local = match sentence.command {
            Command::Proof => *at == 0,
            Command::Bullet => true,
            // A plugin's command starts with a capital, as few tactics do.
            Command::Unknown => !word.starts_with(|c: char| c.is_uppercase() || c == '#'),
            _ => WITHIN_PROOF.contains(&word),
        };
        is_local && !matches!(script.actions[number + 1 + at], Action::Replace(_))
    };
    let steps = rest.iter().enumerate().take_while(is_step).count();
    let is_closed = |end: &Sentence| {
        end.command == Command::Close(Ending::Qed) && on_one_line(end.span.of(text)) == "Qed."
    };
    if rest.get(steps).is_some_and(is_closed) { &rest[..=steps] } else { &[] }
}

/// Whether what some of a module's sentences show can depend on more than the statements before
/// them: `Print` and `Search` look into proofs, `Fail` can tell of universes, and a loaded file can
/// do anything.
pub fn sees_into_proofs(module: &Module, script: &Script, numbers: Range<usize>) -> bool {
    let looks_deep = |(number, sentence): (usize, &Sentence)| match script.actions[number] {
        Action::Ask | Action::AskAloud if !numbers.contains(&number) => false,
        Action::Ask => !PLAIN_QUESTIONS.contains(&first_word(module, sentence)),
        Action::AskAloud => true,
        Action::Run | Action::Replace(_) => {
            let text = sentence.span.of(&module.text);
            text.contains("Printing Universes") || text.contains("Suggest Proof Using")
        }
    };
    let reads_files = !script.loaded.is_empty() || !script.named_files.is_empty();
    reads_files || module.source.sentences.iter().enumerate().any(looks_deep)
}
