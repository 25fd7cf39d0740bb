//! The names that the library uses and that no sentence declares.
//!
//! They tell which modules are in use, and are all that is known of another library's fields.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::id::{Id, with_ids};
use crate::base::kind::Kind;
use crate::base::name::{qualify, short_name, split_name};
use crate::glob::{Referent, ReferentId, Sort};
use crate::module::{GlobState, ModuleId};
use crate::syntax::ScopeId;
use crate::xref::Library;
use crate::xref::paths::{Place, Search};

/// The undeclared names that are in use.
#[derive(Default)]
pub struct Mentions<'a> {
    /// The full names within their files, by the innermost module that each lies in.
    by_scope: FxHashMap<Place, Vec<(String, Kind)>>,
    /// The names of each file of another library that a module borrows from, in order.
    foreign: FxHashMap<&'a str, Vec<(&'a str, Kind)>>,
}

impl<'a> Mentions<'a> {
    /// Gathers them from every `.glob`.
    pub fn new(library: &Library<'a>) -> Self {
        let has_inclusions =
            |id| library.module(id).source.scopes.iter().any(|it| !it.inclusions.is_empty());
        let borrows: Vec<bool> = library.module_ids().map(has_inclusions).collect();
        let mut mentions = Mentions::default();
        if !borrows.contains(&true) {
            return mentions;
        }
        let of_module = |index| mentioned_by(library, ModuleId::new(index), &borrows);
        let all: Vec<_> = (0..borrows.len()).into_par_iter().flat_map_iter(of_module).collect();
        for (place, name, kind) in all {
            mentions.by_scope.entry(place).or_default().push((name, kind));
        }
        for names in mentions.by_scope.values_mut() {
            names.sort_unstable();
            names.dedup_by(|a, b| a.0 == b.0);
        }
        mentions.foreign = foreign_names(library);
        mentions
    }

    /// The undeclared names of one module, in order.
    pub fn in_scope(&self, place: Place) -> &[(String, Kind)] {
        self.by_scope.get(&place).map_or(&[], Vec::as_slice)
    }

    /// The names of another library's module that are in use, each without the module's path.
    pub fn within(&self, file: &str, path: &str) -> impl Iterator<Item = (&'a str, Kind)> {
        let start = if path.is_empty() { String::new() } else { format!("{path}.") };
        let names = self.foreign.get(file).map_or(&[][..], Vec::as_slice);
        let from_first = &names[names.partition_point(|(name, _)| *name < start.as_str())..];
        from_first.iter().map_while(move |&(name, kind)| Some((name.strip_prefix(&start)?, kind)))
    }
}

fn mentioned_by(library: &Library, from: ModuleId, borrows: &[bool]) -> Vec<(Place, String, Kind)> {
    let (module, search) = (library.module(from), Search::new(library));
    let glob = &module.glob;
    let borrower =
        |name: &String| library.finder.referred(from, name).filter(|&file| borrows[file]);
    let files: Vec<Option<ModuleId>> = glob.libraries.iter().map(borrower).collect();
    let (mut found, mut own) = (Vec::new(), FxHashSet::<ReferentId>::default());
    for (id, referent) in with_ids(&glob.referents).filter(|(_, it)| it.sort == Sort::Term) {
        let Some(file) = files[referent.library] else { continue };
        let name = glob.referent_name(referent);
        if file == from {
            own.insert(id);
        } else if library.table(file).named(name).is_empty() {
            found.push((search.innermost(file, name), name.to_owned(), referent.kind));
        }
    }
    if module.glob_state == GlobState::Fresh && !own.is_empty() {
        let references = glob.references.iter().filter(|it| own.contains(&it.referent));
        let spellings =
            references.filter_map(|it| Some((it.referent, module.text.get(it.span.range())?)));
        for (referent, written) in spellings.collect::<FxHashSet<_>>() {
            found.extend(own_mention(library, from, &glob.referents[referent], written));
        }
    }
    found
}

/// The undeclared name that a file means by one of its own. Rocq cuts the path of such a name short,
/// so what is written counts too.
fn own_mention(
    library: &Library,
    from: ModuleId,
    referent: &Referent,
    written: &str,
) -> Option<(Place, String, Kind)> {
    let (table, recorded) =
        (library.table(from), library.module(from).glob.referent_name(referent));
    let ((path, short), is_qualified) = (split_name(recorded), written.contains('.'));
    if short_name(written) != short || (!is_qualified && !table.named(recorded).is_empty()) {
        return None;
    }
    let name =
        if recorded.ends_with(written) { recorded.to_owned() } else { qualify(path, written) };
    let place = Search::new(library).innermost(from, &name);
    let scope = library.scope(place);
    let is_certain = match is_qualified {
        true => place.scope != ScopeId::FILE && (name == recorded || scope.module_path != path),
        // An `Import` could have brought it from a module within this one.
        false => scope.module_path == path && scope.openings.is_empty(),
    };
    (is_certain && table.named(&name).is_empty()).then_some((place, name, referent.kind))
}

fn foreign_names<'a>(library: &Library<'a>) -> FxHashMap<&'a str, Vec<(&'a str, Kind)>> {
    let mut names: FxHashMap<&str, Vec<(&str, Kind)>> = FxHashMap::default();
    for module in library.modules {
        let bases = module.source.scopes.iter().flat_map(|scope| &scope.bases);
        let files = bases
            .filter_map(|&base| Some(module.glob.referent_module(module.glob.referent_at(base)?)));
        names.extend(
            files
                .filter(|file| library.finder.named(file).is_none())
                .map(|file| (file, Vec::new())),
        );
    }
    for glob in library.modules.iter().map(|module| &module.glob) {
        for (place, file) in glob.libraries.iter().enumerate() {
            let Some(known) = names.get_mut(file.as_str()) else { continue };
            let terms = glob
                .referents
                .iter()
                .filter(|it| it.sort == Sort::Term && it.library.index() == place);
            known.extend(terms.map(|it| (glob.referent_name(it), it.kind)));
        }
    }
    for known in names.values_mut() {
        known.sort_unstable();
        known.dedup_by_key(|&mut (name, _)| name);
    }
    names
}
