//! Which modules each module requires.

use super::{Library, Target};
use crate::base::id::only;
use crate::base::name::is_under;
use crate::base::span::Span;
use crate::glob::Sort;
use crate::module::{GlobState, ModuleId};
use crate::syntax::Requirement;

impl Library<'_> {
    /// The modules of this run that `from` requires, in order and each once.
    pub(super) fn find_imports(&self, from: ModuleId) -> Vec<ModuleId> {
        let module = self.module(from);
        let mut imports: Vec<ModuleId> = match module.glob_state {
            GlobState::Fresh | GlobState::Alone => {
                let glob = &module.glob;
                let required = glob.referents.iter().filter(|found| found.sort == Sort::Library);
                let names = required.map(|referent| glob.referent_module(referent));
                names.filter_map(|name| self.finder.referred(from, name)).collect()
            }
            GlobState::Absent | GlobState::Stale => {
                let requirements = module.source.requirements.iter();
                requirements.filter_map(|requirement| self.required(from, requirement)).collect()
            }
        };
        imports.sort_unstable();
        imports.dedup();
        imports.retain(|&import| import != from);
        imports
    }

    /// Links for the `Require`s of a module that has no `.glob` to say what they mean.
    pub(super) fn links_of_requirements(
        &self,
        from: ModuleId,
    ) -> impl Iterator<Item = (Span, Target)> {
        self.module(from).source.requirements.iter().filter_map(move |requirement| {
            let target = Target::Page(self.required(from, requirement)?);
            Some((requirement.library, target))
        })
    }

    /// The only module that `From Root Require Data.Tree` can mean.
    pub fn required(&self, from: ModuleId, requirement: &Requirement) -> Option<ModuleId> {
        let text = &self.module(from).text;
        let root = requirement.from.map(|root| format!("{}.", root.of(text))).unwrap_or_default();
        let candidates = self.finder.ending_in(requirement.library.of(text));
        only(candidates.filter(|&id| id != from && self.module(id).name.starts_with(&root)))
    }

    /// Whether any `.glob` refers to a module in this namespace.
    pub fn refers_to(&self, namespace: &str) -> bool {
        let mut referred = self.modules.iter().flat_map(|module| &module.glob.libraries);
        referred.any(|module| is_under(module, namespace))
    }

    /// Every module, each after those that it requires.
    pub fn imports_first(&self) -> Vec<ModuleId> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.modules.len()]);
        let mut pending: Vec<(ModuleId, bool)> =
            self.module_ids().rev().map(|id| (id, false)).collect();
        while let Some((module, is_ready)) = pending.pop() {
            if is_ready {
                order.push(module);
            } else if !std::mem::replace(&mut is_seen[module], true) {
                pending.push((module, true));
                pending.extend(self.imports[module].iter().map(|&import| (import, false)));
            }
        }
        order
    }

    /// For each module, whether `from` requires it, directly or not.
    pub fn reachable(&self, from: ModuleId) -> Vec<bool> {
        let mut reached = vec![false; self.modules.len()];
        let mut pending = vec![from];
        while let Some(module) = pending.pop() {
            for &import in &self.imports[module] {
                if import != from && !reached[import] {
                    reached[import] = true;
                    pending.push(import);
                }
            }
        }
        reached
    }

    /// For each module, whether it is part of the site: it has a page, or one links to it.
    pub fn in_site(&self) -> Vec<bool> {
        let mut is_in_site: Vec<bool> =
            self.modules.iter().map(|module| !module.is_elsewhere()).collect();
        if is_in_site.contains(&false) {
            let with_pages = self.module_ids().filter(|&id| !self.module(id).is_elsewhere());
            for link in with_pages.clone().flat_map(|id| self.links(id)) {
                match link.target() {
                    Target::Symbol(id) => {
                        is_in_site[id.module] = true;
                        is_in_site[self.text_of(id).module] = true;
                    }
                    Target::Page(module) => is_in_site[module] = true,
                    Target::External(_) => {}
                }
            }
            let lent = with_pages.flat_map(|id| self.lending.in_module(id));
            lent.filter_map(|(_, lent)| lent.text).for_each(|text| is_in_site[text.module] = true);
        }
        is_in_site
    }

    /// For each module, those that require it directly, in order.
    pub fn importers(&self) -> Vec<Vec<ModuleId>> {
        let mut importers = vec![Vec::new(); self.modules.len()];
        for module in self.module_ids() {
            for &import in &self.imports[module] {
                if !self.module(module).is_elsewhere() {
                    importers[import].push(module);
                }
            }
        }
        importers
    }
}
