//! What has changed between two versions of a library, each of which is given by its index.

mod difference;
mod pairing;
mod sides;
mod version;

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub use difference::Difference;
pub use version::{FORMAT, Indexed, Version};

use crate::xref::SymbolId;
use difference::Comparer;
use pairing::Pairing;
use sides::Side;

/// A file with more public declarations than this, which all go to one new file, moves as one.
const MOST_MOVED_APART: usize = 20;

/// The titles of a list of changes, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Title {
    Added,
    Removed,
    Renamed,
    Moved,
    Deprecated,
    Changed,
}

impl Title {
    pub const ALL: [Title; 6] = {
        use Title::*;
        [Added, Removed, Renamed, Moved, Deprecated, Changed]
    };

    /// Its word.
    pub fn word(self) -> &'static str {
        ["Added", "Removed", "Renamed", "Moved", "Deprecated", "Changed"][self as usize]
    }
}

/// One declaration under one title.
pub struct Change<'v> {
    /// Its place among all the changes.
    pub number: usize,
    pub title: Title,
    pub old: Option<&'v Indexed<'v>>,
    pub new: Option<&'v Indexed<'v>>,
    /// The declaration as it is now, or else as it was.
    pub latest: &'v Indexed<'v>,
    /// What stands for it within this run, unless it is removed.
    pub symbol: Option<SymbolId>,
    pub difference: Difference<'v>,
}

/// The changes under one title in one file.
pub struct Group<'c, 'v> {
    pub source: &'v str,
    /// The file that they have come from, if they have moved.
    pub from: Option<&'v str>,
    /// Whether they are all that the earlier file had, and too many to name one by one.
    pub is_whole_file: bool,
    pub changes: Vec<&'c Change<'v>>,
}

/// A declaration of the new version, with what stands for it within this run.
pub type Current<'v> = (SymbolId, &'v Indexed<'v>);

/// All that differs between two versions.
pub struct Changes<'v> {
    old: &'v Version<'v>,
    new: &'v Version<'v>,
    /// The changes of public declarations.
    pub all: Vec<Change<'v>>,
    /// What says something else now, or is new, whether it is public or not.
    pub rewritten: FxHashSet<SymbolId>,
    /// Each changed definition, with the public declarations that are written as before, and whose
    /// meaning has changed with it.
    pub affected: Vec<(Current<'v>, Vec<Current<'v>>)>,
    /// Whether the two versions know their assumptions equally well.
    pub compares_assumptions: bool,
}

impl<'v> Changes<'v> {
    /// Compares two versions. `symbols` has one for each declaration that the new index writes.
    /// `is_left_out` tells whether a module is still there, though this run does not document it.
    pub fn between(
        old: &'v Version<'v>,
        new: &'v Version<'v>,
        symbols: &[SymbolId],
        is_left_out: impl Fn(&str) -> bool,
    ) -> Self {
        let pairing = Pairing::new(Side::new(old), Side::new(new));
        let comparer = Comparer::new(&pairing);
        let symbol_at = |at: usize| symbols[new.declarations[at].short_for.unwrap_or(at)];
        let differences: Vec<Difference> = (pairing.heirs.par_iter().enumerate())
            .map(|(old, heir)| heir.map(|new| comparer.between(old, new)).unwrap_or_default())
            .collect();
        let (mut all, mut reworded) = (Vec::new(), Vec::new());
        let mut add = |title, old: Option<&'v Indexed<'v>>, at: Option<usize>, difference| {
            let new = at.map(|at| &new.declarations[at]);
            let number = all.len();
            let change = |latest| Change {
                number,
                title,
                old,
                new,
                latest,
                symbol: at.map(symbol_at),
                difference,
            };
            all.extend(new.or(old).map(change));
        };
        for ((before, heir), difference) in
            old.declarations.iter().zip(&pairing.heirs).zip(differences)
        {
            let after = heir.map(|at| &new.declarations[at]);
            reworded.extend(heir.filter(|_| difference.is_of_meaning()));
            match (before.is_public(), after.filter(|it| it.is_public())) {
                (true, None) if !is_left_out(&before.module) && !new.is_blind_to(before, old) => {
                    add(Title::Removed, Some(before), None, Difference::default())
                }
                (false, Some(_)) => add(Title::Added, None, *heir, Difference::default()),
                (true, Some(after)) => {
                    let are_alike = old.is_resolved(before) == new.is_resolved(after);
                    for title in titles_of(before, after, are_alike) {
                        add(title, Some(before), *heir, Difference::default());
                    }
                    if !difference.parts().is_empty() && !is_retired(before, after) {
                        add(Title::Changed, Some(before), *heir, difference);
                    }
                }
                _ => {}
            }
        }
        let fresh = || (0..new.declarations.len()).filter(|&at| !pairing.is_taken[at]);
        let is_news = |it: &Indexed| it.is_public() && !old.is_blind_to(it, new);
        for at in fresh().filter(|&at| is_news(&new.declarations[at])) {
            let title = if new.declarations[at].deprecated.is_some() {
                Title::Deprecated
            } else {
                Title::Added
            };
            add(title, None, Some(at), Difference::default());
        }
        let entry = |at: usize| (symbol_at(at), &new.declarations[at]);
        let affected = affected_by(new, &reworded, &pairing.is_taken).into_iter();
        Changes {
            old,
            new,
            all,
            rewritten: reworded.iter().copied().chain(fresh()).map(symbol_at).collect(),
            affected: affected
                .map(|(root, all)| (entry(root), all.into_iter().map(entry).collect()))
                .collect(),
            compares_assumptions: comparer.knows_assumptions(),
        }
    }

    /// Whether the compiler has resolved the new version's names, so that uses can be followed.
    pub fn follows_uses(&self) -> bool {
        self.new.modules.iter().all(|module| module.cross_references)
    }

    /// The changes under a title, by their files.
    pub fn groups(&self, title: Title) -> Vec<Group<'_, 'v>> {
        let mut by_files: BTreeMap<(&str, Option<&str>), Vec<&Change>> = BTreeMap::new();
        for change in self.all.iter().filter(|change| change.title == title) {
            let before = change.old.map(|it| self.old.source_of(it));
            let source = change.new.map(|it| self.new.source_of(it)).or(before).unwrap_or("");
            let from = before.filter(|&before| title == Title::Moved && before != source);
            by_files.entry((source, from)).or_default().push(change);
        }
        let mut destinations: FxHashMap<&str, usize> = FxHashMap::default();
        for ((_, from), changes) in &by_files {
            from.iter().for_each(|from| *destinations.entry(from).or_default() += changes.len());
        }
        let group = |((source, from), changes): ((&'v str, Option<&'v str>), Vec<_>)| {
            let Change { old, latest, .. } = *(changes[0] as &Change);
            let is_replaced = old.is_some_and(|it| self.new.module(&it.module).is_none())
                && self.old.module(&latest.module).is_none();
            let is_all = from.is_some_and(|from| 10 * changes.len() >= 9 * destinations[from]);
            let is_whole_file = is_replaced && is_all && changes.len() > MOST_MOVED_APART;
            Group { source, from, is_whole_file, changes }
        };
        by_files.into_iter().map(group).collect()
    }
}

/// The titles of a public declaration that is in both versions, but for Changed. A plugin's names
/// have their true paths only with cross-references, so those count only if the modules `are_alike`.
fn titles_of(before: &Indexed, after: &Indexed, are_alike: bool) -> Vec<Title> {
    let is_renamed = before.short_name() != after.short_name() && before.has_name();
    let has_other_path = are_alike && before.inner_name() != after.inner_name();
    let is_moved = !is_renamed && (before.module != after.module || has_other_path);
    let is_deprecated = before.deprecated.is_none() && after.deprecated.is_some();
    let all = [
        (is_renamed, Title::Renamed),
        (is_moved, Title::Moved),
        (is_deprecated, Title::Deprecated),
    ];
    all.into_iter().filter_map(|(holds, title)| holds.then_some(title)).collect()
}

/// Whether a declaration has given way to a deprecated abbreviation, whose text says nothing of it.
fn is_retired(before: &Indexed, after: &Indexed) -> bool {
    after.deprecated.is_some() && &*after.kind == "abbreviation" && before.kind != after.kind
}

/// For each of some changed definitions, the public declarations whose statements rest on it, and on
/// no nearer one. Those that are changed or new themselves are left out.
fn affected_by(
    new: &Version,
    changed: &[usize],
    was_there: &[bool],
) -> BTreeMap<usize, Vec<usize>> {
    let declarations = &new.declarations;
    let mut reached: Vec<(usize, usize)> = changed.iter().map(|&at| (at, at)).collect();
    let mut affected: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    if changed.iter().all(|&at| declarations[at].is_claim()) {
        return affected;
    }
    let mut users: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (at, declared) in declarations.iter().enumerate() {
        declared.uses.statement.iter().for_each(|used| users.entry(used).or_default().push(at));
    }
    let (mut seen, mut next) = (FxHashSet::from_iter(changed.iter().copied()), 0);
    while let Some(&(at, root)) = reached.get(next) {
        next += 1;
        let users = users.get(&*declarations[at].name).filter(|_| !declarations[at].is_claim());
        for &user in users.into_iter().flatten().filter(|&&user| seen.insert(user)) {
            reached.push((user, root));
            if was_there[user]
                && declarations[user].is_public()
                && declarations[user].namespace() == "term"
            {
                affected.entry(root).or_default().push(user);
            }
        }
    }
    affected
}
