//! Reads the names that a sentence declares.

mod hierarchy_builder;
mod ltac2_types;
mod notations;
mod tactic_notations;
mod types;

use rustc_hash::FxHashMap;
pub use tactic_notations::TacticPart;

use super::command::{Command, Ending, Generator, Head, text_at};
use super::lexer::Token;
use super::scope::{ScopeKind, Scopes, module_name};
use super::shape::{Shape, can_be_declared};
use super::{CommentId, SentenceId};
use crate::base::kind::Kind;
use crate::base::name::{qualify, split_name};
use crate::base::span::Span;

/// Where a name can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Everywhere,
    /// As far as the end of its section or module.
    Local,
    /// A notation that is `only printing`.
    Nowhere,
}

/// A name that a sentence declares.
#[derive(Debug)]
pub struct Declaration {
    /// Its name with its enclosing modules, as a `.glob` would have it.
    pub name: String,
    pub kind: Kind,
    /// Where the name is written, or else what implies it.
    pub span: Span,
    /// The sentence; for a constructor or a field, its own part of it.
    pub statement: Span,
    pub sentence: SentenceId,
    /// Whether another declaration makes it on the side, as with `Build_point` and `tree_ind`.
    pub implied: bool,
    /// Its proof ends in `Abort`, or is saved under another name, so Rocq never defines it.
    pub aborted: bool,
    /// Whether it is under `Declare`, and so stated and not defined.
    pub is_assumed: bool,
    /// Whether it is defined while a check of the kernel is switched off.
    pub is_unchecked: bool,
    /// Whether its sentence has the attribute `deprecated`.
    pub is_deprecated: bool,
    /// Whether it is an instance that Rocq names and numbers by itself.
    pub is_anonymous: bool,
    pub reach: Reach,
    /// Whether it is the `ringType` of `#[short(type="ringType")]`.
    pub names_its_type: bool,
    /// Whether it stands between `HB.builders` and `HB.end`.
    pub is_in_builder: bool,
    /// Whether its command is `Canonical`.
    pub is_canonical: bool,
    /// Whether it is under `Local`, or is an instance that ends with its section.
    pub is_local: bool,
    /// The command of Hierarchy Builder's that declares it, if one does.
    pub generator: Option<Generator>,
    /// Where its class is named, if it is an instance.
    pub class: Option<Span>,
    pub doc: Option<CommentId>,
    /// Its type's sentence up to the `:=`, if it is a constructor or a field.
    pub member_of: Option<Span>,
    pub body: Option<Body>,
    /// The parts of its pattern, if it is a `Tactic Notation`.
    pub tactic_parts: Option<Box<[TacticPart]>>,
}

/// How the body of a definition, a notation or a tactic starts.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    /// The name that it applies.
    pub head: Span,
    /// Whether there is no more to it. A tactic may pass arguments on.
    pub is_only_that: bool,
}

/// How many instances without a name each class has had. Rocq numbers them: `Monoid_instance_0`.
pub type InstanceCounts = FxHashMap<String, usize>;

/// Reads one sentence.
pub struct Declarer<'s> {
    pub found: &'s mut Vec<Declaration>,
    pub unnamed: &'s mut InstanceCounts,
    pub scopes: &'s Scopes,
    pub head: &'s Head,
    pub span: Span,
    pub sentence: SentenceId,
}

impl Declarer<'_> {
    /// Gives whether the sentence is whole in itself, and so leaves no goal to prove.
    pub fn read(&mut self, tokens: &[Token]) -> bool {
        use Command::*;
        let command = self.head.command;
        let word = text_at(tokens, self.head.word);
        let names_something = match command {
            Unknown | Bullet | Hint | Setting | Proof | End | Import => false,
            // `Save name.`
            Close(ending) => matches!(ending, Ending::Qed | Ending::Defined) && tokens.len() > 2,
            Other => matches!(word, "Add" | "Derive" | "HB.saturate"),
            _ => true,
        };
        if !names_something {
            return true;
        }
        let shape = Shape::new(&tokens[self.head.body..]);
        let first = self.found.len();
        match command {
            Theorem => self.mutual(&shape, Kind::Lemma),
            Fixpoint => self.mutual(&shape, Kind::Definition),
            Scheme if shape.text(1) == ":=" || shape.text(1) == "from" => {
                self.mutual(&shape, Kind::Definition);
            }
            Scheme => self.unnamed_scheme(&shape),
            RewriteRule => self.named(&shape, 0, Kind::RewriteRule),
            Ltac2Type => self.ltac2_types(&shape),
            Definition if self.head.generator == Some(Generator::Instance) => {
                self.structure_instance(&shape, &tokens[self.head.word - 1])
            }
            Other if word == "HB.saturate" => {
                self.unnamed_instance("HB", tokens[self.head.word].span, Kind::Instance).generator =
                    Some(Generator::Instance)
            }
            // `Equations? f …`
            Definition => self.named(&shape, usize::from(shape.text(0) == "?"), Kind::Definition),
            Registration if shape.body_mark().is_some() || word == "Identity" => {
                self.named(&shape, 0, Kind::Definition)
            }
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
            TacticNotation => self.tactic_notation(&shape),
            Section => self.named(&shape, 0, Kind::Section),
            Module => {
                let is_type = tokens[self.head.body - 1].text == "Type";
                let kind = if is_type { Kind::ModuleType } else { Kind::Module };
                self.named(&shape, module_name(&shape).unwrap_or(0), kind);
            }
            Goal if word == "Derive" => self.derived(&shape),
            // `Add Morphism f with signature s as f_proper.`
            Goal if word == "Add" => {
                self.named_at_end(&shape, Kind::Lemma);
                if let Some(lemma) = self.found.get(first) {
                    let (name, span) =
                        (format!("{}_Proper", split_name(&lemma.name).1), lemma.span);
                    self.push(&name, span, Kind::Instance).implied = true;
                }
            }
            Other if tokens.iter().take(self.head.body).any(|word| word.text == "Relation") => {
                self.named_at_end(&shape, Kind::Instance);
            }
            Other if word == "Derive" => self.inversion_lemma(&shape),
            Close(_) => self.named(&shape, 0, Kind::Lemma),
            _ => {}
        }
        if matches!(
            command,
            Definition
                | Registration
                | Let
                | Notation
                | Infix
                | Ltac
                | Ltac2
                | TacticNotation
                | Module
        ) && let Some(declared) = self.found.get_mut(first)
        {
            declared.body = body_of(&shape, declared.kind);
            declared.is_canonical = word == "Canonical";
        }
        if let Some(generator) = self.head.generator {
            self.generated(generator, first, &tokens[..self.head.word]);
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
        let scope = &self.scopes.all[self.scopes.current()];
        let in_section = scope.kind == ScopeKind::Section;
        // A `.glob` has `S.n` for a variable of the section `S`, but plain `f` for a definition.
        let with_sections = matches!(kind, Kind::Variable | Kind::Section | Kind::Notation);
        let ends_with_section = matches!(kind, Kind::Notation | Kind::Abbreviation | Kind::Tactic);
        let is_local =
            kind == Kind::Variable || (ends_with_section && (in_section || self.head.local));
        let is_class_instance = kind == Kind::Instance && self.head.generator.is_none();
        self.found.push_mut(Declaration {
            name: qualify(if with_sections { &scope.full_path } else { &scope.module_path }, name),
            kind,
            span,
            statement: self.span,
            sentence: self.sentence,
            implied: false,
            aborted: false,
            is_assumed: self.head.assumed,
            is_unchecked: false,
            is_deprecated: self.head.deprecated,
            is_anonymous: false,
            names_its_type: false,
            is_in_builder: self.scopes.is_in_builder(),
            is_canonical: false,
            reach: if is_local { Reach::Local } else { Reach::Everywhere },
            is_local: self.head.local || (is_class_instance && in_section && !self.head.global),
            generator: self.head.generator,
            class: None,
            doc: None,
            member_of: None,
            body: None,
            tactic_parts: None,
        })
    }

    fn named(&mut self, shape: &Shape, index: usize, kind: Kind) {
        if shape.has_name(index) {
            self.push(shape.text(index), shape.tokens[index].span, kind);
        }
    }

    /// Reads the `as name.` that ends a sentence.
    fn named_at_end(&mut self, shape: &Shape, kind: Kind) {
        if let [.., mark, _name, _stop] = shape.tokens
            && matches!(mark.text, "as" | "As")
        {
            self.named(shape, shape.tokens.len() - 2, kind);
        }
    }

    /// Reads `twice in (twice = 2) as twice_spec`, which was once `twice SuchThat … As …`.
    fn derived(&mut self, shape: &Shape) {
        let end = shape.find("in").into_iter().chain(shape.find("SuchThat")).min().unwrap_or(0);
        self.binders(&Shape::new(&shape.tokens[..end]), Kind::Definition);
        self.named_at_end(shape, Kind::Lemma);
    }

    /// Reads `Dependent Inversion_clear name with …`, after `Derive`.
    fn inversion_lemma(&mut self, shape: &Shape) {
        let word = usize::from(shape.text(0) == "Dependent");
        if matches!(shape.text(word), "Inversion" | "Inversion_clear") {
            self.named(shape, word + 1, Kind::Lemma);
        }
    }

    /// Reads `All for t` and `Equality for t`, after `Scheme`, which make names from that of `t`.
    fn unnamed_scheme(&mut self, shape: &Shape) {
        let made: &[(&str, Kind)] = match shape.text(0) {
            "All" => &[("_all", Kind::Inductive), ("_all_forall", Kind::Definition)],
            "Boolean" | "Equality" => &[("_beq", Kind::Definition)],
            _ => return,
        };
        let subject = shape.find("for").and_then(|word| shape.tokens.get(word + 1));
        let Some(subject) = subject.filter(|subject| subject.is_name()) else { return };
        for (suffix, kind) in made {
            let name = [split_name(subject.text).1, suffix].concat();
            self.push(&name, shape.tokens[0].span, *kind).implied = true;
        }
    }

    /// Reads `even n := … with odd n := …`.
    fn mutual(&mut self, shape: &Shape, kind: Kind) {
        for clause in shape.clauses() {
            if let Some(name) = clause.first().filter(|name| can_be_declared(name)) {
                self.push(name.text, name.span, kind);
            }
        }
    }

    fn instance(&mut self, shape: &Shape, keyword: &Token) {
        let kind = if self.head.assumed { self.assumption_kind() } else { Kind::Instance };
        let class = concluding_name(shape);
        if shape.has_name(0) {
            self.push(shape.text(0), shape.tokens[0].span, kind).class = class.map(|c| c.span);
        } else if let Some(class) = class {
            self.unnamed_instance(split_name(class.text).1, keyword.span, kind).class =
                Some(class.span);
        }
    }

    /// Declares an instance under the name that Rocq makes from its class's.
    fn unnamed_instance(&mut self, class: &str, keyword: Span, kind: Kind) -> &mut Declaration {
        let count = self.unnamed.entry(class.to_owned()).or_default();
        let name = format!("{class}_instance_{count}");
        *count += 1;
        let instance = self.push(&name, keyword, kind);
        instance.is_anonymous = true;
        instance
    }

    /// Reads `a b : T`, and groups such as `(a b : T) {c} `{H : C d, E f}`.
    fn binders(&mut self, shape: &Shape, kind: Kind) {
        let mut generalizes = false;
        for index in 0..shape.tokens.len() {
            let start = match (shape.depth(index), shape.text(index)) {
                (0, ":" | "of" | "&") => break,
                // The universes of `lift@{u v}`.
                (0, "{") if shape.text(index.wrapping_sub(1)) == "@" => continue,
                (0, "(" | "{" | "[") => {
                    generalizes = shape.text(index.wrapping_sub(1)) == "`";
                    index + 1
                }
                (1, ",") if generalizes => index + 1,
                (0, "Inline") => continue,
                (0, _) => {
                    self.named(shape, index, kind);
                    continue;
                }
                _ => continue,
            };
            let names = shape.tokens.iter().skip(start).take_while(|token| token.is_name());
            let end = start + names.count();
            // In `` `{Monoid A} `` the names are a class and its argument, and declare nothing.
            if !generalizes || shape.text(end) == ":" {
                (start..end).for_each(|name| self.named(shape, name, kind));
            }
        }
    }

    /// Reads `Ltac a := … with b x := …`. With `::=` a tactic is defined again, under its old name.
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
                    if let Some(name) = clause.take() {
                        self.named(shape, name, Kind::Tactic);
                    }
                }
                "let" | "in" => clause = None,
                _ if !token.is_name() && self.head.command == Command::Ltac => clause = None,
                _ => {}
            }
        }
    }
}

fn body_of(shape: &Shape, kind: Kind) -> Option<Body> {
    let body = &shape.tokens[shape.body_mark()? + 1..];
    let (head, rest) =
        body[body.iter().take_while(|token| "(@".contains(token.text)).count()..].split_first()?;
    let is_only_that = match kind {
        Kind::Tactic => !rest.iter().any(|token| matches!(token.text, ";" | "||" | "with" | "+")),
        _ => rest.iter().all(|token| ").".contains(token.text)),
    };
    head.is_name().then_some(Body { head: head.span, is_only_that })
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
