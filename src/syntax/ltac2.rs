//! Finds where Ltac2 code names one of its types or constructors, which no `.glob` records.

use super::command::{Command, Head, text_at};
use super::lexer::Token;
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::base::span::Span;

/// A word that may name an Ltac2 type or an Ltac2 constructor.
#[derive(Clone, Copy, Debug)]
pub struct Ltac2Word {
    pub span: Span,
    pub kind: Kind,
}

/// Adds the words of a sentence that defines a value or a type of Ltac2.
pub fn find(tokens: &[Token], head: &Head, found: &mut Vec<Ltac2Word>) {
    let body = &tokens[head.body..];
    let defines_type = head.command == Command::Ltac2Type;
    // Each is the depth of brackets at which that kind of text began.
    let (mut annotation, mut quotation) = (None, None);
    let mut depth = 0_usize;
    for (index, token) in body.iter().enumerate() {
        let (before, after) = (text_at(body, index.wrapping_sub(1)), text_at(body, index + 1));
        match token.text {
            "(" | "[" | "{" => {
                quotation = quotation.or(opens_term(body, index).then_some(depth));
                depth += 1;
            }
            ")" | "]" | "}" => {
                depth = depth.saturating_sub(1);
                quotation.take_if(|start| *start == depth);
                annotation.take_if(|start| *start > depth);
            }
            ":" if before != ":" && after != ":" && !opens_term(body, index + 1) => {
                annotation = annotation.or(Some(depth));
            }
            ":=" | "=>" | ";" => annotation = None,
            _ if !token.is_name() || quotation.is_some() || matches!(before, "'" | "@" | "&") => {}
            word if short_name(word).starts_with(char::is_uppercase) => {
                let word = Ltac2Word { span: token.span, kind: Kind::Ltac2Constructor };
                found.extend((!defines_type).then_some(word));
            }
            // A record's field stands before its colon.
            _ if annotation.is_some() || (defines_type && after != ":") => {
                found.push(Ltac2Word { span: token.span, kind: Kind::Ltac2Type });
            }
            _ => {}
        }
    }
}

/// Whether the bracket at `index` starts a term, as in `constr:(…)` and `'(…)`.
fn opens_term(tokens: &[Token], index: usize) -> bool {
    let touches = |a: &Token, b: &Token| a.span.end == b.span.start;
    match tokens.get(..=index).unwrap_or_default() {
        [.., quote, bracket] if quote.text == "'" => bracket.text == "(",
        [.., name, colon, bracket] if colon.text == ":" && bracket.text == "(" => {
            name.is_name() && touches(name, colon) && touches(colon, bracket)
        }
        _ => false,
    }
}
