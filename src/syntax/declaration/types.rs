//! Inductive types, records and classes, with their constructors and fields.

use super::Declarer;
use crate::base::kind::Kind;
use crate::syntax::command::{Command, skip_attributes};
use crate::syntax::lexer::{Token, TokenKind};
use crate::syntax::shape::Shape;

impl Declarer<'_> {
    /// Reads one type: `t := A | B`, `r := Make { x : nat }` or `C A := op : A`.
    /// `has_schemes` is whether Rocq makes `t_ind` and its like.
    pub(super) fn type_definition(&mut self, shape: &Shape, has_schemes: bool) {
        let first = self.found.len();
        self.type_and_members(shape, has_schemes);
        let Some(mark) = shape.body_mark() else { return };
        // Of mutual types, the first has the command before it.
        let is_first = first == 0 || self.found[first - 1].sentence != self.sentence;
        let header =
            if is_first { self.span } else { shape.tokens[0].span }.to(shape.tokens[mark].span);
        let members = self.found[first..].iter_mut().filter(|found| found.statement != self.span);
        members.for_each(|member| member.member_of = Some(header));
    }

    fn type_and_members(&mut self, shape: &Shape, has_schemes: bool) {
        // `Record > r` makes its constructor a coercion.
        let name = usize::from(shape.text(0) == ">");
        if !shape.has_name(name) {
            return;
        }
        let Token { text, span, .. } = shape.tokens[name];
        let command = self.head.command;
        let body = shape.body_mark().map_or(shape.tokens.len(), |mark| mark + 1);
        let is_record_syntax = shape.text(body + 1) == "{" && ends_in_brace(shape, body + 1);
        let names_constructor =
            (command != Command::Inductive || is_record_syntax) && shape.has_name(body);
        let brace = body + usize::from(names_constructor);
        let is_lone_method =
            command == Command::Class && names_constructor && !ends_in_brace(shape, brace);
        let has_fields = shape.text(brace) == "{" && !is_lone_method;

        let kind = match command {
            Command::Class => Kind::Class,
            Command::Inductive if !has_fields || names_constructor => Kind::Inductive,
            _ => Kind::Record,
        };
        self.push(text, span, kind);
        if has_schemes {
            for suffix in ["_rect", "_ind", "_rec", "_sind"] {
                self.push(&[text, suffix].concat(), span, Kind::Definition).implied = true;
            }
        }
        if !has_fields {
            let kind = if kind == Kind::Class { Kind::Field } else { Kind::Constructor };
            return self.members(shape, body..shape.tokens.len(), constructor_bars(shape), kind);
        }
        if names_constructor {
            self.named(shape, body, Kind::Constructor);
        } else {
            self.push(&["Build_", text].concat(), span, Kind::Constructor).implied = true;
        }
        self.fields(shape, brace);
    }

    /// Reads `{ x : nat; y : nat }`, which opens at `brace`.
    fn fields(&mut self, shape: &Shape, brace: usize) {
        let closer = (brace + 1..shape.tokens.len()).find(|&index| shape.depth(index) == 0);
        let inside = brace + 1..closer.unwrap_or(shape.tokens.len());
        let separates = |index| shape.depth(index) == 1 && shape.text(index) == ";";
        self.members(shape, inside, separates, Kind::Field);
    }

    /// Declares the first name of each part of `range`.
    fn members(
        &mut self,
        shape: &Shape,
        range: std::ops::Range<usize>,
        mut separates: impl FnMut(usize) -> bool,
        kind: Kind,
    ) {
        let mut start = range.start;
        for index in range.start..=range.end {
            if index == range.end || separates(index) {
                let name = skip_attributes(&shape.tokens[..index], start);
                if name < index && shape.has_name(name) {
                    let first = &shape.tokens[name];
                    let last =
                        shape.tokens[name..index].iter().rfind(|t| t.kind != TokenKind::Stop);
                    self.push(first.text, first.span, kind).statement =
                        first.span.to(last.unwrap_or(first).span);
                }
                start = index + 1;
            }
        }
    }
}

/// Whether the group that opens at `brace` ends the definition, unlike the `{A}` of `op {A} : T`.
fn ends_in_brace(shape: &Shape, brace: usize) -> bool {
    let mut after = shape.outermost().skip_while(|&(index, _)| index <= brace).skip(1);
    after.next().is_none_or(|(_, token)| token.kind == TokenKind::Stop || token.text == "as")
}

/// Tells the bars between constructors from those of `#|A|`, `` `|x| `` and `d %| n`.
fn constructor_bars<'s>(shape: &'s Shape) -> impl FnMut(usize) -> bool + 's {
    let mut in_bars = false;
    move |index| {
        if shape.depth(index) > 0 || shape.text(index) != "|" {
            return false;
        }
        let before = shape.text(index.wrapping_sub(1));
        let closes = std::mem::replace(&mut in_bars, matches!(before, "#" | "`"));
        !closes && !in_bars && before != "%"
    }
}
