//! What a section gives to the statements within it: variables, hypotheses and implicit types.

use smallvec::{SmallVec, smallvec};

use super::SentenceId;
use super::command::{Command, Head, text_at};
use super::lexer::{Token, TokenKind};
use super::shape::Shape;
use super::untyped::UntypedReader;
use crate::base::digest_map::DigestMap;
use crate::base::sieve::Sieve;
use crate::base::span::Span;

/// What a group of a section's sentence binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    /// Names with their type: `(x y : T)`.
    Variables,
    /// Instances, as in `` `{Monoid A} ``, which can also bind names that it only uses.
    Instances,
    /// All of the `Context` of `HB.builders`, which every statement up to `HB.end` takes.
    Builder,
    /// The types that names get by default: `Implicit Types x y : T`.
    ImplicitTypes,
}

/// One group of a sentence such as `Variables (T : Type) (x y : T).`
#[derive(Debug)]
pub struct Binding {
    pub kind: BindingKind,
    pub sentence: SentenceId,
    /// Whether its command is `Hypothesis` or `Hypotheses`.
    pub is_hypothesis: bool,
    /// The sentence's command.
    pub command: Span,
    /// Where it stands, with its brackets.
    pub span: Span,
    pub names: SmallVec<[Span; 2]>,
}

/// Gathers what the sections of a source bind, and the words that spell those names.
#[derive(Default)]
pub struct ContextReader {
    pub bindings: Vec<Binding>,
    /// The words that spell a variable's name. A `.glob` lacks many of those in proofs.
    pub variable_words: Vec<Span>,
    pub untyped: UntypedReader,
    /// The names that the open sections bind, and a sieve of them.
    names: DigestMap<()>,
    sieve: Sieve,
}

impl ContextReader {
    /// Reads one sentence.
    pub fn sentence(
        &mut self,
        tokens: &[Token],
        head: &Head,
        sentence: SentenceId,
        in_section: bool,
    ) {
        let is_implicit = text_at(tokens, head.word) == "Implicit"
            && matches!(text_at(tokens, head.word + 1), "Type" | "Types");
        if is_implicit {
            self.groups(tokens, head.word, head.word + 2, sentence, BindingKind::ImplicitTypes);
        } else if in_section
            && matches!(head.command, Command::Variable | Command::Context | Command::Builders)
        {
            self.groups(tokens, head.word, head.body, sentence, BindingKind::Variables);
        }
        if !matches!(head.command, Command::Unknown | Command::Proof | Command::Close(_)) {
            self.untyped.sentence(tokens);
        }
        self.note_variables(tokens, in_section);
    }

    /// Notes the words of a sentence that spell a variable of an open section.
    pub fn note_variables(&mut self, tokens: &[Token], in_section: bool) {
        if !in_section && !self.names.is_empty() {
            (self.names, self.sieve) = Default::default();
        }
        if !self.names.is_empty() {
            for token in tokens {
                if self.sieve.may_have(token.text)
                    && token.is_name()
                    && self.names.get(token.text).is_some()
                {
                    self.variable_words.push(token.span);
                }
            }
        }
    }

    /// The groups of binders in a command. The command stands at `word`, and its groups from `body`
    /// on.
    fn groups(
        &mut self,
        tokens: &[Token],
        word: usize,
        body: usize,
        sentence: SentenceId,
        kind: BindingKind,
    ) {
        let command = tokens[word].span.to(tokens[body - 1].span);
        let end = tokens.len() - usize::from(tokens[tokens.len() - 1].kind == TokenKind::Stop);
        let binders = tokens.get(body..end).unwrap_or_default();
        // In `HB.builders Context T of F T`, the factory after `of` holds for all that follows.
        let is_builder = tokens[word].text == "HB.builders";
        let groups = if is_builder { smallvec![binders] } else { split_into_groups(binders) };
        for group in groups.into_iter().filter(|group| !group.is_empty()) {
            let generalizes = group[0].text == "`";
            let names =
                if is_builder { builder_names(group) } else { names_of(group, generalizes) };
            if kind == BindingKind::ImplicitTypes {
                names.iter().for_each(|name| self.untyped.add_implicit_type(name.text));
            } else {
                for name in &names {
                    self.names.entry(name.text).or_default();
                    self.sieve.add(name.text);
                }
            }
            self.bindings.push(Binding {
                kind: match (is_builder, generalizes) {
                    (true, _) => BindingKind::Builder,
                    (false, true) => BindingKind::Instances,
                    (false, false) => kind,
                },
                sentence,
                is_hypothesis: matches!(tokens[word].text, "Hypothesis" | "Hypotheses"),
                command,
                span: group[0].span.to(group[group.len() - 1].span),
                names: names.iter().map(|name| name.span).collect(),
            });
        }
    }
}

/// Splits binders into groups, of which none is empty. `x y : T` without brackets is one group.
pub(super) fn split_into_groups<'t, 'a>(tokens: &'t [Token<'a>]) -> SmallVec<[&'t [Token<'a>]; 4]> {
    let shape = Shape::new(tokens);
    if shape.find(":").is_some() {
        return smallvec![tokens];
    }
    let mut groups = SmallVec::new();
    let mut start = 0;
    for (index, token) in shape.outermost() {
        if !matches!(token.text, "`" | "(" | "{" | "[") {
            groups.push(&tokens[start..=index]);
            start = index + 1;
        }
    }
    groups
}

/// The names that a builder binds: `R` and `V` in `(R : ringType) V of F R V`.
fn builder_names<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let shape = Shape::new(tokens);
    let end = shape.find("of").or(shape.find("&")).unwrap_or(tokens.len());
    split_into_groups(&tokens[..end]).into_iter().flat_map(|group| names_of(group, false)).collect()
}

/// The names that a group binds. In `` `{H : C a, D b} `` only `H` is named.
fn names_of<'a>(group: &[Token<'a>], generalizes: bool) -> Vec<Token<'a>> {
    let leading = |part: &[Token<'a>]| {
        let from_first =
            &part[part.iter().take_while(|token| "`({[".contains(token.text)).count()..];
        let (names, rest) =
            from_first.split_at(from_first.iter().take_while(|token| token.is_name()).count());
        if !generalizes || text_at(rest, 0) == ":" { names.to_vec() } else { Vec::new() }
    };
    match generalizes {
        true => group.split(|token| token.text == ",").flat_map(leading).collect(),
        false => leading(group),
    }
}
