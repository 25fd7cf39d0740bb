//! All the modules of a run, with their symbols and their links.

use bumpalo::Bump;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::lending::Lending;
use super::link_index::LinkIndex;
use super::modules::ModuleFinder;
use super::paths::Place;
use super::resolve::{self, Resolved};
use super::scoping::{self, Import};
use super::short_names::ShortNames;
use super::symbol::{Provenance, Symbol, SymbolId};
use super::table::Table;
use super::{Link, Target, tactics};
use crate::base::id::{Id, ids, with_ids};
use crate::base::kind::Kind;
use crate::base::name::folders_around;
use crate::base::parallel::heaviest_first;
use crate::base::span::Span;
use crate::module::{GlobState, Module, ModuleId};
use crate::syntax::{Declaration, DeclarationId};

/// The modules of a run, with their symbols and links. The lists have an item for each module.
#[derive(Default)]
pub struct Library<'a> {
    pub modules: &'a [Module],
    pub finder: ModuleFinder<'a>,
    /// The modules of this run that each requires, in order.
    pub imports: Vec<Vec<ModuleId>>,
    /// How many references of the modules with pages were not believed.
    pub dropped: usize,
    pub lending: Lending<'a>,
    pub(super) scope_imports: Vec<Vec<Import>>,
    /// What each base of each scope names.
    pub(super) bases: Vec<Vec<Vec<Option<Place>>>>,
    tables: Vec<Table<'a>>,
    links: Vec<LinkIndex>,
    pub(super) short_names: ShortNames,
    pub(super) tactics: tactics::ByFirstWord<'a>,
}

impl<'a> Library<'a> {
    /// Joins the modules, and resolves their references. `made_names` keeps the names that stand in
    /// no source.
    pub fn new(modules: &'a [Module], made_names: &'a Bump) -> Self {
        let mut library =
            Library { modules, finder: ModuleFinder::new(modules), ..Library::default() };
        library.tables = heaviest_first(library.sizes(), |(), index| Table::new(&modules[index]));
        library.short_names = ShortNames::new(&library);
        library.bases = library.module_ids().map(|id| library.find_bases(id)).collect();
        let imports = |id| (library.find_imports(id), scoping::imports_of(&library, id));
        let (imports, tactics) = rayon::join(
            || heaviest_first(library.sizes(), |(), index| imports(Id::new(index))),
            || tactics::by_first_word(&library),
        );
        (library.imports, library.scope_imports) = imports.into_iter().unzip();
        library.tactics = tactics;
        let (lending, lent) = Lending::new(&library, made_names);
        library.lending = lending;
        library.tables.iter_mut().zip(lent).for_each(|(table, lent)| table.add_lent(lent));
        let resolved =
            heaviest_first(library.sizes(), |(), index| resolve::resolve(&library, Id::new(index)));
        library.take_links(resolved);
        library.tables.par_iter_mut().for_each(Table::finish);
        library
    }

    /// Stores each module's links. Modules are resolved side by side, so the anchors that their
    /// repairs need are added only now.
    fn take_links(&mut self, resolved: Vec<Resolved<'a>>) {
        let mut added = FxHashMap::default();
        let mut unlinked = Vec::new();
        for Resolved { mut links, waiting, unlinked_anchors, dropped } in resolved {
            unlinked.extend(unlinked_anchors);
            for (link, anchor) in waiting {
                let module = anchor.module;
                let is_lent = self.lending.named(module, anchor.name).is_some();
                let add = || self.tables[module].add(&self.modules[module], anchor, is_lent);
                let local = *added.entry(anchor).or_insert_with(add);
                let target = Target::Symbol(SymbolId { module, local });
                let link = &mut links.all[link];
                *link = Link::new(link.span, target, link.origin());
            }
            self.links.push(links);
            self.dropped += dropped;
        }
        for anchor in unlinked {
            let table = &mut self.tables[anchor.module];
            let is_lent = self.lending.named(anchor.module, anchor.name).is_some();
            if table.named(anchor.name).is_empty()
                && table.binder(anchor.name).is_none()
                && !is_lent
            {
                table.add(&self.modules[anchor.module], anchor, false);
            }
        }
    }

    /// The id of each module, in the order of their names.
    pub fn module_ids(&self) -> impl DoubleEndedIterator<Item = ModuleId> + Clone + use<> {
        ids(self.modules.len())
    }

    /// The bytes of each module's text, which tell about how much work it is.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        self.modules.iter().map(|module| module.text.len())
    }

    /// The module with an id.
    pub fn module(&self, id: ModuleId) -> &'a Module {
        &self.modules[id]
    }

    /// A module's symbols, with their indexes.
    pub fn table(&self, module: ModuleId) -> &Table<'a> {
        &self.tables[module]
    }

    /// A module's links, in the order of the text. They do not overlap.
    pub fn links(&self, module: ModuleId) -> &[Link] {
        &self.links[module].all
    }

    /// The links of a module that start within a span.
    pub fn links_in(&self, module: ModuleId, span: Span) -> &[Link] {
        self.links[module].within(span)
    }

    /// Where the link that starts with a span leads, if there is one.
    pub fn target_at(&self, module: ModuleId, span: Span) -> Option<Target> {
        let first_byte = Span { end: span.start.saturating_add(1), ..span };
        Some(self.links_in(module, first_byte).first()?.target())
    }

    /// The symbol with an id.
    pub fn symbol(&self, id: SymbolId) -> &Symbol<'a> {
        &self.tables[id.module].symbols[id.local]
    }

    /// A symbol's kind, once the library is made. This is quicker than asking the symbol.
    pub fn kind(&self, id: SymbolId) -> Kind {
        self.tables[id.module].kinds[id.local]
    }

    /// Every symbol of a module, with its id.
    pub fn symbols_of(&self, module: ModuleId) -> impl Iterator<Item = (SymbolId, &Symbol<'a>)> {
        let symbols = with_ids(&self.tables[module].symbols);
        symbols.map(move |(local, symbol)| (SymbolId { module, local }, symbol))
    }

    /// Every symbol of the library, with its id.
    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol<'a>)> {
        self.module_ids().flat_map(|module| self.symbols_of(module))
    }

    /// The declaration that a symbol is, or that makes it.
    pub fn declaration(&self, id: SymbolId) -> Option<&'a Declaration> {
        Some(&self.module(id.module).source.declarations[self.symbol(id).declaration?])
    }

    /// The symbol of one of a module's declarations.
    pub fn symbol_of(&self, module: ModuleId, declaration: DeclarationId) -> SymbolId {
        SymbolId { module, local: self.tables[module].declared[declaration] }
    }

    /// The symbol itself, or for one that is made on the side, the one that makes it: `tree` for
    /// `tree_ind`.
    pub fn maker(&self, id: SymbolId) -> SymbolId {
        // A type is followed by its four schemes and its constructor at most.
        const REACH: usize = 8;
        let symbol = self.symbol(id);
        let Some(made_with) = symbol.declaration.filter(|_| symbol.implied) else { return id };
        let source = &self.module(id.module).source;
        let sentence = source.declarations[made_with].sentence;
        if source.declarations[made_with].implied && symbol.provenance != Provenance::Declared {
            return source.sentences[sentence].owner.map_or(id, |it| self.symbol_of(id.module, it));
        }
        let written =
            ids(made_with.index() + 1).rev().take(REACH).find(|&before: &DeclarationId| {
                let declaration = &source.declarations[before];
                !declaration.implied && declaration.sentence == sentence
            });
        let maker = written.or(source.sentences[sentence].owner);
        maker.map_or(id, |maker| self.symbol_of(id.module, maker))
    }

    /// The declaration that a plugin's synonym is a name of. Any other symbol is itself.
    pub fn documented_as(&self, id: SymbolId) -> SymbolId {
        if self.symbol(id).provenance == Provenance::Synonym { self.maker(id) } else { id }
    }

    /// The type that a constructor, a field or an induction principle belongs to. Else the name itself.
    pub fn whole_of(&self, id: SymbolId) -> SymbolId {
        let symbol = self.symbol(id);
        let Some(written) = self.declaration(id).filter(|_| symbol.is_part()) else { return id };
        let declarations = &self.module(id.module).source.declarations;
        let Some(heading) = written.member_of else { return self.maker(id) };
        let first = declarations.partition_point(|other| other.span.start < heading.start);
        let named = with_ids(declarations)
            .skip(first)
            .take_while(|(_, it)| it.sentence == written.sentence);
        let mut wholes = named.map(|(other, _)| self.symbol_of(id.module, other));
        wholes.find(|&other| !self.symbol(other).is_part()).unwrap_or(id)
    }

    /// Whether a site that another tool made of its module has an anchor for it. Such a tool knows
    /// only what the compiler records.
    pub fn is_anchored_everywhere(&self, id: SymbolId) -> bool {
        let (symbol, module) = (self.symbol(id), self.module(id.module));
        let would_be_recorded = module.glob_state != GlobState::Fresh
            && !symbol.is_lent()
            && !symbol.implied
            && symbol.kind.is_recorded();
        (symbol.recorded || would_be_recorded) && !symbol.hidden && symbol.repeat == 0
    }

    /// Whether it is the `M` of `Declare Module M : T.`, whose fields are all axioms.
    pub fn is_assumed_module(&self, id: SymbolId) -> bool {
        self.symbol(id).kind == Kind::Module
            && self.declaration(id).is_some_and(|declared| declared.is_assumed)
    }

    /// The module that lends a signature's field its meaning at `span`, if that is only assumed.
    pub fn assumed_module_at(&self, from: ModuleId, span: Span) -> Option<SymbolId> {
        let glob = &self.module(from).glob;
        let referent = glob.referent_at(span)?;
        let module = self.finder.referred(from, glob.referent_module(referent))?;
        let (name, written) = (glob.referent_name(referent), span.of(&self.module(from).text));
        let paths = [name, written].into_iter().flat_map(folders_around);
        let symbols = paths.flat_map(|path| self.table(module).named(path));
        symbols.map(|&local| SymbolId { module, local }).find(|&id| self.is_assumed_module(id))
    }

    /// The symbols that one sentence defines together with this one. `Axioms a b : T.` defines none.
    pub fn declared_with(&self, id: SymbolId) -> impl Iterator<Item = SymbolId> {
        let source = &self.module(id.module).source;
        let defined = self
            .declaration(id)
            .filter(|own| !matches!(own.kind, Kind::Variable | Kind::Axiom | Kind::Parameter));
        let together = defined.into_iter().flat_map(|own| source.declared_by(own.sentence));
        together.map(move |declaration| self.symbol_of(id.module, declaration))
    }
}
