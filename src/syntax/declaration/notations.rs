//! Notations, under the names that Rocq gives them.

use super::{Declarer, Reach};
use crate::base::kind::Kind;
use crate::syntax::lexer::{Token, TokenKind, is_name};
use crate::syntax::notation;
use crate::syntax::shape::Shape;

impl Declarer<'_> {
    /// Reads `"pattern" := … (in custom entry) : scope`.
    pub(super) fn notation(&mut self, tokens: &[Token], infix: bool) {
        let Some(string) = tokens.first().filter(|t| t.kind == TokenKind::String) else { return };
        let written = string.unquoted();
        let pattern = match (infix, is_name(&written)) {
            (true, true) => format!("x '{written}' x"),
            (true, false) => format!("x {written} x"),
            (false, _) => written,
        };
        let is_entry = |words: &&[Token]| {
            matches!(words[0].text, "(" | ",") && words[1].text == "in" && words[2].text == "custom"
        };
        let entry = tokens.windows(4).find(is_entry).map_or("", |words| words[3].text);
        let scope = match tokens {
            [.., colon, scope, stop] if colon.text == ":" && stop.kind == TokenKind::Stop => {
                scope.text
            }
            [.., colon, scope] if colon.text == ":" => scope.text,
            _ => "",
        };
        let declared =
            self.push(&notation::name_of(&pattern, entry, scope), string.span, Kind::Notation);
        if tokens.windows(2).any(|words| words[0].text == "only" && words[1].text == "printing") {
            declared.reach = Reach::Nowhere;
        }
    }

    /// Reads `where "…" := … and "…" := …`, which can also follow a record's field.
    pub(super) fn reserved_notations(&mut self, shape: &Shape) {
        let clauses = shape.tokens.split(|token| token.text == "where").skip(1);
        for clause in clauses {
            let ends = |token: &Token| matches!(token.text, "and" | "with");
            clause.split(ends).for_each(|part| self.notation(part, false));
        }
    }
}
