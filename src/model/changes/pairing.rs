//! Finds, for each declaration of the old version, the one that it has become.
//!
//! Each pass puts what is still single into a table by some key, and pairs what is alone under its
//! key on both sides. So the work is linear.

use std::hash::Hash;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::sides::{Renames, Side, is_same, key};
use super::version::Indexed;
use crate::base::name::{is_suffix, short_name};
use crate::syntax::deprecation::recommended;
use crate::syntax::lexer::Lexer;

/// A renamed definition shows which lemmas about it are renamed, and so on, for so many rounds.
const ROUNDS: usize = 4;
/// How many new declarations of one name are considered as a deprecated name's heir.
const MOST_HEIRS: usize = 50;

/// What follows a factory's name in that of its constructor.
const BUILD: &str = ".Build";

/// What becomes of several declarations with one key.
#[derive(Clone, Copy, PartialEq)]
enum Rivals {
    /// None of them is paired.
    Block,
    /// The key has their whole text, so they are paired in their order.
    InOrder,
}

/// Which declaration has become which.
pub struct Pairing<'v> {
    pub old: Side<'v>,
    pub new: Side<'v>,
    /// For each old declaration, the place of the new one.
    pub heirs: Vec<Option<usize>>,
    /// For each new declaration, whether an old one accounts for it.
    pub is_taken: Vec<bool>,
    pub renames: Renames<'v>,
}

impl<'v> Pairing<'v> {
    /// Pairs two versions, by the surest signs first.
    pub fn new(old: Side<'v>, new: Side<'v>) -> Self {
        let heirs = vec![None; old.version.declarations.len()];
        let is_taken = vec![false; new.version.declarations.len()];
        let mut pairing = Pairing { old, new, heirs, is_taken, renames: Renames::default() };
        pairing.pair_namesakes();
        pairing.follow_deprecations();
        for _ in 0..ROUNDS {
            let known = pairing.renames.len();
            pairing.pair_statements();
            if pairing.renames.len() == known {
                break;
            }
        }
        pairing
    }

    /// Pairs by names: first within a module, and then wherever they have moved.
    fn pair_namesakes(&mut self) {
        let named = |it: &'v Indexed| (!it.is_anonymous()).then(|| it.namespace());
        let text = |it: &'v Indexed| (&*it.kind, &*it.statement, it.is_public());
        let file = |it: &'v Indexed| short_name(&it.module);
        self.pair_by_entry(Rivals::Block, |it| {
            (it.stem() == &*it.name).then_some((&*it.name, &*it.kind))
        });
        self.pair_by_entry(Rivals::InOrder, |it| Some((it.stem(), text(it))));
        // What these are called can depend on the cross-references.
        let has_unsure_name = |it: &Indexed| !it.has_name() || &*it.kind == "field";
        self.pair_by_entry(Rivals::InOrder, |it| {
            has_unsure_name(it).then(|| (&*it.module, text(it)))
        });
        self.pair_by(|side, at| Some((side.at(at).stem(), side.normal(at).parts.clone())));
        self.pair_by_entry(Rivals::Block, |it| {
            Some((it.stem(), named(it)?, &*it.kind, it.is_public()))
        });
        self.pair_by_entry(Rivals::Block, |it| Some((it.stem(), named(it)?)));

        // Of the namesakes in a folder that has moved, each stays with the name of its file.
        self.pair_by_entry(Rivals::InOrder, |it| Some((file(it), it.inner_name(), text(it))));
        self.pair_by(|side, at| Some((side.at(at).inner_name(), side.normal(at).parts.clone())));
        self.pair_by_entry(Rivals::Block, |it| Some((file(it), it.inner_name(), named(it)?)));
        self.pair_by_entry(Rivals::Block, |it| Some((it.inner_name(), named(it)?)));
        self.pair_by(|side, at| Some((side.at(at).short_name(), side.normal_in(at, &[]).parts)));
        self.pair_by_entry(Rivals::Block, |it| Some((file(it), it.short_name(), named(it)?)));
    }

    fn pair_by_entry<Key: Hash + Eq + Send>(
        &mut self,
        rivals: Rivals,
        key_of: impl Fn(&'v Indexed<'v>) -> Option<Key> + Sync,
    ) {
        for (old, new) in self.matches_by(rivals, |side, at, _| key_of(side.at(at))) {
            self.pair(old, new);
        }
    }

    fn pair_by<Key: Hash + Eq + Send>(
        &mut self,
        key_of: impl Fn(&Side<'v>, usize) -> Option<Key> + Sync,
    ) {
        for (old, new) in self.matches_by(Rivals::Block, |side, at, _| key_of(side, at)) {
            self.pair(old, new);
        }
    }

    /// The single declarations that share a key. `key_of` is given the renames for the old side only.
    fn matches_by<Key: Hash + Eq + Send>(
        &self,
        rivals: Rivals,
        key_of: impl Fn(&Side<'v>, usize, &Renames<'v>) -> Option<Key> + Sync,
    ) -> Vec<(usize, usize)> {
        let olds: Vec<usize> =
            (0..self.heirs.len()).filter(|&at| self.heirs[at].is_none()).collect();
        let news: Vec<usize> = (0..self.is_taken.len()).filter(|&at| !self.is_taken[at]).collect();
        if olds.is_empty() || news.is_empty() {
            return Vec::new();
        }
        let table = |side: &Side<'v>, places: &[usize], renames: &Renames<'v>| {
            let keyed = places.par_iter().filter_map(|&at| Some((key_of(side, at, renames)?, at)));
            let keyed: Vec<(Key, usize)> = keyed.collect();
            let mut by_key: FxHashMap<Key, SmallVec<[usize; 1]>> = FxHashMap::default();
            by_key.reserve(keyed.len());
            keyed.into_iter().for_each(|(key, at)| by_key.entry(key).or_default().push(at));
            by_key
        };
        let (olds, news) = rayon::join(
            || table(&self.old, &olds, &self.renames),
            || table(&self.new, &news, &Renames::default()),
        );
        let mut found = Vec::new();
        for (olds, news) in olds.iter().filter_map(|(key, olds)| Some((olds, news.get(key)?))) {
            if rivals == Rivals::InOrder || (olds.len(), news.len()) == (1, 1) {
                found.extend(olds.iter().copied().zip(news.iter().copied()));
            }
        }
        found.sort_unstable();
        found
    }

    fn pair(&mut self, old: usize, new: usize) {
        (self.heirs[old], self.is_taken[new]) = (Some(new), true);
        let (before, after) = (self.old.at(old), self.new.at(new));
        // A name that has moved into a module is written with another path.
        if before.inner_name() != after.inner_name() && before.has_name() {
            self.renames.insert(before.short_name(), after.short_name());
        }
    }

    /// Leads each name that has become a deprecated alias on to the new name that it stands for.
    fn follow_deprecations(&mut self) {
        let mut fresh: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        // Of a renamed factory `F`, only a deprecated `F.Build` stays.
        let mut builders: FxHashMap<&str, usize> = FxHashMap::default();
        let was_deprecated: FxHashSet<usize> = (0..self.heirs.len())
            .filter_map(|old| self.heirs[old].filter(|_| self.old.at(old).deprecated.is_some()))
            .collect();
        for (at, declared) in self.new.version.declarations.iter().enumerate() {
            if let Some(path) =
                declared.inner_name().strip_suffix(BUILD).filter(|_| declared.deprecated.is_some())
            {
                builders.extend([(path, at), (short_name(path), at)]);
            }
            // A name can be taken up again once its deprecated bearer has gone.
            let is_fresh = !self.is_taken[at] || was_deprecated.contains(&at);
            let is_current = declared.deprecated.is_none() || !self.is_taken[at];
            if is_fresh && is_current && declared.is_public() {
                fresh.entry(declared.short_name()).or_default().push(at);
            }
        }
        for old in 0..self.heirs.len() {
            let before = self.old.at(old);
            let is_new_alias =
                |&at: &usize| before.deprecated.is_none() || before.kind != self.new.at(at).kind;
            let builder =
                || builders.get(before.inner_name()).or(builders.get(before.short_name())).copied();
            let alias = match self.heirs[old] {
                None if matches!(&*before.kind, "mixin" | "factory") => builder(),
                heir => heir.filter(is_new_alias),
            };
            if let Some(heir) = alias.and_then(|alias| self.heir_behind(old, alias, &fresh)) {
                self.pair(old, heir);
            }
        }
    }

    /// The new declaration that a deprecated one is defined by, or that it recommends and states the
    /// same as.
    fn heir_behind(
        &self,
        old: usize,
        alias: usize,
        fresh: &FxHashMap<&str, Vec<usize>>,
    ) -> Option<usize> {
        let declared = self.new.at(alias);
        let deprecation = declared.deprecated.as_ref()?;
        let recommended =
            deprecation.heir.as_deref().or_else(|| recommended(deprecation.note.as_ref()?));
        let body = declared.statement.rsplit_once(":=").map_or("", |(_, body)| body);
        let is_short = matches!(&*declared.kind, "abbreviation" | "definition");
        let mentioned: Vec<&str> =
            Lexer::new(body).filter(|it| is_short && it.is_name()).map(|it| it.text).collect();
        let first = mentioned
            .first()
            .copied()
            .filter(|_| &*declared.kind == "abbreviation" || mentioned.len() == 1);
        recommended.into_iter().chain(first).find_map(|written| {
            let written = written.trim_end_matches(BUILD);
            let namesakes = fresh.get(short_name(written))?.iter().copied().take(MOST_HEIRS);
            // Of `GRing.f` and `GRing.Theory.f`, the one beside the old name is meant.
            let nearness = |&at: &usize| {
                let name = &self.new.at(at).name;
                let shared =
                    name.split('.').zip(declared.name.split('.')).take_while(|(a, b)| a == b);
                (shared.count(), is_suffix(written, name), std::cmp::Reverse(name.len()))
            };
            let heir = namesakes.max_by_key(nearness)?;
            let is_alias = &*declared.kind == "abbreviation"
                || mentioned.iter().any(|it| short_name(it) == short_name(written));
            let states_same = || {
                is_same(&self.old.normal(old).parts, &self.new.normal(heir).parts, &self.renames)
            };
            (is_alias || states_same()).then_some(heir)
        })
    }

    /// Pairs the declarations whose statement is the same, and no other's.
    fn pair_statements(&mut self) {
        let can_be_renamed =
            |it: &Indexed| matches!(it.namespace(), "term" | "tactic") && it.deprecated.is_none();
        let stated = |side: &Side<'v>, at: usize, renames: &Renames<'v>| {
            let declared = Some(side.at(at)).filter(|it| can_be_renamed(it))?;
            let parts = key(&side.normal(at).parts, renames);
            (!parts.is_empty()).then(|| (declared.is_claim(), declared.body.clone(), parts))
        };
        let found = self.matches_by(Rivals::Block, stated);
        self.pair_unless_shared(found);
        // The hypotheses of a section may have changed with the name.
        let found = self.matches_by(Rivals::Block, |side, at, renames| {
            let declared = Some(side.at(at)).filter(|it| can_be_renamed(it) && it.is_claim())?;
            Some((short_name(&declared.module), key(&side.normal_in(at, &[]).parts, renames)))
        });
        self.pair_unless_shared(found);
        // So may the names that a section gives.
        let found = self.matches_by(Rivals::Block, |side, at, renames| {
            let declared = Some(side.at(at)).filter(|it| can_be_renamed(it) && it.is_claim())?;
            Some((short_name(&declared.module), key(side.normal(at).without_context(), renames)))
        });
        self.pair_unless_shared(found);
    }

    /// Makes those pairs whose statement no other declaration of the new name's file has.
    fn pair_unless_shared(&mut self, found: Vec<(usize, usize)>) {
        let files: FxHashSet<&str> =
            found.iter().map(|&(_, new)| &*self.new.at(new).module).collect();
        let is_rival = |&at: &usize| {
            let declared = self.new.at(at);
            self.is_taken[at]
                && declared.deprecated.is_none()
                && declared.is_public()
                && files.contains(&*declared.module)
        };
        let stated = |at: usize| {
            (&*self.new.at(at).module, &self.new.normal(at).parts, &self.new.at(at).body)
        };
        let wanted: FxHashSet<_> = found.iter().map(|&(_, new)| stated(new)).collect();
        let rivals = (0..self.is_taken.len()).into_par_iter().filter(is_rival).map(stated);
        let shared: FxHashSet<_> = rivals.filter(|it| wanted.contains(it)).collect();
        let sure: Vec<_> =
            found.into_iter().filter(|&(_, new)| !shared.contains(&stated(new))).collect();
        sure.into_iter().for_each(|(old, new)| self.pair(old, new));
    }
}
