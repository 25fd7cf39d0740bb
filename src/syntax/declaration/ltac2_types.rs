//! The types of Ltac2, with their constructors.

use super::Declarer;
use crate::base::kind::Kind;
use crate::syntax::command::skip_attributes;
use crate::syntax::shape::Shape;

impl Declarer<'_> {
    /// Reads `rec 'a t := [ A | B (int) ] with u := …`. With `::=` an open type only gains constructors.
    pub(super) fn ltac2_types(&mut self, shape: &Shape) {
        for clause in shape.tokens.split(|token| token.text == "with") {
            let clause = Shape::new(clause);
            let extension = clause.find("::=");
            let header_end = clause.find(":=").or(extension).unwrap_or(clause.tokens.len());
            let name = clause.tokens[..header_end].iter().rposition(|token| token.is_name());
            if let Some(name) = name.filter(|_| extension.is_none()) {
                self.named(&clause, name, Kind::Ltac2Type);
            }
            if clause.text(header_end + 1) == "[" {
                self.ltac2_constructors(&clause, header_end + 1);
            }
        }
    }

    /// Reads `[ A | B (int) ]`, which opens at `bracket`.
    fn ltac2_constructors(&mut self, clause: &Shape, bracket: usize) {
        let is_bar = |&index: &usize| clause.depth(index) == 1 && clause.text(index) == "|";
        for start in [bracket].into_iter().chain((bracket..clause.tokens.len()).filter(is_bar)) {
            self.named(clause, skip_attributes(clause.tokens, start + 1), Kind::Ltac2Constructor);
        }
    }
}
