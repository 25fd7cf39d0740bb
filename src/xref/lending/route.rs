//! How a lent name came to its module: through which modules, with which arguments.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::id::{Id, id_type};
use crate::base::name::last_part;
use crate::module::ModuleId;
use crate::xref::paths::Place;
use crate::xref::{Library, LocalId, Symbol, SymbolId};

id_type!(
    /// One module on the way of some lent names.
    StepId
);

/// How one name is lent.
#[derive(Clone, Copy)]
pub struct Lent<'a> {
    pub lender: Lender<'a>,
    /// The declaration whose text it has, unless that is another library's.
    pub text: Option<SymbolId>,
    /// The module that it is a field of, at the far end of its way.
    pub step: StepId,
    /// Whether it is a signature's parameter, which its module takes as an axiom.
    pub is_axiom: bool,
    /// Whether it is lent to a functor or a module type, and so has no name that one can write.
    pub is_abstract: bool,
}

/// What lends a name.
#[derive(Clone, Copy)]
pub enum Lender<'a> {
    /// It is another name for this one, which can be written too.
    Alias(SymbolId),
    /// It is a copy of this field of a functor or a signature, with the arguments put in.
    Template(SymbolId),
    /// It comes from a module of another library, at this path within that library's file.
    Foreign { file: &'a str, path: &'a str },
}

/// What a functor is applied to.
#[derive(Clone, Copy)]
pub enum Argument<'a> {
    /// The module whose fields have this path within a file.
    Known { file: ModuleId, path: &'a str, place: Option<Place> },
    /// A module of which we have only this name.
    Unknown(&'a str),
}

/// One module whose fields are lent.
pub struct Step<'a> {
    pub place: Place,
    /// The path that its fields get in the file that borrows them.
    pub prefix: &'a str,
    /// The module that includes it, or that it is declared in.
    pub parent: Option<StepId>,
    /// Whether it is declared in its parent, and so sees that one's parameters.
    pub is_nested: bool,
    pub arguments: Vec<Argument<'a>>,
}

/// The steps of all lent names.
pub type Routes<'a> = Vec<Step<'a>>;

/// A module that a name has come through, with what each of its parameters is.
pub struct Passage<'a> {
    pub module: ModuleId,
    /// Its symbol, unless it is a whole file.
    pub symbol: Option<SymbolId>,
    pub name: &'a str,
    pub arguments: Vec<(&'a str, &'a str)>,
}

/// The names that one file is lent.
#[derive(Default)]
pub struct Loans<'a> {
    /// How many symbols the file has before these.
    first: usize,
    lent: Vec<Lent<'a>>,
    /// The symbols of `lent`, until they join the file's table.
    pub symbols: Vec<Symbol<'a>>,
    by_name: FxHashMap<&'a str, LocalId>,
}

/// A step, and those that it is declared in.
pub fn around<'r, 'a>(routes: &'r Routes<'a>, step: StepId) -> impl Iterator<Item = &'r Step<'a>> {
    std::iter::successors(Some(&routes[step]), |inner| {
        Some(&routes[inner.parent.filter(|_| inner.is_nested)?])
    })
}

/// What a parameter of a functor is, as seen from a step within that functor.
pub fn argument_of<'a>(
    routes: &Routes<'a>,
    step: StepId,
    functor: Place,
    index: usize,
) -> Option<Argument<'a>> {
    around(routes, step).find(|outer| outer.place == functor)?.arguments.get(index).copied()
}

impl<'a> Loans<'a> {
    /// No names yet, for a file that has so many symbols of its own.
    pub fn after(first: usize) -> Self {
        Loans { first, ..Loans::default() }
    }

    /// Adds a name, and gives its place among all the symbols of the file.
    pub fn push(&mut self, symbol: Symbol<'a>, lent: Lent<'a>) -> usize {
        let place = self.first + self.lent.len();
        self.by_name.insert(symbol.name, LocalId::new(place));
        self.symbols.push(symbol);
        self.lent.push(lent);
        place
    }

    /// How a symbol is lent, if it is.
    pub fn get(&self, local: LocalId) -> Option<&Lent<'a>> {
        self.lent.get(local.index().checked_sub(self.first)?)
    }

    /// A lent symbol that has not joined the table yet.
    pub fn symbol(&self, local: LocalId) -> Option<&Symbol<'a>> {
        self.symbols.get(local.index().checked_sub(self.first)?)
    }

    /// Every name, with its id.
    pub fn all(&self) -> impl Iterator<Item = (LocalId, &Lent<'a>)> {
        (self.first..).map(LocalId::new).zip(&self.lent)
    }

    /// The symbol with this full name.
    pub fn named(&self, name: &str) -> Option<LocalId> {
        self.by_name.get(name).copied()
    }

    /// The names that one can write, by the declarations whose text they have.
    pub fn by_text(&self) -> FxHashMap<SymbolId, SmallVec<[LocalId; 2]>> {
        let mut by_text: FxHashMap<SymbolId, SmallVec<_>> = FxHashMap::default();
        for (local, lent) in self.all().filter(|(_, lent)| !lent.is_abstract) {
            lent.text.into_iter().for_each(|text| by_text.entry(text).or_default().push(local));
        }
        by_text
    }
}

impl<'a> Library<'a> {
    /// The modules by which the names of a step have come, from their text outwards.
    pub fn passages(&self, step: StepId) -> impl Iterator<Item = Passage<'a>> {
        let routes = &self.lending.routes;
        let steps = std::iter::successors(Some(&routes[step]), |step| Some(&routes[step.parent?]));
        steps.filter(|step| !step.is_nested && step.parent.is_some()).map(|step| self.passage(step))
    }

    fn passage(&self, step: &Step<'a>) -> Passage<'a> {
        let (module, scope) = (self.module(step.place.module), self.scope(step.place));
        let name_of = |file: ModuleId, path: &'a str| match path {
            "" => last_part(&self.module(file).name),
            path => path,
        };
        let arguments = step.arguments.iter().map(|argument| match *argument {
            Argument::Known { file, path, .. } => name_of(file, path),
            Argument::Unknown(written) => written,
        });
        let parameters = scope.parameters.iter().map(|it| it.name.of(&module.text));
        Passage {
            module: step.place.module,
            symbol: self.symbol_of_scope(step.place),
            name: name_of(step.place.module, &scope.module_path),
            arguments: parameters.zip(arguments).collect(),
        }
    }
}
