//! The names that Hierarchy Builder makes and does not record, such as its abbreviations.

use super::{Query, Repairer};
use crate::base::kind::Kind;
use crate::base::name::{folders_around, is_suffix, short_name, split_name};
use crate::syntax::{Declaration, Generator, Source};
use crate::xref::hierarchy_builder::is_builders_module;
use crate::xref::{Symbol, SymbolId};

/// The most qualifiers of one name that are looked at.
const MOST_QUALIFIERS: usize = 16;

/// The declaration of a symbol, if a command of the plugin's spells it out.
fn spelt_out<'s>(source: &'s Source, symbol: &Symbol) -> Option<&'s Declaration> {
    let declared = &source.declarations[symbol.declaration.filter(|_| !symbol.implied)?];
    declared.generator.is_some().then_some(declared)
}

impl Repairer<'_, '_> {
    /// The `ringType` of `#[short(type="ringType")]`, where its recorded path is cut short.
    pub(super) fn short_name_of_structure(&self, query: Query) -> Option<SymbolId> {
        let (path, short) = split_name(query.name);
        let source = &self.library.module(query.module).source;
        self.latest(query, self.library.table(query.module).with_short_name(short), |symbol| {
            let declared = symbol.declaration.map(|id| &source.declarations[id]);
            declared.is_some_and(|it| it.generator.is_some() && it.kind == Kind::Abbreviation)
                && split_name(symbol.name).0.ends_with("Exports")
                && (self.is_here(query) || symbol.name.starts_with(path))
        })
    }

    /// The declaration that a name is made for. Each is wrapped in a module of its name: `isRing.mul`
    /// is the field `mul` of `HB.mixin Record isRing := {…}`, and `isRing.Build` is that record's.
    pub(super) fn hierarchy_maker(&self, query: Query) -> Option<SymbolId> {
        let source = &self.library.module(query.module).source;
        let (path, short) = split_name(query.name);
        let member = |is_wanted: &dyn Fn(&Declaration) -> bool| {
            let namesakes = self.library.table(query.module).with_short_name(short);
            self.latest(query, namesakes, |symbol| spelt_out(source, symbol).is_some_and(is_wanted))
        };
        if let Some(wrapper) = self.wrapper(query) {
            let sentence = self.library.declaration(wrapper)?.sentence;
            return member(&|declared| declared.sentence == sentence).or(Some(wrapper));
        }
        if is_builders_module(short_name(path)) {
            return self.field_of_factory(query);
        }
        // A factory's fields can be named only through its module.
        member(&|declared| declared.generator != Some(Generator::Factory))
            .or_else(|| member(&|_| true))
    }

    /// The declaration whose module a name lies in, by the name as recorded or else as written.
    fn wrapper(&self, query: Query) -> Option<SymbolId> {
        let source = &self.library.module(query.module).source;
        let table = self.library.table(query.module);
        let paths = [query.name, query.written].into_iter().flat_map(folders_around);
        let mut paths: Vec<&str> = paths.take(MOST_QUALIFIERS).collect();
        paths.sort_by_key(|path| std::cmp::Reverse(path.len()));
        let ending_in = |path: &str, written: &str| {
            self.latest(query, table.with_short_name(short_name(path)), |symbol| {
                spelt_out(source, symbol).is_some_and(|declared| declared.member_of.is_none())
                    && is_suffix(written, symbol.name)
            })
        };
        let by_whole_path = paths.iter().find_map(|path| ending_in(path, path));
        // An `Export` lets a name be written without some of the modules around it.
        by_whole_path.or_else(|| paths.iter().find_map(|path| ending_in(path, short_name(path))))
    }

    /// The field that a name in a builder abbreviates, which is one of its factory's.
    fn field_of_factory(&self, query: Query) -> Option<SymbolId> {
        let (library, glob) = (self.library, &self.module.glob);
        let opener = self.module.source.builder_around(query.span.start)?.span;
        let from_first =
            &glob.references[glob.references.partition_point(|it| it.span.start < opener.start)..];
        let within = from_first.iter().take_while(|it| it.span.start < opener.end);
        let factories = within.filter_map(|reference| {
            let referent = &glob.referents[reference.referent];
            let module = library.finder.referred(self.from, glob.referent_module(referent))?;
            let namesakes =
                library.table(module).with_short_name(short_name(glob.referent_name(referent)));
            self.latest(Query { module, ..query }, namesakes, |it| {
                matches!(it.kind, Kind::Factory | Kind::Mixin) && !it.implied
            })
        });
        let is_it = |&id: &SymbolId| short_name(library.symbol(id).name) == short_name(query.name);
        library.declared_with(factories.last()?).find(is_it)
    }
}
