//! Gathers tokens into sentences, and hands each sentence to the readers of its parts.

use super::checks::Checks;
use super::command::{Command, Ending, Head, is_bullet, text_at};
use super::comments::{Comment, Role};
use super::context::ContextReader;
use super::declaration::{Declarer, InstanceCounts};
use super::dotted::InnerDots;
use super::highlight::Highlighter;
use super::levels::NotationLevel;
use super::lexer::{Lexer, Token, TokenKind};
use super::proof::{ProofFinder, Step};
use super::purpose::{ProofUsing, Provider, Purpose};
use super::scope::{ScopeKind, Scopes};
use super::{DeclarationId, Sentence, SentenceId, Source, ltac2, operands, patterns};
use crate::base::diagnostic::Fault;
use crate::base::id::{Id, push_with_id, with_ids};
use crate::base::name::is_suffix;
use crate::base::span::{Offset, Span};

/// The rest of a longer sentence is shown without highlights, which bounds the memory it takes.
const MOST_TOKENS: usize = 1_000_000;

struct SentenceReader<'r> {
    source: Source,
    scopes: Scopes,
    proofs: ProofFinder,
    highlighter: Highlighter,
    unnamed_instances: InstanceCounts,
    inner_dots: InnerDots<'r>,
    checks: Checks,
    context: ContextReader,
    /// Whether `Set Program Mode` holds, under which any definition can leave obligations.
    is_program_mode: bool,
    /// The last `Goal`, which `Save` can name.
    last_goal: Option<SentenceId>,
}

/// Reads a text's sentences. The comments are as the lexer gives them, with no frame joined.
pub fn read(text: &str, inner_dots: &[Offset]) -> Source {
    let mut reader = SentenceReader {
        source: Source::default(),
        scopes: Scopes::new(text.len()),
        proofs: ProofFinder::default(),
        highlighter: Highlighter::default(),
        unnamed_instances: InstanceCounts::default(),
        inner_dots: InnerDots::new(inner_dots),
        checks: Checks::default(),
        context: ContextReader::default(),
        is_program_mode: false,
        last_goal: None,
    };
    reader.reserve_for(text.len());
    reader.tokens(text);
    reader.finish()
}

impl SentenceReader<'_> {
    /// Makes room for the longest lists by guesses from real sources, which spare most of the growing.
    fn reserve_for(&mut self, bytes: usize) {
        let guess = |bytes_each: usize| (bytes / bytes_each).min(1 << 16);
        self.source.sentences.reserve(guess(32));
        self.source.declarations.reserve(guess(96));
        self.highlighter.highlights.reserve(guess(12));
        self.highlighter.tactic_words.reserve(guess(32));
        self.context.variable_words.reserve(guess(24));
    }

    fn tokens(&mut self, text: &str) {
        let mut sentence: Vec<Token> = Vec::new();
        let mut line_has_code = false;
        let mut lexer = Lexer::new(text);
        while let Some(mut token) = lexer.next() {
            let Token { kind, span, .. } = token;
            match kind {
                TokenKind::Blank => line_has_code &= !token.text.bytes().any(|byte| byte == b'\n'),
                TokenKind::Comment => {
                    self.source.comments.push(Comment::read(text, span, line_has_code));
                }
                TokenKind::OpenComment => {
                    self.source.comments.push(Comment { span, body: span, role: Role::Unclosed });
                    let hint = "close it with `*)`; a lone `\"` inside hides that";
                    self.unclosed(span, "this comment never closes", hint);
                }
                _ => {
                    if kind == TokenKind::OpenString {
                        let hint = "close it; the rest of the file is shown as part of it";
                        self.unclosed(span, "this string or quotation never closes", hint);
                    } else if kind == TokenKind::Stop && self.inner_dots.has(text, &sentence, token)
                    {
                        token.kind = TokenKind::Symbol;
                    }
                    line_has_code = true;
                    sentence.truncate(MOST_TOKENS);
                    sentence.push(token);
                    let next = text.as_bytes().get(span.end as usize).copied();
                    if token.kind == TokenKind::Stop {
                        self.sentence(&sentence, Head::read(&sentence));
                        sentence.clear();
                    } else if token.kind == TokenKind::Symbol && is_bullet(&sentence, next) {
                        self.sentence(&sentence, Head::of(Command::Bullet));
                        sentence.clear();
                    }
                }
            }
            // Most tokens only go on with a sentence that no bullet can be.
            if sentence.first().is_some_and(Token::is_name) {
                let before = sentence.len();
                lexer.take_plain(&mut sentence, MOST_TOKENS);
                line_has_code |= sentence.len() > before;
            }
        }
        if !sentence.is_empty() {
            self.sentence(&sentence, Head::read(&sentence));
        }
    }

    fn unclosed(&mut self, span: Span, message: &'static str, hint: &'static str) {
        self.source.faults.push(Fault::new(span.start, "unclosed-token", message, hint));
    }

    /// Reads one sentence, which has at least one token.
    fn sentence(&mut self, tokens: &[Token], head: Head) {
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let word = text_at(tokens, head.word);
        // Outside a proof, an unknown word in capitals is a plugin's command: `QuickChick p.`
        let is_tactic = self.proofs.in_proof() || !word.starts_with(char::is_uppercase);
        self.highlighter.sentence(tokens, &head, is_tactic);
        if matches!(head.command, Command::Unknown | Command::Bullet) && head.word == 0 {
            return self.tactic(tokens, head.command, span, is_tactic);
        }

        // What `HB.builders` binds belongs to the section that it opens.
        let opens_first = head.command == Command::Builders && !head.undone;
        if opens_first {
            self.step_scopes(tokens, &head, span);
        }
        let scope = self.scopes.current();
        let declared_before = self.source.declarations.len();
        let mut command = head.command;
        let mut is_whole = false;
        if !head.undone {
            is_whole = self.declare(tokens, &head, span);
            self.note_names(tokens, &head);
            let declared = &mut self.source.declarations[declared_before..];
            self.checks.sentence(tokens, &head, scope, declared);
            self.learn_notation(tokens, &head);
            if !opens_first {
                self.step_scopes(tokens, &head, span);
            }
        } else if command != Command::Unknown {
            // `Fail Qed.` closes nothing.
            command = Command::Undone;
        }
        let declarations = &mut self.source.declarations;
        declarations[declared_before..].sort_by_key(|declaration| declaration.span.start);
        let mut declared = (declared_before..declarations.len()).map(DeclarationId::new);
        let owner = declared.find(|&id| !declarations[id].implied);

        self.follow_obligations(tokens, &head, owner);
        let owner = match (command, owner) {
            (Command::Close(_), Some(saved)) => {
                self.save_as(saved);
                None
            }
            _ => owner,
        };
        let sentence = Sentence {
            span,
            command,
            in_proof: false,
            purpose: Purpose::of(tokens, &head, owner.is_some()),
            using: ProofUsing::of(tokens, &head),
            provider: Provider::of(tokens, &head),
            owner,
            scope,
        };
        let id = push_with_id(&mut self.source.sentences, sentence);
        if word == "Goal" {
            self.last_goal = Some(id);
        }
        let closes_all = word == "Abort" && text_at(tokens, head.word + 1) == "All";
        self.proofs.step(&mut self.source.sentences, Step { is_tactic, is_whole, closes_all });
    }

    /// Reads a tactic, or a bullet or an unknown command, which declare nothing either. Half of all
    /// sentences are such, so they skip the readers that have nothing to find in them.
    fn tactic(&mut self, tokens: &[Token], command: Command, span: Span, is_tactic: bool) {
        let scope = self.scopes.current();
        self.context.note_variables(tokens, self.scopes.all[scope].kind == ScopeKind::Section);
        self.source.sentences.push(Sentence {
            span,
            command,
            in_proof: false,
            purpose: Purpose::Content,
            using: ProofUsing::Unsaid,
            provider: Provider::Other,
            owner: None,
            scope,
        });
        let step = Step { is_tactic, is_whole: true, closes_all: false };
        self.proofs.step(&mut self.source.sentences, step);
    }

    /// Notes the level of a notation that this sentence declares, and how it uses dots.
    fn learn_notation(&mut self, tokens: &[Token], head: &Head) {
        use Command::*;
        let is_reserved = text_at(tokens, head.word) == "Reserved";
        if is_reserved || matches!(head.command, Notation | Infix | TacticNotation) {
            let scope = self.scopes.current();
            let is_local = head.local || self.scopes.all[scope].kind == ScopeKind::Section;
            self.inner_dots.learn(&tokens[head.word..], head.command, is_local.then_some(scope));
            if head.command != TacticNotation {
                self.source.levels.extend(NotationLevel::of(&tokens[head.word..]));
            }
        }
    }

    /// Enters or leaves a module or a section. What was local to one ends with it.
    fn step_scopes(&mut self, tokens: &[Token], head: &Head, span: Span) {
        let before = self.scopes.current();
        self.scopes.step(tokens, head, span, &mut self.source.faults);
        if head.command == Command::End && self.scopes.current() != before {
            self.inner_dots.leave(before);
            self.checks.leave(before);
        }
    }

    /// Finds the names that a `.glob` has wrong, or not at all.
    fn note_names(&mut self, tokens: &[Token], head: &Head) {
        use Command::*;
        let sentence = SentenceId::new(self.source.sentences.len());
        let in_section = self.scopes.all[self.scopes.current()].kind == ScopeKind::Section;
        self.context.sentence(tokens, head, sentence, in_section);
        let operands_before = self.source.operands.len();
        operands::find(tokens, head, &mut self.source.operands);
        if head.command == Hint && text_at(tokens, head.word + 1) == "Constructors" {
            self.source.hinted_inductives.extend(&self.source.operands[operands_before..]);
        }
        let operands = &self.source.operands[operands_before..];
        match (text_at(tokens, head.word), text_at(tokens, head.word + 1), operands) {
            ("Existing", "Instance" | "Instances", _) => {
                let is_local = head.local || (in_section && !head.global);
                self.source.existing_instances.extend(operands.iter().map(|&it| (it, is_local)));
            }
            ("Coercion", _, &[_, from, to]) => self.source.coercions.push([from, to]),
            _ => {}
        }
        if text_at(tokens, head.word) == "Ltac2" && head.command != TacticNotation {
            ltac2::find(tokens, head, &mut self.source.ltac2_words);
        }
        // A tactic's `match` has patterns of another kind.
        let holds_tactics = matches!(
            head.command,
            Unknown | Bullet | Proof | Hint | Ltac | Ltac2 | TacticNotation | TacticSetting
        );
        if !holds_tactics {
            patterns::find(
                tokens,
                text_at(tokens, head.word) == "Equations",
                &mut self.source.pattern_names,
            );
        }
    }

    /// Keeps track of whose obligations come next. `declared` is what this sentence declares.
    fn follow_obligations(
        &mut self,
        tokens: &[Token],
        head: &Head,
        declared: Option<DeclarationId>,
    ) {
        /// How far back `Next Obligation of f` is looked for.
        const REACH: usize = 1000;
        use Command::*;
        let word = |ahead| text_at(tokens, head.word + ahead);
        match head.command {
            Other if (word(1), word(2)) == ("Program", "Mode") => {
                self.is_program_mode = word(0) == "Set"
            }
            Obligation | AdmitObligations => {
                let of = tokens.iter().position(|token| token.text == "of");
                let named = of.and_then(|of| {
                    let mut recent = with_ids(&self.source.declarations).rev().take(REACH);
                    recent.find(|(_, found)| is_suffix(text_at(tokens, of + 1), &found.name))
                });
                self.proofs.address_next_obligation(named.map(|(id, _)| id));
            }
            Definition | Fixpoint | Instance | Theorem if self.is_program_mode => {
                self.proofs.expect_obligations_of(declared)
            }
            _ if head.program || word(0) == "Equations" => {
                self.proofs.expect_obligations_of(declared)
            }
            _ => {}
        }
    }

    /// Gives the innermost proof to the name of `Save kept.`, with the statement that opened it.
    /// If that statement had a name, Rocq never defines it.
    fn save_as(&mut self, saved: DeclarationId) {
        let Source { declarations, sentences, .. } = &mut self.source;
        if let Some(draft) = self.proofs.rename_innermost(saved) {
            declarations[draft].aborted = true;
            declarations[saved].statement = declarations[draft].statement;
            declarations[saved].kind = declarations[draft].kind;
            sentences[declarations[draft].sentence].owner = Some(saved);
        } else if let Some(goal) = self.last_goal.take() {
            sentences[goal].owner = Some(saved);
            declarations[saved].statement = sentences[goal].span;
        }
    }

    /// Gives whether the sentence leaves no goal to prove.
    fn declare(&mut self, tokens: &[Token], head: &Head, span: Span) -> bool {
        let mut declarer = Declarer {
            found: &mut self.source.declarations,
            unnamed: &mut self.unnamed_instances,
            scopes: &self.scopes,
            head,
            span,
            sentence: SentenceId::new(self.source.sentences.len()),
        };
        declarer.read(tokens)
    }

    fn finish(self) -> Source {
        let SentenceReader { mut source, scopes, proofs, highlighter, context, .. } = self;
        (source.bindings, source.variable_words) = (context.bindings, context.variable_words);
        source.untyped_words = context.untyped.found;
        source.proofs = proofs.finish(&source.sentences, &mut source.faults);
        source.scopes = scopes.all;
        let runs = source.sentences.chunk_by(|a, b| a.scope == b.scope);
        source.scope_runs =
            runs.filter_map(<[_]>::last).map(|last| (last.span.end, last.scope)).collect();
        source.requirements = scopes.requirements;
        source.highlights = highlighter.highlights;
        source.tactic_words = highlighter.tactic_words;
        mark_aborted(&mut source);
        // The longest lists. All modules are held at once, so their spare room adds up.
        source.sentences.shrink_to_fit();
        source.declarations.shrink_to_fit();
        source.highlights.shrink_to_fit();
        source.tactic_words.shrink_to_fit();
        source.variable_words.shrink_to_fit();
        source.untyped_words.shrink_to_fit();
        source.proofs.shrink_to_fit();
        source.scopes.shrink_to_fit();
        source.bindings.shrink_to_fit();
        source
    }
}

fn mark_aborted(source: &mut Source) {
    // An obligation that is given up can be tried again.
    let is_obligation = |first: &Sentence| first.command == Command::Obligation;
    let mut statements: Vec<SentenceId> = Vec::new();
    for proof in source.proofs.iter().filter(|proof| proof.ending == Ending::Abort) {
        if let Some(owner) = proof.owner
            && !source.sentence_near(proof.span.start).is_some_and(is_obligation)
        {
            statements.push(source.declarations[owner].sentence);
        }
    }
    statements.dedup();
    for statement in statements {
        for id in source.declared_by(statement) {
            source.declarations[id].aborted = true;
        }
    }
}
