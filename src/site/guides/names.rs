//! Finds the declaration or the module that a guide names, among those of earlier runs too.

use std::cell::{Cell, LazyCell};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::diagnostic::some_of;
use crate::base::id::only;
use crate::base::name::{
    continues_identifier, is_suffix, last_part, qualify, short_name, split_name,
};
use crate::model::{ListedName, Model};
use crate::module::ModuleId;
use crate::site::html::url;
use crate::site::html::urls::Urls;
use crate::site::{ListedModule, ModuleList};
use crate::xref::{NameIndex, SymbolId, Target};

/// To find the nearest name, all are looked at. So only this many warnings have one.
const MOST_SUGGESTIONS: usize = 500;
/// Modules of the standard library, which prose names without any source requiring them.
const STANDARD: [&str; 8] = ["Nat", "N", "Z", "Pos", "List", "String", "Bool", "Rocq"];

/// What a name can mean.
#[derive(Clone, Copy)]
pub enum Named<'a> {
    Symbol(SymbolId),
    /// A declaration of a module that only an earlier run has read.
    Earlier(&'a ListedModule<'a>, &'a ListedName<'a>),
    Module(&'a ListedModule<'a>),
}

/// The names of a whole site.
pub struct SiteNames<'a> {
    pub model: Model<'a>,
    pub urls: &'a Urls<'a>,
    pub index: NameIndex<'a, 'a>,
    earlier: FxHashMap<&'a str, Vec<(&'a ListedModule<'a>, &'a ListedName<'a>)>>,
    /// The modules, by the last parts of their names.
    modules: FxHashMap<&'a str, Vec<&'a ListedModule<'a>>>,
    foreign_qualifiers: LazyCell<FxHashSet<&'a str>, Box<dyn FnOnce() -> FxHashSet<&'a str> + 'a>>,
    suggestions: Cell<usize>,
}

impl<'a> SiteNames<'a> {
    /// Indexes the names of a site.
    pub fn new(model: Model<'a>, urls: &'a Urls<'a>, list: &'a ModuleList<'a>) -> Self {
        let mut names = SiteNames {
            model,
            urls,
            index: NameIndex::new(model.library),
            earlier: FxHashMap::default(),
            modules: FxHashMap::default(),
            foreign_qualifiers: LazyCell::new(Box::new(move || foreign_qualifiers(model))),
            suggestions: Cell::new(0),
        };
        for module in list.with_installed() {
            names.modules.entry(last_part(module.name())).or_default().push(module);
            if module.summary.role.is_own() && names.id_of(module).is_none() {
                for listed in &module.summary.names {
                    names
                        .earlier
                        .entry(short_name(&listed.name.0))
                        .or_default()
                        .push((module, listed));
                }
            }
        }
        names
    }

    /// The id of a module that this run has read.
    pub fn id_of(&self, module: &ListedModule) -> Option<ModuleId> {
        self.model.library.finder.named(module.name())
    }

    /// The declarations that a name is most likely to mean.
    pub fn declarations(&self, written: &str) -> Vec<Named<'a>> {
        let mut found = self.index.find(written);
        let earlier: Vec<Named> = self.earlier_ones(written, |_| true).collect();
        // The project's own come before another library's.
        found.retain(|id| earlier.is_empty() || self.model.library.module(id.module).is_own());
        found.into_iter().map(Named::Symbol).chain(earlier).collect()
    }

    /// The same within some modules.
    pub fn declarations_in(&self, modules: &[&ListedModule], written: &str) -> Vec<Named<'a>> {
        let in_one = |module: &&ListedModule| match self.id_of(module) {
            Some(id) => self.index.find_in(id, written).into_iter().map(Named::Symbol).collect(),
            None => Vec::from_iter(self.earlier_ones(written, |it| it.name() == module.name())),
        };
        modules.iter().flat_map(in_one).collect()
    }

    fn earlier_ones(
        &self,
        written: &str,
        is_wanted: impl Fn(&ListedModule) -> bool,
    ) -> impl Iterator<Item = Named<'a>> {
        let namesakes = self.earlier.get(short_name(written)).into_iter().flatten();
        let fitting = namesakes.filter(move |(module, listed)| {
            let full = qualify(module.name(), &listed.name.0);
            listed.name.1 == 0 && is_wanted(module) && is_suffix(written, &full)
        });
        fitting.map(|&(module, listed)| Named::Earlier(module, listed))
    }

    /// The modules whose names end in `written`. One that has just that name is the only one.
    pub fn modules(&self, written: &str) -> Vec<&'a ListedModule<'a>> {
        let namesakes = self.modules.get(last_part(written)).into_iter().flatten().copied();
        let mut found: Vec<_> = namesakes.filter(|it| is_suffix(written, it.name())).collect();
        if let Some(exact) = only(found.iter().filter(|it| it.name() == written)) {
            return vec![exact];
        } else if found.iter().any(|it| it.summary.role.is_own()) {
            found.retain(|it| it.summary.role.is_own());
        }
        found
    }

    /// The declarations that a name can mean, or else the modules.
    pub fn anything(&self, written: &str) -> Vec<Named<'a>> {
        let (declarations, modules) = (self.declarations(written), self.modules(written));
        let is_whole = written.contains('.') && modules.iter().any(|it| it.name() == written);
        match declarations.is_empty() || is_whole {
            true => modules.into_iter().map(Named::Module).collect(),
            false => declarations,
        }
    }

    /// Whether a name that fits nothing is surely meant as one of the project's: its qualifier is one
    /// of the project's modules, and no other library's.
    pub fn is_meant_as_own(&self, written: &str) -> bool {
        let (qualifier, last) = split_name(written);
        let is_own = |module: &&ListedModule| module.summary.role.is_own();
        let mut homes: Vec<&ListedModule> =
            self.modules(qualifier).into_iter().filter(is_own).collect();
        let inner = self.index.find(qualifier).into_iter();
        for id in inner.filter(|&id| self.model.library.symbol(id).kind.is_scope()) {
            // A module that is made from others may have names from another library.
            if !self.is_written_out(id) {
                return false;
            }
            homes.extend(
                self.modules(&self.model.library.module(id.module).name).into_iter().filter(is_own),
            );
        }
        // A plugin may have declared it, unless another module has.
        let may_declare =
            |home: &&ListedModule| self.has_word(home, last) && self.declarations(last).is_empty();
        !homes.is_empty() && !self.is_foreign_module(qualifier) && !homes.iter().any(may_declare)
    }

    /// Whether another library that the project uses has a module of this name.
    pub fn is_foreign_module(&self, name: &str) -> bool {
        self.foreign_qualifiers.contains(name)
    }

    /// Whether an inner module has a body, and that includes no other module.
    fn is_written_out(&self, id: SymbolId) -> bool {
        let source = &self.model.library.module(id.module).source;
        let name = self.model.library.symbol(id).name;
        let body = source.scopes.iter().find(|scope| scope.module_path == name);
        body.is_some_and(|body| body.inclusions.is_empty())
    }

    /// Whether a module's source has a word. If this run has not read it, it may.
    pub fn has_word(&self, module: &ListedModule, word: &str) -> bool {
        let text = self.id_of(module).map_or("", |id| &self.model.library.module(id).text);
        let stands_alone = |at: usize| {
            !text[..at].ends_with(continues_identifier)
                && !text[at + word.len()..].starts_with(continues_identifier)
        };
        text.is_empty() || memchr::memmem::find_iter(text.as_bytes(), word).any(stands_alone)
    }

    /// The end of a warning about a name that fits nothing: where it is instead, or the nearest name.
    /// `home` is the module in which it was looked for.
    pub fn suggestion(&self, written: &str, home: Option<&ListedModule>) -> String {
        let elsewhere = self.declarations(short_name(written));
        if !elsewhere.is_empty() {
            return format!("; there is {}", self.listing(&elsewhere));
        } else if self.suggestions.replace(self.suggestions.get() + 1) >= MOST_SUGGESTIONS {
            return String::new();
        }
        let home = home.or_else(|| only(self.modules(split_name(written).0).into_iter()));
        let at_home = home.and_then(|home| self.index.nearest_in(self.id_of(home)?, written));
        let nearest = at_home.or_else(|| self.index.nearest(written));
        nearest.map_or(String::new(), |id| {
            format!("; the nearest name is `{}`", self.index.full_name(id))
        })
    }

    /// The first few of some names, for a message.
    pub fn listing(&self, all: &[Named]) -> String {
        let names = all.iter().map(|&named| format!("`{}`", self.full_name(named)));
        some_of(&Vec::from_iter(names))
    }

    /// Its name, with its module's before it.
    pub fn full_name(&self, named: Named) -> String {
        match named {
            Named::Symbol(id) => self.index.full_name(id),
            Named::Earlier(module, listed) => qualify(module.name(), &listed.name.0),
            Named::Module(module) => module.name().to_owned(),
        }
    }

    /// The module's name and the anchor of a declaration.
    pub fn address(&self, named: Named) -> Option<(String, String)> {
        match named {
            Named::Symbol(id) => Some((
                self.model.library.module(id.module).name.clone(),
                self.urls.anchor(id).into(),
            )),
            Named::Earlier(module, listed) => {
                Some((module.name().into(), url::anchor_of(&listed.name).into()))
            }
            Named::Module(_) => None,
        }
    }

    /// The attributes of a link to it, if it has a page or a preview.
    pub fn attributes(&self, named: Named) -> Option<String> {
        let (url, preview) = match named {
            Named::Symbol(id) => {
                let has_data =
                    self.urls.is_elsewhere(id.module) && self.model.analysis.is_in_site[id.module];
                (
                    self.urls.anywhere(Target::Symbol(id)),
                    self.urls.preview_key(id).filter(|_| has_data),
                )
            }
            Named::Earlier(module, listed) => {
                (Some(url::to_anchor(&module.url(), &url::anchor_of(&listed.name))), None)
            }
            Named::Module(module) => (module.url_anywhere(), None),
        };
        match (url, preview) {
            (Some(url), None) => Some(format!(" href=\"{url}\"")),
            (Some(url), Some(key)) => Some(format!(" href=\"{url}\" data-preview=\"{key}\"")),
            (None, key) => {
                key.map(|key| format!(" tabindex=\"0\" role=\"button\" data-preview=\"{key}\""))
            }
        }
    }
}

/// The names of the other libraries' modules that the project uses, as they would qualify a name.
fn foreign_qualifiers(Model { library, .. }: Model<'_>) -> FxHashSet<&str> {
    let mut qualifiers: FxHashSet<&str> = STANDARD.into_iter().collect();
    for id in library.module_ids() {
        let (module, glob) = (library.module(id), &library.module(id).glob);
        let is_own =
            |name: &str| library.finder.named(name).is_some_and(|it| library.module(it).is_own());
        let is_foreign: Vec<bool> = glob.libraries.iter().map(|name| !is_own(name)).collect();
        for referent in glob.referents.iter().filter(|it| is_foreign[it.library]) {
            qualifiers.insert(last_part(glob.referent_module(referent)));
            qualifiers.extend(split_name(glob.referent_name(referent)).0.split('.'));
        }
        let unknown =
            module.source.requirements.iter().filter(|it| library.required(id, it).is_none());
        qualifiers.extend(unknown.map(|it| last_part(it.library.of(&module.text))));
    }
    qualifiers
}
