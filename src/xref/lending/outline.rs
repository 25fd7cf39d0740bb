//! What each module is made of, what the names in its commands mean, and how many fields it has.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::id::{Id, with_ids};
use crate::base::kind::Kind;
use crate::base::name::split_first;
use crate::base::span::{Offset, Span};
use crate::module::ModuleId;
use crate::syntax::{Giving, Inclusion, ScopeId, ScopeKind};
use crate::xref::paths::{Place, Search};
use crate::xref::{Library, LocalId, Provenance, Symbol};

/// How deep modules are followed that have not been measured yet. Faulty input can have cycles.
const DEEPEST: usize = 100;

/// One thing that a module is made of.
#[derive(Clone, Copy)]
pub enum Item {
    Field(LocalId),
    Module(LocalId, ScopeId),
    /// One of its inclusions, by its place among them.
    Inclusion(usize),
}

/// What the name of a module means.
#[derive(Clone, Copy)]
pub enum Head<'a> {
    Place(Place),
    Parameter(ParameterUse<'a>),
    /// A module of another library: its file, and its path within that.
    Foreign(&'a str, &'a str),
    Unknown,
}

/// A use of a functor's parameter, or of something within it.
#[derive(Clone, Copy)]
pub struct ParameterUse<'a> {
    pub functor: Place,
    pub index: usize,
    /// The path within the parameter, which may be empty.
    pub within: &'a str,
    pub signature: Span,
}

/// How large a module is.
#[derive(Clone, Copy, Default)]
pub struct Measure {
    /// About how many fields it has. Another library's module counts as one.
    pub size: usize,
    /// How many arguments it takes.
    pub arity: usize,
}

/// Answers questions about modules, and remembers the answers.
pub struct Outline<'l, 'a> {
    pub library: &'l Library<'a>,
    items: FxHashMap<ModuleId, Vec<Rc<[Item]>>>,
    heads: FxHashMap<(ModuleId, Offset), Head<'a>>,
    measures: FxHashMap<Place, Measure>,
    depth: usize,
}

/// The parameter that a name at `at` starts with, if it starts with one.
pub fn parameter_use<'a>(
    library: &Library<'a>,
    from: ModuleId,
    at: Offset,
    name: &'a str,
) -> Option<ParameterUse<'a>> {
    let (first, within) = split_first(name).unwrap_or((name, ""));
    let parameter = Search::new(library).parameter(from, at, first)?;
    let scopes = &library.module(from).source.scopes;
    let scope =
        ScopeId::new(scopes.partition_point(|it| it.span.start <= parameter.name.start) - 1);
    let index = scopes[scope].parameters.iter().position(|it| it.name == parameter.name)?;
    Some(ParameterUse {
        functor: Place { module: from, scope },
        index,
        within,
        signature: parameter.signature,
    })
}

impl<'l, 'a> Outline<'l, 'a> {
    /// An outline that knows nothing yet.
    pub fn new(library: &'l Library<'a>) -> Self {
        let (items, heads, measures) = Default::default();
        Outline { library, items, heads, measures, depth: 0 }
    }

    /// What a module is made of, in the order of the text.
    pub fn items(&mut self, place: Place) -> Rc<[Item]> {
        let library = self.library;
        let of_file =
            self.items.entry(place.module).or_insert_with(|| items_of(library, place.module));
        Rc::clone(&of_file[place.scope])
    }

    /// What the name of a module at `span` means.
    pub fn head(&mut self, from: ModuleId, span: Span) -> Head<'a> {
        let library = self.library;
        *self.heads.entry((from, span.start)).or_insert_with(|| head_at(library, from, span))
    }

    /// The module whose fields a head has. For a parameter, that is its signature.
    pub fn place_of(&self, head: Head) -> Option<Place> {
        match head {
            Head::Place(place) => Some(place),
            Head::Parameter(used) => {
                let search = Search::new(self.library);
                let signature = search.module_at(used.functor.module, used.signature)?;
                if used.within.is_empty() {
                    Some(signature)
                } else {
                    search.module_in(signature, used.within)
                }
            }
            Head::Foreign(..) | Head::Unknown => None,
        }
    }

    /// How large a module is.
    pub fn measure(&mut self, place: Place) -> Measure {
        if let Some(&known) = self.measures.get(&place) {
            return known;
        }
        if self.depth == DEEPEST {
            return Measure::default();
        }
        self.measures.insert(place, Measure::default());
        self.depth += 1;
        let measure = Measure { size: self.size_of(place), arity: self.arity_of(place) };
        self.depth -= 1;
        self.measures.insert(place, measure);
        measure
    }

    /// About how many fields one command of a file gives.
    pub fn size_of_inclusion(&mut self, from: ModuleId, inclusion: &Inclusion) -> usize {
        let sizes = inclusion
            .terms
            .iter()
            .map(|term| self.measure_at(from, term.head).map_or(1, |it| it.size));
        sizes.fold(0, usize::saturating_add)
    }

    /// The most fields that a module's signature lets it have.
    pub fn room_in(&mut self, place: Place) -> usize {
        let seal = self.library.scope(place).seal.as_ref();
        seal.and_then(|seal| self.measure_at(place.module, seal.head))
            .map_or(usize::MAX, |it| it.size)
    }

    fn measure_at(&mut self, from: ModuleId, span: Span) -> Option<Measure> {
        let head = self.head(from, span);
        Some(self.measure(self.place_of(head)?))
    }

    fn size_of(&mut self, place: Place) -> usize {
        let mut size = 0_usize;
        for item in self.items(place).iter() {
            size = size.saturating_add(match *item {
                Item::Field(_) => 1,
                Item::Module(_, scope) if self.is_template(Place { scope, ..place }) => 1,
                Item::Module(_, scope) => {
                    self.measure(Place { scope, ..place }).size.saturating_add(1)
                }
                Item::Inclusion(index) => self
                    .size_of_inclusion(place.module, &self.library.scope(place).inclusions[index]),
            });
        }
        size.min(self.room_in(place))
    }

    /// After `Module G := F X.`, `G` takes the arguments that `F` still lacks.
    fn arity_of(&mut self, place: Place) -> usize {
        let scope = self.library.scope(place);
        let lacking = match &scope.inclusions[..] {
            [Inclusion { giving: Giving::Body, terms, .. }] if terms.len() == 1 => {
                let arity = self.measure_at(place.module, terms[0].head).map_or(0, |it| it.arity);
                arity.saturating_sub(terms[0].arguments.len())
            }
            _ => 0,
        };
        scope.parameters.len() + lacking
    }

    /// Whether a module is a functor or a module type, whose own fields are no fields of those
    /// around it.
    pub fn is_template(&mut self, place: Place) -> bool {
        self.library.scope(place).is_abstract() || self.measure(place).arity > 0
    }
}

fn head_at<'a>(library: &Library<'a>, from: ModuleId, span: Span) -> Head<'a> {
    let module = library.module(from);
    let recorded = module
        .glob
        .referent_at(span)
        .map(|it| (module.glob.referent_module(it), module.glob.referent_name(it)));
    let file = recorded.map(|(file, _)| library.finder.referred(from, file));
    let name = recorded
        .filter(|_| file == Some(Some(from)))
        .map_or(span.of(&module.text), |(_, name)| name);
    if let Some(used) = parameter_use(library, from, span.start, name) {
        return Head::Parameter(used);
    }
    let is_before =
        |place: &Place| place.module != from || library.scope(*place).span.end <= span.start;
    match (Search::new(library).module_at(from, span).filter(is_before), recorded) {
        (Some(place), _) => Head::Place(place),
        (None, Some((foreign, path))) if file == Some(None) => Head::Foreign(foreign, path),
        (None, _) => Head::Unknown,
    }
}

/// The items of each scope of a file. What a section declares belongs to the module around it.
fn items_of(library: &Library, file: ModuleId) -> Vec<Rc<[Item]>> {
    let (source, table) = (&library.module(file).source, library.table(file));
    let mut items: Vec<Vec<(Offset, Item)>> = source.scopes.iter().map(|_| Vec::new()).collect();
    for (local, symbol) in
        with_ids(&table.symbols).filter(|(_, symbol)| is_field(library, file, symbol))
    {
        let mut around = source.enclosing(source.scope_id_at(symbol.span.start));
        let Some((home, scope)) = around.find(|(_, scope)| scope.kind != ScopeKind::Section) else {
            continue;
        };
        let inner = table.scopes.get(symbol.name).filter(|_| symbol.kind.is_scope());
        if symbol.name.starts_with(&scope.module_path) {
            let item = inner.map_or(Item::Field(local), |&inner| Item::Module(local, inner));
            items[home].push((symbol.span.start, item));
        }
    }
    for (scope, items) in source.scopes.iter().zip(&mut items) {
        let inclusions = scope.inclusions.iter().enumerate();
        items.extend(inclusions.map(|(index, it)| (it.sentence.start, Item::Inclusion(index))));
        items.sort_by_key(|&(at, _)| at);
    }
    items.into_iter().map(|items| items.into_iter().map(|(_, item)| item).collect()).collect()
}

/// Whether a symbol goes wherever its module's fields go.
fn is_field(library: &Library, file: ModuleId, symbol: &Symbol) -> bool {
    let is_local = || {
        let declared = symbol.declaration.map(|id| &library.module(file).source.declarations[id]);
        // Of a `Local Instance`, only the hint is local.
        declared.is_some_and(|it| it.is_local && it.kind != Kind::Instance)
    };
    // Whether Rocq makes `t_rect` depends on the sort of `t`.
    let is_certain = !symbol.implied || symbol.recorded || symbol.kind == Kind::Constructor;
    symbol.kind.is_global()
        && symbol.kind != Kind::Notation
        && symbol.provenance == Provenance::Declared
        && symbol.until.is_none()
        && !(symbol.hidden || symbol.aborted || symbol.is_tactic_notation)
        && is_certain
        && !is_local()
}
