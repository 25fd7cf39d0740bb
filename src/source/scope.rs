//! Modules and sections: how they nest, what they are built from, and what they open.

use super::command::{Command, Head, text_at};
use super::lexer::Token;
use super::shape::Shape;
use crate::diagnostic::{Fault, NESTING_LIMIT};
use crate::name::qualify;
use crate::span::Span;

/// Every name inside a scope repeats its path, so a longer one would make names quadratic.
const LONGEST_PATH: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ScopeKind {
    #[default]
    Module,
    ModuleType,
    Section,
}

/// A module or a section. Scope 0 is the file.
#[derive(Debug, Default)]
pub struct Scope {
    pub kind: ScopeKind,
    pub parent: Option<u32>,
    pub span: Span,
    /// The modules around a declaration here, which qualify its name.
    pub module_path: String,
    /// The same with the sections, which qualify variables and notations.
    pub full_path: String,
    /// Where it names the modules that lend it their fields: by `Include`, `:=` or `:`.
    pub bases: Vec<Span>,
    /// A functor's parameters, each with its signature.
    pub parameters: Vec<(Span, Span)>,
    pub openings: Vec<Opening>,
}

/// An `Import` or an `Export` of one module.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub module: Span,
    /// Where it takes effect.
    pub at: u32,
    pub exports: bool,
}

/// One library of a `Require`.
#[derive(Clone, Copy, Debug)]
pub struct Requirement {
    pub from: Option<Span>,
    pub library: Span,
}

pub struct Scopes {
    pub all: Vec<Scope>,
    pub requirements: Vec<Requirement>,
    /// The open scopes, each with the opening that `Module Import` makes at its end.
    open: Vec<(u32, Option<Opening>)>,
    /// How many open scopes are past the limits, and so are not recorded.
    flattened: usize,
}

impl Scopes {
    pub fn new(length: usize) -> Self {
        let file = Scope { span: Span::new(0, length + 1), ..Scope::default() };
        Self { all: vec![file], requirements: Vec::new(), open: Vec::new(), flattened: 0 }
    }

    pub fn current(&self) -> u32 {
        self.open.last().map_or(0, |open| open.0)
    }

    fn current_mut(&mut self) -> &mut Scope {
        let current = self.current();
        &mut self.all[current as usize]
    }

    pub fn is_within(&self, kind: ScopeKind) -> bool {
        self.open.iter().any(|open| self.all[open.0 as usize].kind == kind)
    }

    pub fn step(&mut self, tokens: &[Token], head: &Head, span: Span, faults: &mut Vec<Fault>) {
        let body = &tokens[head.body..];
        match head.command {
            Command::Module => self.module(tokens, head, span, faults),
            Command::Section => {
                self.enter(ScopeKind::Section, text_at(body, 0), span, faults);
            }
            Command::Builders => {
                self.enter(ScopeKind::Section, "", span, faults);
            }
            Command::End => self.leave(span.end),
            Command::Include => self.current_mut().bases.extend(expression_heads(body)),
            Command::Import => {
                let exports = tokens[head.word].text == "Export";
                let opening = |module| Opening { module, at: span.end, exports };
                self.current_mut().openings.extend(listed_names(body).map(opening));
            }
            Command::Require => self.require(&tokens[head.word..]),
            _ => {}
        }
    }

    fn require(&mut self, tokens: &[Token]) {
        let Some(require) = tokens.iter().position(|token| token.text == "Require") else { return };
        let from = (require == 2).then(|| tokens[1].span);
        let opens = matches!(text_at(tokens, require + 1), "Import" | "Export");
        let libraries = listed_names(&tokens[require + 1 + usize::from(opens)..]);
        self.requirements.extend(libraries.map(|library| Requirement { from, library }));
    }

    /// Gives whether the scope is recorded.
    fn enter(&mut self, kind: ScopeKind, name: &str, span: Span, faults: &mut Vec<Fault>) -> bool {
        let parent = &self.all[self.current() as usize];
        let too_long = parent.full_path.len() + name.len() > LONGEST_PATH;
        if self.flattened > 0 || self.open.len() >= NESTING_LIMIT || too_long {
            if self.flattened == 0 {
                faults.push(Fault::too_deep(span.start, "modules and sections are"));
            }
            self.flattened += 1;
            return false;
        }
        let scope = Scope {
            kind,
            parent: Some(self.current()),
            span: span.to(parent.span),
            module_path: qualify(
                &parent.module_path,
                if kind == ScopeKind::Section { "" } else { name },
            ),
            full_path: qualify(&parent.full_path, name),
            ..Scope::default()
        };
        self.open.push((self.all.len() as u32, None));
        self.all.push(scope);
        true
    }

    fn leave(&mut self, at: u32) {
        if self.flattened > 0 {
            self.flattened -= 1;
        } else if let Some((scope, opening)) = self.open.pop() {
            self.all[scope as usize].span.end = at;
            self.current_mut().openings.extend(opening.map(|opening| Opening { at, ..opening }));
        }
    }

    fn module(&mut self, tokens: &[Token], head: &Head, span: Span, faults: &mut Vec<Fault>) {
        let shape = Shape::new(&tokens[head.body..]);
        let Some(name) = module_name(&shape) else { return };
        let is_type = tokens[head.body - 1].text == "Type";
        let kind = if is_type { ScopeKind::ModuleType } else { ScopeKind::Module };
        // In `M : T with Definition t := nat`, the `:=` is the signature's.
        let mut constraints = 0;
        let body = shape.outermost().find(|&(_, token)| {
            constraints += i32::from(token.text == "with") - i32::from(token.text == ":=");
            constraints < 0
        });
        let (header, body) = shape.tokens.split_at(body.map_or(shape.tokens.len(), |body| body.0));
        if self.enter(kind, header[name].text, span, faults) {
            let scope = self.current_mut();
            scope.bases.extend(expression_heads(body.get(1..).unwrap_or_default()));
            let mut names = Vec::new();
            for (index, token) in header.iter().enumerate().skip(name + 1) {
                let after_colon = header[index - 1].text == ":";
                match (shape.depth(index), token.is_name()) {
                    (0, true) if after_colon => scope.bases.push(token.span),
                    (1, true) if after_colon => {
                        scope.parameters.extend(names.drain(..).map(|name| (name, token.span)));
                    }
                    (1, true) => names.push(token.span),
                    (0, _) => names.clear(),
                    _ => {}
                }
            }
            if let Some(open) = self.open.last_mut().filter(|_| name > 0) {
                let exports = header[0].text == "Export";
                open.1 = Some(Opening { module: header[name].span, at: 0, exports });
            }
        }
        if !body.is_empty() || head.assumed {
            self.leave(span.end);
        }
    }
}

/// Where the name stands after `Module`.
pub fn module_name(shape: &Shape) -> Option<usize> {
    let is_name = |token: &Token| token.is_name() && !matches!(token.text, "Import" | "Export");
    let mut header = shape.outermost().take_while(|(_, token)| token.text != ":=");
    header.find(|(_, token)| is_name(token)).map(|(index, _)| index)
}

/// The names of a list, without what filters them: `A(x, y) B`.
fn listed_names(tokens: &[Token]) -> impl Iterator<Item = Span> + use<> {
    let shape = Shape::new(tokens);
    let names = shape.outermost().filter(|(_, token)| token.is_name());
    names.map(|(_, token)| token.span).collect::<Vec<_>>().into_iter()
}

/// `F` and `B` in `F A <+ B`.
fn expression_heads(tokens: &[Token]) -> Vec<Span> {
    let first_name =
        |part: &[Token]| part.iter().find(|token| token.is_name()).map(|token| token.span);
    tokens.split(|token| token.text == "+").filter_map(first_name).collect()
}
