//! Decides the style of each token, and finds the words that stand where a tactic can.

use super::command::{Command, Ending, Head, skip_attributes};
use super::lexer::{Lexer, Token, TokenKind};
use super::shape::Shape;
use super::tactic_calls::Tactic;
use crate::base::span::{Offset, Span};

/// How a token is highlighted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Command,
    /// The command that gives up on a proof.
    Admitted,
    /// The command that ends a module or a section, where the outline goes up a level.
    End,
    Keyword,
    Tactic,
    String,
    Number,
    Attribute,
    Comment,
}

/// A span with its style. A library has millions, so each is packed into eight bytes.
#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    start: Offset,
    /// Its length, which the limit on a source keeps below 2²⁸, and in the last four bits its style.
    rest: u32,
}

impl Highlight {
    fn new(span: Span, style: Style) -> Self {
        Highlight { start: span.start, rest: span.len() << 4 | style as u32 }
    }

    /// Where it stands.
    #[inline]
    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start + (self.rest >> 4) }
    }

    /// Its style.
    #[inline]
    pub fn style(self) -> Style {
        use Style::*;
        [Command, Admitted, End, Keyword, Tactic, String, Number, Attribute, Comment]
            [self.rest as usize % 16]
    }
}

/// What encloses a token of a tactic.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Tactics,
    /// A tactic's `match`, where `=>` leads to a tactic.
    Match,
    /// A tactic's `let`, where `:=` and `in` do.
    Let,
    Term,
}

/// Gathers the highlights of a source, and the words that may name tactics.
#[derive(Default)]
pub struct Highlighter {
    pub highlights: Vec<Highlight>,
    /// Words that may name a user's tactic.
    pub tactic_words: Vec<Span>,
    contexts: Vec<Context>,
}

impl Highlighter {
    fn push(&mut self, span: Span, style: Style) {
        self.highlights.push(Highlight::new(span, style));
    }

    /// Highlights one sentence. If its command is unknown, `is_tactic` tells whether it is a
    /// tactic.
    pub fn sentence(&mut self, tokens: &[Token], head: &Head, is_tactic: bool) {
        if head.command == Command::Bullet {
            return;
        }
        let (command_words, body) = tokens.split_at(head.body);
        let style = match head.command {
            Command::Close(Ending::Admitted) | Command::AdmitObligations => Style::Admitted,
            Command::End => Style::End,
            _ => Style::Command,
        };
        self.head(command_words, style);
        if matches!(head.command, Command::Require | Command::Module) {
            return self.with_import_words(body);
        }

        let defines_tactic = matches!(
            head.command,
            Command::Ltac | Command::Ltac2 | Command::TacticSetting | Command::TacticNotation
        );
        let after = |marks: &[&str]| {
            body.iter().position(|token| marks.contains(&token.text)).map(|mark| mark + 1)
        };
        let tactics_start = match head.command {
            Command::Unknown if is_tactic => Some(0),
            _ if defines_tactic => after(&[":=", "::="]),
            // `Hint Extern 1 (_ = _) => lia`
            Command::Hint => Shape::new(body).find("=>").map(|mark| mark + 1),
            Command::Proof if tokens[head.body - 1].text == "with" => Some(0),
            _ => None,
        };
        let (terms, tactics) = body.split_at(tactics_start.unwrap_or(body.len()));
        let words_before = self.tactic_words.len();
        match terms.iter().any(|token| token.starts_quotation) {
            true => self.run(terms, Context::Term),
            false => terms.iter().for_each(|token| self.term(token)),
        }
        self.run(tactics, Context::Tactics);
        if defines_tactic || tactics.iter().any(|token| token.is_keyword && token.text == "let") {
            let in_place = self.tactic_words.split_off(words_before);
            let is_ltac2 = tokens[head.word].text == "Ltac2";
            let head = if defines_tactic { terms } else { &[] };
            self.tactic_words.extend(Tactic { is_ltac2, head, body: tactics }.calls(&in_place));
        }
    }

    /// Attributes, prefixes and the command. Tokens that touch share one highlight.
    fn head(&mut self, tokens: &[Token], of_words: Style) {
        let mut index = 0;
        while index < tokens.len() {
            let end = skip_attributes(tokens, index);
            let style = if end > index { Style::Attribute } else { of_words };
            let end = end.max(index + 1);
            for token in &tokens[index..end] {
                match self.highlights.last_mut() {
                    Some(last) if last.style() == style && last.span().end == token.span.start => {
                        *last = Highlight::new(last.span().to(token.span), style);
                    }
                    _ => self.push(token.span, style),
                }
            }
            index = end;
        }
    }

    fn with_import_words(&mut self, tokens: &[Token]) {
        for token in tokens {
            match token.text {
                "Require" | "Import" | "Export" => self.push(token.span, Style::Command),
                _ => self.term(token),
            }
        }
    }

    fn term(&mut self, token: &Token) {
        if let Some(style) = style_in_term(token) {
            self.push(token.span, style);
        }
    }

    fn run(&mut self, tokens: &[Token], outermost: Context) {
        self.contexts.clear();
        // Whether a tactic can stand at the next token.
        let mut expecting = outermost == Context::Tactics;
        for (index, token) in tokens.iter().enumerate() {
            let context = self.contexts.last().copied().unwrap_or(outermost);
            expecting = match token.kind {
                TokenKind::Name => self.word(token, context, expecting),
                TokenKind::Symbol => self.symbol(&tokens[..=index], context, expecting),
                _ => {
                    self.term(token);
                    // `do 2 split`, `2: split`
                    expecting
                }
            };
        }
    }

    /// Gives whether a tactic can follow.
    fn word(&mut self, token: &Token, context: Context, expecting: bool) -> bool {
        let is_mere_argument = !expecting && !token.is_keyword && token.text != "by";
        if context == Context::Term || is_mere_argument {
            self.term(token);
            return false;
        }
        match (token.text, expecting) {
            ("match" | "lazymatch" | "multimatch" | "fun", true) => {
                self.contexts.push(Context::Match);
            }
            ("let", true) => self.contexts.push(Context::Let),
            ("end", _) if context == Context::Match => drop(self.contexts.pop()),
            ("in", _) if context == Context::Let => {
                self.contexts.pop();
                self.term(token);
                return true;
            }
            ("then" | "else", _) if context != Context::Match => {
                self.term(token);
                return true;
            }
            ("by", _)
            | (
                "try" | "repeat" | "now" | "first" | "last" | "do" | "solve" | "progress" | "once"
                | "abstract" | "tryif" | "time" | "timeout" | "unshelve" | "all" | "par",
                true,
            ) => {
                self.push(token.span, Style::Tactic);
                return true;
            }
            (word, true) if word != "_" && style_in_term(token).is_none() => {
                self.push(token.span, Style::Tactic);
                self.tactic_words.push(token.span);
                return false;
            }
            _ => {}
        }
        self.term(token);
        false
    }

    /// Reads the last of `tokens`, and gives whether a tactic can follow.
    fn symbol(&mut self, tokens: &[Token], context: Context, expecting: bool) -> bool {
        match tokens[tokens.len() - 1].text {
            "(" | "[" | "{" => {
                let quoted = matches!(tokens, [.., word, colon, _] if word.starts_quotation && colon.text == ":");
                let tactics = expecting || quoted;
                self.contexts.push(if tactics { Context::Tactics } else { Context::Term });
                tactics
            }
            ")" | "]" | "}" => {
                while matches!(self.contexts.pop(), Some(Context::Match | Context::Let)) {}
                false
            }
            ";" | "||" => context != Context::Term,
            "|" => context == Context::Tactics && !self.contexts.is_empty(),
            "=>" => context == Context::Match,
            ":=" => context == Context::Let,
            // Goal selectors and repetitions: `1-2,4: auto`, `do !split`, `[> auto ]`.
            ":" | "," | "-" | "!" | "?" | ">" => expecting,
            _ => false,
        }
    }
}

fn style_in_term(token: &Token) -> Option<Style> {
    match token.kind {
        TokenKind::String | TokenKind::OpenString => Some(Style::String),
        TokenKind::Number => Some(Style::Number),
        TokenKind::Comment | TokenKind::OpenComment => Some(Style::Comment),
        _ => token.is_keyword.then_some(Style::Keyword),
    }
}

/// Highlights a term out of its context, as quoted in prose.
pub fn highlight_term(text: &str) -> Vec<Highlight> {
    let styled = |token| style_in_term(&token).map(|style| Highlight::new(token.span, style));
    Lexer::new(text).filter_map(styled).collect()
}
