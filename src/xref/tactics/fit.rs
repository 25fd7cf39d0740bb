//! How well a use of a tactic fits a `Tactic Notation`.

use crate::base::span::Span;
use crate::syntax::TacticPart;
use crate::syntax::lexer::{Lexer, TokenKind};

/// How many tokens of a use are read.
const MOST_TOKENS: usize = 120;

/// How well a call fits a tactic notation. A better fit is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    None,
    /// This many terminals stand in order, whatever is between them.
    Terminals(usize),
    /// The terminals and the arguments fit, and nothing is left over.
    Whole(usize),
}

/// The tokens of one use, from its first word to the `;`, `|` or bracket that ends it.
pub struct Call<'a> {
    text: &'a str,
    tokens: Vec<Piece>,
}

struct Piece {
    span: Span,
    /// The token after the argument that would start here: past its closing bracket, if it opens one.
    after_argument: usize,
}

impl<'a> Call<'a> {
    /// Reads one use of a tactic. `rest` runs from the first word to the end of the sentence.
    pub fn read(text: &'a str, rest: Span) -> Self {
        let mut tokens: Vec<Piece> = Vec::new();
        let mut open = Vec::new();
        let is_code = |kind| !matches!(kind, TokenKind::Blank | TokenKind::Comment);
        for token in Lexer::within(text, rest).filter(|token| is_code(token.kind)).take(MOST_TOKENS)
        {
            let index = tokens.len();
            match token.text {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => match open.pop() {
                    Some(opener) => tokens[opener].after_argument = index + 1,
                    None => break,
                },
                ";" | "|" | "||" | "end" if open.is_empty() => break,
                _ if token.kind == TokenKind::Stop => break,
                _ => {}
            }
            tokens.push(Piece { span: token.span, after_argument: index + 1 });
        }
        Call { text, tokens }
    }

    /// Whether a call starts as a tactic notation does. The first word is not enough: a plain
    /// `match` is no use of `"match!"`.
    pub fn starts_like(&self, parts: &[TacticPart], source: &str) -> bool {
        let Some(TacticPart::Terminal(first)) = parts.first() else { return false };
        self.past_terminal(0, first.of(source).trim_end()).is_some()
    }

    /// How well the use fits a notation's parts. `source` is the text that the terminals of `parts`
    /// lie in.
    pub fn fit(&self, parts: &[TacticPart], source: &str) -> Fit {
        let terminals = parts.iter().filter(|part| matches!(part, TacticPart::Terminal(_))).count();
        if self.ends(parts, source, true) >> self.tokens.len() == 1 {
            Fit::Whole(terminals)
        } else if self.ends(parts, source, false) != 0 {
            Fit::Terminals(terminals)
        } else {
            Fit::None
        }
    }

    /// A bit for each number of tokens that `parts` can take.
    fn ends(&self, parts: &[TacticPart], source: &str, counts_arguments: bool) -> u128 {
        let mut reached = 1_u128;
        for part in parts {
            let mut next = 0_u128;
            for start in (0..=self.tokens.len()).filter(|start| reached >> start & 1 == 1) {
                let mut reach = |end: usize| next |= 1 << end;
                match *part {
                    TacticPart::Terminal(terminal) => {
                        self.past_terminal(start, terminal.of(source)).into_iter().for_each(reach)
                    }
                    TacticPart::One if counts_arguments => {
                        self.past_argument(start).into_iter().for_each(reach)
                    }
                    _ => {
                        let ends = std::iter::successors(Some(start), |&at| {
                            Some(self.tokens.get(at)?.after_argument)
                        });
                        ends.for_each(&mut reach);
                    }
                }
            }
            reached = next;
        }
        reached
    }

    /// A terminal such as `/=` is several of our tokens.
    fn past_terminal(&self, start: usize, terminal: &str) -> Option<usize> {
        let from = self.tokens.get(start)?.span.start;
        let end = from + terminal.len() as u32;
        let last = self.tokens[start..].iter().position(|token| token.span.end >= end)?;
        (from < end
            && Span { start: from, end: self.tokens[start + last].span.end }.of(self.text)
                == terminal)
            .then_some(start + last + 1)
    }

    /// The place after the argument that begins at `start`. Signs can lead it, as in `@f` and `%x`.
    fn past_argument(&self, start: usize) -> Option<usize> {
        let is_sign = |token: &&Piece| matches!(token.span.of(self.text), "@" | "?" | "%" | "!");
        let signs = self.tokens.get(start..)?.iter().take_while(is_sign).count();
        Some(self.tokens.get(start + signs)?.after_argument)
    }
}
