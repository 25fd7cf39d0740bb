//! Splits any text into tokens, as Rocq does. The tokens join back to the text.

use super::keywords::{Word, nesting_of_sign};
use super::plain::{Plain, ascii_name_length};
use crate::base::name::{continues_identifier, starts_identifier};
use crate::base::span::Span;

/// What sort of text a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Blank,
    Comment,
    /// A comment that the text ends in.
    OpenComment,
    String,
    /// A string or a quotation that the text ends in.
    OpenString,
    /// Elpi's `lp:{{ … }}`.
    Quotation,
    /// An identifier, with its qualifiers: `List.map`.
    Name,
    Number,
    Symbol,
    /// The `.` or `...` that ends a sentence.
    Stop,
}

/// A piece of a text, as Rocq's lexer would take it.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub span: Span,
    pub text: &'a str,
    /// Whether it is a word of the grammar of terms. Several readers look for such words, and this
    /// spares each of them a comparison of every name.
    pub is_keyword: bool,
    /// Whether it can be the first word of `ltac:(…)`.
    pub starts_quotation: bool,
    /// What it adds to the depth: 1 for an opening bracket or a `match`, and -1 for what closes one.
    pub nesting: i8,
}

impl Token<'_> {
    /// Whether it is an identifier.
    pub fn is_name(&self) -> bool {
        self.kind == TokenKind::Name
    }

    /// The same name, with what it is to the grammar.
    #[inline(always)]
    fn looked_up(self) -> Self {
        let Word { is_keyword, starts_quotation, nesting } = Word::of(self.text);
        Token { is_keyword, starts_quotation, nesting, ..self }
    }

    /// The text that a string stands for. Any other token stands for itself.
    pub fn unquoted(&self) -> String {
        match self.kind {
            TokenKind::String => match &self.text[1..self.text.len() - 1] {
                inner if inner.contains('"') => inner.replace("\"\"", "\""),
                inner => inner.to_owned(),
            },
            _ => self.text.to_owned(),
        }
    }
}

/// Whether the text is one identifier, qualified or not.
pub fn is_name(text: &str) -> bool {
    Lexer::new(text).next().is_some_and(|token| token.is_name() && token.text.len() == text.len())
}

/// Gives the code of a text, with one blank for each stretch of blanks and comments.
pub fn on_one_line(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    for token in Lexer::new(text) {
        match token.kind {
            TokenKind::Blank | TokenKind::Comment if code.is_empty() || code.ends_with(' ') => {}
            TokenKind::Blank | TokenKind::Comment => code.push(' '),
            _ => code.push_str(token.text),
        }
    }
    code.truncate(code.trim_end().len());
    code
}

/// An iterator over the tokens of a text.
pub struct Lexer<'a> {
    text: &'a str,
    /// How far the text is read. That is always a boundary between characters.
    at: usize,
}

impl<'a> Lexer<'a> {
    /// Starts at the beginning of a text.
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// Lexes one span, giving positions in the whole text.
    pub fn within(text: &'a str, span: Span) -> Self {
        Self { text: &text[..span.end as usize], at: span.start as usize }
    }

    /// Appends the plain names and signs that come next on this line, until the list has `most`.
    /// This takes fewer instructions than to ask for each, and for each space between them.
    #[inline(never)]
    pub fn take_plain(&mut self, tokens: &mut Vec<Token<'a>>, most: usize) {
        // Copies can stay in the processor's registers.
        let (mut lexer, mut list) = (Lexer { ..*self }, std::mem::take(tokens));
        while list.len() < most {
            lexer.at += usize::from(lexer.rest().first() == Some(&b' '));
            let Some(token) = lexer.plain() else { break };
            list.push(token);
        }
        (*self, *tokens) = (lexer, list);
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The token from `start` up to here.
    #[inline(always)]
    fn token(&self, start: usize, kind: TokenKind) -> Token<'a> {
        let (span, text) = (Span::new(start, self.at), &self.text[start..self.at]);
        Token { kind, span, text, is_keyword: false, starts_quotation: false, nesting: 0 }
    }

    fn char_at(&self, at: usize) -> Option<char> {
        self.text[at..].chars().next()
    }

    fn skip_while(&mut self, wanted: impl Fn(&u8) -> bool) {
        self.at += self.rest().iter().take_while(|byte| wanted(byte)).count();
    }

    fn take(&mut self, length: usize, kind: TokenKind) -> TokenKind {
        self.at += length;
        kind
    }

    fn take_rest(&mut self, kind: TokenKind) -> TokenKind {
        self.take(self.rest().len(), kind)
    }

    fn blank(&mut self) -> TokenKind {
        self.skip_while(u8::is_ascii_whitespace);
        TokenKind::Blank
    }

    /// Comments nest, and hold strings: `(* "*)" *)` is one comment.
    fn comment(&mut self) -> TokenKind {
        let mut depth = 0_usize;
        while let Some(skipped) = memchr::memchr3(b'(', b'*', b'"', self.rest()) {
            self.at += skipped;
            self.at += match self.rest() {
                [b'(', b'*', ..] => {
                    depth += 1;
                    2
                }
                [b'*', b')', ..] if depth == 1 => return self.take(2, TokenKind::Comment),
                [b'*', b')', ..] => {
                    depth -= 1;
                    2
                }
                [b'"', inner @ ..] => memchr::memchr(b'"', inner).map_or(1, |length| length + 2),
                _ => 1,
            };
        }
        self.take_rest(TokenKind::OpenComment)
    }

    fn string(&mut self) -> TokenKind {
        // A doubled quote reads as two strings that touch.
        while let [b'"', inner @ ..] = self.rest() {
            match memchr::memchr(b'"', inner) {
                Some(length) => self.at += length + 2,
                None => return self.take_rest(TokenKind::OpenString),
            }
        }
        TokenKind::String
    }

    /// Reads one of Elpi's quotations. Only `{{` and `}}` pair up. A lone brace, as in `coq.say
    /// "{"`, counts for nothing.
    fn quotation(&mut self) -> TokenKind {
        let mut depth = 0_usize;
        while let Some(skipped) = memchr::memchr2(b'{', b'}', self.rest()) {
            self.at += skipped;
            self.at += match self.rest() {
                [b'{', b'{', ..] => {
                    depth += 1;
                    2
                }
                // In `{{ f {| a := 0 |}}}` the first closing brace is the record's.
                [b'}', b'}', b'}', ..] if self.text[..self.at].ends_with('|') => 1,
                [b'}', b'}', ..] if depth == 1 => return self.take(2, TokenKind::Quotation),
                [b'}', b'}', ..] => {
                    depth -= 1;
                    2
                }
                _ => 1,
            };
        }
        self.take_rest(TokenKind::OpenString)
    }

    #[inline(always)]
    fn name(&mut self) -> TokenKind {
        loop {
            self.at += ascii_name_length(self.rest());
            match self.rest().first() {
                Some(b'.') if self.char_at(self.at + 1).is_some_and(starts_identifier) => {
                    self.at += 1;
                }
                Some(0x80..) => match self.char_at(self.at).filter(|&c| continues_identifier(c)) {
                    Some(c) => self.at += c.len_utf8(),
                    None => return TokenKind::Name,
                },
                _ => return TokenKind::Name,
            }
        }
    }

    fn number(&mut self) -> TokenKind {
        if let [b'0', b'x' | b'X', digit, ..] = self.rest()
            && digit.is_ascii_hexdigit()
        {
            self.at += 2;
            self.skip_while(u8::is_ascii_hexdigit);
            return TokenKind::Number;
        }
        self.skip_while(u8::is_ascii_digit);
        if let [b'.', b'0'..=b'9', ..] = self.rest() {
            self.at += 1;
            self.skip_while(u8::is_ascii_digit);
        }
        TokenKind::Number
    }

    /// Reads a run of dots. The `..` of `[x; ..; y]` ends no sentence, even before a blank.
    fn dots(&mut self) -> TokenKind {
        let start = self.at;
        self.skip_while(|&byte| byte == b'.');
        let before_blank = self.rest().first().is_none_or(u8::is_ascii_whitespace);
        if before_blank && self.at - start != 2 { TokenKind::Stop } else { TokenKind::Symbol }
    }

    /// The next token, if the short way can read it.
    #[inline(always)]
    fn plain(&mut self) -> Option<Token<'a>> {
        let (start, ahead) = (self.at, self.rest().first_chunk()?);
        Some(match Plain::at_start_of(ahead)? {
            Plain::Name(length) => {
                self.at += length;
                self.token(start, TokenKind::Name).looked_up()
            }
            Plain::Symbol(length) => {
                self.at += length;
                Token { nesting: nesting_of_sign(ahead[0]), ..self.token(start, TokenKind::Symbol) }
            }
        })
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a>> {
        let (start, rest) = (self.at, self.rest());
        let kind = match rest {
            [b' ' | b'\n' | b'\t' | b'\r' | b'\x0c', ..] => self.blank(),
            [b'l', b'p', b':', b'{', b'{', ..] => self.quotation(),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => self.name(),
            [b'0'..=b'9', ..] => self.number(),
            [b'(', b'*', ..] => self.comment(),
            [b'"', ..] => self.string(),
            [b'.', ..] => self.dots(),
            [b':', b':', b'=', ..] => self.take(3, TokenKind::Symbol),
            [b':', b'=', ..] | [b'=' | b'-', b'>', ..] | [b'|', b'|', ..] => {
                self.take(2, TokenKind::Symbol)
            }
            [..0x80, ..] => self.take(1, TokenKind::Symbol),
            _ => match self.char_at(start)? {
                c if starts_identifier(c) => self.name(),
                c => self.take(c.len_utf8(), TokenKind::Symbol),
            },
        };
        let token = self.token(start, kind);
        Some(match kind {
            TokenKind::Name => token.looked_up(),
            TokenKind::Symbol => Token { nesting: nesting_of_sign(rest[0]), ..token },
            _ => token,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn words(text: &str) -> Vec<&str> {
        Lexer::new(text).filter(|t| t.kind != TokenKind::Blank).map(|t| t.text).collect()
    }

    #[test]
    fn comments_nest_and_hold_strings() {
        assert_eq!(words(r#"(* (* a *) "*)" *) b"#), [r#"(* (* a *) "*)" *)"#, "b"]);
    }

    proptest! {
        #[test]
        fn the_short_way_reads_what_the_long_way_does(
            text in "(lp|end|ltac|x|a_name_of_14_b|é|[ -/:-@\\[-`{-~1\n]|[.:=>|(*{ ]){0,40}"
        ) {
            let (mut lexer, mut short) = (Lexer::new(&text), Vec::new());
            while let Some(token) = lexer.next() {
                short.push(token);
                lexer.take_plain(&mut short, usize::MAX);
            }
            let code = |tokens: Vec<Token>| {
                format!("{:?}", Vec::from_iter(tokens.iter().filter(|it| it.kind != TokenKind::Blank)))
            };
            prop_assert_eq!(code(short), code(Lexer::new(&text).collect()));
        }
    }

    #[test]
    fn symbols_are_not_letters() {
        assert_eq!(words("A⊕B x₁·y² M.f'"), ["A", "⊕", "B", "x₁", "·", "y", "²", "M.f'"]);
    }

    #[test]
    fn only_one_or_three_dots_before_a_blank_stop() {
        let stops = Lexer::new("a .. b.1 c... \"d. \" lp:{{ {e}. }}.");
        let stops: Vec<_> = stops.filter(|t| t.kind == TokenKind::Stop).map(|t| t.text).collect();
        assert_eq!(stops, ["...", "."]);
    }
}
