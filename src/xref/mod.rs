//! Joins the modules: a target for each reference, the imports, the uses and the assumptions.

mod assumptions;
mod imports;
mod names;
mod paths;
mod repair;
mod resolve;
mod spans;
mod symbols;
mod tactics;
mod uses;
mod words;

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use assumptions::{Assumption, Assumptions};
pub use names::Names;
pub use symbols::{Symbol, Table};
pub use uses::{Role, Uses};

use crate::module::Module;
use crate::name::short_name;
use crate::parallel::heaviest_first;
use crate::source::{Declaration, Kind};
use crate::span::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId {
    pub module: u32,
    pub symbol: u32,
}

/// Where a link leads. A local target is a symbol or a module that exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    Symbol(SymbolId),
    Page(u32),
    /// One of the referents in the `.glob` of the module that links.
    External(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub span: Span,
    pub target: Target,
}

/// What became of the references.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub recorded: usize,
    pub external: usize,
    pub repaired: usize,
    pub page_only: usize,
    pub dropped: usize,
    pub tactics: usize,
}

/// All the modules of a site. A `file` is an index into them.
#[derive(Default)]
pub struct Library<'a> {
    pub modules: &'a [Module],
    pub imports: Vec<Vec<u32>>,
    pub tallies: Vec<Tally>,
    tables: Vec<Table<'a>>,
    links: Vec<Vec<Link>>,
    by_name: FxHashMap<&'a str, u32>,
    by_compiled_name: FxHashMap<&'a str, Vec<u32>>,
    by_last_name: FxHashMap<&'a str, Vec<u32>>,
    /// By the name's hash: a cell of borrowed names would pin the lifetime of all that holds a library.
    by_short_name: OnceLock<FxHashMap<u64, Vec<SymbolId>>>,
    tactics: FxHashMap<&'a str, Vec<SymbolId>>,
}

impl<'a> Library<'a> {
    pub fn new(modules: &'a [Module]) -> Self {
        let sizes = || modules.iter().map(|module| module.text.len());
        let tables = heaviest_first(sizes(), |(), file| Table::new(&modules[file]));
        let mut library = Library { modules, tables, ..Library::default() };
        for (module, file) in modules.iter().zip(0..) {
            library.by_name.insert(&module.name, file);
            library.by_last_name.entry(short_name(&module.name)).or_default().push(file);
            let compiled_as = module.glob.module.as_deref().unwrap_or(&module.name);
            library.by_compiled_name.entry(compiled_as).or_default().push(file);
        }
        library.imports =
            library.files().into_par_iter().map(|file| library.find_imports(file)).collect();
        library.tactics = tactics::exported(&library);
        let resolved = heaviest_first(sizes(), |(), file| resolve::resolve(&library, file as u32));
        let mut added = FxHashMap::default();
        for resolve::Resolved { mut links, waiting, tally } in resolved {
            for (link, anchor) in waiting {
                let repair::NewAnchor { file, name, kind, span, declaration } = anchor;
                let table = &mut library.tables[file as usize];
                let add = || table.add(&modules[file as usize], name, kind, span, declaration);
                let symbol = *added.entry(anchor).or_insert_with(add);
                links[link].target = Target::Symbol(SymbolId { module: file, symbol });
            }
            library.links.push(links);
            library.tallies.push(tally);
        }
        library
    }

    pub fn files(&self) -> Range<u32> {
        0..self.modules.len() as u32
    }

    pub fn module(&self, file: u32) -> &'a Module {
        &self.modules[file as usize]
    }

    pub fn module_named(&self, name: &str) -> Option<u32> {
        self.by_name.get(name).or_else(|| self.by_compiled_name.get(name)?.first()).copied()
    }

    /// The file that a reference in `from` names. References use the compiler's names, whatever
    /// the pages are called; where copies of a library share those, the nearest is meant.
    fn referred_file(&self, from: u32, name: &str) -> Option<u32> {
        let Some(files) = self.by_compiled_name.get(name) else { return self.module_named(name) };
        let parts = |file: u32| self.module(file).name.split('.');
        let shared = |file: u32| parts(from).zip(parts(file)).take_while(|(a, b)| a == b).count();
        // The files are in the order of their names, so the nearest is next to `from`.
        let next = files.partition_point(|&file| file < from);
        let around = &files[next.saturating_sub(1)..files.len().min(next + 1)];
        around.iter().copied().max_by_key(|&file| shared(file))
    }

    pub fn table(&self, file: u32) -> &Table<'a> {
        &self.tables[file as usize]
    }

    /// In the order of the text; they do not overlap.
    pub fn links(&self, file: u32) -> &[Link] {
        &self.links[file as usize]
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol<'a> {
        &self.table(id.module).symbols[id.symbol as usize]
    }

    pub fn symbols_of(&self, module: u32) -> impl Iterator<Item = (SymbolId, &Symbol<'a>)> {
        let symbols = self.table(module).symbols.iter().zip(0..);
        symbols.map(move |(found, symbol)| (SymbolId { module, symbol }, found))
    }

    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol<'a>)> {
        self.files().flat_map(|file| self.symbols_of(file))
    }

    pub fn declaration(&self, id: SymbolId) -> Option<&'a Declaration> {
        let index = self.symbol(id).declaration?;
        Some(&self.module(id.module).source.declarations[index as usize])
    }

    /// The symbol itself, or for one that is made on the side, the one whose declaration makes it.
    pub fn maker(&self, id: SymbolId) -> SymbolId {
        if !self.symbol(id).implied {
            return id;
        }
        let Some(declaration) = self.symbol(id).declaration else { return id };
        let source = &self.module(id.module).source;
        let mut written = source.declarations[..=declaration as usize].iter().rev().take(8);
        let own = &source.declarations[declaration as usize];
        let before = written.position(|other| !other.implied && other.sentence == own.sentence);
        let maker = before
            .map(|steps| declaration - steps as u32)
            .or(source.sentences[own.sentence as usize].owner);
        maker.map_or(id, |maker| SymbolId {
            symbol: self.table(id.module).declared[maker as usize],
            ..id
        })
    }

    /// The symbols that are defined together with this one, in one sentence.
    fn declared_with(&self, id: SymbolId) -> impl Iterator<Item = SymbolId> {
        let declarations = &self.module(id.module).source.declarations;
        let is_defined = |own: &&Declaration| {
            !matches!(own.kind, Kind::Variable | Kind::Axiom | Kind::Parameter)
        };
        let range = self.declaration(id).filter(is_defined).map_or(0..0, |own| {
            declarations.partition_point(|other| other.sentence < own.sentence)
                ..declarations.partition_point(|other| other.sentence <= own.sentence)
        });
        self.table(id.module).declared[range].iter().map(move |&symbol| SymbolId { symbol, ..id })
    }
}
