//! Reads the names that a sentence declares.

use rustc_hash::FxHashMap;

use super::command::{Command, Head, skip_attributes};
use super::kind::Kind;
use super::lexer::{Token, TokenKind};
use super::notation;
use super::scope::{ScopeKind, Scopes, module_name};
use super::shape::{Shape, can_be_declared};
use crate::name::{qualify, split_name};
use crate::span::Span;

/// Where a name can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Everywhere,
    /// To the end of its section or module.
    Local,
    /// A notation that is `only printing`.
    Nowhere,
}

#[derive(Debug)]
pub struct Declaration {
    /// With its enclosing modules, as a `.glob` would name it.
    pub name: String,
    pub kind: Kind,
    /// Where the name is written, or else what implies it.
    pub span: Span,
    /// The sentence; for a constructor or a field, its own part of it.
    pub statement: Span,
    pub sentence: u32,
    /// Made on the side by another declaration: `Build_point`, `tree_ind`.
    pub implied: bool,
    /// Its proof ends in `Abort`, so Rocq never defines it.
    pub aborted: bool,
    pub reach: Reach,
    /// Declared through Hierarchy Builder, which makes further names.
    pub generates: bool,
    /// For an instance, where its class is named.
    pub class: Option<Span>,
    /// Its documentation, among the source's comments.
    pub doc: Option<u32>,
}

pub struct Declarer<'s> {
    pub found: &'s mut Vec<Declaration>,
    /// How many instances without a name each class has had.
    pub unnamed: &'s mut FxHashMap<String, usize>,
    pub scopes: &'s Scopes,
    pub head: &'s Head,
    pub span: Span,
    pub sentence: u32,
}

impl Declarer<'_> {
    /// Gives whether the sentence is whole in itself, and so leaves no goal to prove.
    pub fn read(&mut self, tokens: &[Token]) -> bool {
        use Command::*;
        let command = self.head.command;
        if matches!(command, Unknown | Other | Hint | Setting | Proof | Close(_) | End | Import) {
            return true;
        }
        let shape = Shape::new(&tokens[self.head.body..]);
        match command {
            Theorem => self.mutual(&shape, Kind::Lemma),
            Fixpoint => self.mutual(&shape, Kind::Definition),
            Scheme if shape.text(1) == ":=" || shape.text(1) == "from" => {
                self.mutual(&shape, Kind::Definition);
            }
            Definition => self.named(&shape, usize::from(shape.text(0) == "?"), Kind::Definition),
            Registration if shape.body_mark().is_some() => self.named(&shape, 0, Kind::Definition),
            Let if self.scopes.is_within(ScopeKind::Section) => {
                self.named(&shape, 0, Kind::Variable)
            }
            Let => self.named(&shape, 0, Kind::Definition),
            Instance => self.instance(&shape, &tokens[self.head.word]),
            Inductive | Record | Class => {
                let has_schemes = matches!(tokens[self.head.word].text, "Inductive");
                for clause in shape.clauses() {
                    self.type_definition(&Shape::new(clause), has_schemes);
                }
            }
            Axiom => self.binders(&shape, self.assumption_kind()),
            Variable | Context | Builders if self.scopes.is_within(ScopeKind::Section) => {
                self.binders(&shape, Kind::Variable);
            }
            Variable | Context => self.binders(&shape, self.assumption_kind()),
            Notation if shape.has_name(0) => self.named(&shape, 0, Kind::Abbreviation),
            Notation | Infix => self.notation(shape.tokens, command == Infix),
            Ltac | Ltac2 => self.tactics(&shape),
            Section => self.named(&shape, 0, Kind::Section),
            Module => {
                let is_type = tokens[self.head.body - 1].text == "Type";
                let kind = if is_type { Kind::ModuleType } else { Kind::Module };
                self.named(&shape, module_name(&shape).unwrap_or(0), kind);
            }
            Goal if shape.tokens.len() > 2 && shape.text(shape.tokens.len() - 3) == "as" => {
                self.named(&shape, shape.tokens.len() - 2, Kind::Lemma);
            }
            _ => {}
        }
        if self.head.generates {
            self.short_names(&tokens[..self.head.word]);
        }
        if matches!(command, Fixpoint | Inductive | Record | Class | Definition) {
            self.reserved_notations(&shape);
        }
        shape.body_mark().is_some() || command == Registration || self.head.assumed
    }

    fn assumption_kind(&self) -> Kind {
        if self.scopes.is_within(ScopeKind::ModuleType) { Kind::Parameter } else { Kind::Axiom }
    }

    fn push(&mut self, name: &str, span: Span, kind: Kind) -> &mut Declaration {
        let scope = &self.scopes.all[self.scopes.current() as usize];
        let in_section = scope.kind == ScopeKind::Section;
        let with_sections = matches!(kind, Kind::Variable | Kind::Section | Kind::Notation);
        let ends_with_section = matches!(kind, Kind::Notation | Kind::Abbreviation | Kind::Tactic);
        let is_local =
            kind == Kind::Variable || (ends_with_section && (in_section || self.head.local));
        self.found.push_mut(Declaration {
            name: qualify(if with_sections { &scope.full_path } else { &scope.module_path }, name),
            kind,
            span,
            statement: self.span,
            sentence: self.sentence,
            implied: false,
            aborted: false,
            reach: if is_local { Reach::Local } else { Reach::Everywhere },
            generates: self.head.generates,
            class: None,
            doc: None,
        })
    }

    fn named(&mut self, shape: &Shape, index: usize, kind: Kind) {
        if shape.has_name(index) {
            self.push(shape.text(index), shape.tokens[index].span, kind);
        }
    }

    fn mutual(&mut self, shape: &Shape, kind: Kind) {
        for name in shape
            .clauses()
            .iter()
            .filter_map(|clause| clause.first())
            .filter(|name| can_be_declared(name))
        {
            self.push(name.text, name.span, kind);
        }
    }

    fn instance(&mut self, shape: &Shape, keyword: &Token) {
        let kind = if self.head.assumed { self.assumption_kind() } else { Kind::Instance };
        let class = concluding_name(shape);
        if shape.has_name(0) {
            self.push(shape.text(0), shape.tokens[0].span, kind).class = class.map(|c| c.span);
        } else if let Some(class) = class {
            let class_name = split_name(class.text).1;
            let count = self.unnamed.entry(class_name.to_owned()).or_default();
            let name = format!("{class_name}_instance_{count}");
            *count += 1;
            self.push(&name, keyword.span, kind).class = Some(class.span);
        }
    }

    fn type_definition(&mut self, shape: &Shape, has_schemes: bool) {
        let name = usize::from(shape.text(0) == ">");
        if !shape.has_name(name) {
            return;
        }
        let Token { text, span, .. } = shape.tokens[name];
        let body = shape.body_mark().map_or(shape.tokens.len(), |mark| mark + 1);
        let command = self.head.command;
        let has_constructor = command != Command::Inductive && shape.has_name(body);
        let brace = body + usize::from(has_constructor);
        let has_fields = shape.text(brace) == "{"
            && (command != Command::Class || !has_constructor || ends_in_brace(shape, brace));
        let kind = match command {
            Command::Class => Kind::Class,
            Command::Inductive if !has_fields => Kind::Inductive,
            _ => Kind::Record,
        };
        self.push(text, span, kind);
        if has_schemes {
            for suffix in ["_rect", "_ind", "_rec", "_sind"] {
                self.push(&[text, suffix].concat(), span, Kind::Definition).implied = true;
            }
        }
        if has_fields {
            if has_constructor {
                self.named(shape, body, Kind::Constructor);
            } else {
                self.push(&["Build_", text].concat(), span, Kind::Constructor).implied = true;
            }
            let end = (brace + 1..shape.tokens.len()).find(|&index| shape.depth(index) == 0);
            let end = end.unwrap_or(shape.tokens.len());
            let separates = |index| shape.depth(index) == 1 && shape.text(index) == ";";
            self.members(shape, brace + 1..end, separates, Kind::Field);
        } else {
            let kind = if kind == Kind::Class { Kind::Field } else { Kind::Constructor };
            self.members(shape, body..shape.tokens.len(), constructor_bars(shape), kind);
        }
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

    /// Reads `a b : T`, and groups such as `(a b : T) {c} `{H : C d, E f}`.
    fn binders(&mut self, shape: &Shape, kind: Kind) {
        let mut generalizes = false;
        for index in 0..shape.tokens.len() {
            let start = match (shape.depth(index), shape.text(index)) {
                (0, ":" | "of") => break,
                (0, "(" | "{" | "[") => {
                    generalizes = shape.text(index.wrapping_sub(1)) == "`";
                    index + 1
                }
                (1, ",") if generalizes => index + 1,
                (0, "Inline" | "Context") => continue,
                (0, _) => {
                    self.named(shape, index, kind);
                    continue;
                }
                _ => continue,
            };
            let end = (start..).find(|&end| !shape.tokens.get(end).is_some_and(Token::is_name));
            let end = end.unwrap_or(start);
            if !generalizes || shape.text(end) == ":" {
                (start..end).for_each(|name| self.named(shape, name, kind));
            }
        }
    }

    /// Reads `"pattern" := … (in custom entry) : scope`.
    fn notation(&mut self, tokens: &[Token], infix: bool) {
        let Some(string) = tokens.first().filter(|t| t.kind == TokenKind::String) else { return };
        let written = string.text[1..string.text.len() - 1].replace("\"\"", "\"");
        let pattern = match (infix, super::lexer::is_name(&written)) {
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

    /// Reads Hierarchy Builder's `#[short(type="ringType")]`.
    fn short_names(&mut self, attributes: &[Token]) {
        for words in attributes.windows(3) {
            if matches!(words[0].text, "type" | "pack") && words[1].text == "=" {
                let name = words[2].text.trim_matches('"');
                self.push(name, words[2].span, Kind::Abbreviation).implied = true;
            }
        }
    }

    /// Reads `where "…" := … and "…" := …`, which can also follow a record's field.
    fn reserved_notations(&mut self, shape: &Shape) {
        let clauses = shape.tokens.split(|token| token.text == "where").skip(1);
        for clause in clauses {
            let ends = |token: &Token| matches!(token.text, "and" | "with");
            clause.split(ends).for_each(|part| self.notation(part, false));
        }
    }

    fn tactics(&mut self, shape: &Shape) {
        let is_modifier =
            |index: &usize| matches!(shape.text(*index), "rec" | "mutable" | "@" | "external");
        let first = (0..).take_while(is_modifier).count();
        if shape.find("::=").is_none() {
            self.named(shape, first, Kind::Tactic);
        }
        // `auto with arith` is no mutual definition: there the names end in `:=`.
        let mut clause = None;
        for (index, token) in shape.outermost() {
            match token.text {
                "with" => clause = Some(index + 1),
                ":=" => {
                    clause.take().into_iter().for_each(|name| self.named(shape, name, Kind::Tactic))
                }
                "let" | "in" => clause = None,
                _ if !token.is_name() && self.head.command == Command::Ltac => clause = None,
                _ => {}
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

/// The head of a type's conclusion: `C` in `: forall A, B A -> C A := …`.
fn concluding_name<'a>(shape: &Shape<'_, 'a>) -> Option<Token<'a>> {
    let colon = shape.find(":")?;
    let end = shape.body_mark().unwrap_or(shape.tokens.len());
    let mut name = None;
    for (_, token) in shape.outermost().filter(|&(index, _)| colon < index && index < end) {
        match token.text {
            "," | "->" | "→" => name = None,
            _ if name.is_none() && token.is_name() => name = Some(*token),
            _ => {}
        }
    }
    name
}
