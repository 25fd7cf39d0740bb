//! Finds proofs in any layout, from the run of sentences.

use std::cmp::Reverse;

use super::command::{Command, Ending};
use super::{DeclarationId, Sentence, SentenceId};
use crate::base::diagnostic::{Fault, NESTING_LIMIT};
use crate::base::id::Id;
use crate::base::span::{Offset, Span};

/// One proof of a source.
#[derive(Clone, Copy, Debug)]
pub struct Proof {
    /// Where it stands, from its first sentence to its closing one.
    pub span: Span,
    /// The sentence that stays in sight, such as `Proof.`; empty where the author wrote none.
    pub opener: Span,
    pub ending: Ending,
    /// Whether it can be folded. A bare `Admitted.` cannot, nor `Proof term.`, nor one past the
    /// nesting limit.
    pub folds: bool,
    /// The declaration that it proves.
    pub owner: Option<DeclarationId>,
}

/// What the reader has found out about a sentence.
pub struct Step {
    /// Whether it is a tactic, if its command is unknown.
    pub is_tactic: bool,
    /// Whether it has its body, as `Definition d := 0.` has, if it is a statement.
    pub is_whole: bool,
    /// Whether it is `Abort All`, which ends every open proof.
    pub closes_all: bool,
}

/// A statement that may be followed by a proof, or a proof that is under way.
struct Open {
    /// The proof's first sentence, once there is one.
    first: Option<SentenceId>,
    owner: Option<DeclarationId>,
    /// Whether only unknown words speak for it. Those may be a plugin's commands: `derive nat.`
    is_doubtful: bool,
}

impl Open {
    fn new(first: Option<SentenceId>, owner: Option<DeclarationId>) -> Open {
        Open { first, owner, is_doubtful: false }
    }
}

/// Finds the proofs among a source's sentences, as they are read.
#[derive(Default)]
pub struct ProofFinder {
    /// The innermost last.
    open: Vec<Open>,
    /// The first of the unknown sentences since the last known command.
    unknown_since: Option<SentenceId>,
    /// Where proofs first nested past the limit.
    too_deep: Option<Offset>,
    /// The declaration that obligations belong to.
    program: Option<DeclarationId>,
    /// The `f` of `Next Obligation of f`.
    addressed: Option<DeclarationId>,
    proofs: Vec<Proof>,
    faults: Vec<Fault>,
}

fn last_of(sentences: &[Sentence]) -> SentenceId {
    SentenceId::new(sentences.len() - 1)
}

/// The declaration whose body a `Proof` goes on with. A body can leave goals too: `#[refine]
/// Instance i : C := {}. Proof. …`
fn declared_just_before(sentences: &[Sentence]) -> Option<DeclarationId> {
    use Command::*;
    match sentences {
        [.., Sentence { command: Definition | Fixpoint | Instance | Theorem, owner, .. }, _] => {
            *owner
        }
        _ => None,
    }
}

impl ProofFinder {
    /// Whether a proof is open.
    pub fn in_proof(&self) -> bool {
        !self.open.is_empty()
    }

    /// Notes whose obligations may follow from here on.
    pub fn expect_obligations_of(&mut self, declaration: Option<DeclarationId>) {
        self.program = declaration;
    }

    /// Notes whose obligation the next one is.
    pub fn address_next_obligation(&mut self, declaration: Option<DeclarationId>) {
        self.addressed = declaration;
    }

    /// Makes the innermost proof that of `declaration`, and gives whose it was.
    pub fn rename_innermost(&mut self, declaration: DeclarationId) -> Option<DeclarationId> {
        self.open.last_mut()?.owner.replace(declaration)
    }

    /// Reads the last of `sentences`.
    pub fn step(&mut self, sentences: &mut [Sentence], step: Step) {
        use Command::*;
        let current = last_of(sentences);
        let Sentence { command, owner, span, .. } = sentences[current];
        match command {
            Theorem | Definition | Fixpoint | Registration | Let | Instance | Goal => {
                self.drop_statement();
                if !step.is_whole {
                    self.open.push(Open::new(None, owner));
                }
            }
            Obligation => {
                self.drop_statement();
                self.open.push(Open::new(Some(current), self.addressed.or(self.program)));
            }
            Proof | Bullet => self.begin(sentences),
            Unknown if step.is_tactic => self.begin(sentences),
            ProofTerm => self.close(sentences, Ending::Qed),
            Close(ending) if step.closes_all => {
                while self.in_proof() {
                    self.close(sentences, ending);
                }
            }
            Close(ending) => self.close(sentences, ending),
            AdmitObligations => {
                self.open.push(Open::new(None, self.addressed.or(self.program)));
                self.close(sentences, Ending::Admitted);
            }
            Module | Section | End => self.abandon(sentences),
            Inductive | Record | Class | Axiom | Variable | Context => self.drop_statement(),
            _ => {}
        }
        self.unknown_since = match command {
            Unknown | Bullet => self.unknown_since.or(Some(current)),
            _ => None,
        };
        if self.open.len() > NESTING_LIMIT {
            self.too_deep.get_or_insert(span.start);
        }
    }

    /// A statement that no proof followed was whole in itself.
    fn drop_statement(&mut self) {
        self.open.pop_if(|open| open.first.is_none() || open.is_doubtful);
    }

    fn begin(&mut self, sentences: &[Sentence]) {
        use Command::*;
        let first = Some(last_of(sentences));
        let is_announced = sentences[last_of(sentences)].command == Proof;
        if let Some(open) = self.open.last_mut() {
            // In `derive t. Strange s. Proof. …` the proof starts only now.
            if open.is_doubtful && is_announced {
                *open = Open::new(first, None);
            }
            open.first = open.first.or(first);
            return;
        }
        let owner = declared_just_before(sentences);
        self.open.push(Open { first, owner, is_doubtful: !is_announced });
    }

    fn close(&mut self, sentences: &mut [Sentence], ending: Ending) {
        let last = last_of(sentences);
        // In `Strange a. Esimpl. Qed.` the first unknown sentence must be the statement.
        let after_unknown = self.unknown_since.map(|first| SentenceId::new(first.index() + 1));
        let open =
            self.open.pop().unwrap_or(Open::new(after_unknown, declared_just_before(sentences)));
        let first = open.first.unwrap_or(last);

        let start = sentences[first].span;
        let is_announced = matches!(sentences[first].command, Command::Proof | Command::Obligation);
        let is_within_limit = self.open.len() < NESTING_LIMIT;
        self.proofs.push(Proof {
            span: start.to(sentences[last].span),
            opener: if is_announced { start } else { Span::empty_at(start.start) },
            ending,
            folds: first < last && is_within_limit,
            owner: open.owner,
        });
        if is_within_limit {
            for sentence in &mut sentences[first.index()..] {
                if sentence.owner.is_none() {
                    sentence.owner = open.owner;
                    sentence.in_proof = true;
                }
            }
        }
    }

    /// Gives up the open proofs, since none goes on past the edge of a module or a section.
    fn abandon(&mut self, sentences: &[Sentence]) {
        for open in self.open.drain(..) {
            let Some(first) = open.first.map(|first| sentences[first]) else { continue };
            if !open.is_doubtful {
                self.faults.push(Fault::new(
                    first.span.start,
                    "unclosed-proof",
                    "this proof never closes, so it is not folded",
                    "end it with `Qed.`, `Defined.`, `Admitted.` or `Abort.`",
                ));
            }
        }
    }

    /// The proofs in the order of their starts.
    pub fn finish(mut self, sentences: &[Sentence], faults: &mut Vec<Fault>) -> Vec<Proof> {
        self.abandon(sentences);
        faults.append(&mut self.faults);
        faults.extend(self.too_deep.map(|at| Fault::too_deep(at, "proofs are")));
        self.proofs.sort_by_key(|proof| (proof.span.start, Reverse(proof.span.end)));
        self.proofs
    }
}
