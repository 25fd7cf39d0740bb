//! Modules and sections: how they nest, what they are built from, and what they open.

use super::ScopeId;
use super::command::{Command, Head, text_at};
use super::inclusion::{Giving, Inclusion, ModuleTerm, terms_of};
use super::lexer::Token;
use super::shape::Shape;
use crate::base::diagnostic::{Fault, NESTING_LIMIT};
use crate::base::id::push_with_id;
use crate::base::name::qualify;
use crate::base::span::{Offset, Span};

/// Every name inside a scope repeats its path, so a longer one would make names quadratic.
const LONGEST_PATH: usize = 1000;

/// What sort of thing a scope is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ScopeKind {
    #[default]
    Module,
    ModuleType,
    Section,
}

/// A module, a section, or the file itself.
#[derive(Debug, Default)]
pub struct Scope {
    pub kind: ScopeKind,
    /// Whether it is the section from `HB.builders` to `HB.end`.
    pub is_builder: bool,
    pub parent: Option<ScopeId>,
    pub span: Span,
    /// The modules around a declaration here, which qualify its name.
    pub module_path: String,
    /// The same with the sections, which qualify variables and notations.
    pub full_path: String,
    /// Where it names the modules that lend it their fields: by `Include`, `:=` or `:`.
    pub bases: Vec<Span>,
    /// The commands that give it the fields of other modules, in order.
    pub inclusions: Vec<Inclusion>,
    /// The `S` of `Module M : S`, which hides all that it does not have.
    pub seal: Option<ModuleTerm>,
    pub parameters: Vec<Parameter>,
    pub openings: Vec<Opening>,
    /// The openings of `Require Import` and `Require Export`.
    pub required_openings: Vec<Opening>,
}

impl Scope {
    fn include(&mut self, sentence: Span, terms: Vec<ModuleTerm>, giving: Giving) {
        self.bases.extend(terms.iter().map(|term| term.head));
        self.inclusions.extend((!terms.is_empty()).then_some(Inclusion {
            sentence,
            terms,
            giving,
        }));
    }

    /// Whether it is a functor or a module type, whose fields have no name that one can write.
    pub fn is_abstract(&self) -> bool {
        self.kind == ScopeKind::ModuleType || !self.parameters.is_empty()
    }
}

/// The `K : Key` of the functor `Module Trees (K : Key)`.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: Span,
    pub signature: Span,
}

/// An `Import` or an `Export` of one module.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub module: Span,
    /// Where it takes effect.
    pub at: Offset,
    pub exports: bool,
}

/// One library of a `Require`.
#[derive(Clone, Copy, Debug)]
pub struct Requirement {
    pub from: Option<Span>,
    pub library: Span,
}

/// Keeps track of the modules and sections of a source, as it is read.
pub struct Scopes {
    pub all: Vec<Scope>,
    pub requirements: Vec<Requirement>,
    /// The innermost last.
    open: Vec<OpenScope>,
    /// How many open scopes are past the limits, and so are not recorded.
    flattened: usize,
}

struct OpenScope {
    id: ScopeId,
    /// The opening that takes effect when the scope ends, as after `Module Import M.`
    opening_at_end: Option<Opening>,
}

impl Scopes {
    /// Starts with the scope of a whole file of this length.
    pub fn new(length: usize) -> Self {
        let file = Scope { span: Span::new(0, length + 1), ..Scope::default() };
        Self { all: vec![file], requirements: Vec::new(), open: Vec::new(), flattened: 0 }
    }

    /// The innermost open scope.
    pub fn current(&self) -> ScopeId {
        self.open.last().map_or(ScopeId::FILE, |open| open.id)
    }

    fn current_mut(&mut self) -> &mut Scope {
        let current = self.current();
        &mut self.all[current]
    }

    /// Whether a scope of this kind is open.
    pub fn is_within(&self, kind: ScopeKind) -> bool {
        self.open.iter().any(|open| self.all[open.id].kind == kind)
    }

    /// Whether a builder of Hierarchy Builder's is open.
    pub fn is_in_builder(&self) -> bool {
        self.open.iter().any(|open| self.all[open.id].is_builder)
    }

    /// Reads one sentence, which may open or close a scope, or import into one.
    pub fn step(&mut self, tokens: &[Token], head: &Head, span: Span, faults: &mut Vec<Fault>) {
        let body = &tokens[head.body..];
        match head.command {
            Command::Module => self.module(tokens, head, span, faults),
            Command::Section => {
                self.enter(ScopeKind::Section, text_at(body, 0), span, faults);
            }
            Command::Builders => {
                let is_entered = self.enter(ScopeKind::Section, "", span, faults);
                self.current_mut().is_builder |= is_entered;
            }
            Command::End => self.leave(span.end),
            Command::Include => self.current_mut().include(span, terms_of(body), Giving::Include),
            Command::Import => {
                let exports = tokens[head.word].text == "Export";
                let opening = |module| Opening { module, at: span.end, exports };
                self.current_mut().openings.extend(listed_names(body).map(opening));
            }
            Command::Require => self.require(&tokens[head.word..]),
            _ => {}
        }
    }

    /// Reads `From Root Require Import A B.`
    fn require(&mut self, tokens: &[Token]) {
        let Some(require) = tokens.iter().position(|token| token.text == "Require") else { return };
        let from = (require == 2).then(|| tokens[1].span);
        let opens = matches!(text_at(tokens, require + 1), "Import" | "Export");
        let exports = text_at(tokens, require + 1) == "Export";
        for library in listed_names(&tokens[require + 1 + usize::from(opens)..]) {
            self.requirements.push(Requirement { from, library });
            let opening = Opening { module: library, at: library.end, exports };
            self.current_mut().required_openings.extend(opens.then_some(opening));
        }
    }

    /// Gives whether the scope is recorded.
    fn enter(&mut self, kind: ScopeKind, name: &str, span: Span, faults: &mut Vec<Fault>) -> bool {
        let parent = &self.all[self.current()];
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
        let id = push_with_id(&mut self.all, scope);
        self.open.push(OpenScope { id, opening_at_end: None });
        true
    }

    fn leave(&mut self, at: Offset) {
        if self.flattened > 0 {
            self.flattened -= 1;
        } else if let Some(OpenScope { id, opening_at_end }) = self.open.pop() {
            self.all[id].span.end = at;
            let opening = opening_at_end.map(|opening| Opening { at, ..opening });
            self.current_mut().openings.extend(opening);
        }
    }

    /// Reads `Module Import M (K : Key) : Signature := F K <+ G.`, where all but the name is optional.
    fn module(&mut self, tokens: &[Token], head: &Head, span: Span, faults: &mut Vec<Fault>) {
        let shape = Shape::new(&tokens[head.body..]);
        let Some(name) = module_name(&shape) else { return };
        let is_type = tokens[head.body - 1].text == "Type";
        let kind = if is_type { ScopeKind::ModuleType } else { ScopeKind::Module };
        // In `M : T with Definition t := nat`, the `:=` is the signature's.
        let body_mark = shape.first_assignment_not_of("with");
        let (header, body) = shape.tokens.split_at(body_mark.unwrap_or(shape.tokens.len()));

        if self.enter(kind, header[name].text, span, faults) {
            let scope = self.current_mut();
            read_signatures(scope, &shape, name + 1..header.len());
            match scope.seal.take_if(|_| head.assumed) {
                Some(signature) => {
                    let terms = vec![signature];
                    scope.inclusions.push(Inclusion {
                        sentence: span,
                        terms,
                        giving: Giving::Declare,
                    })
                }
                // The last base wins, and a sealed module's fields rest on its body.
                None => {
                    scope.include(span, terms_of(body.get(1..).unwrap_or_default()), Giving::Body)
                }
            }
            let is_imported = name > 0;
            if let Some(open) = self.open.last_mut().filter(|_| is_imported) {
                let exports = header[0].text == "Export";
                open.opening_at_end = Some(Opening { module: header[name].span, at: 0, exports });
            }
        }
        // Such a module has no `End`.
        if !body.is_empty() || head.assumed {
            self.leave(span.end);
        }
    }
}

/// Reads `(K L : Key) : Signature`, which stands at `header` among the tokens.
fn read_signatures(scope: &mut Scope, shape: &Shape, header: std::ops::Range<usize>) {
    let (mut names, end) = (Vec::new(), header.end);
    for index in header {
        let token = shape.tokens[index];
        let after_colon = shape.text(index - 1) == ":";
        match (shape.depth(index), token.is_name()) {
            (0, true) if after_colon => {
                scope.bases.push(token.span);
                // `<:` only checks a module against a signature.
                if shape.text(index - 2) != "<" && scope.bases.len() == 1 {
                    scope.seal = terms_of(&shape.tokens[index..end]).into_iter().next();
                }
            }
            (1, true) if after_colon => {
                let with_signature = |name| Parameter { name, signature: token.span };
                scope.parameters.extend(names.drain(..).map(with_signature));
            }
            (1, true) if !matches!(token.text, "Import" | "Export") => names.push(token.span),
            (0, _) => names.clear(),
            _ => {}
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
