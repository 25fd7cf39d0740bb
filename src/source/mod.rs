//! Reads a module's text: sentences, proofs, comments and declarations, all as spans.
//!
//! Reading cannot fail. What is wrong with the text comes back as faults.

mod command;
mod comments;
mod declaration;
mod highlight;
mod kind;
pub mod lexer;
pub mod notation;
mod proof;
mod regions;
mod scope;
mod shape;
#[cfg(test)]
mod tests;

pub use command::{Command, Ending};
pub use comments::{Comment, Dialect, Role};
pub use declaration::{Declaration, Reach};
pub use highlight::{Highlight, Style, highlight_term};
pub use kind::Kind;
pub use proof::Proof;
pub use regions::{Details, Extent};
pub use scope::{Opening, Requirement, Scope, ScopeKind};

use crate::diagnostic::Fault;
use crate::span::Span;
use command::Head;
use lexer::{Lexer, Token, TokenKind};

/// The rest of a longer sentence is shown without highlights, which bounds the memory it takes.
const MOST_TOKENS: usize = 1_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Sentence {
    pub span: Span,
    pub command: Command,
    pub in_proof: bool,
    /// The first declaration that it makes, or the one that it helps to prove.
    pub owner: Option<u32>,
    pub scope: u32,
}

/// Every list is in the order of the text.
#[derive(Debug, Default)]
pub struct Source {
    pub sentences: Vec<Sentence>,
    pub proofs: Vec<Proof>,
    pub comments: Vec<Comment>,
    pub declarations: Vec<Declaration>,
    pub scopes: Vec<Scope>,
    pub requirements: Vec<Requirement>,
    /// Of the code only, not of its comments.
    pub highlights: Vec<Highlight>,
    pub tactic_words: Vec<Span>,
    /// What the page leaves out, apart from comments. These do not overlap.
    pub omitted: Vec<Span>,
    pub details: Vec<Details>,
    pub faults: Vec<Fault>,
}

impl Source {
    pub fn parse(text: &str, extent: Extent) -> Source {
        let mut reader = Reader {
            source: Source::default(),
            scopes: scope::Scopes::new(text.len()),
            proofs: proof::ProofFinder::default(),
            highlighter: highlight::Highlighter::default(),
            unnamed_instances: Default::default(),
        };
        reader.read(text);
        let Reader { mut source, scopes, proofs, highlighter, .. } = reader;
        source.proofs = proofs.finish(&source.sentences, &mut source.faults);
        (source.scopes, source.requirements) = (scopes.all, scopes.requirements);
        (source.highlights, source.tactic_words) =
            (highlighter.highlights, highlighter.tactic_words);
        let code_start = source.sentences.first().map_or(u32::MAX, |first| first.span.start);
        source.comments = comments::join_frames(text, &source.comments, code_start);
        source.attach_docs(text);
        source.mark_aborted();
        regions::find(&mut source, text.len(), extent);
        source
    }

    /// The sentence that holds `at`, else the next one, else the last.
    pub fn sentence_near(&self, at: u32) -> Option<usize> {
        let next = self.sentences.partition_point(|sentence| sentence.span.end <= at);
        Some(next.min(self.sentences.len().checked_sub(1)?))
    }

    pub fn comment_at(&self, at: u32) -> Option<&Comment> {
        let next = self.comments.partition_point(|comment| comment.span.end <= at);
        self.comments.get(next).filter(|comment| comment.span.contains(at))
    }

    pub fn scope_at(&self, at: u32) -> u32 {
        self.sentence_near(at).map_or(0, |sentence| self.sentences[sentence].scope)
    }

    /// A scope and those around it, innermost first.
    pub fn enclosing(&self, scope: u32) -> impl Iterator<Item = (u32, &Scope)> {
        let numbers =
            std::iter::successors(Some(scope), |&scope| self.scopes[scope as usize].parent);
        numbers.map(|number| (number, &self.scopes[number as usize]))
    }

    fn mark_aborted(&mut self) {
        for proof in self.proofs.iter().filter(|proof| proof.ending == Ending::Abort) {
            // An obligation that is given up can be tried again.
            let first = self.sentence_near(proof.span.start).map(|first| self.sentences[first]);
            let is_obligation = first.is_some_and(|first| first.command == Command::Obligation);
            let Some(owner) = proof.owner.filter(|_| !is_obligation) else { continue };
            let mutual = &mut self.declarations[owner as usize..];
            let sentence = mutual[0].sentence;
            let stated =
                mutual.iter_mut().take_while(|one| one.sentence == sentence && !one.aborted);
            stated.for_each(|declaration| declaration.aborted = true);
        }
    }

    fn attach_docs(&mut self, text: &str) {
        let only = |from: u32, to: u32, allowed: &[u8]| {
            let between = text.as_bytes().get(from as usize..to as usize).unwrap_or(b"?");
            between.len() < 200 && between.iter().all(|byte| allowed.contains(byte))
        };
        for declaration in &mut self.declarations {
            let statement = declaration.statement;
            let next =
                self.comments.partition_point(|comment| comment.span.start < statement.start);
            let before = next.checked_sub(1).filter(|&index| {
                let Comment { span, role, .. } = self.comments[index];
                matches!(role, Role::Doc(Dialect::Classic | Dialect::Markdown))
                    && only(span.end, statement.start, b" \t\n|")
            });
            let after = self.comments.partition_point(|comment| comment.span.start < statement.end);
            let beside = self.comments.get(after).is_some_and(|comment| {
                comment.role == Role::Beside && only(statement.end, comment.span.start, b" \t;.}")
            });
            declaration.doc = before.or(beside.then_some(after)).map(|index| index as u32);
        }
    }
}

struct Reader {
    source: Source,
    scopes: scope::Scopes,
    proofs: proof::ProofFinder,
    highlighter: highlight::Highlighter,
    unnamed_instances: rustc_hash::FxHashMap<String, usize>,
}

impl Reader {
    fn read(&mut self, text: &str) {
        let mut tokens = Vec::new();
        let mut after_code = false;
        let mut lexer = Lexer::new(text);
        while let Some(token) = lexer.skip_spaces().next() {
            match token.kind {
                TokenKind::Blank => after_code &= !token.text.bytes().any(|byte| byte == b'\n'),
                TokenKind::Comment => {
                    self.source.comments.push(Comment::read(text, token.span, after_code));
                }
                TokenKind::OpenComment => {
                    let Token { span, .. } = token;
                    self.source.comments.push(Comment { span, body: span, role: Role::Unclosed });
                    let hint = "close it with `*)`; a lone `\"` inside hides that";
                    self.unclosed(span, "this comment never closes", hint);
                }
                kind => {
                    if kind == TokenKind::OpenString {
                        let hint = "close it; the rest of the file is shown as part of it";
                        self.unclosed(token.span, "this string or quotation never closes", hint);
                    }
                    after_code = true;
                    tokens.truncate(MOST_TOKENS);
                    tokens.push(token);
                    if kind == TokenKind::Stop || is_bullet_or_brace(&tokens) {
                        self.sentence(&tokens);
                        tokens.clear();
                    }
                }
            }
        }
        self.sentence(&tokens);
    }

    fn unclosed(&mut self, span: Span, message: &'static str, hint: &'static str) {
        self.source.faults.push(Fault::new(span.start, "unclosed-token", message, hint));
    }

    fn sentence(&mut self, tokens: &[Token]) {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return };
        let span = first.span.to(last.span);
        // A bullet tells nothing new, so it joins the tactic before it.
        if let Some(before) =
            self.source.sentences.last_mut().filter(|before| before.command == Command::Unknown)
            && is_bullet_or_brace(tokens)
        {
            before.span.end = span.end;
            return;
        }
        let head = Head::read(tokens);
        let word = command::text_at(tokens, head.word);
        let is_tactic = self.proofs.in_proof() || !word.starts_with(char::is_uppercase);
        self.highlighter.sentence(tokens, &head, is_tactic);

        let source = &mut self.source;
        let (known, scope) = (source.declarations.len(), self.scopes.current());
        let mut command = head.command;
        let mut has_body = false;
        if !head.undone {
            let mut declarer = declaration::Declarer {
                found: &mut source.declarations,
                unnamed: &mut self.unnamed_instances,
                scopes: &self.scopes,
                head: &head,
                span,
                sentence: source.sentences.len() as u32,
            };
            has_body = declarer.read(tokens);
            source.declarations[known..].sort_by_key(|declaration| declaration.span.start);
            self.scopes.step(tokens, &head, span, &mut source.faults);
        } else if command != Command::Unknown {
            command = Command::Other;
        }
        let owner =
            (known..source.declarations.len()).find(|&index| !source.declarations[index].implied);
        let owner = owner.map(|index| index as u32);
        if head.program || word == "Equations" {
            self.proofs.set_program(owner);
        }
        source.sentences.push(Sentence { span, command, in_proof: false, owner, scope });
        self.proofs.step(&mut source.sentences, is_tactic, has_body);
    }
}

/// These are whole sentences without a dot.
fn is_bullet_or_brace(tokens: &[Token]) -> bool {
    match tokens {
        [only] => matches!(only.text, "-" | "+" | "*" | "{" | "}"),
        [goal, colon, brace] => {
            goal.kind == TokenKind::Number && colon.text == ":" && brace.text == "{"
        }
        [open, _, _, colon, brace] => open.text == "[" && colon.text == ":" && brace.text == "{",
        _ => false,
    }
}
