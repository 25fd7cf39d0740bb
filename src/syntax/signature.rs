//! The parts of a statement: what it binds, what it supposes, and what it concludes.
//!
//! Few statements are asked for these, so they are read on request, from their spans.

use smallvec::SmallVec;

use super::context::split_into_groups;
use super::lexer::{Lexer, Token, TokenKind};
use super::shape::Shape;
use crate::base::span::Span;

/// The parts of what follows a declaration's name.
#[derive(Default)]
pub struct Signature {
    /// Its binders that have a type, and what stands left of its arrows.
    pub premises: Vec<Premise>,
    /// The names that it binds with no type, as an abbreviation does.
    pub parameters: Vec<Span>,
    pub conclusion: Option<Application>,
    pub body: Option<Application>,
    /// Whether `::` or `:>` stands before its type, which makes a field an instance.
    pub is_substructure: bool,
}

/// Something that a statement supposes.
pub struct Premise {
    /// The names that it binds, if it binds any.
    pub names: Option<Span>,
    pub term: Application,
    /// Whether it is a class for certain, as in `` `{Monoid A} ``.
    pub is_class: bool,
}

/// A term, as far as it is a name with arguments.
#[derive(Clone)]
pub struct Application {
    pub span: Span,
    /// Its first name: `Countable` in `Countable (list A)`.
    pub head: Option<Span>,
    /// The first name of each argument, unless that has an operator: `list`.
    pub arguments: Vec<Option<Span>>,
}

impl Signature {
    /// Reads `{A} `{C A} : forall x, P x -> Q x := body.`, which stands at `span`.
    pub fn read(text: &str, span: Span) -> Signature {
        let tokens = tokens_at(text, span);
        let shape = Shape::new(&tokens);
        let end = shape.body_mark().unwrap_or(tokens.len());
        let colon = shape.find(":").filter(|&colon| colon < end);
        let mut signature = Signature {
            premises: premises_of(&tokens[..colon.unwrap_or(end)]),
            parameters: tokens[..end]
                .iter()
                .map_while(|it| it.is_name().then_some(it.span))
                .collect(),
            body: tokens.get(end + 1..).and_then(|body| application(without_eval(body))),
            ..Signature::default()
        };
        if let Some(colon) = colon {
            let marks = tokens[colon + 1..end].iter().take_while(|it| matches!(it.text, ":" | ">"));
            let start = colon + 1 + marks.count();
            signature.is_substructure = start > colon + 1;
            signature.read_type(&tokens[start..end]);
        }
        signature
    }

    fn read_type(&mut self, tokens: &[Token]) {
        let shape = Shape::new(without_priority(tokens));
        let (mut start, mut binds) = (0, false);
        for (index, token) in shape.outermost() {
            match token.text {
                "forall" | "∀" if index == start => binds = true,
                "," if binds => {
                    self.premises.extend(premises_of(&tokens[start + 1..index]));
                    (start, binds) = (index + 1, false);
                }
                "->" | "→" if !binds => {
                    let supposed = application(&tokens[start..index]);
                    self.premises.extend(supposed.map(|term| Premise {
                        names: None,
                        term,
                        is_class: false,
                    }));
                    start = index + 1;
                }
                _ => {}
            }
        }
        self.conclusion = application(&shape.tokens[start..]);
    }
}

/// What the binders at `span` suppose.
pub fn premises_at(text: &str, span: Span) -> Vec<Premise> {
    premises_of(&tokens_at(text, span))
}

/// The first name of the type in `[ringType of T]` or `[ringType of T for R]`, which is at `span`.
pub fn subject_in_brackets(text: &str, span: Span) -> Option<Span> {
    let tokens = tokens_at(text, span);
    let [_name, of, rest @ ..] = unwrapped(&tokens) else { return None };
    let end = rest.iter().position(|token| matches!(token.text, "for" | "by"));
    application(&rest[..end.unwrap_or(rest.len())]).filter(|_| of.text == "of")?.head
}

/// The tokens of some code, without the dot that ends its sentence.
fn tokens_at(text: &str, span: Span) -> Vec<Token<'_>> {
    use TokenKind::*;
    let mut tokens = Vec::with_capacity(span.len().min(60) as usize / 2);
    tokens
        .extend(Lexer::within(text, span).filter(|it| !matches!(it.kind, Blank | Comment | Stop)));
    tokens
}

/// A type without the `| 10` that gives an instance its priority.
fn without_priority<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match tokens {
        [rest @ .., bar, number] if bar.text == "|" && number.kind == TokenKind::Number => rest,
        _ => tokens,
    }
}

/// A body without its `Eval hnf in`.
fn without_eval<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let word = tokens.iter().position(|token| token.text == "in");
    match word.filter(|_| tokens[0].text == "Eval") {
        Some(word) => &tokens[word + 1..],
        None => tokens,
    }
}

fn premises_of(binders: &[Token]) -> Vec<Premise> {
    let mut premises = Vec::new();
    for group in split_into_groups(binders) {
        let is_class = group[0].text == "`";
        let inner = Shape::new(unwrapped(&group[usize::from(is_class)..]));
        let commas = inner.outermost().filter(|(_, token)| is_class && token.text == ",");
        let mut start = 0;
        for end in commas.map(|(index, _)| index).chain([inner.tokens.len()]) {
            premises.extend(premise_of(&inner.tokens[start..end], is_class));
            start = end + 1;
        }
    }
    premises
}

/// Reads `x y : T`, or in a generalizing binder `!C a` too.
fn premise_of(tokens: &[Token], is_class: bool) -> Option<Premise> {
    let names = tokens.iter().take_while(|token| token.is_name()).count();
    let (names, term) = match tokens.get(names) {
        Some(colon) if colon.text == ":" => (span_of(&tokens[..names]), &tokens[names + 1..]),
        _ => (None, Some(tokens).filter(|_| is_class)?),
    };
    let marks = term.iter().take_while(|token| token.text == "!").count();
    Some(Premise { names, term: application(&term[marks..])?, is_class })
}

/// Some tokens without the brackets around them all.
fn unwrapped<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match tokens {
        [open, inner @ .., _]
            if matches!(open.text, "(" | "{" | "[")
                && Shape::new(tokens).outermost().count() == 2 =>
        {
            inner
        }
        _ => tokens,
    }
}

fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

/// Some tokens without each `%type`, which is no operator and no argument.
fn without_scope_keys<'a>(tokens: &[Token<'a>]) -> SmallVec<[Token<'a>; 16]> {
    let is_key_at = |index: usize| {
        matches!(tokens.get(index..index + 2), Some([sign, key])
            if sign.text == "%" && key.is_name() && sign.span.end == key.span.start)
    };
    let is_kept =
        |&index: &usize| !is_key_at(index) && !index.checked_sub(1).is_some_and(is_key_at);
    (0..tokens.len()).filter(is_kept).map(|index| tokens[index]).collect()
}

fn application(tokens: &[Token]) -> Option<Application> {
    let span = span_of(tokens)?;
    let plain = without_scope_keys(&tokens[usize::from(tokens[0].text == "@")..]);
    let shape = Shape::new(&plain);
    let (mut parts, mut start) = (SmallVec::<[_; 8]>::new(), 0);
    for (index, token) in shape.outermost() {
        if !matches!(token.text, "(" | "{" | "[") {
            parts.push(&shape.tokens[start..=index]);
            start = index + 1;
        }
    }
    // With an operator, as in `f x = y`, the first name is not what the term is about.
    let has_operator =
        parts.iter().any(|part| matches!(part, [it] if it.kind == TokenKind::Symbol));
    let head =
        parts.first().filter(|part| !has_operator && part[0].is_name()).map(|part| part[0].span);
    Some(Application {
        span,
        head,
        arguments: parts.iter().skip(1).map(|part| head_of(part)).collect(),
    })
}

/// The first name of an argument that is a name with arguments, or only a name.
fn head_of(argument: &[Token]) -> Option<Span> {
    let inner = if argument[0].text == "(" { unwrapped(argument) } else { argument };
    let shape = Shape::new(inner);
    let mut outermost = shape.outermost().map(|(_, token)| token).filter(|token| token.text != "@");
    let head = outermost.next().filter(|token| token.is_name())?;
    outermost
        .all(|it| it.kind != TokenKind::Symbol || matches!(it.text, "(" | ")"))
        .then_some(head.span)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_statement_falls_into_its_parts() {
        let text = " `{H : !C A, D B} (n : nat) : forall x : T, P x -> E (list A) (a + b)%type | 5 := f x.";
        let signature = Signature::read(text, Span::new(0, text.len()));
        let premises: Vec<_> = signature.premises.iter().map(|it| it.term.span.of(text)).collect();
        assert_eq!(premises, ["C A", "D B", "nat", "T", "P x"]);
        let conclusion = signature.conclusion.unwrap();
        assert_eq!(conclusion.span.of(text), "E (list A) (a + b)%type");
        assert_eq!(conclusion.head.unwrap().of(text), "E");
        let heads: Vec<_> =
            conclusion.arguments.iter().map(|it| it.map(|it| it.of(text))).collect();
        assert_eq!(heads, [Some("list"), None]);
        assert_eq!(signature.body.unwrap().head.unwrap().of(text), "f");
    }
}
