//! Finds proofs in any layout, from the run of sentences.

use super::Sentence;
use super::command::{Command, Ending};
use crate::diagnostic::{Fault, NESTING_LIMIT};
use crate::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Proof {
    /// From its first sentence to its closing one.
    pub span: Span,
    /// The sentence that stays in sight; empty where the author wrote none.
    pub opener: Span,
    pub ending: Ending,
    /// False for a bare `Admitted.`, for `Proof term.`, and past the nesting limit.
    pub folds: bool,
    /// The declaration that it proves.
    pub owner: Option<u32>,
}

/// A statement that may be followed by a proof, or a proof that is under way.
struct Open {
    /// The proof's first sentence, once there is one.
    first: Option<usize>,
    owner: Option<u32>,
}

#[derive(Default)]
pub struct ProofFinder {
    open: Vec<Open>,
    /// The first of the unknown sentences since the last known command.
    unknown_run: Option<usize>,
    too_deep: Option<u32>,
    /// The declaration that obligations belong to.
    program: Option<u32>,
    proofs: Vec<Proof>,
    faults: Vec<Fault>,
}

impl ProofFinder {
    pub fn in_proof(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn set_program(&mut self, declaration: Option<u32>) {
        self.program = declaration;
    }

    /// Reads the last of `sentences`. `has_body` is whether it defines its name with `:=`.
    pub fn step(&mut self, sentences: &mut [Sentence], is_tactic: bool, has_body: bool) {
        use Command::*;
        let index = sentences.len() - 1;
        let Sentence { command, owner, span, .. } = sentences[index];
        match command {
            Theorem | Definition | Fixpoint | Registration | Let | Instance | Goal => {
                self.drop_statement();
                if !has_body {
                    self.open.push(Open { first: None, owner });
                }
            }
            Obligation => {
                self.drop_statement();
                self.open.push(Open { first: Some(index), owner: self.program });
            }
            Proof => self.begin(sentences),
            Unknown if is_tactic => self.begin(sentences),
            ProofTerm => self.close(sentences, Ending::Qed),
            Close(ending) => self.close(sentences, ending),
            AdmitObligations => {
                self.open.push(Open { first: None, owner: self.program });
                self.close(sentences, Ending::Admitted);
            }
            Module | Section | End => self.abandon(sentences),
            Inductive | Record | Class | Axiom | Variable | Context => self.drop_statement(),
            _ => {}
        }
        if command != Unknown {
            self.unknown_run = None;
        } else if self.unknown_run.is_none() {
            self.unknown_run = Some(index);
        }
        if self.open.len() > NESTING_LIMIT {
            self.too_deep.get_or_insert(span.start);
        }
    }

    /// A statement that no proof followed was whole in itself.
    fn drop_statement(&mut self) {
        self.open.pop_if(|open| open.first.is_none());
    }

    fn begin(&mut self, sentences: &[Sentence]) {
        let first = Some(sentences.len() - 1);
        match self.open.last_mut() {
            Some(open) => open.first = open.first.or(first),
            // A body can leave goals too, under `#[refine]` or `Function`.
            None => {
                let defines = |before: &&Sentence| {
                    matches!(
                        before.command,
                        Command::Definition
                            | Command::Fixpoint
                            | Command::Instance
                            | Command::Theorem
                    )
                };
                let statement = sentences.iter().nth_back(1).filter(defines);
                self.open.push(Open { first, owner: statement.and_then(|before| before.owner) });
            }
        }
    }

    fn close(&mut self, sentences: &mut [Sentence], ending: Ending) {
        let last = sentences.len() - 1;
        // After a command that we do not know, the tactics may be unknown too.
        let after_unknown = self.unknown_run.map(|statement| statement + 1);
        let open = self.open.pop().unwrap_or(Open { first: after_unknown, owner: None });
        let first = open.first.unwrap_or(last);
        let start = sentences[first].span;
        let announced = matches!(sentences[first].command, Command::Proof | Command::Obligation);
        let within_limit = self.open.len() < NESTING_LIMIT;
        self.proofs.push(Proof {
            span: start.to(sentences[last].span),
            opener: if announced { start } else { Span { end: start.start, ..start } },
            ending,
            folds: first < last && within_limit,
            owner: open.owner,
        });
        if within_limit {
            for sentence in sentences[first..].iter_mut().filter(|s| s.owner.is_none()) {
                (sentence.owner, sentence.in_proof) = (open.owner, true);
            }
        }
    }

    fn abandon(&mut self, sentences: &[Sentence]) {
        for open in self.open.drain(..) {
            let Some(first) = open.first.map(|first| sentences[first]) else { continue };
            if first.command != Command::Unknown || open.owner.is_some() {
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
        self.proofs.sort_by_key(|proof| (proof.span.start, std::cmp::Reverse(proof.span.end)));
        self.proofs
    }
}
