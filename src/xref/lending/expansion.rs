//! Lists the fields that one command gives, by a walk through the modules that it names.
//!
//! The walk keeps its own stack, since a chain of `Include`s can be thousands long.

use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Fold;
use super::mentions::Mentions;
use super::outline::{Head, Item, Outline};
use super::route::{Argument, Lender, Lent, Loans, Routes, Step, StepId, argument_of, around};
use crate::base::id::push_with_id;
use crate::base::kind::Kind;
use crate::base::name::{is_under, qualify};
use crate::base::span::Span;
use crate::syntax::{Giving, Inclusion, ModuleTerm};
use crate::xref::paths::{Place, Search};
use crate::xref::{Library, LocalId, Symbol, SymbolId};

/// How many modules and fields all the walks of a run may pass.
const MOST_WORK: usize = 2_000_000;
/// Signatures hold signatures only in faulty input, as do longer paths.
const MOST_NESTED_SEALS: usize = 16;
const LONGEST_PATH: usize = 1000;
/// With two modules of other libraries, it is already unknown which of them a name comes from.
const MOST_UNKNOWN: usize = 2;

/// One name that a command gives.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    /// Its full name in the file that gets it.
    pub name: &'a str,
    pub kind: Kind,
    pub lent: Lent<'a>,
    /// Whether Rocq makes it on the side, as it does `t_rect`.
    pub is_implied: bool,
    /// Whether something else stands for it, so that a signature's parameter is no new axiom.
    pub is_given: bool,
}

/// What one command gives.
#[derive(Default)]
pub struct Expansion<'a> {
    pub fields: Vec<Field<'a>>,
    /// The modules of other libraries that it passes through, with the frames that name them.
    pub unknown: Vec<(Frame<'a>, Head<'a>)>,
}

/// A module whose fields are being listed.
#[derive(Clone)]
pub struct Frame<'a> {
    step: StepId,
    seals: Option<Rc<Seal>>,
    /// The argument whose fields those of this signature are, and the path where they start.
    stands_for: Option<(Argument<'a>, &'a str)>,
    is_given: bool,
}

/// The names that a signature lets through.
struct Seal {
    /// The names, by their paths within the signature.
    names: Rc<FxHashSet<String>>,
    /// The path of the listed module within the sealed one, and its path in the file that borrows.
    inner: String,
    prefix: String,
    outer: Option<Rc<Seal>>,
}

enum Task<'a> {
    /// Lists a module's items from this one on. The arguments are those left over for its body.
    Items(Frame<'a>, Rc<[Item]>, usize, Arguments<'a>),
    /// Enters a module that a command names. If `takes_self`, the borrower fills what it lacks.
    Term { frame: Frame<'a>, term: &'a ModuleTerm, more: Arguments<'a>, takes_self: bool },
}

type Arguments<'a> = Vec<Argument<'a>>;

/// The names that a command has given, and the other libraries' modules that it names.
type Listing<'a> = (Vec<LocalId>, Vec<Head<'a>>);

/// Expands commands, and keeps what they have lent so far.
pub struct Expander<'l, 'a> {
    pub library: &'l Library<'a>,
    pub outline: Outline<'l, 'a>,
    pub loans: Vec<Loans<'a>>,
    pub routes: Routes<'a>,
    mentions: &'l Mentions<'a>,
    names: &'a Bump,
    /// What the commands outside functors have given. These need no second walk.
    listed: FxHashMap<(Place, usize), Rc<Listing<'a>>>,
    signatures: FxHashMap<Place, Rc<FxHashSet<String>>>,
    work_left: usize,
    depth: usize,
}

/// One walk: where its names go, what is left to do, and what it has found.
struct Walk<'a> {
    borrower: Place,
    tasks: Vec<Task<'a>>,
    found: Expansion<'a>,
}

/// A name without the path of a module that it lies in.
fn relative<'n>(path: &str, name: &'n str) -> &'n str {
    name.get(path.len()..).unwrap_or("").trim_start_matches('.')
}

impl Frame<'_> {
    fn shows(&self, name: &str) -> bool {
        let mut seals = std::iter::successors(self.seals.as_deref(), |seal| seal.outer.as_deref());
        seals.all(|seal| match (seal.inner.as_str(), relative(&seal.prefix, name)) {
            ("", within) => seal.names.contains(within),
            (inner, within) => seal.names.contains(&qualify(inner, within)),
        })
    }
}

impl<'l, 'a> Expander<'l, 'a> {
    /// An expander that has lent nothing yet. `names` keeps the names that it makes.
    pub fn new(library: &'l Library<'a>, mentions: &'l Mentions<'a>, names: &'a Bump) -> Self {
        let loans = library.module_ids().map(|id| Loans::after(library.table(id).symbols.len()));
        Expander {
            library,
            outline: Outline::new(library),
            loans: loans.collect(),
            routes: Vec::new(),
            mentions,
            names,
            listed: FxHashMap::default(),
            signatures: FxHashMap::default(),
            work_left: MOST_WORK,
            depth: 0,
        }
    }

    /// What a command of the scope at `place` gives, unless that takes too much work.
    pub fn expand(&mut self, place: Place, inclusion: &'a Inclusion) -> Option<Expansion<'a>> {
        let mut frame = self.first_frame(place, &self.library.scope(place).module_path);
        self.add_seals(&mut frame, place, |_| true);
        let mut walk = Walk { borrower: place, tasks: Vec::new(), found: Expansion::default() };
        schedule(&mut walk, &frame, inclusion, Arguments::new());
        self.run(walk)
    }

    /// Notes the names that a command has given, for the modules that include its module.
    pub fn remember(&mut self, place: Place, index: usize, fold: &Fold, expansion: &Expansion<'a>) {
        let source = &self.library.module(place.module).source;
        // Under a signature, the module that is being defined has more than is listed.
        let is_whole = source.enclosing(place.scope).skip(1).all(|(_, scope)| scope.seal.is_none());
        if is_whole && !source.is_abstract(place.scope) {
            let is_at_top = |frame: &Frame| {
                self.routes[frame.step].prefix == source.scopes[place.scope].module_path
            };
            let unknown = expansion
                .unknown
                .iter()
                .map(|(frame, head)| if is_at_top(frame) { *head } else { Head::Unknown });
            let unknown = unknown.take(MOST_UNKNOWN).collect();
            self.listed.insert((place, index), Rc::new((fold.names.clone(), unknown)));
        }
    }

    /// The field for a name that is in use, if one of the other libraries' modules can have it.
    pub fn unknown_field(
        &self,
        expansion: &Expansion<'a>,
        name: &str,
        kind: Kind,
    ) -> Option<Field<'a>> {
        let mut fitting = expansion
            .unknown
            .iter()
            .filter(|(frame, _)| is_under(name, self.routes[frame.step].prefix));
        let (frame, head) = fitting.next_back()?;
        let name = &*self.names.alloc_str(name);
        let lender = match *head {
            Head::Foreign(file, path) if fitting.next().is_none() => Lender::Foreign {
                file,
                path: self.join(path, relative(self.routes[frame.step].prefix, name)),
            },
            _ => Lender::Foreign { file: "", path: "" },
        };
        Some(foreign_field(frame, name, kind, lender))
    }

    fn first_frame(&mut self, place: Place, prefix: &'a str) -> Frame<'a> {
        let step =
            Step { place, prefix, parent: None, is_nested: false, arguments: Arguments::new() };
        Frame {
            step: push_with_id(&mut self.routes, step),
            seals: None,
            stands_for: None,
            is_given: false,
        }
    }

    fn run(&mut self, mut walk: Walk<'a>) -> Option<Expansion<'a>> {
        while let Some(task) = walk.tasks.pop() {
            let before = walk.found.fields.len();
            match task {
                Task::Items(frame, items, next, more) => {
                    self.list(&mut walk, frame, items, next, more)
                }
                Task::Term { frame, term, more, takes_self } => {
                    self.enter(&mut walk, frame, term, more, takes_self)
                }
            }
            self.work_left = self.work_left.checked_sub(1 + walk.found.fields.len() - before)?;
        }
        Some(walk.found)
    }

    /// Lists a module's own fields, up to its next module or command.
    fn list(
        &mut self,
        walk: &mut Walk<'a>,
        frame: Frame<'a>,
        items: Rc<[Item]>,
        next: usize,
        more: Arguments<'a>,
    ) {
        let place = self.routes[frame.step].place;
        let symbol = |local| SymbolId { module: place.module, local };
        for (index, &item) in items.iter().enumerate().skip(next) {
            let rest =
                || Task::Items(frame.clone(), Rc::clone(&items), index + 1, Arguments::new());
            match item {
                Item::Field(local) => _ = self.give(walk, &frame, symbol(local)),
                Item::Module(local, scope) => {
                    let inner = Place { scope, ..place };
                    if let Some(prefix) = self.give(walk, &frame, symbol(local))
                        && !self.outline.is_template(inner)
                        && prefix.len() < LONGEST_PATH
                    {
                        walk.tasks.push(rest());
                        return self.descend(walk, frame.clone(), inner, prefix);
                    }
                }
                Item::Inclusion(command) => match self.listed.get(&(place, command)).cloned() {
                    Some(listed) => {
                        let (names, unknown) = &*listed;
                        names.iter().for_each(|&local| _ = self.give(walk, &frame, symbol(local)));
                        walk.found
                            .unknown
                            .extend(unknown.iter().map(|&head| (frame.clone(), head)));
                    }
                    None => {
                        walk.tasks.push(rest());
                        return schedule(
                            walk,
                            &frame,
                            &self.library.scope(place).inclusions[command],
                            more,
                        );
                    }
                },
            }
        }
    }

    /// Goes into a module that is declared within the one of `frame`.
    fn descend(
        &mut self,
        walk: &mut Walk<'a>,
        mut frame: Frame<'a>,
        place: Place,
        prefix: &'a str,
    ) {
        let step = Step {
            place,
            prefix,
            parent: Some(frame.step),
            is_nested: true,
            arguments: Arguments::new(),
        };
        frame.step = push_with_id(&mut self.routes, step);
        self.add_seals(&mut frame, place, |outer| outer == place);
        walk.tasks.push(Task::Items(frame, self.outline.items(place), 0, Arguments::new()));
    }

    /// Goes into the module that a term names, with its arguments.
    fn enter(
        &mut self,
        walk: &mut Walk<'a>,
        mut frame: Frame<'a>,
        term: &'a ModuleTerm,
        more: Arguments<'a>,
        takes_self: bool,
    ) {
        let Step { place: home, prefix, .. } = self.routes[frame.step];
        let head = self.outline.head(home.module, term.head);
        let Some(place) = self.outline.place_of(head) else {
            return self.give_foreign(walk, frame, head);
        };
        let measure = self.outline.measure(place);
        if measure.size == 0 {
            return;
        }
        let given = term.arguments.iter().map(|&span| self.argument(walk, frame.step, span));
        let mut arguments: Arguments = given.chain(more).collect();
        if takes_self && arguments.len() < measure.arity {
            let own =
                Argument::Known { file: walk.borrower.module, path: prefix, place: Some(home) };
            arguments.resize(measure.arity, own);
        }
        let taken = self.library.scope(place).parameters.len().min(arguments.len());
        let more = arguments.drain(taken..).collect();
        if matches!(head, Head::Parameter(_)) && frame.stands_for.is_none() {
            frame.stands_for = Some((self.argument(walk, frame.step, term.head), prefix));
        }
        frame.is_given |= term.is_constrained || frame.stands_for.is_some();
        let step = Step { place, prefix, parent: Some(frame.step), is_nested: false, arguments };
        frame.step = push_with_id(&mut self.routes, step);
        // From within a module, its own signature hides nothing yet.
        let library = self.library;
        let is_closed = |outer: Place| {
            outer.module != home.module || !library.scope(outer).span.contains(term.head.start)
        };
        self.add_seals(&mut frame, place, is_closed);
        walk.tasks.push(Task::Items(frame, self.outline.items(place), 0, more));
    }

    /// What the name of a module at `span` stands for, as seen from a step.
    fn argument(&mut self, walk: &Walk, step: StepId, span: Span) -> Argument<'a> {
        let (library, from) = (self.library, self.routes[step].place.module);
        let written = span.of(&library.module(from).text);
        match self.outline.head(from, span) {
            Head::Parameter(used) => {
                match argument_of(&self.routes, step, used.functor, used.index) {
                    Some(Argument::Known { file, path, .. }) if !used.within.is_empty() => {
                        Argument::Known { file, path: self.join(path, used.within), place: None }
                    }
                    known => known
                        .filter(|_| used.within.is_empty())
                        .unwrap_or(Argument::Unknown(written)),
                }
            }
            Head::Place(place) => {
                let path = library.scope(place).module_path.as_str();
                // A module within the functor that is being applied has a copy in the borrower.
                let functor = around(&self.routes, step).find(|outer| {
                    outer.place.module == place.module
                        && library.module(place.module).source.is_abstract(outer.place.scope)
                        && library.scope(outer.place).span.covers(library.scope(place).span)
                });
                let copy = functor.map(|it| {
                    self.join(it.prefix, relative(&library.scope(it.place).module_path, path))
                });
                let file = if copy.is_some() { walk.borrower.module } else { place.module };
                Argument::Known { file, path: copy.unwrap_or(path), place: Some(place) }
            }
            Head::Foreign(..) | Head::Unknown => Argument::Unknown(written),
        }
    }

    /// Adds the signatures of a module and of those around it, as far as they are `wanted`.
    fn add_seals(&mut self, frame: &mut Frame<'a>, place: Place, wanted: impl Fn(Place) -> bool) {
        let source = &self.library.module(place.module).source;
        for (scope, sealed) in source.enclosing(place.scope) {
            let Some(seal) = sealed.seal.as_ref().filter(|_| wanted(Place { scope, ..place }))
            else {
                continue;
            };
            let head = self.outline.head(place.module, seal.head);
            frame.seals = Some(Rc::new(Seal {
                // Of another library's signature we know no name, and so list none.
                names: self.outline.place_of(head).map(|it| self.names_in(it)).unwrap_or_default(),
                inner: relative(&sealed.module_path, &source.scopes[place.scope].module_path)
                    .to_owned(),
                prefix: self.routes[frame.step].prefix.to_owned(),
                outer: frame.seals.take(),
            }));
        }
    }

    /// The paths of a signature's fields.
    fn names_in(&mut self, signature: Place) -> Rc<FxHashSet<String>> {
        if !self.signatures.contains_key(&signature) && self.depth < MOST_NESTED_SEALS {
            let task = Task::Items(
                self.first_frame(signature, ""),
                self.outline.items(signature),
                0,
                Arguments::new(),
            );
            self.depth += 1;
            let found = self.run(Walk {
                borrower: signature,
                tasks: vec![task],
                found: Expansion::default(),
            });
            self.depth -= 1;
            let names =
                found.into_iter().flat_map(|it| it.fields).map(|field| field.name.to_owned());
            self.signatures.insert(signature, Rc::new(names.collect()));
        }
        self.signatures.get(&signature).cloned().unwrap_or_default()
    }

    /// Lends one field of the module of `frame`, and gives its new name, unless a signature hides it.
    fn give(&mut self, walk: &mut Walk<'a>, frame: &Frame<'a>, own: SymbolId) -> Option<&'a str> {
        let Step { place, prefix, .. } = self.routes[frame.step];
        let name = self
            .join(prefix, relative(&self.library.scope(place).module_path, self.symbol(own).name));
        if !frame.shows(name) {
            return None;
        }
        let given = frame
            .stands_for
            .and_then(|(argument, start)| self.field_of(argument, relative(start, name)));
        let lender = given.unwrap_or(own);
        let (symbol, earlier) = (self.symbol(lender), self.loans[lender.module].get(lender.local));
        let source = &self.library.module(lender.module).source;
        let is_template = match given {
            Some(_) => source.is_abstract(source.scope_id_at(symbol.span.start)),
            None => source.is_abstract(place.scope),
        };
        let lent = Lent {
            lender: if is_template { Lender::Template(lender) } else { Lender::Alias(lender) },
            text: earlier.map_or(Some(lender), |earlier| earlier.text),
            step: frame.step,
            is_axiom: false,
            is_abstract: false,
        };
        let is_given = frame.is_given || earlier.is_some();
        walk.found.fields.push(Field {
            name,
            kind: symbol.kind,
            lent,
            is_implied: symbol.implied,
            is_given,
        });
        Some(name)
    }

    /// Lends those fields of another library's module that this library is known to use.
    fn give_foreign(&mut self, walk: &mut Walk<'a>, frame: Frame<'a>, head: Head<'a>) {
        if let Head::Foreign(file, path) = head {
            for (within, kind) in self.mentions.within(file, path) {
                let name = self.join(self.routes[frame.step].prefix, within);
                let lender = Lender::Foreign { file, path: self.join(path, within) };
                walk.found
                    .fields
                    .extend(frame.shows(name).then(|| foreign_field(&frame, name, kind, lender)));
            }
        }
        walk.found.unknown.push((frame, head));
    }

    /// The field of an argument at a path within it.
    fn field_of(&self, argument: Argument, within: &str) -> Option<SymbolId> {
        let Argument::Known { file, path, place } = argument else { return None };
        let name = qualify(path, within);
        let lent = self.loans[file].named(&name).map(|local| SymbolId { module: file, local });
        lent.or_else(|| Search::new(self.library).member(place?, within))
    }

    fn symbol(&self, id: SymbolId) -> &Symbol<'a> {
        self.loans[id.module].symbol(id.local).unwrap_or_else(|| self.library.symbol(id))
    }

    fn join(&self, path: &'a str, name: &'a str) -> &'a str {
        if path.is_empty() || name.is_empty() {
            return if path.is_empty() { name } else { path };
        }
        let mut joined =
            bumpalo::collections::String::with_capacity_in(path.len() + 1 + name.len(), self.names);
        joined.extend([path, ".", name]);
        joined.into_bump_str()
    }
}

/// Puts the terms of a command next in line. `more` are the arguments that its module had left over.
fn schedule<'a>(
    walk: &mut Walk<'a>,
    frame: &Frame<'a>,
    inclusion: &'a Inclusion,
    mut more: Arguments<'a>,
) {
    for (index, term) in inclusion.terms.iter().enumerate().rev() {
        let is_given = frame.is_given || inclusion.giving == Giving::Declare;
        walk.tasks.push(Task::Term {
            frame: Frame { is_given, ..frame.clone() },
            term,
            more: std::mem::take(&mut more),
            takes_self: index > 0 || inclusion.giving == Giving::Include,
        });
    }
}

fn foreign_field<'a>(frame: &Frame, name: &'a str, kind: Kind, lender: Lender<'a>) -> Field<'a> {
    let lent = Lent { lender, text: None, step: frame.step, is_axiom: false, is_abstract: false };
    // A reference does not tell an axiom from what a signature makes opaque.
    let kind = if kind == Kind::Axiom { Kind::Definition } else { kind };
    Field { name, kind, lent, is_implied: false, is_given: true }
}
